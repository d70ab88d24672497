import { produce } from "immer";
import { defineTree, describeTree, t } from "kindtree";
import { applyDelta, delta } from "kindtree/changes";
import { describe, expect, test } from "vitest";
import { expectPlainAndFrozen, fails, leavingAlone } from "../../support/laws";
import { Doc, Expr, image, outline, page, sample, section, text } from "../../support/worlds";

const base = sample();
const stored = (value) => JSON.parse(JSON.stringify(value));

/** Applies what one edit did to the result of another. */
function onto(ours, theirs, options?, Type = Doc, start = base) {
  const changes = stored(delta(Type, start, theirs));
  const result = leavingAlone(changes, () => applyDelta(Type, ours, changes, options));
  expectPlainAndFrozen(result.tree);
  return { ...result, clashes: result.conflicts.map(({ type, id, winner }) => `${type} ${id} ${winner}`) };
}

test("the stored form", () => {
  const a = page(text("x"), text("y"), image("i", text("cap")));
  const b = page(section("s", text("y", "why")), image("i"), text("x"));
  const form = `{"version":1,"changes":[
    {"type":"insert","id":"s","node":{"kind":"section","id":"s","title":"","children":[]},"to":{"parent":"root","slot":"children","after":null,"before":"i"}},
    {"type":"move","id":"i","from":{"parent":"root","slot":"children","after":"y","before":null},"to":{"parent":"root","slot":"children","after":"s","before":"x"}},
    {"type":"move","id":"y","from":{"parent":"root","slot":"children","after":"x","before":"i"},"to":{"parent":"s","slot":"children","after":null,"before":null}},
    {"type":"set","id":"y","field":"value","from":"y","to":"why"},
    {"type":"remove","id":"cap","node":{"kind":"text","id":"cap","value":"cap","bold":false},"from":{"parent":"i","slot":"caption"}}]}`;
  expect(delta(Doc, a, b)).toStrictEqual(JSON.parse(form));
  expect(applyDelta(Doc, a, JSON.parse(form))).toStrictEqual({ tree: b, conflicts: [] });
  expectPlainAndFrozen(delta(Doc, a, b));
});

test("the stored form of paths, wrappers, forms and key order", () => {
  const Any = describeTree(
    {
      n: [
        ["props", "one"],
        ["args", "*", "value"],
        ["map", "*"],
      ],
    },
    { untagged: "n", id: "id" },
  );
  const a = { id: 0, props: { x: 1, one: null }, args: [], map: { p: { id: 1 }, q: { id: 2 } } };
  const b = {
    id: 0,
    props: { x: 2 },
    args: [{ dots: true, value: { id: 3 } }],
    map: { q: { id: 2 }, p: { id: 1 } },
  };
  const form = `{"version":1,"changes":[
    {"type":"set","id":0,"field":"props","keys":["x"],"from":1,"to":2},
    {"type":"set","id":0,"field":"props","keys":["one"],"from":null,"of":"form"},
    {"type":"set","id":0,"field":"map","keys":["*"],"from":["p","q"],"to":["q","p"],"of":"order"},
    {"type":"set","id":0,"field":"args","from":[],"to":[{"value":{"dots":true,"value":null},"nodes":[{"id":3,"keys":["value"]}]}],"of":"list"},
    {"type":"insert","id":3,"node":{"id":3},"to":{"parent":0,"slot":"args","after":null,"before":null}}]}`;
  expect(delta(Any, a, b)).toStrictEqual(JSON.parse(form));
  expect(JSON.stringify(applyDelta(Any, a, JSON.parse(form)).tree)).toBe(JSON.stringify(b));
});

test("what is untouched or only moved keeps its identity, and no change gives the same root", () => {
  const { tree } = onto(base, Doc.move(base, "b", { into: "a" }));
  expect(Doc.get(tree, "b")).toBe(Doc.get(base, "b"));
  expect(onto(base, base).tree).toBe(base);
  const edited = Doc.remove(Doc.set(base, "c", { bold: true }), "a");
  expect(onto(edited, edited)).toMatchObject({ conflicts: [] });
  expect(onto(edited, edited).tree).toBe(edited);
});

test.each([
  ["after `after`", (tree) => Doc.insert(tree, text("o"), { before: "a1" }), "a2", "a(o a1 a2 x y a3)"],
  ["else before `before`", (tree) => Doc.remove(tree, "a1"), "a1", "a(x y a2 a3)"],
  ["else last", (tree) => Doc.removeAll(tree, ["a1", "a2"]), "a1", "a(a3 x y)"],
  ["not after one that left the slot", (tree) => Doc.move(tree, "a1", { into: "b" }), "a1", "a(x y a2 a3)"],
  ["first stays first", (tree) => Doc.remove(tree, "a1"), undefined, "a(x y a2 a3)"],
])("a run of new nodes goes %s", (_, edit, after, wanted) => {
  const theirs = Doc.insert(base, [text("x"), text("y")], after ? { after } : { before: "a1" });
  const { tree, conflicts } = onto(edit(base), theirs);
  expect([outline(Doc.get(tree, "a")), conflicts]).toEqual([wanted, []]);
});

