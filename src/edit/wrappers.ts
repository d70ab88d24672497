// A node under a "*" may stand in a wrapper, as each argument of SWC does in `{ spread, expression }`. The
// key or list item that the "*" reached is the node's entry. It comes and goes with the node.

import type { Path } from "../error";
import { nodesAt, type Cursor } from "../read/cursor";
import { pathOf } from "../read/position";
import type { Node } from "../shape/node";
import { append } from "../value/object";
import { isWithin, rebuild, spliceAt, type TreeSplice } from "./rebuild";

/** The part that the nearest `"*"` reached on the way to a node that is in no list of its own. It may be that node. */
export function entryOf(cursor: Cursor): Cursor | undefined {
  if (!cursor.via.star || cursor.index !== undefined) return undefined;
  while (cursor.via.star !== "here") cursor = cursor.holder!;
  return cursor;
}

/** What leaves the tree with a node: its entry, unless that holds other nodes too. */
export function luggageOf(cursor: Cursor): Cursor {
  const entry = entryOf(cursor);
  return entry && nodesAt(entry).length === 1 ? entry : cursor;
}

/** A content inside new records, or lists of one for the key 0. They are frozen unless it holds a draft. */
export function wrap(keys: Path, content: unknown): unknown {
  const seal = [content].flat().every(Object.isFrozen) ? Object.freeze : (holder: unknown) => holder;
  return keys.reduceRight(
    (inner, key) => seal(key === 0 ? [inner] : { [key]: inner }),
    Array.isArray(content) ? seal(content) : content,
  );
}

/** The splices that put nodes in another's place. Where its entry is in a list, each further node gets a bare one. */
export function replacing(cursor: Cursor, nodes: readonly unknown[]): TreeSplice[] {
  if (nodes.length === 0) return [spliceAt(luggageOf(cursor), nodes)];
  const entry = nodes.length > 1 && entryOf(cursor);
  if (!entry || entry === cursor || entry.at === undefined) return [spliceAt(cursor, nodes)];
  const items = nodes.slice(1).map((node) => wrap(pathOf(cursor, entry), node));
  return [spliceAt(cursor, nodes.slice(0, 1)), { ...spliceAt(entry, items), at: entry.at + 1, count: 0 }];
}

/** Where some splices take every node out of a wrapper that has several, one splice takes the wrapper instead. */
export function dropEmptied(splices: readonly TreeSplice[]): readonly TreeSplice[] {
  if (!splices.some(({ slot }) => slot.star)) return splices;
  const removals = new Map<string, [Cursor, TreeSplice][]>();
  for (const splice of splices) {
    const part = splice.items.length === 0 && splice.holder.part(splice.slot.key, splice.at);
    const entry = part && !part.kind.isCarrier && entryOf(part);
    if (entry && entry !== part) append(removals, JSON.stringify(entry.path), [entry, splice]);
  }
  const result = new Set(splices);
  const arrivals = splices.filter(({ items }) => items.length > 0);
  for (const group of removals.values()) {
    const [[entry]] = group;
    if (group.length < entry.children.length || arrivals.some(({ holder }) => isWithin(holder, entry)))
      continue;
    for (const [, splice] of group) result.delete(splice);
    result.add(spliceAt(entry, []));
  }
  return [...result];
}

/** `rebuild`, for the splices that `replacing` gave. */
export function withReplacements(top: Cursor, splices: readonly TreeSplice[]): Node {
  return rebuild(top, dropEmptied(splices));
}
