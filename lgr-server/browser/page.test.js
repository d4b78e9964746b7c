// The page in headless Chromium. LGR_SERVER is the binary; SCREENSHOT, if set, is a file to write.

import assert from "node:assert/strict";
import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { chromium } from "playwright-core";

const MARKUP = "<img src=x onerror=alert(1)>";
const folder = mkdtempSync(join(tmpdir(), "lgr-"));
writeFileSync(
  join(folder, "he.xml"),
  `<lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0"><data>
    <range first-cp="05D0" last-cp="05DC"/><char cp="05DD" when="last"/><range first-cp="05DE" last-cp="05EA"/>
  </data><rules><rule name="last" comment="${MARKUP.replace("<", "&lt;")}"><anchor/><look-ahead><end/></look-ahead></rule></rules></lgr>`,
);
mkdirSync(join(folder, "укр"));
writeFileSync(join(folder, "укр", "o.txt"), "U+043E");
const tables = ["uk", "cyrillic-ru", join(folder, "he.xml")];
const server = spawn(process.env.LGR_SERVER ?? "lgr-server", [...tables, "--zones", folder, "--listen", "127.0.0.1:0"]);
const url = String(await once(server.stdout, "data")).trim();
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim(),
});
after(async () => {
  await browser.close();
  server.kill();
  rmSync(folder, { recursive: true });
});

/** Opens the page, and notes scripts that fail, breaches of the policy and requests to elsewhere. */
async function open(query = "", width = 900) {
  const page = await browser.newPage({ viewport: { width, height: 700 } });
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.text().includes("Content Security Policy") && faults.push(message.text()));
  page.on("request", (request) => request.url().startsWith(url) || faults.push(request.url()));
  await page.goto(`${url}/${query}`, { waitUntil: "networkidle" });
  return { page, faults };
}

test("the keyboard alone gives an answer that its address shares", async () => {
  const { page, faults } = await open();
  for (const text of ["сор", "cyrillic-ru", "cop"]) {
    await page.keyboard.type(text);
    await page.keyboard.press("Tab");
  }
  await page.keyboard.press("Enter");
  await page.getByText("17 allocatable").waitFor();
  const shared = (await open(new URL(page.url()).search)).page;
  assert.equal(await shared.locator("#scope").inputValue(), "cyrillic-ru");
  assert.deepEqual(await shared.locator("#answer h2").allInnerTexts(), ["сор is valid", "сор and cop collide"]);
  assert.match(await shared.locator("#code-points").innerText(), /U\+0441\s+CYRILLIC SMALL LETTER ES/);
  assert.deepEqual(faults, []);
  if (process.env.SCREENSHOT) await shared.screenshot({ path: process.env.SCREENSHOT, fullPage: true });
});

test("no collision comes with its grounds", async () => {
  const { page } = await open("?table=uk&label=сор&other=cop");
  assert.match(await page.locator("#collision").innerText(), /do not collide\s+This rests only on .* the table uk/);
});

test("the offending code point is marked, with advice", async () => {
  const { page } = await open("?label=кiно&other=Кіно");
  assert.match(await page.locator(".offends").innerText(), /U\+0069/);
  assert.match(await page.locator("#verdict").innerText(), /кіно would pass/);
  assert.match(await page.locator("#collision").innerText(), /No answer/);
});

test("a right-to-left label fits a phone, and text stays text", async () => {
  const { page, faults } = await open(`?table=he&label=שםלו&other=${encodeURIComponent(MARKUP.repeat(3))}`, 340);
  assert.equal(await page.locator("#verdict h2 bdi:dir(rtl)").innerText(), "שםלו");
  assert.ok((await page.locator("#verdict").innerText()).includes(MARKUP));
  assert.equal(await page.locator("img").count(), 0);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  assert.deepEqual(faults, []);
});

test("more variants come on request", async () => {
  const { page } = await open("?table=cyrillic-ru&label=оооо");
  await page.getByRole("button", { name: "More allocatable" }).click();
  await page.locator("#variants li").nth(47).waitFor();
  assert.equal(new Set(await page.locator("#variants li").allInnerTexts()).size, 48);
});

test("the table's own page can be searched", async () => {
  const { page, faults } = await open("?label=їжак");
  await page.getByRole("link", { name: "The whole table uk" }).click();
  await page.getByLabel("Search").fill("ghe with upturn");
  assert.match(await page.locator("#repertoire tr:visible:has(td)").innerText(), /U\+0491/);
  assert.deepEqual(faults, []);
});

test("a URL gets a verdict for each label, from its zone or from a table", async () => {
  const { page, faults } = await open(`?label=${encodeURIComponent(`https://www.Київ.укр/${MARKUP}`)}`, 340);
  const verdicts = () => page.locator("#labels strong").allInnerTexts();
  assert.match(await page.locator("#verdict").innerText(), /^www.київ.укр is invalid[^]*the zone укр/);
  assert.deepEqual(await verdicts(), ["unchecked", "invalid", "unchecked"]);
  await page.locator("#scope").selectOption("uk");
  await page.getByText("accepted by uk").waitFor();
  assert.deepEqual(await verdicts(), ["unchecked", "valid", "unchecked"]);
  await page.locator("#label").fill(`${MARKUP.repeat(2)}.укр`);
  await page.locator("#labels .offends").waitFor();
  assert.equal(await page.locator("img").count(), 0);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  assert.deepEqual(faults, []);
});
