// Rows in a table that lives on: ranks, orphans, and numbers that come back as text.
import { defineTree, describeTree, REMOVE, t } from "kindtree";
import { changedRows, fromRows, toRows } from "kindtree/formats";
import { describe, expect, test } from "vitest";
import { fails } from "../../support/laws";
import { RUNS } from "../../support/samples";
import { forEachShape } from "../../support/shapes";
import { Doc, outline, page, sample, text } from "../../support/worlds";

const Any = describeTree({ n: ["children"] }, { untagged: "n", id: "id", scalars: true });
const row = (id, parent, index?, data = {}) => ({ id, parent, index, data });

/** A table with a text column for the index. It gives the number of rows that each save writes. */
function tableOf(Type, tree) {
  const asText = (row) => ({ ...row, index: row.index === null ? null : `${row.index}` });
  const rows = new Map(toRows(Type, tree, { ranks: true }).map((row) => [row.id, asText(row)]));
  const save = (next) => {
    const { upsert, remove } = changedRows(Type, tree, next, { ranks: (id) => rows.get(id).index });
    for (const row of upsert) {
      expect(row.parent === null || rows.has(row.parent)).toBe(true);
      const isRival = (other) =>
        other.id !== row.id &&
        other.parent === row.parent &&
        `${other.slot}` === `${row.slot}` &&
        other.index === row.index;
      if (typeof row.index === "string") expect([...rows.values()].filter(isRival)).toEqual([]);
      rows.set(row.id, asText(row));
    }
    for (const id of remove) rows.delete(id);
    tree = next;
    return upsert.length;
  };
  return { rows, save };
}

describe("ranks", () => {
  test("the table holds each version, and no key is in use twice at any time", () => {
    forEachShape({ ids: "all" }, RUNS, ({ Type, model, tree, edited }) => {
      const isStorable = (version) =>
        !Array.isArray(version) || version.every((item) => typeof item === "object" && item);
      let now = Type.parse(tree());
      if (!isStorable(now)) return;
      const { rows, save } = tableOf(Type, now);
      for (let step = 0; step < 4 && isStorable((now = edited(now, 2))); step++) {
        save(now);
        expect(model.withoutMeta(fromRows(Type, [...rows.values()].reverse()))).toEqual(
          model.withoutMeta(now),
        );
      }
    });
  });

  test("a move or an insert is one row, and a removal none", () => {
    let tree = page(...Array.from({ length: 2000 }, (_, at) => text(`${at}`)));
    const { save } = tableOf(Doc, tree);
    expect(save((tree = Doc.move(tree, "1999", { before: "0" })))).toBe(1);
    expect(save((tree = Doc.move(tree, "5", { after: "1500" })))).toBe(1);
    expect(save((tree = Doc.insert(tree, text("new"), { after: "7" })))).toBe(1);
    expect(save(Doc.remove(tree, "1"))).toBe(0);
  });

  test("a key that is missing, tied or not the package's is made anew", () => {
    const tree = page(...[..."abcde"].map((id) => text(id)));
    const stored = { a: "a1", b: "a1", c: undefined, d: "0|h", e: "a7" };
    const { upsert } = changedRows(Doc, tree, Doc.set(tree, "e", { bold: true }), {
      ranks: (id) => stored[id],
    });
    expect(upsert).toHaveLength(4);
    const keys = Object.values({
      ...stored,
      ...Object.fromEntries(upsert.map(({ id, index }) => [id, index])),
    });
    expect(keys).toEqual([...new Set(keys)].sort());
    expect(keys[4]).toBe("a7");
  });
});

describe("orphans", () => {
  const rows = toRows(Doc, sample()).filter(({ id }) => id !== "b" && id !== "i");

  test("`orphan` drops a subtree, or gives it a parent", () => {
    expect(outline(fromRows(Doc, rows, { orphan: () => REMOVE }))).toBe("root(a(a1 a2 a3) c)");
    expect(
      outline(fromRows(Doc, rows.toReversed(), { orphan: ({ id }) => (id === "cap" ? "root" : "a") })),
    ).toBe("root(a(a1 a2 a3 b1(b11)) c cap)");
    const Forest = describeTree({ n: ["children"] }, { untagged: "n", id: "id", forest: true });
    expect(fromRows(Forest, [row("x", "gone", 0), row("y", null, "a5")], { orphan: () => null })).toEqual([
      { id: "y" },
      { id: "x" },
    ]);
  });

  test("a row goes into its new parent's only slot, also where kinds have no tag", () => {
    const lost = [row("r", null), { ...row("x", "gone", null), slot: "other" }];
    expect(fromRows(Any, lost, { orphan: () => "r" })).toEqual({ id: "r", children: [{ id: "x" }] });
  });

  test("its answer must lead into the tree", () => {
    fails(() => fromRows(Doc, rows, { orphan: () => "b11" }), "cycle");
    fails(() => fromRows(Doc, rows, { orphan: () => "nobody" }), "not-found");
    fails(() => fromRows(Doc, rows, { orphan: () => null }), "bad-place");
    fails(() => fromRows(Doc, rows, { orphan: ({ id }) => (id === "cap" ? "b11" : REMOVE) }), "not-found");
  });

  test("without it, each faulty row is listed, up to 100", () => {
    const faulty = [
      row("r", null),
      row("a", "gone"),
      row("b", "c"),
      row("c", "b"),
      row("d", "lost"),
      row("e", "a"),
    ];
    const { issues } = fails(() => fromRows(Any, faulty), "not-found");
    expect(issues.map(({ code, path }) => `${code} ${path}`)).toEqual([
      "not-found rows,1",
      "not-found rows,4",
      "cycle rows,2",
    ]);
    const many = Array.from({ length: 300 }, (_, at) => row(at, "gone"));
    expect(fails(() => fromRows(Any, many), "not-found").issues).toHaveLength(100);
  });
});

