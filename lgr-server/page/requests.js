// Asks the server, and tells the reader when it is slow or fails.

import { element, fill, part, prose } from "./elements.js";

/** The milliseconds after which the page says that it is waiting. */
const PATIENCE = 300;
/** Those after which it gives up. */
const LIMIT = 30_000;

let requests = new AbortController();
/** The requests that have taken longer than that. @type {Set<object>} */
const slow = new Set();

/** Gives up the requests under way, since their answers are no longer wanted. */
export function abandon() {
  requests.abort();
  requests = new AbortController();
}

/** @param {string} path @param {Record<string, string>} query @returns {Promise<unknown>} */
export async function get(path, query = {}) {
  const { signal } = requests;
  const request = {};
  const timer = setTimeout(() => {
    slow.add(request);
    showWaiting();
  }, PATIENCE);
  try {
    const options = { signal: AbortSignal.any([signal, AbortSignal.timeout(LIMIT)]) };
    const response = await fetch(`v1/${path}?${new URLSearchParams(query)}`, options).catch(() => null);
    // A proxy may answer with a page of its own.
    const body = await response?.json().catch(() => null);
    signal.throwIfAborted();
    if (!response) throw new Error("The server cannot be reached, or does not answer. Try again.");
    if (response.ok && body) return body;
    if (typeof body?.detail === "string") throw new Error(body.detail);
    throw new Error(`The server, or a proxy in front of it, gave no usable answer (status ${response.status}). Try again.`);
  } finally {
    clearTimeout(timer);
    slow.delete(request);
    showWaiting();
  }
}

function showWaiting() {
  part("waiting").hidden = slow.size === 0;
}

/** Runs a step, and reports a failure unless it was abandoned. @param {() => Promise<unknown>} step @param {(message: string) => void} report */
export async function guarded(step, report) {
  try {
    await step();
  } catch (error) {
    if (error instanceof Error && error.name !== "AbortError") report(error.message);
  }
}

/** Runs a step, and shows a failure in place of its answer. @param {string} id @param {() => Promise<unknown>} step */
export function attempt(id, step) {
  return guarded(step, (message) => fill(id, "bad", element("h2", "No answer"), element("p", ...prose(message))));
}
