import { admit } from "../check/admit";
import { fail, show } from "../error";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { listed } from "../suggest";
import { rootCursor, type Cursor } from "../traverse/cursor";
import { REMOVE, SKIP } from "../traverse/signals";
import { forNodes, traverse, type Visit } from "../traverse/walk";
import { isSame } from "../value/equals";
import { toLimit } from "../value/measure";
import { isPromise, toList } from "../value/object";
import { rebuild, type TreeSplice } from "./rebuild";
import { settleAfter } from "./settle";
import { failCount, soleRoot } from "./structure";
import { entryOf, replacing } from "./wrappers";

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

export function rewrite(schema: Schema, root: Node, rule: Visit, options: RewriteOptions = {}): Node {
  const { order = "bottom-up", repeat } = options;
  if (order !== "bottom-up" && order !== "top-down") {
    fail("bad-argument", `Found ${show(order)} as the order; expected "bottom-up" or "top-down".`);
  }
  const isTopDown = order === "top-down";
  if (!repeat) return settleAfter(schema, root, runPass(schema, root, rule, isTopDown));

  const maxPasses = toLimit("maxPasses", options.maxPasses, 1000);
  let maxNodes = Infinity;
  let seen = 0;
  /** The kinds whose rules applied, pass by pass. Rules may undo each other, so the last two passes have the culprits. */
  let fired: Set<unknown>[] = [];
  const giveUp = (limit: string): never =>
    fail(
      "no-fixpoint",
      `The rules for ${listed([...new Set(fired.flatMap((kinds) => [...kinds]))], "")} still apply past the limit ${limit}; expected them to settle. Return nothing to keep a node.`,
    );
  for (let passes = 1, previous = root; ; passes++, seen = 0) {
    const kinds = new Set<unknown>();
    const counted: Visit = (node, cursor) => {
      const outcome = ++seen > maxNodes ? giveUp("maxNodes") : rule(node, cursor);
      if (outcome !== undefined && outcome !== node) kinds.add(schema.tagOf(node));
      return outcome;
    };
    const next = admit(schema, runPass(schema, previous, counted, isTopDown), { previous, slot: schema.top });
    if (isSame(next, previous)) return settleAfter(schema, root, previous);
    [fired, previous] = [[...fired.slice(-1), kinds], next];
    if (passes >= maxPasses) giveUp("maxPasses");
    if (passes === 1) maxNodes = toLimit("maxNodes", options.maxNodes, 100_000 + 100 * seen);
  }
}

/** One unchecked pass. */
function runPass(schema: Schema, root: Node, rule: Visit, isTopDown: boolean): unknown {
  /** By depth, the splices that wait for their parent to be left. */
  const waiting: (TreeSplice[] | undefined)[] = [];
  const wait = (cursor: Cursor, nodes: readonly unknown[]): void => {
    while (waiting.length <= cursor.depth) waiting.push(undefined);
    (waiting[cursor.depth] ??= []).push(...replacing(cursor, nodes));
  };
  const apply = (node: Node, cursor: Cursor): boolean => {
    const outcome = rule(node, cursor);
    if (outcome === undefined || outcome === node) return false;
    wait(cursor, nodesFrom(outcome, cursor));
    return true;
  };
  const top = rootCursor(schema, root);
  traverse(
    top,
    isTopDown ? forNodes(schema, (node, cursor) => apply(node, cursor) && SKIP) : undefined,
    forNodes(schema, (original, cursor) => {
      const splices = waiting.length > cursor.depth + 1 ? waiting.pop() : undefined;
      const node = splices ? Object.freeze(rebuild(cursor, splices)) : original;
      if ((isTopDown || !apply(node, cursor)) && splices) wait(cursor, [node]);
    }),
  );
  return !waiting[0] ? root : schema.isForest ? rebuild(top, waiting[0]) : soleRoot(waiting[0][0].items);
}

/** What a rule's result stands for. A described tree would take much else for a list or a hole. */
export function nodesFrom(outcome: unknown, cursor: Cursor): unknown[] {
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
  if ((entryOf(cursor) ?? cursor).at === undefined && nodes.length > 1 && !cursor.via.rule)
    failCount(nodes.length, "", cursor.path);
  return nodes;
}
