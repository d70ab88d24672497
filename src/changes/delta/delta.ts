// `delta`: the changes between two versions, by id. It opens only the nodes that the versions do not share.

import { fail } from "../../error";
import { indexAt } from "../../ids/id-index";
import { STAR } from "../../shape/carriers";
import type { Kind } from "../../shape/kind";
import type { Name, Node } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import { scopeOf } from "../../shape/scope";
import { findSlot } from "../../shape/slot";
import { longestIncreasing } from "../../value/list";
import { hasOwn, isRecord, keysOfBoth, own, type Container } from "../../value/object";
import { equalFields, isSame } from "../../value/same";
import { scopeAlong, type Scope } from "../../value/scope";
import { isPlainRecord } from "../../value/value-type";
import { withoutMeta } from "../meta";
import type { DeltaChange, Place, SetChange } from "./format";
import { childrenOf, isBlank, itemsIn, layoutOf, nameOf, topOf, valueIn, type Layout } from "./layout";
import { prune } from "./revise";

/** The changes between two admitted trees: in the document order of `b`, and then the removals. */
export function changesBetween(schema: Schema, a: Node, b: Node): DeltaChange[] {
  if (a === b) return [];
  // Versions share one index, which is exact for one of them at a time. The newer has it last.
  const [news, olds] = [new Unshared(schema, b, a), new Unshared(schema, a, b)];
  const changes: DeltaChange[] = [];
  /** New nodes as their insert has them. What is left to do to them is found as for any other node. */
  const inserted = new Map<unknown, Node>();
  const subtreeOf = (side: Unshared, id: Name, pruned = new Map<unknown, Node>()): Node => {
    const { node } = side.layouts.get(id)!;
    for (const [inner, version] of prune(schema, node, (other) => !side.isOnlyHere(other))[0])
      pruned.set(inner, version);
    return withoutMeta(schema, pruned.get(id) ?? node, scopeOf(schema)) as Node;
  };

  for (const [id, next] of news.layouts) {
    const old = inserted.has(id) ? layoutOf(schema, inserted.get(id)!) : olds.layouts.get(id);
    if (!old) continue;
    if (id !== null) compareFields(schema, old, next, changes);
    compareLists(schema, old, next, changes);
    for (const [name, { nodes, isList }] of next.groups) {
      const was = old.groups.get(name);
      const ranks = new Map(
        Array.from(was?.isList === isList ? was.nodes.keys() : [], (child, at) => [child, at]),
      );
      const ids = [...nodes.keys()];
      const isUnmoved = longestIncreasing(ids.map((child) => ranks.get(child) ?? -1));
      for (const [at, child] of ids.entries()) {
        if (isUnmoved[at]) continue;
        const to = news.placeOf(child);
        changes.push(
          news.isOnlyHere(child)
            ? { type: "insert", id: child, node: subtreeOf(news, child, inserted), to }
            : { type: "move", id: child, from: olds.placeOf(child), to },
        );
      }
    }
  }
  for (const id of olds.layouts.keys()) {
    if (id === null || !olds.isOnlyHere(id)) continue;
    const from = olds.placeOf(id);
    if (!olds.isOnlyHere(from.parent)) changes.push({ type: "remove", id, node: subtreeOf(olds, id), from });
  }
  return changes;
}

/** The nodes of one version that another does not have as the very same objects. */
class Unshared {
  /** By id, in document order, after the top's. */
  readonly layouts = new Map<Name | null, Layout>();
  private readonly onlyHere = new Set<Name | null>();
  private readonly parents = new Map<Name, Layout>();
  private readonly places = new Map<Name, Place>();

  constructor(schema: Schema, tree: Node, other: Node) {
    const index = indexAt(schema, other);
    const todo = [topOf(schema, tree)];
    for (let layout: Layout | undefined; (layout = todo.pop());) {
      this.layouts.set(layout.id, layout);
      for (const [id, node] of childrenOf(layout).reverse()) {
        const counterpart = index.position(id)?.node;
        this.parents.set(id, layout);
        if (!counterpart) this.onlyHere.add(id);
        if (counterpart !== node) todo.push(layoutOf(schema, node));
      }
    }
  }

  isOnlyHere(id: Name | null): boolean {
    return this.onlyHere.has(id);
  }

  /** The place of a node whose parent is unshared, as that of each node is which came, went or moved. */
  placeOf(id: Name): Place {
    const { id: parent, groups } = this.parents.get(id)!;
    for (const { keys, isList, nodes } of this.places.has(id) ? [] : groups.values()) {
      const slot = parent === null ? null : keys.length === 1 ? keys[0] : keys;
      [...nodes.keys()].forEach((child, at, ids) =>
        this.places.set(child, {
          parent,
          slot,
          ...(isList && { after: ids[at - 1] ?? null, before: ids[at + 1] ?? null }),
        }),
      );
    }
    return this.places.get(id)!;
  }
}

