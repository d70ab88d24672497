import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";

test("no built file loads Loro, so each entry works without it, and this one with any of its builds", () => {
  const files = readdirSync("dist").filter((name) => /\.c?js$/.test(name));
  expect(files).toContain("loro.cjs");
  expect(files.filter((name) => /["']loro-/.test(readFileSync(`dist/${name}`, "utf8")))).toEqual([]);
});
