import { isDeepStrictEqual } from "node:util";
import { expect as jestExpect } from "expect";
import fc from "fast-check";
import { defineTree, equals, hash, t, thaw } from "kindtree";
import { diff } from "kindtree/changes";
import { arbitrary, equalPair, treeMatchers, unequalPair, versions } from "kindtree/testing";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { expectPlainAndFrozen, fails, objectsIn } from "./support/laws";
import {
  Doc,
  docWorld,
  Expr,
  exprWorld,
  Form,
  formWorld,
  isValid,
  Js,
  nodesOf,
  page,
  placesOf,
  sample,
  section,
  text,
  worlds,
} from "./support/worlds";

const counterexample = (arb, holds, seed?) =>
  fc.check(fc.property(arb, holds), { numRuns: 500, ...(seed && { seed }) }).counterexample?.[0];
const depthOf = (world, tree) => placesOf(world, tree).at(-1).level;

describe.each(worlds)("$name", (world) => {
  const budget = { maxNodes: 20, maxDepth: 4 };
  const expectSound = (tree) => {
    const nodes = nodesOf(world, tree);
    const refs = nodes.flatMap((node) => [node.for ?? [], node.also ?? []].flat());
    expect(isValid(world, tree) && nodes.length <= 20 && depthOf(world, tree) <= 4).toBe(true);
    expect(refs.filter((ref) => !nodes.some(({ key }) => key === ref))).toEqual([]);
    expectPlainAndFrozen(tree);
  };

  test.each([arbitrary, equalPair, unequalPair, versions])(
    "every sample and shrink of %o is valid and within the budget",
    (make) => {
      const seen = [];
      for (let seed = 1; seed <= 12; seed++) {
        // Failing by chance sends the shrinker down many different ways.
        const holds = (value) => (seen.push(value), hash(value) % 8 > 0);
        fc.check(fc.property(make(world.Type, budget), holds), { seed, numRuns: 100 });
      }
      expect(seen.length).toBeGreaterThan(200);
      seen.flat().forEach(expectSound);
    },
  );

  test("equal pairs share nothing, and have their keys in other orders", () => {
    fc.assert(
      fc.property(equalPair(world.Type), ([a, b]) => {
        expect(isDeepStrictEqual(a, b) && equals(a, b) && hash(a) === hash(b)).toBe(true);
        expect(objectsIn([a, b]).size).toBe(objectsIn(a).size + objectsIn(b).size + 1);
        expect(Object.keys(a)).not.toEqual(Object.keys(b));
      }),
    );
  });

  test("unequal pairs are unequal", () => {
    fc.assert(
      fc.property(
        unequalPair(world.Type),
        ([a, b]) => !isDeepStrictEqual(a, b) && !equals(a, b) && hash(a) !== hash(b),
      ),
    );
  });
});

