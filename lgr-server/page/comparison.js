// Two labels or names side by side: whether they collide, why, and where they differ.

import { linkUnder } from "./address.js";
import { code, element, fill, listed, notation, paragraph } from "./elements.js";
import { differences, glyph, marked } from "./letters.js";
import { get } from "./requests.js";

/**
 * @typedef {import("./address.js").Check} Check
 * @typedef {import("./letters.js").Letter} Letter
 * @typedef {{ label: string, letters: Letter[] }} Spelt
 * @typedef {{ names: [string, string], labels: [Spelt, Spelt] | null, collides: boolean, tables: string[],
 *   blocking: string[], zone: string | null, zone_tables: string[], look_alikes: [Spelt, Spelt] | null }} Likeness
 */

/** @param {Check} check */
export const compare = async ({ label, other, scope }) => /** @type {Likeness} */ (await get("compare", { a: label, b: other, ...scope }));

const both = (/** @type {Spelt[]} */ labels) => listed(labels.map(({ label }) => code(label)));

/** @param {Check} check */
export async function showComparison(check) {
  const likeness = await compare(check);
  const { names, labels, collides, look_alikes: lookAlikes } = likeness;
  const heading = (/** @type {string[]} */ texts, /** @type {string} */ words) => element("h2", ...listed(texts.map((text) => element("bdi", text))), words);
  const isName = names[0].includes(".");
  if (names[0] === names[1]) {
    fill("collision", "warn", heading([check.label, check.other], ` are the same ${isName ? "name" : "label"}`), ...readings(names, check));
    return;
  }

  const lines = collides ? whyTheyCollide(likeness, check) : whyNot(likeness, check);
  if (isName && labels) lines.push(element("p", "Names are compared where they first differ from the right: in ", ...both(labels), "."));
  lines.push(...readings(names, check));
  const shown = collides ? labels : (lookAlikes ?? labels);
  if (shown) lines.push(sideBySide(shown));
  if (collides) fill("collision", "bad", heading(names, " collide"), ...lines);
  else if (lookAlikes) fill("collision", "warn", heading(names, " look alike, but do not collide"), ...lines);
  else fill("collision", "plain", heading(names, " do not collide"), ...lines);
}

/** Says so where a name is not just what was typed. @param {string[]} names @param {Check} check */
function readings(names, check) {
  const typed = [check.label, check.other];
  const changed = names.flatMap((name, side) => (name === typed[side] ? [] : [code(typed[side] ?? ""), " is read as ", code(name), ". "]));
  const reason = "Only the label or the host counts, in the form that the DNS gives it.";
  return changed.length ? [paragraph("gloss", ...changed, reason)] : [];
}

/** @param {Likeness} likeness @param {Check} check */
function whyTheyCollide({ labels, tables, blocking, zone, zone_tables: zoneTables }, check) {
  const inZone = { ...check, scope: { set: zone ?? "" } };
  const named = [
    ...zoneTables.map((table) => element("span", linkUnder(inZone, table), " of their zone")),
    ...(zone === check.scope.set ? [] : tables).map((table) => linkUnder(check, table)),
    ...blocking.map((table) => `${table} (which only blocks)`),
  ];
  const cause = named.length
    ? [`They collide by the variants in the ${named.length > 1 ? "tables" : "table"} `, ...listed(named), "."]
    : ["No one table makes them collide, but the variants of several together do."];
  return [element("p", ...cause), paragraph("gloss", "A registry with such a table does not give ", ...both(labels ?? []), " to different holders.")];
}

/** @param {Likeness} likeness @param {Check} check */
function whyNot({ labels, zone, look_alikes: lookAlikes }, { scope }) {
  const tables = scope.table ? ["the table ", code(scope.table)] : [zone ? "these tables and those of their zone" : "these tables"];
  const grounds = labels
    ? element("p", "This rests only on the variants in ", ...tables, ", and in any table that the server has only for blocking.")
    : element("p", "One name is below the other.");
  const caution = lookAlikes
    ? element("p", ...both(lookAlikes), " still look alike, so one could pose as the other. The table ", code("confusables"), " joins them as they were typed.")
    : element("p", "The table ", code("confusables"), " does not join any two of their labels either, but no table knows every imitation.");
  return [grounds, caution];
}

/** A column for each, with a row for each place at which they differ. @param {[Spelt, Spelt]} pair */
function sideBySide(pair) {
  const places = differences(pair[0].label, pair[1].label);
  const head = element("tr", ...pair.map(({ label }, side) => element("th", marked(label, places.map((place) => place[side] ?? null)))));
  const rows = places.map((place) => element("tr", ...pair.map(({ letters }, side) => cell(letters[place[side] ?? -1]))));
  return Object.assign(element("table", head, ...rows), { className: "pair" });
}

/** @param {Letter | undefined} letter */
function cell(letter) {
  if (!letter) return element("td", "nothing");
  const script = ["Common", "Inherited"].includes(letter.script) ? "any script" : letter.script.replaceAll("_", " ");
  const name = element("small", `${notation(letter.value)} ${letter.name ?? ""}`);
  return element("td", element("bdi", glyph(letter.value)), " ", element("strong", script), name);
}
