// How a version that other code derived, such as a reducer's result, finds the id index of its relatives.
//
// The link must lead from nodes that it shares, yet a kept subtree must not hold the index, which holds a
// whole version. So it takes two nodes to reach it: one near the start of the document and one near the
// end. A subtree that has both is nearly all of the document.

import { rootCursor, type Cursor } from "../read/cursor";
import { STOP } from "../read/signals";
import { traverse } from "../read/walk";
import type { Name, Node } from "../shape/node";
import type { Schema } from "../shape/schema";

/** How many nodes at each end are anchors. */
const ANCHORS = 32;

/** How many nodes at each end are searched, as inserts may have pushed the anchors inwards. */
const SEARCH_LIMIT = 2048;

/** A smaller tree has no ends to speak of, and is quick to index anew. */
export const LEAST_ANCHORED = 4 * ANCHORS;

/** What the anchors lead to. Emptying it cuts them all. */
export interface Link<T> {
  target: T | undefined;
}

/** What a node near the start holds: for each root's id, the links of the nodes near the end. */
type Ends<T> = Map<Name | undefined, WeakMap<Node, Link<T>>>;

export function anchor<T>(schema: Schema, root: Node, target: T): Link<T> {
  const link: Link<T> = { target };
  const ends = new WeakMap<Node, Link<T>>();
  findAtEnd(schema, root, ANCHORS, (node) => void ends.set(node, link));
  findAtStart(schema, root, ANCHORS, (node) => {
    const all = (schema.anchors.get(node) ?? new Map()) as Ends<T>;
    schema.anchors.set(node, all.set(schema.idOf(root), ends));
  });
  return link;
}

export function followAnchors<T>(schema: Schema, root: Node): T | undefined {
  const tried = new Set<unknown>([undefined]);
  return findAtStart(schema, root, SEARCH_LIMIT, (first) => {
    const ends = (schema.anchors.get(first) as Ends<T> | undefined)?.get(schema.idOf(root));
    if (tried.has(ends)) return undefined;
    tried.add(ends);
    return findAtEnd(schema, root, SEARCH_LIMIT, (last) => ends!.get(last)?.target);
  });
}

function findAtStart<R>(
  schema: Schema,
  root: Node,
  limit: number,
  test: (node: Node) => R | void,
): R | undefined {
  let found: R | undefined;
  traverse(rootCursor(schema, root), (node) => ((found = test(node) ?? undefined) || --limit === 0) && STOP);
  return found;
}

/** Goes through the nodes in the reverse of document order. */
function findAtEnd<R>(
  schema: Schema,
  root: Node,
  limit: number,
  test: (node: Node) => R | void,
): R | undefined {
  const deepest = (cursor: Cursor): Cursor => {
    for (let last: Cursor | undefined; (last = cursor.lastPart);) cursor = last;
    return cursor;
  };
  for (let cursor: Cursor | undefined = deepest(rootCursor(schema, root)); cursor && limit-- > 0;) {
    const found = test(cursor.node);
    if (found) return found;
    const before: Cursor | undefined = cursor.previousPart;
    cursor = before ? deepest(before) : cursor.holder;
  }
  return undefined;
}
