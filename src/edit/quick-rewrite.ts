// `rewrite` in one pass, where no rule can see what another gave. Each outcome is admitted as it comes, so
// the holders that are rebuilt round it are valid too. At any doubt, the result is checked as a whole.

import { admit } from "../check/admit";
import { issuesOf } from "../error";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { rootCursor } from "../traverse/cursor";
import type { Visit } from "../traverse/walk";
import { markImmutable } from "../value/marks";
import { isObject } from "../value/object";
import { runPass } from "./pass";
import type { RewriteOptions } from "./rewrite";
import { IdWatch, isRevert, proveAfter, settleAfter } from "./settle";

/** The rewritten tree, or `undefined` if these rules need the general way. */
export function quickRewrite(
  schema: Schema,
  root: Node,
  rule: Visit,
  rules: unknown,
  options: RewriteOptions = {},
): Node | undefined {
  if (options.repeat || schema.hasChecks || schema.hasCarriers || schema.carried) return undefined;
  const isTopDown = options.order === "top-down";
  const areForLeaves =
    isObject(rules) &&
    Object.keys(rules).every(
      (name) => name !== "_" && !schema.groups.has(name) && schema.kindFor(name)?.slots.length === 0,
    );
  if (!isTopDown && !(areForLeaves && (options.order ?? "bottom-up") === "bottom-up")) return undefined;

  const ids = new IdWatch(schema, root);
  let isSound = true;
  const admitting: Visit = (previous, cursor) => {
    const outcome = rule(previous, cursor);
    if (outcome === undefined || outcome === previous || !isSound) return outcome;
    let node = outcome;
    isSound =
      isObject(outcome) &&
      !Array.isArray(outcome) &&
      issuesOf(
        () =>
          (node = admit(schema, outcome, { previous, recall: ids.recall, slot: cursor.via, isInner: true })),
      ).length === 0;
    if (!isSound || !isRevert(node as Node, previous)) return node;
    if (!isTopDown) return undefined;
    // An equal node still ends the descent of a pass from the top, so it stays for the whole check to drop.
    isSound = false;
    return outcome;
  };
  const result = runPass(schema, { root: rootCursor(schema, root), rule: admitting, isTopDown });
  if (!isSound || result === root) return settleAfter(schema, root, result);
  markImmutable(result as Node);
  return proveAfter(schema, root, result as Node, ids.effect);
}
