// `filter`: a tree cut down to some nodes and their ancestors.

import { admitAfter } from "../edit/admit-tree";
import { spliceAt, type TreeSplice } from "../edit/rebuild";
import { replacing, withReplacements } from "../edit/wrappers";
import { rootCursor, type Cursor } from "../read/cursor";
import type { TagTest } from "../read/predicate";
import { barrenTest } from "../read/search";
import { SKIP } from "../read/signals";
import { forNodes, traverse, type Visit } from "../read/traverse";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import type { Slot } from "../shape/slot";

/** A node cut down to what is needed beneath it, and whether it is or holds a match. */
interface Pruned {
  readonly cursor: Cursor;
  readonly node: Node;
  readonly isWanted: boolean;
}

export function filterTree(
  schema: Schema,
  root: Node,
  passes: Visit,
  wanted: TagTest | undefined,
  keepsDescendants: boolean,
): Node {
  const top = rootCursor(schema, root);
  const isBarren = barrenTest(top, wanted);
  /** For each node in progress, its children so far. */
  const families: Pruned[][] = [[]];
  /** Whether the node that was entered last is a match that keeps all that it holds. */
  let isWhole = false;
  traverse(
    top,
    forNodes(schema, (node, cursor) => {
      families.push([]);
      isWhole = keepsDescendants && Boolean(passes(node, cursor));
      // A required slot may keep a node that holds no match, and that must be cut down too.
      const isDropped = isBarren?.(cursor) && cursor !== top && cursor.via.minCount === 0;
      return (isWhole || isDropped) && SKIP;
    }),
    forNodes(schema, (node, cursor) => {
      const children = families.pop()!;
      const isWanted =
        (keepsDescendants ? isWhole : Boolean(passes(node, cursor))) ||
        children.some((child) => child.isWanted);
      families[cursor.depth].push({ cursor, node: prune(cursor, children), isWanted });
      isWhole = false;
    }),
  );
  return admitAfter(schema, root, schema.isForest ? prune(top, families[0]) : families[0][0].node);
}

/** Keeps the wanted children, and as many of the first others as each slot needs. */
function prune(parent: Cursor, children: readonly Pruned[]): Node {
  const splices: TreeSplice[] = [];
  let slot: Slot | undefined;
  let lacking = 0;
  for (const { cursor, node, isWanted } of children) {
    if (cursor.via !== slot) {
      slot = cursor.via;
      lacking =
        slot.minCount &&
        slot.minCount - children.filter((other) => other.isWanted && other.cursor.via === slot).length;
    }
    if (!isWanted && lacking-- <= 0) splices.push(...replacing(cursor, []));
    else if (node !== cursor.node) splices.push(spliceAt(cursor, [node]));
  }
  return splices.length > 0 ? Object.freeze(withReplacements(parent, splices)) : parent.node;
}
