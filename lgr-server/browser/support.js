// What the browser tests share. LGR_SERVER is the server's binary.

import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach } from "node:test";
import { chromium } from "playwright-core";

export const MARKUP = "<img src=x onerror=alert(1)>";
export const folder = mkdtempSync(join(tmpdir(), "lgr-"));
export const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim(),
});

/** @type {import("node:child_process").ChildProcess[]} */
const servers = [];
after(async () => {
  await browser.close();
  servers.forEach((server) => server.kill());
  rmSync(folder, { recursive: true });
});

afterEach(() => Promise.all(browser.contexts().map((context) => context.close())));

/** Starts a server, and gives its URL. @param {string[]} options */
export async function serve(...options) {
  const server = spawn(process.env.LGR_SERVER ?? "lgr-server", [...options, "--listen", "127.0.0.1:0"]);
  servers.push(server);
  return String(await once(server.stdout, "data")).trim();
}

/** Opens a page, and notes scripts that fail, breaches of the policy and requests to elsewhere. @param {string} home @param {string} rest */
export async function visit(home, rest, width = 900) {
  const page = await browser.newPage({ viewport: { width, height: 700 } });
  page.setDefaultTimeout(30_000);
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.text().includes("Content Security Policy") && faults.push(message.text()));
  page.on("request", (request) => request.url().startsWith(home) || faults.push(request.url()));
  await page.goto(home + rest);
  return { page, faults };
}

/** @param {import("playwright-core").Page} page */
export const fitsItsWidth = (page) => page.evaluate(() => document.documentElement.scrollWidth <= innerWidth);

/** Holds back the requests for a URL until the function that it gives is called. @param {import("playwright-core").Page} page @param {RegExp} url */
export async function hold(page, url) {
  let release = () => {};
  const released = new Promise((resolve) => (release = () => resolve(null)));
  await page.route(url, (route) => released.then(() => route.fallback()));
  return release;
}
