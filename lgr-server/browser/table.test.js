// A table's own page, in headless Chromium.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { MARKUP, browser, fitsItsWidth, folder, serve, visit } from "./support.js";

// A table as large as ICANN's for Chinese: 20,000 ideographs, in variant sets of two.
const hex = (/** @type {number} */ value) => value.toString(16).toUpperCase();
const comment = `</script>${MARKUP}`.replaceAll("<", "&lt;");
const entries = Array.from({ length: 20_000 }, (_, index) => {
  const [own, other] = [hex(0x4e00 + index), hex(0x4e00 + (index ^ 1))];
  const extra = index === 0 ? ` when="last" comment="${comment}"` : "";
  return `<char cp="${own}"${extra}><var cp="${other}" type="blocked"/></char>`;
});
writeFileSync(
  join(folder, "han.xml"),
  `<lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0"><data>${entries.join("\n")}</data>
  <rules><rule name="last"><anchor/><look-ahead><end/></look-ahead></rule></rules></lgr>`,
);
const [url, hanUrl] = [await serve("uk", "sap-uk"), await serve(join(folder, "han.xml"))];
const han = await (await fetch(`${hanUrl}/v1/tables/han/page`)).text();
writeFileSync(join(folder, "han.html"), han);

const openTable = (/** @type {string} */ name, width = 1200) => visit(url, `/v1/tables/${name}/page`, width);
/** From the disk, with no server. */
const openHan = (hash = "", width = 1200) => visit(pathToFileURL(join(folder, "han.html")).href, hash, width);

/** @param {import("playwright-core").Page} page */
const letters = async (page) => (await page.locator("#repertoire td bdi").allInnerTexts()).join("");

/** @param {import("playwright-core").Page} page @param {string} id */
const inView = (page, id) =>
  page.waitForFunction((id) => {
    const box = document.getElementById(id)?.getBoundingClientRect();
    return box && box.height > 0 && box.top >= -1 && box.top < innerHeight;
  }, id);

test("a large table is drawn only where it is in view", async () => {
  const { page, faults } = await openHan();
  const elements = () => page.evaluate(() => document.querySelectorAll("*").length);
  await page.getByText("CJK UNIFIED IDEOGRAPH-4E01").waitFor();
  assert.ok((await page.locator("#repertoire").innerText()).includes(MARKUP));
  for (let step = 1; step <= 40; step++) {
    await page.locator("#repertoire tbody").nth(step * 10 - 1).evaluate((group) => group.scrollIntoView());
    await page.getByText(`IDEOGRAPH-${hex(0x4e00 + step * 500 - 1)}`).waitFor();
  }
  assert.ok((await elements()) < 10_000);
  assert.equal(await page.locator("img").count(), 0);
  assert.deepEqual(faults, []);
});

test("a link leads to a row that is not drawn yet", async () => {
  const { page } = await openHan("#set-7000");
  await inView(page, "set-7000");
  await page.getByLabel("Search").fill("U+8000");
  await page.getByRole("link", { name: /^set/ }).click();
  await inView(page, "set-6401");
  // The rows around it are drawn in the next frames, and must not push it away.
  await page.evaluate(async () => {
    for (let frame = 0; frame < 10; frame++) await new Promise(requestAnimationFrame);
  });
  await inView(page, "set-6401");
});

test("a search that is typed while the page loads is heeded", async () => {
  const cut = han.indexOf("<section");
  /** @type {(value?: unknown) => void} */
  let finish = () => {};
  const slow = createServer(async (_, response) => {
    response.setHeader("content-type", "text/html").write(han.slice(0, cut));
    await new Promise((resolve) => (finish = resolve));
    response.end(han.slice(cut));
  });
  await new Promise((resolve) => slow.listen(0, "127.0.0.1", () => resolve(null)));
  try {
    const page = await browser.newPage();
    const { port } = /** @type {import("node:net").AddressInfo} */ (slow.address());
    await page.goto(`http://127.0.0.1:${port}/`, { waitUntil: "commit" });
    await page.getByLabel("Search").fill("中国");
    finish();
    await page.getByText("Rows that match").waitFor();
    assert.equal(await letters(page), "中国");
  } finally {
    slow.close().closeAllConnections();
  }
});

test("a search for a label finds its letters", async () => {
  const { page } = await openTable("sap-uk");
  const cases = { Київ: "викї", "xn--b1alf1j": "викї", cop: "cop", ґ: "ґ", upturn: "ґ", "U+0491": "ґ", "U+043A u+456": "кі", "xn--80aa2cbv.xn--j1amh": "акрсух", "xn---1-jlc6a7i": "-1дмі", "ghe with upturn": "ґ" };
  for (const [typed, expected] of Object.entries(cases)) {
    await page.getByLabel("Search").fill(typed);
    assert.equal(await letters(page), expected, typed);
  }
  await page.getByLabel("Search").fill("кzно");
  assert.match(await page.locator("#found").innerText(), /Not in this table: z \(U\+007A\)/);
});

test("a link to a rule works while a search is active", async () => {
  const { page, faults } = await openTable("uk");
  for (let round = 0; round < 2; round++) {
    await page.getByLabel("Search").fill("ы");
    await page.getByRole("link", { name: "extended-cp" }).click();
    await inView(page, "rule-extended-cp");
  }
  await page.getByLabel("Search").fill("ы");
  await page.locator("nav").getByRole("link", { name: "Rules" }).click();
  await inView(page, "rule-extended-cp");
  assert.deepEqual(faults, []);
});

test("rows fit a phone", async () => {
  for (const { page } of [await openTable("uk", 340), await openTable("sap-uk", 340), await openHan("#repertoire", 340)]) {
    await page.locator("#repertoire td bdi").first().waitFor();
    const widest = await page.evaluate(() => Math.max(...[...document.querySelectorAll("td")].map((cell) => cell.getBoundingClientRect().right)));
    assert.ok(widest <= 340 && (await fitsItsWidth(page)), `${widest}`);
  }
});
