// A kind, as the runtime sees it: the fields and slots that its nodes have.

import { copyRecord, keysOfBoth, put, read } from "../value/object";
import { copyHidden } from "../value/scope";
import type { Node } from "./node";
import { findSlot, linkSlots, type Slot } from "./slot";
import type { Spec } from "./spec";

/** A prototype with this key stays on the copies that rebuild a tree. Only rewrite/getters.ts makes one. */
export const KEPT_BY_COPIES = /* @__PURE__ */ Symbol();

export interface FieldSpec {
  readonly name: string;
  readonly spec: Spec;
  readonly isSlot: boolean;
}

/**
 * The layout of a part of a tree. A part is a node or a carrier: a record or a list on the way to a slot or
 * an id, such as `props`, or a forest's top. Inside the library a carrier is a node with no tag and no id,
 * so each slot is one key of one part. Users never see one in a cursor or a callback.
 */
export class Kind {
  isCarrier = false;
  /** Whether the part is itself a list, which has one slot and no fields. */
  isList = false;
  /** All that a node has beside its tag, in the order of its keys. Absent in a described tree. */
  fields: readonly FieldSpec[] | undefined = undefined;
  /** Its slots as the declaration names them. */
  declared: readonly (string | readonly string[])[];
  /** The fields that a copy must keep even where they are not enumerable. */
  hidden: ReadonlySet<string> | undefined = undefined;
  /** The keys of its tag, its id, its declared fields and its named slots, which a class may define on its prototype. */
  essential: readonly string[];
  /** The invariants over a whole node: returns a message if one fails. */
  check: ((node: Node) => string | undefined) | undefined = undefined;

  constructor(
    /** Its position among the kinds; -1 for one that serves many, or a carrier. */
    readonly index: number,
    /** The slots that are declared by name. */
    readonly slots: readonly Slot[],
  ) {
    // Where the slots differ from part to part, `slotsOf` links copies of these.
    if (this.slotsOf === Kind.prototype.slotsOf) linkSlots(slots);
    this.declared = this.essential = slots.flatMap((slot) => (slot.isKeyed ? slot.key : []));
  }

  /** The slots of one part, in document order. */
  // eslint-disable-next-line @typescript-eslint/no-unused-vars
  slotsOf(_part: Node): readonly Slot[] {
    return this.slots;
  }

  /** The slot under a key, whether or not a part has that key yet. */
  slotFor(key: unknown): Slot | undefined {
    return findSlot(this.slots, key);
  }

  /** The slot under a key of one part. Only with `"auto"` does that depend on what the part holds there. */
  slotIn(_part: Node, key: unknown): Slot | undefined {
    return this.slotFor(key);
  }

  /** For a record under a `"*"`: whether two versions have the keys that they share in different orders. */
  isReordered?(a: Node, b: Node): boolean;

  /** The keys that either of two versions of a part has: those of its fields and of its slots. */
  keysOf(a: Node, b: Node): Iterable<string> {
    return keysOfBoth(a, b);
  }

  /** A shallow copy to store new children in. */
  copy(part: Node): Node {
    const copy = copyRecord(part);
    if (this.hidden) copyHidden(this.hidden, copy, part);
    const prototype = Object.getPrototypeOf(part);
    if (prototype === Object.prototype) return copy;
    this.inherit(copy, part);
    return prototype?.[KEPT_BY_COPIES] ? Object.setPrototypeOf(copy, prototype) : copy;
  }

  /** Gives a copy each essential field that its source has but does not list. It says whether there was one. */
  inherit(copy: Node, source: Node): boolean {
    let isChanged = false;
    for (const key of this.essential) {
      const value = read(copy, key) === undefined ? read(source, key) : undefined;
      if (value !== undefined) put(copy, key, value);
      isChanged ||= value !== undefined;
    }
    return isChanged;
  }
}
