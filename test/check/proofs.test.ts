// A node that has passed its checks is not checked again. No invalid one may be taken for such a node.
import { produce } from "immer";
import { defineTree, describeTree, t } from "kindtree";
import { describe, expect, test } from "vitest";
import { clone, fails } from "../support/laws";
import { Doc, page, section, text } from "../support/worlds";

describe("proofs", () => {
  const spoilt = () => {
    const node = clone(section("new", ...Array.from({ length: 300 }, (_, at) => text(`n${at}`))));
    node.children[5].value = 5;
    return node;
  };
  const edits = {
    edit: (draft) => Doc.edit(draft, "root", (root) => void (root.children[0].children[0].bold = true)),
    "edit of the subtree": (draft) => Doc.edit(draft, "new", (node) => void (node.title = "T")),
    set: (draft) => Doc.set(draft, "new", { title: "T" }),
    move: (draft) => Doc.move(draft, "n0", { into: [] }),
  };

  test.each(Object.entries(edits))("an invalid direct write gets none through %s", (_, edit) => {
    const recipe = (draft) => void (draft.children.push(spoilt()), edit(draft));
    fails(() => Doc.produce(page(), recipe), "invalid-field");
    const foreign = produce(page(), recipe);
    for (const vouch of [Doc.parse, Doc.encode]) fails(() => vouch(foreign), "invalid-field");
  });

  test("a root that fails its check gets none", () => {
    let kept;
    const Odd = defineTree(
      { n: { v: t.number() } },
      { checks: { n: (node) => (kept = node).v % 2 === 1 || "even" } },
    );
    const one = Odd.make.n({ v: 1 });
    for (const spoil of [() => Odd.make.n({ v: 2 }), () => Odd.set(one, [], { v: 2 })]) {
      fails(spoil, "check-failed");
      fails(() => Odd.parse(kept), "check-failed");
    }
  });

  test("one tree type's do not hold for another", () => {
    const [Words, Counts] = [t.string(), t.number()].map((value) =>
      defineTree({ cell: { value }, row: { of: t.child() } }),
    );
    const cell = Words.make.cell({ value: "one" });
    fails(() => Counts.parse(cell), "invalid-field");
    fails(() => Counts.make.row({ of: cell }), "invalid-field");
  });

  test("a forest's does not hold where its list stands for a list of rows", () => {
    const Grid = describeTree({ grid: [["rows", "*", "cells"]], cell: [] }, { tag: "type", forest: true });
    const rows = Grid.parse([{ type: "cell", cells: [{ type: "unknown" }] }]);
    fails(() => Grid.parse([{ type: "grid", rows }]), "unknown-kind");
  });

  test("a frozen list with a hole is refused", () => {
    const Row = defineTree({
      row: { cells: t.list(t.list(t.number())).optional(), data: t.json().optional(), items: t.children() },
    });
    const gappy = (item) => Object.freeze(Object.assign([], { 0: item, 2: item }));
    for (const fields of [
      { cells: gappy([]) },
      { cells: [gappy(1)] },
      { data: gappy(1) },
      { items: gappy(Row.make.row()) },
    ])
      expect(Row.safeParse({ kind: "row", ...fields }).issues[0].path.at(-1)).toBe(1);
  });

  test("a JSON field is remembered only where it cannot change", () => {
    const Box = defineTree({ box: { data: t.json() } });
    const rows = Array.from({ length: 100 }, () => ({ n: 1 }));
    const data = Object.freeze({ rows });
    const box = Box.make.box({ data });
    rows[7].n = NaN;
    fails(() => Box.make.box({ data }), "not-json");
    fails(() => Box.edit(box, [], (draft) => void (draft.data.rows[7].n = NaN)), "not-json");
  });
});
