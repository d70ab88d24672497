// The ways to make a failing tree simpler: fewer nodes first, then simpler fields.

import * as fc from "fast-check";
import { admitTree } from "../edit/admit-tree";
import { remove, replace, set } from "../edit/structure";
import { TreeEditor } from "../edit/tree-editor";
import { locate } from "../ids/locate";
import type { Cursor } from "../read/cursor";
import type { Name, Node } from "../shape/node";
import { mapRefs, type Spec } from "../shape/spec";
import { copyValue } from "../value/copy";
import { equals } from "../value/equals";
import { append, changedRange } from "../value/list";
import { equalFields } from "../value/same";
import type { Listing } from "./edits";
import type { FieldSource } from "./fields";
import { fork, Grower, type Chance, type Origin } from "./grow";
import type { TreeSpace } from "./space";

/** An edit that leaves fewer nodes or one simpler field, so that shrinking ends. It may prove invalid. */
export interface Simplification {
  /** The nodes that it names. */
  readonly targets: readonly Cursor[];
  /** Makes it at those nodes, or at their counterparts in a related tree. */
  readonly apply: (tree: Node, targets: readonly Cursor[]) => Node;
  /** The origins of its new values. */
  readonly origins?: () => Origins;
}

type Origins = readonly Origin[];

/** The ways to simplify a tree, the boldest first. Of `origins`, the latest come first. */
export function* simplifications(
  listing: Listing,
  chance: Chance,
  origins: Origins,
): Generator<Simplification> {
  yield* smallerShapes(listing, chance);
  yield* simplerFields(listing, origins);
}

function* smallerShapes({ space, top, all, ids }: Listing, chance: Chance): Generator<Simplification> {
  const { schema } = space;
  const swap = (tree: Node, at: Cursor, other: Node): Node =>
    at.holder ? replace(new TreeEditor(schema, tree), at, other) : admitTree(schema, other);
  if (schema.isForest)
    for (const list of shorterLists(top.kind.slots[0].items(top.node)))
      yield { targets: [], apply: () => admitTree(schema, list) };
  for (const [position, cursor] of all.entries()) {
    const { node, depth, kind, holder } = cursor;
    const accepts = space.acceptsAt(cursor);
    if (holder) yield { targets: [cursor], apply: (tree, [at]) => remove(new TreeEditor(schema, tree), at) };

    for (const slot of kind.slots)
      for (const list of shorterLists(slot.list(node) ?? [])) yield setting(space, cursor, slot.key, list);

    let end = position + 1;
    for (; end < all.length && all[end].depth > depth; end++)
      if (!accepts || accepts.has(all[end].tag))
        yield { targets: [cursor, all[end]], apply: (tree, [at, inner]) => swap(tree, at, inner.node) };

    const levels = space.maxDepth - depth;
    const least = space.cheapest(accepts, levels);
    if (end - position <= least) continue;
    const grower = new Grower(space, fork(chance), [...ids]);
    const smallest = grower.grow(accepts, least, levels);
    const origins = (): Origins => grower.origins;
    if (smallest) yield { targets: [cursor], apply: (tree, [at]) => swap(tree, at, smallest), origins };
  }
}

function setting({ schema }: TreeSpace, cursor: Cursor, field: string, value: unknown): Simplification {
  return {
    targets: [cursor],
    apply: (tree, [at]) => set(new TreeEditor(schema, tree), at, undefined, { [field]: value }),
  };
}

/** A list without each half, each quarter, and so on down to pairs. Single items go by `remove`. */
function* shorterLists(list: readonly unknown[]): Generator<unknown[]> {
  for (let length = list.length; length > 1; length >>= 1)
    for (let start = 0; start < list.length; start += length)
      yield list.filter((_, at) => at < start || at >= start + length);
}

function* simplerFields({ space, tree, all, ids }: Listing, origins: Origins): Generator<Simplification> {
  for (const cursor of all) {
    for (const source of space.sources.get(cursor.tag)!) {
      const { name } = source;
      const held = cursor.node[name];
      if (source.picksIds) {
        for (const value of simplerRefs(source.spec, held, ids[0])) yield setting(space, cursor, name, value);
        continue;
      }
      const origin =
        origins.find((other) => other.source === source && equalFields(name, other.held, held)) ??
        presumedOrigin(source, held);
      if (!origin) continue;
      for (const drawn of origin.arbitrary.shrink(origin.drawn.value_, origin.drawn.context)) {
        const { targets, apply } = setting(space, cursor, name, drawn.value);
        const stored = (): unknown => locate(space.schema, apply(tree, targets), cursor.path)!.node[name];
        yield { targets, apply, origins: () => [{ ...origin, held: stored(), drawn }] };
      }
    }
  }
}

/** The origin of a value that was not drawn, if its field's generator can shrink it all the same. */
function presumedOrigin(source: FieldSource, held: unknown): Origin | undefined {
  // fast-check does not take a frozen record for one of its own.
  const value = copyValue(held, { field: source.name, mode: "thaw" });
  if (!source.shrinker.canShrinkWithoutContext(value)) return undefined;
  return { source, held, arbitrary: source.shrinker, drawn: new fc.Value(value, undefined) };
}

/** No reference, fewer, or the first node for each. */
function* simplerRefs(spec: Spec, held: unknown, first: Name): Generator<unknown> {
  if (held === undefined || held === null) return;
  yield spec.optional ? undefined : null;
  if (Array.isArray(held)) for (const at of held.keys()) yield held.filter((_, other) => other !== at);
  yield mapRefs(spec, held, () => first);
}

/**
 * Pairs the nodes of two trees that are one edit apart: those that the edit left alone, and the ancestors of its
 * place. Simplifying both nodes of a pair alike keeps the trees' difference or erases it, and never adds another.
 */
export function pairNodes(a: Listing, b: Listing): Map<Cursor, Cursor> {
  const children = new Map<Cursor | undefined, Cursor[]>();
  for (const cursor of [...a.all, ...b.all]) append(children, cursor.holder, cursor);
  const pairs = new Map([[a.top, b.top]]);
  for (const [left, right] of pairs) {
    const [xs, ys] = [children.get(left) ?? [], children.get(right) ?? []];
    const pairUp = (x: Cursor, y: Cursor, mustEqual: boolean): boolean => {
      if (x.via.key !== y.via.key || (mustEqual && !equals(x.node, y.node))) return false;
      pairs.set(x, y);
      return true;
    };
    const [start, xEnd, yEnd] = changedRange(xs, ys, (x, y) => pairUp(x, y, true));
    if (xEnd === start + 1 && yEnd === start + 1) pairUp(xs[start], ys[start], false);
  }
  // A node that has moved is known by its id.
  const byId = new Map(b.all.map((cursor) => [cursor.id, cursor]));
  for (const cursor of a.all) {
    const moved = cursor.id !== undefined && !pairs.has(cursor) && byId.get(cursor.id);
    if (moved && equals(cursor.node, moved.node)) pairs.set(cursor, moved);
  }
  return pairs;
}
