import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { defineTree, equals, hash, t, thaw } from "kindtree";
import { diff } from "kindtree/changes";
import { arbitrary, equalPair, unequalPair, versions } from "kindtree/testing";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { expectMaximalSharing, expectPlainAndFrozen, fails, objectsIn } from "../support/laws";
import { scaled } from "../support/samples";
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
  outline,
  page,
  placesOf,
  sample,
  section,
  text,
  worlds,
} from "../support/worlds";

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
      for (let seed = 1; seed <= scaled(12); seed++) {
        // Failing by chance sends the shrinker down many different ways.
        const holds = (value) => (seen.push(value), hash(value) % 8 > 0);
        fc.check(fc.property(make(world.Type, budget), holds), { seed, numRuns: 100 });
      }
      for (const example of fc.sample(make(world.Type, budget), scaled(6))) {
        const holds = (value) => (seen.push(value), value !== example && hash(value) % 8 > 0);
        fc.check(fc.property(make(world.Type, budget), holds), { examples: [[example]] });
      }
      expect(seen.length).toBeGreaterThan(scaled(200));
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
});

describe("bias", () => {
  const Box = defineTree({ box: { n: t.number(), inner: t.child().optional() } }, { id: "id" });
  const biasesSeen = (make, wrap = (values) => values) => {
    const seen = { n: new Set(), id: new Set() };
    const spy = (field, values) =>
      Object.assign(Object.create(values), {
        generate: (random, bias) => (seen[field].add(bias), values.generate(random, bias)),
      });
    const fields = { box: { n: spy("n", fc.integer()), id: spy("id", fc.uuid()) } };
    let runs = 0;
    counterexample(wrap(make(Box, { fields, maxNodes: 6 })), (value) => ++runs < 20 || hash(value) % 2 > 0);
    return [...seen.n, ...seen.id];
  };

  test.each([arbitrary, equalPair, unequalPair, versions])("reaches every draw of %o", (make) => {
    expect(new Set(biasesSeen(make).map((bias) => typeof bias))).toEqual(new Set(["number"]));
    expect(biasesSeen(make, fc.noBias)).toEqual([undefined, undefined]);
  });

  test("finds the edge values of a field, and of the budget", () => {
    const Wide = defineTree({ box: { n: t.number({ min: -1e9, max: 1e9, integer: true }) } });
    expect(counterexample(arbitrary(Wide), ({ n }) => n < 1e9 - 30)).toBeDefined();
    const edited = versions(Wide, { count: 2, fields: { box: { n: fc.integer() } } });
    expect(counterexample(edited, ([, { n }]) => Math.abs(n) > 30)).toBeDefined();
    const List = defineTree({ list: { items: t.children("leaf") }, leaf: {} });
    const lists = fc.sample(arbitrary(List, { root: "list", maxNodes: 500 }), 100);
    expect(lists.filter(({ items }) => items.length === 0).length).toBeGreaterThan(10);
  });
});

