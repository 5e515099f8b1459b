// The extensions of the template and of SPL, in the real editor. `.ci/extensions` runs this.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, afterEach, test } from "node:test";
import { command, eventually, goTo, open, place, shownText, start, texts } from "./editor.js";

const { CHECKOUT, CHROMIUM, TOY_VSIX, SPL_VSIX, PICTURE } = process.env;
assert(CHECKOUT && CHROMIUM && TOY_VSIX && SPL_VSIX, "run these tests through .ci/extensions");

const read = (path) => readFileSync(`${CHECKOUT}/${path}`, "utf8");
const { page, stop } = await start({
  browserPath: CHROMIUM,
  extensions: [TOY_VSIX, SPL_VSIX],
  files: {
    "main.toy": read("template/samples/main.toy"),
    "shapes.toy": read("template/samples/shapes.toy"),
    "gcd.spl": read("spl/programs/gcd.spl"),
  },
});
after(stop);
afterEach(() => page.keyboard.press("Escape"));

const problems = () => texts(page, ".markers-panel .marker-message-line .marker-message");
const outline = () => texts(page, ".outline-pane .outline-element .label-name");
const colour = (word) =>
  page.locator(".view-line span span", { hasText: word }).first().evaluate((it) => getComputedStyle(it).color);

async function areColouredApart(words) {
  await eventually(async () => new Set(await Promise.all(words.map(colour))).size, words.length);
}

async function rename(name) {
  await page.keyboard.press("F2");
  await page.locator(".rename-box input:focus").fill(name);
  await page.keyboard.press("Enter");
}

async function explain(attribute) {
  await command(page, "Source Action...");
  // A menu ignores the mouse until that has moved.
  await page.locator(".action-widget .monaco-list-row", { hasText: attribute }).hover({ force: true });
  await page.locator(".action-widget .monaco-list-row", { hasText: attribute }).click();
  await eventually(() => place(page), /^attributes-/);
}

test("the template's language has colours and hints", async () => {
  await open(page, "main.toy");
  await eventually(() => shownText(page), /let door: Rectangle = /);
  await areColouredApart(["import", "unit", "area", /^Rectangle$/, /^2$/]);
});

test("an error comes and goes with the text", async () => {
  await command(page, "View: Focus Problems");
  await goTo(page, 12, 14);
  await page.keyboard.type(".corner");
  await eventually(problems, ["expected `Rectangle`, found `Point`"]);
  if (PICTURE) {
    await command(page, "Explorer: Focus on Outline View");
    await goTo(page, 1, 1);
    await eventually(outline, ["area", "main"]);
    await goTo(page, 5, 20);
    await command(page, "Show or Focus Hover");
    await page.locator(".monaco-hover", { hasText: "How far" }).waitFor();
    await page.screenshot({ path: PICTURE });
  }
  await command(page, "File: Revert File");
  await eventually(problems, []);
  await command(page, "View: Toggle Panel Visibility");
});

test("the outline stays while a function is being typed", async () => {
  await command(page, "Explorer: Focus on Outline View");
  await eventually(outline, ["area", "main"]);
  await goTo(page, 9, 1);
  await page.keyboard.type("fn twice(n: int): int = n * 2;");
  await eventually(outline, ["area", "twice", "main"]);
  await page.keyboard.type("\nfn half(n: ");
  await eventually(() => texts(page, '[id="status.problems"]'), ["1  0"]);
  await goTo(page, 9, 4);
  await page.keyboard.type("_");
  await eventually(async () => (await outline()).join(" "), /^area _twice (half )?main$/);
  await command(page, "File: Revert File");
});

test("it knows brackets and comments", async () => {
  await goTo(page, 4, 34);
  await command(page, "Go to Bracket");
  await eventually(() => place(page), "main.toy:8:1");
  await goTo(page, 1, 1);
  await command(page, "Toggle Line Comment");
  await eventually(() => shownText(page), /^\/\/ import shapes;/);
  await command(page, "File: Revert File");
  await eventually(() => shownText(page), /^import shapes;/);
});

test("a rename and a definition reach another file", async () => {
  await goTo(page, 5, 17);
  await rename("gap");
  await eventually(() => shownText(page), /= gap\(.*\n.*= gap\(/);
  await goTo(page, 5, 17);
  await page.keyboard.press("F12");
  await eventually(() => place(page), "shapes.toy:7:4");
  await eventually(() => shownText(page), /fn gap\(/);
});

test("a restarted server explains an attribute", async () => {
  await command(page, "toy: Restart the Server");
  await open(page, "main.toy");
  await eventually(() => shownText(page), /let width: int = /);
  await goTo(page, 5, 17);
  await explain("`ty`");
  await eventually(() => shownText(page), /^Expression::Call@5:17\.ty\(\) = Int[^]*@shapes\.toy:7:1/);
});

test("SPL has the same", async () => {
  await open(page, "gcd.spl");
  await eventually(() => shownText(page), /euclid\(number:.?n, other:.?15\)/);
  await areColouredApart(["Prints", /^proc$/, /^25$/, /^'\\n'$/]);
  await eventually(outline, ["euclid", "number", "other", "rest", "main", "n"]);
  await goTo(page, 16, 3);
  await page.keyboard.press("F12");
  await eventually(() => place(page), "gcd.spl:4:6");
  await rename("divide");
  await eventually(() => shownText(page), /proc divide\([^]*divide\(number:/);
  await goTo(page, 8, 15);
  await explain("`decl`");
  await eventually(() => shownText(page), /^Expr::Var@8:15\.decl\(\) = /);
  await open(page, "gcd.spl");
  await command(page, "View: Focus Problems");
  await goTo(page, 17, 10);
  await page.keyboard.type("n");
  await eventually(async () => (await problems()).join(), /`nn`/);
});
