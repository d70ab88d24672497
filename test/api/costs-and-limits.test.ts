// Input that is wide, sparse or deep in an unusual way: it costs its size, or is refused.
import { defineTree, describeTree, hash, REMOVE, structuredCopy, t, thaw, TreeError } from "kindtree";
import { applyPatch, diff, merge } from "kindtree/changes";
import { changedRows, fromRows, toRows } from "kindtree/formats";
import { describe, expect, test } from "vitest";
import { fails } from "../support/laws";

const range = (length, item) => Array.from({ length }, (_, at) => item(at));

describe.each([
  ["nodes", ["defs", "*"], (node) => node],
  ["wrappers", ["defs", "*", "value"], (value) => ({ value })],
])('a record of %s under a "*"', (_, slot, wrap) => {
  const Defs = describeTree({ _: [slot, "kids"] }, { tag: "type" });
  const SIZE = 200;
  const defs = Object.fromEntries(range(SIZE, (n) => [`k${n}`, wrap({ type: "def", n })]));
  const input = { type: "doc", kids: [{ type: "box", defs }] };
  const tree = Defs.parse(input);
  const paths = [...Defs.cursors(tree, "def")].map(({ path }) => path);
  const thin = { def: (node) => (node.n % 2 ? REMOVE : { ...node, seen: true }) };
  const thinned = Defs.rewrite(tree, thin);

  test.each(
    Object.entries({
      rewrite: () => Defs.rewrite(tree, thin),
      "rewrite of a mutable tree": () => Defs.rewrite(input, thin),
      migrate: () => Defs.parse(input, { migrate: { def: ({ n }) => (n % 2 ? REMOVE : undefined) } }),
      filter: () => Defs.filter(tree, ({ n }) => n % 2),
      get: () => paths.map((path) => Defs.get(tree, path)),
      removeAll: () => Defs.removeAll(tree, paths),
      "removeAll in a recipe": () => Defs.produce(tree, (draft) => void Defs.removeAll(draft, paths)),
      moveAll: () => Defs.moveAll(tree, paths, { into: [], slot: "kids" }),
      "a guarded diff that removes": () => diff(Defs, tree, thinned, { guard: true }),
      "a guarded diff that adds": () => diff(Defs, thinned, tree, { guard: true }),
      merge: () => merge(Defs, tree, thinned, Defs.remove(tree, paths[1])),
    }),
  )("is not listed once for each child by %s", (_, action) => {
    const { keys } = Object;
    let listings = 0;
    Object.keys = (object) => {
      const found = keys(object);
      if (found.length > SIZE / 4) listings++;
      return found;
    };
    try {
      action();
    } finally {
      Object.keys = keys;
    }
    expect(listings).toBeLessThan(SIZE / 3);
  });

  test("a cursor that was found by its path has its neighbours, and a selection its order", () => {
    const { previous, next } = Defs.cursor(tree, paths[7]);
    expect([previous.node.n, next.node.n]).toEqual([6, 8]);
    const moved = Defs.moveAll(tree, [paths[10], paths[9], paths[100]], { into: [], slot: "kids", index: 0 });
    expect(moved.kids.map(({ n }) => n)).toEqual([9, 10, 100, undefined]);
  });
});

const Box = defineTree(
  { box: { data: t.unknown().optional(), lid: t.child().optional(), items: t.children() } },
  { id: "id" },
);
const Page = describeTree({ _: ["kids", ["props", "items"], ["zones", "*"]] }, { tag: "type", id: "id" });
const Auto = describeTree({ _: "auto" }, { tag: "type" });
const box = (fields) => ({ kind: "box", id: "a", items: [], ...fields });
const page = (fields) => ({ type: "page", id: "a", ...fields });

describe("maxNodes", () => {
  const emptyLists = Object.fromEntries(range(20_000, (at) => [`k${at}`, []]));

  test.each([
    ["lists in a field", Box, box({ data: emptyLists })],
    ["the items of a list in a field", Box, box({ data: Array(100_000).fill(0) })],
    ["the holes in a slot", Page, page({ kids: Array(100_000).fill(null) })],
    ["the holes in a slot that was found", Auto, page({ kids: Array(100_000).fill(null) })],
    ['lists under a "*"', Page, page({ zones: emptyLists })],
  ])("bounds %s", (_, Type, input) => {
    const limits = { maxNodes: 10 };
    const tree = Type.parse(input);
    fails(() => Type.parse(input, limits), "limit", /maxNodes/);
    fails(() => Type.parse(tree, limits), "limit", /maxNodes/);
    fails(() => Type.parse(input, { ...limits, migrate: {} }), "limit", /maxNodes/);
    fails(() => Type.decode(JSON.stringify(input), limits), "limit", /maxNodes/);
    fails(() => applyPatch(Type, tree, [{ op: "replace", path: "", value: input }], limits), "limit");
  });

  test("still takes a tree of exactly that many nodes, with ordinary lists", () => {
    const items = range(99, (at) => box({ id: `n${at}`, data: range(500, Number) }));
    const input = box({ items, data: range(20_000, String) });
    expect(Box.parse(input, { maxNodes: 100 }).items).toHaveLength(99);
    expect(Box.decode(JSON.stringify(input), { maxNodes: 100 }).items).toHaveLength(99);
    fails(() => Box.parse(input, { maxNodes: 99 }), "limit");
  });
});

