import fc from "fast-check";
import { defineTree, describeTree, t, TreeError } from "kindtree";
import { changedRows, fromRows, toRows } from "kindtree/formats";
import { versions } from "kindtree/testing";
import { describe, expect, test } from "vitest";
import { clone, expectPlainAndFrozen, fails, leavingAlone, watchedBallast } from "../../support/laws";
import { naiveChanges, naiveRows, rowShapes, seededDice } from "../../support/rows";
import { Doc, Expr, Form, image, page, sample, section, text } from "../../support/worlds";

const ids = (rows) => rows.map(({ id }) => id);

/** Checks `changedRows` against a comparison of all rows, and applies it to a table with a foreign key. */
function expectChanges(Type, shape, a, b) {
  const [before, after] = [naiveRows(shape, a), naiveRows(shape, b)];
  const { upsert, remove } = changedRows(Type, a, b);
  expect({ upsert, remove }).toStrictEqual(naiveChanges(before, after));
  const table = new Map(before.map((row) => [row.id, row]));
  for (const row of upsert) {
    expect(row.parent === null || table.has(row.parent)).toBe(true);
    table.set(row.id, row);
  }
  for (const id of remove) {
    expect([...table.values()].filter(({ parent }) => parent === id)).toEqual([]);
    table.delete(id);
  }
  expect(fromRows(Type, table.values())).toStrictEqual(b);
}

/** The tree after one random edit, or as it was if that is refused. */
function edited(Type, tree, dice) {
  const cursors = [...Type.cursors(tree)];
  if (cursors.length === 0) return tree;
  const [at, other] = [dice.pick(cursors), dice.pick(cursors)];
  const edits = [
    () => Type.set(tree, at, { n: dice.below(3) }),
    () => Type.remove(tree, at),
    () => Type.move(tree, at, { before: other }),
    () => Type.move(tree, at, { into: other.parent ?? [], slot: other.slot }),
    () => Type.insert(tree, Type.duplicate(at.node), { after: other }),
    () => Type.replace(tree, at, at.children[0]?.node ?? []),
  ];
  try {
    return dice.pick(edits)();
  } catch (error) {
    if (error instanceof TreeError) return tree;
    throw error;
  }
}

describe.each(rowShapes)("$name", (shape) => {
  const Type = describeTree(shape.slots, shape.options);
  const forAll = (check) => fc.assert(fc.property(fc.integer(), (seed) => check(seededDice(seed))));

  test("the rows are the model's, and give the tree back from any order, through JSON", () => {
    forAll((dice) => {
      const tree = shape.grow(dice);
      const rows = leavingAlone(tree, () => toRows(Type, tree));
      expect(rows).toStrictEqual(naiveRows(shape, tree));
      rows.forEach(expectPlainAndFrozen);
      const stored = JSON.parse(JSON.stringify(dice.shuffled(rows)));
      const loaded = leavingAlone(stored, () => fromRows(Type, stored));
      expect(loaded).toStrictEqual(tree);
      expectPlainAndFrozen(loaded);
    });
  });

  test("the changes after some edits are the model's, either way", () => {
    forAll((dice) => {
      const a = Type.parse(shape.grow(dice));
      let b = a;
      for (let count = 1 + dice.below(5); count > 0; count--) b = edited(Type, b, dice);
      expectChanges(Type, shape, a, b);
      expectChanges(Type, shape, b, a);
    });
  });

  test("so are those between unrelated trees with some ids in common", () => {
    forAll((dice) => expectChanges(Type, shape, shape.grow(dice), shape.grow(dice)));
  });
});

test.each([
  [Doc, { slots: { _: ["children", "caption"] }, options: { tag: "kind", id: "id" } }],
  [
    Form,
    { slots: { _: ["head", "items", "a/b~c", "first", "second"] }, options: { tag: "type", id: "key" } },
  ],
])("a defined tree's rows and changes are the model's (%#)", (Type, shape) => {
  fc.assert(
    fc.property(versions(Type), (trees) => {
      expect(toRows(Type, trees[0])).toStrictEqual(naiveRows(shape, trees[0]));
      expectChanges(Type, shape, trees[0], trees[1]);
      expectChanges(Type, shape, trees[4], trees[0]);
    }),
  );
});

describe("toRows", () => {
  test("a row is a node less its id and children", () => {
    expect(toRows(Doc, page(section("a"), image("i", text("cap"))))).toStrictEqual([
      { id: "root", parent: null, slot: null, index: null, data: { kind: "page", title: "" } },
      {
        id: "a",
        parent: "root",
        slot: "children",
        index: 0,
        data: { kind: "section", title: "", children: [] },
      },
      { id: "i", parent: "root", slot: "children", index: 1, data: { kind: "image", src: "i.png" } },
      {
        id: "cap",
        parent: "i",
        slot: "caption",
        index: null,
        data: { kind: "text", value: "cap", bold: false },
      },
    ]);
  });

  test("it reads a draft as it stands", () => {
    let rows;
    const next = Doc.produce(sample(), (draft) => {
      Doc.remove(draft, "a");
      rows = toRows(Doc, draft);
    });
    expect(rows).toStrictEqual(toRows(Doc, next));
  });

  test("what no row could hold is refused", () => {
    const Loose = describeTree({ _: ["c"] }, { id: "id", forest: true, scalars: true });
    const good = [{ kind: "n", id: 1 }];
    for (const rowsOf of [(tree) => toRows(Loose, tree), (tree) => changedRows(Loose, good, tree)]) {
      fails(() => rowsOf([{ kind: "n", id: 1, c: [{ kind: "n" }] }]), "missing-field", /\[0\].c\[0\].*no id/);
      fails(() => rowsOf([...good, "text"]), "wrong-kind", /At \[1\]: found "text" at the top level/);
      fails(() => rowsOf([...good, ...good]), "duplicate-id");
    }
    for (const call of [toRows, fromRows, changedRows])
      fails(() => call(Expr, []), "bad-argument", /option `id`/);
  });
});

