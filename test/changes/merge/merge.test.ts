import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { defineTree, describeTree, t } from "kindtree";
import { merge } from "kindtree/changes";
import { arbitrary, versions } from "kindtree/testing";
import { describe, expect, test, vi } from "vitest";
import { clone, expectPlainAndFrozen, fails, leavingAlone, watchedBallast } from "../../support/laws";
import { looseTrees } from "../../support/loose";
import {
  Doc,
  docWorld,
  Expr,
  Form,
  image,
  isValid,
  nodesOf,
  outline,
  page,
  placesOf,
  sample,
  section,
  text,
  worlds,
} from "../../support/worlds";

const { set, insert, remove, move, replace } = Doc;
const base = sample();

function merged(ours, theirs, resolve?, from = base) {
  const result = leavingAlone([from, ours, theirs], () => merge(Doc, from, ours, theirs, { resolve }));
  expect(isValid(docWorld, result.tree)).toBe(true);
  expectPlainAndFrozen(result.tree);
  expect(JSON.parse(JSON.stringify(result.conflicts))).toStrictEqual(result.conflicts);
  expect(merge(Doc, clone(from), clone(ours), clone(theirs), { resolve })).toEqual(result);
  return result;
}

describe("combines", () => {
  const bold = (doc) => set(doc, "a2", { bold: true });
  const typed = (doc) => set(doc, "a2", { value: "new" });
  const moved = (doc) => move(doc, "a", { into: "b1" });
  const added = (id, place) => (doc) => insert(doc, text(id), place);

  test.each(
    Object.entries({
      "edits of different fields": [bold, typed],
      "a move with an edit inside the moved node": [moved, typed],
      "a move with an insert inside the moved node": [moved, added("n", { after: "a1" })],
      "inserts into one list": [added("m", { before: "a1" }), added("n", { after: "a2" })],
      "removals of neighbours": [(doc) => remove(doc, "a1"), (doc) => remove(doc, "a2")],
      "a wrap with an edit inside": [(doc) => replace(doc, "a", (old) => section("w", old)), typed],
      "an unwrap with an edit inside": [(doc) => replace(doc, "a", (old) => old.children), typed],
      "a new root with an edit": [(doc) => section("top", ...doc.children), typed],
    }),
  )("%s", (_, [first, second]) => {
    const expected = { tree: second(first(base)), conflicts: [] };
    expect(merged(first(base), second(base))).toEqual(expected);
    expect(merged(second(base), first(base))).toEqual(expected);
  });

  test.each([bold, moved, added("n", { after: "a1" }), (doc) => remove(doc, "a")])(
    "the same change on both sides (%#)",
    (change) => {
      const [ours, theirs] = [(doc) => set(doc, "c", { bold: true }), (doc) => set(doc, "i", { src: "" })];
      expect(merged(ours(change(base)), theirs(change(base)))).toEqual({
        tree: ours(theirs(change(base))),
        conflicts: [],
      });
    },
  );

  test("inserts at one place keep each side's run together, ours first", () => {
    const [ours, theirs] = ["m", "n"].map((id) =>
      insert(base, [text(`${id}1`), text(`${id}2`)], { after: "a1" }),
    );
    const { tree } = merged(ours, theirs);
    expect(outline(tree.children[0])).toBe("a(a1 m1 m2 n1 n2 a2 a3)");
    expect(tree.children[1]).toBe(base.children[1]);
  });

  test("inserts that both sides made anchor the others", () => {
    const run = (...ids) =>
      insert(
        base,
        ids.map((id) => text(id)),
        { after: "a1" },
      );
    expect(outline(merged(run("m", "s", "m2"), run("n", "s", "n2")).tree.children[0])).toBe(
      "a(a1 m n s m2 n2 a2 a3)",
    );
    expect(merged(run("s", "t"), run("t", "s")).conflicts).toMatchObject([{ type: "move" }]);
  });

  test("two places are one if all between them is leaving", () => {
    const [ours, theirs] = [move(remove(base, "a2"), "c", { after: "a1" }), move(base, "c", { after: "a2" })];
    expect(merged(ours, theirs)).toEqual({ tree: ours, conflicts: [] });
    expect(merged(ours, move(base, "c", { after: "a3" })).conflicts).toMatchObject([
      { type: "move", id: "c" },
    ]);
  });

  test("without ids, the same insert on both sides counts once, and another elsewhere counts too", () => {
    const of = (name, ...values) =>
      Expr.make.call({ name, args: values.map((value) => Expr.make.num({ value })) });
    expect(merge(Expr, of("min", 1), of("max", 1, 2), of("min", 1, 2)).tree).toEqual(of("max", 1, 2));
    expect(merge(Expr, of("min", 1), of("min", 2, 1), of("min", 1, 2)).tree).toEqual(of("min", 2, 1, 2));
  });

  test("a removal inside a removed node, and an insert beside one", () => {
    expect(merged(remove(base, "a"), remove(base, "a2"))).toEqual({ tree: remove(base, "a"), conflicts: [] });
    expect(outline(merged(remove(base, "a2"), added("n", { after: "a2" })(base)).tree.children[0])).toBe(
      "a(a1 n a3)",
    );
  });

  test("without ids, changes in different subtrees and fields", () => {
    const { num, add, call } = Expr.make;
    const n = (value) => num({ value });
    const of = (name, args, right) => add({ left: call({ name, args: args.map(n) }), right: n(right) });
    expect(merge(Expr, of("min", [1, 2], 3), of("max", [0, 1, 2], 3), of("min", [1, 5], 4))).toEqual({
      tree: of("max", [0, 1, 5], 4),
      conflicts: [],
    });
  });

  test.each([undefined, null, []])(
    "an insert with the removal of the last child, which leaves %j",
    (empty) => {
      const Text = describeTree({ _: ["content"] });
      const of = (...content) => ({
        kind: "p",
        ...(content.length ? { content } : empty !== undefined && { content: empty }),
      });
      const [hi, image] = [{ kind: "hi" }, { kind: "image" }];
      for (const [from, first, second, tree] of [
        [of(hi), of(), of(hi, image), of(image)],
        [of(hi), of(), { ...of(hi), n: 1 }, { ...of(), n: 1 }],
        [of(), { kind: "p", content: [] }, of(image), of(image)],
        [of(of(hi), image), of(of(), image), of(image), of(image)],
      ]) {
        expect(merge(Text, from, first, second)).toStrictEqual({ tree, conflicts: [] });
        expect(merge(Text, from, second, first)).toStrictEqual({ tree, conflicts: [] });
      }
      expect(merge(Text, of(), of(hi), of(image))).toStrictEqual({ tree: of(hi, image), conflicts: [] });
    },
  );

  test("without a look into what the versions share", () => {
    const { watch, ballast } = watchedBallast();
    const large = insert(base, ballast, { into: "a" });
    const [ours, theirs] = [added("n", { into: "a" })(moved(large)), remove(typed(large), "c")];
    watch.reads = 0;
    expect(Doc.get(merge(Doc, large, ours, theirs).tree, "ballast")).toBe(ballast);
    expect(watch.reads).toBeLessThan(200);
  });
});

