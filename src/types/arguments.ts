// What the functions take and give, as methods and with the tree type first alike. `T` is the tree type.

import type { Issue, Path } from "../error";
import type { KindIn, Model, RootAfter, Rooted, TreeShape } from "./model";
import type { Name } from "./names";
import type { At, CheckedSlot, Cursor, Place } from "./position";
import type { AnyCallback, Handler } from "./tables";

export type ModelOf<T extends TreeShape> = T["~model"];
export type Node<T extends TreeShape> = T["~model"]["node"];
export type GivenNode<T extends TreeShape> = T["~model"]["givenNode"];
export type Readable<T extends TreeShape> = T["~model"]["readable"];
export type SlotOf<T extends TreeShape> = T["~model"]["slot"];

// A tuple that is opened at once keeps an alias out of hovers and declaration files.
export type Names<T extends TreeShape> = [KindIn<T["~model"]> | keyof T["~model"]["groups"]][0];
export type Item<T extends TreeShape> = [GivenNode<T> | T["~model"]["scalar"]][0];
export type Nodes<T extends TreeShape> = [Item<T> | readonly Item<T>[]][0];
export type CursorOf<T extends TreeShape, Here = Node<T>> = [Cursor<Node<T>, Here, SlotOf<T>>][0];
export type AtOf<T extends TreeShape> = [At<GivenNode<T>, SlotOf<T>>][0];
export type PlaceOf<T extends TreeShape, Slot> = [
  Place<GivenNode<T>, CheckedSlot<ModelOf<T>, Slot> | (ModelOf<T>["ifGeneric"] & (string | Path)), SlotOf<T>>,
][0];
export type Predicate<T extends TreeShape> = [(node: Node<T>, cursor: CursorOf<T>) => unknown][0];
export type Test<T extends TreeShape> = [
  Names<T> | readonly Names<T>[] | Predicate<T> | AnyCallback<ModelOf<T>, unknown>,
][0];
export type Guard<T extends TreeShape, Found extends Node<T>> = [
  (node: Node<T>, cursor: CursorOf<T>) => node is Found,
][0];
export type Replacement<T extends TreeShape, Old = Node<T>> = [
  Nodes<T> | ((node: Old, cursor: CursorOf<T, Old>) => Nodes<T>),
][0];

/** What `inherit` gives. */
export type Inherited<T extends TreeShape, V> = [
  Handler<[tree: Readable<T>, at: AtOf<T>], V | undefined> & Handler<[cursor: CursorOf<T>], V>,
][0];

export type MeasureOptions<T extends TreeShape> = [
  {
    /** Whether a node shows what it holds. By default all do. */
    readonly descend?: Handler<[node: Node<T>], unknown>;
  },
][0];

/** A node, and the offset at which it starts. */
type Measured<T extends TreeShape> = [{ readonly cursor: CursorOf<T>; readonly start: number }][0];

/** What `measure` gives. */
export type Measure<T extends TreeShape> = [
  {
    /** The sum of the sizes of the nodes that are not hidden. */
    total(this: void, tree: Readable<T>): number;
    /** The offset at which a node starts; `undefined` if it is hidden, or not in the tree. */
    startOf(this: void, tree: Readable<T>, at: AtOf<T>): number | undefined;
    /** The node that covers an offset, if any does. */
    seek(this: void, tree: Readable<T>, offset: number): Measured<T> | undefined;
    /** The nodes that overlap a range, in document order. `to` is not part of it. */
    between(this: void, tree: Readable<T>, from: number, to: number): Measured<T>[];
  },
][0];

/** The tree after rules that may replace its root, or the kinds that the option `root` asked for. */
export type Rewritten<M extends Model, Tree, Root> = [Root] extends [undefined]
  ? RootAfter<M, Tree>
  : Rooted<M, Root>;

export type RootOption<Root> = [
  {
    /** The kind or group that the result's root must be of; in a forest, each top-level node. */
    readonly root?: Root;
  },
][0];

export type NormalizerOptions<Root> = [
  RootOption<Root> & {
    /** The most rule applications in one call. The default is 100,000 plus 100 for each node. */
    readonly maxSteps?: number;
  },
][0];

/** The arguments of a kind's constructor. */
export type FieldsArgument<M extends Model, Kind> = {} extends M["inputs"][Kind & keyof M["inputs"]]
  ? [fields?: M["inputs"][Kind & keyof M["inputs"]]]
  : [fields: M["inputs"][Kind & keyof M["inputs"]]];

/** The kind that a name or an alias stands for. */
export type Resolved<M extends Model, Given> =
  Given extends KindIn<M>
    ? Given extends string
      ? `${Given}`
      : Given
    : M["aliases"][(`${Given & Name}` & keyof M["aliases"]) | (Given & keyof M["aliases"])];

/** A name that is only known to be a string or a number. */
export type Wide<Given> = string extends Given ? Given : number extends Given ? Given : never;

/** What `set` may change in a node. */
export type Changes<M extends Model, Node> =
  | (Node extends unknown
      ? { readonly [Key in keyof Node as Exclude<Key, M["tag"]>]?: Node[Key] | undefined }
      : never)
  | (M["ifGeneric"] & object);

/** What `fold` and `memoFold` give. For a forest, it folds a list to a list, and one node to one result. */
export type Folder<M extends Model, R, Args extends unknown[]> = M["forest"] extends true
  ? { (forest: readonly M["givenNode"][], ...args: Args): R[]; (tree: M["givenNode"], ...args: Args): R }
  : Handler<[tree: M["givenNode"], ...args: Args], R>;

export type Parsed<Tree> = [
  { readonly ok: true; readonly value: Tree } | { readonly ok: false; readonly issues: readonly Issue[] },
][0];

export type PrintOptions<Tree> = [{ readonly since?: Tree; readonly maxDepth?: number }][0];

export type FilterOptions = [
  {
    /** A match keeps all that it holds. */
    readonly descendants?: boolean;
  },
][0];

export type ShareOptions = [
  {
    /** No node stands in two places, for code that goes by identity, such as Slate and Babel's printer. */
    readonly once?: boolean;
  },
][0];

export type RefsOptions<Position> = [
  {
    /** Only the references to this node and its descendants. */
    readonly to?: Position;
    /** Only the references that lead to no node. */
    readonly dangling?: boolean;
  },
][0];

/** One reference: the node that holds it, its field, and the id that it names. */
export type Ref<Holder, Id> = [{ readonly cursor: Holder; readonly field: string; readonly id: Id }][0];