test("with `migrate`, rows give what `parse` gives", () => {
  forEachShape({ ids: "all" }, RUNS, ({ Type, model, tree }) => {
    const given = tree();
    const migrate = { box: (node) => ({ ...node, text: "new" }) };
    const loaded = fromRows(Type, toRows(Type, given), { migrate });
    expect(model.withoutMeta(loaded)).toEqual(model.withoutMeta(Type.parse(given, { migrate })));
  });
});

test("the limits", () => {
  const rows = toRows(Doc, sample());
  expect(fails(() => fromRows(Doc, rows, { maxNodes: 5 }), "limit").path).toEqual(["rows", 5]);
  expect(fails(() => fromRows(Doc, rows, { maxDepth: 3 }), "limit").path).toEqual(["rows", 7]);
  expect(
    fails(() => fromRows(Any, [row("r", null, null, { big: [{}, {}] })], { maxNodes: 2 }), "limit").path,
  ).toEqual(["rows"]);
});

describe("numbers as text", () => {
  test.each(["1000", "1000.00", "1e+03", "1.0E3", "001000", "+1000", "1000   ", "1,000", "1000,0"])(
    "%j is not taken for a new id beside 1000",
    (spelt) => {
      for (const id of [1000, "1000"].filter((id) => id !== spelt))
        fails(
          () => fromRows(Any, [row(id, null), row(2, spelt)], { orphan: () => REMOVE }),
          "not-found",
          "There is the id",
        );
      const [a, b] = [1000, spelt].map((id) => ({ id: 0, children: [{ id }] }));
      fails(() => changedRows(Any, a, b), "ambiguous");
      fails(() => changedRows(Any, b, a), "ambiguous");
    },
  );

  test("nor is a new id that a row which stays has as text", () => {
    fails(() => changedRows(Any, { id: "1" }, { id: "1", children: [{ id: 1 }] }), "ambiguous");
  });

  test("a table that holds both already tells them apart", () => {
    const both = { id: "1", children: [{ id: 1 }] };
    expect(fromRows(Any, toRows(Any, both))).toEqual(both);
    expect(changedRows(Any, both, { id: 1 }).remove).toEqual(["1"]);
  });

  test("a reference that the ids' column would have turned into text", () => {
    const Linked = defineTree({ n: { to: t.ref() } }, { id: "id", newId: () => 1 });
    fails(
      () => fromRows(Linked, [row("7", null, null, { kind: "n", to: 7 })]),
      "ambiguous",
      "reference to 7",
    );
  });

  test.each([
    ["9.00", "10.00"],
    ["2e-05", "1e+06"],
    ["9,5", "10,5"],
    ["999", "1,000"],
    ["$9.00", "$10.00"],
    ["-2", "-1"],
    [".9", " 1"],
    ["-Infinity", "-1"],
    ["-9007199254740993", "-9007199254740992"],
  ])("the indexes %j and %j are not sorted as text", (low, high) => {
    fails(() => fromRows(Any, [row("r", null), row("a", "r", low), row("b", "r", high)]), "ambiguous");
  });

  test.each([1n, "1", "1.0"])("%s is a position beside scalars", (index) => {
    expect(
      fromRows(Any, [row("r", null, null, { children: ["x", "y"] }), row("a", "r", index)]).children,
    ).toEqual(["x", { id: "a" }, "y"]);
  });

  test.each(["", "NULL", "\\N"])("%j is neither a lost parent nor an index", (blank) => {
    fails(() => fromRows(Any, [row("r", blank)], { orphan: () => REMOVE }), "not-found", "CSV");
    fails(
      () => fromRows(Any, [row("r", null), row("a", "r", blank)]),
      "invalid-field",
      "leave the index out",
    );
  });
});
