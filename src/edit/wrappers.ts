// A node under a "*" may stand in a wrapper, as each argument of SWC does in `{ spread, expression }`. What
// the "*" itself reached, here the wrapper, is the node's star item. It comes and goes with the node.

import type { Path } from "../error";
import { nodesAt, partUnder, type Cursor } from "../read/cursor";
import { pathOf } from "../read/position";
import type { Node } from "../shape/node";
import { append } from "../value/list";
import { rebuild, spliceAt, type TreeSplice } from "./rebuild";

/** The part that the nearest `"*"` reached on the way to a node that is in no list of its own. It may be that node. */
export function starItemOf(cursor: Cursor): Cursor | undefined {
  if (!cursor.via.star || cursor.index !== undefined) return undefined;
  while (cursor.via.star !== "here") cursor = cursor.holder!;
  return cursor;
}

/** What leaves the tree with a node: its star item, unless that holds other nodes too. */
export function leavingPartOf(cursor: Cursor): Cursor {
  const starItem = starItemOf(cursor);
  return starItem && nodesAt(starItem).length === 1 ? starItem : cursor;
}

/** A content inside new records, or lists of one for the key 0. They are frozen unless it holds a draft. */
export function wrap(keys: Path, content: unknown): unknown {
  const seal = [content].flat().every(Object.isFrozen) ? Object.freeze : (holder: unknown) => holder;
  return keys.reduceRight(
    (inner, key) => seal(key === 0 ? [inner] : { [key]: inner }),
    Array.isArray(content) ? seal(content) : content,
  );
}

/** The splices that put nodes in another's place. Where its star item is in a list, each further node gets a bare one. */
export function replacing(cursor: Cursor, nodes: readonly unknown[]): TreeSplice[] {
  if (nodes.length === 0) return [spliceAt(leavingPartOf(cursor), nodes)];
  const starItem = nodes.length > 1 && starItemOf(cursor);
  if (!starItem || starItem === cursor || starItem.at === undefined) return [spliceAt(cursor, nodes)];
  const items = nodes.slice(1).map((node) => wrap(pathOf(cursor, starItem), node));
  return [
    spliceAt(cursor, nodes.slice(0, 1)),
    { ...spliceAt(starItem, items), at: starItem.at + 1, count: 0 },
  ];
}

/** Where some splices take every node out of a wrapper that has several, one splice takes the wrapper instead. */
export function dropEmptied(splices: readonly TreeSplice[]): readonly TreeSplice[] {
  if (!splices.some(({ slot }) => slot.star)) return splices;
  const removals = new Map<string, [Cursor, TreeSplice][]>();
  for (const splice of splices) {
    const part = splice.items.length === 0 && partUnder(splice.holder, splice.slot.key, splice.at);
    const starItem = part && !part.kind.isCarrier && starItemOf(part);
    if (starItem && starItem !== part) append(removals, JSON.stringify(starItem.path), [starItem, splice]);
  }
  const result = new Set(splices);
  // A wrapper stays if a node arrives in it.
  for (const { holder, items } of splices)
    for (
      let above = holder;
      removals.size > 0 && items.length > 0 && above.via.star && above.kind.isCarrier;
      above = above.holder!
    )
      removals.delete(JSON.stringify(above.path));
  for (const group of removals.values()) {
    const [[starItem]] = group;
    if (group.length < starItem.children.length) continue;
    for (const [, splice] of group) result.delete(splice);
    result.add(spliceAt(starItem, []));
  }
  return [...result];
}

/** `rebuild`, for the splices that `replacing` gave. */
export function withReplacements(top: Cursor, splices: readonly TreeSplice[]): Node {
  return rebuild(top, dropEmptied(splices));
}
