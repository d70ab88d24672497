// diff, applyPatch, merge, share and packed histories, on each shape of tree.
import fc from "fast-check";
import { defineTree, describeTree, t } from "kindtree";
import { applyPatch, commit, createHistory, diff, merge, packHistory, unpackHistory } from "kindtree/changes";
import { describe, expect, test } from "vitest";
import { clone, expectPlainAndFrozen, fails, objectsIn } from "../support/laws";
import { EVERY_SHAPE, shapedForests } from "../support/loose";
import { outcomeOf } from "../support/mutate";
import { dice, edited, Notes, outlineOf } from "../support/notes";
import { roundTrip } from "../support/patches";
import { RUNS, SEED } from "../support/samples";

/** Each layout writes a note, given its children as written. `isLoose` ones have no order or merge less. */
const layouts = [
  {
    name: "a slot and an id in props, in a forest",
    slots: [["props", "items"]],
    options: { id: ["props", "id"], forest: true },
    write: (fields, items) => ({ kind: "note", props: { ...fields, items } }),
  },
  {
    name: "an id in attrs, and no empty lists",
    slots: ["content"],
    options: { id: ["attrs", "id"] },
    write: (attrs, content) => ({ kind: "note", attrs, ...(content.length > 0 && { content }) }),
  },
  {
    name: "records on the way that come and go",
    slots: [["body", "inner", "items"]],
    write: (fields, items) => ({
      kind: "note",
      ...fields,
      ...(items.length > 0 && { body: { inner: { items } } }),
    }),
  },
  {
    name: '"*" over a record',
    slots: [["map", "*"]],
    isLoose: true,
    write: (fields, items) => ({
      kind: "note",
      ...fields,
      map: Object.fromEntries(items.map((item) => [item.text, item])),
    }),
  },
  {
    name: "rows",
    slots: [["rows", "*"]],
    write: (fields, items) => ({ kind: "note", ...fields, rows: [items, []] }),
  },
  {
    name: "wrappers",
    slots: [["args", "*", "value"]],
    isLoose: true,
    write: (fields, items) => ({
      kind: "note",
      ...fields,
      args: items.map((value) => ({ spread: value.text < "n5", value })),
    }),
  },
  {
    name: "no tags",
    slots: ["items"],
    options: { untagged: "note" },
    write: (fields, items) => ({ ...fields, items }),
  },
  {
    name: "scalars",
    slots: ["items"],
    options: { scalars: true },
    write: (fields, items) => ({ kind: "note", ...fields, items: ["first", ...items, 0] }),
  },
  {
    name: "a defined forest",
    options: { forest: true },
    write: (fields, items) => ({ kind: "note", ...fields, items }),
  },
];

describe.each(layouts)("$name", ({ slots, options, write, isLoose }) => {
  describe.each([true, false])("with ids: %s", (hasIds) => {
    const given = { id: "id", ...options, ...(!hasIds && { id: undefined }) };
    const Type = slots
      ? describeTree({ note: slots }, given)
      : defineTree({ note: { text: t.string(), done: t.boolean(), items: t.children() } }, given);
    const nodeOf = ({ id, text, done, notes }) =>
      write({ ...(hasIds && { id }), text, done }, notes.map(nodeOf));
    const treeOf = (note) => (options?.forest ? note.notes.map(nodeOf) : nodeOf(note));
    function* samples(count) {
      for (const roll = dice(SEED); count > 0;) {
        const base = outlineOf(12, roll);
        const notes = [base, edited(base, 2, "o", roll), edited(base, 2, "t", roll)];
        if (notes.some(({ id }) => id !== base.id) && options?.forest) continue;
        yield notes;
        count--;
      }
    }

    test("patches apply everywhere, share reuses each equal node, and histories pack", () => {
      for (const notes of samples(RUNS / 8)) {
        const [a, b, c] = notes.map((note) => Type.parse(treeOf(note)));
        roundTrip(Type, a, b);
        const shared = Type.share(a, clone(b));
        expect(shared).toStrictEqual(b);
        const olds = new Map(Type.findAll(a, "note").map((node) => [JSON.stringify(node), node]));
        for (const node of Type.findAll(shared, "note"))
          expect(node).toBe(olds.get(JSON.stringify(node)) ?? node);
        const history = commit(commit(createHistory(a), b), c);
        expect(unpackHistory(Type, clone(packHistory(Type, history)))).toEqual(history);
      }
    });

    test("a merge gives what it does in plain slots", () => {
      const tally = { same: 0, conflict: 0, other: 0 };
      for (const notes of samples(RUNS / 2)) {
        const expected = merge(Notes, ...notes);
        const { tree, conflicts } = merge(Type, ...notes.map(treeOf));
        expectPlainAndFrozen(tree);
        Type.parse(clone(tree));
        if (expected.conflicts.length > 0) continue;
        const places = (root) =>
          [...Type.cursors(root)].map(({ node, parent }) =>
            [node, parent?.node]
              .map((part) => JSON.stringify(part, ["props", "attrs", "text", "done"]))
              .join(),
          );
        const [found, wanted] = [tree, treeOf(expected.tree)].map(
          (root) => `${isLoose ? places(root).sort() : places(root)}`,
        );
        tally[conflicts.length > 0 ? "conflict" : found === wanted ? "same" : "other"]++;
      }
      if (process.env.TALLY) console.log(tally);
      expect(tally.other).toBeLessThanOrEqual(hasIds ? 0 : tally.same / 50);
      expect(tally.conflict).toBeLessThanOrEqual(isLoose ? tally.same : hasIds ? 0 : tally.same / 10);
    });
  });
});

