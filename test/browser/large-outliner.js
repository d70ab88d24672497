// npm run test:browser: the outliner with 100,000 rows, in Chromium. At first "Row 7" is the seventh from the top,
// and rows 1, 10,001, 20,001 and so on are at the top level. SCREENSHOT=file.png also takes a picture.
import assert from "node:assert/strict";
import { after, afterEach, beforeEach, test } from "node:test";
import {
  caretIn,
  enter,
  foldButtonIn,
  launch,
  lineIn,
  open,
  outlineOf,
  painted,
  scrollTo,
  START,
  startServer,
} from "./support.js";

const server = await startServer("serve.ts", { PORT: "0" });
const browser = await launch();
after(async () => (await browser.close(), server.stop()));

let page, problems;

beforeEach(async () => {
  const viewport = { width: 700, height: 900 };
  ({ page } = await open(browser, `${server.url}?rows=100000`, (problems = []), { viewport }));
});
afterEach(async () => {
  await page.close();
  assert.deepEqual(problems, []);
});

const rowCount = () => page.locator("textarea").count();
const lineCount = async () => Math.round((await page.getByRole("list").boundingBox()).height / 28);
const bullet = (text) => lineIn(page, text).locator(".handle");
const numbered = (first, count) => Array.from({ length: count }, (_, at) => `Row ${first + at}`);

async function press(key, times = 1) {
  while (times-- > 0) await page.keyboard.press(key);
  await painted(page);
}

/** The texts on the screen below the header, once it is sure that they leave no gap, and that the page has few more. */
async function onScreen() {
  await painted(page);
  const { rows, edges } = await page.evaluate(() => {
    const box = (element) => element.getBoundingClientRect();
    const top = box(document.querySelector("header")).bottom;
    const bottom = Math.min(innerHeight, box(document.querySelector("[role=list]")).bottom);
    const rows = [...document.querySelectorAll(".line")]
      .map((row) => ({ ...box(row).toJSON(), text: row.querySelector("textarea").value }))
      .filter((row) => row.bottom > top + 1 && row.top < bottom);
    return { rows, edges: [top, bottom] };
  });
  const tops = [...rows.map(({ top }) => top), edges[1]];
  const bottoms = [edges[0], ...rows.map(({ bottom }) => bottom)];
  assert.deepEqual(
    tops.filter((top, at) => top > bottoms[at] + 1),
    [],
    "The screen has a gap.",
  );
  assert.ok((await rowCount()) < 200);
  return rows.map(({ text }) => text);
}

async function assertCaretOnScreen(caret) {
  assert.equal(await caretIn(page), caret);
  assert.ok((await onScreen()).includes(caret.replace("|", "")), `${caret} is off the screen.`);
}

/** The text of a row for each time that it rendered or was mounted during an action. */
async function rendersOf(act) {
  await painted(page);
  const counts = await page.evaluateHandle(
    () => new Map([...document.querySelectorAll(".line")].map((row) => [row, row.dataset.renders])),
  );
  await act();
  await painted(page);
  return counts.evaluate((before) =>
    [...new Set([...before.keys(), ...document.querySelectorAll(".line")])].flatMap((row) =>
      Array(row.dataset.renders - (before.get(row) ?? 0)).fill(row.querySelector("textarea").value),
    ),
  );
}

test("the page has under 200 rows, and each key renders one: at the top, in the middle, at the end and by a fold", async (t) => {
  async function typeIn(text, place) {
    await enter(page, text, "End");
    const renders = await rendersOf(() => page.keyboard.type("abc"));
    assert.deepEqual(renders, Array(3).fill(`${text}abc`));
    await assertCaretOnScreen(`${text}abc|`);
    t.diagnostic(`${place}: ${await rowCount()} rows in the page, and ${renders.length} renders for 3 keys`);
  }
  assert.equal(await lineCount(), 100_000);
  assert.deepEqual((await onScreen()).slice(0, 25), numbered(1, 25));
  await typeIn("Row 6", "top");

  await scrollTo(page, 1);
  assert.deepEqual((await onScreen()).slice(-20), numbered(99_981, 20));
  await typeIn("Row 100000", "end");

  await scrollTo(page, 0.4998);
  assert.ok((await onScreen()).join().includes(numbered(49_995, 12).join()));
  await typeIn("Row 50006", "middle");

  await foldButtonIn(page, "Row 50001").click();
  assert.ok((await onScreen()).join().includes("Row 50000,Row 50001,Row 60001,Row 60002"));
  assert.equal(await lineCount(), 90_001);
  await typeIn("Row 50001", "a folded row");
  await typeIn("Row 60005", "below a fold");
  if (process.env.SCREENSHOT)
    await page.screenshot({ path: process.env.SCREENSHOT, clip: { x: 0, y: 454, width: 700, height: 280 } });
});

