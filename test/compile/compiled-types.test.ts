// Compiled types against their bases. `npm run test:compiled` also runs every other test on them.
import fc from "fast-check";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { REMOVE, SKIP, STOP, t } from "kindtree";
import { diff } from "kindtree/changes";
import { compile } from "kindtree/compile";
import * as core from "kindtree/core";
import { arbitrary } from "kindtree/testing";
import { afterEach, describe, expect, test, vi } from "vitest";
import { clone, expectPlainAndFrozen } from "../support/laws";
import { looseTrees } from "../support/loose";
import { mutate, mutations } from "../support/mutate";
import { scaled } from "../support/samples";
import { Doc, Expr, Form, Js, page, parseJs, sample, text } from "../support/worlds";

afterEach(() => vi.unstubAllGlobals());

/** Counts the bodies that are turned into functions. */
function watchGeneration() {
  const bodies = [];
  vi.stubGlobal(
    "Function",
    new Proxy(Function, { construct: (target, args) => (bodies.push(args.at(-1)), new target(...args)) }),
  );
  return bodies;
}

function outcomeOf(action) {
  try {
    const result = action();
    return { result, text: JSON.stringify(result) };
  } catch (error) {
    if (!(error instanceof core.TreeError)) throw error;
    return { issues: error.issues };
  }
}

/** All whole-tree work, on a valid tree and a value that may be anything. Core's functions take a type of either sort. */
function outcomesOf(Type, valid, value, salt) {
  const visits = [];
  const visit =
    (signals) =>
    (node, { path, depth, slot, index, next }) => {
      visits.push([path, depth, slot, index, next?.path]);
      return signals[(visits.length * 7 + salt) % 11];
    };
  const rule = (node, { depth, index = 0 }) => [REMOVE, { ...node }, value][(depth * 3 + index + salt) % 9];
  return [
    () => core.parse(Type, value),
    () => core.parse(Type, value, { maxNodes: salt % 20, maxDepth: salt % 7 }),
    () => [core.walk(Type, value, visit([SKIP]), visit([, , , salt % 5 === 0 && STOP])), visits], // eslint-disable-line no-sparse-arrays
    () => core.fold(Type, { _: (folded) => Object.keys(folded).length })(value),
    () => core.method(Type, { _: (node, more) => [node === value, more] })(value, salt),
    () => [
      core.treeEquals(Type, valid, value),
      core.treeEquals(Type, value, valid),
      core.treeEquals(Type, valid, clone(valid)),
    ],
    () => core.treeThaw(Type, core.parse(Type, value)),
    () => core.rewrite(Type, valid, rule),
    () => core.share(Type, valid, value),
    () => diff(Type, valid, value),
  ].map(outcomeOf);
}

const ODD = ['"', "'", "\\", "a\nb", "\u2028", "${x}", "`", "*/", '"]; throw 1; //', "\ud800", "0"];
const Odd = core.defineTree(
  Object.fromEntries(
    ODD.map((name, at) => [
      name,
      {
        [name]: t.string().default(name),
        [ODD[(at + 1) % ODD.length]]: t.children(),
        n: t.number().optional(),
      },
    ]),
  ),
  { tag: '"tag\\', id: "${id}" },
);
const Loose = core.describeTree({ a: ["x", "y"], b: ["y", "z"], c: [] }, { id: "id" });
const Meta = core.defineTree(
  { a: { at: t.json(), loc: t.json().optional(), all: t.children() } },
  { meta: ["at"], forest: true },
);

