// A label's variants by disposition, a page at a time.

import { linkUnder } from "./address.js";
import { compare } from "./comparison.js";
import { element, fill, listed, paragraph, prose } from "./elements.js";
import { differences, marked } from "./letters.js";
import { get, guarded } from "./requests.js";

/**
 * @typedef {import("./label.js").Explanation} Explanation
 * @typedef {{ u_label: string, a_label: string | null, disposition: string }} Variant
 * @typedef {{ variants: Variant[], count: number, exact: boolean, next: number | null }} VariantPage
 * @typedef {(query: Record<string, string>) => Promise<VariantPage>} Pages
 */

/** The usual dispositions, in the order in which they are shown. @type {Record<string, string>} */
const MEANINGS = {
  activated: "Activated variants go into the DNS with the label, for the same holder.",
  allocatable: "Allocatable variants can be registered, but only by the holder of the label.",
  valid: "The table sets no condition of its own on these. They still collide with the label.",
  blocked: "Blocked variants cannot be registered by anyone once the label is.",
};

/** @param {Explanation} explanation @param {import("./address.js").Check} check */
export async function showVariants({ verdict, table, set }, check) {
  const path = `tables/${encodeURIComponent(table)}/labels/${verdict.a_label}/variants`;
  /** @type {Pages} */
  const pages = async (query) => /** @type {VariantPage} */ (await get(path, { set, limit: "24", ...query }));
  const first = await pages({});
  const dispositions = new Set(first.count ? [...Object.keys(MEANINGS), ...first.variants.map((it) => it.disposition)] : []);
  const groups = (await Promise.all([...dispositions].map((it) => group(verdict.u_label ?? "", it, pages)))).flat();

  const lines = [groups.length ? paragraph("gloss", "In each, the letters that differ from the label's are underlined.") : element("p", "None.")];
  if (!check.scope.table && !groups.length) lines.push(...(await elsewhere(verdict, check)));
  fill("variants", "", element("h2", `Variants under ${table}`), ...lines, ...groups);
}

/** A label with another index label has variants in some table. @param {import("./label.js").Verdict} verdict @param {import("./address.js").Check} check */
async function elsewhere({ u_label: label, index }, check) {
  if (!label || !index || label === index) return [];
  const { tables } = await compare({ ...check, label, other: index }).catch((error) => {
    // An index label need not be a label that can be compared.
    if (error.name === "AbortError") throw error;
    return { tables: [] };
  });
  return tables.length ? [element("p", "It has variants under ", ...listed(tables.map((table) => linkUnder(check, table))), ".")] : [];
}

/** The heading and the list for one disposition, if any variant has it. @param {string} label @param {string} disposition @param {Pages} pages */
async function group(label, disposition, pages) {
  const { variants, count, exact, next } = await pages({ disposition });
  if (!variants.length) return [];
  const number = Number.isSafeInteger(count) ? count.toLocaleString("en") : count.toExponential(2);
  const heading = element("h3", `${exact ? "" : "At most "}${number} ${disposition}`);
  const meaning = paragraph("gloss", MEANINGS[disposition] ?? "This disposition is the table's own.");
  const list = element("ul", ...variants.map((variant) => item(label, variant)));
  return [heading, meaning, list, ...(next === null ? [] : more(label, disposition, pages, list, next))];
}

/** @param {string} label @param {Variant} variant */
function item(label, { u_label: variant, a_label: aLabel }) {
  const places = differences(label, variant);
  const changed = places.map(([, index]) => index).filter((index) => index !== null);
  // If the variant only lacks letters, the one before the first gap is marked.
  const firstGap = places[0]?.[0] ?? 0;
  const shown = marked(variant, changed.length ? changed : [Math.max(firstGap - 1, 0)]);
  return element("li", shown, " ", element("small", aLabel ?? "no A-label"));
}

/**
 * The button that adds the next page to a list, and a line for its failure.
 * @param {string} label @param {string} disposition @param {Pages} pages @param {HTMLElement} list @param {number} offset
 */
function more(label, disposition, pages, list, offset) {
  const [button, failure] = [element("button", `More ${disposition} variants`), paragraph("failure")];
  failure.setAttribute("role", "alert");
  const grow = async () => {
    const { variants, next } = await pages({ disposition, offset: String(offset) });
    const items = variants.map((variant) => item(label, variant));
    list.append(...items);
    if (next !== null) {
      offset = next;
      return;
    }
    // The keyboard goes on from the first new variant, and not from the top of the page.
    if (items[0] && document.activeElement === button) Object.assign(items[0], { tabIndex: -1 }).focus();
    button.remove();
  };
  button.addEventListener("click", async () => {
    // A button that is `disabled` would lose the keyboard.
    if (button.ariaDisabled === "true") return;
    button.ariaDisabled = "true";
    failure.replaceChildren();
    await guarded(grow, (message) => failure.append(...prose(message)));
    button.ariaDisabled = "false";
  });
  return [button, failure];
}