describe("conflicts", () => {
  const valued = (value) => Doc.set(base, "c", { value });

  test("a field that is neither `from` nor `to`", () => {
    const change = (value) => [{ type: "set", path: ["children", 2], id: "c", field: "value", value }];
    expect(onto(valued("ours"), valued("theirs"))).toMatchObject({
      tree: valued("ours"),
      conflicts: [{ type: "field", path: ["children", 2], ours: change("ours"), theirs: change("theirs") }],
    });
    expect(onto(valued("ours"), valued("theirs"), { resolve: () => "theirs" }).tree).toEqual(
      valued("theirs"),
    );
    expect(onto(valued("ours"), valued("theirs"), { resolve: () => ({ value: "both" }) })).toMatchObject({
      tree: valued("both"),
      clashes: ["field c resolved"],
    });
  });

  test("`mergeBy` joins two changes, also beneath `props`", () => {
    const Cards = describeTree(
      { card: [["props", "cards"]] },
      { untagged: "card", id: "id", mergeBy: { text: "text", style: "key" } },
    );
    const card = (text, color, size) => ({ id: 1, props: { text }, style: { color, size } });
    const result = onto(
      card("a big cat", "blue", 1),
      card("a small dog", "green", 2),
      {},
      Cards,
      card("a small cat", "red", 1),
    );
    expect(result).toMatchObject({
      tree: card("a big dog", "blue", 2),
      conflicts: [{ theirs: [{ field: "style", keys: ["color"], value: "green" }] }],
    });
  });

  test("a change to a node that is gone, and the rest still goes in", () => {
    const theirs = Doc.insert(Doc.set(valued("new"), "a1", { bold: true }), text("x"), { into: "a" });
    const { tree, clashes } = onto(Doc.remove(base, "a"), theirs, { resolve: () => "theirs" });
    expect([tree, clashes]).toEqual([Doc.remove(valued("new"), "a"), ["remove a1 ours", "remove a ours"]]);
  });

  test("a removal of what has changed since", () => {
    const [ours, theirs] = [Doc.set(base, "b11", { bold: true }), Doc.remove(base, "b")];
    expect(onto(ours, theirs)).toMatchObject({ tree: ours, clashes: ["remove b ours"] });
    expect(onto(ours, theirs, { resolve: () => "theirs" })).toMatchObject({
      tree: theirs,
      clashes: ["remove b theirs"],
    });
    expect(onto(Doc.remove(Doc.move(base, "b1", { into: "a" }), "b"), theirs).clashes).toEqual([
      "remove b ours",
    ]);
  });

  test("a removal does not take along a node whose move out of it failed", () => {
    const ours = Doc.remove(base, "a");
    const result = onto(ours, Doc.remove(Doc.move(base, "b1", { into: "a" }), "b"));
    expect(result).toMatchObject({ tree: ours, clashes: ["remove b ours", "remove b1 ours"] });
  });

  test("a cycle", () => {
    const ours = Doc.move(base, "a", { into: "b" });
    expect(onto(ours, Doc.move(base, "b", { into: "a" }))).toMatchObject({
      tree: ours,
      clashes: ["cycle b ours"],
    });
  });

  test("what would be invalid", () => {
    const bare = Doc.remove(base, "cap");
    const [ours, theirs] = ["o", "t"].map((id) => Doc.insert(bare, text(id), { into: "i" }));
    expect(onto(ours, theirs, {}, Doc, bare)).toMatchObject({ tree: ours, clashes: ["schema i ours"] });
    const setting = (field, to) => ({
      version: 1,
      changes: [{ type: "set", id: "c", field, from: Doc.get(base, "c")[field], to }],
    });
    for (const changes of [
      setting("value", 5),
      setting("id", "z"),
      setting("__proto__", { x: 1 }),
      setting("children", [text("z")]),
    ])
      expect(applyDelta(Doc, base, changes)).toMatchObject({ tree: base, conflicts: [{ winner: "ours" }] });
  });

  test("a change of kind stands or falls with its fields", () => {
    const theirs = Doc.replace(base, "c", image("c"));
    expect(onto(valued("ours"), theirs)).toMatchObject({ tree: valued("ours"), clashes: ["field c ours"] });
    expect(onto(valued("ours"), theirs, { resolve: () => "theirs" }).tree).toEqual(theirs);
  });

  test("scalars in a list merge item by item", () => {
    const Html = describeTree({ _: ["children"] }, { tag: "tag", id: "id", scalars: true });
    const [br, hr] = ["br", "hr"].map((tag) => ({ tag, id: tag }));
    const p = (...children) => ({ tag: "p", id: "p", children });
    const start = p("a", br, "b");
    expect(onto(p("A", br, "b"), p("a", br, "b", hr), {}, Html, start)).toMatchObject({
      tree: p("A", br, "b", hr),
      clashes: [],
    });
    expect(onto(p("A", br, "b"), p("Z", hr, br, "b"), {}, Html, start)).toMatchObject({
      tree: p(hr, "A", br, "b"),
      clashes: ["field p ours"],
    });
  });
});

