// Whatever comes from the server or the address goes into the page as text nodes, never as markup.

/**
 * @typedef {{ table?: string, set: string }} Scope
 * @typedef {{ u_label: string | null, a_label: string | null, disposition: string, index: string | null,
 *   reason: string | null, tables?: string[] }} Verdict
 * @typedef {{ value: number, name: string | null, offends: boolean }} CodePoint
 * @typedef {{ verdict: Verdict, table: string, set: string, code_points: CodePoint[],
 *   rule: { name: string, comment: string | null, pattern: string } | null }} Explanation
 * @typedef {{ unicode: string | null, ascii: string | null, status: string, reason: string | null,
 *   tables: string[] | null }} Standing
 * @typedef {{ verdict: Standing & { suffix: string | null }, labels: Standing[] }} NameExplanation
 * @typedef {{ variants: { u_label: string, a_label: string | null, disposition: string }[],
 *   count: number, exact: boolean, next: number | null }} VariantPage
 */

const part = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
const label = /** @type {HTMLInputElement} */ (part("label"));
const other = /** @type {HTMLInputElement} */ (part("other"));
const menu = /** @type {HTMLSelectElement} */ (part("scope"));
const tablePage = /** @type {HTMLAnchorElement} */ (part("table-page"));

/** What each option of the menu stands for. @type {Scope[]} */
const scopes = [];
let hasZones = false;
let requests = new AbortController();

/** @param {string} tag @param {(string | Node)[]} children */
function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** Keeps right-to-left labels from reordering the words around them. @param {string} text */
function prose(text) {
  return text.split("`").map((piece, index) => (index % 2 ? element("code", element("bdi", piece)) : piece));
}

/** @param {string} id @param {string} tone @param {(string | Node)[]} children */
function fill(id, tone, ...children) {
  part(id).className = tone;
  part(id).replaceChildren(...children);
}

/** @param {string} path @param {Record<string, string>} query @returns {Promise<unknown>} */
async function get(path, query = {}) {
  const response = await fetch(`v1/${path}?${new URLSearchParams(query)}`, { signal: requests.signal });
  const body = await response.json();
  if (!response.ok) throw new Error(body.detail);
  return body;
}

/** Runs a step, and shows a failure in place of its answer. @param {string} id @param {() => Promise<void>} step */
async function attempt(id, step) {
  try {
    await step();
  } catch (error) {
    if (error instanceof Error && error.name !== "AbortError") {
      fill(id, "bad", element("h2", "No answer"), element("p", ...prose(error.message)));
    }
  }
}

/** @param {Explanation} explanation */
function showVerdict({ verdict, rule, code_points: codePoints }) {
  const lines = [
    ...(verdict.reason?.split("; ") ?? []),
    verdict.a_label && `In the DNS: \`${verdict.a_label}\``,
    !verdict.reason && `Index label: \`${verdict.index}\``,
    verdict.tables?.length && `Accepted by: ${verdict.tables.join(", ")}`,
    rule?.comment && `The table says of this rule: ${rule.comment}`,
    rule && `Its pattern: \`${rule.pattern}\``,
  ].flatMap((line) => (line ? [element("p", ...prose(line))] : []));
  const isUsable = ["valid", "allocatable", "activated"].includes(verdict.disposition);
  const heading = element("h2", element("bdi", verdict.u_label ?? label.value), ` is ${verdict.disposition}`);
  fill("verdict", isUsable ? "good" : "bad", heading, ...lines);

  const rows = codePoints.map(({ value, name, offends }) => {
    const character = String.fromCodePoint(value);
    const glyph = character.replace(/\p{M}/u, "\u25CC$&").replace(/\p{C}/u, "");
    const notation = element("code", `U+${value.toString(16).toUpperCase().padStart(4, "0")}`);
    const words = [name ?? "(no name)", ...(offends ? [" ", element("strong", "at fault")] : [])];
    const row = element("tr", element("td", element("bdi", glyph)), element("td", notation), element("td", ...words));
    row.classList.toggle("offends", offends);
    return row;
  });
  const head = element("tr", ...["Glyph", "Code point", "Name"].map((title) => element("th", title)));
  fill("code-points", "", ...(rows.length ? [element("h2", "Code points"), element("table", head, ...rows)] : []));
}

/** A table that was picked judges a name. Otherwise the zones do, or else the set. @param {string} name @param {Scope} scope */
async function showName(name, scope) {
  const byZones = hasZones && !scope.table;
  const { verdict, labels } = /** @type {NameExplanation} */ (await get("explain-name", { name, ...(byZones ? {} : scope) }));
  const lines = [
    ...(verdict.reason?.split("; ") ?? []),
    verdict.ascii && `In the DNS: \`${verdict.ascii}\``,
    verdict.suffix && `Judged by the tables of the zone \`${verdict.suffix}\``,
  ].flatMap((line) => (line ? [element("p", ...prose(line))] : []));
  const heading = element("h2", element("bdi", verdict.unicode ?? name), ` is ${verdict.status}`);
  fill("verdict", verdict.status === "valid" ? "good" : "bad", heading, ...lines);

  const rows = labels.map(({ unicode, ascii, status, reason, tables }) => {
    const accepted = tables?.length ? `accepted by ${tables.join(", ")}` : "plain ASCII needs no table";
    const words = reason ?? (tables ? accepted : "well formed, and no table judges it");
    const forms = [element("bdi", unicode ?? ""), ...(ascii && ascii !== unicode ? [element("br"), element("small", ascii)] : [])];
    const row = element("tr", element("td", ...forms), element("td", element("strong", status), ": ", ...prose(words)));
    row.classList.toggle("offends", status === "invalid");
    return row;
  });
  const head = element("tr", element("th", "Label"), element("th", "Verdict"));
  fill("labels", "", ...(rows.length ? [element("h2", "Labels"), element("table", head, ...rows)] : []));
}

