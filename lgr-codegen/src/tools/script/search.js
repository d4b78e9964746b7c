// The search box of a table's page, and the links within the page.

import { Listing } from "./listing.js";
import { query } from "./query.js";

const box = /** @type {HTMLInputElement} */ (document.getElementById("search"));
const found = /** @type {HTMLElement} */ (document.getElementById("found"));

function search() {
  const { matches, lacking } = query(box.value, repertoire?.rows ?? []);
  let count = 0;
  for (const listing of listings) {
    const rows = listing.rows.filter(matches);
    listing.show(rows);
    count += rows.length;
  }
  const named = lacking.map((letter) => `${letter} (U+${letter.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")})`);
  const remark = named.length ? `. Not in this table: ${named.join(", ")}` : "";
  found.textContent = box.value.trim() ? `Rows that match: ${count}${remark}` : "";
}

/** Goes to a row, which a search may have hidden and a long table may not have drawn. @param {string} hash */
function follow(hash) {
  let id = hash.slice(1);
  try {
    id = decodeURIComponent(id);
  } catch {
    // It is not percent-encoded, so it stands as it is.
  }
  const find = () => {
    listings.forEach((listing) => listing.reveal(id));
    return document.getElementById(id);
  };
  // A section shows nothing if the search has left it no row.
  const isShown = (/** @type {Element | null} */ place) => place?.matches("tr, :has(tbody tr), :not(:has(table))");
  if (id && box.value && !isShown(find())) {
    box.value = "";
    search();
  }
  const target = find();
  document.querySelector(".target")?.classList.remove("target");
  target?.classList.add("target");
  target?.scrollIntoView();
}

const listings = [...document.querySelectorAll("table")].map((table) => new Listing(table));
const repertoire = listings.find((listing) => listing.table.closest("#repertoire"));
box.addEventListener("input", search);
addEventListener("hashchange", () => follow(location.hash));
// A link to where the address points already changes nothing, so no other event tells of it.
addEventListener("click", (event) => {
  const link = event.target instanceof Element ? event.target.closest("a") : null;
  if (link && link.hash === location.hash) setTimeout(() => follow(link.hash));
});
// Something may have been typed while the page loaded.
if (box.value) search();
else if (location.hash) follow(location.hash);
