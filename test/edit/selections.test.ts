import { defineTree, describeTree, t } from "kindtree";
import { describe, expect, test } from "vitest";
import { clone, expectPlainAndFrozen, fails, lawful, leavingAlone, refused } from "../support/laws";
import { Doc, docWorld, Expr, Form, image, outline, page, sample, section, text } from "../support/worlds";

const tree = sample();
const gives = (edit, expected, options?) =>
  expect(outline(lawful(docWorld, tree, edit, options))).toBe(expected);

describe("selections", () => {
  test.each([
    [["a3", "c", "a1"], "root(a(a2) b(b1(b11)) i(cap))"],
    [["b11", "b", "b", "cap"], "root(a(a1 a2 a3) c i)"],
    [[], outline(tree)],
  ])("removeAll of %j", (ids, expected) => gives((doc) => Doc.removeAll(doc, ids), expected));

  test.each([
    [["c", "a3", "b11"], { before: "a1" }, "root(a(a3 b11 c a1 a2) b(b1) i(cap))"],
    [["b11", "b", "cap"], { into: "a", index: 1 }, "root(a(a1 b(b1(b11)) cap a2 a3) c i)"],
    [["a1", "a3"], { after: "a1" }, "root(a(a1 a3 a2) b(b1(b11)) c i(cap))"],
    [["a3", "a1"], { into: "a", index: 1 }, "root(a(a2 a1 a3) b(b1(b11)) c i(cap))"],
    [["a2", "a1"], { before: "a3" }, outline(tree)],
    [[], { into: "a" }, outline(tree)],
  ])("moveAll of %j to %j", (ids, place, expected) => {
    gives((doc) => Doc.moveAll(doc, ids, place), expected);
    expect(Doc.canMoveAll(tree, ids, place)).toBe(true);
  });

  test.each([
    [["c", "b"], { into: "b1" }, "bad-place"],
    [["c", "gone"], { into: "a" }, "not-found"],
    [["c", "cap"], { into: "i" }, "bad-place"],
    [["a1", "root"], { into: "b" }, "bad-place"],
    ["c", { into: "a" }, "bad-argument"],
  ])("moveAll of %j to %j is refused whole", (ids, place, code) => {
    refused(tree, (doc) => Doc.moveAll(doc, ids, place), code);
    expect(Doc.canMoveAll(tree, ids, place)).toBe(false);
  });

  test("bounds count the whole selection, and paths the tree before the edit", () => {
    const args = [1, 2, 3].map((value) => Expr.make.num({ value }));
    const call = Expr.make.call({ name: "min", args });
    const paths = [0, 1, 2].map((at) => ["args", at]);
    expect(Expr.removeAll(call, paths.slice(0, 2)).args).toEqual([args[2]]);
    refused(call, (root) => Expr.removeAll(root, paths), "invalid-field", /at least 1/);
    refused(tree, (doc) => Doc.removeAll(doc, ["c", "root"]), "bad-place", /the root/);
  });

  test("wrappers move with their nodes, and go with the last of them", () => {
    const Call = describeTree(
      {
        n: [
          ["args", "*", "key"],
          ["args", "*", "value"],
        ],
      },
      { id: "id" },
    );
    const [a, b, c, d] = [..."abcd"].map((id) => ({ kind: "n", id }));
    const call = Call.parse({
      kind: "n",
      args: [{ key: a, spread: true }, { key: b, value: c }, { key: d }],
    });
    expect(Call.moveAll(call, ["c", "a", "b"], { after: "d" }).args).toEqual([
      { key: d },
      { key: a, spread: true },
      { key: b },
      { key: c },
    ]);
    expect(Call.removeAll(call, ["b", "c"]).args).toEqual([{ key: a, spread: true }, { key: d }]);
  });

  test("k nodes among many shifted siblings cost no k searches", () => {
    let looks = 0;
    const watched = (id) =>
      Object.freeze({
        kind: "text",
        value: "",
        bold: false,
        get id() {
          return (looks++, id);
        },
      });
    const ids = Array.from({ length: 20_000 }, (_, at) => `n${at}`);
    const shifted = Doc.removeAll(Doc.parse(page(...ids.map(watched))), ids.slice(0, 5000));
    looks = 0;
    const moved = Doc.moveAll(shifted, ids.slice(-2000), { into: [], index: 0 });
    expect(looks).toBeLessThan(15 * ids.length);
    expect(moved.children[0].id).toBe("n18000");
  });
});

