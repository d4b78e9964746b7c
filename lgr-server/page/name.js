// The verdict on a whole name, and on each of its labels.

import { linkTo } from "./address.js";
import { code, element, fill, listed, prose } from "./elements.js";
import { visible } from "./letters.js";

/**
 * @typedef {import("./address.js").Check} Check
 * @typedef {{ unicode: string | null, ascii: string | null, status: string, reason: string | null,
 *   tables: string[] | null }} Standing
 * @typedef {{ verdict: Standing & { suffix: string | null }, labels: Standing[] }} NameExplanation
 */

const isJudged = (/** @type {Standing} */ label) => Boolean(label.tables?.length);

/** @param {NameExplanation} explanation @param {Check} check */
export function showName(explanation, check) {
  const { verdict, labels } = explanation;
  const lines = [];
  if (verdict.reason) lines.push(element("p", ...prose(verdict.reason)));
  if (verdict.ascii) lines.push(element("p", "In the DNS: ", code(verdict.ascii)));
  if (verdict.suffix) lines.push(element("p", "Judged by the tables of the zone ", code(verdict.suffix)));
  const name = element("bdi", visible(verdict.unicode ?? check.label));
  fill("verdict", tone(explanation), element("h2", name, ...outcome(explanation)), ...lines);

  const head = element("tr", element("th", "Label"), element("th", "Verdict"));
  const table = element("table", head, ...labels.map((label) => row(label, check)));
  const hint = element("p", "Follow a label to see its code points and its variants.");
  fill("labels", "", ...(labels.length ? [element("h2", "Labels"), hint, table] : []));
}

/** Green means that a table judged the name: each label with letters beyond ASCII, but for its zone. @param {NameExplanation} explanation */
function tone({ verdict, labels }) {
  if (verdict.status === "invalid") return "bad";
  const inZone = labels.slice(0, -(verdict.suffix?.split(".").length ?? 1));
  const isCovered = inZone.every((label) => isJudged(label) || label.unicode === label.ascii);
  return verdict.status === "valid" && inZone.some(isJudged) && isCovered ? "good" : "warn";
}

/** The rest of the heading. @param {NameExplanation} explanation */
function outcome({ verdict, labels }) {
  if (verdict.status === "invalid") return [" is invalid"];
  const unjudged = labels.filter((label) => !isJudged(label)).map((label) => element("bdi", label.unicode ?? ""));
  const status = labels.some(isJudged) ? ` is ${verdict.status}` : " is well formed";
  return unjudged.length ? [`${status}, but no table judged `, ...listed(unjudged, "or")] : [status];
}

/** @param {Standing} label @param {Check} check */
function row({ unicode, ascii, status, reason, tables }, check) {
  const accepted = tables?.length ? `accepted by ${tables.join(", ")}` : "plain ASCII needs no table";
  const words = reason ?? (tables ? accepted : "well formed, and no table judges it");
  const forms = [linkTo({ ...check, label: unicode ?? "", other: "" }, visible(unicode ?? ""))];
  if (ascii && ascii !== unicode) forms.push(element("br"), element("small", ascii));
  const made = element("tr", element("td", ...forms), element("td", element("strong", status), ": ", ...prose(words)));
  made.classList.toggle("offends", status === "invalid");
  return made;
}
