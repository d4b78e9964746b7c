// The verdict on a whole name, and on each of its labels.

import { linkTo } from "./address.js";
import { code, element, fill, listed, prose, visible } from "./elements.js";

/**
 * @typedef {import("./address.js").Check} Check
 * @typedef {{ unicode: string | null, ascii: string | null, status: string, reason: string | null,
 *   tables: string[] | null, code?: string | null }} Standing
 * @typedef {{ verdict: Standing & { suffix: string | null }, labels: Standing[], zone: string | null,
 *   is_judged: boolean, advice: string[] }} NameExplanation
 */

const isAccepted = (/** @type {Standing} */ label) => Boolean(label.tables?.length);
const isRefusedByRule = (/** @type {Standing} */ label) => label.code === "context" || label.code === "action";

/** @param {NameExplanation} explanation @param {Check} check */
export function showName(explanation, check) {
  const { verdict, labels, zone } = explanation;
  const lines = reasons(explanation);
  if (verdict.ascii) lines.push(element("p", "In the DNS: ", code(verdict.ascii)));
  if (verdict.suffix) lines.push(element("p", "Judged by the tables of the zone ", code(verdict.suffix)));
  const name = element("bdi", visible(verdict.unicode ?? check.label));
  fill("verdict", tone(explanation), element("h2", name, ...outcome(explanation)), ...lines);

  // A label is followed to the tables that judged the name.
  const scope = zone ? { set: zone } : check.scope;
  const head = element("tr", element("th", "Label"), element("th", "Verdict"));
  const table = element("table", head, ...labels.map((label) => row(label, scope)));
  const hint = element("p", "Follow a label to see its code points and its variants.");
  fill("labels", "", ...(labels.length ? [element("h2", "Labels"), hint, table] : []));
}

/** Green means that a table judged it. @param {NameExplanation} explanation */
function tone({ verdict, is_judged: isJudged }) {
  if (verdict.status === "invalid") return "bad";
  return verdict.status === "valid" && isJudged ? "good" : "warn";
}

/** The rest of the heading. @param {NameExplanation} explanation */
function outcome({ verdict, labels }) {
  if (verdict.status === "invalid") return [" is invalid"];
  const unjudged = labels.filter((label) => !isAccepted(label)).map((label) => element("bdi", label.unicode ?? ""));
  const status = labels.some(isAccepted) ? ` is ${verdict.status}` : " is well formed";
  return unjudged.length ? [`${status}, but no table judged `, ...listed(unjudged, "or")] : [status];
}

/** Plain words come before the name of a rule. @param {NameExplanation} explanation */
function reasons({ verdict, advice }) {
  if (!verdict.reason) return [];
  const reason = element("p", ...prose(verdict.reason));
  if (!advice.length) return [reason];
  return [...advice.map((text) => element("p", ...prose(text))), element("details", element("summary", "The reason in full"), reason)];
}

/** @param {Standing} label @param {import("./address.js").Scope} scope */
function row(label, scope) {
  const { unicode, ascii, status } = label;
  const forms = [linkTo({ label: unicode ?? "", other: "", scope }, visible(unicode ?? ""))];
  if (ascii && ascii !== unicode) forms.push(element("br"), element("small", ascii));
  const made = element("tr", element("td", ...forms), element("td", element("strong", status), ": ", ...prose(words(label))));
  made.classList.toggle("offends", status === "invalid");
  return made;
}

/** @param {Standing} label */
function words(label) {
  if (isRefusedByRule(label)) return "a rule of the table refuses it";
  if (label.reason) return label.reason;
  if (!label.tables) return "well formed, and no table judges it";
  return isAccepted(label) ? `accepted by ${label.tables.join(", ")}` : "plain ASCII needs no table";
}
