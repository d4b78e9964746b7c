// Shows letters, and finds those in which two labels differ.

import { element } from "./elements.js";

/**
 * @typedef {{ value: number, name: string | null, script: string }} Letter
 * A place at which two texts differ, with the index of each one's code point there, if it has one.
 * @typedef {[number | null, number | null]} Difference
 */

/** @param {number} value */
export const notation = (value) => `U+${value.toString(16).toUpperCase().padStart(4, "0")}`;

/** A code point by itself. A mark gets a circle to stand on. @param {number} value */
export const glyph = (value) => String.fromCodePoint(value).replace(/\p{M}/u, "\u25CC$&").replace(/\p{C}/u, "");

/** Text in which what has no shape is spelt out. @param {string} text */
export const visible = (text) => text.replace(/\p{Cc}/gu, (control) => `<${notation(control.codePointAt(0) ?? 0)}>`);

/** The fewest changes that make one text of the other, in order. @param {string} first @param {string} second @returns {Difference[]} */
export function differences(first, second) {
  const [a, b] = [[...first], [...second]];
  // Look-alikes mostly stand one for one, and a shift could hide that.
  if (a.length === b.length) return a.flatMap((letter, index) => (letter === b[index] ? [] : [[index, index]]));

  // For each two places, the number of changes in what follows them.
  const width = b.length + 1;
  const counts = new Uint16Array((a.length + 1) * width);
  const after = (/** @type {number} */ i, /** @type {number} */ j) =>
    i > a.length || j > b.length ? Infinity : (counts[i * width + j] ?? 0);
  const together = (/** @type {number} */ i, /** @type {number} */ j) => after(i + 1, j + 1) + (a[i] === b[j] ? 0 : 1);
  for (let i = a.length; i >= 0; i--) {
    for (let j = b.length; j >= 0; j--) {
      const isEnd = i === a.length && j === b.length;
      counts[i * width + j] = isEnd ? 0 : Math.min(together(i, j), after(i + 1, j) + 1, after(i, j + 1) + 1);
    }
  }

  /** @type {Difference[]} */
  const found = [];
  for (let [i, j] = [0, 0]; i < a.length || j < b.length; ) {
    if (after(i, j) === together(i, j)) {
      if (a[i] !== b[j]) found.push([i, j]);
      [i, j] = [i + 1, j + 1];
    } else if (after(i, j) === after(i + 1, j) + 1) {
      found.push([i++, null]);
    } else {
      found.push([null, j++]);
    }
  }
  return found;
}

/** A text with the code points at these indexes marked. A letter is marked with its accents. @param {string} text @param {(number | null)[]} indexes */
export function marked(text, indexes) {
  const shown = element("bdi");
  let start = 0;
  for (const { segment } of new Intl.Segmenter().segment(text)) {
    const end = start + [...segment].length;
    const isChanged = indexes.some((index) => index !== null && index >= start && index < end);
    shown.append(isChanged ? element("mark", visible(segment)) : visible(segment));
    start = end;
  }
  return shown;
}
