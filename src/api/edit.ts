// Changing a tree at one place. Each function gives a new tree or, given a draft, writes through it.

import type { Draft } from "immer";
import { schemaOf } from "../declare/brand";
import { startEdit } from "../edit/draft/editor";
import { editNode, produceTree } from "../edit/draft/produce";
import { duplicateNodes } from "../edit/duplicate";
import type { Editor } from "../edit/editor";
import * as edits from "../edit/structure";
import { TreeEditor } from "../edit/tree-editor";
import { checkSpelling, issuesOf, type Path } from "../error";
import type { Name } from "../shape/node";
import type {
  AtOf,
  Changes,
  GivenNode,
  ModelOf,
  Names,
  Node,
  Nodes,
  PlaceOf,
  Replacement,
  SlotOf,
} from "../types/arguments";
import type { CoreTreeType, GivenTree, Grown, Named, RootAfter, TreeOf, TreeShape } from "../types/model";
import type { Recipe } from "./values";

/** immer's `produce`, with what changed checked against the tree type. Given only a recipe, it gives a function. */
export function produce<T extends TreeShape, Tree extends GivenTree<T>>(
  type: T,
  tree: Tree,
  recipe: NoInfer<Recipe<Tree>>,
): Tree;
export function produce<
  T extends TreeShape,
  Tree extends GivenTree<T> = TreeOf<T>,
  Args extends unknown[] = [],
>(
  type: T,
  recipe: (draft: Draft<Tree>, ...args: Args) => Tree | Draft<Tree> | void,
): <Given extends Tree>(tree: Given, ...args: Args) => Given;
export function produce(type: TreeShape, first: unknown, recipe?: unknown): unknown {
  const schema = schemaOf(type);
  if (typeof first !== "function") return produceTree(schema, first, recipe);
  return (tree: unknown, ...args: unknown[]) =>
    produceTree(schema, tree, (draft: unknown) => first(draft, ...args));
}

/** Runs a recipe on one node. Nothing above that node is drafted. */
export function edit<T extends TreeShape, Tree extends GivenTree<T>>(
  type: T,
  tree: Tree,
  at: AtOf<T>,
  recipe: Recipe<Node<T>>,
): Tree;
export function edit<T extends TreeShape, Tree extends GivenTree<T>, Name extends Names<T>>(
  type: T,
  tree: Tree,
  at: AtOf<T>,
  kind: Name,
  recipe: Recipe<Named<ModelOf<T>, Name>>,
): Tree;
export function edit(type: TreeShape, tree: unknown, at: unknown, third: unknown, fourth?: unknown): unknown {
  const [kind, recipe] = fourth === undefined ? [undefined, third] : [third, fourth];
  return editNode(schemaOf(type), tree, at, kind, recipe);
}

/** Changes fields of one node, with no draft at all. `undefined` takes a field away, or back to its default. */
export function set<T extends TreeShape, Tree extends GivenTree<T>>(
  type: T,
  tree: Tree,
  at: AtOf<T>,
  fields: Changes<ModelOf<T>, Node<T>>,
): Tree;
export function set<T extends TreeShape, Tree extends GivenTree<T>, Name extends Names<T>>(
  type: T,
  tree: Tree,
  at: AtOf<T>,
  kind: Name,
  fields: Changes<ModelOf<T>, Named<ModelOf<T>, Name>>,
): Tree;
export function set(type: TreeShape, tree: unknown, at: unknown, third: unknown, fourth?: unknown): unknown {
  const [kind, fields] = fourth === undefined ? [undefined, third] : [third, fourth];
  return edits.set(startEdit(schemaOf(type), tree), at, kind, fields);
}

/** Adds a node, or several in order, at a place. */
export function insert<
  T extends TreeShape,
  Tree extends GivenTree<T>,
  const Slot extends string | Path = SlotOf<T>,
>(type: T, tree: Tree, nodes: Nodes<T>, place: PlaceOf<T, Slot>): Grown<ModelOf<T>, Tree>;
export function insert(type: TreeShape, tree: unknown, nodes: unknown, place: unknown): unknown {
  return edits.insert(startEdit(schemaOf(type), tree), nodes, place);
}

/** Takes a node out. The root, and the node of a required slot, are refused. */
export function remove<T extends TreeShape, Tree extends GivenTree<T>>(
  type: T,
  tree: Tree,
  at: AtOf<T>,
): Tree;
export function remove(type: TreeShape, tree: unknown, at: unknown): unknown {
  return edits.remove(startEdit(schemaOf(type), tree), at);
}

/** Takes a selection out at once. A node inside another selected one goes with it. */
export function removeAll<T extends TreeShape, Tree extends GivenTree<T>>(
  type: T,
  tree: Tree,
  ats: readonly AtOf<T>[],
): Tree;
export function removeAll(type: TreeShape, tree: unknown, ats: unknown): unknown {
  return edits.removeAll(startEdit(schemaOf(type), tree), ats);
}