describe.each([
  ["Doc", Doc, arbitrary(Doc)],
  ["Expr", Expr, arbitrary(Expr)],
  ["Form", Form, arbitrary(Form)],
  ["odd names", Odd, arbitrary(Odd)],
  ["a forest with meta", Meta, arbitrary(Meta)],
  ["a described tree", Loose, looseTrees],
])("%s", (_, Type, trees) => {
  test("gives equal results and equal errors", () => {
    const Compiled = compile(Type);
    const tally = { result: 0, issues: 0 };
    fc.assert(
      fc.property(trees, fc.option(mutations, { freq: 3 }), fc.nat(1000), (tree, damage, salt) => {
        const value = damage ? mutate(tree, damage) : clone(tree);
        const expected = outcomesOf(Type, core.parse(Type, tree), value, salt);
        assert.deepEqual(outcomesOf(Compiled, core.parse(Compiled, clone(tree)), value, salt), expected);
        tally[Object.keys(expected[0])[0]]++;
      }),
      { numRuns: Number(process.env.RUNS ?? scaled(100)) },
    );
    expect(Math.min(tally.result, tally.issues)).toBeGreaterThan(5);
  });
});

test("odd names of a described tree stay data too", () => {
  const Type = compile(
    core.describeTree(Object.fromEntries(ODD.map((name) => [name, [name]])), { tag: "\n" }),
  );
  const tree = ODD.reduce((child, name) => ({ "\n": name, [name]: child }), null);
  expect(core.findAll(Type, tree, () => true)).toHaveLength(ODD.length);
  expect(core.fold(Type, { _: (folded, node) => 1 + folded[node["\n"]] })(tree)).toBe(ODD.length);
});

test("a real AST is walked in the same order", () => {
  const ast = parseJs(readFileSync(createRequire(import.meta.url).resolve("acorn"), "utf8"), {
    sourceType: "script",
  });
  const [expected, actual] = [Js, compile(Js)].map((Type) => {
    const starts = [];
    Type.walk(ast, (node, { depth }) => starts.push(node.start + depth));
    return starts.join();
  });
  expect(actual).toBe(expected);
});

test("generates on first use, once, and keeps the interface of its base", () => {
  const bodies = watchGeneration();
  const Compiled = compile(Doc);
  expect([Object.keys(Compiled).sort(), Object.keys(compile(Odd)), bodies]).toEqual([
    Object.keys(Doc).sort(),
    Object.keys(Odd),
    [],
  ]);
  Compiled.walk(sample(), () => {});
  const { length } = bodies;
  expectPlainAndFrozen(Compiled.parse(clone(sample())));
  expect([length > 0, bodies.length]).toEqual([true, length]);
  Compiled.extend({ video: {} }).walk(sample(), () => {});
  expect(bodies.length).toBeGreaterThan(length);
});

test("parse shares what a frozen node, a draft or a draft's writable copy stands for", () => {
  const Compiled = compile(Doc);
  const [frozen, drafted, inserted] = [text("f"), text("d"), text("i")];
  Doc.produce(page(drafted), (draft) => {
    Doc.insert(draft, inserted, { into: "root" });
    const parts = [frozen, draft.children[0], Doc.get(draft, "i")];
    expect(parts.map(Object.isFrozen)).toEqual([true, false, false]);
    const kept = parts.map((part) => Compiled.parse({ kind: "page", id: "p", children: [part] }).children[0]);
    expect([frozen, drafted, inserted].map((node, at) => node === kept[at])).toEqual([true, true, true]);
  });
});

test("thaw keeps the order of a node's keys", () => {
  const node = Object.freeze({ bold: true, value: "", id: "a", kind: "text" });
  const Compiled = compile(Doc);
  const tree = Compiled.parse({ kind: "page", id: "p", children: [node] });
  expect(Object.keys(Compiled.thaw(tree).children[0])).toEqual(Object.keys(node));
});

test("its trees and its base's are interchangeable", () => {
  const Compiled = compile(Doc);
  const tree = Compiled.insert(Doc.parse(clone(sample())), text("n"), { into: "a" });
  expect(
    [Doc.parse(tree), Doc.set(tree, "n", {}), Compiled.parse(Doc.parse(tree))].every((same) => same === tree),
  ).toBe(true);
  for (const Type of [Doc, Compiled]) expect(Type.canInsert(tree, text("n"), { into: "b" })).toBe(false);
  expect(
    outcomeOf(() => Doc.parse(Compiled.make.page({ children: [text("a"), text("a")] }))).issues[0].code,
  ).toBe("duplicate-id");
});
