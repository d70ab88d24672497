import { baseOf, latest } from "../draft/read";
import { slotIndex, type Name, type Node, type Schema } from "../shape/schema";
import { isObject, read } from "../value/object";
import type { Cursor, Position } from "./cursor";

/** What tells a node from all others: its id, or failing that the object itself. */
export function keyOf(schema: Schema, node: Node): Name | Node {
  return schema.idOf(node) ?? baseOf(node);
}

/**
 * Descends to the node with an id, by way of the positions that it and its ancestors once had (the node's
 * own comes first). Each step is looked for among its siblings, so shifts do no harm, and the id is
 * verified at the end, so stale hints can only give `undefined`.
 */
export function followHints(
  schema: Schema,
  root: Cursor,
  hints: readonly Position[],
  id: Name,
): Cursor | undefined {
  let cursor = root;
  for (let at = hints.length - 2; at >= 0; at--) {
    const hint = hints[at];
    const slotAt = slotIndex(cursor.kind, hint.slot);
    if (slotAt < 0) return undefined;
    let content = read(cursor.node, hint.slot!);
    let index: number | undefined;
    if (Array.isArray(content)) {
      const list = content;
      // Mostly the very node is still there, which spares the search its test for drafts.
      content = list[(index = hint.index ?? 0)];
      if (content !== hint.node) content = list[(index = nearest(schema, list, hint))];
    }
    if (!isObject(content)) return undefined;
    cursor = cursor.child(content, slotAt, index);
  }
  return schema.idOf(cursor.node) === id ? cursor : undefined;
}

/** Searches outwards from the hinted index, so the cost is the distance that the node has shifted. */
function nearest(schema: Schema, list: readonly unknown[], { node, index = 0 }: Position): number {
  const items = latest(list);
  const { length } = items;
  const start = Math.min(index, length);
  const key = keyOf(schema, node);
  const isAt = (at: number): boolean => {
    const item = at >= 0 && at < length && items[at];
    return isObject(item) && keyOf(schema, item) === key;
  };
  for (let step = 0; step <= length; step++) {
    if (isAt(start + step)) return start + step;
    if (isAt(start - step - 1)) return start - step - 1;
  }
  return start;
}
