// Whatever comes from the server or the address goes into the page as text nodes, never as markup.

/** @typedef {string | Node} Child */

export const part = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} tag @param {Child[]} children */
export function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** @param {string} className @param {Child[]} children */
export function paragraph(className, ...children) {
  return Object.assign(element("p", ...children), { className });
}

/** @param {number} value */
export const notation = (value) => `U+${value.toString(16).toUpperCase().padStart(4, "0")}`;

/** What has no shape. A joiner shows in the letters around it, if it has any. */
const SHAPELESS = /\p{Cc}|(?!\u200C|\u200D)\p{Cf}|^\p{Cf}$/gu;

/** Text in which those are spelt out. @param {string} text */
export const visible = (text) => text.replace(SHAPELESS, (found) => `<${notation(found.codePointAt(0) ?? 0)}>`);

/** A label in a sentence. Being isolated, a right-to-left one does not reorder the words around it. @param {string} text */
export const code = (text) => element("code", element("bdi", visible(text)));

/** A quote opens with a backtick before a word, and closes with one after it. Any other backtick is text. */
const QUOTED = /(?<=^|[\s(])`(.+?)`(?=$|[\s),;:.])/su;

/** One of the server's sentences, with what it quotes as code. @param {string} text */
export function prose(text) {
  return text.split(QUOTED).map((piece, index) => (index % 2 ? code(piece) : piece));
}

/** Some things in a sentence, as in "a, b and c". @param {Child[]} items @param {string} conjunction */
export function listed(items, conjunction = "and") {
  const before = (/** @type {number} */ index) => (index === items.length - 1 ? ` ${conjunction} ` : ", ");
  return items.flatMap((item, index) => (index ? [before(index), item] : [item]));
}

/** Replaces a part of the page. @param {string} id @param {string} tone @param {Child[]} children */
export function fill(id, tone, ...children) {
  part(id).className = tone;
  part(id).replaceChildren(...children);
}
