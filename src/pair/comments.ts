// A tagged object in a node's data is called a comment here, as that is the usual one. Babel puts the comment
// between two statements in both, as one object, and prints it once by that identity. `share` and `merge` take
// nodes from several trees, each with its own object for that comment, so afterwards they make it one again.

import { admitTree } from "../edit/admit-tree";
import { rootCursor, type Cursor } from "../read/cursor";
import { scopeUnder } from "../read/position";
import { traverse, type Visit } from "../read/traverse";
import { viewOfOriginal } from "../rewrite/original-cursors";
import { runPass } from "../rewrite/pass";
import type { Node } from "../shape/node";
import { hasTags, type Schema } from "../shape/schema";
import { opaqueScopeOf } from "../shape/scope";
import { copyValue } from "../value/copy";
import { toList } from "../value/list";
import { getOrInsert } from "../value/map";
import { isObject, put } from "../value/object";
import { isSame } from "../value/same";
import { subtreesOf, type Occurrence } from "./occurrence";

/** The comments in a node's own fields, each with its field and its index there. Meta is never entered. */
function commentsOf({ schema, node, kind }: Cursor | Occurrence): [comment: Node, key: string, at: number][] {
  const found: [Node, string, number][] = [];
  for (const key in kind.isCarrier || !schema.isDescribed ? undefined : node) {
    if (!isObject(node[key]) || kind.slotIn(node, key) || schema.meta?.names.has(key)) continue;
    toList(node[key]).forEach(
      (item, at) => isObject(item) && schema.hasTag(item) && found.push([item, key, at]),
    );
  }
  return found;
}

/** An admitted tree with each comment replaced by what `choose` gives, if anything. */
function withComments(
  schema: Schema,
  tree: Node,
  choose: (comment: Node, key: string, at: number, holder: Cursor) => Node | undefined,
): Node {
  const rule: Visit = (node, cursor) => {
    let copy: Node | undefined;
    for (const [comment, key, at] of commentsOf(cursor)) {
      const chosen = choose(comment, key, at, cursor) ?? comment;
      if (chosen === comment) continue;
      const held = (copy ??= cursor.kind.copy(node))[key];
      put(
        copy,
        key,
        Array.isArray(held) ? Object.freeze(Object.assign([...held], { [at]: chosen })) : chosen,
      );
    }
    return copy;
  };
  return admitTree(schema, runPass(schema, { root: rootCursor(schema, tree), rule, isTopDown: false }));
}

/**
 * For `share`: the places that hold one comment in `next` hold one in the result. Where it can, that is the one in
 * a subtree that was `reused`, which then stays as it is.
 */
export function shareComments(schema: Schema, result: Node, next: unknown, reused: ReadonlySet<Node>): Node {
  const view = schema.isDescribed && hasTags(schema) && viewOfOriginal(schema, result, next);
  if (!view) return result;
  const given = (key: string, at: number, holder: Cursor): unknown => toList(view(holder).node[key])[at];
  /** For each comment of `next`, those that the result has in its places, the reused ones first. */
  const places = new Map<unknown, Node[]>();
  let reusedLevel = Infinity;
  traverse(rootCursor(schema, result), (node, cursor) => {
    if (cursor.level <= reusedLevel) reusedLevel = reused.has(node) ? cursor.level : Infinity;
    for (const [comment, key, at] of commentsOf(cursor)) {
      const found = getOrInsert(places, given(key, at, cursor), (): Node[] => []);
      found.push(comment);
      if (reusedLevel < Infinity) [found[0], found[found.length - 1]] = [comment, found[0]];
    }
  });
  const [chosen, claimed] = [new Map<unknown, Node>(), new Set<Node>()];
  for (const [comment, found] of places) {
    if (found.length < 2) continue;
    const one =
      found.find((candidate) => !claimed.has(candidate)) ??
      (copyValue({ ...found[0] }, { scope: opaqueScopeOf(schema) }) as Node);
    claimed.add(one);
    if (found.some((other) => other !== one)) chosen.set(comment, one);
  }
  return chosen.size === 0
    ? result
    : withComments(schema, result, (_, key, at, holder) => chosen.get(given(key, at, holder)));
}

/**
 * For `merge`: each comment in or beside their changes gives way to ours, if both come from one of the base. It may
 * come from two, as when they removed the statement between two equal comments; those become one too.
 */
export function rejoinComments(schema: Schema, merged: Node, ours: Occurrence, theirs: Occurrence): Node {
  const changed = schema.isDescribed
    ? subtreesOf([theirs], ({ holder, isScalar }) => !holder?.isWhole && !isScalar)
    : [];
  const brought = changed.flatMap((part) => commentsOf(part).map(([comment]) => comment));
  if (brought.length === 0) return merged;
  const inBase = baseCommentsOf(theirs);
  const inOurs = new Map<Node, Node>();
  for (const [mine, olds] of baseCommentsOf(ours)) for (const old of olds) inOurs.set(old, mine);
  const chosen = new Map<Node, Node>();
  for (const comment of brought) {
    const olds = inBase.get(comment) ?? [comment];
    const mine = olds.map((old) => inOurs.get(old) ?? old);
    for (const other of [comment, ...olds, ...mine]) if (other !== mine[0]) chosen.set(other, mine[0]);
  }
  return chosen.size === 0 ? merged : withComments(schema, merged, (comment) => chosen.get(comment));
}

/** For each comment of a paired tree, the equal ones that its nodes' partners have in the same field. None serves twice. */
function baseCommentsOf(root: Occurrence): Map<Node, Node[]> {
  const [found, claimed] = [new Map<Node, Node[]>(), new Set<Node>()];
  const todo: [next: Occurrence, old: Occurrence | undefined, isWhole: boolean][] = [
    [root, root.partner, root.isWhole],
  ];
  for (const [next, old, isWhole] of todo) {
    if (next.isScalar || next.node === old?.node) continue;
    const olds = old ? commentsOf(old) : [];
    for (const [comment, key] of olds.length > 0 ? commentsOf(next) : []) {
      const scope = scopeUnder(next, key);
      if (olds.some(([other]) => found.get(comment)?.includes(other))) continue;
      const [other] =
        olds.find(
          ([other, field]) => field === key && !claimed.has(other) && isSame(comment, other, scope),
        ) ?? [];
      if (!other) continue;
      claimed.add(other);
      getOrInsert(found, comment, (): Node[] => []).push(other);
    }
    for (const child of next.unfold())
      todo.push(
        isWhole
          ? [child, old!.childrenIn(child.via.key)[child.at ?? 0], true]
          : [child, child.partner, child.isWhole],
      );
  }
  return found;
}
