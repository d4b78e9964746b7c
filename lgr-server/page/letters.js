// Shows letters, and finds those in which two labels differ.

import { element, visible } from "./elements.js";

/**
 * @typedef {{ value: number, name: string | null, script: string }} Letter
 * A place at which two texts differ, with the index of each one's code point there, if it has one.
 * @typedef {[number | null, number | null]} Difference
 */

/** A code point by itself. A mark gets a circle to stand on. @param {number} value */
export const glyph = (value) => String.fromCodePoint(value).replace(/\p{M}/u, "\u25CC$&").replace(/\p{C}/u, "");

/** The places at which two texts differ, in order. @param {string} first @param {string} second @returns {Difference[]} */
export function differences(first, second) {
  const [a, b] = [[...first], [...second]];
  // Look-alikes mostly stand one for one, and the fewest edits could hide that behind a shift.
  if (a.length === b.length) return a.flatMap((letter, index) => (letter === b[index] ? [] : [[index, index]]));
  return fewestEdits(a, b);
}

/** The usual table of edit distances, and then a walk along its best path. @param {string[]} a @param {string[]} b */
function fewestEdits(a, b) {
  const width = b.length + 1;
  const distances = new Uint16Array((a.length + 1) * width);
  /** The edits from `a[i..]` to `b[j..]`. @param {number} i @param {number} j */
  const distance = (i, j) => (i > a.length || j > b.length ? Infinity : (distances[i * width + j] ?? 0));
  /** The same if `a[i]` and `b[j]` stand for each other. @param {number} i @param {number} j */
  const ifPaired = (i, j) => distance(i + 1, j + 1) + (a[i] === b[j] ? 0 : 1);
  for (let i = a.length; i >= 0; i--) {
    for (let j = b.length; j >= 0; j--) {
      const isEnd = i === a.length && j === b.length;
      distances[i * width + j] = isEnd ? 0 : Math.min(ifPaired(i, j), distance(i + 1, j) + 1, distance(i, j + 1) + 1);
    }
  }

  /** @type {Difference[]} */
  const edits = [];
  let [i, j] = [0, 0];
  while (i < a.length || j < b.length) {
    if (distance(i, j) === ifPaired(i, j)) {
      if (a[i] !== b[j]) edits.push([i, j]);
      i += 1;
      j += 1;
    } else if (distance(i, j) === distance(i + 1, j) + 1) {
      edits.push([i, null]);
      i += 1;
    } else {
      edits.push([null, j]);
      j += 1;
    }
  }
  return edits;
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
