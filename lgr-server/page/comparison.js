// Two labels or names side by side: whether they collide, why, and where they differ.

import { linkUnder } from "./address.js";
import { code, element, fill, listed, paragraph } from "./elements.js";
import { differences, glyph, marked, notation } from "./letters.js";
import { get } from "./requests.js";

/**
 * @typedef {import("./address.js").Check} Check
 * @typedef {import("./letters.js").Letter} Letter
 * @typedef {{ names: [string, string], letters: [Letter[], Letter[]], labels: [string, string] | null,
 *   collides: boolean, tables: string[], blocking: string[], look_alike: boolean }} Compared
 */

/** @param {Check} check */
export async function showComparison(check) {
  const compared = /** @type {Compared} */ (await get("compare", { a: check.label, b: check.other, ...check.scope }));
  const { names, labels, collides, look_alike: lookAlike } = compared;
  const heading = (/** @type {string} */ words) => element("h2", ...listed(names.map((name) => element("bdi", name))), words);
  const isName = names[0].includes(".");
  if (names[0] === names[1]) {
    const same = element("p", "Capitals and the xn-- form make no difference in the DNS.");
    fill("collision", "warn", heading(` are the same ${isName ? "name" : "label"}`), same);
    return;
  }

  const lines = collides ? whyTheyCollide(compared, check) : [whyNot(compared, check)];
  if (isName && labels) {
    lines.push(element("p", "Names are compared where they first differ from the right: in ", ...listed(labels.map(code)), "."));
  }
  const words = collides ? " collide" : `${lookAlike ? " still look alike, but" : ""} do not collide`;
  const tone = collides ? "bad" : lookAlike ? "warn" : "plain";
  fill("collision", tone, heading(words), ...lines, sideBySide(compared));
}

/** @param {Compared} compared @param {Check} check */
function whyTheyCollide({ tables, blocking }, check) {
  const named = [...tables.map((table) => linkUnder(check, table)), ...blocking.map((table) => `${table} (which only blocks)`)];
  const cause = named.length
    ? [`They collide by the variants in the ${named.length > 1 ? "tables" : "table"} `, ...listed(named), "."]
    : ["No one table makes them collide, but the variants of several together do."];
  return [element("p", ...cause), paragraph("gloss", "Once one of them is registered, nobody else can register the other.")];
}

/** @param {Compared} compared @param {Check} check */
function whyNot({ labels, look_alike: lookAlike }, { scope }) {
  if (!labels) return element("p", "One name is below the other.");
  const tables = scope.table ? ["the table ", code(scope.table)] : ["these tables"];
  const caution = lookAlike
    ? ["The table ", code("confusables"), " has them as look-alikes, so one could pose as the other."]
    : ["The table ", code("confusables"), " does not join them either, but no table has every look-alike."];
  return element("p", "This rests only on the variants in ", ...tables, ", and in any table that the server has only for blocking. ", ...caution);
}

/** A column for each, with a row for each place at which they differ. @param {Compared} compared */
function sideBySide({ names, letters }) {
  const places = differences(...names);
  const head = element("tr", ...names.map((name, side) => element("th", marked(name, places.map((place) => place[side] ?? null)))));
  const rows = places.map((place) => element("tr", ...place.map((index, side) => cell(letters[side]?.[index ?? -1]))));
  return Object.assign(element("table", head, ...rows), { className: "pair" });
}

/** @param {Letter | undefined} letter */
function cell(letter) {
  if (!letter) return element("td", "nothing");
  const script = ["Common", "Inherited"].includes(letter.script) ? "any script" : letter.script.replaceAll("_", " ");
  const name = element("small", `${notation(letter.value)} ${letter.name ?? ""}`);
  return element("td", element("bdi", glyph(letter.value)), " ", element("strong", script), name);
}
