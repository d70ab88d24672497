// `rewrite` in one pass. Each outcome is admitted as it comes, so the holders that are rebuilt round it are
// valid too. From the first that a later rule would see, or that is in any doubt, the result is checked as a whole.

import { admit } from "../check/admit";
import { Table } from "../dispatch/table";
import { issuesOf } from "../error";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { rootCursor, type Cursor } from "../traverse/cursor";
import type { Visit } from "../traverse/walk";
import { markImmutable } from "../value/marks";
import { isObject } from "../value/object";
import { runPass } from "./pass";
import type { RewriteOptions } from "./rewrite";
import { IdWatch, isRevert, proveAfter, settleAfter } from "./settle";

/** The most ancestors that are searched for a rule. */
const MAX_DEPTH = 200;

/** The rewritten tree, or `undefined` if these rules need the general way. */
export function quickRewrite(
  schema: Schema,
  root: Node,
  rule: Visit,
  rules: unknown,
  { order = "bottom-up", repeat }: RewriteOptions = {},
): Node | undefined {
  if (repeat || schema.hasChecks || schema.hasCarriers || schema.carried) return undefined;
  const isTopDown = order === "top-down";
  if (!isTopDown && !(order === "bottom-up" && isObject(rules))) return undefined;

  let table: Table | undefined;
  const isBeneathRule = ({ parent, depth }: Cursor): boolean => {
    table ??= new Table(schema, rules, false);
    while (parent && depth <= MAX_DEPTH && !table.find(parent.node, parent.kind)) parent = parent.parent;
    return parent !== undefined;
  };
  const ids = new IdWatch(schema, root);
  let isSound = true;
  const take = (outcome: unknown, cursor: Cursor): unknown => {
    const { node: previous, via: slot } = cursor;
    let node = outcome;
    isSound &&=
      isObject(outcome) &&
      !Array.isArray(outcome) &&
      (isTopDown || !isBeneathRule(cursor)) &&
      issuesOf(() => (node = admit(schema, outcome, { previous, recall: ids.recall, slot, isInner: true })))
        .length === 0;
    if (!isSound || !isRevert(node as Node, previous)) return node;
    if (!isTopDown) return undefined;
    // An equal node still ends the descent of a pass from the top, so it stays for the whole check to drop.
    isSound = false;
    return outcome;
  };
  const result = runPass(schema, { root: rootCursor(schema, root), rule, isTopDown, take });
  if (!isSound || result === root) return settleAfter(schema, root, result);
  markImmutable(result as Node);
  return proveAfter(schema, root, result as Node, ids.effect);
}
