import { indexAt } from "../../ids/id-index";
import type { Cursor } from "../../read/cursor";
import { SKIP } from "../../read/signals";
import { traverse } from "../../read/walk";
import type { Name, Node } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import type { Slot } from "../../shape/slot";
import { isSame } from "../../value/equals";
import { isObject } from "../../value/object";
import { dataOf } from "./row-data";
import { idAt, rowAt, topOf, type PlainRow } from "./to-rows";

/** The rows that differ between two admitted trees, and the ids that only the first has. */
export function rowChanges(schema: Schema, a: Node, b: Node): { upsert: PlainRow[]; remove: Name[] } {
  if (a === b) return { upsert: [], remove: [] };
  // Versions share one index, which is exact for one of them at a time. The newer has it last.
  const news = unshared(schema, b, a);
  const olds = unshared(schema, a, b);
  const upsert: PlainRow[] = [];
  for (const [id, cursor] of news) {
    const old = olds.get(id);
    const row = rowAt(schema, cursor);
    const isKept =
      old && isSamePlace(old, cursor) && (old.node === cursor.node || isSame(dataOf(schema, old), row.data));
    if (!isKept) upsert.push(row);
  }
  return { upsert, remove: [...olds.keys()].filter((id) => !news.has(id)).reverse() };
}

/**
 * By id, in document order, the nodes of a tree whose rows another version may lack. It leaves out a part that
 * stands where it did in its holder, and all beneath a node that both versions have. Both rules are symmetric,
 * so an id that is in both trees is either in both results or in neither.
 */
function unshared(schema: Schema, root: Node, other: Node): Map<Name, Cursor> {
  const index = indexAt(schema, other);
  const found = new Map<Name, Cursor>();
  /** By level, the other version of the part in progress, if it has one of the same kind. */
  const twins: (Node | undefined)[] = [];
  traverse(topOf(schema, root), (node, cursor) => {
    const { kind, level, via, at } = cursor;
    const there = level === 0 ? other : itemAt(twins[level - 1], via, at);
    if (there === node) return SKIP;
    let twin = there;
    if (!kind.isCarrier) {
      const id = idAt(cursor);
      found.set(id, cursor);
      twin = index.position(id)?.node;
      if (twin === node) return SKIP;
    }
    twins[level] = isObject(twin) && isOfKind(schema, twin, cursor) ? twin : undefined;
    return undefined;
  });
  return found;
}

function itemAt(holder: Node | undefined, slot: Slot, at: number | undefined): unknown {
  return holder && (at === undefined ? slot.content(holder) : slot.list(holder)?.[at]);
}

function isOfKind(schema: Schema, part: Node, { kind, via }: Cursor): boolean {
  return kind === (kind.isCarrier ? via.carrierKind!(part) : schema.kindOf(part));
}

function isSamePlace(a: Cursor, b: Cursor): boolean {
  return a.index === b.index && a.parent?.id === b.parent?.id && isSame(a.slot, b.slot);
}
