// Finding nodes in a tree, and visiting them.

import { schemaOf } from "../declare/brand";
import { DraftEditor, writableNode } from "../edit/draft/editor";
import { locateIn } from "../edit/draft/ids";
import { checkSpelling, failAs } from "../error";
import { failAbsent } from "../ids/locate";
import { findRefs } from "../ids/references";
import { isCursor, rootCursor, type Cursor } from "../read/cursor";
import { expectKind } from "../read/predicate";
import { outline } from "../read/print";
import { findCursors, findNodes, walkNodes } from "../read/walk";
import { childrenOf } from "../rewrite/map-children";
import type { Node as AnyNode } from "../shape/node";
import type { Schema } from "../shape/schema";
import type {
  AtOf,
  CursorOf,
  GivenNode,
  Guard,
  ModelOf,
  Names,
  Node,
  Predicate,
  PrintOptions,
  Readable,
  Ref,
  RefsOptions,
} from "../types/arguments";
import type { Like } from "../types/drafts";
import type { CoreTreeType, Named, TreeShape } from "../types/model";
import type { ChildOf } from "../types/slots";
import type { Visitor } from "../types/tables";
import { isDraft } from "../value/drafts";

/** The node at a position, or `undefined`. A node of another kind than named is an error. On a draft, it is writable. */
export function get<
  T extends TreeShape,
  Tree extends Readable<T>,
  Name extends Names<T> | undefined = undefined,
>(type: T, tree: Tree, at: AtOf<T>, kind?: Name): Like<Tree, ModelOf<T>, Named<ModelOf<T>, Name>> | undefined;
export function get(type: TreeShape, tree: unknown, at: unknown, kind?: unknown): unknown {
  const schema = schemaOf(type);
  const found = cursorAt(schema, tree, at, kind);
  return found && isDraft(tree) ? writableNode(new DraftEditor(schema, tree as AnyNode), found) : found?.node;
}

/** The cursor at a position, or `undefined`. A node of another kind than named is an error. */
export function cursor<T extends TreeShape, Name extends Names<T>>(
  type: T,
  tree: Readable<T>,
  at: AtOf<T>,
  kind: Name,
): CursorOf<T, Named<ModelOf<T>, Name>> | undefined;
/** The cursor at a position, or `undefined`. */
export function cursor<T extends TreeShape>(type: T, tree: Readable<T>, at: AtOf<T>): CursorOf<T> | undefined;
export function cursor(type: TreeShape, tree: unknown, at: unknown, kind?: unknown): unknown {
  return cursorAt(schemaOf(type), tree, at, kind);
}

/** The nodes in all of a node's slots, in document order. */
export function children<T extends TreeShape, Parent extends GivenNode<T>>(
  type: T,
  node: Parent,
): Like<Parent, ModelOf<T>, ChildOf<ModelOf<T>, Parent>>[];
export function children(type: TreeShape, node: unknown): unknown {
  if (isCursor(node)) failAs(node, "a node", "cursor.node");
  return childrenOf(rootCursor(schemaOf(type), node)).map((child) => child.node);
}

/** The first node, in document order, that is of some kinds or groups, or passes a predicate. */
export function find<T extends TreeShape, Tree extends Readable<T>, Name extends Names<T>>(
  type: T,
  tree: Tree,
  test: Name | readonly Name[],
): Like<Tree, ModelOf<T>, Named<ModelOf<T>, Name>> | undefined;
export function find<T extends TreeShape, Found extends Node<T>>(
  type: T,
  tree: Readable<T>,
  test: Guard<T, Found>,
): Found | undefined;
export function find<T extends TreeShape>(
  type: T,
  tree: Readable<T>,
  test: Predicate<T>,
): Node<T> | undefined;
export function find(type: TreeShape, tree: unknown, test: unknown): unknown {
  return findNodes(schemaOf(type), tree, test, 1)[0];
}

/** All nodes, in document order, that are of some kinds or groups, or pass a predicate. */
export function findAll<T extends TreeShape, Tree extends Readable<T>, Name extends Names<T>>(
  type: T,
  tree: Tree,
  test: Name | readonly Name[],
): Like<Tree, ModelOf<T>, Named<ModelOf<T>, Name>>[];
export function findAll<T extends TreeShape, Found extends Node<T>>(
  type: T,
  tree: Readable<T>,
  test: Guard<T, Found>,
): Found[];
export function findAll<T extends TreeShape>(type: T, tree: Readable<T>, test: Predicate<T>): Node<T>[];
export function findAll(type: TreeShape, tree: unknown, test: unknown): unknown {
  return findNodes(schemaOf(type), tree, test);
}

/** The cursors of all nodes, or of those that pass a test, lazily and in document order. */
export function cursors<T extends TreeShape, Name extends Names<T>>(
  type: T,
  tree: Readable<T>,
  test: Name | readonly Name[],
): IterableIterator<CursorOf<T, Named<ModelOf<T>, Name>>>;
export function cursors<T extends TreeShape>(
  type: T,
  tree: Readable<T>,
  test?: Predicate<T>,
): IterableIterator<CursorOf<T>>;
export function cursors(type: TreeShape, tree: unknown, test?: unknown): unknown {
  return findCursors(schemaOf(type), tree, test);
}