/** @param {Explanation} explanation */
async function showVariants({ verdict, table, set }) {
  const path = `tables/${encodeURIComponent(table)}/labels/${verdict.a_label}/variants`;
  const page = async (/** @type {Record<string, string>} */ query) =>
    /** @type {VariantPage} */ (await get(path, { set, limit: "24", ...query }));
  const first = await page({});
  const usual = ["activated", "allocatable", "valid", "blocked"];
  const dispositions = new Set(first.count ? [...usual, ...first.variants.map((variant) => variant.disposition)] : []);

  const group = async (/** @type {string} */ disposition) => {
    const [list, more] = [element("ul"), element("button", `More ${disposition} variants`)];
    let offset = 0;
    const grow = async () => {
      const found = await page({ disposition, offset: String(offset) });
      for (const variant of found.variants) {
        list.append(element("li", element("bdi", variant.u_label), " ", element("small", variant.a_label ?? "no A-label")));
      }
      more.hidden = found.next === null;
      offset = found.next ?? 0;
      return found;
    };
    more.addEventListener("click", () => attempt("variants", async () => void (await grow())));
    const { count, exact, variants } = await grow();
    const number = Number.isSafeInteger(count) ? count.toLocaleString("en") : count.toExponential(2);
    return variants.length ? [element("h3", `${exact ? "" : "At most "}${number} ${disposition}`), list, more] : [];
  };
  const groups = (await Promise.all([...dispositions].map(group))).flat();
  fill("variants", "", element("h2", `Variants under ${table}`), ...(groups.length ? groups : [element("p", "None.")]));
}

/** @param {Scope} scope */
async function showCollision(scope) {
  const [a, b] = [label.value.trim(), other.value.trim()];
  const { collides } = /** @type {{ collides: boolean }} */ (await get("collides", { a, b, ...scope }));
  const words = collides ? " collide" : " do not collide";
  const tables = scope.table ? `the table \`${scope.table}\`` : "these tables";
  const grounds = `This rests only on the variants in ${tables}, and in any table that the server has only for blocking. ` +
    "The labels may still look alike: many tables have no variants across scripts.";
  const heading = element("h2", element("bdi", a), " and ", element("bdi", b), words);
  fill("collision", collides ? "bad" : "plain", heading, ...(collides ? [] : [element("p", ...prose(grounds))]));
}

/** @param {Scope} scope */
function link({ table, set }) {
  tablePage.hidden = !table;
  tablePage.textContent = `The whole table ${table}`;
  tablePage.href = `v1/tables/${encodeURIComponent(table ?? "")}/page?${new URLSearchParams({ set })}`;
}

function update() {
  requests.abort();
  requests = new AbortController();
  const [scope, text] = [scopes[menu.selectedIndex], label.value.trim()];
  if (!scope) return;
  const state = Object.entries({ label: text, other: other.value.trim(), ...scope }).filter(([, value]) => value);
  history.replaceState(null, "", `?${new URLSearchParams(state)}`);
  for (const id of ["verdict", "collision", "labels", "code-points", "variants"]) fill(id, "");
  link(scope);
  if (!text) return;
  if (other.value.trim()) attempt("collision", () => showCollision(scope));
  attempt("verdict", async () => {
    if (/[.。．｡:/@]/.test(text)) return showName(text, scope);
    const explanation = /** @type {Explanation} */ (await get("explain", { label: text, ...scope }));
    showVerdict(explanation);
    link(explanation);
    if (!explanation.verdict.reason) await attempt("variants", () => showVariants(explanation));
  });
}

async function start() {
  const tables = /** @type {{ name: string, set: string }[]} */ (await get("tables"));
  hasZones = /** @type {unknown[]} */ (await get("suffixes")).length > 0;
  const sets = new Set(tables.map((table) => table.set));
  for (const set of sets) {
    const names = tables.filter((table) => table.set === set).map((table) => table.name);
    const all = sets.size > 1 ? `All of ${set}` : "All tables";
    const group = element("optgroup", ...[all, ...names].map((name) => element("option", name)));
    group.setAttribute("label", set);
    menu.append(...(sets.size > 1 ? [group] : group.children));
    scopes.push({ set }, ...names.map((table) => ({ table, set })));
  }
  const asked = new URLSearchParams(location.search);
  label.value ||= asked.get("label") ?? "";
  other.value ||= asked.get("other") ?? "";
  menu.selectedIndex = scopes.findIndex(
    ({ table, set }) => (table ?? null) === asked.get("table") && set === (asked.get("set") ?? set),
  );
  let timer = 0;
  part("form").addEventListener("input", () => {
    clearTimeout(timer);
    timer = window.setTimeout(update, 200);
  });
  part("form").addEventListener("submit", (event) => {
    event.preventDefault();
    clearTimeout(timer);
    update();
  });
  if (menu.selectedIndex < 0) throw new Error("The address names a table that is not served. Pick one.");
  update();
}

attempt("verdict", start);
