// A library that exports each function of its tree types, and what they give. Its declarations must be whole.
import {
  defineTree,
  describeTree,
  structuredCopy,
  t,
  type AnyTreeType,
  type ByGroup,
  type Field,
  type TreeOf,
} from "kindtree";

export const Doc = defineTree(
  {
    page: { children: t.children("block") },
    row: { children: t.children("block"), data: t.json().optional() },
    text: { value: t.string() },
  },
  { groups: { block: ["row", "text"] }, id: "id", aliases: { 0: "text" } },
);
export const Rows = defineTree({ row: { children: t.children() } }, { forest: true });

export interface Item {
  name: string;
  props?: { items: Item[] };
}
export const Items = describeTree<Item>()({ item: [["props", "items"]] }, { untagged: "item", forest: true });
export type Expression = { readonly kind: "one" } | { readonly kind: "not"; readonly of: Expression };
export const Logic = describeTree<Expression>()({ one: [], not: ["of"] });
export const Loose = describeTree({ _: ["children"] });

export const { set, parse, rewrite } = Doc;
export const { row } = Doc.make;

/** Spread, so that the compiler must write out each function. */
declare function spread<T>(Type: T): { [Key in Exclude<keyof T, `~${string}`>]: T[Key] };
export const functions = [spread(Doc), spread(Rows), spread(Items), spread(Logic), spread(Loose)] as const;

export const tree = parse(0);
export const results = {
  row: row(),
  blocks: Doc.findAll(tree, "block"),
  cursors: Doc.cursors(tree, "row"),
  loaded: Doc.safeParse(0),
  items: Items.findAll([], "item"),
  count: Rows.fold<number>({ row: () => 1 }),
  name: Logic.method<string>({ _: () => "" }),
  depth: Doc.inherit(0, { row: (depth) => depth + 1 }),
  rows: Doc.measure(() => 1),
  firstRow: Doc.measure(() => 1).seek(tree, 0),
  normal: Doc.normalizer({}),
  blockMethod: Doc.methodOf("block"),
  sorted: Doc.fold<ByGroup<{ page: string; block: number }>>({ page: () => "", block: () => 0 }),
  recipe: Doc.produce(() => {}),
  copy: structuredCopy(tree),
};

export const first = <T extends AnyTreeType>(Type: T, whole: TreeOf<T>) => Type.find(whole, () => true);
export const moved = <T extends AnyTreeType>(Type: T, whole: TreeOf<T>) =>
  Type.move(whole, "a", { into: "b" });
export function treeOf<Value>(value: Field<Value>) {
  return defineTree({ leaf: { value } });
}