/** Puts a node or a list of nodes in a node's place. A function of the old node can wrap or unwrap it. */
export function replace<T extends TreeShape, Tree extends GivenTree<T>, Name extends Names<T>>(
  type: T,
  tree: Tree,
  at: AtOf<T>,
  kind: Name,
  replacement: Replacement<T, Named<ModelOf<T>, Name>>,
): RootAfter<ModelOf<T>, Tree>;
/** Puts a node or a list of nodes in a node's place. A function of the old node can wrap or unwrap it. */
export function replace<T extends TreeShape, Tree extends GivenTree<T>>(
  type: T,
  tree: Tree,
  at: AtOf<T>,
  replacement: Replacement<T>,
): RootAfter<ModelOf<T>, Tree>;
export function replace(
  type: TreeShape,
  tree: unknown,
  at: unknown,
  third: unknown,
  fourth?: unknown,
): unknown {
  const [kind, replacement] = fourth === undefined ? [undefined, third] : [third, fourth];
  return edits.replace(startEdit(schemaOf(type), tree), at, replacement, kind);
}

/** Moves a subtree, which keeps its identity. A move into itself is refused. */
export function move<
  T extends TreeShape,
  Tree extends GivenTree<T>,
  const Slot extends string | Path = SlotOf<T>,
>(type: T, tree: Tree, at: AtOf<T>, place: PlaceOf<T, Slot>): Grown<ModelOf<T>, Tree>;
export function move(type: TreeShape, tree: unknown, at: unknown, place: unknown): unknown {
  return edits.move(startEdit(schemaOf(type), tree), at, place);
}

/** Moves a selection at once. Its nodes land together, in document order; one inside another goes with it. */
export function moveAll<
  T extends TreeShape,
  Tree extends GivenTree<T>,
  const Slot extends string | Path = SlotOf<T>,
>(type: T, tree: Tree, ats: readonly AtOf<T>[], place: PlaceOf<T, Slot>): Grown<ModelOf<T>, Tree>;
export function moveAll(type: TreeShape, tree: unknown, ats: unknown, place: unknown): unknown {
  return edits.moveAll(startEdit(schemaOf(type), tree), ats, place);
}

/** Whether `move` would succeed. */
export function canMove<T extends TreeShape, const Slot extends string | Path = SlotOf<T>>(
  type: T,
  tree: GivenTree<T>,
  at: AtOf<T>,
  place: PlaceOf<T, Slot>,
): boolean;
export function canMove(type: TreeShape, tree: unknown, at: unknown, place: unknown): boolean {
  return succeeds(type, tree, (editor) => edits.move(editor, at, place));
}

/** Whether `moveAll` would succeed. */
export function canMoveAll<T extends TreeShape, const Slot extends string | Path = SlotOf<T>>(
  type: T,
  tree: GivenTree<T>,
  ats: readonly AtOf<T>[],
  place: PlaceOf<T, Slot>,
): boolean;
export function canMoveAll(type: TreeShape, tree: unknown, ats: unknown, place: unknown): boolean {
  return succeeds(type, tree, (editor) => edits.moveAll(editor, ats, place));
}

/** Whether `insert` would succeed. */
export function canInsert<T extends TreeShape, const Slot extends string | Path = SlotOf<T>>(
  type: T,
  tree: GivenTree<T>,
  nodes: Nodes<T>,
  place: PlaceOf<T, Slot>,
): boolean;
export function canInsert(type: TreeShape, tree: unknown, nodes: unknown, place: unknown): boolean {
  return succeeds(type, tree, (editor) => edits.insert(editor, nodes, place));
}

/** A copy of a node, or of a list of nodes, with fresh ids. A `t.ref()` to what is copied follows it; others stay. */
export function duplicate<T extends TreeShape, Copied extends GivenNode<T> | readonly GivenNode<T>[]>(
  type: T,
  nodes: Copied,
  options?: { newId?(old: string | number): string | number },
): Copied;
export function duplicate(type: TreeShape, nodes: unknown, options?: { newId?(old: Name): Name }): unknown {
  checkSpelling(options, ["newId"]);
  return duplicateNodes(schemaOf(type), nodes, options?.newId);
}

/** Tries an edit on a copy, even of a draft. A tree that is itself invalid is still an error. */
function succeeds(type: TreeShape, tree: unknown, action: (editor: Editor) => unknown): boolean {
  const editor = new TreeEditor(schemaOf(type), tree);
  return issuesOf(() => action(editor)).length === 0;
}

