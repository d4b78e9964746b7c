// The page in headless Chromium. SCREENSHOT, if set, is a file to write.

import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { MARKUP, fitsItsWidth, folder, hold, serve, visit } from "./support.js";

writeFileSync(
  join(folder, "he.xml"),
  `<lgr xmlns="urn:ietf:params:xml:ns:lgr-1.0"><data>
    <range first-cp="05D0" last-cp="05DC"/><char cp="05DD" when="last"/><range first-cp="05DE" last-cp="05EA"/>
  </data><rules><rule name="last" comment="${MARKUP.replace("<", "&lt;")}"><anchor/><look-ahead><end/></look-ahead></rule></rules></lgr>`,
);
mkdirSync(join(folder, "укр"));
writeFileSync(join(folder, "укр", "o.txt"), "U+043E");
const tables = ["uk", "cyrillic-ru", join(folder, "he.xml")];
const url = await serve(...tables, "--zones", folder);

/** Opens the page, and waits for its menu. */
async function open(query = "", width = 900, home = url) {
  const opened = await visit(home, `/${query}`, width);
  await opened.page.locator("#scope option").first().waitFor({ state: "attached" });
  return opened;
}

/** The text of a part of the answer, once it has come. @param {import("playwright-core").Page} page @param {string} id */
async function answer(page, id) {
  await page.locator(`#${id} h2`).waitFor();
  return page.locator(`#${id}`).innerText();
}

// The table that speaks for `müller` has no variants, and another makes it collide.
writeFileSync(join(folder, "da.txt"), "U+0061..U+007A\nU+00FC");
writeFileSync(join(folder, "de.txt"), "Dialect: canonical\nU+0061..U+007A\nU+00FC;U+0075");
const zones = join(folder, ".zones");
mkdirSync(join(zones, "test"), { recursive: true });
writeFileSync(join(zones, "test", "sharp.txt"), "Dialect: canonical\nU+0061..U+007A\nU+00DF;U+0073 U+0073");
const latinUrl = await serve(join(folder, "da.txt"), join(folder, "de.txt"), "--zones", zones);

/** The text and the tone of a part of the answer. @param {import("playwright-core").Page} page @param {string} id */
async function heading(page, id) {
  return [await page.locator(`#${id} h2`).innerText(), await page.locator(`#${id}`).getAttribute("class")];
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
  await Promise.all(["collision", "variants"].map((id) => answer(shared, id)));
  assert.equal(await shared.locator("#scope").inputValue(), "cyrillic-ru");
  assert.deepEqual(await shared.locator("#answer h2").allInnerTexts(), ["сор is valid", "сор and cop collide"]);
  assert.match(await answer(shared, "code-points"), /U\+0441\s+CYRILLIC SMALL LETTER ES/);
  assert.deepEqual(faults, []);
  if (process.env.SCREENSHOT) await shared.screenshot({ path: process.env.SCREENSHOT, fullPage: true });
});

test("no collision comes with its grounds", async () => {
  const { page } = await open("?table=uk&label=сор&other=cop");
  assert.match(await answer(page, "collision"), /do not collide\s+This rests only on .* the table uk/);
});

test("the offending code point is marked, with advice", async () => {
  const { page } = await open("?label=кiно&other=Кіно");
  assert.match(await page.locator(".offends").innerText(), /U\+0069/);
  assert.match(await answer(page, "verdict"), /кіно would pass/);
  assert.match(await answer(page, "collision"), /^кiно and кіно look alike[^]*still look alike/);
});

test("a right-to-left label fits a phone, and text stays text", async () => {
  const { page, faults } = await open(`?table=he&label=שםלו&other=${encodeURIComponent(MARKUP.repeat(3))}`, 340);
  assert.equal(await page.locator("#verdict h2 bdi:dir(rtl)").innerText(), "שםלו");
  assert.ok((await answer(page, "verdict")).includes(MARKUP));
  assert.equal(await page.locator("img").count(), 0);
  assert.ok(await fitsItsWidth(page));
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
  assert.match(await answer(page, "verdict"), /^www.київ.укр is invalid[^]*the zone укр/);
  assert.deepEqual(await verdicts(), ["unchecked", "invalid", "unchecked"]);
  await page.locator("#scope").selectOption("uk");
  await page.getByText("accepted by uk").waitFor();
  assert.deepEqual(await verdicts(), ["unchecked", "valid", "unchecked"]);
  await page.locator("#label").fill(`${MARKUP.repeat(2)}.укр`);
  await page.locator("#labels .offends").waitFor();
  assert.equal(await page.locator("img").count(), 0);
  assert.ok(await fitsItsWidth(page));
  assert.deepEqual(faults, []);
});

