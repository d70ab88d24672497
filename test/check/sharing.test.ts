// What a tree keeps of the objects that it is given, and which of them it checks again.
import { isDraft, produce } from "immer";
import { defineTree, describeTree, structuredCopy, t, thaw } from "kindtree";
import { describe, expect, test } from "vitest";
import { deepFreeze, expectPlainAndFrozen, fails, leavingAlone } from "../support/laws";

const { freeze } = Object;
const range = (length) => Array.from({ length }, (_, at) => at);

const Plain = describeTree({ _: ["items"] }, { tag: "type" });
const Located = describeTree({ _: ["items"] }, { tag: "type", meta: ["loc"] });

describe("a frozen node", () => {
  const Note = defineTree({ note: { text: t.string().optional(), tags: t.list(t.string()).optional() } });

  test("is kept if all of it is immutable", () => {
    const note = deepFreeze({ kind: "note", tags: ["a"] });
    expect(Note.parse(note)).toBe(note);
    const tree = deepFreeze({ type: "a", items: [{ type: "b", items: { type: "c" } }] });
    expect(Plain.parse(tree)).toBe(tree);
  });

  test("is copied if it lacks a default", () => {
    const Text = defineTree({ text: { bold: t.boolean().default(false) } });
    expect(Text.parse(freeze({ kind: "text" }))).toEqual({ kind: "text", bold: false });
  });

  test("is copied if its data is mutable", () => {
    const node = freeze({ type: "a", data: { n: 1 } });
    const tree = leavingAlone(node, () => Plain.parse(node));
    node.data.n = 2;
    expect(tree).toEqual({ type: "a", data: { n: 1 } });
    expectPlainAndFrozen(Note.parse(freeze({ kind: "note", tags: ["a"] })));
  });

  test("is copied if it is a class instance", () => {
    class Leaf {
      type = "leaf";
    }
    expectPlainAndFrozen(Plain.parse({ type: "a", items: [freeze(new Leaf())] }));
  });

  test("is copied if a field holds undefined", () => {
    expect(Note.parse(freeze({ kind: "note", text: undefined }))).toStrictEqual({ kind: "note" });
  });

  test("has meta that goes by reference from then on, also for the functions that know no type", () => {
    const loc = { line: 1 };
    const { items } = Located.parse(freeze({ type: "a", items: freeze([freeze({ type: "b", loc })]) }));
    expect(structuredCopy(items[0]).loc).toBe(loc);
    expect(thaw(items[0]).loc).toBe(loc);
    expect(Located.parse({ type: "c", items }).items[0]).toBe(items[0]);
  });
});

test("a mutable node's meta goes by reference", () => {
  const loc = { line: 1 };
  expect(Located.parse({ type: "a", items: [{ type: "b", loc }] }).items[0].loc).toBe(loc);
  expect(Object.isFrozen(loc)).toBe(false);
  const Ast = describeTree({ _: ["items"] }, { tag: "type", meta: [["extra", "loc"]] });
  expect(Ast.parse({ type: "a", extra: { loc } }).extra.loc).toBe(loc);
});

describe("an equal copy gives way to the object that it replaces", () => {
  test("in a described node's data", () => {
    const before = Plain.parse({ type: "a", style: { font: { size: 1 }, bold: false } });
    const after = Plain.set(before, [], { style: { font: { size: 1 }, bold: true } });
    expect(after.style.font).toBe(before.style.font);
  });

  test("in a list of nodes, and in a list of data", () => {
    const node = (title, last) => ({
      type: "a",
      title,
      items: [{ type: "b" }],
      marks: [{ at: 1 }, { at: last }],
    });
    const before = Plain.parse(node("old", 2));
    const after = Plain.produce(before, () => node("new", 3));
    expect(after.items).toBe(before.items);
    expect(after.marks[0]).toBe(before.marks[0]);
  });

  test("when it is a node that has been checked already", () => {
    const before = Plain.parse({ type: "a", items: [{ type: "b" }] });
    const after = Plain.produce(before, () => ({ type: "a", n: 1, items: [Plain.parse({ type: "b" })] }));
    expect(after.items[0]).toBe(before.items[0]);
  });

  test("when it is a draft that was changed back and moved to another parent", () => {
    const before = Plain.parse({
      type: "a",
      items: [
        { type: "b", items: [] },
        { type: "c", n: 1 },
      ],
    });
    const after = Plain.produce(before, ({ items }) => {
      const moved = items.pop();
      moved.n++;
      moved.n--;
      items[0].items.push(moved);
    });
    expect(after.items[0].items[0]).toBe(before.items[1]);
  });

  test("in a node that gets another id", () => {
    const Named = describeTree({ _: ["items"] }, { tag: "type", id: "id" });
    const before = Named.parse({ type: "a", id: "old", style: { size: 1 } });
    const after = Named.produce(before, () => ({ type: "a", id: "new", style: { size: 1 } }));
    expect(after.style).toBe(before.style);
  });

  test("in a record on the way to a slot", () => {
    const Card = describeTree({ _: [["props", "items"]] }, { tag: "type" });
    const card = (title) => ({ type: "card", title, props: { items: [{ type: "text" }] } });
    const before = Card.parse(card("old"));
    expect(Card.produce(before, () => card("new")).props).toBe(before.props);
  });

  const row = (names) => ({ type: "row", items: [...names].map((name) => ({ type: "cell", name })) });

  test.each([
    ["abcd", "bcd", [1, 2, 3]],
    ["abcd", "dba", [3, 1, 0]],
    ["abc", "cabx", [2, 0, 1, -1]],
    ["aab", "aa", [0, 1]],
  ])("in a list with no ids that goes from %s to %s", (from, to, origins) => {
    const before = Plain.parse(row(from));
    const after = Plain.produce(before, () => row(to));
    expect(after).toEqual(row(to));
    expect(after.items.map((item) => before.items.indexOf(item))).toEqual(origins);
  });

  test("beside items that have shifted", () => {
    const before = Plain.parse(row("abc"));
    const [a, b, c] = before.items;
    const after = Plain.produce(before, () => ({ type: "row", items: [b, c, { ...a }] }));
    expect(after.items.map((item) => before.items.indexOf(item))).toEqual([1, 2, 0]);
  });
});

