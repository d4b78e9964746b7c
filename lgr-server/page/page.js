// The form, the browser's history, and which parts of the page a check fills.

import { addressOf, titleOf } from "./address.js";
import { showComparison } from "./comparison.js";
import { element, fill, part } from "./elements.js";
import { showLabel } from "./label.js";
import { showName } from "./name.js";
import { abandon, attempt, get } from "./requests.js";
import { showVariants } from "./variants.js";

/**
 * @typedef {import("./address.js").Check} Check
 * @typedef {import("./address.js").Scope} Scope
 */

/** The milliseconds from a keystroke to its check, and those for which further typing amends that check. */
const [DELAY, PAUSE] = [200, 1500];

const label = /** @type {HTMLInputElement} */ (part("label"));
const other = /** @type {HTMLInputElement} */ (part("other"));
const menu = /** @type {HTMLSelectElement} */ (part("scope"));
const tablePage = /** @type {HTMLAnchorElement} */ (part("table-page"));

/** What each option of the menu stands for. @type {Scope[]} */
const scopes = [];
/** The tables of each zone, by its name as a set. @type {Map<string, string[]>} */
const zones = new Map();
let timer = 0;
/** The check on show, and until when more typing amends it. @type {{ check: Check | null, amendUntil: number }} */
const shown = { check: null, amendUntil: 0 };

/** What the form asks, unless no table is picked. @returns {Check | null} */
function asked() {
  const scope = scopes[menu.selectedIndex];
  return scope ? { label: label.value.trim(), other: other.value.trim(), scope } : null;
}

/** @param {Check | null} check */
function show(check) {
  clearTimeout(timer);
  abandon();
  Object.assign(shown, { check, amendUntil: 0 });
  for (const id of ["verdict", "collision", "labels", "code-points", "variants"]) fill(id, "");
  if (!check) {
    attempt("verdict", () => Promise.reject(new Error("The address names a table that is not served. Pick one.")));
    return;
  }
  document.title = titleOf(check);
  linkTablePage(check.scope);
  if (!check.label) return;
  if (check.other) attempt("collision", () => showComparison(check));
  attempt("verdict", () => (/[.。．｡:/@]/.test(check.label) ? judgeName(check) : judgeLabel(check)));
}

/** A table that was picked judges a name. Otherwise the zones do, or else the set. @param {Check} check */
async function judgeName(check) {
  const scope = zones.size && !check.scope.table ? {} : check.scope;
  const explanation = await get("explain-name", { name: check.label, ...scope });
  showName(/** @type {import("./name.js").NameExplanation} */ (explanation), check);
}

/** @param {Check} check */
async function judgeLabel(check) {
  const explanation = /** @type {import("./label.js").Explanation} */ (await get("explain", { label: check.label, ...check.scope }));
  showLabel(explanation, check);
  linkTablePage(explanation);
  if (!explanation.verdict.reason) await attempt("variants", () => showVariants(explanation, check));
}

/** @param {Scope} scope */
function linkTablePage({ table, set }) {
  tablePage.hidden = !table;
  tablePage.textContent = `The whole table ${table}`;
  tablePage.href = `v1/tables/${encodeURIComponent(table ?? "")}/page?${new URLSearchParams({ set })}`;
}

/** Whether a check is the one on show with a few letters more or fewer, as while someone types. @param {Check} check */
function amends(check) {
  const before = shown.check;
  const goesOn = (/** @type {string} */ a, /** @type {string} */ b) => a.startsWith(b) || b.startsWith(a);
  if (!before || performance.now() > shown.amendUntil) return false;
  return before.scope === check.scope && goesOn(before.label, check.label) && goesOn(before.other, check.other);
}

/** Runs the form's check, and gives it a place in the history. @param {boolean} isTyping */
function submit(isTyping) {
  const check = asked();
  if (!check) return;
  const address = addressOf(check);
  if (amends(check) || (shown.check && address === addressOf(shown.check))) {
    history.replaceState(null, "", address);
  } else {
    history.pushState(null, "", address);
  }
  show(check);
  if (isTyping) shown.amendUntil = performance.now() + PAUSE;
}

/** Sets the form as the address has it. */
function readAddress() {
  const fields = new URLSearchParams(location.search);
  label.value = fields.get("label") ?? "";
  other.value = fields.get("other") ?? "";
  // There may be a thousand zones, so one joins the menu only when a link leads to it.
  const wanted = fields.get("set") ?? "";
  const ofZone = zones.get(wanted);
  if (ofZone && !scopes.some(({ set }) => set === wanted)) addToMenu(wanted, ofZone, true);
  menu.selectedIndex = scopes.findIndex(({ table, set }) => (table ?? null) === fields.get("table") && set === (wanted || set));
}

/** @param {string} set @param {string[]} tables @param {boolean} isOneOfMany */
function addToMenu(set, tables, isOneOfMany) {
  const all = isOneOfMany ? `All of ${set}` : "All tables";
  const group = element("optgroup", ...[all, ...tables].map((name) => element("option", name)));
  group.setAttribute("label", set);
  menu.append(...(isOneOfMany ? [group] : group.children));
  scopes.push({ set }, ...tables.map((table) => ({ table, set })));
}

/** Fills the menu, and runs the first check. What was typed meanwhile wins over the address. */
async function start() {
  const tables = /** @type {{ name: string, set: string }[]} */ (await get("tables"));
  const suffixes = /** @type {{ suffix: string, tables: string[] }[]} */ (await get("suffixes"));
  suffixes.forEach(({ suffix, tables }) => zones.set(`.${suffix}`, tables));
  const sets = new Set(tables.map((table) => table.set));
  for (const set of sets) {
    addToMenu(set, tables.filter((table) => table.set === set).map((table) => table.name), sets.size > 1);
  }

  const typed = { label: label.value, other: other.value };
  readAddress();
  show(asked());
  if (typed.label !== label.value || typed.other !== other.value) {
    label.value = typed.label;
    other.value = typed.other;
    submit(true);
  }
}

part("form").addEventListener("input", () => {
  clearTimeout(timer);
  timer = window.setTimeout(() => submit(true), DELAY);
});
part("form").addEventListener("submit", (event) => {
  event.preventDefault();
  if (scopes.length) return submit(false);
  // The menu has not come, so ask for it again.
  abandon();
  attempt("verdict", start);
});
addEventListener("popstate", () => {
  readAddress();
  show(asked());
});
// Something may have been typed before this script came.
if (!label.value && !other.value) readAddress();
attempt("verdict", start);
