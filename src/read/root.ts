// The option `root`, which says of what kind a whole tree must be.

import { issuesOf } from "../error";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { nodesAt, rootCursor } from "./cursor";
import { expectKind } from "./predicate";

/** Gives a valid tree back, unless its root, or a top-level node of a forest, is not of a kind or group that is named. */
export function expectRoot(schema: Schema, tree: Node, name: unknown): Node {
  if (name !== undefined)
    for (const top of nodesAt(rootCursor(schema, tree))) expectKind(schema, top.node, name, top);
  return tree;
}

/** Gives the successor of a tree back, unless only that tree had the type's own `root`. So a subtree can be edited on its own. */
export function keepRoot(schema: Schema, before: Node, after: Node): Node {
  const { root } = schema;
  return root === undefined || issuesOf(() => expectRoot(schema, before, root)).length > 0
    ? after
    : expectRoot(schema, after, root);
}