describe.each([undefined, ["props", "id"]])("every shape at once (id: %j)", (id) => {
  const Type = describeTree(EVERY_SHAPE[0], { ...EVERY_SHAPE[1], id });
  const top = (x, more?) => [{ kind: "a", props: { id: "top" }, x, ...more }];

  test("patches apply everywhere, and share gives an equal forest", () => {
    fc.assert(
      fc.property(shapedForests, shapedForests, (a, b) => {
        roundTrip(Type, a, b);
        expect(Type.share(a, b)).toStrictEqual(b);
      }),
    );
  });

  test("one side's changes all survive another's new field, and any merge is valid", () => {
    const resolves = fc.constantFrom(undefined, () => "theirs");
    fc.assert(
      fc.property(shapedForests, shapedForests, shapedForests, resolves, (from, next, other, resolve) => {
        const expected = { tree: top(next, { extra: 1 }), conflicts: [] };
        expect(merge(Type, top(from), top(from, { extra: 1 }), top(next))).toStrictEqual(expected);
        expect(merge(Type, top(from), top(next), top(from, { extra: 1 }))).toStrictEqual(expected);
        const { tree, conflicts } = merge(Type, from, next, other, { resolve });
        Type.parse(clone(tree));
        expect(JSON.parse(JSON.stringify(conflicts))).toStrictEqual(conflicts);
        // A conflict is at a node, a scalar or the top, and never at a record or a list on the way.
        for (const { path } of conflicts) {
          const found = path.reduce((holder, key) => holder[key], from);
          if (path.length > 0 && typeof found === "object" && found) expect(Type.get(from, path)).toBe(found);
        }
      }),
    );
  });
});