describe("reports", () => {
  const captionless = remove(base, "cap");
  test.each([
    ["field", set(base, "c", { value: "ours" }), set(base, "c", { value: "theirs" })],
    ["remove", remove(base, "a"), set(base, "a2", { bold: true })],
    ["remove", set(base, "a2", { bold: true }), remove(base, "a")],
    ["remove", remove(base, "b"), insert(base, text("n"), { into: "b1" })],
    ["remove", remove(base, "b"), move(base, "c", { into: "b1" })],
    ["remove", remove(base, "c"), move(base, "c", { into: "b1" })],
    ["move", move(base, "c", { into: "a" }), move(base, "c", { into: "b" })],
    ["cycle", move(base, "a", { into: "b1" }), move(base, "b", { into: "a" })],
    [
      "schema",
      insert(base, text("n", "ours"), { into: "a" }),
      insert(base, text("n", "theirs"), { into: "b" }),
    ],
    [
      "schema",
      insert(captionless, text("m"), { into: "i" }),
      insert(captionless, text("n"), { into: "i" }),
      captionless,
    ],
  ])("a conflict of type %s, which either side can win (%#)", (type, ours, theirs, from = base) => {
    expect(merged(ours, theirs, undefined, from)).toMatchObject({
      tree: ours,
      conflicts: [{ type, winner: "ours" }],
    });
    const { tree, conflicts } = merged(ours, theirs, () => "theirs", from);
    expect(tree).toEqual(theirs);
    expect(conflicts).toMatchObject([{ type, winner: "theirs" }]);
  });

  test("what lost, and takes a value from resolve", () => {
    const [ours, theirs] = ["x", "y"].map((value) => set(base, "c", { value }));
    const change = { type: "set", path: ["children", 2], id: "c", field: "value" };
    expect(merged(ours, theirs).conflicts).toMatchObject([
      {
        path: ["children", 2],
        id: "c",
        ours: [{ ...change, value: "x" }],
        theirs: [{ ...change, value: "y" }],
      },
    ]);
    const joined = merged(ours, theirs, (conflict) => ({
      value: conflict.ours[0].value + conflict.theirs[0].value,
    }));
    expect([Doc.get(joined.tree, "c").value, joined.conflicts[0].winner]).toEqual(["xy", "resolved"]);
    fails(() => merge(Doc, base, ours, theirs, { resolve: () => "mine" }), "bad-argument");
    fails(
      () => merge(Doc, base, ours, theirs, { resolve: () => ({ value: 1 }) }),
      "bad-argument",
      /found 1; expected a string/,
    );
  });

  test("a promise from resolve as a mistake, and leaves no rejection unhandled", async () => {
    const [ours, theirs] = ["x", "y"].map((value) => set(base, "c", { value }));
    const unhandled = vi.fn();
    process.on("unhandledRejection", unhandled);
    const resolve = () => Promise.reject(new Error("no answer"));
    fails(() => merge(Doc, base, ours, theirs, { resolve }), "bad-argument", /a promise from resolve/);
    await new Promise((done) => setTimeout(done));
    process.off("unhandledRejection", unhandled);
    expect(unhandled).not.toHaveBeenCalled();
  });

  test("a broken check, and keeps the changes that do fit", () => {
    const { group, input } = Form.make;
    const form = group({
      key: 0,
      head: null,
      items: [input({ key: 1, low: 1, high: 9 }), input({ key: 2, low: 1, high: 9 })],
    });
    const { tree, conflicts } = merge(
      Form,
      form,
      Form.set(form, 1, { low: 5 }),
      Form.set(Form.set(form, 1, { high: 2, note: "n" }), 2, { low: 3 }),
    );
    expect(tree.items).toMatchObject([{ low: 5, high: 9, note: "n" }, { low: 3 }]);
    expect(conflicts).toMatchObject([
      {
        type: "schema",
        id: 1,
        message: expect.stringMatching("low is above high"),
        theirs: [{ field: "high", value: 2 }],
      },
    ]);
  });

  test("a node that changed its kind stands or falls with its other fields", () => {
    const [from, ours, theirs] = [section("x"), text("x"), image("x")].map((node) => page(node));
    expect(merged(ours, theirs, undefined, from)).toMatchObject({
      tree: ours,
      conflicts: [{ type: "field" }],
    });
    expect(merged(ours, theirs, () => "theirs", from)).toMatchObject({
      tree: theirs,
      conflicts: [{ type: "field" }],
    });
    const retitled = set(from, "x", { title: "T" });
    expect(merged(ours, retitled, () => "theirs", from)).toMatchObject({
      tree: retitled,
      conflicts: [{ type: "field" }],
    });
    const both = merged(set(base, "c", { value: "x" }), set(base, "c", { value: "y", bold: true })).tree;
    expect(Doc.get(both, "c")).toMatchObject({ value: "x", bold: true });
  });

  test("a removal does not take along what its side had moved out, if that move loses", () => {
    const theirs = remove(move(base, "b1", { into: "a" }), "b");
    const { tree, conflicts } = merged(remove(base, "a"), theirs);
    expect(outline(tree)).toBe("root(b(b1(b11)) c i(cap))");
    expect(conflicts.flatMap((conflict) => conflict.theirs.map(({ type, id }) => `${type} ${id}`))).toEqual([
      "remove b",
      "move b1",
    ]);
  });

  test("both moves of a cycle, and lets each conflict be decided on its own", () => {
    const from = page(...["p", "q", "r", "s"].map((id) => section(id)));
    const nest = (...pairs) => pairs.reduce((doc, [id, into]) => move(doc, id, { into }), from);
    const [ours, theirs] = [nest("pq", "rs"), nest("qp", "sr")];
    expect(merged(ours, theirs, undefined, from).conflicts).toMatchObject([
      { type: "cycle", ours: [{ id: "p" }], theirs: [{ id: "q" }] },
      { type: "cycle", ours: [{ id: "r" }], theirs: [{ id: "s" }] },
    ]);
    expect(
      outline(
        merged(ours, theirs, (conflict) => (conflict.theirs[0].id === "s" ? "theirs" : "ours"), from).tree,
      ),
    ).toBe("root(q(p) r(s))");
    fails(() => merge(Doc, from, ours, theirs, { resolve: () => ({ value: 1 }) }), "bad-argument");
  });

  describe("many conflicts at the cost of each", () => {
    let checks = 0;
    const Pairs = defineTree(
      {
        top: { items: t.children() },
        pair: { items: t.children().max(3) },
        box: { n: t.number().default(0), items: t.children() },
      },
      {
        id: "id",
        checks: {
          pair: ({ items }) => (checks++, items.filter(({ n }) => n > 0).length < 2 || "two are set"),
        },
      },
    );
    const box = (id, n = 0, ...items) => ({ kind: "box", id, n, items });

    test.each([
      ["cycle", "moves", (a, b) => [box(a, 0, box(b))], (a, b) => [box(b, 0, box(a))]],
      [
        "schema",
        "a bound",
        (a, b) => [box(a), box(b), box(`${a}+`)],
        (a, b) => [box(a), box(b), box(`${b}+`)],
      ],
      [
        "schema",
        "ids",
        (a, b) => [box(a, 0, box(`${a}+`)), box(b)],
        (a, b) => [box(a), box(b, 0, box(`${a}+`, 1))],
      ],
      ["schema", "a parent's check", (a, b) => [box(a, 1), box(b)], (a, b) => [box(a), box(b, 1)]],
    ])("%s, from %s", (type, _, ours, theirs) => {
      const [few, many] = [20, 200].map((count) => {
        const trees = [(a, b) => [box(a), box(b)], ours, theirs].map((itemsOf) => {
          const pair = (_, at) => ({ kind: "pair", id: `p${at}`, items: itemsOf(`a${at}`, `b${at}`) });
          return Pairs.parse({ kind: "top", id: "top", items: Array.from({ length: count }, pair) });
        });
        checks = 0;
        const { tree, conflicts } = merge(Pairs, ...trees);
        expect(tree).toBe(trees[1]);
        expect(conflicts.map((conflict) => conflict.type)).toEqual(Array(count).fill(type));
        return checks;
      });
      expect(many).toBeLessThan(15 * few);
    });
  });

  test("a check far above the edits", () => {
    const sum = (node) => node.items.reduce((total, item) => total + sum(item), node.n);
    const Deep = defineTree(
      { top: { n: t.number(), items: t.children() }, box: { n: t.number(), items: t.children() } },
      { checks: { top: (top) => sum(top) < 2 || "too much" } },
    );
    const chain = (n, level) => ({
      kind: "box",
      n: level ? 0 : n,
      items: level ? [chain(n, level - 1)] : [],
    });
    const top = (a, b) => ({ kind: "top", n: 0, items: [chain(a, 30), chain(b, 40)] });
    expect(merge(Deep, top(0, 0), top(1, 0), top(0, 1))).toMatchObject({
      tree: top(1, 0),
      conflicts: [{ type: "schema", message: expect.stringMatching("too much") }],
    });
  });

  test("a change of kind against an insert below", () => {
    const from = page(section("x"));
    const { tree, conflicts } = merged(page(image("x")), page(section("x", text("t"))), undefined, from);
    expect([tree, conflicts.length]).toEqual([page(image("x")), 1]);
  });
});