describe("arbitrary", () => {
  test("reaches each of 100 kinds, with small, deep and wide trees, the same for one seed", () => {
    const shapes = [{ of: t.child() }, { left: t.child(), right: t.child() }, { args: t.children().min(1) }];
    const Big = defineTree({
      leaf: {},
      ...Object.fromEntries(Array.from({ length: 99 }, (_, at) => [`k${at}`, shapes[at % 3]])),
    });
    const trees = fc.sample(arbitrary(Big), 1000);
    const nodes = trees.map((tree) => nodesOf(exprWorld, tree));
    expect(new Set(nodes.flat().map(({ kind }) => kind)).size).toBe(100);
    expect(nodes.filter(({ length }) => length <= 3).length).toBeGreaterThan(50);
    expect(trees.filter((tree) => depthOf(exprWorld, tree) >= 15).length).toBeGreaterThan(20);
    expect(nodes.flat().filter(({ args }) => args?.length >= 15).length).toBeGreaterThan(20);
    expect(fc.sample(arbitrary(Doc), 50)).toEqual(fc.sample(arbitrary(Doc), 50));
    expect(fc.sample(arbitrary(Form), 50)).toEqual(fc.sample(arbitrary(Form), 50));
  });

  test("a division shrinks to 3 nodes with the simplest fields, for every seed", () => {
    const zero = { kind: "num", value: 0 };
    for (let seed = 1; seed <= 100; seed++)
      expect(counterexample(arbitrary(Expr), (tree) => !Expr.find(tree, "div"), seed)).toEqual({
        kind: "div",
        left: zero,
        right: zero,
      });
  });

  test("shrinking drops list items and finds a field's bound", () => {
    const found = counterexample(
      arbitrary(Doc, { root: "page" }),
      (tree) => !Doc.find(tree, ({ value }) => value?.length > 2),
    );
    expect(found).toMatchObject({ title: "", children: [{ value: "   ", bold: false }] });
    expect(
      counterexample(arbitrary(Expr), (tree) => !Expr.find(tree, ({ value }) => value > 6 && value < 11)),
    ).toEqual({ kind: "num", value: 7 });
  });

  test("a subtree with nothing to hoist shrinks to the smallest that fits", () => {
    const Type = defineTree({
      div: { left: t.child("num", "call"), right: t.child("num", "call") },
      num: {},
      call: { name: t.child("name") },
      name: {},
    });
    for (let seed = 1; seed <= 20; seed++)
      expect(counterexample(arbitrary(Type, { root: "div" }), () => false, seed)).toEqual({
        kind: "div",
        left: { kind: "num" },
        right: { kind: "num" },
      });
  });

  test("references point backward and forward, and optional slots come and go", () => {
    const trees = fc.sample(arbitrary(Form, { root: "group" }), 300);
    const directions = trees.flatMap((tree) => {
      const order = Form.findAll(tree, () => true);
      return order.map((node, at) =>
        typeof node.for === "number" ? Math.sign(order.findIndex(({ key }) => key === node.for) - at) : 0,
      );
    });
    expect(new Set(directions)).toEqual(new Set([-1, 0, 1]));
    expect(new Set(trees.map((tree) => `${tree.head === null} ${"a/b~c" in tree}`)).size).toBe(4);
  });

  test("takes generators for fields and ids", () => {
    const fields = { text: { value: fc.constant("word") }, _: { id: fc.uuid() } };
    const nodes = fc
      .sample(arbitrary(Doc, { root: "block", fields }), 50)
      .flatMap((tree) => nodesOf(docWorld, tree));
    expect(
      nodes.every(({ kind, id, value = "word" }) => kind !== "page" && id.length === 36 && value === "word"),
    ).toBe(true);
    const Counted = defineTree(
      { a: { n: t.number({ min: 0.1, max: 0.2 }), m: t.number({ min: 1e12, integer: true }) } },
      { id: "id", newId: () => 5 },
    );
    expect(fc.sample(arbitrary(Counted), 1)[0].id).toBe(0);
  });

  const lone = (field, options?) => defineTree({ box: { field } }, options);
  const Pair = defineTree({ pair: { left: t.child("leaf"), right: t.child("leaf") }, leaf: {} });
  test.each([
    [() => arbitrary(Js), /described tree, which declares no fields/],
    [() => arbitrary(Pair, { root: "pair", maxNodes: 2 }), /maxNodes \(2\); the smallest has 3/],
    [() => arbitrary(Pair, { root: "pair", maxDepth: 1 }), /maxDepth \(1\)/],
    [() => arbitrary(lone(t.unknown())), /t\.unknown\(\).*fields: \{ "box": \{ "field"/],
    [() => arbitrary(lone(t.list(t.from(z.string())))), /t\.from\(\)/],
    [
      () => arbitrary(lone(t.string().check((value) => value === "rarely seen", "rare"))),
      /rare.*Give a generator/,
    ],
    [() => arbitrary(lone(t.string()), { fields: { box: { field: fc.nat() } } }), /expected a string/],
    [() => arbitrary(lone(t.string(), { checks: { box: () => "never" } })), /no valid "box".*never/],
    [() => arbitrary(Doc, { fields: { _: { id: fc.constant("same") } } }), /ids keep repeating/],
    [() => unequalPair(defineTree({ only: {} })), /only one tree/],
  ])("says what it cannot generate (%#)", (make, message) =>
    fails(() => fc.sample(make(), 20), "cannot-generate", message),
  );

  test("refuses bad options", () => {
    fails(() => arbitrary(Doc, { fields: { txt: {} } }), "bad-argument", /Did you mean "text"/);
    fails(
      () => arbitrary(Doc, { fields: { text: { valu: fc.string() } } }),
      "bad-argument",
      /Did you mean "value"/,
    );
    fails(
      () => arbitrary(Doc, { fields: { text: { value: "word" } } }),
      "bad-argument",
      /fast-check arbitrary/,
    );
    fails(() => arbitrary(Doc, { root: "blocks" }), "unknown-kind");
    fails(() => versions(Doc, { count: 0 }), "bad-argument");
  });

  test("a user's own example is run but not shrunk", () => {
    expect(
      fc.check(
        fc.property(arbitrary(Doc), () => false),
        { examples: [[sample()]] },
      ).counterexample,
    ).toEqual([sample()]);
  });
});

describe("pairs and versions", () => {
  const canonical = (tree, change) =>
    JSON.stringify(tree, (_, part) =>
      part?.kind ? change(Object.fromEntries(Object.entries(part).sort())) : part,
    );
  const catches = (isEqual) =>
    [
      counterexample(equalPair(Doc), ([a, b]) => isEqual(a, b)),
      counterexample(unequalPair(Doc), ([a, b]) => !isEqual(a, b)),
    ].map(Boolean);
  const by = (change) => (a, b) => canonical(a, change) === canonical(b, change);

  test("catch planted faults in an equality function", () => {
    expect(catches(by((node) => node))).toEqual([false, false]);
    expect(catches(by((node) => ({ ...node, bold: 0 })))).toEqual([false, true]);
    expect(
      catches(
        by((node) => ({ ...node, children: node.children?.toSorted((a, b) => a.id.localeCompare(b.id)) })),
      ),
    ).toEqual([false, true]);
    expect(catches((a, b) => JSON.stringify(a) === JSON.stringify(b))).toEqual([true, false]);
  });

  test("an unequal pair differs in one place", () => {
    const holders = (patch) => new Set(patch.map(({ path }) => path.replace(/\/[^/]*$/, "")));
    fc.assert(
      fc.property(unequalPair(Doc, { root: "page" }), ([a, b]) => holders(diff(Doc, a, b)).size === 1),
    );
  });

  test("versions differ, and share most of their nodes", () => {
    const lines = fc.sample(versions(Form, { count: 3 }), 100);
    expect(lines.every((line) => line.length === 3 && !equals(line[0], line[1]))).toBe(true);
    const shared = lines.flatMap(([a, b]) =>
      nodesOf(formWorld, b).map((node) => nodesOf(formWorld, a).includes(node)),
    );
    expect(shared.filter(Boolean).length).toBeGreaterThan(shared.length / 2);
  });
});

describe.each([expect, jestExpect])("matchers (%#)", (check) => {
  check.extend(treeMatchers);
  const tree = page(...Array.from({ length: 1000 }, (_, at) => section(`s${at}`, text(`t${at}`))));
  const edited = Doc.set(Doc.set(tree, "t700", { value: "new" }), "t900", { bold: true });

  test("toEqualTree names the first path that differs", () => {
    check(thaw(tree)).toEqualTree(tree);
    check(edited).toEqualTree(tree, { ignore: ["value", "bold"] });
    check(edited).not.toEqualTree(tree);
    expect(() => check(edited).toEqualTree(tree)).toThrow(
      /^The trees differ at children\[700\].children\[0\].value\n {2}expected: "t700"\n {2}received: "new"$/,
    );
    expect(() => check(Doc.remove(tree, "s5")).toEqualTree(tree)).toThrow(
      /at children\n.*a list of 1000\n.*a list of 999/,
    );
    expect(() => check({ a: text("t") }).toEqualTree({})).toThrow(/undefined\n.*\{ kind: "text", id: "t"/);
    expect(() => check(tree).not.toEqualTree(tree)).toThrow(/are equal/);
  });

  test("toShareStructureWith wants shared nodes and no needless copy", () => {
    check(edited).toShareStructureWith(tree);
    check(Doc.insert(tree, section("new"), { before: "s0" })).toShareStructureWith(tree);
    check(thaw(tree)).not.toShareStructureWith(tree);
    expect(() => check(thaw(tree)).toShareStructureWith(tree)).toThrow(/share no node/);
    expect(() =>
      check({ ...edited, children: edited.children.with(3, thaw(tree.children[3])) }).toShareStructureWith(
        tree,
      ),
    ).toThrow(/at children\[3\] is a copy/);
    expect(() => check(edited).not.toShareStructureWith(tree)).toThrow(/share 1996 of their objects/);
  });
});
