import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import fc from "fast-check";
import jsonPatch from "fast-json-patch";
import { defineTree, describeTree, structuredCopy, t } from "kindtree";
import { applyPatch, diff } from "kindtree/changes";
import { arbitrary, versions } from "kindtree/testing";
import { describe, expect, test } from "vitest";
import { clone, expectPlainAndFrozen, fails, lawful, refused, watchedBallast } from "../../support/laws";
import { looseTrees } from "../../support/loose";
import { mutate, mutations, outcomeOf } from "../../support/mutate";
import { roundTrip } from "../../support/patches";
import { FUZZ_RUNS } from "../../support/samples";
import {
  Doc,
  docWorld,
  Expr,
  Form,
  image,
  isValid,
  Js,
  outline,
  page,
  parseJs,
  sample,
  section,
  text,
  worlds,
} from "../../support/worlds";

const tree = sample();

describe("diff, as a property", () => {
  // fast-json-patch refuses paths through these keys.
  const fields = { input: { "x/y~": fc.constantFrom(undefined, null, 1, [1], { "~/": [] }) } };

  describe.each(worlds)("$name", ({ Type }) => {
    const options = { maxNodes: 25, fields: Type === Form ? fields : {} };
    test("related versions, shared or copied", () => {
      fc.assert(
        fc.property(
          versions(Type, { ...options, count: 8 }),
          fc.nat(7),
          fc.boolean(),
          (trees, at, isCopied) => void roundTrip(Type, trees[0], isCopied ? clone(trees[at]) : trees[at]),
        ),
      );
    });

    test("a loaded version gives the patch that a parsed one does", () => {
      fc.assert(
        fc.property(versions(Type, { ...options, count: 5 }), (trees) => {
          const [a, b] = [trees[0], clone(trees[4])];
          expect(diff(Type, a, b)).toEqual(diff(Type, a, Type.parse(b)));
        }),
      );
    });

    test("unrelated trees", () => {
      fc.assert(
        fc.property(arbitrary(Type, options), arbitrary(Type, options), (a, b) => void roundTrip(Type, a, b)),
      );
    });
  });

  test.each([undefined, "id"])("described trees with holes and slots that change shape (id: %s)", (id) => {
    const Loose = describeTree({ a: ["x", "y"], b: ["y", "z"], c: [] }, { id });
    fc.assert(
      fc.property(looseTrees, looseTrees, (a, b) => void roundTrip(Loose, a, b)),
      { numRuns: FUZZ_RUNS / 2 },
    );
  });
});

