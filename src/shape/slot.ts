// A slot is a key under which a node keeps children. All code reads and writes children through one.

import { show, type Key } from "../error";
import { isObject, putOrDelete, read } from "../value/object";
import type { Kind } from "./kind";
import type { Node } from "./node";
import type { Spec } from "./spec";

/** Says which items of a slot are carriers, and of what kind. For a node it gives `undefined`. */
export type CarrierKind = (item: object) => Kind | undefined;

/**
 * A key that holds parts: one, a list of them, or none. `at` is an item's index in that list, and is
 * `undefined` where the slot holds no list.
 */
export class Slot {
  /** Absent where all that the slot holds are nodes. */
  carrierKind: CarrierKind | undefined = undefined;
  /** Whether it holds only carriers, as the first key of a path does, so that a value which is no object is plain data in it. */
  holdsCarriers = false;
  /** For such a slot, a text that is the same for all whose carriers have the same slots. */
  pathsBelow = "";
  /** Its position among the slots of its part, and those beside it. It is -1 until it is linked with them. */
  position = -1;
  previous: Slot | undefined = undefined;
  next: Slot | undefined = undefined;
  /** Whether the key is a step of a path. It is not where the holder is itself the list. */
  isKeyed = true;
  /** Whether it was declared as a path, and so has one for its name. */
  isPath = false;
  /** `"here"` if a `"*"` stands for its key or its indexes, `"above"` if for an earlier step. */
  star: "here" | "above" | undefined = undefined;

  /** The fewest children that it can have. */
  minCount = 0;
  /** The options `single` and `omitEmpty` of a described tree. */
  isSingle = false;
  omitsEmpty = false;
  /** Whether it was found by `"auto"`, so that its list may hold scalars beside its nodes. */
  isAuto = false;

  constructor(
    readonly key: string,
    /** Absent in a described tree, where a slot may hold a node, a list with holes, or nothing. */
    readonly spec?: Spec,
    /** The kinds that it takes; `undefined` for all. */
    readonly accepts?: ReadonlySet<unknown>,
  ) {}

  content(holder: Node): unknown {
    return read(holder, this.key);
  }

  /** A content as the slot's list, if it is one. */
  asList(content: unknown): readonly unknown[] | undefined {
    return Array.isArray(content) ? content : undefined;
  }

  list(holder: Node): readonly unknown[] | undefined {
    return this.asList(this.content(holder));
  }

  /** All that it holds, holes and scalars included. */
  items(holder: Node): readonly unknown[] {
    const content = this.content(holder);
    return this.asList(content) ?? (content === undefined || content === null ? [] : [content]);
  }

  keys(at?: number): Key[] {
    const keys = this.isKeyed ? [this.key] : [];
    return at === undefined ? keys : [...keys, at];
  }

  /** Whether its declaration lets it hold a list, or else one node. That of a described tree lets it hold either. */
  allows(isList: boolean): boolean {
    return this.spec === undefined || isList === (this.spec.type === "children");
  }

  /** What a single slot holds once its node is gone: `null`, or `undefined` for no key at all. */
  get emptyValue(): null | undefined {
    return this.omitsEmpty || this.star === "here" || (this.spec?.optional && !this.spec.nullable)
      ? undefined
      : null;
  }

  /** A content with its parts taken out. A value that is no object stays. */
  emptied(content: unknown): unknown {
    return !isObject(content) ? content : this.asList(content) ? [] : this.emptyValue;
  }

  /** Writes to an unfrozen copy of a holder, and gives the holder that results. Every child is written back here. */
  store(copy: Node, content: unknown): Node {
    putOrDelete(copy, this.key, content);
    return copy;
  }

  /** Whether it loses its key once an edit leaves it so many items. */
  isOmittedAt(length: number): boolean {
    return length === 0 && this.omitsEmpty && this.isKeyed;
  }

  /** Likewise for a new list, which it freezes. */
  storeList(copy: Node, list: readonly unknown[]): Node {
    return this.store(copy, Object.freeze(list));
  }
}

/** Whether new nodes join a list. A described tree does not say: `null` marks a single slot, and absence mostly a list. */
export function takesList(slot: Slot, holder: Node, isGivenList: boolean): boolean {
  if (slot.spec) return slot.allows(true);
  const content = slot.content(holder);
  return content === undefined
    ? !slot.isSingle && (isGivenList || !slot.star)
    : slot.asList(content) !== undefined;
}

/** What a single slot holds once these replace its own. `admit` refuses it if they are too many or too few. */
export function soleContent(slot: Slot, items: readonly unknown[]): unknown {
  return items.length > 1 ? items : items.length ? items[0] : slot.emptyValue;
}

/** The slot that a key of a path leads into. */
export function findSlot(slots: readonly Slot[], key: unknown): Slot | undefined {
  for (let at = 0; at < slots.length; at++) if (slots[at].key === key || !slots[at].isKeyed) return slots[at];
  return undefined;
}

/** Puts the slots of one part in a row. */
export function linkSlots(slots: readonly Slot[]): readonly Slot[] {
  slots.forEach((slot, position) =>
    Object.assign(slot, { position, previous: slots[position - 1], next: slots[position + 1] }),
  );
  return slots;
}

/** A key or a path, as a declaration would spell it. */
export function showKeys(keys: readonly string[]): string {
  return keys.length === 1 ? show(keys[0]) : `[${keys.map(show).join(", ")}]`;
}
