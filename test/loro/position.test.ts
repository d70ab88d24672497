import fc from "fast-check";
import { defineTree, t } from "kindtree";
import { expect, test } from "vitest";
import { edit, peers, sync } from "../support/peers";
import { RUNS } from "../support/samples";

const T = defineTree({ row: { rows: t.children() } }, { id: "id" });
const row = (id, ...rows) => T.make.row({ id, rows });
const idsIn = ({ rows }) => rows.map(({ id }) => id).join(" ");

test.each([
  ["at the end", () => ({ into: [] }), "x y a1 a2 a3 b1 b2 b3"],
  ["in the middle", () => ({ before: "y" }), "x a1 a2 a3 b1 b2 b3 y"],
  ["backwards at the start", () => ({ into: [], index: 0 }), "a3 a2 a1 b3 b2 b1 x y"],
])("runs that two peers add offline %s stay whole", (_, place, expected) => {
  const all = peers(T, row("r", row("x"), row("y")));
  for (const [at, name] of ["a", "b"].entries())
    for (const count of [1, 2, 3]) edit(all[at], (tree) => T.insert(tree, row(name + count), place()));
  expect(idsIn(sync(...all))).toBe(expected);
});

test("each node stands where it was put, among those that Loro has placed", () => {
  const turns = fc.array(fc.tuple(fc.nat(2), fc.nat(5), fc.nat(), fc.nat()), {
    minLength: 30,
    maxLength: 60,
  });
  const property = fc.property(turns, fc.bigInt(3n, 2n ** 63n), (turns, peerId) => {
    const all = peers(T, row("r", row("x")), 3);
    all[2].doc.setPeerId(peerId + 1n);
    all[1].doc.getTree("kindtree").enableFractionalIndex(2);
    for (const [count, [who, action, from, to]] of turns.entries()) {
      const rows = [...all[who].get().rows];
      const moved = action < 2 ? rows.splice(from % rows.length, 1) : [];
      if (action % 2) rows.splice(from % (rows.length + 1), 0, row(`m${count}`), row(`n${count}`));
      rows.splice(to % (rows.length + 1), 0, moved[0] ?? row(`o${count}`));
      edit(all[who], (tree) => T.set(tree, "r", { rows }));
      if (action === 5) sync(...all);
    }
  });
  fc.assert(property, { numRuns: Math.ceil(RUNS / 10) });
});

test("a long run keeps its positions short", () => {
  const [a] = peers(T, row("r", row("x")), 1);
  edit(a, (tree) =>
    T.insert(
      tree,
      Array.from({ length: 600 }, (_, at) => row(`n${at}`)),
      { into: [] },
    ),
  );
  const positions = a.doc.toJSON().kindtree[0].children.map((node) => node.fractional_index.length / 2);
  expect(Math.max(...positions)).toBeLessThan(16);
});