test("a name is green only if a table judged it", async () => {
  const { page } = await open("?table=uk");
  const cases = {
    "кiно.": ["кiно. is well formed, but no table judged кiно", "warn"],
    "www.кiно": ["www.кiно is well formed, but no table judged www or кiно", "warn"],
    "https://кiно/": ["кiно is well formed, but no table judged кiно", "warn"],
    "example.com": ["example.com is well formed, but no table judged example or com", "warn"],
    "кіно.укр": ["кіно.укр is valid, but no table judged укр", "good"],
    "кіно.yкр": ["кіно.yкр is valid, but no table judged yкр", "warn"],
    "кіно.": ["кіно. is valid", "good"],
    "кiно.укр": ["кiно.укр is invalid", "bad"],
  };
  for (const [name, expected] of Object.entries(cases)) {
    await page.locator("#label").fill(name);
    await page.keyboard.press("Enter");
    assert.deepEqual(await heading(page, "verdict"), expected);
  }
  // The zone's tables judge only the label that is registered in it.
  assert.equal((await heading((await open("?label=кiно.о.укр")).page, "verdict"))[1], "warn");
});

test("two labels stand side by side, with the letters that differ and their scripts", async () => {
  const { page } = await open("?table=cyrillic-ru&label=сор&other=cоp", 340);
  await page.locator(".pair").waitFor();
  assert.deepEqual(await page.locator(".pair th mark").allInnerTexts(), ["с", "р", "c", "p"]);
  assert.deepEqual(await page.locator(".pair td strong").allInnerTexts(), ["Cyrillic", "Latin", "Cyrillic", "Latin"]);
  assert.ok(await fitsItsWidth(page));

  const marks = page.locator("#variants li", { hasText: "сoр" }).locator("mark");
  assert.equal(await marks.innerText(), "o");
  assert.equal(await marks.evaluate((mark) => getComputedStyle(mark).textDecorationLine), "underline");
  assert.match(await page.locator("main").innerText(), /The index label is[^]*Allocatable variants can/);
  await (await open("?table=cyrillic-ru&label=вд")).page.getByText("Blocked variants cannot").waitFor();

  const uneven = (await open("?table=uk&label=modern&other=modem")).page;
  assert.deepEqual(await heading(uneven, "collision"), ["modern and modem look alike, but do not collide", "warn"]);
  assert.deepEqual(await uneven.locator(".pair th mark").allInnerTexts(), ["r", "n", "m"]);
});

test("names and capitals are compared, and a name leads to its labels", async () => {
  const { page } = await open("?table=cyrillic-ru&label=сор.укр");
  const cases = {
    "cop.укр": "сор.укр and cop.укр collide",
    "https://WWW.Cop.xn--j1amh/a": "сор.укр and www.cop.укр collide",
    "СОР.укр.": "сор.укр and СОР.укр. are the same name",
    "дом.укр": "сор.укр and дом.укр do not collide",
    "cop.com": "сор.укр and cop.com look alike, but do not collide",
    cop: "No answer",
  };
  for (const [other, expected] of Object.entries(cases)) {
    await page.locator("#other").fill(other);
    await page.keyboard.press("Enter");
    assert.equal((await heading(page, "collision"))[0], expected);
  }
  await page.locator("#labels").getByRole("link", { name: "сор" }).click();
  await page.getByText("17 allocatable").waitFor();
  assert.match(await answer(page, "code-points"), /U\+0441/);
});

test("the table that makes a collision is named, and each accepting table is a link", async () => {
  const { page } = await open("?label=müller&other=muller", 900, latinUrl);
  await page.locator(".pair").waitFor();
  assert.match(await answer(page, "collision"), /by the variants in the table de\./);
  assert.match(await answer(page, "variants"), /under da\s+None.\s+It has variants under de\./);
  assert.deepEqual(await page.locator("#verdict a").allInnerTexts(), ["da", "de"]);
  await page.locator("#verdict").getByRole("link", { name: "de" }).click();
  await page.getByText("Variants under de").waitFor();
  assert.deepEqual([await page.locator("#scope").inputValue(), await page.locator("#other").inputValue()], ["de", "muller"]);
});

test("a zone's tables decide on the collisions of its names, and on their labels", async () => {
  const { page } = await open("?label=www.straße.test&other=strasse.test", 900, latinUrl);
  assert.match(await answer(page, "collision"), /collide\s+They collide by the variants in the table sharp of their zone/);
  assert.deepEqual(await page.locator(".pair th").allInnerTexts(), ["straße", "strasse"]);
  await page.locator("#labels").getByRole("link", { name: "straße" }).click();
  await page.getByText("Variants under sharp").waitFor();
  assert.deepEqual(await heading(page, "verdict"), ["straße is valid", "good"]);
});