describe("references", () => {
  const { group, label, input } = Form.make;
  const [field, link] = [input({ key: 3, low: 1, high: 2 }), label({ key: 4, for: 3, also: [1, 99] })];
  const form = group({
    key: 1,
    head: label({ key: 2, for: null, also: [5] }),
    items: [group({ key: 5, head: null, items: [field] }), link],
  });
  const list = (options?) =>
    Form.refs(form, options).map(({ cursor, field, id }) => `${cursor.node.key}.${field}=${id}`);

  test("refs lists all, those into a subtree, or those that dangle", () => {
    expect(list()).toEqual(["2.also=5", "4.for=3", "4.also=1", "4.also=99"]);
    expect([list({ to: 5 }), list({ dangling: true }), list({ to: 4 })]).toEqual([
      ["2.also=5", "4.for=3"],
      ["4.also=99"],
      [],
    ]);
    fails(() => list({ to: 77 }), "not-found");
  });

  test("among the members of a duplicated list, they follow the copies", () => {
    const copies = leavingAlone([field, link], () =>
      Form.duplicate([field, link], { newId: (old) => old + 10 }),
    );
    expect(copies).toEqual([
      { ...field, key: 13 },
      { ...link, key: 14, for: 13 },
    ]);
    expectPlainAndFrozen(copies);
    fails(() => Form.duplicate([field, link], { newId: () => 7 }), "duplicate-id");
    fails(() => Form.duplicate([field, {}]), "unknown-kind", /^At \[1\]/);
  });
});

test("a match of filter can keep its descendants", () => {
  const keep =
    (...ids) =>
    (doc) =>
      Doc.filter(doc, ({ id }) => ids.includes(id), { descendants: true });
  gives(keep("b", "a2"), "root(a(a2) b(b1(b11)))", { visitsAll: true });
  gives(keep("root"), outline(tree), { visitsAll: true });
});

describe("newIds", () => {
  test("gives an id to each node that lacks one, and to each place of a shared one", () => {
    const word = { kind: "text", value: "x" };
    const kept = section("kept", image("i"));
    const input = { kind: "page", id: null, children: [word, word, kept] };
    for (const load of [
      Doc.parse,
      (value, options) => Doc.decode(JSON.stringify(value), options),
      (value, options) => Doc.safeParse(value, options).value,
    ]) {
      const loaded = leavingAlone(input, () => load(input, { newIds: true }));
      expect(new Set(Doc.findAll(loaded, () => true).map(({ id }) => id.length && id)).size).toBe(5);
      expect(loaded.children[2]).toEqual(kept);
    }
    expect(Doc.parse(input, { newIds: true }).children[2]).toBe(kept);
    expect(Doc.parse(tree, { newIds: true })).toBe(tree);
  });

  test("works after migrate, at a path and in a forest", () => {
    let count = 0;
    const Prose = describeTree(
      { p: ["content"] },
      { id: ["attrs", "id"], newId: () => ++count, forest: true },
    );
    const migrate = { old: () => ({ kind: "p", attrs: { level: 1 } }) };
    expect(
      Prose.parse([{ kind: "old" }, { kind: "p", attrs: { id: "x" } }], { newIds: true, migrate }).map(
        ({ attrs }) => attrs,
      ),
    ).toEqual([{ level: 1, id: 1 }, { id: "x" }]);
    fails(
      () => Prose.parse([{ kind: "p", attrs: "text" }], { newIds: true }),
      "invalid-field",
      /on the way to an id/,
    );
  });

  test("hides no other fault", () => {
    fails(() => Doc.parse(page(text("a"), clone(text("a"))), { newIds: true }), "duplicate-id");
    fails(
      () => Doc.parse({ kind: "page", children: [{ kind: "txt" }, 5] }, { newIds: true }),
      "unknown-kind",
      /children\[0\]/,
    );
    fails(() => Doc.parse({ kind: "text", id: 5, value: "" }, { newIds: true }), "invalid-field");
    fails(
      () => defineTree({ a: { n: t.number() } }).parse({ kind: "a", n: 1 }, { newIds: true }),
      "bad-argument",
    );
  });
});
