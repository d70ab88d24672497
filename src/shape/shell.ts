// A part less its children, which is called its shell. Rows and live editing both store a tree so: a shell for each
// node, with the children apart.

import { isObject } from "../value/object";
import type { Kind } from "./kind";
import type { Node } from "./node";
import type { Slot } from "./slot";

/** What one slot of a part holds. */
export interface SlotItems {
  /** For a list that is a carrier, the slot of its items. */
  readonly slot: Slot;
  /** The keys that lead from the part to the slot. */
  readonly keys: readonly string[];
  readonly isList: boolean;
  /** Whether a `"*"` or `"auto"` found one of those keys, so that their order is the order of the children. */
  readonly isStarred: boolean;
  readonly items: readonly unknown[];
}

/**
 * An unfrozen copy of a part, in which each slot that held an object holds what `leave` gives. The records on the
 * way to a slot, such as `props`, are copied too, and given to `onRecord`. It recurses as deep as a declared path is long.
 */
export function shellOf(
  kind: Kind,
  part: Node,
  leave: (taken: SlotItems) => unknown,
  onRecord: (record: Node) => unknown,
): Node {
  const copy = (kind: Kind, part: Node, path: readonly string[], isUnderStar: boolean): Node => {
    let shell = kind.copy(part);
    for (const slot of kind.slotsOf(part)) {
      const content = slot.content(part);
      if (!isObject(content)) continue;
      const keys = slot.isKeyed ? [...path, slot.key] : path;
      const isStarred = isUnderStar || (slot.isKeyed && slot.star === "here") || slot.isAuto;
      const isList = Array.isArray(content);
      const inner = isList ? listSlot(slot) : slot;
      if (!isList && slot.holdsCarriers) {
        const record = copy(slot.carrierKind!(content)!, content, keys, isStarred);
        onRecord(record);
        shell = slot.store(shell, record);
      } else if (inner)
        shell = slot.store(
          shell,
          leave({ slot: inner, keys, isList, isStarred, items: isList ? content : [content] }),
        );
    }
    return shell;
  };
  return copy(kind, part, [], false);
}

/** A shell whose slots are all empty, with what they held. */
export interface Shell {
  readonly shell: Node;
  /** The shell, and its records on the way to a slot or an id. */
  readonly records: ReadonlySet<unknown>;
  readonly groups: readonly SlotItems[];
}

/** Takes everything out of a part's slots, holes, scalars and wrappers included. Nothing new is frozen. */
export function takeApart(kind: Kind, part: Node): Shell {
  const records = new Set<unknown>();
  const groups: SlotItems[] = [];
  const empty = (taken: SlotItems): unknown => {
    groups.push(taken);
    const { slot, isList, items } = taken;
    return items.length > 0 && slot.isOmittedAt(0) ? undefined : slot.emptied(isList ? items : items[0]);
  };
  const shell = shellOf(kind, part, empty, (record) => records.add(record));
  return { shell, records: records.add(shell), groups };
}

/** The slot of a list's items, given the slot where the list stands. There is none if no path goes through the list to a node. */
function listSlot(slot: Slot): Slot | undefined {
  const inner = slot.holdsCarriers && slot.isKeyed ? slot.carrierKind!([])!.slots[0] : slot;
  return inner.holdsCarriers && !inner.pathsBelow ? undefined : inner;
}

/** The slot that `takeApart` would give for some keys, if a kind has one there. */
export function slotAt(kind: Kind, keys: readonly string[], isList: boolean): Slot | undefined {
  if (kind.slots[0]?.isKeyed === false)
    return keys.length === 0 && isList ? listSlot(kind.slots[0]) : undefined;
  let slot = kind.slotIn({}, keys[0]);
  for (const key of keys.slice(1))
    slot = slot?.holdsCarriers ? slot.carrierKind!({})!.slotFor(key) : undefined;
  if (slot?.spec) return slot.allows(isList) ? slot : undefined;
  return slot && (isList ? listSlot(slot) : slot.holdsCarriers ? undefined : slot);
}