/** Each `t.ref()` in a tree, in document order; or just those into one subtree, or those that lead nowhere. */
export function refs<T extends TreeShape>(
  type: T,
  tree: Readable<T>,
  options?: RefsOptions<AtOf<T>>,
): Ref<CursorOf<T>, ModelOf<T>["id"]>[];
export function refs(type: TreeShape, tree: unknown, options: RefsOptions<unknown> = {}): unknown {
  checkSpelling(options, ["to", "dangling"]);
  const { to, dangling } = options;
  const schema = schemaOf(type);
  const top = to === undefined ? undefined : (locateIn(schema, tree, to) ?? failAbsent(schema, to));
  return findRefs(schema, tree, top, dangling === true);
}

/** Calls `enter` before each node's children and `leave` after them. Only `SKIP` and `STOP` steer the walk. */
export function walk<T extends TreeShape>(
  type: T,
  tree: Readable<T>,
  enter: Visitor<ModelOf<T>, unknown> | undefined,
  leave?: Visitor<ModelOf<T>, unknown>,
): void;
export function walk(type: TreeShape, tree: unknown, enter: unknown, leave?: unknown): void {
  walkNodes(schemaOf(type), tree, enter, leave);
}

/** An outline for people to read. With `since`, new nodes are marked `+` and shared subtrees are folded. */
export function print<T extends TreeShape>(
  type: T,
  tree: Readable<T>,
  options?: PrintOptions<Readable<T>>,
): string;
export function print(type: TreeShape, tree: unknown, options?: PrintOptions<unknown>): string {
  checkSpelling(options, ["since", "maxDepth"]);
  return outline(schemaOf(type), tree, options);
}

export function cursorAt(schema: Schema, tree: unknown, at: unknown, kind?: unknown): Cursor | undefined {
  const cursor = locateIn(schema, tree, at);
  if (!cursor || cursor.kind.isCarrier) return undefined;
  expectKind(schema, cursor.node, kind, cursor);
  return cursor;
}

/** These functions as a tree type of the main entry holds them. */
export interface ReadMethods extends CoreTreeType {
  /** The node at a position, or `undefined`. A node of another kind than named is an error. On a draft, it is writable. */
  get<Tree extends Readable<this>, Name extends Names<this> | undefined = undefined>(
    this: void,
    tree: Tree,
    at: AtOf<this>,
    kind?: Name,
  ): Like<Tree, ModelOf<this>, Named<ModelOf<this>, Name>> | undefined;
  /** The cursor at a position, or `undefined`. A node of another kind than named is an error. */
  cursor<Name extends Names<this>>(
    this: void,
    tree: Readable<this>,
    at: AtOf<this>,
    kind: Name,
  ): CursorOf<this, Named<ModelOf<this>, Name>> | undefined;
  /** The cursor at a position, or `undefined`. */
  cursor(this: void, tree: Readable<this>, at: AtOf<this>): CursorOf<this> | undefined;
  /** The nodes in all of a node's slots, in document order. */
  children<Parent extends GivenNode<this>>(
    this: void,
    node: Parent,
  ): Like<Parent, ModelOf<this>, ChildOf<ModelOf<this>, Parent>>[];
  /** The first node, in document order, that is of some kinds or groups, or passes a predicate. */
  find<Tree extends Readable<this>, Name extends Names<this>>(
    this: void,
    tree: Tree,
    test: Name | readonly Name[],
  ): Like<Tree, ModelOf<this>, Named<ModelOf<this>, Name>> | undefined;
  find<Found extends Node<this>>(
    this: void,
    tree: Readable<this>,
    test: Guard<this, Found>,
  ): Found | undefined;
  find(this: void, tree: Readable<this>, test: Predicate<this>): Node<this> | undefined;
  /** All nodes, in document order, that are of some kinds or groups, or pass a predicate. */
  findAll<Tree extends Readable<this>, Name extends Names<this>>(
    this: void,
    tree: Tree,
    test: Name | readonly Name[],
  ): Like<Tree, ModelOf<this>, Named<ModelOf<this>, Name>>[];
  findAll<Found extends Node<this>>(this: void, tree: Readable<this>, test: Guard<this, Found>): Found[];
  findAll(this: void, tree: Readable<this>, test: Predicate<this>): Node<this>[];
  /** The cursors of all nodes, or of those that pass a test, lazily and in document order. */
  cursors<Name extends Names<this>>(
    this: void,
    tree: Readable<this>,
    test: Name | readonly Name[],
  ): IterableIterator<CursorOf<this, Named<ModelOf<this>, Name>>>;
  cursors(this: void, tree: Readable<this>, test?: Predicate<this>): IterableIterator<CursorOf<this>>;
  /** Each `t.ref()` in a tree, in document order; or just those into one subtree, or those that lead nowhere. */
  refs(
    this: void,
    tree: Readable<this>,
    options?: RefsOptions<AtOf<this>>,
  ): Ref<CursorOf<this>, ModelOf<this>["id"]>[];
  /** Calls `enter` before each node's children and `leave` after them. Only `SKIP` and `STOP` steer the walk. */
  walk(
    this: void,
    tree: Readable<this>,
    enter: Visitor<ModelOf<this>, unknown> | undefined,
    leave?: Visitor<ModelOf<this>, unknown>,
  ): void;
  /** An outline for people to read. With `since`, new nodes are marked `+` and shared subtrees are folded. */
  print(this: void, tree: Readable<this>, options?: PrintOptions<Readable<this>>): string;
}

export const readFunctions = { get, cursor, children, find, findAll, cursors, refs, walk, print };
