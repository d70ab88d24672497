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
  // The engine's own `splice` takes long to start, and pays only in a long list.
  if (from === to - 1 && list.length > 64)
    spliceList(list, splices[from].at!, splices[from].count, splices[from].items);
  else if (from < to) {
    const olds = [...list];
    let length = splices[from].at!;
    for (; from < to; from++) {
      const { at, count, items } = splices[from];
      const end = from + 1 < to ? splices[from + 1].at! : olds.length;
      for (const item of items) list[length++] = item;
      for (let kept = at! + count; kept < end; kept++) list[length++] = olds[kept];
    }
    while (list.length > length) list.pop();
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
