// The built package, in the surroundings that programs give it.
import { transformSync } from "@babel/core";
import { transformSync as lower } from "@swc/core";
import { buildSync } from "esbuild";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { runInNewContext } from "node:vm";
import { enableMapSet, produce } from "immer9";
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

/** The main entry as one script, with a copy of immer of its own. */
function bundled(mode) {
  const define = { "process.env.NODE_ENV": `"${mode}"` };
  const options = { bundle: true, write: false, format: "iife", globalName: "kindtree", define } as const;
  return `${buildSync({ entryPoints: ["dist/index.js"], ...options }).outputFiles[0].text}; kindtree`;
}

const rowsOf = ({ defineTree, t }) =>
  defineTree({ row: { data: t.unknown().optional(), rows: t.children() } }, { id: "id" });

test("classes may be lowered to functions", () => {
  const kindtree = runInNewContext(
    lower(bundled("production"), { isModule: false, jsc: { target: "es5" } }).code,
  );
  const Rows = rowsOf(kindtree);
  const tree = Rows.parse({ kind: "row", id: "a", rows: [{ kind: "row", id: "b" }] });
  expect([Rows.safeParse({ kind: "cell" }).ok, Rows.canMove(tree, "a", { into: "b" })]).toEqual([
    false,
    false,
  ]);
  expect(() => Rows.remove(tree, "absent")).toThrow(esm.TreeError);
});

test.each(["development", "production"])(
  "a Map under another copy of immer says what to do, in %s",
  (mode) => {
    enableMapSet();
    // eslint-disable-next-line no-new-func
    const kindtree = new Function(bundled(mode).replace(/kindtree$/, "return kindtree"))();
    const Rows = rowsOf(kindtree);
    const tree = Rows.make.row({ data: new Map([[1, 2]]) });
    const advice = /enableMapSet\(\) of the immer that kindtree uses/;
    expect(() => Rows.produce(tree, (draft) => void draft.data.set(1, 3))).toThrow(advice);
    expect(() => kindtree.structuredCopy(new Set(), () => {})).toThrow(advice);
    expect(
      Rows.produce(tree, (draft) => void (draft.data = new Map([...tree.data, [1, 3]]))).data.get(1),
    ).toBe(3);
    expect(() => Rows.produce(tree, () => JSON.parse("{"))).toThrow(SyntaxError);
  },
);