function setting(
  id: Name,
  [field, ...keys]: readonly string[],
  from: unknown,
  to: unknown,
  of?: SetChange["of"],
): SetChange {
  return {
    type: "set",
    id,
    field,
    ...(keys.length > 0 && { keys }),
    ...(from !== undefined && { from }),
    ...(to !== undefined && { to }),
    ...(of && { of }),
  };
}

/** One version of a node, or of a record in it. It has no kind where it is data or absent. */
type Version = readonly [record: Container, kind: Kind | undefined, scope: Scope | undefined];

/** Adds a setting for each field that differs. It goes key by key through the records on the way to a slot or an id. */
function compareFields(schema: Schema, old: Layout, next: Layout, changes: DeltaChange[]): void {
  const id = next.id!;
  const kinds = [old, next].map(({ node }) => schema.kindOf(node));
  // Another declared kind may need other meta.
  const ignoresMeta = schema.isDescribed || kinds[0] === kinds[1];

  const compare = (versions: readonly Version[], path: readonly string[]): void => {
    const [[a], [b, kind, scope]] = versions;
    for (const key of keysOfBoth(a, b)) {
      if (Object.is(own(a, key), own(b, key)) && kinds[0] === kinds[1]) continue;
      if (ignoresMeta && kind && scope?.isMeta(key, b)) continue;
      const keys = [...path, key];
      const [was, is] = [old, next].map((layout, side) =>
        hasOwn(versions[side][0], key) ? valueIn(layout, keys) : undefined,
      );
      const slots = versions.map(([record, kind]) => kind?.slotIn(record, key));
      const inner = [was, is].map((value, side): Version => {
        const carrier =
          slots[side]?.holdsCarriers && isRecord(value) ? slots[side].carrierKind!(value) : undefined;
        return [
          isPlainRecord(value) ? value : {},
          carrier,
          scopeAlong(versions[side][2], versions[side][0], [key]),
        ];
      });
      const [from, to] = [was, is].map((value, side) =>
        withoutMeta(schema, value, inner[side][1] ? undefined : inner[side][2]),
      );
      const isFilled = next.groups.has(nameOf(keys));
      if (inner[0][1] || inner[1][1]) {
        // A record on the way is made by what goes into it, and can go once it is empty.
        if (!isPlainRecord(was) && !isBlank(was)) changes.push(setting(id, keys, from, {}));
        else if (!isPlainRecord(was) && isBlank(is)) changes.push(setting(id, keys, from, {}, "form"));
        compare(inner, keys);
        if (!isPlainRecord(is) && !isFilled) changes.push(setting(id, keys, {}, to, "form"));
      } else if (isFilled) {
        // `null` makes room, and keeps the key in its place.
        if (!isBlank(was)) changes.push(setting(id, keys, from, null));
      } else if (!equalFields(key, was, is, inner[is === undefined ? 0 : 1][2])) {
        const isForm =
          isBlank(was) &&
          isBlank(is) &&
          versions.every(([, kind], side) => slots[side] || (!kind && slots[1 - side]));
        changes.push(setting(id, keys, from, to, isForm ? "form" : undefined));
      }
    }
    const [from, to] = versions.map(starredKeysOf);
    if (needsOrder(a, to)) changes.push(setting(id, [...path, STAR], from, to, "order"));
  };
  compare(
    [old, next].map(({ node }, side) => [node, kinds[side], scopeOf(schema)]),
    [],
  );
}

/** The slots that a record has under a `"*"`, or by `"auto"`. The order of its keys is their order. */
function starredKeysOf([record, kind]: Version): string[] {
  const keys = kind?.slotsOf(record).map(({ key }) => key) ?? [];
  return keys.filter((key) => !findSlot(kind!.slots, key));
}

/** Whether some keys might not come out in their order, given that those which a record lacks go last, in any order. */
function needsOrder(old: Container, keys: readonly string[]): boolean {
  const wanted = new Set(keys);
  const kept = Object.keys(old).filter((key) => wanted.has(key));
  return keys.length > kept.length + 1 || kept.some((key, at) => key !== keys[at]);
}

/** Adds a setting for each list that differs, and holds more than bare nodes in either version. */
function compareLists(schema: Schema, old: Layout, next: Layout, changes: DeltaChange[]): void {
  const mixed = [...old.groups, ...next.groups].filter(([, { items }]) => items);
  for (const { keys } of new Map(mixed).values()) {
    const [from, to] = [old, next].map((layout) => itemsIn(schema, layout, keys));
    if (isSame(from, to)) continue;
    if (next.id === null)
      fail(
        "wrong-kind",
        "Found a hole or a scalar at the top level, where no id can name it; expected only nodes there.",
      );
    changes.push(setting(next.id, keys, from, to, "list"));
  }
}
