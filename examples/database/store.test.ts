import { execFileSync } from "node:child_process";
import { PGlite } from "@electric-sql/pglite";
import fc from "fast-check";
import { versions } from "kindtree/testing";
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { createTable, Files, load, save } from "./store.js";

const { folder, file } = Files.make;
const db = new PGlite();
const clear = () => db.exec("truncate nodes");
beforeAll(() => createTable(db), 300_000);
beforeEach(clear);
afterAll(() => db.close());

test("each version that is saved loads again", async () => {
  // Postgres takes no U+0000 in a string.
  const lines = versions(Files, { maxNodes: 20, fields: { _: { name: fc.string() } } });
  const property = fc.asyncProperty(lines, async (trees) => {
    let saved: Files = [];
    for (const tree of trees) {
      await save(db, saved, tree);
      saved = await load(db);
      expect(saved).toStrictEqual(tree);
    }
  });
  await fc.assert(
    property.beforeEach(async () => void (await clear())),
    { numRuns: 30 },
  );
});

test("the foreign key refuses a save from a stale version, and nothing of it stays", async () => {
  const base: Files = [
    file({ id: "a", name: "a" }),
    folder({ id: "b", name: "b", items: [file({ name: "old" })] }),
  ];
  await save(db, [], base);
  const theirs = Files.remove(base, "b");
  await save(db, base, theirs);
  const ours = Files.insert(Files.set(base, "a", { bytes: 1 }), file({ name: "c" }), { into: "b" });
  await expect(save(db, base, ours)).rejects.toThrow(/foreign key/);
  expect(await load(db)).toStrictEqual(theirs);
});

test("the example moves 200 photos without writing their rows", () => {
  const output = execFileSync(process.execPath, ["--import", "tsx", "examples/database/main.ts"], {
    encoding: "utf8",
  });
  expect(output).toMatch(/^First save: 205 written, 0 deleted\nAfter four edits: 3 written, 2 deleted\n/);
  expect(output).toMatch(/name="Home"\n.*name="Photos"/);
});
