// npm run test:browser: drives the outliner in Chromium. SCREENSHOT=file.png also takes its picture on a phone.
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
  reload,
  START,
  startServer,
} from "./support.js";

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
  page.$$eval(".selected textarea", (inputs) => inputs.map(({ value }) => value).join());
const press = async (...keys) => {
  for (const key of keys) await page.keyboard.press(key);
};

test("an edit renders only that row, and not its ancestors", async () => {
  await line("Boots").locator("textarea").fill("Hiking boots");
  const again = await page.$$eval('.line:not([data-renders="1"]) textarea', (inputs) =>
    inputs.map(({ value }) => value),
  );
  assert.deepEqual(again, ["Hiking boots"]);
  assert.equal(
    await page.evaluate(() => document.getAnimations().map((animation) => animation.pause()).length),
    1,
  );
});

test("markup stays text, and typing is one step to undo", async () => {
  const markup = "<img src=x onerror=alert(1)><b>";
  await line("Maps").locator("textarea").click();
  await page.keyboard.press("End");
  await page.keyboard.type(markup);
  assert.equal(await outline(), START.replace("Maps", `Maps${markup}`));
  assert.equal(await page.locator("img, b").count(), 0);
  await page.keyboard.press("Control+z");
  assert.equal(await outline(), START);
});

