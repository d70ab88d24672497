// One pass of rules over a tree. It first runs the rules and lists what they changed, and then rebuilds the
// holders of those nodes.

import type { Seal, TreeSplice } from "../edit/rebuild";
import { failCount, soleRoot } from "../edit/structure";
import { replacing, starItemOf, withReplacements } from "../edit/wrappers";
import { fail } from "../error";
import type { Cursor } from "../read/cursor";
import type { TagTest } from "../read/predicate";
import { search } from "../read/search";
import { REMOVE, SKIP } from "../read/signals";
import { forNodes, type Visit } from "../read/traverse";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { toList } from "../value/list";
import { isPromise, isRecord } from "../value/object";

/** One pass of some rules over an admitted tree. Its result is unchecked. */
export interface Pass {
  readonly root: Cursor;
  readonly rule: Visit;
  readonly isTopDown: boolean;
  /** The tags that have a rule. By default all have. */
  readonly wanted?: TagTest;
  /** Takes the kinds whose rules applied. */
  readonly fired?: Set<unknown>;
  /** Whether what a rule gave is as good as the node, so that the pass goes on beneath it. */
  readonly isKept?: (outcome: unknown, cursor: Cursor) => boolean;
}

/** What is to stand in a node's place. With no `nodes`, that is the node with whatever changed beneath it. */
export interface Revision {
  readonly cursor: Cursor;
  nodes: readonly unknown[] | undefined;
}

export function runPass(schema: Schema, pass: Pass): unknown {
  return resultOf(pass.root, splicesOf(revisionsOf(schema, pass)));
}

/**
 * Runs the rules, and lists the nodes that they changed and those above, children first. It rebuilds only what
 * a rule must see, and does not look into an outcome, which a later rule may still write to.
 */
export function revisionsOf(schema: Schema, pass: Pass): Revision[] {
  const { root, rule, isTopDown, wanted } = pass;
  const revisions: Revision[] = [];
  /** That of the last revision. If it is greater than a node's that is being left, the revision is in a child. */
  let depth = 0;
  // Its `SKIP` keeps a top-down pass out of an outcome, and has a search leave each node above.
  const add = (cursor: Cursor, nodes?: readonly unknown[]): unknown => {
    revisions.push({ cursor, nodes });
    depth = cursor.depth;
    return SKIP;
  };
  const apply: Visit = (node, cursor) => {
    const outcome = rule(node, cursor);
    const nodes = outcome === undefined ? outcome : nodesFrom(pass, outcome, node, cursor);
    return nodes && add(cursor, nodes);
  };
  const leaveChanged = (cursor: Cursor): unknown => {
    if (isTopDown || (wanted && !wanted(cursor.tag))) return add(cursor);
    let start = revisions.length;
    while (start > 0 && revisions[start - 1].cursor.depth > cursor.depth) start--;
    const node = Object.freeze(withReplacements(cursor, splicesOf(revisions.splice(start))));
    return apply(node, cursor) ?? add(cursor, [node]);
  };
  const leave: Visit = (node, cursor) =>
    depth > cursor.depth ? leaveChanged(cursor) : isTopDown ? undefined : apply(node, cursor);
  search(root, wanted, isTopDown ? forNodes(schema, apply) : undefined, forNodes(schema, leave));
  return revisions;
}

/** What some revisions come to for the holder of the outermost. */
export function splicesOf(revisions: readonly Revision[], seal: Seal = Object.freeze): TreeSplice[] {
  /** The splices that wait for their holders, and the depth of the node that each is for. */
  const splices: TreeSplice[] = [];
  const depths: number[] = [];
  for (const revision of revisions) {
    const { cursor } = revision;
    let { nodes } = revision;
    const end = depths.length;
    while (depths.length > 0 && depths[depths.length - 1] > cursor.depth) depths.pop();
    if (depths.length < end) nodes = [seal(withReplacements(cursor, splices.splice(depths.length)), cursor)];
    for (const splice of nodes ? replacing(cursor, nodes) : []) {
      splices.push(splice);
      depths.push(cursor.depth);
    }
  }
  return splices;
}

/** The tree that a pass gives, from the splices at its top. */
export function resultOf(root: Cursor, splices: readonly TreeSplice[]): unknown {
  return splices.length === 0
    ? root.node
    : root.kind.isCarrier
      ? withReplacements(root, splices)
      : soleRoot(splices[0].items);
}

/** What a rule's outcome puts in a node's place, unless it keeps the node. A described tree would take much else for a list or a hole. */
export function nodesFrom(
  { fired, isKept }: Partial<Pass>,
  outcome: unknown,
  node: Node,
  cursor: Cursor,
): unknown[] | undefined {
  if (outcome === undefined || outcome === node || isKept?.(outcome, cursor)) return undefined;
  fired?.add(cursor.tag);
  if (isRecord(outcome) && !isPromise(outcome)) return [outcome];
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
  if (nodes.length > 1 && (starItemOf(cursor) ?? cursor).at === undefined && !cursor.via.spec)
    failCount(nodes.length, "", cursor.path);
  return nodes;
}
