// A check as the page's address holds it, so that it can be shared and gone back to.

import { element } from "./elements.js";

/**
 * @typedef {{ table?: string, set: string }} Scope
 * @typedef {{ label: string, other: string, scope: Scope }} Check
 */

/** @param {Check} check */
export function addressOf({ label, other, scope }) {
  const fields = Object.entries({ label, other, ...scope }).filter(([, value]) => value);
  return `?${new URLSearchParams(fields)}`;
}

/** @param {Check} check */
export function titleOf({ label, other, scope }) {
  if (!label) return "Try a label or a name";
  return `${label}${other && ` and ${other}`}${scope.table ? ` under ${scope.table}` : ""} – lgr`;
}

/** A link to another check. @param {Check} check @param {string} text */
export function linkTo(check, text) {
  const link = element("a", element("bdi", text));
  link.setAttribute("href", addressOf(check));
  return link;
}

/** A link to the same check under one table. @param {Check} check @param {string} table */
export function linkUnder(check, table) {
  return linkTo({ ...check, scope: { table, set: check.scope.set } }, table);
}