test("the keyboard moves, duplicates, adds and removes, and the focus follows", async () => {
  await line("Clothes").locator("textarea").click();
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

test("Shift selects a range, which the buttons duplicate and delete, and a row inside another counts once", async () => {
  await pick("Maps");
  await pick("Clothes", "Shift");
  assert.equal(await selection(), "Clothes,Raincoat,Boots,Maps");
  await page.getByRole("button", { name: "Duplicate" }).click();
  assert.equal(await outline(), START.replace("Maps", "Maps,Clothes(Raincoat,Boots),Maps"));
  assert.equal(await selection(), "Clothes,Raincoat,Boots,Maps");
  await page.getByRole("button", { name: "Delete" }).click();
  assert.deepEqual([await outline(), await selection()], [START, ""]);
});

test("the keyboard selects, moves, duplicates and deletes several rows", async () => {
  await line("Night train").locator("textarea").click();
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

test("Tab and Shift+Tab indent and outdent, typing goes on, and Escape lets the keyboard leave", async () => {
  await enter(page, "Boots", "End", "ArrowLeft", "Tab", " ");
  assert.equal(await outline(), START.replace("Raincoat,Boots", "Raincoat(Boot s)"));
  await press("Shift+Tab", "Shift+Tab", " ");
  assert.equal(await outline(), START.replace("Raincoat,Boots)", "Raincoat),Boot  s"));
  await press("Escape", "Shift+Tab");
  assert.match(await caretIn(page), /postcards/);
});

test("an undo puts the caret where it was, and Ctrl+Y redoes", async () => {
  const drag = () => line("Boots").locator(".handle").dragTo(line("Ferry"));
  for (const act of [() => press("Enter"), () => press("Tab"), drag, () => press("x", "y")]) {
    await enter(page, "Boots", "Home", "ArrowRight");
    await act();
    const changed = await outline();
    assert.notEqual(changed, START);
    await press("Control+z");
    assert.deepEqual([await outline(), await caretIn(page)], [START, "B|oots"]);
    await press("Control+y");
    assert.equal(await outline(), changed);
    assert.notEqual(await caretIn(page), "nowhere");
    await press("Control+z");
  }
});

test("a drop below a row that has children lands at the line", async () => {
  const { height } = await line("Travel").boundingBox();
  await line("Maps")
    .locator(".handle")
    .dragTo(line("Travel"), { targetPosition: { x: 60, y: height - 2 } });
  assert.equal(
    await outline(),
    "Pack(Clothes(Raincoat,Boots)),Travel(Maps,Night train,Ferry),Write postcards",
  );
});

test("the mouse and the keyboard fold, arrows pass a fold, and folds are undone and stored", async () => {
  const folded = START.replace("Clothes(Raincoat,Boots)", "Clothes+");
  await enter(page, "Boots");
  await foldButtonIn(page, "Clothes").click();
  assert.equal(await outline(), folded);
  assert.equal(await page.getByRole("button", { expanded: false, name: "Rows inside" }).count(), 1);
  await press("Home", "ArrowDown", "Home");
  assert.equal(await caretIn(page), "|Maps");
  await press("Control+ArrowUp", "ArrowUp", "Control+ArrowDown");
  assert.deepEqual([await outline(), await caretIn(page)], [START, "|Clothes"]);
  await press("Control+z");
  assert.equal(await outline(), folded);
  await reload(page);
  assert.equal(await outline(), folded);
});

test("a row that goes into a folded one unfolds it in the same step, and one dropped below it does not", async () => {
  await enter(page, "Travel", "Control+ArrowUp");
  const folded = await outline();
  await enter(page, "Write postcards", "Home", "Tab");
  assert.deepEqual(
    [await outline(), await caretIn(page)],
    [START.replace("),Write postcards", ",Write postcards)"), "|Write postcards"],
  );
  await press("Control+z");
  assert.equal(await outline(), folded);
  const bullet = line("Maps").locator(".handle");
  await bullet.dragTo(line("Travel"), { targetPosition: { x: 60, y: 26 } });
  assert.equal(await outline(), "Pack(Clothes(Raincoat,Boots)),Travel+,Maps,Write postcards");
  await bullet.dragTo(line("Travel"));
  assert.equal(
    await outline(),
    "Pack(Clothes(Raincoat,Boots)),Travel(Night train,Ferry,Maps),Write postcards",
  );
});

test("a selected row that a fold hides is not deleted", async () => {
  await pick("Boots");
  await pick("Ferry", "Control");
  await foldButtonIn(page, "Pack").click();
  await press("Delete");
  await foldButtonIn(page, "Pack").click();
  assert.equal(await outline(), START.replace(",Ferry", ""));
});

test("pasted lines get a row each, as one step to undo", async () => {
  await page.context().grantPermissions(["clipboard-write"]);
  await page.evaluate(() => navigator.clipboard.writeText(" one\r\ntwo\n\nthree"));
  await enter(page, "Maps", "End", "Control+v");
  assert.deepEqual(
    [await outline(), await caretIn(page)],
    [START.replace("Maps", "Maps one,two,three"), "three|"],
  );
  await press("Control+z");
  assert.equal(await outline(), START);
});

test("the work outlives a reload, and the page warns where it would not", async () => {
  await enter(page, "Maps", "End", "!", "Tab");
  const edited = await outline();
  await reload(page);
  assert.deepEqual([await outline(), await page.getByRole("alert").count()], [edited, 0]);
  assert.match(edited, /Boots,Maps!/);
  await page.evaluate(() => {
    for (let size = 2 ** 22; size >= 1; size /= 2)
      try {
        localStorage.setItem(size, "x".repeat(size));
      } catch {
        continue;
      }
  });
  await enter(page, "Ferry", "Control+d");
  assert.match(await page.getByRole("alert").textContent(), /cannot store/);
});

test("on a phone, a long text wraps, a deep one can be read, and a tap at the right edge only puts the caret", async () => {
  await page.close();
  const phone = { viewport: { width: 360, height: 640 }, isMobile: true, hasTouch: true };
  ({ page } = await open(browser, server.url, problems, phone));
  await enter(page, "Boots");
  for (let level = 4; level <= 7; level++) await press("Enter", "Tab", String(level));
  await page.keyboard.insertText(` ${"walk ".repeat(30)}${"x".repeat(60)}`);
  const [width, lines, isCut, isWide] = await page.evaluate(() => {
    const { clientWidth, clientHeight, scrollWidth, scrollHeight } = document.activeElement;
    const isCut = scrollWidth > clientWidth || scrollHeight > clientHeight;
    return [clientWidth, clientHeight / 24, isCut, document.documentElement.scrollWidth > 360];
  });
  assert.ok(width > 200 && lines > 5, `The field has ${lines} lines of ${width} px.`);
  assert.deepEqual([isCut, isWide], [false, false]);
  await press("ArrowUp");
  assert.match(await caretIn(page), /^7 walk.*\|.*x$/);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });

  const [before, box] = [await outline(), await line("Raincoat").boundingBox()];
  await page.touchscreen.tap(box.x + box.width - 20, box.y + box.height / 2);
  assert.deepEqual([await outline(), await caretIn(page)], [before, "Raincoat|"]);
});
