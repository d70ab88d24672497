// The built package, in the surroundings that programs give it.
import { transformSync } from "@babel/core";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { produce } from "immer9";
import * as esm from "kindtree";
import * as esmChanges from "kindtree/changes";
import { expect, test } from "vitest";
import { reactive, ref } from "vue";
import { Doc, outline, sample } from "../support/worlds";

const require = createRequire(import.meta.url);

test("private fields may be lowered to properties, as React Native's Babel preset does", () => {
  const plugins = ["class-properties", "private-methods", "private-property-in-object"].map((name) => [
    `@babel/plugin-transform-${name}`,
    { loose: true },
  ]);
  mkdirSync(".cache/lowered", { recursive: true });
  for (const file of readdirSync("dist").filter((name) => name.endsWith(".cjs"))) {
    const { code } = transformSync(readFileSync(`dist/${file}`, "utf8"), {
      plugins,
      configFile: false,
      compact: false,
    });
    writeFileSync(`.cache/lowered/${file}`, code);
  }
  const { defineTree, equals, t } = require(resolve(".cache/lowered/index.cjs"));
  const Rows = defineTree({ row: { text: t.string(), children: t.children() } }, { id: "id" });
  const row = (id, ...children) => Rows.make.row({ id, text: id, children });
  const tree = Rows.set(row("a", row("b"), row("c")), "b", { text: "X" });
  expect(Reflect.ownKeys(tree).length).toBeGreaterThan(Object.keys(tree).length);
  const moved = produce(tree, (draft) => void Rows.move(draft, "c", { into: "b" }));
  expect(equals(moved, row("a", { ...row("b", row("c")), text: "X" }))).toBe(true);
  // immer 9 copies hidden properties, so this root carries the note of a valid one.
  expect(Rows.safeParse(produce(tree, (draft) => void (draft.text = 1))).ok).toBe(false);
});

test.each([
  ["Vue's ref", (cursor) => ref(cursor).value],
  ["Vue's reactive", (cursor) => reactive({ cursor }).cursor],
  ["any proxy", (cursor) => new Proxy(cursor, {})],
])("a cursor works in %s", (_, hold) => {
  const tree = sample();
  const cursor = hold(Doc.cursor(tree, "a2"));
  expect([cursor.next.node.id, cursor.previous.node.id, cursor.parent.children.length]).toEqual([
    "a3",
    "a1",
    3,
  ]);
  expect(outline(Doc.remove(tree, cursor).children[0])).toBe("a(a1 a3)");
});

const builds = [
  { ...esm, ...esmChanges },
  { ...require(resolve("dist/index.cjs")), ...require(resolve("dist/changes.cjs")) },
];

test.each([builds, builds.toReversed()])("the ESM build and the CommonJS one mix (%#)", (one, other) => {
  expect(one.TreeError).not.toBe(other.TreeError);
  const kinds = { row: { tags: one.t.list(other.t.string()).default([]), children: other.t.children() } };
  const [Rows, Twin] = [one, other].map(({ defineTree }) => defineTree(kinds, { id: "id" }));
  const row = (id, ...children) => Rows.make.row({ id, children });
  const tree = Rows.parse(row("a", row("b", row("c")), row("d")));

  const next = Rows.rewrite(tree, ({ id }) => (id === "d" ? other.REMOVE : undefined));
  expect(other.applyPatch(Rows, tree, other.diff(Rows, tree, next))).toEqual(row("a", row("b", row("c"))));
  const seen = [];
  Rows.walk(tree, ({ id }) => (seen.push(id), id === "b" && other.SKIP));
  expect(seen).toEqual(["a", "b", "d"]);
  expect(Rows.remove(tree, Twin.cursor(tree, "d"))).toEqual(next);
  expect(() => Rows.remove(tree, "z")).toThrow(other.TreeError);
  expect(() => other.diff(Rows, tree, row("a", row("a")))).toThrow(one.TreeError);
  expect([new Error(), null, 1].some((value) => value instanceof one.TreeError)).toBe(false);
});
