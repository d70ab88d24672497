import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

export const START = "Pack(Clothes(Raincoat,Boots),Maps),Travel(Night train,Ferry),Write postcards";

export function launch() {
  const onPath = (name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name));
  const executablePath =
    process.env.CHROMIUM ??
    ["chromium", "chromium-browser", "google-chrome"].flatMap(onPath).find(existsSync);
  assert.ok(executablePath, "Install Chromium, or set CHROMIUM to its path.");
  // The browser has nothing to fetch but the page, so no other name resolves.
  return chromium.launch({
    executablePath,
    args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
}

/** Runs one of the outliner's servers, which ends with this process at the latest. */
export async function startServer(file, env) {
  const child = spawn(process.execPath, ["--import", "tsx", `examples/outliner/${file}`], {
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const ended = once(child, "exit");
  process.on("exit", () => child.kill());
  const [url] =
    String(await Promise.race([once(child.stdout, "data"), ended])).match(/http\S+/) ??
    assert.fail("The server ended.");
  return { url, stop: (signal) => (child.kill(signal), ended) };
}

/** Opens a page, and adds to `problems` its errors and each breach of its policy. */
export async function open(browser, url, problems, options) {
  const page = await browser.newPage({ viewport: { width: 700, height: 510 }, ...options });
  page.on("pageerror", (error) => problems.push(error.message));
  page.on(
    "console",
    (message) => /Content.Security.Policy/.test(message.text()) && problems.push(message.text()),
  );
  const response = await page.goto(url);
  await page.waitForSelector(".line");
  return { page, policy: response.headers()["content-security-policy"] };
}

export const lineIn = (page, text) => page.locator(`.line:has(> [data-text="${text}"])`);

/** Puts the caret in a row, and presses some keys. */
export async function enter(page, text, ...keys) {
  await lineIn(page, text).locator("textarea").click();
  for (const key of keys) await page.keyboard.press(key);
}

/** The text of the row that has the focus, with a bar where the caret is. */
export const caretIn = (page) =>
  page.evaluate(() => {
    const { value, selectionStart } = document.activeElement;
    return value === undefined
      ? "nowhere"
      : `${value.slice(0, selectionStart)}|${value.slice(selectionStart)}`;
  });

export async function reload(page) {
  await page.reload();
  await page.waitForSelector(".line");
}

/** The rows in the page, as in START. A folded row ends in a plus. */
export const outlineOf = (page) =>
  page.$$eval(".line", (rows) =>
    rows
      .map((row, at) => {
        const next = rows[at + 1];
        const levelsUp = row.ariaLevel - (next?.ariaLevel ?? 1);
        const fold = row.querySelector("[aria-expanded=false]") ? "+" : "";
        const end = levelsUp < 0 ? "(".repeat(-levelsUp) : ")".repeat(levelsUp) + (next ? "," : "");
        return row.querySelector("textarea").value + fold + end;
      })
      .join(""),
  );

export const foldButtonIn = (page, text) => lineIn(page, text).getByRole("button", { name: "Rows inside" });

/** Waits until the page has followed a scroll or an edit. */
export const painted = (page) =>
  page.evaluate(() => new Promise((end) => requestAnimationFrame(() => requestAnimationFrame(end))));

/** Jumps to a share of the page's height, as a drag of the scroll bar does. */
export async function scrollTo(page, share) {
  await page.evaluate((share) => scrollTo(0, share * document.documentElement.scrollHeight), share);
  await painted(page);
}