test("it writes through a draft", () => {
  const theirs = Doc.move(base, "c", { into: "a" });
  expect(
    produce({ doc: base }, ({ doc }) => void applyDelta(Doc, doc, delta(Doc, base, theirs))).doc,
  ).toEqual(theirs);
});

test("each node needs an id", () => {
  const Some = describeTree({ n: ["items"] }, { untagged: "n", id: "id" });
  fails(
    () => delta(Expr, Expr.make.num({ value: 1 }), Expr.make.num({ value: 2 })),
    "bad-argument",
    "option `id`",
  );
  fails(() => delta(Some, { id: 1 }, { id: 1, items: [{}] }), "missing-field", "newIds");
});

describe("a delta that is not trusted", () => {
  const to = { parent: "a", slot: "children", after: null, before: null };
  const insert = { type: "insert", id: "x", node: text("x"), to };
  const of = (...changes) => ({ version: 1, changes });

  test.each([
    [null, []],
    [{ version: 2, changes: [] }, ["version"]],
    [{ version: 1 }, ["changes"]],
    [of(insert, 5), ["changes", 1]],
    [of({ ...insert, type: "constructor" }), ["changes", 0, "type"]],
    [of({ ...insert, id: "y" }), ["changes", 0, "node"]],
    [of({ ...insert, to: { ...to, after: {} } }), ["changes", 0, "to", "after"]],
    [of({ type: "set", id: "c", field: "value", from: "c", too: "d" }), ["changes", 0, "too"]],
    [of(insert, insert), ["changes", 1]],
  ])("damage is refused with its path (%#)", (damaged, path) => {
    expect(fails(() => applyDelta(Doc, base, damaged), "bad-patch").path).toEqual(path);
  });

  test("the limits", () => {
    const deep = { ...insert, node: section("x", section("y", text("z"))) };
    expect(fails(() => applyDelta(Doc, base, of(deep), { maxNodes: 3 }), "limit").path).toEqual([
      "changes",
      0,
    ]);
    expect(applyDelta(Doc, base, of(deep), { maxNodes: 4, maxDepth: 5 }).conflicts).toEqual([]);
    fails(() => applyDelta(Doc, base, of(deep), { maxDepth: 4 }), "limit");
    fails(
      () => applyDelta(Doc, base, delta(Doc, base, Doc.move(base, "b", { into: "a" })), { maxDepth: 4 }),
      "limit",
    );
    let bomb = {};
    for (let level = 0; level < 60; level++) bomb = { kind: "section", id: "x", children: [bomb, bomb] };
    fails(() => applyDelta(Doc, base, of({ ...insert, node: bomb })), "limit");
  });

  test("many changes that do not fit, among many that do, each cost a few trials", () => {
    let checks = 0;
    const Counted = defineTree(
      { n: { size: t.number().check((size) => (checks++, size >= 0), "negative"), items: t.children() } },
      { id: "id" },
    );
    const items = Array.from({ length: 256 }, (_, at) => ({ kind: "n", id: `${at}`, size: 0 }));
    const tree = Counted.parse({ kind: "n", id: "top", size: 0, items });
    const changes = items.map(({ id }, at) => ({
      type: "set",
      id,
      field: "size",
      from: 0,
      to: at % 2 ? 1 : -1,
    }));
    expect(applyDelta(Counted, tree, of(...changes)).conflicts).toHaveLength(128);
    expect(checks).toBeLessThan(256 * 25);
    const wide = Counted.insert(
      tree,
      Array.from({ length: 3000 }, () => Counted.make.n({ size: 0 })),
      { into: "top" },
    );
    expect(
      fails(() => applyDelta(Counted, wide, of(...changes.slice(0, 32)), { maxNodes: 32 }), "limit").path,
    ).toEqual(["changes"]);
  });
});

test("5,000 levels become 5,000 siblings, and back", () => {
  const Chain = defineTree({ n: { items: t.children() } }, { id: "id" });
  const ids = Array.from({ length: 5000 }, (_, at) => `${at}`);
  const top = (items) => Chain.parse({ kind: "n", id: "top", items });
  const deep = top(ids.reduce((items, id) => [{ kind: "n", id, items }], []));
  const wide = top(ids.map((id) => ({ kind: "n", id })));
  for (const [a, b] of [
    [deep, wide],
    [wide, deep],
    [top([]), deep],
  ])
    expect(Chain.equals(applyDelta(Chain, a, delta(Chain, a, b)).tree, b)).toBe(true);
});
