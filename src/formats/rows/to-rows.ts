// From trees to rows: all the rows of one tree, and those that differ between two.

import { fail, show, type Path } from "../../error";
import { indexAt } from "../../ids/id-index";
import { rootCursor, type Cursor } from "../../read/cursor";
import { SKIP } from "../../read/signals";
import { forNodes, traverse, type Visit } from "../../read/traverse";
import { dropId, seal, type Name, type Node } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import { shellOf, type SlotItems } from "../../shape/shell";
import type { Slot } from "../../shape/slot";
import { groupBy } from "../../value/map";
import { isObject } from "../../value/object";
import { isSame } from "../../value/same";
import { CONVERT, lookalikeFault, Lookalikes, readingsOf } from "./numerals";
import { rank } from "./ranks";
import type { Row } from "./types";

/** The key that a table has for a row. */
export type StoredKey = (id: Name) => unknown;

type AnyRow = Row<Name, string | Path, Node, number | string>;

/** The rows of an admitted tree, in document order. */
export function rowsOf(schema: Schema, root: Node, hasRanks: boolean): AnyRow[] {
  const rows: AnyRow[] = [];
  const ranks = new Map<unknown, string[] | undefined>();
  const add: Visit = (_, cursor) => {
    const list = hasRanks ? listAt(cursor) : undefined;
    if (list && !ranks.has(list))
      ranks.set(list, list.every(isObject) ? rank(list.map(() => undefined)) : undefined);
    rows.push(rowAt(schema, cursor, ranks.get(list)?.[cursor.index!]));
  };
  traverse(topOf(schema, root), forNodes(schema, add));
  return rows;
}

/** The list in which a node has its index, if it has one. */
function listAt({ index, via, holder }: Cursor): readonly unknown[] | undefined {
  return index === undefined ? undefined : via.list(holder!.node);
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

function rowAt(schema: Schema, cursor: Cursor, key: string | undefined): AnyRow {
  const { parent, slot, index } = cursor;
  return Object.freeze({
    id: idAt(cursor),
    parent: parent ? idAt(parent) : null,
    slot: slot === undefined ? null : Object.freeze(slot),
    index: key ?? index ?? null,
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
export function rowChanges(
  schema: Schema,
  a: Node,
  b: Node,
  storedKey?: StoredKey,
): { upsert: AnyRow[]; remove: Name[] } {
  if (a === b) return { upsert: [], remove: [] };
  // Versions share one index, which is exact for one of them at a time. The newer has it last.
  const news = unshared(schema, b, a, storedKey !== undefined);
  const olds = unshared(schema, a, b, storedKey !== undefined);
  const remove = [...olds.keys()].filter((id) => !news.has(id)).reverse();
  refuseLookalikes(schema, a, b, [...[...news.keys()].filter((id) => !olds.has(id)), ...remove]);
  const stored = new Map(
    storedKey
      ? Array.from(olds, ([id, { index }]) => [id, index === undefined ? undefined : storedKey(id)])
      : [],
  );
  const keys = storedKey && keysOf(olds, news, stored);
  const upsert: AnyRow[] = [];
  for (const [id, cursor] of news) {
    const old = olds.get(id);
    const key = keys?.get(id);
    // A column that holds keys gives a position back as text.
    const hasIndex =
      keys && cursor.index !== undefined
        ? String(stored.get(id)) === String(key ?? cursor.index)
        : old?.index === cursor.index;
    const isKept =
      old &&
      hasIndex &&
      isSameSlot(old, cursor) &&
      (old.node === cursor.node || isSame(dataOf(schema, old), dataOf(schema, cursor)));
    if (!isKept) upsert.push(rowAt(schema, cursor, key));
  }
  return { upsert, remove };
}

/** The key of each node in a list of nothing but nodes. Each list is in `olds` and `news` whole, or not at all. */
function keysOf(
  olds: ReadonlyMap<Name, Cursor>,
  news: ReadonlyMap<Name, Cursor>,
  stored: ReadonlyMap<Name, unknown>,
): Map<Name, string> {
  const [oldLists, newLists] = [olds, news].map((cursors) =>
    groupBy([...cursors.values()].filter(listAt), ({ parent, slot }) => JSON.stringify([parent?.id, slot])),
  );
  const keys = new Map<Name, string>();
  for (const [name, members] of newLists) {
    if (members.length < listAt(members[0])!.length) continue;
    const held = new Map(oldLists.get(name)?.map(({ id }) => [id, stored.get(id!)]));
    rank(
      members.map(({ id }) => held.get(id)),
      [...held.values()],
    ).forEach((key, at) => keys.set(members[at].id!, key));
  }
  return keys;
}

/**
 * Most tables take `1` and `"1"` for one row, so a save that adds one and removes the other would lose both. Only a
 * table that holds such a pair already is known to tell them apart. `changed` has the ids that come or go.
 */
function refuseLookalikes(schema: Schema, a: Node, b: Node, changed: readonly Name[]): void {
  const lookalikes = new Lookalikes(changed);
  const index = indexAt(schema, b);
  for (const id of changed) {
    const plain = typeof id === "number" ? String(id) : readingsOf(id)[0];
    const other = lookalikes.of(id) ?? (index.position(plain) && plain);
    if (other === undefined) continue;
    const held = new Set(rowsOf(schema, a, false).map((row) => row.id));
    if ([...held].some((one) => typeof one === "number" && held.has(String(one)))) return;
    fail(
      "ambiguous",
      `Found the id ${show(id)}, whose row a table would not tell from another. ${lookalikeFault(other, id)} When you load rows, ${CONVERT}`,
    );
  }
}

/**
 * By id, in document order, the nodes of a tree whose rows may differ in another version. It leaves out an object
 * that has the same place in both, and all beneath a node that both share. Both tests are symmetric,
 * so an id that is in both trees is either in both results or in neither. `withSiblings` keeps in each list whole.
 */
function unshared(schema: Schema, root: Node, other: Node, withSiblings: boolean): Map<Name, Cursor> {
  const index = indexAt(schema, other);
  const found = new Map<Name, Cursor>();
  /** By level, the other version of the part in progress, if it has one of the same kind. */
  const counterparts: (Node | undefined)[] = [];
  traverse(topOf(schema, root), (node, cursor) => {
    const { kind, level, via, at } = cursor;
    const there = level === 0 ? other : itemAt(counterparts[level - 1], via, at);
    if (there === node && (!withSiblings || kind.isCarrier)) return SKIP;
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

function isSameSlot(a: Cursor, b: Cursor): boolean {
  return a.parent?.id === b.parent?.id && isSame(a.slot, b.slot);
}
