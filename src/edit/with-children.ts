import { soleContent } from "../schema/check-slot";
import type { Node } from "../schema/schema";
import type { Cursor } from "../traverse/cursor";
import { copyRecord, putOrDelete } from "../value/shape";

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
    const olds = node[slot!] as unknown[];
    const list: unknown[] = [];
    for (let from = 0; from < olds.length; from++) {
      const swap = swaps[at];
      if (at === swaps.length || swap.cursor.index !== from || swap.cursor.slot !== slot)
        list.push(olds[from]);
      else for (const item of swaps[at++].nodes) list.push(item);
    }
    copy[slot!] = Object.freeze(list);
  }
  return Object.freeze(copy);
}
