// npm run test:browser:live: two pages of the live outliner in Chromium. Each test goes on from the last.
// SCREENSHOT=file.png also takes a picture.
import assert from "node:assert/strict";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import {
  caretIn,
  enter,
  foldButtonIn,
  launch,
  lineIn,
  open,
  outlineOf,
  reload,
  scrollTo,
  START,
  startServer,
} from "./support.js";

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

test("two pages that start at once show one outline", async () => {
  await bothShow(START);
  assert.equal(await ann.locator(".hidden-row").count(), 0);
});

/** Undoes all of a page's edits. Loro ends a step wherever another's edit of the same text came in. */
async function exhaust(page, name = "Undo", key = "Control+z") {
  while (await page.getByRole("button", { name }).isEnabled()) await page.keyboard.press(key);
}

async function undoAll() {
  for (const page of [ann, bob]) await exhaust(page);
  await bothShow(START);
}

test("two who type at one place keep both phrases, whether they hear of each key or not", async () => {
  for (const hears of [true, false]) {
    for (const page of [ann, bob]) await enter(page, "Boots", "End");
    if (hears) {
      for (let at = 0; at < 10; at++) {
        await Promise.all([ann.keyboard.type(" and socks"[at]), bob.keyboard.type(" and laces"[at])]);
        const length = async (page) => (await outlineOf(page)).length;
        for (const page of [ann, bob]) await until(() => length(page), START.length + 2 * at + 2);
      }
    } else await Promise.all([ann.keyboard.type(" and socks"), bob.keyboard.type(" and laces")]);
    await until(async () => (await outlineOf(ann)) === (await outlineOf(bob)), true);
    assert.match(await outlineOf(ann), /,Boots( and socks and laces| and laces and socks)\)/);
    await undoAll();
  }
});

test("typing goes on while another indents the row, or drags its parent", async () => {
  await enter(ann, "Boots", "End", "ArrowLeft", "1");
  await bothShow(START.replace("Boots", "Boot1s"));
  await enter(bob, "Boot1s", "Tab");
  await bothShow(START.replace("Raincoat,Boots", "Raincoat(Boot1s)"));
  await ann.keyboard.type("2");
  await lineIn(bob, "Clothes").locator(".handle").dragTo(lineIn(bob, "Ferry"));
  const moved = (text) => `Pack(Maps),Travel(Night train,Ferry(Clothes(Raincoat(${text})))),Write postcards`;
  await bothShow(moved("Boot12s"));
  await ann.keyboard.type("3");
  await bothShow(moved("Boot123s"));
  await undoAll();
});

test("an input method gives the composed word alone, while another types in the row", async () => {
  await enter(ann, "Maps", "End");
  const session = await ann.context().newCDPSession(ann);
  const compose = (text) =>
    session.send("Input.imeSetComposition", { text, selectionStart: text.length, selectionEnd: text.length });
  await compose("ち");
  await enter(bob, "Maps", "Home", ..."Old ");
  await sleep(300);
  await compose("ちず");
  await session.send("Input.insertText", { text: "地図" });
  await bothShow(START.replace("Maps", "Old Maps地図"));
  assert.equal(await caretIn(ann), "Old Maps地図|");
  await undoAll();
});

test("an undo puts the caret where it was, and Ctrl+Y redoes", async () => {
  const drag = () => lineIn(ann, "Boots").locator(".handle").dragTo(lineIn(ann, "Ferry"));
  for (const act of [
    () => ann.keyboard.press("Enter"),
    () => ann.keyboard.press("Tab"),
    drag,
    () => ann.keyboard.type("xy"),
  ]) {
    await enter(ann, "Boots", "Home", "ArrowRight");
    await act();
    const changed = await outlineOf(ann);
    await ann.keyboard.press("Control+z");
    assert.deepEqual([await outlineOf(ann), await caretIn(ann)], [START, "B|oots"]);
    await ann.keyboard.press("Control+y");
    assert.equal(await outlineOf(ann), changed);
    await ann.keyboard.press("Control+z");
  }
  await bothShow(START);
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
  await exhaust(ann);
  await bothShow(START.replace("Maps", "Map and guides"));
  await exhaust(ann, "Redo", "Control+Shift+z");
  await exhaust(bob);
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
  await ann.getByRole("button", { name: "Delete" }).click();
  await enter(bob, "Raincoat", "Enter", ..."<b>Hat");
  await setOffline(bob, false);
  await bothShow("Travel(Night train,Ferry(Pack(Old road Maps))),Write postcards");
  assert.match(await ann.textContent(".hidden-row"), /“<b>Hat” lost its place/);
  if (process.env.SCREENSHOT) await ann.screenshot({ path: process.env.SCREENSHOT });
  await ann.getByRole("button", { name: "Restore" }).click();
  await bothShow("Travel(Night train,Ferry(Pack(Old road Maps))),Write postcards,<b>Hat");
  assert.equal(await bob.locator(".hidden-row").count(), 0);
});

