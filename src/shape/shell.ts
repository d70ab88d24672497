// How a part is cut up into cells. What a key leads to stays with the part, so that two peers who make the same
// `props` make one. What stands in a list gets a cell, so that Loro orders it.

import type { Kind } from "./kind";
import type { Node } from "./node";
import type { Slot } from "./slot";
import { isObject } from "../value/object";
import { slotName } from "../loro/format";

/** The contents of one slot. */
export interface Group {
  readonly slot: Slot;
  readonly keys: readonly string[];
  readonly isList: boolean;
  readonly name: string;
  /** Whether a `"*"` reached a key on the way. The order of such keys is the order of the children. */
  readonly isStarred: boolean;
  readonly items: readonly unknown[];
}

export interface Split {
  /** A copy of the part with every slot empty. It and the lists and records on the way are not frozen. */
  readonly shell: Node;
  /** Those records, the shell included. */
  readonly ways: ReadonlySet<unknown>;
  readonly groups: readonly Group[];
}

/** It recurses no deeper than the longest path that was declared. */
export function split(kind: Kind, part: Node): Split {
  const ways = new Set<unknown>();
  const groups: Group[] = [];
  const hollow = (kind: Kind, part: Node, path: readonly string[], isUnderStar: boolean): Node => {
    let shell = kind.copy(part);
    for (const slot of kind.slotsOf(part)) {
      const content = slot.content(part);
      if (!isObject(content)) continue;
      const keys = slot.isKeyed ? [...path, slot.key] : path;
      const isStarred = isUnderStar || (slot.isKeyed && slot.star === "here");
      const isList = Array.isArray(content);
      const inner = isList ? listSlot(slot) : slot;
      if (!isList && slot.holdsCarriers)
        shell = slot.store(shell, hollow(slot.carrierKind!(content)!, content, keys, isStarred));
      else if (inner) {
        const items = isList ? content : [content];
        groups.push({ slot: inner, keys, isList, name: slotName(keys, isList), isStarred, items });
        shell = slot.store(shell, isList ? [] : slot.emptyValue);
      }
    }
    ways.add(shell);
    return shell;
  };
  return { shell: hollow(kind, part, [], false), ways, groups };
}

/** The slot whose items a list's are, where that list stands in a slot. There is none if it can lead to no node. */
function listSlot(slot: Slot): Slot | undefined {
  const inner = slot.holdsCarriers && slot.isKeyed ? slot.carrierKind!([])!.slots[0] : slot;
  return inner.holdsCarriers && !inner.pathsBelow ? undefined : inner;
}

/** The slot that `split` would give for some keys, if a kind has one there. */
export function slotAt(kind: Kind, keys: readonly string[], isList: boolean): Slot | undefined {
  if (kind.slots[0]?.isKeyed === false)
    return keys.length === 0 && isList ? listSlot(kind.slots[0]) : undefined;
  let slot = kind.slotFor(keys[0]);
  for (const key of keys.slice(1))
    slot = slot?.holdsCarriers ? slot.carrierKind!({})!.slotFor(key) : undefined;
  if (slot?.spec) return slot.allows(isList) ? slot : undefined;
  return slot && (isList ? listSlot(slot) : slot.holdsCarriers ? undefined : slot);
}
