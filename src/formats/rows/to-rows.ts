// From trees to rows: all the rows of one tree, and those that differ between two.

import { fail, show } from "../../error";
import { indexAt } from "../../ids/id-index";
import { rootCursor, type Cursor } from "../../read/cursor";
import { SKIP } from "../../read/signals";
import { forNodes, traverse, type Visit } from "../../read/walk";
import { dropId, seal, type Name, type Node } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import { shellOf, type SlotItems } from "../../shape/shell";
import type { Slot } from "../../shape/slot";
import { isObject } from "../../value/object";
import { isSame } from "../../value/same";
import type { Row } from "./types";

/** The rows of an admitted tree, in document order. */
export function rowsOf(schema: Schema, root: Node): Row[] {
  const rows: Row[] = [];
  const add: Visit = (_, cursor) => rows.push(rowAt(schema, cursor));
  traverse(topOf(schema, root), forNodes(schema, add));
  return rows;
}

/** The cursor of an admitted tree. What a forest has at its top beside nodes would be in no row, so it is refused. */
function topOf(schema: Schema, root: Node): Cursor {
  const top = rootCursor(schema, root);
  const items = schema.isForest ? top.kind.slots[0].items(root) : [];
  const at = items.findIndex((item) => !isObject(item));
  if (at >= 0)
    fail(
      "wrong-kind",
      `found ${show(items[at])} at the top level, where no row can hold it; expected a node.`,
      [at],
    );
  return top;
}

function rowAt(schema: Schema, cursor: Cursor): Row {
  const { parent, slot, index } = cursor;
  return Object.freeze({
    id: idAt(cursor),
    parent: parent ? idAt(parent) : null,
    slot: slot === undefined ? null : Object.freeze(slot),
    index: index ?? null,
    data: dataOf(schema, cursor),
  });
}

function idAt(cursor: Cursor): Name {
  return (
    cursor.id ??
    fail(
      "missing-field",
      "found a node with no id; expected one for its row. " +
        (cursor.schema.takesId(cursor.node)
          ? "Load the tree with parse(value, { newIds: true })."
          : "Its kind is in `withoutId`; keep it in a field that is no slot."),
      cursor.path,
    )
  );
}

/** The data of a node's row. It costs the node's fan-out, and shares the values of its fields. */
function dataOf(schema: Schema, { kind, node }: Cursor): Node {
  const data = dropId(schema, shellOf(kind, node, allButNodes, Object.freeze));
  // Sealed as a node is, so that comparisons and copies leave alone the meta that goes by reference.
  return seal(schema, data, kind, false);
}

/** What stays of a slot in a row's data: the holes, scalars and wrappers in its list. */
function allButNodes({ slot, isList, items }: SlotItems): unknown {
  const rest: unknown[] = [];
  for (const item of items) {
    const carrier = isObject(item) && slot.carrierKind?.(item);
    if (carrier) rest.push(Object.freeze(shellOf(carrier, item as Node, allButNodes, Object.freeze)));
    else if (!isObject(item)) rest.push(item);
  }
  // A list of nothing but nodes needs no key: its rows have indexes. One that is a carrier keeps its place.
  const isImplied = slot.isKeyed && rest.length === 0 && items.length > 0;
  return isList && !isImplied ? Object.freeze(rest) : undefined;
}

/** The rows that differ between two admitted trees, and the ids that only the first has. */
export function rowChanges(schema: Schema, a: Node, b: Node): { upsert: Row[]; remove: Name[] } {
  if (a === b) return { upsert: [], remove: [] };
  // Versions share one index, which is exact for one of them at a time. The newer has it last.
  const news = unshared(schema, b, a);
  const olds = unshared(schema, a, b);
  const upsert: Row[] = [];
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
 * By id, in document order, the nodes of a tree whose rows may differ in another version. It leaves out an object
 * that has the same place in both, and all beneath a node that both share. Both tests are symmetric,
 * so an id that is in both trees is either in both results or in neither.
 */
function unshared(schema: Schema, root: Node, other: Node): Map<Name, Cursor> {
  const index = indexAt(schema, other);
  const found = new Map<Name, Cursor>();
  /** By level, the other version of the part in progress, if it has one of the same kind. */
  const counterparts: (Node | undefined)[] = [];
  traverse(topOf(schema, root), (node, cursor) => {
    const { kind, level, via, at } = cursor;
    const there = level === 0 ? other : itemAt(counterparts[level - 1], via, at);
    if (there === node) return SKIP;
    let counterpart = there;
    if (!kind.isCarrier) {
      const id = idAt(cursor);
      found.set(id, cursor);
      counterpart = index.position(id)?.node;
      if (counterpart === node) return SKIP;
    }
    counterparts[level] =
      isObject(counterpart) && isOfKind(schema, counterpart, cursor) ? counterpart : undefined;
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