describe.each([{}, { id: "id" }])("a check runs only for what is new (%j)", (options) => {
  const checked = [];
  const List = defineTree(
    { list: { items: t.children() }, item: { n: t.number() } },
    { ...options, checks: { item: ({ n }) => checked.push(n) > 0 } },
  );
  const item = (n) => ({ kind: "item", n, ...(options.id && { id: `item${n}` }) });
  const listOf = (length) => List.make.list({ items: range(length).map(item) });

  test.each([
    ["a new first item", (items) => [item(-1), ...items], [-1]],
    ["a new item in the middle", (items) => [...items.slice(0, 2), item(-1), ...items.slice(2)], [-1]],
    ["a window that slides", (items) => [...items.slice(1), item(-1)], [-1]],
    ["a new order", (items) => [...items].reverse(), []],
  ])("after %s", (_, change, expected) => {
    for (const before of [listOf(5), listOf(50)]) {
      checked.length = 0;
      const items = change(before.items);
      expect(List.produce(before, (draft) => void (draft.items = items)).items).toEqual(items);
      expect(checked).toEqual(expected);
    }
  });

  test("when a large subtree goes into another tree", () => {
    const large = { kind: "list", items: range(100).map(item) };
    const trees = [List.make.list({ items: [List.make.list(large)] })];
    if (!options.id)
      trees.push(List.parse({ kind: "list", items: [large] }), List.make.list({ items: [large] }));
    checked.length = 0;
    for (const { items } of trees) expect(List.make.list({ items }).items[0]).toBe(items[0]);
    expect(checked).toEqual([]);
  });
});

test("an edit runs no check of a field or a node that comes out the same", () => {
  const checked = [];
  const fields = {
    name: t.string().check((name) => checked.push(name), "never"),
    n: t.number(),
    items: t.children(),
  };
  const Item = defineTree({ item: fields }, { checks: { item: ({ n }) => checked.push(n) > 0 } });
  const item = (n) => ({
    kind: "item",
    name: "outer",
    n,
    items: [{ kind: "item", name: "inner", n: 0, items: [] }],
  });
  const before = Item.parse(item(1));
  checked.length = 0;
  Item.produce(before, () => item(2));
  expect(checked).toEqual([2]);
});

test("a mutable subtree that stands in 2^60 places is copied once", () => {
  const Sum = defineTree({ one: {}, sum: { left: t.child(), right: t.child() } });
  let node = { kind: "one" };
  for (let level = 0; level < 60; level++) node = { kind: "sum", left: node, right: node };
  let depth = 0;
  for (let part = Sum.make.sum(node); part.kind === "sum"; part = part.right) depth++;
  expect(depth).toBe(60);
  fails(() => Sum.parse(node), "limit");
});

describe("a constructor in a recipe", () => {
  test("does not vouch for a large node that holds a draft", () => {
    const List = defineTree({ list: { items: t.children() }, item: { n: t.number() } });
    const { list, item } = List.make;
    const spoilt = produce({ first: item({ n: 0 }) }, (draft) => {
      draft.list = list({ items: [draft.first, ...range(50).map((n) => ({ kind: "item", n }))] });
      draft.first.n = "none";
    });
    expect(fails(() => List.parse(spoilt.list), "invalid-field").path).toEqual(["items", 0, "n"]);
  });

  test.each([
    ["a node", (loc) => ({ loc }), (node) => node.loc],
    ["a comment", (loc) => ({ comment: { type: "line", loc } }), (node) => node.comment.loc],
  ])("keeps a draft that is the meta of %s alive", (_, fieldsWith, metaOf) => {
    const result = produce({ loc: { line: 1 } }, (draft) => {
      draft.node = Located.make.a(fieldsWith(draft.loc));
      draft.loc.line = 2;
    });
    expect(isDraft(metaOf(result.node))).toBe(false);
    expect(metaOf(result.node)).toEqual({ line: 2 });
    expect(Object.isFrozen(Located.make.a(fieldsWith({ line: 1 })))).toBe(true);
  });

  test("keeps a draft alive in large data that stands twice", () => {
    const result = produce({ held: { n: 1 } }, (draft) => {
      const large = { held: draft.held, rows: range(50).map((n) => ({ n })) };
      draft.node = Plain.make.a({ data: [{ large }, { large }] });
      draft.held.n = 2;
    });
    expect(result.node.data.map(({ large }) => large.held)).toEqual([{ n: 2 }, { n: 2 }]);
  });
});

test("a recipe's result holds no draft in a comment's meta", () => {
  const before = Located.parse({ type: "a", comment: { type: "line", text: "old", loc: { line: 1 } } });
  const after = Located.produce(before, ({ comment }) => void (comment.text = `at ${comment.loc.line}`));
  expect(after.comment.text).toBe("at 1");
  expect(after.comment.loc).toBe(before.comment.loc);
});
