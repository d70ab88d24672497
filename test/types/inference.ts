// Compiled, never run. Each line holds, or is marked as an error.
import type { StandardSchemaV1 } from "@standard-schema/spec";
import { createSlice, type PayloadAction } from "@reduxjs/toolkit";
import type * as acorn from "acorn";
import { KEYS } from "eslint-visitor-keys";
import fc from "fast-check";
import { defineTree, describeTree, REMOVE, structuredCopy, t, thaw } from "kindtree";
import type { Cursor, Field, Json, NodeOf } from "kindtree";
import { applyPatch, commit, createHistory, diff, merge } from "kindtree/changes";
import { arbitrary, equalPair, treeMatchers, versions } from "kindtree/testing";
import type * as mdast from "mdast";
import { expect, expectTypeOf } from "vitest";
import { z } from "zod";

export const Doc = defineTree(
  {
    page: { title: t.string(), children: t.children("block") },
    section: { title: t.string().default(""), children: t.children("block") },
    text: { value: t.string(), bold: t.boolean().default(false) },
    image: { src: t.string(), caption: t.child("text").optional() },
  },
  { groups: { block: ["section", "text", "image"] }, id: "id", aliases: { 0: "text" } },
);
export type Doc = NodeOf<typeof Doc>;
type Page = NodeOf<typeof Doc, "page">;
type Text = NodeOf<typeof Doc, "text">;
type Block = NodeOf<typeof Doc, "block">;
const { page, section, text } = Doc.make;
const doc = page({ title: "", children: [section(), text({ value: "" })] });

// Inference.
expectTypeOf<Text>().toEqualTypeOf<{
  readonly kind: "text";
  readonly id: string;
  readonly value: string;
  readonly bold: boolean;
}>();
expectTypeOf<Page["children"]>().toEqualTypeOf<Block[]>();
expectTypeOf<NodeOf<typeof Doc, "image">["caption"]>().toEqualTypeOf<Text | undefined>();
expectTypeOf(Doc.create(0, { value: "" })).toEqualTypeOf<Text>();
expectTypeOf(Doc.create(String(0))).toEqualTypeOf<Doc>();
// @ts-expect-error A node is readonly.
doc.title = "";

const Forward = defineTree({ even: { next: t.child("odd").nullable() }, odd: { next: t.child("even") } });
const Backward = defineTree({ odd: { next: t.child("even") }, even: { next: t.child("odd").nullable() } });
type Even = { readonly kind: "even"; readonly next: Odd | null };
type Odd = { readonly kind: "odd"; readonly next: Even };
expectTypeOf(Forward.make.even({ next: null })).toEqualTypeOf<Even>();
expectTypeOf(Backward.make.even({ next: null })).toEqualTypeOf<Even>();

const Fields = defineTree(
  {
    all: {
      one: t.oneOf("a", 1),
      list: t.list(t.number()),
      json: t.json(),
      size: t.from(z.number().default(1)),
      to: t.ref<number>(),
    },
  },
  {
    tag: "type",
    id: "key",
    newId: () => 1,
    common: { note: t.string().optional() },
    checks: { all: (node) => node.list.length > 0 || "empty" },
  },
);
expectTypeOf(Fields.parse(0)).toEqualTypeOf<{
  readonly type: "all";
  readonly key: number;
  readonly note?: string;
  readonly one: "a" | 1;
  readonly list: number[];
  readonly json: Json;
  readonly size: number;
  readonly to: number;
}>();

// Copies and edits keep the narrow type.
expectTypeOf(structuredCopy(doc)).toEqualTypeOf<Page>();
expectTypeOf(structuredCopy(doc, (draft) => void (draft.title = ""))).toEqualTypeOf<Page>();
expectTypeOf(Doc.move(doc, "a", { into: "b" })).toEqualTypeOf<Page>();
expectTypeOf(Doc.rewrite(doc, { text: (node) => (node.bold ? REMOVE : undefined) })).toEqualTypeOf<Page>();
expectTypeOf(Doc.get(doc, "a", "text")).toEqualTypeOf<Text | undefined>();
expectTypeOf(Doc.decode("", { root: "page" })).toEqualTypeOf<Page>();
expectTypeOf(applyPatch(Doc, doc, diff(Doc, doc, doc))).toEqualTypeOf<Page>();
expectTypeOf(merge(Doc, doc, doc, doc).tree).toEqualTypeOf<Page>();
type Sorts = "field" | "move" | "remove" | "cycle" | "schema";
expectTypeOf(merge(Doc, doc, doc, doc, { resolve: () => "ours" }).conflicts[0].type).toEqualTypeOf<Sorts>();
expectTypeOf(merge(Doc, doc, doc, doc, { inserts: "conflict" }).conflicts[0].type).toEqualTypeOf<
  Sorts | "insert"
