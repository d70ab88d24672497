// npm run test:browser: drives the outliner in Chromium. SCREENSHOT=file.png also takes its picture.
import assert from "node:assert/strict";
import { after, afterEach, beforeEach, test } from "node:test";
import { launch, lineIn, open, outlineOf, START, startServer } from "./support.js";

const server = await startServer("serve.ts", { PORT: "0" });
const browser = await launch();
after(async () => (await browser.close(), server.stop()));

let page, policy, problems;

beforeEach(async () => {
  ({ page, policy } = await open(browser, server.url, (problems = [])));
  assert.equal(policy, "default-src 'self'");
});
afterEach(async () => {
  await page.close();
  assert.deepEqual(problems, []);
});

const line = (text) => lineIn(page, text);
const outline = () => outlineOf(page);
const pick = (text, ...modifiers) => line(text).first().locator(".handle").click({ modifiers });
const selection = () =>
  page.$$eval(".selected > .line input", (inputs) => inputs.map(({ value }) => value).join());
const press = async (...keys) => {
  for (const key of keys) await page.keyboard.press(key);
};

test("an edit renders only that row and its ancestors", async () => {
  await line("Boots").locator("input").fill("Hiking boots");
  const again = await page.$$eval('.line:not([data-renders="1"]) input', (inputs) =>
    inputs.map(({ value }) => value),
  );
  assert.deepEqual(again, ["Pack", "Clothes", "Hiking boots"]);
  assert.equal(
    await page.evaluate(() => document.getAnimations().map((animation) => animation.pause()).length),
    3,
  );
  if (!process.env.SCREENSHOT) return;
  await pick("Night train");
  await pick("Ferry", "Shift");
  await page.screenshot({ path: process.env.SCREENSHOT });
});

test("markup stays text, and typing is one step to undo", async () => {
  const markup = "<img src=x onerror=alert(1)><b>";
  await line("Maps").locator("input").click();
  await page.keyboard.press("End");
  await page.keyboard.type(markup);
  assert.equal(await outline(), START.replace("Maps", `Maps${markup}`));
  assert.equal(await page.locator("img, b").count(), 0);
  await page.keyboard.press("Control+z");
  assert.equal(await outline(), START);
});

test("the keyboard moves, duplicates, adds and removes, and the focus follows", async () => {
  await line("Clothes").locator("input").click();
  for (const key of [
    "Alt+ArrowUp",
    "Alt+ArrowLeft",
    "Alt+ArrowLeft",
    "Alt+ArrowDown",
    "Alt+ArrowRight",
    "Alt+ArrowUp",
    "Control+d",
    "Enter",
    "Enter",
    "Backspace",
    "x",
  ])
    await page.keyboard.press(key);
  assert.equal(
    await outline(),
    "Pack(Maps),Travel(Night train,Clothes(Raincoat,Boots),Clothes(Raincoat,Boots),x,Ferry),Write postcards",
  );
});

test("a drag moves a row, but not into itself, and can be undone and redone", async () => {
  await line("Pack").locator(".handle").dragTo(line("Boots"));
  assert.equal(await outline(), START);
  await line("Clothes").locator(".handle").dragTo(line("Ferry"));
  await line("Write postcards")
    .locator(".handle")
    .dragTo(line("Pack"), { targetPosition: { x: 60, y: 2 } });
  const moved = "Write postcards,Pack(Maps),Travel(Night train,Ferry(Clothes(Raincoat,Boots)))";
  assert.equal(await outline(), moved);
  for (const [name, expected] of [
    ["Undo", START],
    ["Redo", moved],
  ]) {
    await page.getByRole("button", { name }).click({ clickCount: 2 });
    assert.equal(await outline(), expected);
  }
});

test("the mouse selects rows apart, and a drag moves them together, in order, as one step to undo", async () => {
  await pick("Write postcards");
  await pick("Maps", "Control");
  await pick("Travel", "Control");
  await pick("Raincoat", "Control");
  await pick("Travel", "Control");
  assert.equal(await selection(), "Raincoat,Maps,Write postcards");
  await line("Raincoat").locator(".handle").dragTo(line("Maps"));
  assert.equal(await outline(), START);
  await line("Maps").locator(".handle").dragTo(line("Ferry"));
  assert.equal(
    await outline(),
    "Pack(Clothes(Boots)),Travel(Night train,Ferry(Raincoat,Maps,Write postcards))",
  );
  assert.equal(await selection(), "Raincoat,Maps,Write postcards");
  await press("Control+z");
  assert.equal(await outline(), START);
  await line("Boots").locator(".handle").dragTo(line("Ferry"));
  assert.equal(
    await outline(),
    "Pack(Clothes(Raincoat),Maps),Travel(Night train,Ferry(Boots)),Write postcards",
  );
});

test("Shift selects a range, whose buttons duplicate and delete it, and a row inside another counts once", async () => {
  await pick("Maps");
  await pick("Clothes", "Shift");
  assert.equal(await selection(), "Clothes,Raincoat,Boots,Maps");
  await line("Maps").getByRole("button", { name: "Duplicate" }).click();
  assert.equal(await outline(), START.replace("Maps", "Maps,Clothes(Raincoat,Boots),Maps"));
  assert.equal(await selection(), "Clothes,Maps");
  await line("Maps").last().getByRole("button", { name: "Delete" }).click();
  assert.deepEqual([await outline(), await selection()], [START, ""]);
});

test("the keyboard selects, moves, duplicates and deletes several rows", async () => {
  await line("Night train").locator("input").click();
  await press("Shift+ArrowDown", "Shift+ArrowDown", "Shift+ArrowUp");
  assert.equal(await selection(), "Night train,Ferry");
  await press("Alt+ArrowLeft", "Alt+ArrowDown", "Alt+ArrowUp", "Alt+ArrowUp", "Alt+ArrowRight", "Control+d");
  const packed = (rows) => `Pack(Clothes(Raincoat,Boots),Maps,${rows}),Travel,Write postcards`;
  assert.equal(await outline(), packed("Night train,Ferry,Night train,Ferry"));
  await press("Delete");
  assert.equal(await outline(), packed("Night train,Ferry"));
  await press("Shift+ArrowUp", "Escape", "End", "Backspace");
  assert.deepEqual([await outline(), await selection()], [packed("Night trai,Ferry"), ""]);
});

test("the last rows cannot be deleted, and a selection outlives an undo that takes some of it", async () => {
  await pick("Pack");
  await pick("Write postcards", "Shift");
  await press("Delete");
  assert.equal(await outline(), START);
  await pick("Ferry");
  await press("Control+d");
  await pick("Maps", "Control");
  await press("Control+z", "Delete");
  assert.equal(await outline(), START.replace(",Maps", ""));
});
