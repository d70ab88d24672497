import { expect, test } from "vitest";
import { compile } from "../support/compile";

const source = `
  import { defineTree, describeTree, t, type CoreTreeType, type NodeOf, type Path, type TreeOf } from "kindtree";
  import * as core from "kindtree/core";
  import { changedRows, fromRows, toJsonSchema, toRows, type Row, type RowOf } from "kindtree/formats";
  import { expectTypeOf } from "vitest";

  const Doc = defineTree(
    { box: { items: t.children(), head: t.child("text").nullable() }, text: { value: t.string() } },
    { id: "key", common: { key: t.number() }, groups: { leaf: ["text"] } },
  );
  const doc = Doc.parse(0);
  const rows = toRows(Doc, doc);
  expectTypeOf(rows[0].id).toEqualTypeOf<number>();
  expectTypeOf(rows[0].parent).toEqualTypeOf<number | null>();
  expectTypeOf(rows[0].slot).toEqualTypeOf<string | null>();
  expectTypeOf(rows[0].data).toEqualTypeOf<
    | { readonly kind: "box"; readonly items?: readonly never[]; readonly head?: null }
    | { readonly kind: "text"; readonly value: string }
  >();
  const general: Row[] = rows;
  expectTypeOf(fromRows(Doc, rows)).toEqualTypeOf<NodeOf<typeof Doc>>();
  expectTypeOf(changedRows(Doc, doc, doc)).toEqualTypeOf<{ upsert: RowOf<typeof Doc>[]; remove: number[] }>();
  fromRows(Doc, new Map([[1, { up: 2 }]]), { read: ([id, { up }]) => ({ id, parent: up, data: {} }) });
  toJsonSchema(Doc, { root: "leaf", target: "draft-07" });
  // @ts-expect-error: another layout needs read
  fromRows(Doc, [{ id: 1, parent_id: null, data: {} }]);
  // @ts-expect-error: read must give a parent
  fromRows(Doc, [1], { read: (id) => ({ id, data: {} }) });
  // @ts-expect-error: no such kind
  toJsonSchema(Doc, { root: "txet" });
  // @ts-expect-error: no such target
  toJsonSchema(Doc, { target: "draft-04" });
  // @ts-expect-error: not a forest
  toRows(Doc, [doc]);

  const Files = core.defineTree({ file: { items: t.children() } }, { id: "id", forest: true });
  const files = fromRows(Files, []);
  expectTypeOf(files).toEqualTypeOf<NodeOf<typeof Files>[]>();
  expectTypeOf(changedRows(Files, [], files).remove).toEqualTypeOf<string[]>();
  // @ts-expect-error: a forest is a list
  toRows(Files, files[0]);

  interface Block {
    type: "block";
    props: { id: string; gap: number; items: (Block | string)[] };
    args?: { spread: boolean; value: Block }[];
  }
  const Page = describeTree<Block>()(
    { block: [["props", "items"], ["args", "*", "value"]] },
    { tag: "type", id: ["props", "id"], scalars: true },
  );
  const [block] = toRows(Page, Page.parse(0));
  expectTypeOf(block.id).toEqualTypeOf<string>();
  expectTypeOf(block.slot).toExtend<string | Path | null>();
  expectTypeOf(block.data.props).toEqualTypeOf<{ readonly gap: number; readonly items?: readonly string[] }>();
  expectTypeOf(block.data.args![0].spread).toEqualTypeOf<boolean>();
  expectTypeOf(block.data.args![0].value).toEqualTypeOf<undefined>();

  interface Item { id: string; name: string; children?: Item[] }
  const Items = describeTree<Item>()({ item: ["children"] }, { untagged: "item", id: "id", forest: true });
  expectTypeOf(toRows(Items, [])[0].data).toEqualTypeOf<{ readonly name: string; readonly children?: readonly never[] }>();

  const Loose = describeTree({ _: ["children"] }, { id: "id" });
  const [loose] = toRows(Loose, { kind: "a" });
  expectTypeOf(loose.id).toEqualTypeOf<string | number>();
  expectTypeOf(loose.data.anything).toEqualTypeOf<unknown>();

  function reload<T extends CoreTreeType>(Type: T, rows: RowOf<T>[]): TreeOf<T> {
    return fromRows(Type, rows);
  }
`;

test("rows are typed by their tree type", () => {
  const name = "test/types/formats.ts";
  expect(compile({ [name]: source }).errorsIn(name)).toEqual([]);
});
