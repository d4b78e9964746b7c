// The rows of a table. A long one is drawn only where it is in view.
// Rows are markup that the page's writer has escaped. What is typed never becomes markup.

/** The rows that are drawn or taken away together. */
const GROUP = 50;
/** A guess at a row's height in pixels, until it has been drawn. */
const ROW_HEIGHT = 40;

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
export class Listing {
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
