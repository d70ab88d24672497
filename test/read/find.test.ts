// Finding nodes by kind, test, path or id, and the cursors that say where they are.
import fc from "fast-check";
import { structuredCopy } from "kindtree";
import { arbitrary } from "kindtree/testing";
import { describe, expect, test } from "vitest";
import { clone, fails } from "../support/laws";
import { Doc, Expr, Js, parseJs, placesOf, sample, text, worlds } from "../support/worlds";

const { num, add, neg } = Expr.make;

describe("finding", () => {
  const tree = sample();

  test("by kind, group or predicate, in document order", () => {
    expect(Doc.find(tree, "text")).toBe(tree.children[0].children[0]);
    expect(Doc.find(tree, () => false)).toBeUndefined();
    expect(Doc.findAll(tree, "block")).toHaveLength(10);
    expect(Doc.findAll(tree, (_, { depth }) => depth === 2).map(({ id }) => id)).toEqual([
      "a1",
      "a2",
      "a3",
      "b1",
      "cap",
    ]);
  });

  test("cursors are lazy", () => {
    let calls = 0;
    const [first] = Doc.cursors(tree, () => ++calls === 2);
    expect([first.node.id, calls]).toEqual(["a", 2]);
  });

  test.each(worlds)("cursors agree with a naive model ($name)", (world) => {
    fc.assert(
      fc.property(arbitrary(world.Type), (root) => {
        const places = placesOf(world, root);
        expect([...world.Type.cursors(root)]).toHaveLength(places.length);
        for (const { node, path, parent, level } of places) {
          const cursor = world.Type.cursor(root, path);
          expect(cursor.node === node && cursor.parent?.node === parent).toBe(true);
          expect([cursor.path, cursor.depth]).toEqual([path, level - 1]);
          expect([cursor.slot, cursor.index].filter((key) => key !== undefined)).toEqual(
            path.slice(typeof path.at(-1) === "number" ? -2 : -1),
          );
          const children = cursor.children.map((child) => child.path);
          expect(children).toEqual(
            places.filter((other) => other.parent === node).map((other) => other.path),
          );
          expect(cursor.children.map((child) => child.next?.path)).toEqual(
            children.map((_, at) => children[at + 1]),
          );
          expect(cursor.children.map((child) => child.previous?.path)).toEqual(
            children.map((_, at) => children[at - 1]),
          );
        }
      }),
      { numRuns: 40 },
    );
  });

  test("a cursor steps over holes, and the root has no neighbours", () => {
    const ast = parseJs("[a, , b]");
    const last = Js.cursor(ast, ["body", 0, "expression", "elements", 2]);
    expect([last.previous.node.name, last.previous.next.index]).toEqual(["a", 2]);
    expect([Js.cursor(ast, []).previous, Js.cursor(ast, []).next]).toEqual([undefined, undefined]);
  });

  test("get takes a path, an id, a node or a cursor, also from an earlier version", () => {
    const cursor = Doc.cursor(tree, "a2");
    const later = Doc.set(Doc.move(tree, "a2", { into: "b" }), "a2", { bold: true });
    for (const at of [["children", 1, "children", 1], "a2", cursor.node, cursor])
      expect(Doc.get(later, at, "block").bold).toBe(true);
    for (const at of [
      "nope",
      "__proto__",
      ["children", 9],
      ["children"],
      ["title"],
      ["children", "length"],
      text("x"),
    ])
      expect(Doc.get(later, at)).toBeUndefined();
    fails(
      () => Doc.get(later, "a2", "image"),
      "wrong-kind",
      /At children\[1\].children\[1\]: .*"text"; expected "image"/,
    );
    fails(() => Doc.get(later, null), "bad-argument");
    fails(() => Doc.get(later, { into: "a" }), "bad-argument");
    fails(() => Expr.get(num({ value: 1 }), "a"), "bad-argument", /no option `id`/);
  });

  test("without ids, a stale position never leads to the wrong node", () => {
    const [one, two] = [num({ value: 1 }), num({ value: 2 })];
    const before = add({ left: one, right: two });
    const cursor = Expr.cursor(before, ["left"]);
    expect(Expr.cursor(add({ left: two, right: neg({ of: one }) }), cursor).path).toEqual(["right", "of"]);
    expect(Expr.get(Expr.set(before, cursor, { value: 5 }), cursor)).toBeUndefined();
    const twice = add({ left: one, right: one });
    expect(Expr.cursor(twice, cursor).path).toEqual(["left"]);
    fails(() => Expr.get(twice, one), "ambiguous", /At right: .*stands at left too/);
  });

  test("ids in a mutable tree are looked up afresh each time", () => {
    const mutable = clone(tree);
    expect(Doc.get(mutable, "c")).toBe(mutable.children[2]);
    mutable.children[2].id = "d";
    expect([Doc.get(mutable, "c"), Doc.get(mutable, "d")]).toEqual([undefined, mutable.children[2]]);
    mutable.children[2].id = "a";
    for (const root of [mutable, structuredCopy(mutable)]) fails(() => Doc.get(root, "a"), "duplicate-id");
  });
});