test("the arrow keys and Enter take the screen along", async () => {
  await press("ArrowDown", 90);
  await press("Home");
  await assertCaretOnScreen("|Row 91");
  await press("ArrowUp", 80);
  await press("Home");
  await assertCaretOnScreen("|Row 11");
  await press("Enter", 60);
  await press("x");
  await assertCaretOnScreen("x|");
  assert.equal(await lineCount(), 100_060);
});

test("the caret outlasts a scroll, and typing or an undo brings it back on the screen", async () => {
  await enter(page, "Row 6", "End", "ArrowLeft");
  await scrollTo(page, 0.5);
  assert.ok(!(await onScreen()).includes("Row 6"));
  await press("x");
  await assertCaretOnScreen("Row x|6");
  await scrollTo(page, 1);
  await enter(page, "Row 100000");
  await press("Control+z");
  await assertCaretOnScreen("Row |6");
});

test("the screen follows a row that moves or is added far away", async () => {
  await enter(page, "Row 1", "Home");
  await press("Alt+ArrowDown", 5);
  await assertCaretOnScreen("|Row 1");
  assert.ok((await onScreen()).join().includes("Row 60000,Row 1"));
  await press("Tab");
  await press("Enter");
  await press("x");
  await assertCaretOnScreen("x|");
  assert.ok((await onScreen()).join().includes("Row 10000,x"));
});

test("a selection reaches over half of the outline, as one step to delete and undo", async () => {
  await bullet("Row 1").click();
  await scrollTo(page, 0.4998);
  await bullet("Row 50000").click({ modifiers: ["Shift"] });
  assert.equal(await page.locator(".selected textarea").last().inputValue(), "Row 50000");
  await scrollTo(page, 0.25);
  assert.equal(await page.locator(".line:not(.selected)").count(), 0);
  await press("Delete");
  await assertCaretOnScreen("Row 50001|");
  assert.equal(await lineCount(), 50_000);
  await press("Control+z");
  assert.equal(await lineCount(), 100_000);
  assert.ok((await onScreen()).includes("Row 50000"));
});

test("a drag outlasts a scroll", async () => {
  await bullet("Row 6").hover();
  await page.mouse.down();
  await lineIn(page, "Row 9").hover();
  await scrollTo(page, 0.4998);
  for (const x of [60, 70]) await lineIn(page, "Row 50001").hover({ position: { x, y: 2 } });
  await page.mouse.up();
  assert.ok((await onScreen()).join().includes("Row 50000,Row 6,Row 50001"));
});

test("rows that wrap neither make a scroll jump nor leave a gap", async () => {
  await page.context().grantPermissions(["clipboard-write"]);
  const texts = numbered(1, 60).map((text) => `${text} ${"and so on ".repeat(50)}`);
  await page.evaluate((text) => navigator.clipboard.writeText(`\n${text}`), texts.join("\n"));
  await enter(page, "Row 6", "End", "Control+v");
  await assertCaretOnScreen(`${texts.at(-1)}|`);
  for (const by of [...Array(15).fill(-600), ...Array(25).fill(600)]) {
    const row = lineIn(page, (await onScreen())[0]);
    const before = (await row.boundingBox()).y;
    await page.evaluate((by) => scrollBy(0, by), by);
    await painted(page);
    assert.ok(Math.abs((await row.boundingBox()).y - (before - by)) <= 1);
  }
  for (const share of [0, 0.5, 0.0005, 1, 0.0003]) {
    await scrollTo(page, share);
    await onScreen();
  }
});

test("a sample does not replace the stored outline", async () => {
  await page.goto(server.url);
  await enter(page, "Maps", "End", "!");
  await page.getByRole("link", { name: "Try 100,000 rows" }).click();
  await enter(page, "Row 6", "x");
  await page.goto(`${server.url}?rows=many`);
  await page.waitForSelector(".line");
  assert.equal(await outlineOf(page), START.replace("Maps", "Maps!"));
});
