// Edits of several nodes at once: removeAll, moveAll and canMoveAll.
import { describeTree } from "kindtree";
import { describe, expect, test } from "vitest";
import { lawful, refused } from "../support/laws";
import { Doc, docWorld, Expr, outline, page, sample } from "../support/worlds";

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