describe("examples", () => {
  const shrunk = (values, example, holds) =>
    fc.check(fc.property(values, holds), { examples: [[example]], numRuns: 1 }).counterexample[0];
  const lacks = (Type, found) => (tree) => !Type.find(tree, found);

  test("shrink in shape and in fields, as stored JSON too, and beyond the budget", () => {
    const large = page(
      ...Array.from({ length: 80 }, (_, at) => section(`s${at}`, text(`t${at}`, `x${at}é!`))),
    );
    const values = arbitrary(Doc, { root: "page", maxNodes: 10, maxDepth: 2 });
    for (const example of [large, thaw(large)])
      expect(
        shrunk(
          values,
          example,
          lacks(Doc, ({ value }) => value?.includes("77")),
        ),
      ).toEqual(page(text("t77", "77")));
  });

  test("shrink long lists, fractions, JSON and the values of your own generators", () => {
    const Box = defineTree({
      box: { list: t.list(t.number()), n: t.number(), data: t.json(), own: t.unknown() },
    });
    const fields = { box: { own: fc.record({ size: fc.nat() }) } };
    const data = { é: [1, { deep: [[{ wanted: true, other: "text" }]] }], rest: 2.5 };
    const example = { kind: "box", list: [1, 2, 3, 4, 5, 6, 7], n: 123.456, data, own: { size: 900 } };
    const holds = (box) => !(box.list.includes(6) && box.own.size > 4 && /wanted/.test(JSON.stringify(box)));
    expect(shrunk(arbitrary(Box, { fields }), example, holds)).toEqual({
      kind: "box",
      list: [6],
      n: 0,
      data: { "": [{ "": [[{ wanted: null }]] }] },
      own: { size: 5 },
    });
  });

  test("keep a reference that leads out of the tree", () => {
    const label = (key, target) => Form.make.label({ key, for: target, also: [] });
    const example = Form.make.group({ key: 0, head: label(1, 2), items: [label(2, 99), label(3, 1)] });
    expect(
      shrunk(
        arbitrary(Form),
        example,
        lacks(Form, (node) => node.for === 99),
      ),
    ).toEqual(label(2, 99));
  });

  test("of pairs and versions keep their own edits", () => {
    const first = sample();
    const second = Doc.set(first, "b11", { value: "rare" });
    const third = Doc.insert(second, text("new", "rarer"), { after: "b11" });
    const has = (tree, wanted) => Boolean(Doc.find(tree, ({ value }) => value === wanted));
    const [a, b] = shrunk(equalPair(Doc), [second, thaw(second)], ([tree]) => !has(tree, "rare"));
    expect([a, b, a === b]).toEqual([text("b11", "rare"), a, false]);
    expect(shrunk(unequalPair(Doc), [first, second], ([, tree]) => !has(tree, "rare"))).toEqual([
      text("b11", "b11"),
      text("b11", "rare"),
    ]);
    const line = shrunk(
      versions(Doc, { count: 3 }),
      [first, second, third],
      (trees) => !has(trees[2], "rarer"),
    );
    expect(line.map(outline)).toEqual(["b1(b11)", "b1(b11)", "b1(b11 new)"]);
    expect(line[2].children[0]).toBe(line[1].children[0]);
  });

  test.each([
    [arbitrary(Doc), { ...sample(), title: 5 }],
    [arbitrary(Doc), null],
    [arbitrary(Doc, { root: "block" }), sample()],
    [equalPair(Doc), [sample(), page()]],
    [unequalPair(Doc), [text("a", "same"), text("b", "same")]],
    [unequalPair(Doc), sample()],
    [versions(Doc), [sample(), page()]],
  ])("that the generator could not give are run as they are (%#)", (values, example) => {
    expect(values.canShrinkWithoutContext(example)).toBe(false);
    expect(shrunk(values, example, () => false)).toBe(example);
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

  test("every shrink of a pair still differs in one place, and of versions still shares", () => {
    const holders = (patch) => new Set(patch.map(({ path }) => path.replace(/\/[^/]*$/, "")));
    const shrinksOf = (values) =>
      fc
        .sample(values, 15)
        .flatMap((example) => [...values.shrink(example).take(150)].map(({ value }) => value));
    const pairs = shrinksOf(unequalPair(Doc, { root: "page" }));
    expect(new Set(pairs.map(([a, b]) => holders(diff(Doc, a, b)).size))).toEqual(new Set([1]));
    const lines = shrinksOf(versions(Doc, { count: 2 }));
    for (const [a, b] of lines) expectMaximalSharing(docWorld, a, b);
    expect(Math.min(pairs.length, lines.length)).toBeGreaterThan(500);
  });

  test("take any value in a field", () => {
    const Box = defineTree({ box: { held: t.unknown(), inner: t.child().optional() } });
    const odd = fc.anything({
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSet: true,
      withNullPrototype: true,
      withSparseArray: true,
      withTypedArray: true,
    });
    const known = [
      [undefined],
      { gone: undefined },
      JSON.parse('{ "__proto__": [1] }'),
      /a/g,
      Symbol.iterator,
    ];
    const options = { maxNodes: 4, fields: { box: { held: fc.oneof(odd, fc.constantFrom(...known)) } } };
    fc.assert(
      fc.property(equalPair(Box, options), ([a, b]) => {
        expect(b).toStrictEqual(a);
        expect(equals(a, b) && Box.parse(b) === b).toBe(true);
        expect([...objectsIn(a)].filter((object) => objectsIn(b).has(object))).toEqual([]);
      }),
    );
    for (const make of [arbitrary, equalPair, unequalPair, versions])
      expect(counterexample(make(Box, options), (value) => hash(value) % 8 > 0)).toBeDefined();
  });

  test("an equal pair has its keys in reverse inside Maps too, and shares what goes by reference", () => {
    const held = { map: new Map([["key", { x: 1, y: 2 }]]), url: new URL("https://example.org") };
    const Box = defineTree({ box: { held: t.unknown() } });
    const [[a, b]] = fc.sample(equalPair(Box, { fields: { box: { held: fc.constant(held) } } }), 1);
    expect([a, b].map((box) => Object.keys(box.held.map.get("key")).join())).toEqual(["x,y", "y,x"]);
    expect(b.held.url).toBe(held.url);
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
