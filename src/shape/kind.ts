// A kind, as the runtime sees it: the fields and slots that its nodes have.

import { copyHidden } from "../value/meta";
import { copyRecord, keysOfBoth } from "../value/object";
import type { Node } from "./node";
import { findSlot, linkSlots, type Slot } from "./slot";
import type { Spec } from "./spec";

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
  /** The invariants over a whole node: returns a message if one fails. */
  check: ((node: Node) => string | undefined) | undefined = undefined;

  constructor(
    /** Its position among the kinds; -1 for one that serves many, or a carrier. */
    readonly index: number,
    /** The slots that are declared by name. */
    readonly slots: readonly Slot[],
  ) {
    linkSlots(slots);
    this.declared = slots.flatMap((slot) => (slot.isKeyed ? slot.key : []));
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

  /** The keys that either of two versions of a part has: those of its fields and of its slots. */
  keysOf(a: Node, b: Node): Iterable<string> {
    return keysOfBoth(a, b);
  }

  /** A shallow copy to store new children in. */
  copy(part: Node): Node {
    const copy = copyRecord(part);
    if (this.hidden) copyHidden(this.hidden, copy, part);
    return copy;
  }
}
