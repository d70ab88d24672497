import * as fc from "fast-check";
import { mapRefs } from "../check/refs";
import { admitTree } from "../edit/admit-tree";
import { get, startCopy } from "../edit/draft/start";
import { remove, replace, set } from "../edit/structure";
import type { Cursor } from "../read/cursor";
import type { Name, Node } from "../shape/node";
import type { Spec } from "../shape/spec";
import { copyValue } from "../value/copy";
import { equalFields } from "../value/equals";
import type { Census } from "./census";
import type { FieldSource } from "./fields";
import { fork, Grower, type Chance, type Origin } from "./grow";
import type { TreeSpace } from "./space";

/** An edit that leaves fewer nodes or one simpler field, so that shrinking ends. It may prove invalid. */
export interface Simplification {
  /** The nodes that it names. */
  readonly targets: readonly Cursor[];
  /** Makes it at those nodes, or at their twins in a related tree. */
  readonly apply: (tree: Node, targets: readonly Cursor[]) => Node;
  /** The origins of its new values. */
  readonly origins?: () => readonly Origin[];
}

/** The ways to simplify a tree, the boldest first. Of `origins`, the latest come first. */
export function* simplifications(
  space: TreeSpace,
  census: Census,
  origins: readonly Origin[],
  chance: Chance,
): Generator<Simplification> {
  yield* smallerShapes(space, census, chance);
  yield* simplerFields(space, census, origins);
}

function* smallerShapes(
  space: TreeSpace,
  { top, all, ids }: Census,
  chance: Chance,
): Generator<Simplification> {
  const { schema } = space;
  const swap = (tree: Node, at: Cursor, other: Node): Node =>
    at.holder ? replace(startCopy(schema, tree), at, other) : admitTree(schema, other);
  if (schema.isForest)
    for (const part of parts(top.kind.slots[0].items(top.node)))
      yield { targets: [], apply: () => admitTree(schema, part) };
  for (const [position, cursor] of all.entries()) {
    const { node, depth, kind, holder } = cursor;
    const accepts = space.acceptsAt(cursor);
    if (holder) yield { targets: [cursor], apply: (tree, [at]) => remove(startCopy(schema, tree), at) };

    for (const slot of kind.slots)
      for (const part of parts(slot.list(node) ?? [])) yield setting(space, cursor, slot.key, part);

    let end = position + 1;
    for (; end < all.length && all[end].depth > depth; end++)
      if (!accepts || accepts.has(all[end].tag))
        yield { targets: [cursor, all[end]], apply: (tree, [at, inner]) => swap(tree, at, inner.node) };

    const levels = space.maxDepth - depth;
    const least = space.sizes.cheapest(accepts, levels);
    if (end - position <= least) continue;
    const grower = new Grower(space, fork(chance), [...ids]);
    const smallest = grower.grow(accepts, least, levels);
    if (smallest)
      yield {
        targets: [cursor],
        apply: (tree, [at]) => swap(tree, at, smallest),
        origins: () => grower.origins,
      };
  }
}

function setting({ schema }: TreeSpace, cursor: Cursor, field: string, value: unknown): Simplification {
  return {
    targets: [cursor],
    apply: (tree, [at]) => set(startCopy(schema, tree), at, undefined, { [field]: value }),
  };
}

/** A list without each half, each quarter, and so on down to pairs. Single items go by `remove`. */
function* parts(list: readonly unknown[]): Generator<unknown[]> {
  for (let length = list.length; length > 1; length >>= 1)
    for (let start = 0; start < list.length; start += length)
      yield list.filter((_, at) => at < start || at >= start + length);
}

function* simplerFields(
  space: TreeSpace,
  { tree, all, ids }: Census,
  origins: readonly Origin[],
): Generator<Simplification> {
  const { schema } = space;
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
        const stored = (): unknown => get(schema, apply(tree, targets), cursor.path)![name];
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
function* simplerRefs({ optional }: Spec, held: unknown, first: Name): Generator<unknown> {
  if (held === undefined || held === null) return;
  yield optional ? undefined : null;
  if (Array.isArray(held)) for (const at of held.keys()) yield held.filter((_, other) => other !== at);
  yield mapRefs(held, () => first);
}
