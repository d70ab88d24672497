// These run on PGlite, and again on the Postgres that KINDTREE_POSTGRES names, if it is set.
import { execFileSync } from "node:child_process";
import { delta } from "kindtree/changes";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { Client } from "./client.js";
import { openDatabase, type Database } from "./database.js";
import { Pages, text, type Page } from "./page.js";
import { serve } from "./server.js";
import { createTable } from "./store.js";

const { KINDTREE_POSTGRES } = process.env;
const targets = [
  { name: "PGlite", url: "" },
  ...(KINDTREE_POSTGRES ? [{ name: "pg", url: KINDTREE_POSTGRES }] : []),
];

const columns = { type: "columns", props: { id: "two", left: [text("l", "left")], right: [] } };
const seed = Pages.parse({
  type: "page",
  props: { id: "page", content: [..."abcd"].map((id): object => text(id, id)).concat(columns) },
});
const texts = (page: Page) =>
  Pages.findAll(page, "text")
    .map(({ props }) => props.text)
    .join(" ");

describe.each(targets)("$name", ({ url }) => {
  let db: Database;
  let server: Awaited<ReturnType<typeof serve>>;
  const open = () => Client.open(server.url);
  const post = async (body: unknown) => {
    const response = await fetch(server.url, {
      method: "POST",
      body: typeof body === "string" ? body : JSON.stringify(body),
    });
    return { status: response.status, ...((await response.json()) as object) };
  };
  beforeAll(async () => void (server = await serve((db = await openDatabase(url)))), 300_000);
  beforeEach(
    () =>
      db.transaction(async (query) => {
        await query("drop table if exists nodes");
        await createTable(query, seed);
      }),
    300_000,
  );
  afterAll(() => (server.close(), db.close()));

  test("a move, an insert and a replacement each write one row", async () => {
    const client = await open();
    const edits: [(page: Page) => Page, number][] = [
      [(page) => Pages.move(page, "d", { before: "a" }), 0],
      [(page) => Pages.move(page, "two", { after: "a" }), 0],
      [(page) => Pages.move(page, "b", { before: "l" }), 0],
      [(page) => Pages.insert(page, text("e", "e"), { after: "d" }), 0],
      [(page) => Pages.replace(page, "a", text("f", "f")), 1],
    ];
    for (const [edit, deleted] of edits) {
      client.edit(edit);
      expect(await client.sync()).toMatchObject({ written: 1, deleted, conflicts: [] });
    }
    expect(texts((await open()).page)).toBe("d e f b left c");
  });

  test("each client's undo leaves the other's edits", async () => {
    const [first, second] = [await open(), await open()];
    first.edit((page) => Pages.remove(Pages.insert(page, text("x", "x"), { before: "a" }), "c"));
    second.edit((page) => Pages.move(Pages.replace(page, "b", text("b", "bee")), "d", { after: "l" }));
    const syncAll = async () => {
      await Promise.all([first.sync(), second.sync()]);
      await Promise.all([first.sync(), second.sync()]);
      expect(first.page).toEqual(second.page);
      return texts(first.page);
    };
    expect(await syncAll()).toBe("x a bee left d");
    first.undo();
    expect(await syncAll()).toBe("a bee c left d");
    second.undo();
    expect(await syncAll()).toBe("a b c d left");
  });

  test("an edit made while a request is under way is kept", async () => {
    const [first, second] = [await open(), await open()];
    second.edit((page) => Pages.remove(page, "a"));
    await second.sync();
    const syncing = first.sync();
    first.edit((page) => Pages.remove(page, "b"));
    await syncing;
    expect(texts((await first.sync()).page)).toBe("c d left");
  });

  test("a bad request is refused, and changes nothing", async () => {
    const adding = (block: object) => delta(Pages, seed, Pages.insert(seed, block as never, { after: "a" }));
    const requests: [unknown, RegExp][] = [
      ["{", /JSON/],
      [" ".repeat(1_000_001), /over 1000000 bytes/],
      [{ version: 1, changes: [{ type: "move", id: "a" }] }, /changes\[0\]\.from/],
      [adding({ type: "text", props: { id: "x", text: 5 } }), /Each block/],
      [adding({ type: "text", props: { id: "x", text: "x", more: Array(10_000).fill({}) } }), /maxNodes/],
      [adding(text("x", "\0")), /U\+0000/],
      [adding(text("x", "\ud800")), /surrogate/],
    ];
    for (const [body, error] of requests)
      expect(await post(body)).toEqual({ status: 400, error: expect.stringMatching(error) });
    const asText = delta(Pages, seed, text("page", "Gone"));
    expect(await post(asText)).toMatchObject({
      conflicts: expect.arrayContaining([expect.objectContaining({ type: "schema" })]),
    });
    expect((await open()).page.type).toBe("page");
  });

  test("the example", () => {
    const output = execFileSync(process.execPath, ["--import", "tsx", "examples/database/main.ts", url], {
      encoding: "utf8",
    });
    expect(output.match(/\d+ written, \d+ deleted, \d+/g)).toEqual(Array(5).fill("1 written, 0 deleted, 0"));
    expect(output.match(/(?<=^ {2}).*/gm)).toEqual(
      ["Our trip", "Our long trip", "Our long trip north", "Our trip north", "Our trip"].map(
        (title) => `${title} | Photo 199`,
      ),
    );
  });
});
