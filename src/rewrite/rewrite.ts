// `rewrite`: one pass of rules or, with `repeat`, passes until nothing changes.

import { admit } from "../check/admit";
import { admitAfter, isUnchanged } from "../edit/admit-tree";
import { attempt, fail, failAs, listNames, TreeError } from "../error";
import { rootCursor, type Cursor } from "../read/cursor";
import type { TagTest } from "../read/predicate";
import type { Visit } from "../read/traverse";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { toLimit } from "../value/limits";
import { toList } from "../value/list";
import { runPass, type Pass } from "./pass";

export interface RewriteOptions {
  /** `"bottom-up"` (the default): a rule sees its children rewritten. `"top-down"`: the outermost match wins. */
  readonly order?: "bottom-up" | "top-down";
  /** Runs passes until one changes nothing. */
  readonly repeat?: boolean;
  /** With `repeat`, the most passes. The default is 1,000. */
  readonly maxPasses?: number;
  /** With `repeat`, the most nodes that a later pass may see. The default is 100,000 plus 100 for each in the first. */
  readonly maxNodes?: number;
}

export function rewriteTree(
  schema: Schema,
  root: Node,
  rule: Visit,
  wanted: TagTest | undefined,
  options?: RewriteOptions,
): Node {
  const steps = passesOf(schema, root, rule, options, wanted);
  for (let step = steps.next(); ; step = steps.next(runPass(schema, step.value)))
    if (step.done) return step.value;
}

/** The passes of a rewrite, each of which is answered with its result. Whoever runs them decides whether to wait for rules. */
export function* passesOf(
  schema: Schema,
  root: Node,
  rule: Visit,
  options: RewriteOptions = {},
  wanted?: TagTest,
): Generator<Pass, Node> {
  const { order = "bottom-up", repeat } = options;
  if (order !== "bottom-up" && order !== "top-down") {
    failAs(order, "the order", '"bottom-up" or "top-down"');
  }
  const isTopDown = order === "top-down";
  if (!repeat)
    return admitAfter(schema, root, yield { root: rootCursor(schema, root), rule, isTopDown, wanted });

  const maxPasses = toLimit("maxPasses", options.maxPasses, 1000);
  let maxNodes = Infinity;
  let seen = 0;
  /** The kinds whose rules applied, pass by pass. Rules may undo each other, so the last two passes have the culprits. */
  let fired: Set<unknown>[] = [];
  const giveUp = (limit: string): never =>
    fail(
      "no-fixpoint",
      `The rules for ${listNames([...new Set(fired.flatMap((kinds) => [...kinds]))], "")} still apply past the limit ${limit}; expected them to settle. Return nothing to keep a node.`,
    );
  const counted: Visit = (node, cursor) => (++seen > maxNodes ? giveUp("maxNodes") : rule(node, cursor));
  let isKept: Pass["isKept"];
  for (let passes = 1, previous = root; ; passes++, seen = 0) {
    const kinds = new Set<unknown>();
    const result: unknown = yield {
      root: rootCursor(schema, previous),
      rule: counted,
      isTopDown,
      fired: kinds,
      isKept,
    };
    const next = admit(schema, result, { previous, slot: schema.top });
    if (isUnchanged(schema, next, previous)) {
      if (!isTopDown || isKept || kinds.size === 0) return admitAfter(schema, root, previous);
      // Rules gave equal copies, which hid all beneath them. The pass is run again, and now looks there.
      isKept = isEqualCopy;
      passes--;
      continue;
    }
    [fired, previous] = [[...fired.slice(-1), kinds], next];
    if (passes >= maxPasses) giveUp("maxPasses");
    if (passes === 1) maxNodes = toLimit("maxNodes", options.maxNodes, 100_000 + 100 * seen);
  }
}

/** Whether a rule's outcome is the node that it got, once defaults are filled in. */
function isEqualCopy(outcome: unknown, { schema, node: previous }: Cursor): boolean {
  const nodes = toList(outcome);
  const node = nodes.length === 1 && attempt(() => admit(schema, nodes[0], { previous, isInner: true }));
  return node && !(node instanceof TreeError) && isUnchanged(schema, node, previous);
}
