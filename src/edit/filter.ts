import { leastChildren } from "../check/slot";
import { transform } from "../draft/transform";
import type { Node, Schema } from "../shape/schema";
import { rootCursor, type Cursor } from "../traverse/cursor";
import { toPredicate, traverse } from "../traverse/walk";
import { settleAfter } from "./settle";
import { withChildren, type Swap } from "./with-children";

/** A node cut down to what is needed beneath it, and whether it is or holds a match. */
interface Pruned {
  readonly cursor: Cursor;
  readonly node: Node;
  readonly isWanted: boolean;
}

export function filter(schema: Schema, tree: unknown, test: unknown): Node {
  const passes = toPredicate(schema, test);
  return transform(schema, tree, (root) => {
    const levels: Pruned[][] = [[]];
    traverse(
      rootCursor(schema, root),
      () => levels.push([]),
      (original, cursor) => {
        const children = levels.pop()!;
        const isWanted = Boolean(passes(original, cursor)) || children.some((child) => child.isWanted);
        const swaps = swapsFor(children);
        const node = swaps.length ? withChildren(original, swaps) : original;
        levels[cursor.depth].push({ cursor, node, isWanted });
      },
    );
    return settleAfter(schema, root, levels[0][0].node);
  });
}

/** Keeps the wanted children, and as many of the first others as each slot needs. */
function swapsFor(children: readonly Pruned[]): Swap[] {
  const swaps: Swap[] = [];
  let slot: string | undefined;
  let lacking = 0;
  for (const { cursor, node, isWanted } of children) {
    if (cursor.slot !== slot) {
      slot = cursor.slot;
      lacking = leastChildren(cursor.slotRule!);
      for (const other of children) if (other.isWanted && other.cursor.slot === slot) lacking--;
    }
    if (!isWanted && lacking-- <= 0) swaps.push({ cursor, nodes: [] });
    else if (node !== cursor.node) swaps.push({ cursor, nodes: [node] });
  }
  return swaps;
}