describe("diff", () => {
  test.each([
    [
      Doc.set(tree, "b11", { bold: true }),
      { op: "replace", path: "/children/1/children/0/children/0/bold", value: true },
    ],
    [Doc.insert(tree, text("n"), { before: "a" }), { op: "add", path: "/children/0", value: text("n") }],
    [Doc.remove(tree, "b"), { op: "remove", path: "/children/1" }],
    [Doc.remove(tree, "cap"), { op: "remove", path: "/children/3/caption" }],
    [
      Doc.move(tree, "a1", { into: "a" }),
      { op: "move", from: "/children/0/children/0", path: "/children/0/children/2" },
    ],
    [
      Doc.move(tree, "b", { into: "a", index: 0 }),
      { op: "move", from: "/children/1", path: "/children/0/children/0" },
    ],
    [
      Doc.move(tree, "b11", { before: "a" }),
      { op: "move", from: "/children/1/children/0/children/0", path: "/children/0" },
    ],
    [
      Doc.move(tree, "cap", { into: "a" }),
      { op: "move", from: "/children/3/caption", path: "/children/0/children/3" },
    ],
  ])("one change is one op (%#)", (next, op) => {
    expect(roundTrip(Doc, tree, next)).toEqual([op]);
    expect(roundTrip(Doc, tree, clone(next))).toEqual([op]);
  });

  test("every single edit of a document is one op, but for moves into a later sibling", () => {
    const size = (root) => Doc.findAll(root, () => true).length;
    fc.assert(
      fc.property(versions(Doc, { count: 2, root: "page" }), ([a, b]) => {
        fc.pre(a.id === b.id);
        const ops = diff(Doc, a, b).map(({ op }) => op);
        const isReplaced =
          Doc.find(a, ({ id }) => !Doc.get(b, id)) && Doc.find(b, ({ id }) => !Doc.get(a, id));
        if (isReplaced) expect(ops.length).toBeLessThanOrEqual(2);
        else if (size(a) !== size(b) || ops[0] !== "move") expect(ops).toHaveLength(1);
        else expect(ops.join()).toMatch(/^move(,move)?$/);
      }),
    );
  });

  test.each(
    Object.entries({
      "a parent and child swap places": [
        page(section("p", section("q", text("t")))),
        page(section("q", section("p", text("t")))),
      ],
      "the root and its child swap places": [section("p", section("q")), section("q", section("p"))],
      "a move out of a removed node": [page(section("gone", text("t"))), page(text("t"))],
      "a move into a new node": [
        page(text("t"), text("u")),
        page(section("new", image("i", text("u")), text("t"))),
      ],
      "a move into the next sibling": [page(text("t"), section("s")), page(section("s", text("t")))],
      "a change of kind": [page(section("x", text("t"))), page(image("x", text("t")))],
    }),
  )("%s", (_, [a, b]) => expect(roundTrip(Doc, a, b).length).toBeLessThanOrEqual(6));

  test("a move into a later sibling is two ops, which read the same before and after the removal", () => {
    const a = page(
      text("t"),
      section("p", section("p1")),
      section("q", section("q1")),
      text("u"),
      section("r"),
    );
    const opsFor = (into) => roundTrip(Doc, a, Doc.move(a, "t", { into })).length;
    expect(["q", "q1", "p", "r"].map(opsFor)).toEqual([2, 2, 2, 2]);
  });

  test("keys with / and ~ are escaped", () => {
    const input = Form.make.input({ low: 0, high: 1 });
    expect(roundTrip(Form, input, Form.set(input, [], { "x/y~": 1 }))).toEqual([
      { op: "add", path: "/x~1y~0", value: 1 },
    ]);
  });

  test("without ids, a wrap and a swap move what is there", () => {
    const { num, neg, add } = Expr.make;
    const big = (value) => add({ left: neg({ of: num({ value }) }), right: neg({ of: num({ value }) }) });
    const root = add({ left: big(1), right: big(2) });
    for (const next of [
      add({ left: big(2), right: big(1) }),
      add({ left: neg({ of: big(1) }), right: big(2) }),
    ])
      expect(JSON.stringify(roundTrip(Expr, root, next))).not.toMatch('"num"');
  });

  test("a statement added to a real AST without positions is one op", () => {
    const code = readFileSync(createRequire(import.meta.url).resolve("acorn"), "utf8");
    const [a, b] = [code, code.replace("this.next();", "this.next(); log(1);")].map((source) =>
      structuredCopy(parseJs(source), { omit: ["start", "end"] }),
    );
    expect(diff(Js, a, b)).toMatchObject([{ op: "add", value: { type: "ExpressionStatement" } }]);
  });

  test("a guarded patch refuses a stale base", () => {
    const stale = [Doc.insert(tree, text("n"), { before: "a1" }), Doc.remove(tree, "a")];
    for (const next of [
      Doc.remove(tree, "a2"),
      Doc.set(tree, "a2", { bold: true }),
      Doc.move(tree, "a2", { into: "b" }),
      Doc.insert(tree, text("m"), { after: "a2" }),
    ])
      for (const base of stale)
        expect(
          outcomeOf(() => applyPatch(Doc, base, diff(Doc, tree, next, { guard: true }))),
        ).toBeUndefined();
    const patch = diff(Doc, tree, Doc.set(tree, "c", { value: "ours" }), { guard: true });
    fails(
      () => applyPatch(Doc, Doc.set(tree, "c", { value: "theirs" }), patch),
      "test-failed",
      /found "theirs"; expected "c"/,
    );
  });

  test("guards test only what the patch touches", () => {
    const testsFor = (Type, a, b) =>
      diff(Type, a, b, { guard: true }).flatMap(({ op, path }) => (op === "test" ? path : []));
    expect(testsFor(Doc, tree, Doc.insert(tree, text("n"), { after: "a2" }))).toEqual([
      "/children/0/id",
      "/children/0/children/1/id",
      "/children/0/children/2/id",
    ]);
    expect(testsFor(Doc, page(), page(text("n")))).toEqual(["/id", "/children"]);
    const of = (...values) =>
      Expr.make.call({ name: "min", args: values.map((value) => Expr.make.num({ value })) });
    expect(testsFor(Expr, of(1, 2), of(0, 1, 2))).toEqual(["/kind", "/args/0"]);
  });

  test("does not look into what two versions share, even if it moved", () => {
    const { watch, ballast } = watchedBallast();
    const a = Doc.insert(tree, ballast, { into: "a" });
    const b = Doc.insert(Doc.move(Doc.remove(a, "c"), "ballast", { into: "b1" }), text("n"), { into: "a" });
    watch.reads = 0;
    expect(Doc.get(applyPatch(Doc, a, diff(Doc, a, b)), "ballast")).toBe(ballast);
    expect(watch.reads).toBeLessThan(200);
  });

  test("checks only what is new in a loaded version", () => {
    let checks = 0;
    const Box = defineTree(
      { box: { n: t.number(), items: t.children() } },
      { id: "id", checks: { box: () => ++checks > 0 } },
    );
    const box = (id, ...items) => ({ kind: "box", id, n: 0, items });
    const a = Box.parse(box("top", ...Array.from({ length: 100 }, (_, at) => box(`b${at}`))));
    const loaded = (change) => ({ ...a, items: clone(a.items).with(50, change) });
    checks = 0;
    expect([diff(Box, a, loaded(box("b50", box("new")))).length, checks]).toEqual([1, 3]);
    expect(fails(() => diff(Box, a, loaded({ ...box("b50"), n: "" })), "invalid-field").path).toEqual([
      "items",
      50,
      "n",
    ]);
    fails(() => diff(Box, a, loaded(box("b7"))), "duplicate-id");
  });

  test("refuses what is no tree type", () => fails(() => diff({}, tree, tree), "bad-argument"));
});

