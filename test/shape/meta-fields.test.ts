// Meta fields, parent links and the queries of cursors. Real parsers have a test of their own.
import { produce } from "immer";
import { defineTree, describeTree, equals, structuredCopy, t, thaw } from "kindtree";
import { commit, createHistory, undo } from "kindtree/changes";
import { describe, expect, test } from "vitest";
import { fails, leavingAlone } from "../support/laws";
import { Doc, Js, parseJs, sample } from "../support/worlds";

const Ast = describeTree(
  { _: ["body", ["extra", "inner"]] },
  { tag: "type", meta: ["start", "loc", "original"], parent: "parent" },
);

/** A parser's tree: each `loc` is cyclic, each node links up and hides an original, and two share a comment. */
function parsed(start = 0) {
  const loc = () => ((knot) => Object.assign(knot, { next: knot }))({ line: start });
  const comment = { type: "Comment", text: "note", start, loc: loc() };
  const node = (name, fields) =>
    Object.defineProperty({ type: "n", name, start, loc: loc(), ...fields }, "original", { value: { name } });
  const [a, b, c] = [
    node("a", { after: [comment] }),
    node("b", { before: [comment], data: { start: 1 } }),
    node("c"),
  ];
  const root = node("root", { body: [a, b], extra: { inner: c, start: 2 }, parent: null });
  for (const child of [a, b, c]) child.parent = root;
  return root;
}
const nodesOf = (tree) => Ast.findAll(tree, () => true);
const rename = (node) => void (node.name += "!");

describe("in a described tree", () => {
  test("nodes that are inserted together still share a comment", () => {
    const { body } = Ast.insert({ type: "n" }, parsed().body, { into: [], slot: "body" });
    expect(body[0].after[0]).toBe(body[1].before[0]);
  });

  test.each([
    ["parse", (tree) => Ast.parse(tree, { maxNodes: 20, migrate: {} })],
    ["set", (tree) => Ast.set(tree, ["body", 0], { name: "x" })],
    [
      "edit",
      (tree) =>
        Ast.edit(tree, ["body", 0], (node) => void (rename(node), node.loc.line, node.after[0].loc.line)),
    ],
    ["produce", (tree) => Ast.produce(tree, (draft) => rename(draft.extra.inner))],
    ["rewrite", (tree) => Ast.rewrite(tree, {})],
    [
      "a move and back",
      (tree) =>
        Ast.move(Ast.move(tree, ["body", 0], { after: ["body", 1] }), ["body", 0], { after: ["body", 1] }),
    ],
    [
      "edits in a recipe",
      (tree) =>
        Ast.produce(tree, (draft) => void Ast.edit(Ast.set(draft, ["body", 1], { name: "x" }), [], rename)),
    ],
    ["thaw", (tree) => Ast.thaw(Ast.set(tree, [], { name: "x" }))],
    ["the plain thaw", (tree) => thaw(Ast.parse(tree))],
  ])("%s carries meta by reference", (name, action) => {
    const input = parsed();
    const result = action(input);
    nodesOf(result).forEach((node, at) => {
      const source = nodesOf(input)[at];
      expect([
        node === source,
        node.loc === source.loc,
        node.original === source.original,
        Object.isFrozen(node.loc),
      ]).toEqual([false, true, true, false]);
      expect([Object.keys(node).includes("original"), "parent" in node]).toEqual([
        false,
        name === "thaw" && at > 0,
      ]);
    });
    const [a, b] = result.body;
    expect(a.after[0].loc).toBe(input.body[0].after[0].loc);
    if (name !== "the plain thaw") expect(a.after[0]).toBe(b.before[0]);
    expect(nodesOf(input).some(Object.isFrozen)).toBe(false);
  });

  test("thaw links each node to its parent, and shares no node", () => {
    const copy = Ast.thaw(Ast.parse(parsed()));
    expect(nodesOf(copy).map(({ parent }) => parent === copy)).toEqual([false, true, true, true]);
    expect([copy.extra, copy.body, copy.body[0].after[0], copy.body[1].data].some(Object.isFrozen)).toBe(
      false,
    );
    expect(Ast.equals(copy, parsed())).toBe(true);
  });

  test("the plain functions and histories do not enter it", () => {
    const first = Ast.parse(parsed());
    const second = Ast.set(first, ["body", 0], { name: "x" });
    for (const node of nodesOf(second)) expect(structuredCopy({ node }).node).toBe(node);
    const history = commit(
      commit(createHistory(first), second),
      Ast.set(parsed(), ["body", 0], { name: "x" }),
    );
    expect([history.past.length, undo(undo(history)).present === first]).toEqual([2, true]);
  });

  test("an edit of meta alone is a change, and never reaches the caller's object", () => {
    const input = { type: "n", loc: { line: 1 } };
    const tree = Ast.parse(input);
    const next = leavingAlone(input, () => Ast.produce(tree, (draft) => void draft.loc.line++));
    expect([next.loc, Ast.set(tree, [], { start: 5 }).start, Ast.equals(next, tree)]).toEqual([
      { line: 2 },
      5,
      true,
    ]);
    expect(Ast.produce(tree, (draft) => void draft.loc.line)).toBe(tree);
    expect(Ast.encode(Object.assign(input, { parent: input }))).toBe('{"type":"n","loc":{"line":1}}');
  });
});

