// Finding a node by where it stood in another version of its tree.

import type { Cursor } from "../read/cursor";
import type { Position } from "../read/position";
import type { Name } from "../shape/node";
import type { Schema } from "../shape/schema";
import { baseOf, latest } from "../value/drafts";
import { isObject } from "../value/object";

/**
 * Descends to the node with an id, by way of the positions that it and its holders once had (the node's
 * own comes first). Each step is looked for among its siblings, so shifts do no harm, and the id is
 * verified at the end, so stale hints can only give `undefined`. `onDrift` hears of each shift.
 */
export function followHints(
  schema: Schema,
  root: Cursor,
  hints: readonly Position[],
  id: Name,
  onDrift: (cursor: Cursor, distance: number) => void,
  isDraft = false,
): Cursor | undefined {
  let cursor: Cursor | undefined = root;
  let hint: Position;
  // Mostly the very node is still there, which spares the search. To ask a draft would be to draft the item.
  const seek = (list: readonly unknown[]): number =>
    !isDraft && list[hint.at ?? 0] === hint.node ? (hint.at ?? 0) : nearest(schema, list, hint);
  for (let step = hints.length - 2; cursor && step >= 0; step--) {
    cursor = cursor.part((hint = hints[step]).via.key, seek);
    if (cursor && cursor.at !== hint.at) onDrift(cursor, Math.abs(cursor.at! - hint.at!) || 0);
  }
  return cursor?.id === id ? cursor : undefined;
}

/** Searches outwards from the hinted index, so the cost is the distance that the part has shifted. */
function nearest(schema: Schema, list: readonly unknown[], { node, id, at = 0 }: Position): number {
  const items = latest(list);
  const start = Math.min(at, items.length);
  const base = id === undefined && baseOf(node);
  const isAt = (index: number): boolean => {
    const item = index >= 0 && items[index];
    return isObject(item) && (base ? baseOf(item) === base : schema.readId(item) === id);
  };
  for (let step = 0; step <= items.length; step++) {
    if (isAt(start + step)) return start + step;
    if (isAt(start - step - 1)) return start - step - 1;
  }
  return start;
}
