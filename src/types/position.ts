// The types of cursors, of the ways to name a node, and of places.

import type { Path } from "../error";
import type { Model } from "./model";
import type { Literal, Name, Plain } from "./names";

/**
 * A position in one version of a tree. It never changes, so it can be kept. In a tree type that has slots
 * that are paths, `Slot` is `string | Path`.
 */
export interface Cursor<Node, Here = Node, Slot = string> {
  readonly node: Here;
  /** Absent for the root, and at a forest's top level. */
  readonly parent: Cursor<Node, Node, Slot> | undefined;
  /** The parent's field that holds the node, or the path from the parent to it. Absent if there is no parent. */
  readonly slot: Slot | undefined;
  /** The position in that slot, if it is a list. */
  readonly index: number | undefined;
  /** The number of ancestors. */
  readonly depth: number;
  /** The keys from the root to the node. It is built anew on each read. */
  readonly path: Path;
  /** The parent's child before this one, in any slot. */
  readonly previous: Cursor<Node, Node, Slot> | undefined;
  /** The parent's child after this one, in any slot. */
  readonly next: Cursor<Node, Node, Slot> | undefined;
  /** The children of all slots, in document order. */
  readonly children: Cursor<Node, Node, Slot>[];
  /** The cursors above this one, nearest first. It is built anew on each read. */
  readonly ancestors: Cursor<Node, Node, Slot>[];
  /** The nearest of this cursor and its ancestors whose node is of some kinds or groups, or passes a predicate. */
  closest<const Kind extends Name>(
    test: Kind | readonly Kind[],
  ): Cursor<Node, OfKind<Node, Kind>, Slot> | undefined;
  closest<Found extends Node>(
    test: (node: Node, cursor: Cursor<Node, Node, Slot>) => node is Found,
  ): Cursor<Node, Found, Slot> | undefined;
  closest(
    test: (node: Node, cursor: Cursor<Node, Node, Slot>) => unknown,
  ): Cursor<Node, Node, Slot> | undefined;
}

/**
 * The nodes of some kinds. A cursor's type knows only the union, so the tag is whichever field all members have and
 * some give this very literal. A name that none has there, such as a group's, leaves the whole union.
 */
type OfKind<Union, Kind> = Kind extends unknown
  ? [Marked<Union, keyof Union, Kind>] extends [never]
    ? Union
    : Marked<Union, keyof Union, Kind>
  : never;

type Marked<Node, Key, Kind> = Node extends unknown
  ? Plain<Kind> extends (Key extends keyof Node ? Plain<Literal<Node[Key]>> : never)
    ? Node
    : never
  : never;

/** A path, an id, a node or a cursor. The last two may come from an earlier version. */
export type At<Node, Slot = string> = Path | string | number | Node | Cursor<Node, Node, Slot>;

/** Where to put a node. `index` is the position in the result, and defaults to the end. */
export type Place<Node, Slot = string, CursorSlot = Slot> =
  | { readonly before: At<Node, CursorSlot> }
  | { readonly after: At<Node, CursorSlot> }
  | { readonly into: At<Node, CursorSlot>; readonly slot?: Slot; readonly index?: number };

/** A slot as it was given, unless it is a literal that the tree type lacks: then the error lists those that it has. */
export type CheckedSlot<M extends Model, Slot> = Slot extends M["knownSlot"]
  ? Slot
  : Slot extends readonly unknown[]
    ? number extends Slot["length"]
      ? [M["slot"]] extends [string]
        ? M["knownSlot"]
        : Slot
      : M["knownSlot"]
    : [Literal<Slot>] extends [never]
      ? Slot
      : M["knownSlot"];
