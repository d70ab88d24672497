import { soleContent } from "../check/slot";
import type { Node } from "../shape/schema";
import type { Cursor } from "../traverse/cursor";
import { copyRecord, put, putOrDelete, read } from "../value/object";

/** What takes the place of one child. */
export interface Swap {
  readonly cursor: Cursor;
  readonly nodes: readonly unknown[];
}

/** A frozen, unchecked copy of a node with some children swapped. The swaps come in document order. */
export function withChildren(node: Node, swaps: readonly Swap[]): Node {
  const copy = copyRecord(node);
  for (let at = 0; at < swaps.length;) {
    const { slot, index, slotRule } = swaps[at].cursor;
    if (index === undefined) {
      putOrDelete(copy, slot!, soleContent(slotRule!, swaps[at++].nodes));
      continue;
    }
    const list = [...(read(node, slot!) as unknown[])];
    // Swaps of one node for one shift nothing, so only after another sort is the list built item by item.
    const isHere = (): boolean => at < swaps.length && swaps[at].cursor.slot === slot;
    for (; isHere() && swaps[at].nodes.length === 1; at++) list[swaps[at].cursor.index!] = swaps[at].nodes[0];
    if (isHere()) {
      const start = swaps[at].cursor.index!;
      list.splice(start).forEach((old, offset) => {
        if (!isHere() || swaps[at].cursor.index !== start + offset) list.push(old);
        else for (const item of swaps[at++].nodes) list.push(item);
      });
    }
    put(copy, slot!, Object.freeze(list));
  }
  return Object.freeze(copy);
}