>();
expectTypeOf(commit(createHistory(doc), doc).present).toEqualTypeOf<Page>();
expectTypeOf(Doc.cursor(doc, "a")).toEqualTypeOf<Cursor<Doc> | undefined>();
thaw(doc).title = "";
// @ts-expect-error A text has no title.
Doc.set(doc, "a", "text", { title: "" });

// A node goes into a draft with no cast.
Doc.produce(doc, (draft) => {
  draft.children.push(section({}), text({ value: "" }));
  Doc.get(draft, "a", "text")!.bold = true;
});
Doc.edit(doc, "a", "image", (draft) => void (draft.caption = text({ value: "" })));
createSlice({
  name: "doc",
  initialState: { doc, history: createHistory(doc) },
  reducers: {
    load: (state, { payload }: PayloadAction<Page>) => void (state.doc = payload),
    drop: (state) => void (state.history = commit(state.history, Doc.remove(state.history.present, "a"))),
  },
});

// Tables.
Doc.fold<number, [scale: number]>({
  text: ({ value }, _, scale) => value.length * scale,
  image: ({ caption }) => caption ?? 0,
  _: () => 0,
});
Doc.method<string>({ page: ({ title }) => title, block: ({ id }) => id });
expectTypeOf(Doc.match(doc, { page: ({ title }) => title, block: () => "" })).toEqualTypeOf<string>();
Doc.walk(doc, { block: (node) => expectTypeOf(node).toEqualTypeOf<Block>() });

// A function that is generic in a field's type can return a tree type.
const treeOf = <T>(value: Field<T>) => defineTree({ leaf: { value }, fork: { items: t.children() } });
const Numbers = treeOf(t.number());
expectTypeOf(Numbers.make.leaf({ value: 1 })).toEqualTypeOf<{
  readonly kind: "leaf";
  readonly value: number;
}>();

// Old nodes stay assignable under `extend`.
const Rich = Doc.extend({ video: { url: t.string() } }, { groups: { block: ["video"] } });
Rich.make.page({ title: "", children: [Rich.make.video({ url: "" }), ...doc.children] }) satisfies NodeOf<
  typeof Rich
>;
doc satisfies NodeOf<typeof Rich, "page">;
expectTypeOf(Doc.without("image").kinds).toEqualTypeOf<readonly ("page" | "section" | "text")[]>();

// Described trees.
const Js = describeTree<acorn.AnyNode>()(KEYS, { tag: "type" });
const Md = describeTree<mdast.Nodes>()({ _: ["children"] }, { tag: "type" });
declare const program: acorn.Program;
expectTypeOf(Js.findAll(program, "Identifier")).toEqualTypeOf<acorn.Identifier[]>();
Md.fold<string>({
  text: ({ value }) => value,
  heading: ({ depth, children }) => depth + children.join(""),
  _: () => "",
});

Doc satisfies StandardSchemaV1<Doc>;
expectTypeOf<StandardSchemaV1.InferOutput<typeof Doc>>().toEqualTypeOf<Doc>();

// kindtree/testing.
expectTypeOf(arbitrary(Doc, { root: "page", fields: { text: { value: fc.lorem() } } })).toEqualTypeOf<
  fc.Arbitrary<Page>
>();
expectTypeOf(equalPair(Doc)).toEqualTypeOf<fc.Arbitrary<[Doc, Doc]>>();
expectTypeOf(versions(Doc, { count: 2 })).toEqualTypeOf<fc.Arbitrary<Doc[]>>();
// @ts-expect-error The value of a text is a string.
arbitrary(Doc, { fields: { text: { value: fc.nat() } } });
expect.extend(treeMatchers);
expect(doc).toEqualTree(doc, { ignore: ["id"] });
expect(doc).not.toShareStructureWith(doc);
