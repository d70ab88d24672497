import { admit } from "../check/admit";
import { transform } from "../draft/transform";
import { fail, show } from "../error";
import type { Node, Schema } from "../shape/schema";
import { listed } from "../suggest";
import { rootCursor, type Cursor } from "../traverse/cursor";
import { REMOVE, SKIP } from "../traverse/signals";
import { toVisitor, traverse, type Visit } from "../traverse/walk";
import { isSame } from "../value/equals";
import { toLimit } from "../value/measure";
import { isPromise, toList } from "../value/object";
import { settleAfter } from "./settle";
import { checkSubstitute, failCrowded } from "./structure";
import { withChildren, type Swap } from "./with-children";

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

export function rewrite(schema: Schema, tree: unknown, rules: unknown, options: RewriteOptions = {}): Node {
  const { order = "bottom-up", repeat } = options;
  if (order !== "bottom-up" && order !== "top-down") {
    fail("bad-argument", `Found ${show(order)} as the order; expected "bottom-up" or "top-down".`);
  }
  const rule = toVisitor(schema, rules);
  const pass = (root: Node, visit: Visit, fired?: Set<unknown>): unknown =>
    runPass(schema, root, visit, order === "top-down", fired);
  if (!repeat) return transform(schema, tree, (root) => settleAfter(schema, root, pass(root, rule)));

  const maxPasses = toLimit("maxPasses", options.maxPasses, 1000);
  return transform(schema, tree, (root) => {
    let maxNodes = Infinity;
    let fired: unknown[] = [];
    let seen = 0;
    const giveUp = (limit: string): never =>
      fail(
        "no-fixpoint",
        `The rules for ${listed(fired, "")} still apply past the limit ${limit}; expected them to settle. Return nothing to keep a node.`,
      );
    const counted: Visit = (node, where) => (++seen > maxNodes ? giveUp("maxNodes") : rule(node, where));
    // Rules may undo each other, so the culprits are those of the last two passes.
    for (let passes = 1, previous = root, last = new Set(); ; passes++, seen = 0) {
      const kinds = new Set<unknown>();
      const next = admit(schema, pass(previous, counted, kinds), { previous });
      if (isSame(next, previous)) return settleAfter(schema, root, previous);
      [fired, last, previous] = [[...new Set([...last, ...kinds])], kinds, next];
      if (passes >= maxPasses) giveUp("maxPasses");
      if (passes === 1) maxNodes = toLimit("maxNodes", options.maxNodes, 100_000 + 100 * seen);
    }
  });
}

/** One unchecked pass. It adds to `fired` the kinds whose rules applied. */
function runPass(schema: Schema, root: Node, rule: Visit, isTopDown: boolean, fired?: Set<unknown>): unknown {
  /** By depth, the swaps that wait for their parent to be left. */
  const waiting: (Swap[] | undefined)[] = [];
  const swap = (cursor: Cursor, nodes: readonly unknown[]): void => {
    while (waiting.length <= cursor.depth) waiting.push(undefined);
    (waiting[cursor.depth] ??= []).push({ cursor, nodes });
  };
  const apply = (node: Node, cursor: Cursor): boolean => {
    const outcome = rule(node, cursor);
    if (outcome === undefined || outcome === node) return false;
    fired?.add(node[schema.tag]);
    swap(cursor, nodesFrom(outcome, cursor));
    return true;
  };
  const top = rootCursor(schema, root);
  traverse(top, isTopDown ? (node, cursor) => apply(node, cursor) && SKIP : undefined, (original, cursor) => {
    const swaps = waiting.length > cursor.depth + 1 ? waiting.pop() : undefined;
    const node = swaps ? withChildren(original, swaps) : original;
    if ((isTopDown || !apply(node, cursor)) && swaps) swap(cursor, [node]);
  });
  const nodes = waiting[0]?.[0].nodes ?? [root];
  checkSubstitute(schema, top, nodes as Node[]);
  return nodes[0];
}

/** What a rule's result stands for. A described tree would take much else for a list or a hole. */
function nodesFrom(outcome: unknown, cursor: Cursor): unknown[] {
  const nodes = outcome === REMOVE ? [] : [...toList(outcome)];
  if (isPromise(outcome))
    fail("bad-argument", "Found a promise from a rule; expected a synchronous rule.", cursor.path);
  if (outcome === null && cursor.index !== undefined)
    fail(
      "wrong-kind",
      "found null from a rule; expected REMOVE to drop the node, or nothing to keep it.",
      cursor.path,
    );
  if (nodes.some(Array.isArray))
    fail("wrong-kind", "found a list in the list from a rule; expected nodes.", cursor.path);
  if (cursor.index === undefined && nodes.length > 1 && cursor.slotRule && !cursor.slotRule.rule)
    failCrowded(cursor, nodes.length);
  return nodes;
}