test("plain words come before the rule", async () => {
  const { page } = await open("?table=uk&label=мы");
  const shown = await answer(page, "verdict");
  assert.match(shown, /^мы is invalid\s+ы is not allowed in this table/);
  assert.doesNotMatch(shown, /gate|\^ \$/);
  await page.getByText("The rule, as the table has it").click();
  assert.match(await answer(page, "verdict"), /extended-cp[^]*\^ \$/);
  assert.match(await answer((await open("?table=uk&label=мы.укр")).page, "verdict"), /invalid\s+ы is not allowed/);
  assert.match(await answer((await open("?table=uk&label=-кіно")).page, "verdict"), /invalid\s+a hyphen may not/);
});

test("Back returns to the check before, and the title says what was checked", async () => {
  const { page } = await open("?table=uk&label=київ");
  await answer(page, "verdict");
  assert.equal(await page.title(), "київ under uk – lgr");
  // The page sees no time pass, so it takes these checks for one word being typed.
  await page.evaluate(() => void (performance.now = () => 1));
  for (const typed of ["ї", "їжа", "їжак"]) {
    await page.locator("#label").fill(typed);
    await page.getByText(`${typed} is valid`).waitFor();
  }
  await page.locator("#label").fill("мы");
  await page.getByText("мы is invalid").waitFor();
  await page.goBack();
  await page.getByText("їжак is valid").waitFor();
  await page.goBack();
  await page.getByText("київ is valid").waitFor();
  assert.deepEqual([await page.title(), await page.locator("#label").inputValue()], ["київ under uk – lgr", "київ"]);
  await page.goForward();
  await page.getByText("їжак is valid").waitFor();
});

test("More survives a double click and a failure, and keeps the keyboard", async () => {
  const { page } = await open("?table=cyrillic-ru&label=оооо");
  const [more, items] = [page.getByRole("button", { name: "More allocatable" }), page.locator("#variants li")];
  await page.route(/offset/, (route) => route.fulfill({ status: 502, contentType: "text/html", body: "<h1>Bad Gateway</h1>" }));
  await more.click();
  await page.getByText("status 502").waitFor();
  assert.equal(await items.count(), 24);

  await page.unroute(/offset/);
  const release = await hold(page, /offset/);
  await more.dblclick();
  await page.locator("#waiting").waitFor();
  release();
  await items.nth(47).waitFor();
  assert.equal(await page.getByText("status 502").count(), 0);
  for (const last of [71, 79]) {
    await more.press("Enter");
    await items.nth(last).waitFor();
  }
  const listed = await items.allInnerTexts();
  assert.deepEqual([listed.length, new Set(listed).size, await more.count()], [80, 80, 0]);
  assert.ok(await items.nth(72).evaluate((item) => item === document.activeElement));
});

test("a slow or broken server is reported in plain words", async () => {
  const { page } = await open("?table=uk");
  await page.route(/explain/, (route) => route.fulfill({ status: 502, body: "<html>" }));
  const release = await hold(page, /explain/);
  await page.locator("#label").fill("київ");
  await page.getByText("Waiting for the server").waitFor();
  release();
  await page.getByText("gave no usable answer (status 502)").waitFor();
  assert.ok(await page.locator("#waiting").isHidden());
  await page.route(/explain/, (route) => route.abort());
  await page.keyboard.press("Enter");
  await page.getByText("cannot be reached").waitFor();

  // A shared check outlives a failure to load the menu.
  await page.unrouteAll();
  await page.route(/v1\/tables/, (route) => route.fulfill({ status: 502 }), { times: 1 });
  await page.reload();
  await page.getByText("status 502").waitFor();
  await page.locator("#label").press("Enter");
  await page.getByText("київ is valid").waitFor();
});

test("a heading always has its label, and a backtick stays in a reason", async () => {
  assert.equal((await heading((await open("?table=uk&label=xn--a")).page, "verdict"))[0], "xn--a is invalid");
  assert.equal((await heading((await open("?table=uk&label=%E2%80%8B")).page, "verdict"))[0], "<U+200B> is invalid");
  const { page } = await open("?table=uk&label=ки`їв.укр&other=a`b.укр");
  assert.match(await page.locator("#verdict p").first().innerText(), /ки`їв/);
  assert.match(await page.locator("#collision p").innerText(), /ки`їв/);
});
