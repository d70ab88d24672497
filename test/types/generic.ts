// Compiled, never run. Helpers that are generic in their tree type need no cast.
import type { AnyNode, Program } from "acorn";
import { KEYS } from "eslint-visitor-keys";
import { defineTree, describeTree, REMOVE, t } from "kindtree";
import type { AnyTreeType, At, CoreTreeType, NodeOf, Place, TreeOf } from "kindtree";
import { applyPatch, diff, merge } from "kindtree/changes";
import * as core from "kindtree/core";
import { exactly } from "./support.js";

function everything<T extends AnyTreeType>(
  Type: T,
  tree: TreeOf<T>,
  node: NodeOf<T>,
  at: At<NodeOf<T>>,
  place: Place<NodeOf<T>>,
) {
  const nodes: (NodeOf<T> | undefined)[] = [
    Type.get(tree, at),
    Type.find(tree, "text"),
    Type.create("text", {}),
    Type.duplicate(node),
    Type.cursor(tree, at)?.parent?.node,
    ...Type.findAll(tree, (_, cursor) => cursor.depth > 1),
    ...Type.findAll(node, Type.kinds[0]),
  ];
  const trees: TreeOf<T>[] = [
    Type.parse(0),
    Type.decode(Type.encode(tree)),
    Type.produce(tree, (draft) => void Type.remove(draft, at)),
    Type.edit(tree, at, () => {}),
    Type.set(tree, at, { title: "" }),
    Type.insert(tree, node, place),
    Type.move(tree, at, { into: at, slot: "children" }),
    Type.remove(tree, at),
    Type.removeAll(tree, [at]),
    Type.moveAll(tree, [at], place),
    Type.replace(tree, at, (old) => [old, node]),
    Type.rewrite(tree, (old) => (Type.is(old, "text") ? REMOVE : old)),
    Type.rewrite(tree, { _: (old) => old }),
    Type.filter(tree, () => true),
    Type.share(tree, tree),
    Type.thaw(tree),
    applyPatch(Type, tree, diff(Type, tree, tree)),
    merge(Type, tree, tree, tree).tree,
  ];
  const numbers: number[] = [
    Type.fold<number>({ _: () => 1 })(node),
    Type.memoFold<number>({ _: () => 1 })(node),
    Type.method<number>({ _: () => 1 })(node),
    Type.match(node, { _: () => 1 }),
  ];
  Type.walk(tree, (visited) => nodes.push(visited));
  return { nodes, trees, numbers, can: Type.canMove(tree, at, place) && Type.canInsert(tree, node, place) };
}

const without = <T extends AnyTreeType>(Type: T, tree: NodeOf<T>, id: string): NodeOf<T> =>
  Type.remove(tree, id);
const leaves = <T extends CoreTreeType>(Type: T, tree: TreeOf<T>): NodeOf<T>[] =>
  core.findAll(Type, tree, (_, cursor) => cursor.children.length === 0);
const moved = <T extends CoreTreeType>(Type: T, tree: TreeOf<T>): TreeOf<T> =>
  core.move(Type, tree, "a", { into: "b" });
const size = (Type: AnyTreeType, tree: object): number =>
  Type.findAll(tree, () => true).length + Type.fold<number>({ _: () => 1 })(tree);

const Doc = defineTree({ page: { children: t.children() }, text: { value: t.string() } }, { id: "id" });
const Rows = defineTree({ row: { children: t.children() } }, { forest: true });
const Js = describeTree<AnyNode>()(KEYS, { tag: "type" });
const Loose = describeTree({ _: [["props", "*"]] });
const Small = core.defineTree({ leaf: {} });
const page = Doc.make.page();
declare const program: Program;

exactly<NodeOf<typeof Doc>[]>()(everything(Doc, page, page, "a", { into: "b" }).trees);
exactly<NodeOf<typeof Rows>[][]>()(everything(Rows, [], Rows.make.row(), [0], { into: [] }).trees);
exactly<AnyNode>()(without(Js, program, "a"));
exactly<NodeOf<typeof Doc>[]>()(leaves(Doc, page));
exactly<NodeOf<typeof Small>>()(moved(Small, Small.make.leaf()));
const all: AnyTreeType[] = [Doc, Rows, Js, Loose];
for (const Type of all) size(Type, Type.parse(0));
[Doc, Rows, Js, Loose, Small] satisfies CoreTreeType[];
// @ts-expect-error It is a tree of another type.
without(Doc, program, "a");
// @ts-expect-error A tree type of kindtree/core holds no functions.
without(Small, Small.make.leaf(), "a");
