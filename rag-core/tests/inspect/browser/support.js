// Makes pages, opens them, and reads and clicks them as a user does.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const { CHROMIUM, TARGET } = process.env;
assert(CHROMIUM && TARGET, "run these tests through .ci/explorer");

export const browser = await chromium.launch({
  executablePath: CHROMIUM,
  args: ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
});

/** Where the Rust tests leave their pages. */
export const kept = (name) => join(TARGET, "tmp", name);

export function splPage(name, source) {
  execFileSync(join(TARGET, "debug/spl"), ["explore", "-", "-o", kept(name)], { input: source });
  return kept(name);
}

export function picojavaPage() {
  writeFileSync(kept("picojava.html"), execFileSync(join(TARGET, "debug/examples/picojava"), ["--explore"]));
  return kept("picojava.html");
}

/**
 * Fails if the page throws, logs or asks for any other file. `use` also gets a clock of the
 * milliseconds that the page's thread has worked, which a busy machine does not stretch.
 */
export async function withPage(path, use, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, offline: true, ...options });
  const [url, complaints] = [pathToFileURL(path).href, []];
  page.on("pageerror", (error) => complaints.push(error.stack));
  page.on("console", (message) => complaints.push(message.text()));
  page.on("request", (request) => request.url() !== url && complaints.push(request.url()));
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const busyTime = async () => {
    const { metrics } = await session.send("Performance.getMetrics");
    return 1000 * metrics.find(({ name }) => name === "ThreadTime").value;
  };
  try {
    await page.goto(url);
    await use(page, busyTime);
  } finally {
    await page.close();
    assert.deepEqual(complaints, []);
  }
}

/** Clicks the first character of the first `word` in a line of the source. */
export async function clickSource(page, line, word) {
  const { x, y } = await page.locator(`.line[data-number="${line}"]`).evaluate((row, word) => {
    row.scrollIntoView({ block: "nearest" });
    const walker = document.createTreeWalker(row, NodeFilter.SHOW_TEXT);
    let offset = row.textContent.indexOf(word);
    while (offset >= walker.nextNode().length) offset -= walker.currentNode.length;
    const range = new Range();
    range.setStart(walker.currentNode, offset);
    range.setEnd(walker.currentNode, offset + 1);
    const { left, top, width, height } = range.getBoundingClientRect();
    return { x: left + width / 2, y: top + height / 2 };
  }, word);
  await page.mouse.click(x, y);
}

export const texts = (scope, selector) => scope.locator(selector).allTextContents();
export const selected = async (page) => (await page.textContent("#selected")).replace(/\s+/g, " ").trim();
export const marked = async (page, mark) => (await texts(page, `#source .${mark}`)).join("");

/** The row of an attribute among the selected node's, or among the reads of another row. */
export const step = (page, name) => page.locator(`#details > div > div > .step[data-name="${name}"]`);
export const read = (row, name) => row.locator(`xpath=following-sibling::*[1]/div/div[@data-name="${name}"]`).first();
export const claim = (row) => row.locator(".claim").textContent();

export async function unfold(row) {
  await row.locator(".fold").click();
  return row;
}

export async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/** Whether all of the first match lies within its pane. */
export function isInSight(page, selector) {
  return page.locator(selector).first().evaluate((element) => {
    const [inner, outer] = [element, element.closest(".scroll")].map((it) => it.getBoundingClientRect());
    return outer.top <= inner.top + 1 && inner.bottom - 1 <= outer.bottom;
  });
}

/** The lowest contrast ratio, as WCAG defines it, of any text against what lies behind it. */
export function lowestContrast(page) {
  return page.evaluate(() => {
    const luminance = (colour) => {
      const channels = colour.match(/[\d.]+/g).map((value) => value / 255);
      const [r, g, b] = channels.map((c) => (c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4));
      return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
    };
    const ground = (element) => {
      const colour = getComputedStyle(element).backgroundColor;
      return colour === "rgba(0, 0, 0, 0)" ? ground(element.parentElement) : colour;
    };
    const hasText = (element) => [...element.childNodes].some((node) => node instanceof Text && node.data.trim());
    const ratios = [...document.querySelectorAll("header *, main *")].filter(hasText).map((element) => {
      const [one, other] = [getComputedStyle(element).color, ground(element)].map(luminance);
      return Math.max(one / other, other / one);
    });
    return Math.min(...ratios);
  });
}