describe.each([
  ["", (list) => list],
  ["frozen ", Object.freeze],
])("a %ssparse list of length 4e9", (_, finish) => {
  const sparse = finish(Object.assign([], { length: 4e9 }));
  const tree = Box.parse(box({ items: [box({ id: "b" })] }));
  const Forest = describeTree({ _: ["kids"] }, { tag: "type", forest: true });

  describe.each([
    ["a field", Box, { data: sparse }],
    ["a field's record", Box, { data: { sparse } }],
    ["a slot", Box, { items: sparse }],
    ["a described slot", Page, { kids: sparse }],
    ["a carrier's place", Page, { props: sparse }],
    ["a field that may be a slot", Auto, { kids: sparse }],
  ])("in %s", (_, Type, fields) => {
    const build = Type === Box ? box : page;
    const [input, root] = [build(fields), Type.parse(build({}))];
    const [[key, value]] = Object.entries(fields);
    test.each(
      Object.entries({
        parse: () => Type.parse(input, { maxNodes: Infinity }),
        migrate: () => Type.parse(input, { migrate: {} }),
        create: () => Type.create(input.kind ?? input.type, fields),
        set: () => Type.set(root, [], fields),
        replace: () => Type.replace(root, [], input),
        produce: () => Type.produce(root, (draft) => void Object.assign(draft, fields)),
        "set in a recipe": () => Type.produce(root, (draft) => void Type.set(draft, [], fields)),
        rewrite: () => Type.rewrite(root, () => input),
        share: () => Type.share(root, input),
        encode: () => Type.encode(input),
        diff: () => diff(Type, root, input),
        merge: () => merge(Type, root, root, input),
        applyPatch: () => applyPatch(Type, root, [{ op: "add", path: `/${key}`, value }]),
        structuredCopy: () => structuredCopy(input),
        thaw: () => thaw(input),
        hash: () => hash(input),
      }),
    )("is refused by %s", (_, action) => void fails(action, "limit"));
  });

  test.each(
    Object.entries({
      "a forest": () => Forest.parse(sparse),
      "a single slot's content": () => Box.parse(box({ lid: sparse })),
      "the nodes to insert": () => Box.insert(tree, sparse, { after: "b" }),
      "the nodes to put in one's place": () => Box.replace(tree, "b", sparse),
      "a selection": () => Box.removeAll(tree, sparse),
      "what a rule gives": () => Box.rewrite(tree, () => sparse),
      "a patch": () => applyPatch(Box, tree, sparse),
      rows: () => fromRows(Box, sparse),
      "a row's data": () => fromRows(Box, [{ id: "a", parent: null, data: box({ data: sparse }) }]),
    }),
  )("is refused as %s", (_, action) => expect(action).toThrow(TreeError));
});

test("a long list with no holes, and a short one with many, are copied", () => {
  expect(structuredCopy(Array(2 ** 20 + 1).fill(0))).toHaveLength(2 ** 20 + 1);
  expect(structuredCopy(Array(5000))).toHaveLength(5000);
});

test.each([
  ["unknown-kind", (at) => ({ kind: "bad", id: `x${at}` })],
  ["duplicate-id", () => box({ id: "x" })],
])("the paths of faults deep in a tree take about as much as the tree (%s)", (code, fault) => {
  const nest = (levels) =>
    range(levels, String).reduce((inner, id) => [box({ id, items: inner })], range(101, fault))[0];
  const [shallow, deep] = [100, 10_000].map((levels) => fails(() => Box.parse(nest(levels)), code).issues);
  expect(shallow).toHaveLength(100);
  expect(deep[0].path).toHaveLength(20_000);
  expect(deep.length).toBeLessThan(10);
});

describe("lists nested 10,000 deep where a record on the way to a slot should be", () => {
  const text = (inner) =>
    `{"type":"page","id":"a","props":${"[".repeat(10_000)}${inner}${"]".repeat(10_000)}}`;
  const [tree, other] = ["", "1"].map((inner) => Page.decode(text(inner)));
  const isTree = (result) => expect(Page.equals(result, tree)).toBe(true);

  test.each(
    Object.entries({
      children: () => expect(Page.cursor(tree, "a").children).toEqual([]),
      migrate: () => isTree(Page.decode(text(""), { migrate: {}, newIds: true })),
      rows: () => isTree(fromRows(Page, toRows(Page, tree))),
      changedRows: () => expect(changedRows(Page, tree, other).upsert).toHaveLength(1),
      filter: () => isTree(Page.filter(tree, () => false)),
      rewriteAsync: async () => isTree(await Page.rewriteAsync(tree, {})),
      thaw: () => isTree(Page.thaw(tree)),
      print: () => expect(Page.print(tree)).toMatch(/^page/),
      duplicate: () => isTree(Page.duplicate(tree, { newId: (id) => id })),
      share: () => isTree(Page.share(other, Page.thaw(tree))),
      produce: () => isTree(Page.produce(other, (draft) => void Page.set(draft, "a", { props: tree.props }))),
      patch: () => isTree(applyPatch(Page, other, diff(Page, other, tree, { guard: true }))),
      merge: () => isTree(merge(Page, other, tree, Page.thaw(tree)).tree),
    }),
  )("pass through %s", (_, check) => check());
});
