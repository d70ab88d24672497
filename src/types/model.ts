import type { Path } from "../error";

/** What the types know of a tree type, whether it was defined or described. */
export interface Model {
  /** The union of all nodes. */
  readonly node: object;
  readonly tag: string;
  /** The node of each kind. */
  readonly nodes: object;
  /** What the constructor of each kind takes. */
  readonly inputs: object;
  /** The kinds in each group, as a union. */
  readonly groups: object;
  /** The kind that each alias stands for. */
  readonly aliases: object;
}

/** Any tree type. */
export interface AnyTreeType {
  /** For inference only; absent at run time. */
  readonly "~model": Model;
}

export type KindIn<M extends Model> = keyof M["nodes"];

/** A kind or a group. */
export type NameIn<M extends Model> = KindIn<M> | keyof M["groups"];

/** The nodes of some kinds or groups. */
export type Named<M extends Model, Name> = M["nodes"][(Name extends keyof M["groups"]
  ? M["groups"][Name]
  : Name) &
  KindIn<M>];

/** The nodes of a tree type: all of them, or those of one kind or group. */
export type NodeOf<T extends AnyTreeType, Name extends NameIn<T["~model"]> = never> = [Name] extends [never]
  ? T["~model"]["node"]
  : Named<T["~model"], Name>;

/** A node with each child replaced by an `R`. */
export type Folded<Node, Union, R> = { readonly [Key in keyof Node]: FoldedField<Node[Key], Union, R> } & {};

type FoldedField<Value, Union, R> = Value extends Union
  ? R
  : Value extends readonly (infer Item)[]
    ? [Extract<Item, Union>] extends [never]
      ? Value
      : (Item extends Union ? R : Item)[]
    : Value;

type TagOf<Value, Tag> = Value extends object ? Value[Tag & keyof Value] : never;
type Unlisted<Value> = Value extends readonly (infer Item)[] ? Item : Value;
type ChildTags<Node, Tag> = Node extends unknown
  ? { [Key in keyof Node]-?: TagOf<Unlisted<Node[Key]>, Tag> }[keyof Node]
  : never;

/**
 * The root after an edit that may replace it. A kind that stands in no slot, such as a document's, is
 * taken to stay the root; any other may give way to any node.
 */
export type RootAfter<M extends Model, Root> = [
  TagOf<Root, M["tag"]> & ChildTags<M["node"], M["tag"]>,
] extends [never]
  ? Root
  : M["node"];

/** A position in one version of a tree. It never changes, so it can be kept. */
export interface Cursor<Node, Here = Node> {
  readonly node: Here;
  /** Absent for the root. */
  readonly parent: Cursor<Node> | undefined;
  /** The parent's field that holds the node; absent for the root. */
  readonly slot: string | undefined;
  /** The position in that field, if it is a list. */
  readonly index: number | undefined;
  /** The number of ancestors. */
  readonly depth: number;
  /** The keys from the root to the node. It is built anew on each read. */
  readonly path: Path;
  /** The parent's child before this one, in any slot. */
  readonly previous: Cursor<Node> | undefined;
  /** The parent's child after this one, in any slot. */
  readonly next: Cursor<Node> | undefined;
  /** The children of all slots, in document order. */
  readonly children: Cursor<Node>[];
}

/** A path, an id, a node or a cursor. The last two may come from an earlier version. */
export type At<Node> = Path | string | number | Node | Cursor<Node>;

/** Where to put a node. `index` is the position in the result, and defaults to the end. */
export type Place<Node> =
  | { readonly before: At<Node> }
  | { readonly after: At<Node> }
  | { readonly into: At<Node>; readonly slot?: string; readonly index?: number };
