// The fast path of `rewrite`, which takes no second look at the tree. What the rules gave is admitted before
// its holders are rebuilt, so those are valid too. If anything is refused, the result is checked as a whole.

import { admit } from "../check/admit";
import { admitAfter, IdTracker, isUnchanged, proveAfter } from "../edit/admit-tree";
import { sealChecked } from "../edit/editor";
import { issuesOf } from "../error";
import { rootCursor } from "../read/cursor";
import type { TagTest } from "../read/predicate";
import type { Visit } from "../read/traverse";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { isObject } from "../value/object";
import { resultOf, revisionsOf, splicesOf, type Revision } from "./pass";
import type { RewriteOptions } from "./rewrite";

/** The rewritten tree, or `undefined` if these rules need the general way. */
export function fastRewrite(
  schema: Schema,
  root: Node,
  rule: Visit,
  wanted: TagTest | undefined,
  { order = "bottom-up", repeat }: RewriteOptions = {},
): Node | undefined {
  if (repeat || schema.hasCarriers) return undefined;
  const isTopDown = order === "top-down";
  if (!isTopDown && !(order === "bottom-up" && wanted)) return undefined;

  const top = rootCursor(schema, root);
  const revisions = revisionsOf(schema, { root: top, rule, isTopDown, wanted });
  const ids = new IdTracker(schema, root);
  const memo = {};
  const admitOne = (revision: Revision): boolean => {
    const { cursor, nodes } = revision;
    if (!nodes) return true;
    if (nodes.length !== 1 || !isObject(nodes[0]) || cursor === top) return false;
    const previous = cursor.node;
    const node = admit(schema, nodes[0], {
      previous,
      findPrevious: ids.findPrevious,
      slot: cursor.via,
      isInner: true,
      memo,
    });
    revision.nodes = isUnchanged(schema, node, previous) ? undefined : [node];
    return true;
  };
  let result: unknown;
  issuesOf(() => (result = revisions.every(admitOne) && resultOf(top, splicesOf(revisions, sealChecked))));
  if (!result) return admitAfter(schema, root, resultOf(top, splicesOf(revisions)));
  return result === root ? root : proveAfter(schema, root, result as Node, ids.effect);
}