describe("changedRows", () => {
  test("a moved subtree is one row, and those of the siblings that shift", () => {
    const { upsert, remove } = changedRows(Doc, sample(), Doc.move(sample(), "b", { into: "a" }));
    expect([ids(upsert), remove]).toEqual([["b", "c", "i"], []]);
    expect(changedRows(Doc, sample(), clone(sample()))).toEqual({ upsert: [], remove: [] });
  });

  test.each([
    ["an edit beside it", (tree) => Doc.set(tree, "a1", { bold: true }), ["a1"]],
    ["an edit deep in it", (tree) => Doc.set(tree, "ballast.3.3.3.3", { title: "x" }), ["ballast.3.3.3.3"]],
    ["a move of it", (tree) => Doc.move(tree, "ballast", { into: "b1" }), ["ballast"]],
    ["a removal that shifts it", (tree) => Doc.remove(tree, "i"), ["ballast"]],
    [
      "a new parent for it",
      (tree) => Doc.replace(tree, "ballast", (node) => section("new", node)),
      ["new", "ballast"],
    ],
  ])("it reads little of a large subtree, after %s", (_, edit, expected) => {
    const { watch, ballast } = watchedBallast();
    const a = Doc.insert(sample(), ballast, { into: [] });
    const b = edit(a);
    watch.reads = 0;
    expect(ids(changedRows(Doc, a, b).upsert)).toEqual(expected);
    expect(watch.reads).toBeLessThan(200);
    toRows(Doc, b);
    expect(watch.reads).toBeGreaterThan(11_000);
  });
});

const SIZE = Number(process.env.SIZE ?? 30_000);

test.each([
  ["deep", (id) => id - 1, () => 0],
  ["wide", () => 0, (id) => id / 3],
])("a %s tree overflows no stack", (_, parentOf, indexOf) => {
  const Type = describeTree({ _: [["props", "items"]] }, { id: "id" });
  const data = { kind: "n" };
  const rows = Array.from({ length: SIZE }, (_, id) => ({
    id,
    parent: id ? parentOf(id) : null,
    index: indexOf(id),
    data,
  }));
  const tree = fromRows(Type, rows.reverse());
  expect(toRows(Type, tree).map(({ id, parent }) => `${id} ${parent}`)).toEqual(
    rows.reverse().map(({ id, parent }) => `${id} ${parent}`),
  );
  expect(ids(changedRows(Type, tree, Type.set(tree, SIZE - 1, { n: 1 })).upsert)).toEqual([SIZE - 1]);
  expect(changedRows(Type, tree, Type.set(tree, 0, { props: {} })).remove).toHaveLength(SIZE - 1);
  rows[0].parent = SIZE - 1;
  expect(fails(() => fromRows(Type, rows), "cycle").message.length).toBeLessThan(250);
});

describe("meta", () => {
  test.each([{ tag: "type" }, { untagged: "n" }])(
    "stays in the data by reference, and links to parents do not (%o)",
    (options) => {
      const Type = describeTree(
        { n: ["c"] },
        { ...options, id: "id", meta: ["loc", "original"], parent: "up" },
      );
      const ring = () => {
        const token = { kind: "token" };
        return Object.assign(token, { next: token });
      };
      const [loc, original] = [ring(), ring()];
      const given = { type: "n", id: 1, loc, c: [] };
      given.c.push(Object.defineProperty({ type: "n", id: 2, up: given }, "original", { value: original }));
      const rows = toRows(Type, given);
      expect(rows.map(({ data }) => Object.keys(data))).toEqual([["type", "loc"], ["type"]]);
      const tree = fromRows(Type, rows);
      expect([tree.loc === loc, tree.c[0].original === original, Object.isFrozen(loc)]).toEqual([
        true,
        true,
        false,
      ]);
      expect(ids(changedRows(Type, tree, Type.set(tree, 2, { n: 1 })).upsert)).toEqual([2]);
      expect(ids(changedRows(Type, tree, Type.set(tree, 1, { loc: ring() })).upsert)).toEqual([1]);
    },
  );

  test("an edit of it alone changes a row of a defined tree", () => {
    const Type = defineTree({ n: { line: t.number() } }, { id: "id", meta: ["line"] });
    const tree = Type.make.n({ id: "a", line: 1 });
    expect(changedRows(Type, tree, Type.set(tree, "a", { line: 2 })).upsert[0].data).toEqual({
      kind: "n",
      line: 2,
    });
  });
});

test('the keys under a "*" come back with those in `data` first, and then in the order of their rows', () => {
  const Form = describeTree({ n: [["fields", "*"]] }, { untagged: "n", id: "id", scalars: true });
  const [b, a] = [{ id: "b" }, { id: "a" }];
  const form = Form.parse({ id: "form", fields: { b, on: true, a, list: [{ id: "c" }] } });
  const rows = toRows(Form, form);
  const keysFrom = (given) => Object.keys(fromRows(Form, given).fields);
  expect(keysFrom(rows)).toEqual(["on", "b", "a", "list"]);
  expect(keysFrom(rows.toReversed())).toEqual(["on", "list", "a", "b"]);
  const reordered = Form.set(form, [], { fields: { list: form.fields.list, a, on: true, b } });
  expect(reordered).not.toBe(form);
  expect(changedRows(Form, form, reordered)).toEqual({ upsert: [], remove: [] });
});
