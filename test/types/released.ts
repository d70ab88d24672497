// Compiled, never run. Less usual programs that compiled against the first release, and so always must.
import { defineTree, describeTree, t } from "kindtree";
import type {
  At,
  Cursor,
  DefinedTree,
  DescribedModel,
  LooseModel,
  LooseNode,
  NodeOf,
  OpenTable,
  Place,
  TreeType,
} from "kindtree";
import { applyPatch, diff, merge } from "kindtree/changes";
import { arbitrary } from "kindtree/testing";
import type * as mdast from "mdast";

const Doc = defineTree(
  { page: { children: t.children("text"), head: t.child("text").nullable() }, text: { value: t.string() } },
  { id: "id", common: { note: t.child("text").optional() } },
);
type Doc = NodeOf<typeof Doc>;
type Page = NodeOf<typeof Doc, "page">;
type Text = NodeOf<typeof Doc, "text">;
declare const page: Page;

// Types taken from the functions, and type arguments written out.
export const loaded: Doc = null! as ReturnType<typeof Doc.parse>;
export const found: Doc | undefined = null! as ReturnType<typeof Doc.find>;
export const place: Parameters<typeof Doc.move>[2] = { into: "a", slot: String() };
export const taken: Place<Doc> = place;
export const at: At<Doc> = null! as Parameters<typeof Doc.remove>[1];
export const text: Text | undefined = Doc.get<Page, "text">(page, "a", "text");
export const root: Page = Doc.insert<Page>(Doc.parse<"page">(0), [], { into: [] });
export const later: Promise<Doc> = Promise.resolve("").then(Doc.decode);
export const id: string | undefined = Doc.get(page, "a")?.id;
export const sample = arbitrary(Doc).map((tree) => tree.id);
export interface Marked extends Text {
  marked: true;
}
Doc.walk(page, (_: Doc, cursor: Cursor<Doc>) => cursor.slot?.length);
Doc.fold<number>({ page: (node) => (node.head ?? 0) + (node.note ?? 0) + node.children[0], text: () => 1 });
Doc.move(page, "a", { into: "b", slot: Math.random() ? "head" : "note" });

// Helpers that are generic in a union, a tag or a declaration.
export function unist<Union extends { type: string }>(tree: Union) {
  const Type = describeTree<Union>()({ _: ["children"] }, { tag: "type" });
  const all: Union[] = Type.findAll(tree, (node) => node.type !== "");
  const less: Union = Type.move(Type.remove(tree, all[1]), all[2], { into: [], slot: "children" });
  Type.walk(less, (node, cursor) => node.type + cursor.slot?.toUpperCase());
  diff(Type, tree, less);
  return Type;
}
export const headings: mdast.Heading[] = unist<mdast.Nodes>(null!).findAll(null! as mdast.Root, "heading");

export function tagged<Tag extends string>(tag: Tag, tree: LooseNode<Tag>): LooseNode<Tag>[] {
  const Type: TreeType<LooseModel<Tag>> = describeTree({ _: ["children"] }, { tag });
  return Type.findAll(Type.remove(tree, [0]), () => true);
}

const Md = describeTree<mdast.Nodes>()({ _: ["children"] }, { tag: "type" });
function count<Union extends { type: string }>(
  Type: TreeType<DescribedModel<Union, "type", {}, never>>,
  tree: Union,
): number {
  return Type.findAll(tree, () => true).length;
}
count<mdast.Nodes>(Md, Md.parse(0));

export function synced<T extends Parameters<typeof diff>[0]>(Type: T, a: NodeOf<T>, b: NodeOf<T>): NodeOf<T> {
  return merge(Type, a, applyPatch(Type, a, diff(Type, a, b)), b).tree;
}

type DeclarationOf<T> = T extends DefinedTree<infer D> ? D : never;
export const again: DefinedTree<DeclarationOf<typeof Doc>> = Doc;

export const open: OpenTable<typeof Doc, string> = (self) => ({
  page: (node) => node.children.map((child) => self(child)).join(),
  text: (node) => node.value,
});

// Tags that are numbers.
enum Op {
  One,
  Not,
}
type Code = { op: Op.One } | { op: Op.Not; of: Code };
const Codes = describeTree<Code>()(
  { [Op.One]: [], [Op.Not]: ["of"] },
  { tag: "op", groups: { all: [Op.One, Op.Not] } },
);
Codes.fold<number>({ [Op.One]: () => 1, [Op.Not]: (node) => -node.of });
Codes.findAll(Codes.make[Op.Not]({ of: Codes.create(Op.One) }), Op.Not)[0].of.op satisfies Op;
// @ts-expect-error The table lacks a kind.
Codes.method<number>({ [Op.One]: () => 1 });
const Any = describeTree<{ kind: number; children: { kind: number }[] }>()({ _: ["children"] });
Any.method<number>({ 7: (node) => node.kind, _: () => 0 })(Any.parse(0));

// A loose tree type.
const Loose = describeTree({ _: ["children"] });
const node = Loose.set(Loose.make.row({ title: "" }), [], { title: "a" });
Loose.fold<string>({ row: (row) => String(row.children), _: ({ kind }) => `${kind}` })(node);
Loose.produce(node, (draft) => void (Loose.get(draft, "a")!.title = ""));
Loose.produce((draft) => void (draft.title = ""))(node);
Loose.rewrite(Loose.parse(0), { row: (row) => ({ ...row, title: "" }) }).title satisfies unknown;
Loose.method<number>((self) => ({ _: (row) => self(row) }));
