// Searches a table's page, and draws its long tables only where they are in view.
// The rows are markup that the page's writer has escaped. What is typed never becomes markup.

/** The rows that are drawn or taken away together. */
const GROUP = 50;
/** A guess at a row's height in pixels, until it has been drawn. */
const ROW_HEIGHT = 40;

const box = /** @type {HTMLInputElement} */ (document.getElementById("search"));
const found = /** @type {HTMLElement} */ (document.getElementById("found"));

/** @typedef {{ markup: string, text?: string }} Row */

/** The rows of each group in a long table. @type {WeakMap<Element, Row[]>} */
const rowsOf = new WeakMap();
const watcher = new IntersectionObserver(
  (entries) => entries.forEach((entry) => (entry.isIntersecting ? draw(entry.target) : erase(entry.target))),
  { rootMargin: "100% 0px" },
);

/** @param {Element} group */
function draw(group) {
  if (group.querySelector(".gap")) group.innerHTML = joined(rowsOf.get(group) ?? []);
}

/** Leaves a gap as high as the rows were, unless the keyboard is among them. @param {Element} group */
function erase(group) {
  if (!group.querySelector(".gap") && !group.contains(document.activeElement)) {
    group.innerHTML = gap(group.getBoundingClientRect().height);
  }
}

const gap = (/** @type {number} */ height) => `<tr class=gap style="height:${height}px"><td></td>`;
const joined = (/** @type {Row[]} */ rows) => rows.map((row) => row.markup).join("");

/** One table of the page, with all its rows. */
class Listing {
  /** @param {HTMLTableElement} table */
  constructor(table) {
    this.table = table;
    this.isLong = table.classList.contains("long");
    const markup = this.isLong ? table.nextElementSibling?.textContent : table.tBodies[0]?.innerHTML;
    /** @type {Row[]} */
    this.rows = (markup ?? "").trim().split(/(?=<tr[ >])/).map((markup) => ({ markup }));
    if (this.isLong) this.show(this.rows);
  }

  /** @param {Row[]} rows */
  show(rows) {
    for (const group of [...this.table.tBodies]) {
      watcher.unobserve(group);
      group.remove();
    }
    if (!this.isLong || rows.length <= GROUP) {
      this.table.createTBody().innerHTML = joined(rows);
      return;
    }
    for (let first = 0; first < rows.length; first += GROUP) {
      const [group, own] = [this.table.createTBody(), rows.slice(first, first + GROUP)];
      group.innerHTML = gap(own.length * ROW_HEIGHT);
      rowsOf.set(group, own);
      watcher.observe(group);
    }
  }

  /** Draws the row with an id, and those around it so that it stays in place. @param {string} id */
  reveal(id) {
    const groups = [...this.table.tBodies];
    const index = groups.findIndex((group) => rowsOf.get(group)?.some((row) => row.markup.startsWith(`<tr id="${id}"`)));
    if (index >= 0) groups.slice(Math.max(index - 1, 0), index + 2).forEach(draw);
  }
}

/** A row's words in lower case. @param {Row} row */
function textOf(row) {
  /** @type {Record<string, string>} */
  const entities = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"', "&nbsp;": " " };
  row.text ??= row.markup
    .replace(/<[^>]*>/g, " ")
    .replace(/&\w+;/g, (entity) => entities[entity] ?? entity)
    .toLowerCase();
  return row.text;
}

/** The letters and sequences that a row shows, without the circle that carries a mark. @param {Row} row */
function glyphsOf(row) {
  return [...row.markup.matchAll(/<bdi>\u25CC?([^<]+)<\/bdi>/g)].map((match) => match[1] ?? "");
}

/** The Unicode form of a label (RFC 3492 section 6.2). Any other text stays as it is. @param {string} label */
function decoded(label) {
  const [, plain = "", digits] = /^xn--(?:(.*)-)?([a-z0-9]+)$/.exec(label) ?? [];
  if (!digits) return label;
  const letters = [...plain];
  let [value, place, bias, read] = [128, 0, 72, 0];
  while (read < digits.length) {
    let delta = 0;
    for (let weight = 1, level = 36; ; level += 36) {
      const digit = "abcdefghijklmnopqrstuvwxyz0123456789".indexOf(digits[read++] ?? "?");
      if (digit < 0) return label;
      delta += digit * weight;
      const threshold = Math.min(Math.max(level - bias, 1), 26);
      if (digit < threshold) break;
      weight *= 36 - threshold;
    }
    const places = letters.length + 1;
    value += Math.floor((place + delta) / places);
    if (!(value <= 0x10ffff)) return label;
    bias = adapted(delta, places, letters.length === plain.length);
    place = (place + delta) % places;
    letters.splice(place++, 0, String.fromCodePoint(value));
  }
  return letters.join("");
}

/** The next bias (RFC 3492 section 6.1). @param {number} delta @param {number} places @param {boolean} isFirst */
function adapted(delta, places, isFirst) {
  let scaled = Math.floor(delta / (isFirst ? 700 : 2));
  scaled += Math.floor(scaled / places);
  let bias = 0;
  for (; scaled > 455; bias += 36) scaled = Math.floor(scaled / 35);
  return bias + Math.floor((36 * scaled) / (scaled + 38));
}

/**
 * The test of rows for a search. A row matches if it has each word. One word may also be a label, and then
 * finds its letters, unless it is a word that the repertoire's rows use, such as "acute".
 * @param {string[]} words @returns {(row: Row) => boolean}
 */
function matcher(words) {
  const hasWords = (/** @type {Row} */ row) => words.every((word) => textOf(row).includes(word));
  const [word = ""] = words;
  if (words.length > 1 || word.startsWith("u+")) return hasWords;

  const label = word.split(".").map(decoded).join(".").normalize();
  const hasLetter = (/** @type {Row} */ row) => glyphsOf(row).some((glyph) => label.includes(glyph));
  if ([...label].length === 1) return (row) => glyphsOf(row).some((glyph) => glyph.includes(label));
  const isUsed = (/** @type {Row} */ row) => hasWords(row) && textOf(row).split(/[\s+,;:()[\]]/).includes(word);
  const isPlainWord = /^[ -~]+$/.test(label) && repertoire?.rows.some(isUsed);
  return isPlainWord ? hasWords : (row) => hasLetter(row) || hasWords(row);
}

function search() {
  const words = box.value.toLowerCase().split(/\s+/).filter(Boolean);
  const matches = words.length ? matcher(words) : () => true;
  let count = 0;
  for (const listing of listings) {
    const rows = listing.rows.filter(matches);
    listing.show(rows);
    count += rows.length;
  }
  found.textContent = words.length ? `Rows that match: ${count}` : "";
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
  if (id && !find() && box.value) {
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
