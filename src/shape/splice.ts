// How a copy of a part gets new children. Whatever rebuilds a tree comes down to these functions.

import { spliceList } from "../value/list";
import { isObject, put } from "../value/object";
import type { Kind } from "./kind";
import type { Node } from "./node";
import { soleContent, type Slot } from "./slot";

/** `items` take the place of `count` of a slot's items, from `at` on. */
export interface Splice {
  readonly slot: Slot;
  readonly at: number | undefined;
  readonly count: number;
  readonly items: readonly unknown[];
}

/** An unfrozen, unchecked copy of a part. The splices of one slot come together, in order, and count from the original. `keepsLists` overrules `omitEmpty`. */
export function spliced(kind: Kind, part: Node, splices: readonly Splice[], keepsLists = false): Node {
  let copy = kind.copy(part);
  for (let from = 0, to = 1; from < splices.length; from = to++) {
    const { slot, at, items } = splices[from];
    while (to < splices.length && splices[to].slot.key === slot.key) to++;
    const list = at === undefined ? undefined : splicedList(slot.items(part), splices, from, to);
    if (!list) copy = slot.store(copy, soleContent(slot, items));
    else
      copy =
        !keepsLists && slot.isOmittedAt(list.length)
          ? slot.store(copy, undefined)
          : slot.storeList(copy, list);
  }
  return copy;
}

/** `spliced` for one new child in an old one's place, as each ancestor of an edit needs. */
export function withChild(kind: Kind, part: Node, slot: Slot, at: number | undefined, child: Node): Node {
  if (at === undefined) return slot.store(kind.copy(part), child);
  const list = [...(slot.content(part) as unknown[])];
  list[at] = child;
  return slot.storeList(kind.copy(part), list);
}

export function splicedList(
  old: readonly unknown[],
  splices: readonly Splice[],
  from = 0,
  to = splices.length,
): unknown[] {
  const list = [...old];
  // One item for one shifts nothing, so only after another sort is the list built item by item.
  for (; from < to && splices[from].count === 1 && splices[from].items.length === 1; from++)
    list[splices[from].at!] = splices[from].items[0];
  if (from === to - 1) spliceList(list, splices[from].at!, splices[from].count, splices[from].items);
  else if (from < to) {
    const start = splices[from].at!;
    const tail = list.splice(start);
    for (; from < to; from++) {
      const { at, count, items } = splices[from];
      const end = from + 1 < to ? splices[from + 1].at! - start : tail.length;
      for (const item of items) list.push(item);
      for (let kept = at! + count - start; kept < end; kept++) list.push(tail[kept]);
    }
  }
  return list;
}

/** A copy of a part with results in its children's places, taken in document order from `next` on. Nothing is frozen. */
export function withResults(kind: Kind, part: Node, results: readonly unknown[], next: number): Node {
  let copy = kind.copy(part);
  for (const slot of kind.slotsOf(part)) {
    const content = slot.content(part);
    if (!isObject(content)) continue;
    const list = slot.asList(content) && [...(content as unknown as unknown[])];
    if (!list) put(copy, slot.key, results[next++]);
    else {
      for (let at = 0; at < list.length; at++) if (isObject(list[at])) list[at] = results[next++];
      copy = slot.store(copy, list);
    }
  }
  return copy;
}