describe("as a property", () => {
  const resolves = fc.constantFrom(
    undefined,
    () => "theirs",
    ({ path }) => (path.length % 4 ? "ours" : "theirs"),
  );
  // The middle of a line of versions is a base from which both ends are a few edits away.
  const triples = (Type) =>
    fc.oneof(
      {
        arbitrary: versions(Type, { count: 9, maxNodes: 20 }).map((trees) => [trees[4], trees[0], trees[8]]),
        weight: 3,
      },
      {
        arbitrary: versions(Type, { count: 7, maxNodes: 20 }).map((trees) => [trees[0], trees[4], trees[6]]),
        weight: 1,
      },
      { arbitrary: fc.array(arbitrary(Type, { maxNodes: 8 }), { minLength: 3, maxLength: 3 }), weight: 1 },
    );

  test.each(worlds)("the tree is valid, and an unchanged side gives the other ($name)", (world) => {
    fc.assert(
      fc.property(triples(world.Type), resolves, ([from, ours, theirs], resolve) => {
        const { tree } = merge(world.Type, from, ours, theirs, { resolve });
        expect(isValid(world, tree)).toBe(true);
        expectPlainAndFrozen(tree);
        expect(merge(world.Type, from, clone(from), theirs)).toEqual({ tree: theirs, conflicts: [] });
        expect(merge(world.Type, from, ours, clone(from))).toEqual({ tree: ours, conflicts: [] });
      }),
    );
  });

  test.each([undefined, "id"])("one side's changes all survive another's new field (id: %s)", (id) => {
    const Loose = describeTree({ a: ["x", "y"], b: ["y", "z"], c: [], top: ["x"] }, { id });
    const top = (x, more?) => ({ kind: "top", id: "top", x, ...more });
    fc.assert(
      fc.property(looseTrees, looseTrees, looseTrees, resolves, (from, next, other, resolve) => {
        const expected = { tree: top(next, { extra: 1 }), conflicts: [] };
        expect(merge(Loose, top(from), top(from, { extra: 1 }), top(next))).toEqual(expected);
        expect(merge(Loose, top(from), top(next), top(from, { extra: 1 }))).toEqual(expected);
        Loose.parse(clone(merge(Loose, from, next, other, { resolve }).tree));
      }),
    );
  });

  /** What a tree says of each id: that it is there, its parent and slot, and each field. */
  function factsOf(world, tree) {
    const facts = new Map();
    for (const { node, parent, path } of placesOf(world, tree)) {
      const fields = Object.entries(node).filter(([key]) => !world.slots.includes(key));
      facts.set(node[world.id], {
        ...Object.fromEntries(fields),
        "(place)": [parent?.[world.id], path.findLast((key) => typeof key === "string")],
      });
    }
    return facts;
  }

  test.each(worlds.filter(({ id }) => id))(
    "each change is in the tree or in a conflict, and nothing else is ($name)",
    (world) => {
      fc.assert(
        fc.property(triples(world.Type), resolves, ([from, ours, theirs], resolve) => {
          const { tree, conflicts } = merge(world.Type, from, ours, theirs, { resolve });
          const [old, result] = [factsOf(world, from), factsOf(world, tree)];
          const sides = { ours: factsOf(world, ours), theirs: factsOf(world, theirs) };
          for (const [side, facts] of Object.entries(sides)) {
            const lost = conflicts
              .filter(({ winner }) => winner !== side)
              .flatMap((conflict) => conflict[side]);
            const covers = ({ value }, id) => nodesOf(world, value).some((node) => node[world.id] === id);
            const isLost = (id, key?) =>
              lost.some((change) =>
                change.type === "set" ? change.id === id && change.field === key : covers(change, id),
              );
            for (const id of old.keys())
              if (!facts.has(id) && result.has(id))
                expect(
                  lost.some((change) => change.type === "remove" && covers(change, id)),
                  `${side} removed ${id}`,
                ).toBe(true);
            for (const [id, fields] of facts) {
              for (const key of Object.keys({ ...fields, ...old.get(id) })) {
                const holds = (other) => isDeepStrictEqual(other.get(id)?.[key], fields[key]);
                expect(
                  holds(old) || holds(result) || isLost(id, key),
                  `${side} changed ${key} of ${id}`,
                ).toBe(true);
              }
            }
          }
          for (const [id, fields] of result)
            for (const key in fields)
              expect([old, sides.ours, sides.theirs].map((facts) => facts.get(id)?.[key])).toContainEqual(
                fields[key],
              );
          for (const id of old.keys())
            if (conflicts.length === 0 && sides.ours.has(id) && sides.theirs.has(id))
              expect(result.has(id)).toBe(true);
        }),
      );
    },
  );
});