describe("applyPatch", () => {
  test("all six ops, with moved subtrees kept", () => {
    const patch = [
      { op: "test", path: "/children/2", value: text("c") },
      { op: "copy", from: "/children/2", path: "/children/0/children/-" },
      { op: "replace", path: "/children/0/children/3/id", value: "d" },
      { op: "move", from: "/children/1", path: "/children/0" },
      { op: "remove", path: "/children/1/children/0" },
      { op: "add", path: "/children/2", value: clone(text("n")) },
    ];
    const next = lawful(docWorld, tree, (doc) => applyPatch(Doc, doc, patch));
    expect(outline(next)).toBe("root(b(b1(b11)) a(a2 a3 d) n c i(cap))");
    expect(next.children[0]).toBe(tree.children[1]);
    expect(applyPatch(Doc, tree, [{ op: "move", from: "/children/1", path: "/children/1" }])).toBe(tree);
    expect(applyPatch(Doc, tree, [{ op: "replace", path: "", value: text("t") }])).toEqual(text("t"));
  });

  const loop = [];
  loop.push(loop);
  test.each([
    [null, "bad-patch", /found null/],
    [{ op: "delete", path: "" }, "bad-patch", /the op "delete"/],
    [{ op: "add", path: "title", value: "" }, "bad-patch", /JSON Pointer/],
    [{ op: "add", path: "/~2", value: "" }, "bad-patch", /JSON Pointer/],
    [{ op: "add", path: "/title" }, "bad-patch", /no "value"/],
    [{ op: "add", path: "/title", value: loop }, "cycle", /in the value/],
    [
      { op: "add", path: "/children/5", value: 1 },
      "bad-patch",
      /^At children\[5\]: Operation 1 \(add "\/children\/5"\)/,
    ],
    [{ op: "remove", path: "/children/01" }, "bad-patch", /nothing under "01"/],
    [{ op: "remove", path: "/children/length" }, "bad-patch", /nothing/],
    [{ op: "add", path: "/title/x", value: 1 }, "bad-patch", /expected an object or a list/],
    [
      { op: "move", from: "/children/0", path: "/children/0/children/0" },
      "bad-patch",
      /into the value itself/,
    ],
    [{ op: "copy", from: "/constructor", path: "/title" }, "bad-patch", /nothing/],
    [{ op: "add", path: "/__proto__/polluted", value: 1 }, "bad-patch", /nothing/],
    [{ op: "add", path: "/constructor/prototype/polluted", value: 1 }, "bad-patch", /nothing/],
    [{ op: "test", path: "/children", value: [] }, "test-failed", /other contents/],
  ])("a bad op names its index and changes nothing (%#)", (op, code, message) => {
    const error = refused(
      tree,
      (doc) => applyPatch(Doc, doc, [{ op: "replace", path: "/title", value: "T" }, op]),
      code,
      message,
    );
    expect(error.message).toMatch("Operation 1");
  });

  test.each([
    [{ op: "add", path: "/__proto__", value: { polluted: true } }, "unknown-field"],
    [{ op: "copy", from: "/children/0", path: "/children/-" }, "duplicate-id"],
    [{ op: "remove", path: "/title" }, "missing-field"],
    [{ op: "remove", path: "" }, "wrong-kind"],
  ])("the result is checked (%#)", (op, code) => refused(tree, (doc) => applyPatch(Doc, doc, [op]), code));

  test("copies cannot multiply the tree past the limit", () => {
    const Nest = defineTree({ nest: { items: t.children() } });
    const patch = Array(60).fill({ op: "copy", from: "", path: "/items/-" });
    fails(() => applyPatch(Nest, Nest.make.nest(), patch), "limit", /Operation 23 .*maxNodes/);
    fails(() => applyPatch(Nest, Nest.make.nest(), patch.slice(0, 3), { maxNodes: 7 }), "limit");
    fails(() => applyPatch(Nest, Nest.make.nest(), {}), "bad-patch");
  });

  test("a list's length is kept through removals, and values count towards the limits", () => {
    const patch = [
      { op: "remove", path: "/children/0" },
      { op: "add", path: "/children/4", value: text("n") },
    ];
    fails(() => applyPatch(Doc, tree, patch), "bad-patch", /Operation 1/);
    fails(
      () =>
        applyPatch(Doc, tree, [{ op: "add", path: "/children/0", value: section("s", text("n")) }], {
          maxNodes: 1,
        }),
      "limit",
    );
    expect(applyPatch(Doc, tree, [{ op: "test", path: "", value: tree }], { maxNodes: 1 })).toBe(tree);
  });

  describe("holds the whole patch to the limits", () => {
    const Box = defineTree({ box: { data: t.json().default({}), items: t.children() } });
    const box = (...items) => Box.make.box({ items });
    const within = (root, patch, name, limit) => {
      fails(() => applyPatch(Box, root, patch, { [name]: limit - 1 }), "limit", name);
      return applyPatch(Box, root, patch, { [name]: limit });
    };

    test("its operations, and lists in lists", () => {
      within(box(), Array(9).fill({ op: "add", path: "/data/n", value: 1 }), "maxNodes", 9);
      const nest = [0, 1, 2, 3].map((at) => ({ op: "add", path: "/data/a" + "/0".repeat(at), value: [] }));
      within(box(), nest, "maxDepth", 5);
    });

    test("the level that an added, copied or moved value reaches, as parse counts it", () => {
      const root = box(box(box()), box(box()));
      const path = "/items/0/items/0/items/0";
      for (const op of [
        { op: "add", path, value: root.items[1] },
        { op: "copy", from: "/items/1", path },
        { op: "move", from: "/items/1", path },
      ]) {
        const result = within(root, [op], "maxDepth", 6);
        Box.parse(clone(result), { maxDepth: 6 });
        fails(() => Box.parse(clone(result), { maxDepth: 5 }), "limit");
      }
    });

    test("a moved value as it ends up", () => {
      const root = box(box(box()), box(box()));
      const path = "/items/0/items/0/items/0";
      const down = { op: "move", from: "/items/1", path };
      within(root, [down, { op: "remove", path: `${path}/items/0` }], "maxDepth", 5);
      const out = { op: "move", from: `${path}/items/0`, path: "/items/0/items/0/items/1" };
      within(box(box(box()), box(box(box()))), [down, out], "maxDepth", 6);
    });

    test.each([
      ["items of a list", Array(1000).fill(0)],
      ["fields of a record", Object.fromEntries(Array.from({ length: 1000 }, (_, at) => [at, 0]))],
    ])("the %s that it copies", (_, a) => {
      const patch = Array.from({ length: 100 }, (_, at) => ({
        op: "copy",
        from: "/data/a",
        path: `/data/${at}`,
      }));
      const root = Box.make.box({ data: { a } });
      fails(() => applyPatch(Box, root, patch, { maxNodes: 3500 }), "limit", /Operation 3 /);
      expect(applyPatch(Box, root, patch, { maxNodes: 101_000 }).data[99]).toEqual(a);
    });

    test("but not the rest of the tree, which it does not look into", () => {
      const { watch, ballast } = watchedBallast();
      const large = Doc.insert(tree, ballast, { into: [] });
      const patch = [
        { op: "copy", from: "/children/2/value", path: "/title" },
        { op: "move", from: "/children/2", path: "/children/0/children/0" },
      ];
      Doc.get(large, "absent");
      watch.reads = 0;
      expect(applyPatch(Doc, large, patch, { maxNodes: 2, maxDepth: 3 }).title).toBe("c");
      expect(watch.reads).toBeLessThan(100);
    });
  });

  test("a long list stays in order through many ops", () => {
    const a = page(...Array.from({ length: 5000 }, (_, at) => text(`t${at}`)));
    const b = Doc.set(a, [], { children: [...a.children].reverse() });
    expect(applyPatch(Doc, a, diff(Doc, a, b))).toEqual(b);
  });

  test.each(worlds)("a damaged patch gives what fast-json-patch does, or a TreeError ($name)", (world) => {
    fc.assert(
      fc.property(versions(world.Type, { maxNodes: 10 }), mutations, (trees, changes) => {
        const patch = mutate(diff(world.Type, trees[0], trees.at(-1)), changes);
        const result = outcomeOf(() => applyPatch(world.Type, trees[0], patch));
        if (!result) return;
        expect(isValid(world, result)).toBe(true);
        expectPlainAndFrozen(result);
        // fast-json-patch has rules of its own for the root and for these keys.
        const json = JSON.stringify(
          patch.map(({ op, path, from, value }) => ({
            op,
            path,
            from: /move|copy/.test(op) ? from : "/",
            value: /add|replace|test/.test(op) ? value : 0,
          })),
        );
        if (!/__proto__|constructor|"(path|from)":""/.test(json))
          expect(result).toEqual(jsonPatch.applyPatch(clone(trees[0]), JSON.parse(json)).newDocument);
      }),
      { numRuns: FUZZ_RUNS / 2 },
    );
  });
});
