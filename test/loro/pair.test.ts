import { describeTree } from "kindtree";
import { describe, expect, test } from "vitest";
import { peers, sync } from "../support/peers";

const T = describeTree(
  { _: ["boards", ["columns", "*", "cards"], ["rows", "*"]] },
  { tag: "type", id: "id" },
);
const n = (id, fields?) => ({ type: "n", id, ...fields });
const column = (name, ...ids) => ({ name, cards: ids.map((id) => n(id)) });
const board = (id, ...columns) => n(id, { columns });
const names = ({ columns }) =>
  columns.map(({ name, cards }) => `${name}(${cards.map(({ id }) => id)})`).join(" ");

/** One peer changes a tree, while another adds "new" to the first column of board "b". */
function cross(initial, change, slot = ["columns", 0, "cards"]) {
  const [a, b] = peers(T, initial);
  a.update(change);
  b.update((tree) => T.insert(tree, n("new"), { into: "b", slot }));
  const tree = sync(a, b);
  expect(a.conflicts()).toEqual([]);
  return tree;
}

describe.each([
  ["the same objects", (tree) => tree],
  ["a copy", structuredClone],
])("a card stays in its column, given %s", (_, copy) => {
  const columns = (change) => (tree) => copy(T.set(tree, "b", { columns: change(tree.columns) }));
  const empty = board("b", column("todo"), column("doing"), column("done"));
  const full = board("b", column("todo", "x"), column("doing", "y"), column("done", "z"));

  test.each([
    ["reordered", empty, columns((all) => all.toReversed()), "done() doing() todo(new)"],
    ["one is added", empty, columns((all) => [column("later"), ...all]), "later() todo(new) doing() done()"],
    [
      "reordered and changed",
      empty,
      columns((all) => all.map((one) => ({ ...one, width: 2 })).reverse()),
      "done() doing() todo(new)",
    ],
    [
      "reordered and renamed",
      full,
      columns((all) => all.map((one) => ({ ...one, name: `${one.name}!` })).reverse()),
      "done!(z) doing!(y) todo!(x,new)",
    ],
    [
      "renamed in place",
      empty,
      columns(([, ...rest]) => [column("next"), ...rest]),
      "next(new) doing() done()",
    ],
    [
      "its only card moves",
      full,
      (tree) => copy(T.move(tree, "x", { before: "z" })),
      "todo(new) doing(y) done(x,z)",
    ],
  ])("%s", (_, initial, change, expected) => {
    expect(names(cross(initial, change))).toBe(expected);
  });
});

describe("between two boards", () => {
  const initial = n("r", {
    boards: [board("b", column("todo"), column("done", "x")), board("c", column("old"))],
  });
  const give = (keeps) => (tree) => {
    const [from, to] = tree.boards;
    const given = T.set(tree, "c", { columns: [from.columns[0], ...to.columns] });
    return keeps ? given : T.set(given, "b", { columns: from.columns.slice(1) });
  };

  test("a column that moves takes the card along", () => {
    expect(cross(initial, give(false)).boards.map(names)).toEqual(["done(x)", "todo(new) old()"]);
  });

  test("one that is copied does not", () => {
    expect(cross(initial, give(true)).boards.map(names)).toEqual(["todo(new) done(x)", "todo() old()"]);
  });

  test("nor does one whose only card moves to a new column", () => {
    const change = (tree) => T.set(T.remove(tree, "x"), "c", { columns: [column("done", "x")] });
    const tree = cross(initial, change, ["columns", 1, "cards"]);
    expect(tree.boards.map(names)).toEqual(["todo() done(new)", "done(x)"]);
  });
});

test("a column that is removed is not taken for one that is added elsewhere", () => {
  const [a, b] = peers(T, board("b", column("todo", "x"), column("done", "y")));
  a.update((tree) => T.set(tree, "b", { columns: [tree.columns[1], column("later", "z")] }));
  b.update((tree) => T.insert(tree, n("new"), { after: "x" }));
  expect(names(sync(a, b))).toBe("done(y) later(z)");
  expect(a.conflicts()).toMatchObject([{ type: "orphan", id: "new" }]);
});

test.each([
  [["x"], "(new) (x)"],
  [["w", "y", "x"], "(y,new) (w,x)"],
])("columns with equal fields stay when cards of %j move to an empty one", (ids, expected) => {
  const moved = ids.filter((id) => id !== "y");
  const change = (tree) =>
    moved.reduce((next, id) => T.move(next, id, { into: "b", slot: ["columns", 1, "cards"] }), tree);
  expect(names(cross(board("b", column("", ...ids), column("")), change))).toBe(expected);
});

test("empty rows are told apart by identity", () => {
  const change = (tree) => T.set(tree, "b", { rows: [tree.rows[1], tree.rows[2], tree.rows[0]] });
  expect(cross(n("b", { rows: [[], [n("x")], []] }), change, ["rows", 0]).rows).toEqual([
    [n("x")],
    [],
    [n("new")],
  ]);
});