/** These functions as a tree type of the main entry holds them. */
export interface EditMethods extends CoreTreeType {
  /** immer's `produce`, with what changed checked against the tree type. Given only a recipe, it gives a function. */
  produce<Tree extends GivenTree<this>>(this: void, tree: Tree, recipe: NoInfer<Recipe<Tree>>): Tree;
  produce<Tree extends GivenTree<this> = TreeOf<this>, Args extends unknown[] = []>(
    this: void,
    recipe: (draft: Draft<Tree>, ...args: Args) => Tree | Draft<Tree> | void,
  ): <Given extends Tree>(tree: Given, ...args: Args) => Given;
  /** Runs a recipe on one node. Nothing above that node is drafted. */
  edit<Tree extends GivenTree<this>>(
    this: void,
    tree: Tree,
    at: AtOf<this>,
    recipe: Recipe<Node<this>>,
  ): Tree;
  edit<Tree extends GivenTree<this>, Name extends Names<this>>(
    this: void,
    tree: Tree,
    at: AtOf<this>,
    kind: Name,
    recipe: Recipe<Named<ModelOf<this>, Name>>,
  ): Tree;
  /** Changes fields of one node, with no draft at all. `undefined` takes a field away, or back to its default. */
  set<Tree extends GivenTree<this>>(
    this: void,
    tree: Tree,
    at: AtOf<this>,
    fields: Changes<ModelOf<this>, Node<this>>,
  ): Tree;
  set<Tree extends GivenTree<this>, Name extends Names<this>>(
    this: void,
    tree: Tree,
    at: AtOf<this>,
    kind: Name,
    fields: Changes<ModelOf<this>, Named<ModelOf<this>, Name>>,
  ): Tree;
  /** Adds a node, or several in order, at a place. */
  insert<Tree extends GivenTree<this>, const Slot extends string | Path = SlotOf<this>>(
    this: void,
    tree: Tree,
    nodes: Nodes<this>,
    place: PlaceOf<this, Slot>,
  ): Grown<ModelOf<this>, Tree>;
  /** Takes a node out. The root, and the node of a required slot, are refused. */
  remove<Tree extends GivenTree<this>>(this: void, tree: Tree, at: AtOf<this>): Tree;
  /** Takes a selection out at once. A node inside another selected one goes with it. */
  removeAll<Tree extends GivenTree<this>>(this: void, tree: Tree, ats: readonly AtOf<this>[]): Tree;
  /** Puts a node or a list of nodes in a node's place. A function of the old node can wrap or unwrap it. */
  replace<Tree extends GivenTree<this>, Name extends Names<this>>(
    this: void,
    tree: Tree,
    at: AtOf<this>,
    kind: Name,
    replacement: Replacement<this, Named<ModelOf<this>, Name>>,
  ): RootAfter<ModelOf<this>, Tree>;
  /** Puts a node or a list of nodes in a node's place. A function of the old node can wrap or unwrap it. */
  replace<Tree extends GivenTree<this>>(
    this: void,
    tree: Tree,
    at: AtOf<this>,
    replacement: Replacement<this>,
  ): RootAfter<ModelOf<this>, Tree>;
  /** Moves a subtree, which keeps its identity. A move into itself is refused. */
  move<Tree extends GivenTree<this>, const Slot extends string | Path = SlotOf<this>>(
    this: void,
    tree: Tree,
    at: AtOf<this>,
    place: PlaceOf<this, Slot>,
  ): Grown<ModelOf<this>, Tree>;
  /** Moves a selection at once. Its nodes land together, in document order; one inside another goes with it. */
  moveAll<Tree extends GivenTree<this>, const Slot extends string | Path = SlotOf<this>>(
    this: void,
    tree: Tree,
    ats: readonly AtOf<this>[],
    place: PlaceOf<this, Slot>,
  ): Grown<ModelOf<this>, Tree>;
  /** Whether `move` would succeed. */
  canMove<const Slot extends string | Path = SlotOf<this>>(
    this: void,
    tree: GivenTree<this>,
    at: AtOf<this>,
    place: PlaceOf<this, Slot>,
  ): boolean;
  /** Whether `moveAll` would succeed. */
  canMoveAll<const Slot extends string | Path = SlotOf<this>>(
    this: void,
    tree: GivenTree<this>,
    ats: readonly AtOf<this>[],
    place: PlaceOf<this, Slot>,
  ): boolean;
  /** Whether `insert` would succeed. */
  canInsert<const Slot extends string | Path = SlotOf<this>>(
    this: void,
    tree: GivenTree<this>,
    nodes: Nodes<this>,
    place: PlaceOf<this, Slot>,
  ): boolean;
  /** A copy of a node, or of a list of nodes, with fresh ids. A `t.ref()` to what is copied follows it; others stay. */
  duplicate<Copied extends GivenNode<this> | readonly GivenNode<this>[]>(
    this: void,
    nodes: Copied,
    options?: { newId?(old: string | number): string | number },
  ): Copied;
}

export const editFunctions = {
  produce,
  edit,
  set,
  insert,
  remove,
  removeAll,
  replace,
  move,
  moveAll,
  canMove,
  canMoveAll,
  canInsert,
  duplicate,
};
