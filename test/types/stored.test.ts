import { expect, test } from "vitest";
import { compile } from "../support/compile";

const source = `
  import { defineTree, describeTree, t, REMOVE, type NodeOf, type TreeOf } from "kindtree";
  import { applyDelta, applyPatch, createHistory, delta, rebase, unpackHistory, type Delta, type History } from "kindtree/changes";
  import { changedRows, fromRows, toRows } from "kindtree/formats";
  import { expectTypeOf } from "vitest";

  const style = t.object({ color: t.string().describe("CSS"), size: t.number().default(1), note: t.string().optional() });
  const Doc = defineTree({ box: { items: t.children().describe("Inside") }, text: { style } }, { id: "id", root: "box" });
  type Box = NodeOf<typeof Doc, "box">;
  type Text = NodeOf<typeof Doc, "text">;
  declare const input: unknown;

  const doc = Doc.parse(input, { migrate: [{ old: () => REMOVE }, { _: (node) => ({ ...node, kind: "box" }) }] });
  const steps = [{ a: () => undefined }, { b: () => ({}) }];
  Doc.parse(input, { migrate: steps.slice(1) });
  expectTypeOf(doc).toEqualTypeOf<Box>();
  expectTypeOf<TreeOf<typeof Doc>>().toEqualTypeOf<Box>();
  expectTypeOf(Doc.extend({ more: {} }).decode("").kind).toEqualTypeOf<"box">();
  expectTypeOf(Doc.parse(input, { root: "text" })).toEqualTypeOf<Text>();
  expectTypeOf(fromRows(Doc, [], { orphan: ({ id }) => (id ? REMOVE : null) })).toEqualTypeOf<Box>();
  expectTypeOf(fromRows(Doc, [], { root: "text" })).toEqualTypeOf<Text>();
  expectTypeOf(unpackHistory(Doc, input)).toEqualTypeOf<History<Box>>();
  expectTypeOf(applyPatch(Doc, doc, input)).toEqualTypeOf<Box>();
  expectTypeOf(applyDelta(Doc, doc, input).tree).toEqualTypeOf<Box>();
  expectTypeOf(rebase(Doc, createHistory(doc), doc)).toEqualTypeOf<History<Box>>();
  const changes: Delta = delta(Doc, doc, doc);

  const text = Doc.make.text({ style: { color: "red" } });
  expectTypeOf(text.style).toEqualTypeOf<{ readonly color: string; readonly size: number; readonly note?: string }>();
  expectTypeOf(applyPatch(Doc, text, input)).toEqualTypeOf<Box | Text>();
  expectTypeOf(applyPatch(Doc, text, input, { root: "text" })).toEqualTypeOf<Text>();
  expectTypeOf(toRows(Doc, doc)[0].index).toEqualTypeOf<number | null>();
  expectTypeOf(toRows(Doc, doc, { ranks: true })[0].index).toEqualTypeOf<string | number | null>();
  expectTypeOf(changedRows(Doc, doc, doc, { ranks: (id) => id }).upsert[0].index).toEqualTypeOf<string | number | null>();

  type Page = { kind: "page"; items: Leaf[] };
  type Leaf = { kind: "leaf" };
  const Pages = describeTree<Page | Leaf>()({ page: ["items"], leaf: [] }, { groups: { top: ["page"] }, root: "top", forest: true });
  expectTypeOf(Pages.parse(input)).toEqualTypeOf<Page[]>();

  // @ts-expect-error: no such kind
  defineTree({ box: {} }, { root: "bx" });
  // @ts-expect-error: a record has no slots
  t.object({ child: t.child() });
  // @ts-expect-error: the color is required
  Doc.make.text({ style: {} });
`;

test("the types of `root`, records, deltas and ranks", () => {
  const name = "test/types/stored.ts";
  expect(compile({ [name]: source }).errorsIn(name)).toEqual([]);
});
