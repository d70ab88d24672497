// "auto", `single`, `omitEmpty` and `withoutId`.
import { produce } from "immer";
import { describeTree, REMOVE } from "kindtree";
import { applyPatch, diff, merge } from "kindtree/changes";
import { toRows } from "kindtree/formats";
import { describe, expect, test } from "vitest";

const refusal = (code) => expect.objectContaining({ code });

describe('"auto"', () => {
  const Ast = describeTree({ _: "auto" }, { tag: "type", meta: ["comments"], parent: "parent" });
  const leaf = (name) => ({ type: "leaf", name });
  const names = (tree) => Ast.findAll(tree, "leaf").map(({ name }) => name);

  test("finds slots in the node's key order, but not in meta or data", () => {
    const tree = {
      type: "n",
      z: leaf("z"),
      a: ["text", null, leaf("a")],
      comments: [leaf("c")],
      data: { d: leaf("d") },
    };
    expect([names(tree), names(Ast.parse(tree))]).toEqual([
      ["z", "a"],
      ["z", "a"],
    ]);
  });

  test("takes a field that a place names, unless that holds data", () => {
    const tree = Ast.parse({ type: "n", words: ["a"], rows: [{ x: 1 }] });
    expect(Ast.insert(tree, leaf("b"), { into: [], slot: "body" }).body).toEqual([leaf("b")]);
    expect(Ast.insert(tree, leaf("b"), { into: [], slot: "words" }).words).toEqual(["a", leaf("b")]);
    for (const slot of ["rows", "comments", "type"])
      expect(() => Ast.insert(tree, leaf("b"), { into: [], slot })).toThrow(refusal("bad-place"));
  });

  test.each([undefined, "type", "comments"])("asks for a field where `slot` is %j", (slot) => {
    expect(() => Ast.insert({ type: "n" }, leaf("a"), { into: [], slot })).toThrow(
      /as `slot`; expected a field for nodes\.$/,
    );
  });

  test("patches a field between any two things that it can hold", () => {
    const contents = [
      undefined,
      null,
      1,
      [],
      [null],
      ["a"],
      ["a", leaf("a")],
      leaf("a"),
      [leaf("b"), leaf("a")],
      { x: leaf("a") },
      [{ x: 1 }],
    ];
    for (const [a, b] of contents.flatMap((a) =>
      contents.map((b) => [a, b].map((x) => ({ type: "n", x }))),
    )) {
      expect(applyPatch(Ast, a, diff(Ast, a, b, { guard: true }))).toEqual(b);
      expect(merge(Ast, a, { ...a, y: 1 }, b)).toEqual({ tree: { ...b, y: 1 }, conflicts: [] });
      expect(produce(Ast.parse(a), (draft) => void Ast.share(draft, b))).toEqual(b);
    }
  });

  test("merges two first inserts into one list", () => {
    const list = (...items) => ({ type: "n", items: items.map(leaf) });
    expect(merge(Ast, list(), list("a"), list("b"))).toEqual({ tree: list("a", "b"), conflicts: [] });
  });

  test("counts a record with nothing but meta as absent", () => {
    const Js = describeTree({ _: "auto" }, { meta: [["extra", "at"]] });
    const [bare, placed] = [{ kind: "n" }, { kind: "n", extra: { at: 1 } }];
    for (const pair of [
      [bare, placed],
      [placed, bare],
    ])
      expect([Js.equals(...pair), diff(Js, ...pair)]).toEqual([true, []]);
  });

  test("is refused with untagged", () => {
    expect(() => describeTree({ _: "auto" }, { untagged: "x" })).toThrow(refusal("bad-schema"));
  });
});

describe("single and omitEmpty", () => {
  const Schema = describeTree(
    { schema: ["not", "allOf", ["x", "one"], ["x", "many"]] },
    { untagged: "schema", single: ["not", "one"], omitEmpty: true },
  );
  const [a, b] = [{ title: "a" }, { title: "b" }];

  test("an absent single slot takes one node", () => {
    const insert = (nodes, slot) => Schema.insert({}, nodes, { into: [], slot });
    expect([insert(a, "not"), insert([a], ["x", "one"]), insert(a, "allOf")]).toEqual([
      { not: a },
      { x: { one: a } },
      { allOf: [a] },
    ]);
    expect(() => insert([a, b], "not")).toThrow(refusal("bad-place"));
    expect(() => insert([a, b], ["x", "one"])).toThrow(refusal("bad-place"));
    expect(() => describeTree({ schema: ["not"] }, { single: ["nto"] })).toThrow(refusal("bad-schema"));
  });

  test("an emptied slot loses its key, and the record on the way stays", () => {
    const tree = Schema.parse({ not: a, allOf: [a, b], x: { many: [a] } });
    const all = [...Schema.cursors(tree)].slice(1).map(({ path }) => path);
    const results = [
      Schema.removeAll(tree, all),
      Schema.rewrite(tree, (node) => (node.title ? REMOVE : node)),
      Schema.filter(tree, () => false),
      produce(tree, (draft) => void Schema.removeAll(draft, all)),
    ];
    for (const result of results) expect(result).toStrictEqual({ x: {} });
    expect(merge(Schema, { allOf: [a, b] }, { allOf: [a] }, { allOf: [b] }).tree).toStrictEqual({});
  });

  test("a patch still has the list that nodes move into", () => {
    const big = { title: "big", allOf: [a, b, { title: "c" }] };
    const [before, after] = [{ not: big }, { not: { title: "new", allOf: [big] } }];
    expect(applyPatch(Schema, before, diff(Schema, before, after))).toEqual(after);
  });
});

test("withoutId makes data of what stands at the id's place", () => {
  const Prose = describeTree(
    { _: ["content"] },
    { tag: "type", id: ["attrs", "id"], withoutId: ["mention"] },
  );
  const mention = { type: "mention", attrs: { id: "p" } };
  const doc = Prose.parse(
    { type: "paragraph", attrs: { id: "p" }, content: [mention, mention, { type: "mention" }] },
    { newIds: true },
  );
  expect(Prose.get(doc, "p")).toBe(doc);
  expect(Prose.duplicate(doc).content).toEqual([mention, mention, { type: "mention" }]);
  expect(Prose.make.mention()).toEqual({ type: "mention" });
  expect(() => toRows(Prose, doc)).toThrow("Its kind is in `withoutId`");
});
