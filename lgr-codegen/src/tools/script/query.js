// What a search means: words that rows have, or a label whose letters they show.

import { decoded } from "./punycode.js";

/** @typedef {import("./listing.js").Row} Row */

/** A row's words in lower case. @param {Row} row */
function textOf(row) {
  /** @type {Record<string, string>} */
  const entities = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"', "&nbsp;": " " };
  row.text ??= row.markup
    .replace(/<[^>]*>/g, " ")
    .replace(/&\w+;/g, (entity) => entities[entity] ?? entity)
    .toLowerCase();
  return row.text;
}

/** The letters and sequences that a row shows, without the circle that carries a mark. @param {Row} row */
function glyphsOf(row) {
  return [...row.markup.matchAll(/<bdi>\u25CC?([^<]+)<\/bdi>/g)].map((match) => match[1] ?? "");
}

/** The label that some words are, in either form or as code points. @param {string[]} words */
function labelIn(words) {
  if (words.every((word) => /^u\+([0-9a-f]{1,5}|10[0-9a-f]{4}),?$/.test(word))) {
    return String.fromCodePoint(...words.map((word) => parseInt(word.slice(2), 16)));
  }
  const [only = ""] = words;
  return words.length === 1 ? only.split(".").map(decoded).join("").normalize() : "";
}

/**
 * The test of rows for a search, and the letters of its label that the table does not list.
 * @param {string} text @param {Row[]} repertoire @returns {{ matches: (row: Row) => boolean, lacking: string[] }}
 */
export function query(text, repertoire) {
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  const label = labelIn(words);
  const hasWords = (/** @type {Row} */ row) => words.every((word) => textOf(row).includes(word));
  const hasLetter = (/** @type {Row} */ row) => glyphsOf(row).some((glyph) => label.includes(glyph) || glyph.includes(label));

  // A word that the repertoire's rows use, such as "acute", is meant as a word.
  const isAsciiWord = /^[ -~]{2,}$/.test(label);
  const usesWord = (/** @type {Row} */ row) => hasWords(row) && textOf(row).split(/[\s+,;:()[\]]/).includes(label);
  if (!label || (isAsciiWord && repertoire.some(usesWord))) return { matches: hasWords, lacking: [] };

  // Nearly every row has any one ASCII letter among its words.
  const isOneLetter = words[0]?.length === 1;
  const matches = isOneLetter ? hasLetter : (/** @type {Row} */ row) => hasLetter(row) || hasWords(row);
  const mayBeWord = (isAsciiWord || words[0]?.startsWith("u+")) && repertoire.some(hasWords);
  const listed = repertoire.filter(hasLetter).flatMap(glyphsOf).join("");
  return { matches, lacking: mayBeWord ? [] : [...new Set(label)].filter((letter) => !listed.includes(letter)) };
}
