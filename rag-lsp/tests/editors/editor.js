// Starts code-server with some extensions, and uses it in Chromium as a person does.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { on, once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";

const PATIENCE = 60_000;

const SETTINGS = {
  "chat.disableAIFeatures": true,
  "editor.minimap.enabled": false,
  "editor.quickSuggestions": { other: "off" },
  "editor.stickyScroll.enabled": false,
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "files.autoSave": "off",
  "telemetry.telemetryLevel": "off",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

/** Gives a page that shows a folder with these files, and a function that ends it all. */
export async function start({ browserPath, extensions, files }) {
  const home = mkdtempSync(join(tmpdir(), "vscode-"));
  const folder = join(home, "samples");
  mkdirSync(folder);
  Object.entries(files).forEach(([name, text]) => writeFileSync(join(folder, name), text));
  mkdirSync(join(home, "code-server/User"), { recursive: true });
  writeFileSync(join(home, "code-server/User/settings.json"), JSON.stringify(SETTINGS));

  // Without a gallery, it asks no other host for anything.
  const env = { ...process.env, HOME: home, XDG_CONFIG_HOME: home, XDG_DATA_HOME: home, EXTENSIONS_GALLERY: "{}" };
  const installed = `--extensions-dir=${join(home, "extensions")}`;
  execFileSync("code-server", [installed, ...extensions.map((path) => `--install-extension=${path}`)], { env });
  const offline = ["--disable-telemetry", "--disable-update-check", "--disable-proxy"];
  const options = [installed, "--bind-addr=127.0.0.1:0", "--auth=none", "--disable-workspace-trust", ...offline];
  const server = spawn("code-server", options, { env, detached: true, stdio: ["ignore", "pipe", "inherit"] });
  const ended = once(server, "exit");
  let browser;
  const stop = async () => {
    await browser?.close();
    if (server.exitCode === null) process.kill(-server.pid, "SIGKILL");
    await ended;
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  };
  try {
    const address = await addressOf(server);
    const args = ["--disable-gpu", "--no-first-run", "--disable-background-networking", "--disable-component-update"];
    browser = await chromium.launch({ executablePath: browserPath, args });
    const page = await browser.newPage({ viewport: { width: 1040, height: 640 } });
    page.setDefaultTimeout(PATIENCE);
    await page.route((url) => url.hostname !== "127.0.0.1", (route) => route.abort());
    await page.goto(`${address}?folder=${encodeURIComponent(folder)}`);
    return { page, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function addressOf(server) {
  let log = "";
  for await (const [chunk] of on(server.stdout, "data", { signal: AbortSignal.timeout(PATIENCE) })) {
    const found = (log += chunk).match(/HTTP server listening on (\S+)\s/);
    if (found) return found[1];
  }
}

/** Waits until `read` gives what is expected: an equal value, or a text that matches. */
export async function eventually(read, expected) {
  const check = expected instanceof RegExp ? assert.match : assert.deepEqual;
  for (const end = Date.now() + PATIENCE; ; await sleep(100)) {
    try {
      return check(await read(), expected);
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

export async function texts(page, selector) {
  return (await page.locator(selector).allTextContents()).map((text) => text.replaceAll("\u00a0", " ").trim());
}

/** The lines that the editor shows, in order. */
export async function shownText(page) {
  const lines = await page.locator(".editor-instance .view-line").evaluateAll((all) =>
    all.toSorted((one, other) => one.offsetTop - other.offsetTop).map((line) => line.textContent),
  );
  return lines.join("\n").replaceAll("\u00a0", " ");
}

/** Types into the palette, and takes its first offer once that has these words. */
async function pick(page, typed, offer) {
  await page.keyboard.press("F1");
  await page.locator(".quick-input-box input").fill(typed);
  await page.locator(".quick-input-list .monaco-list-row.focused", { hasText: offer }).waitFor();
  await page.keyboard.press("Enter");
}

export const command = (page, title) => pick(page, `>${title}`, title);

export async function open(page, name) {
  await page.locator(".explorer-folders-view .label-name", { hasText: name }).dblclick();
  await page.locator(`.editor-instance .monaco-editor[data-uri$="${name}"] .view-line`).first().waitFor();
}

export async function goTo(page, line, column) {
  await pick(page, `:${line}:${column}`, `line ${line}`);
  await eventually(() => place(page), new RegExp(`:${line}:${column}$`));
}

/** `FILE:LINE:COLUMN` of the cursor. */
export async function place(page) {
  const [file] = await texts(page, ".tab.active .label-name");
  const [status = ""] = await texts(page, '[id="status.editor.selection"]');
  return [file, ...(status.match(/\d+/g) ?? []).slice(0, 2)].join(":");
}
