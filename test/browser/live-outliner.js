// npm run test:browser:live: two pages of the live outliner in Chromium. Each test goes on from the last.
// SCREENSHOT=file.png also takes a picture.
import assert from "node:assert/strict";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { launch, lineIn, open, outlineOf, START, startServer } from "./support.js";

// A restarted server needs the same ports, so they are chosen here.
const probes = [0, 1].map(() => createServer().listen(0, "127.0.0.1"));
await Promise.all(probes.map((probe) => once(probe, "listening")));
const [PORT, SYNC_PORT] = probes.map((probe) => String(probe.address().port));
await Promise.all(probes.map((probe) => once(probe.close(), "close")));

const folder = mkdtempSync(join(tmpdir(), "outliner-"));
const FILE = join(folder, "outline.loro");
const start = () => startServer("serve-live.ts", { PORT, SYNC_PORT, FILE });
let server = await start();
const browser = await launch();
after(async () => {
  await browser.close();
  await server.stop();
  rmSync(folder, { recursive: true });
});

const problems = [];
const visit = async () => (await open(browser, server.url, problems)).page;
const [ann, bob] = await Promise.all([visit(), visit()]);
afterEach(() => assert.deepEqual(problems, []));

async function until(read, expected) {
  for (const end = Date.now() + 30_000; Date.now() < end && (await read()) !== expected;) await sleep(50);
  assert.equal(await read(), expected);
}
const bothShow = (expected) => Promise.all([ann, bob].map((page) => until(() => outlineOf(page), expected)));
const hasStatus = (page, isConnected) =>
  until(async () => (await page.textContent("output")) === "connected", isConnected);

async function setOffline(page, isOffline) {
  await page.getByLabel("Work offline").setChecked(isOffline);
  await hasStatus(page, !isOffline);
}

async function enter(page, text, ...keys) {
  await lineIn(page, text).locator("input").click();
  for (const key of keys) await page.keyboard.press(key);
}

test("two pages that start at once show one outline", async () => {
  await bothShow(START);
  assert.equal(await ann.locator(".hidden-row").count(), 0);
});

test("both type in one row, and each caret keeps its place", async () => {
  await enter(ann, "Maps", "Home");
  await enter(bob, "Maps", "End", "ArrowLeft");
  await Promise.all([
    ann.keyboard.type("Old road ", { delay: 60 }),
    bob.keyboard.type(" and guide", { delay: 60 }),
  ]);
  await bothShow(START.replace("Maps", "Old road Map and guides"));
});

test("an undo takes back only one's own edits", async () => {
  // Loro ends an undo step wherever another's edit of the same text came in.
  const exhaust = async (page, name, key) => {
    while (await page.getByRole("button", { name }).isEnabled()) await page.keyboard.press(key);
  };
  await exhaust(ann, "Undo", "Control+z");
  await bothShow(START.replace("Maps", "Map and guides"));
  await exhaust(ann, "Redo", "Control+Shift+z");
  await exhaust(bob, "Undo", "Control+z");
  await bothShow(START.replace("Maps", "Old road Maps"));
});

test("one goes offline; moves that cross lose no row, and double none", async () => {
  await setOffline(bob, true);
  await lineIn(ann, "Pack").locator(".handle").dragTo(lineIn(ann, "Ferry"));
  await enter(bob, "Boots", "End", "!");
  await lineIn(bob, "Travel").locator(".handle").dragTo(lineIn(bob, "Raincoat"));
  assert.equal(
    await outlineOf(bob),
    "Pack(Clothes(Raincoat(Travel(Night train,Ferry)),Boots!),Old road Maps),Write postcards",
  );
  await setOffline(bob, false);
  // The earlier move stands, and Bob typed before his.
  await bothShow("Travel(Night train,Ferry(Pack(Clothes(Raincoat,Boots!),Old road Maps))),Write postcards");
});

test("a row that was added to a deleted one can be restored", async () => {
  await setOffline(bob, true);
  await enter(ann, "Clothes");
  await lineIn(ann, "Clothes").getByRole("button", { name: "Delete" }).click();
  await enter(bob, "Raincoat", "Enter", ..."<b>Hat");
  await setOffline(bob, false);
  await bothShow("Travel(Night train,Ferry(Pack(Old road Maps))),Write postcards");
  assert.match(await ann.textContent(".hidden-row"), /“<b>Hat” was in a row/);
  if (process.env.SCREENSHOT) await ann.screenshot({ path: process.env.SCREENSHOT });
  await ann.getByRole("button", { name: "Restore" }).click();
  await bothShow("Travel(Night train,Ferry(Pack(Old road Maps))),Write postcards,<b>Hat");
  assert.equal(await bob.locator(".hidden-row").count(), 0);
});

const END = "Travel(Night train 1,Ferry(Pack(Old road Maps))),Write postcards 2,<b>Hat 3";

test("the server is killed and starts again, and what was typed before and meanwhile stays", async () => {
  await enter(ann, "Night train", "End", " ", "1");
  await server.stop("SIGKILL");
  await Promise.all([ann, bob].map((page) => hasStatus(page, false)));
  await enter(ann, "Write postcards", "End", " ", "2");
  await enter(bob, "<b>Hat", "End", " ", "3");
  server = await start();
  await bothShow(END);
});

test("with no page left open, the file alone has the outline", async () => {
  await Promise.all([ann.close(), bob.close()]);
  await server.stop();
  server = await start();
  assert.equal(await outlineOf(await visit()), END);
});

test("a file that is no Loro document is left as it is", async () => {
  await server.stop();
  writeFileSync(FILE, "my notes");
  await assert.rejects(start(), /The server ended/);
  assert.equal(readFileSync(FILE, "utf8"), "my notes");
});
