// A cell is our copy of one Loro node, with the tree node that was built from it.

import type { TreeID } from "loro-crdt";
import type { Issue } from "../error";
import type { Kind } from "../shape/kind";
import type { Name, Node } from "../shape/node";
import type { StoredMap } from "./format";

/** Why something is not in the tree. */
export type Reason = "overfilled" | "emptied" | "check" | "orphan" | "seed" | "unknown" | "invalid";

/** Whether the cause may be damage, or another peer's newer tree type. An update then leaves the node as it is. */
export function isForeign(reason: Reason | undefined): boolean {
  return reason === "unknown" || reason === "invalid";
}

export const NONE: readonly never[] = /* @__PURE__ */ Object.freeze([]);

/** What most cells have. */
export const NO_FLAGS: StoredMap = /* @__PURE__ */ Object.freeze({});

/** Why a cell gives no valid node. */
export interface Fault {
  readonly reason: Reason;
  /** What it holds all the same. */
  readonly raw: unknown;
  /** Faults that a check of `raw` would not find again. */
  readonly issues: readonly Issue[];
  /** How many children its slots lack. */
  readonly lack?: number;
}

/**
 * One node of the LoroTree: what the document says of it, and what is shown of it. A cell holds a node of the
 * user's tree, or an *item*: what else may stand in a list, be it a hole, a scalar, a wrapper such as `{ tab: "A", content: [node] }`, or a row (a list in a list).
 */
export class Cell {
  // What the document says. Only the mirror writes these.
  parent: Cell | undefined = undefined;
  children: readonly Cell[] = NONE;
  /** Whether Loro has deleted this very node, as it does to undo its creation. */
  isDeleted = false;
  isItem = false;
  /** Its data, frozen, with every slot empty. */
  data: unknown = undefined;
  id: Name | undefined = undefined;
  /** The name of its slot in `parent`. */
  slot: unknown = undefined;
  /** The rest of its map: the flags, and its slots in earlier parents. */
  flags: StoredMap = NO_FLAGS;
  /** What could not be read of its data. */
  damage: readonly Issue[] = NONE;
  /** What was typed into its texts by some peer while another took their field away, by the texts' keys. */
  strandedTexts: readonly (readonly [key: string, text: string])[] = NONE;

  // What the view makes of that.
  /** Whether it must be built again. If so, then so must all that is above it. */
  isStale = false;
  /** The valid node or item, or else `undefined` and a fault. */
  value: unknown = undefined;
  fault: Fault | undefined = undefined;
  /** The last value that was handed out, with which the next shares all that it can. */
  previous: Node | undefined = undefined;
  /** The kind that an item was built as, which depends on where it stands. */
  kind: Kind | undefined = undefined;
  /** The cells in its value, and the cell in whose value it is. */
  shown: readonly Cell[] = NONE;
  holder: Cell | undefined = undefined;
  /** Why its parent did not show it, although it has no flag. */
  refusal: Reason | undefined = undefined;
  /** The fields that show their last writer's value, since the merged one fails a check. */
  reverted: readonly string[] = NONE;
  isVisible = false;

  // Repairs that reach beyond one parent. Each refresh makes them anew.
  /** The earlier parent that shows it in `parent`'s stead, and the cells that it shows so. */
  host: Cell | undefined = undefined;
  guests: readonly Cell[] = NONE;
  /** The id that it shows, because another cell has its own. */
  derivedId: Name | undefined = undefined;
  /** The faults of the check above it that it is hidden for. */
  breaks: readonly Issue[] | undefined = undefined;
  /** Whether it shows although it was removed, because a check above it needs it. */
  isNeeded = false;

  // In a long list, these are several times as quick as a Set of cells.
  /** Whether the mirror is reading it again just now. */
  isRead = false;
  /** The token of the last plan that gave it a part of its tree. */
  claim: symbol | undefined = undefined;

  constructor(readonly key: TreeID) {}

  get shownId(): Name | undefined {
    return this.derivedId ?? this.id;
  }

  /** Its value or, if it has a fault, what it holds all the same. */
  get content(): unknown {
    return this.fault ? this.fault.raw : this.value;
  }

  /** The cell that is to show it. */
  get above(): Cell | undefined {
    return this.host ?? this.parent;
  }

  /** It and all the cells above it, nearest first. */
  get lineage(): Cell[] {
    const cells: Cell[] = [this];
    for (const { above } of cells) if (above) cells.push(above);
    return cells;
  }

  /** The cells that it is to show, if they fit. */
  get below(): readonly Cell[] {
    const { children, guests } = this;
    return guests.length === 0 && !children.some(({ host }) => host)
      ? children
      : [...children.filter(({ host }) => !host), ...guests];
  }

  /** Whether Loro has deleted it, or a node above it. Nothing can be written there. */
  get isInTrash(): boolean {
    let top: Cell = this.parent ?? this;
    while (top.parent) top = top.parent;
    return top.isDeleted;
  }

  /** Whether it is a root that `bind` wrote. */
  get isSeed(): boolean {
    return !this.parent && !this.isDeleted && this.flags.kindtree !== undefined;
  }

  get isGone(): boolean {
    return this.flags.gone !== undefined;
  }

  /** Whether the document says that it is removed or hidden. */
  get isFlagged(): boolean {
    return this.isGone || this.flags.hidden !== undefined;
  }

  /** Whether someone removed it as a part of its parent. */
  get wentWithParent(): boolean {
    return this.flags.with !== undefined && this.flags.with === this.above?.key;
  }
}

/** An order that all peers agree on. */
export function byKey(a: Cell, b: Cell): number {
  return a.key < b.key ? -1 : a.key > b.key ? 1 : 0;
}

export function setMember<T>(set: Set<T>, item: T, isIn: boolean): void {
  if (isIn) set.add(item);
  else set.delete(item);
}

/** Whether someone removed a cell, alone or with all that lies between it and a removed ancestor. */
export function isRemoved(cell: Cell): boolean {
  for (; ; cell = cell.above!) {
    if (cell.isDeleted || (cell.isGone && !cell.holder)) return true;
    if (!cell.isGone && !cell.wentWithParent) return false;
  }
}
