// The verdict on one label, and its code points.

import { linkUnder } from "./address.js";
import { code, element, fill, listed, notation, paragraph, prose, visible } from "./elements.js";
import { glyph } from "./letters.js";

/**
 * @typedef {import("./address.js").Check} Check
 * @typedef {{ u_label: string | null, a_label: string | null, disposition: string, index: string | null,
 *   reason: string | null, code?: string, tables?: string[] }} Verdict
 * @typedef {{ value: number, name: string | null, offends: boolean }} CodePoint
 * @typedef {{ verdict: Verdict, table: string, set: string, code_points: CodePoint[], fault: string | null,
 *   advice: string[], rule: { name: string, comment: string | null, pattern: string } | null }} Explanation
 */

const USABLE = ["valid", "allocatable", "activated"];

/** What a disposition means for the label itself. @type {Record<string, string>} */
const MEANINGS = {
  allocatable: "Allocatable means that it can be registered, unless someone else holds a label that collides with it.",
  activated: "Activated means that it can be registered, and goes into the DNS.",
  blocked: "Blocked means that the table lets nobody register it.",
};

/** @param {Explanation} explanation @param {Check} check */
export function showLabel(explanation, check) {
  const { verdict, code_points: codePoints } = explanation;
  // What decodes to nothing that can be seen is named as it was typed.
  const label = verdict.u_label && visible(verdict.u_label) === verdict.u_label ? verdict.u_label : visible(check.label);
  const heading = element("h2", element("bdi", label), ` is ${verdict.disposition}`);
  const lines = verdict.reason ? whyInvalid(explanation, check) : facts(verdict, check);
  fill("verdict", USABLE.includes(verdict.disposition) ? "good" : "bad", heading, ...lines);

  const head = element("tr", ...["Glyph", "Code point", "Name"].map((title) => element("th", title)));
  const table = element("table", head, ...codePoints.map(row));
  fill("code-points", "", ...(codePoints.length ? [element("h2", "Code points"), table] : []));
}

/** @param {Verdict} verdict @param {Check} check */
function facts({ a_label: aLabel, disposition, index, tables }, check) {
  const meaning = MEANINGS[disposition];
  const lines = meaning ? [paragraph("gloss", meaning)] : [];
  lines.push(element("p", "In the DNS: ", code(aLabel ?? "")));
  if (tables?.length) lines.push(element("p", "Accepted by ", ...listed(tables.map((table) => linkUnder(check, table)))));
  lines.push(element("p", "Index label: ", code(index ?? "")));
  lines.push(paragraph("gloss", "The index label is one spelling that stands for a label and its variants. Labels that have the same one collide."));
  return lines;
}

/** The plain words come first. A rule's name and pattern are for whoever asks. @param {Explanation} explanation @param {Check} check */
function whyInvalid({ verdict, table, fault, advice, rule }, check) {
  const line = (/** @type {string} */ text) => element("p", ...prose(text));
  if (!fault) return [line(verdict.reason ?? "")];
  const isFaultInDetails = rule !== null && advice.length > 0;
  const lines = (isFaultInDetails ? advice : [fault, ...advice]).map(line);
  if (verdict.code === "not-in-repertoire") lines.push(paragraph("gloss", "The repertoire is the letters that a table allows. Those at fault are marked below."));
  if (verdict.tables?.length === 0) lines.push(element("p", "No table accepts it. This is the verdict of the nearest, ", linkUnder(check, table), "."));
  if (rule) {
    const comment = rule.comment ? [element("p", "The table says of this rule: ", rule.comment)] : [];
    const pattern = element("p", "Its pattern: ", code(rule.pattern));
    lines.push(element("details", element("summary", "The rule, as the table has it"), line(fault), ...comment, pattern));
  }
  return lines;
}

/** @param {CodePoint} codePoint */
function row({ value, name, offends }) {
  const words = [name ?? "(no name)", ...(offends ? [" ", element("strong", "at fault")] : [])];
  const cells = [[element("bdi", glyph(value))], [element("code", notation(value))], words];
  const made = element("tr", ...cells.map((cell) => element("td", ...cell)));
  made.classList.toggle("offends", offends);
  return made;
}