describe("by example", () => {
  const n = (id, fields?) => ({ kind: "n", id, ...fields });
  const Tree = describeTree(
    { _: [["props", "items"], ["args", "*", "value"], ["map", "*"], "children"] },
    { id: "id", scalars: true, mergeBy: { title: "text" } },
  );
  const merged = (versions, resolve?) =>
    merge(Tree, ...versions.map((fields) => n("r", fields)), { resolve });

  test("a record on the way merges key by key, also if both sides made it or one dropped it", () => {
    for (const [base, ours, theirs, props] of [
      [
        { a: 1, b: 1 },
        { a: 2, b: 1 },
        { a: 1, items: [n("x")] },
        { a: 2, items: [n("x")] },
      ],
      [
        undefined,
        { a: 1, items: [n("x")] },
        { b: 1, items: [n("y")] },
        { a: 1, b: 1, items: [n("x"), n("y")] },
      ],
      [{ a: 1, items: [n("x")] }, undefined, { a: 1, b: 1, items: [n("x")] }, { b: 1 }],
      [{ title: "a b" }, { title: "A b" }, { title: "a B" }, { title: "A B" }],
    ])
      expect(merged([base, ours, theirs].map((part) => part && { props: part }))).toStrictEqual({
        tree: n("r", { props }),
        conflicts: [],
      });
  });

  test("a clash in it is the node's, and resolve's value replaces all of the field", () => {
    const versions = [1, 2, 3].map((a) => ({ props: { a, items: [n("x")] } }));
    const change = { type: "set", path: [], id: "r", field: "props", keys: ["a"] };
    expect(merged(versions).conflicts).toMatchObject([
      {
        type: "field",
        path: [],
        id: "r",
        ours: [{ ...change, value: 2 }],
        theirs: [{ ...change, value: 3 }],
      },
    ]);
    const props = { b: 1, items: [n("y"), n("x")] };
    expect(merged(versions, () => ({ value: props })).tree).toStrictEqual(n("r", { props }));
    fails(() => merged(versions, () => ({ value: { items: [n("r")] } })), "bad-argument");
  });

  test("two changes to a list of wrappers conflict, and edits inside the wrappers do not", () => {
    const call = (...nodes) => ({ args: nodes.map((value) => ({ spread: null, value })) });
    const versions = [call(n("a")), call(n("a"), n("x")), call(n("y"), n("a"))];
    expect(merged(versions)).toMatchObject({
      tree: versions[1],
      conflicts: [
        { type: "field", id: "r", theirs: [{ type: "insert", id: "y", path: ["args", 0, "value"] }] },
      ],
    });
    expect(merged(versions, () => "theirs").tree).toEqual(n("r", versions[2]));
    expect(merged([call(n("a")), call(n("x"), n("a")), call(n("a", { v: 1 }))])).toEqual({
      tree: n("r", call(n("x"), n("a", { v: 1 }))),
      conflicts: [],
    });
  });

  test("a wrapper moves with its node, and a record keeps the order of its keys", () => {
    const a = Tree.parse(n("r", { args: ["a", "b", "c"].map((id) => ({ spread: id, value: n(id) })) }));
    expect(roundTrip(Tree, a, Tree.move(a, "c", { before: "a" }))).toEqual([
      { op: "move", from: "/args/2", path: "/args/0" },
    ]);
    const map = (p, q) => ({ map: { p: n("p", p), q: n("q", q), s: n("s") } });
    expect(Object.keys(merged([map(), map({ v: 1 }), map({}, { v: 1 })]).tree.map)).toEqual(["p", "q", "s"]);
  });

  test("one scalar replaced in two ways is a conflict, and two scalars replaced are none", () => {
    const of = (...children) => ({ children });
    expect(merged([of("a", n("x")), of("b", n("x")), of("c", n("x"))])).toMatchObject({
      tree: of("b", n("x")),
      conflicts: [{ theirs: [{ type: "insert", value: "c" }] }],
    });
    expect(merged([of("a", n("x"), "b"), of("A", n("x"), "b"), of("a", n("x"), "B")])).toEqual({
      tree: n("r", of("A", n("x"), "B")),
      conflicts: [],
    });
  });

  test("a guard knows a node by an id in a record", () => {
    const Page = describeTree({ _: [["props", "items"]] }, { id: ["props", "id"], forest: true });
    const block = (id, gap = 0) => ({ kind: "block", props: { id, gap } });
    const patch = diff(Page, [block("a")], [block("a", 1)], { guard: true });
    expect(patch.map(({ op, path }) => `${op} ${path}`)).toEqual([
      "test /0/props/id",
      "test /0/props/gap",
      "replace /0/props/gap",
    ]);
    expect(outcomeOf(() => applyPatch(Page, [block("b"), block("a")], patch))).toBeUndefined();
  });

  test("share refuses a cycle, and keeps the carriers that did not change", () => {
    const loop = n("loop", { props: { items: [] } });
    loop.props.items.push(loop);
    fails(() => Tree.share(n("r"), loop), "cycle");
    const a = Tree.parse(n("r", { v: 1, props: { items: [n("x")] }, args: [{ value: n("y") }] }));
    const olds = objectsIn(a);
    expect(
      [...objectsIn(Tree.share(a, { ...clone(a), v: 2 }))].filter((part) => !olds.has(part)),
    ).toHaveLength(1);
  });
});