test("a fold shows on both pages, and one who is typing beneath it goes on and unfolds it", async () => {
  const unfolded = await outlineOf(ann);
  await enter(ann, "Write postcards");
  await enter(bob, "Pack", "Control+ArrowUp");
  await bothShow("Travel(Night train,Ferry(Pack+)),Write postcards,<b>Hat");
  await foldButtonIn(ann, "Pack").click();
  await bothShow(unfolded);
  await enter(ann, "Old road Maps", "End", "ArrowLeft");
  await foldButtonIn(bob, "Pack").click();
  await until(() => outlineOf(ann), "Travel(Night train,Ferry(Pack+(Old road Maps))),Write postcards,<b>Hat");
  await ann.keyboard.type("1");
  await bothShow(unfolded.replace("Maps", "Map1s"));
  await ann.keyboard.press("Backspace");
  await bothShow(unfolded);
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

test("edits made offline outlive a reload, and then reach the others", async () => {
  await setOffline(bob, true);
  await enter(bob, "Ferry", "End", "!");
  // The last key comes so late that its write to IndexedDB never ends.
  await bob.evaluate(
    () =>
      (IDBDatabase.prototype.transaction = () => ({ objectStore: () => ({ put() {}, transaction: {} }) })),
  );
  await bob.keyboard.press("!");
  await reload(bob);
  await bothShow(END.replace("Ferry", "Ferry!!"));
  await enter(bob, "Ferry!!", "End", "Backspace", "Backspace");
  await bothShow(END);
});

const warningOn = async (page) => (await page.getByRole("alert").allTextContents()).join();

test("a page warns while the server cannot save, and when it is refused", async () => {
  mkdirSync(`${FILE}.new`);
  await enter(ann, "Ferry", "End", "?", "Backspace");
  await until(async () => /cannot save/.test(await warningOn(bob)), true);
  rmSync(`${FILE}.new`, { recursive: true });
  await until(() => warningOn(bob), "");

  await server.stop();
  rmSync(`${FILE}.key`);
  server = await start();
  await until(() => ann.textContent("output"), "refused");
  assert.match(await warningOn(ann), /refuses this page/);
  await reload(ann);
  await hasStatus(ann, true);
});

test("with no page left open, the file alone has the outline", async () => {
  await Promise.all([ann.close(), bob.close()]);
  await server.stop();
  server = await start();
  const page = await visit();
  await hasStatus(page, true);
  assert.equal(await outlineOf(page), END);
  await page.close();
});

test("an outline of 2,304 rows shows after a reload, and on a new page", async () => {
  await server.stop();
  rmSync(FILE);
  server = await start();
  const page = await visit();
  // Only some rows are in the page at a time, so this scrolls past them all.
  const rowsOn = (page) =>
    page.evaluate(async () => {
      const ids = new Set();
      for (let top = 0; top < document.documentElement.scrollHeight; top += 2 * innerHeight) {
        scrollTo(0, top);
        await new Promise((end) => requestAnimationFrame(end));
        for (const { id } of document.querySelectorAll("textarea")) ids.add(id);
      }
      return ids.size;
    });
  for (let count = 9; count < 2304; count *= 2) {
    await scrollTo(page, 0);
    await page.locator(".handle").first().click();
    await scrollTo(page, 1);
    await page
      .locator(".handle")
      .last()
      .click({ modifiers: ["Shift"] });
    await page.keyboard.press("Control+d");
  }
  await until(async () => statSync(FILE, { throwIfNoEntry: false })?.size > 256 * 1024, true);
  await reload(page);
  assert.equal(await rowsOn(page), 2304);
  const other = await visit();
  await until(() => rowsOn(other), 2304);
  await hasStatus(other, true);
});

test("a file that is no Loro document is left as it is", async () => {
  await server.stop();
  writeFileSync(FILE, "my notes");
  await assert.rejects(start(), /The server ended/);
  assert.equal(readFileSync(FILE, "utf8"), "my notes");
});
