import { fail } from "../error";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import type { Cursor } from "../traverse/cursor";
import { REMOVE, SKIP } from "../traverse/signals";
import { forNodes, traverse, type Visit } from "../traverse/walk";
import { isObject, isPromise, toList } from "../value/object";
import type { TreeSplice } from "./rebuild";
import { failCount, soleRoot } from "./structure";
import { entryOf, replacing, withReplacements } from "./wrappers";

/** One pass of some rules over a settled tree. Its result is unchecked. */
export interface Pass {
  readonly root: Cursor;
  readonly rule: Visit;
  readonly isTopDown: boolean;
  /** Hears of each outcome that is not the node itself, and gives the one to use. */
  readonly take?: (outcome: unknown, cursor: Cursor) => unknown;
}

export function runPass(schema: Schema, pass: Pass): unknown {
  const { root, rule, isTopDown } = pass;
  /** By depth, the splices that wait for their parent to be left. */
  const waiting: (TreeSplice[] | undefined)[] = [];
  const wait = (cursor: Cursor, nodes: readonly unknown[] | undefined): unknown => {
    if (!nodes) return undefined;
    while (waiting.length <= cursor.depth) waiting.push(undefined);
    const splices = (waiting[cursor.depth] ??= []);
    for (const splice of replacing(cursor, nodes)) splices.push(splice);
    return SKIP;
  };
  const apply: Visit = (node, cursor) => {
    const outcome = rule(node, cursor);
    return outcome === undefined ? undefined : wait(cursor, nodesFrom(pass, outcome, node, cursor));
  };
  const rebuild = (cursor: Cursor): unknown => {
    const node = Object.freeze(withReplacements(cursor, waiting.pop()!));
    return (!isTopDown && apply(node, cursor)) || wait(cursor, [node]);
  };
  const leave: Visit = (node, cursor) =>
    waiting.length > cursor.depth + 1 ? rebuild(cursor) : isTopDown ? undefined : apply(node, cursor);
  traverse(root, isTopDown ? forNodes(schema, apply) : undefined, forNodes(schema, leave));
  return resultOf(root, waiting[0]);
}

/** The tree that a pass gives, from the splices at its top. */
export function resultOf(root: Cursor, splices: readonly TreeSplice[] | undefined): unknown {
  return !splices?.length
    ? root.node
    : root.kind.isCarrier
      ? withReplacements(root, splices)
      : soleRoot(splices[0].items);
}

/** What a rule's outcome puts in a node's place, unless it keeps the node. A described tree would take much else for a list or a hole. */
export function nodesFrom({ take }: Pass, given: unknown, node: Node, cursor: Cursor): unknown[] | undefined {
  const outcome = take && given !== undefined && given !== node ? take(given, cursor) : given;
  if (outcome === undefined || outcome === node) return undefined;
  if (isObject(outcome) && !Array.isArray(outcome) && !isPromise(outcome)) return [outcome];
  const nodes = outcome === REMOVE ? [] : [...toList(outcome)];
  if (nodes.some(isPromise))
    fail(
      "bad-argument",
      "Found a promise from a rule; expected nodes. For rules that are async, use rewriteAsync, and await each node.",
      cursor.path,
    );
  if (outcome === null && cursor.index !== undefined)
    fail(
      "wrong-kind",
      "found null from a rule; expected REMOVE to drop the node, or nothing to keep it.",
      cursor.path,
    );
  if (nodes.some(Array.isArray))
    fail("wrong-kind", "found a list in the list from a rule; expected nodes.", cursor.path);
  if (nodes.length > 1 && (entryOf(cursor) ?? cursor).at === undefined && !cursor.via.rule)
    failCount(nodes.length, "", cursor.path);
  return nodes;
}