describe("equals and hash", () => {
  const expectEqual = (Type, a, b, expected) =>
    expect([
      Type.equals(a, b),
      Type.equals(Type.parse(a), b),
      Type.hash(a) === Type.hash(Type.parse(b)),
    ]).toEqual(Array(3).fill(expected));

  test("skip meta on nodes and on tagged objects, and nowhere else", () => {
    expectEqual(Ast, parsed(0), parsed(7), true);
    for (const change of [
      (root) => root.body[1].data.start++,
      (root) => root.extra.start++,
      (root) => (root.body[0].after[0].text = ""),
    ]) {
      const other = parsed();
      change(other);
      expectEqual(Ast, parsed(), other, false);
    }
  });

  test("know a node that has no tag from a record in a field", () => {
    const Items = describeTree({ item: ["items"] }, { untagged: "item", meta: ["start"], forest: true });
    const items = (start, data) => [{ items: [{ start, data: { start: data } }] }];
    expectEqual(Items, items(1, 1), items(2, 1), true);
    expectEqual(Items, items(1, 1), items(1, 2), false);
  });

  test("work in a defined tree, whose meta is copied and checked like any field", () => {
    const Word = defineTree({ word: { text: t.string(), at: t.json() } }, { meta: ["at"] });
    const word = (text, line) => ({ kind: "word", text, at: { line } });
    expectEqual(Word, word("a", 1), word("a", 2), true);
    expectEqual(Word, word("a", 1), word("b", 1), false);
    expect([equals(word("a", 1), word("a", 2)), Object.isFrozen(Word.parse(word("a", 1)).at)]).toEqual([
      false,
      true,
    ]);
    produce(
      Word.parse(word("a", 1)),
      (draft) =>
        void expect([Word.hash(draft), Word.thaw(draft)]).toEqual([Word.hash(word("a", 2)), word("a", 1)]),
    );
  });
});

test.each([
  () => describeTree({ _: ["loc"] }, { meta: ["loc"] }),
  () => describeTree({ _: [] }, { meta: "loc" }),
  () => describeTree({ _: [] }, { parent: "kind" }),
  () => defineTree({ a: { loc: t.children() } }, { meta: ["loc"] }),
  () => defineTree({ a: {} }, { parent: "parent" }),
])("a bad declaration is refused (%#)", (declare) => fails(declare, "bad-schema"));

test("a cycle's error names the options that get past it", () => {
  fails(() => describeTree({ _: ["body"] }, { tag: "type" }).parse(parsed()), "cycle", /`parent` or `meta`/);
});

test("in a mutable tree, the cursors of rules and tests are the caller's own", () => {
  const ast = parseJs("let a = b; f(a, b);");
  const names = new Map(Js.findAll(ast, "Identifier").map((node, at) => [node, `v${at}`]));
  for (const order of ["bottom-up", "top-down"]) {
    const renamed = Js.rewrite(
      ast,
      { Identifier: (node, cursor) => ({ ...node, name: names.get(cursor.node) }) },
      { order },
    );
    expect(Js.findAll(renamed, "Identifier").map(({ name }) => name)).toEqual([...names.values()]);
  }
  expect(Js.filter(ast, (_, { parent }) => parent?.node === ast.body[1]).body).toHaveLength(1);
});

test("ancestors, closest, and a list as a test", () => {
  const tree = sample();
  const cursor = Doc.cursor(tree, "b11");
  const ids = (nodes) => nodes.map((node) => node?.id).join(" ");
  expect(ids(cursor.ancestors.map(({ node }) => node))).toBe("b1 b root");
  const tests = ["text", "section", ["image", "page"], (_, { depth }) => depth === 1, "image"];
  expect(ids(tests.map((test) => cursor.closest(test)?.node))).toBe("b11 b1 root b ");
  expect([
    ids(Doc.findAll(tree, ["image", "page"])),
    Doc.findAll(tree, ["block", "page"]).length,
    Doc.findAll(tree, []),
  ]).toEqual(["root i", 11, []]);
  fails(() => Doc.findAll(tree, ["text", "imag"]), "unknown-kind", /Did you mean "image"/);
});
