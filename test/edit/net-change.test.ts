// Edits tell a change by the first difference that they meet, and must still see when there is none.
import { defineTree, describeTree, equals, t, thaw } from "kindtree";
import { describe, expect, test } from "vitest";

const kinds = { box: { label: t.string(), items: t.children() } };
const types = {
  defined: defineTree(kinds),
  described: describeTree({ box: ["items"] }, { tag: "kind" }),
};
const box = (label, ...items) => ({ kind: "box", label, items });

describe.each(Object.entries(types))("a %s tree without ids", (_, Type) => {
  const tree = Type.parse(box("top", box("row", box("a"), box("b"), box("c"))));

  test("nodes that trade both their places and their fields are no change", () => {
    const trade = (row) => {
      const [, b, c] = row.items;
      row.items = [Type.parse(box("a")), c, b];
      [b.label, c.label] = ["c", "b"];
    };
    expect(Type.produce(tree, (draft) => trade(draft.items[0]))).toBe(tree);
    expect(Type.edit(tree, ["items", 0], trade)).toBe(tree);
  });

  test("an equal tree in the place of one child is no change, and one that differs deep down is", () => {
    const put = (label) => (draft) =>
      void (draft.items[0] = Type.parse(box("row", box("a"), box("b"), box(label))));
    expect(Type.produce(tree, put("c"))).toBe(tree);
    expect(Type.produce(tree, put("d")).items[0].items[2].label).toBe("d");
  });

  test.each([3, 64, 65])("a move in or between lists of %i gives what splicing them does", (length) => {
    const row = (name) => box(name, ...Array.from({ length }, (_, at) => box(name + at)));
    const before = Type.parse(box("top", row("x"), box("deep", row("y"))));
    const rows = [[], ["items", 0], ["items", 1, "items", 0]];
    const itemsAt = (root, path) => path.reduce((holder, key) => holder[key], root).items;
    for (const source of rows.slice(1))
      for (const into of rows)
        for (const from of [0, 1, length - 1])
          for (const index of [0, 1, 2]) {
            const expected = thaw(before);
            itemsAt(expected, into).splice(index, 0, ...itemsAt(expected, source).splice(from, 1));
            expect(Type.move(before, [...source, "items", from], { into, index })).toEqual(expected);
          }
  });
});

describe("values in fields", () => {
  const Cell = defineTree({ cell: { value: t.unknown() } });

  test("a list of another class is a change, and one of the same class is not", () => {
    class Row extends Array {}
    const plain = Cell.make.cell({ value: [1, 2] });
    const classed = Cell.set(plain, [], { value: Row.of(1, 2) });
    expect(classed.value).toBeInstanceOf(Row);
    expect(Cell.set(classed, [], { value: Row.of(1, 2) })).toBe(classed);
    expect(Cell.set(classed, [], { value: [1, 2] }).value).not.toBeInstanceOf(Row);
  });

  test("Sets nested 200 deep are compared once each", () => {
    const nested = (core) => Array.from({ length: 200 }).reduce((member) => new Set([member]), core);
    expect(equals(nested(1), nested(1))).toBe(true);
    expect(equals(nested(1), nested(2))).toBe(false);
  });
});
