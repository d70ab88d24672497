// Finding a node by the positions that it and its holders had in some version, which need not be this one.

import { partUnder, type Cursor } from "../read/cursor";
import type { Position } from "../read/position";
import type { Name, Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { baseOf, latest } from "../value/drafts";
import { isObject } from "../value/object";

/**
 * Descends to the node with an id, by way of the positions that it and its holders once had (the node's
 * own comes first). Each step is looked for among its siblings, so shifts do no harm, and the id is
 * verified at the end, so stale hints can only give `undefined`. `onDrift` hears of each shift.
 *
 * A holder without an id cannot be told once it is rebuilt, so the first try takes whatever stands in its
 * place. If it has also shifted, the hints fail, and the caller renews them.
 */
export function followHints(
  schema: Schema,
  root: Cursor,
  hints: readonly Position[],
  id: Name,
  onDrift: (cursor: Cursor, distance: number) => void,
  isDraft = false,
  isFirstTry = true,
): Cursor | undefined {
  let cursor: Cursor | undefined = root;
  let hint: Position;
  let hasGuessed = false;
  const seek = (list: readonly unknown[]): number | undefined => {
    const { node, id, at = 0 } = hint;
    if (id === undefined && isFirstTry) return ((hasGuessed = true), at);
    const base = id === undefined && baseOf(node);
    const isIt = (item: Node): boolean => (base ? baseOf(item) === base : schema.readId(item) === id);
    // To renew the hints of a draft takes a snapshot, so there a guess is better than none.
    return searchOutwards(latest(list), at, isIt) ?? (isDraft ? at : undefined);
  };
  for (let step = hints.length - 2; cursor && step >= 0; step--) {
    const { via, at, node, id } = (hint = hints[step]);
    // Mostly it is still in its place, which spares the search. To ask a draft would be to draft the item.
    const there: Cursor | undefined = isDraft ? undefined : partUnder(cursor, via.key, at);
    cursor =
      there && (there.node === node || (id !== undefined && there.id === id))
        ? there
        : partUnder(cursor, via.key, seek);
    if (cursor && cursor.at !== hint.at) onDrift(cursor, Math.abs(cursor.at! - hint.at!) || 0);
  }
  if (cursor?.id === id) return cursor;
  return hasGuessed ? followHints(schema, root, hints, id, onDrift, isDraft, false) : undefined;
}

/** The index of the nearest part that passes a test. The cost is the distance that it has shifted. */
export function searchOutwards(
  items: readonly unknown[],
  from = 0,
  isIt: (item: Node) => boolean,
): number | undefined {
  const start = Math.min(from, items.length);
  const isAt = (index: number): boolean => {
    const item = index >= 0 && items[index];
    return isObject(item) && isIt(item);
  };
  for (let step = 0; step <= items.length; step++) {
    if (isAt(start + step)) return start + step;
    if (isAt(start - step - 1)) return start - step - 1;
  }
  return undefined;
}
