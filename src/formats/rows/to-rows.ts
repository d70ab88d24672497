import { fail, show, type Path } from "../../error";
import { rootCursor, type Cursor } from "../../read/cursor";
import { forNodes, traverse } from "../../read/walk";
import type { Name, Node } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import { isObject } from "../../value/object";
import { dataOf } from "./row-data";

/** A row, as the runtime sees it. */
export interface PlainRow {
  readonly id: Name;
  readonly parent: Name | null;
  readonly slot: string | Path | null;
  readonly index: number | null;
  readonly data: Node;
}

/** The rows of an admitted tree, in document order. */
export function rowsOf(schema: Schema, root: Node): PlainRow[] {
  const rows: PlainRow[] = [];
  traverse(
    topOf(schema, root),
    forNodes(schema, (_, cursor) => rows.push(rowAt(schema, cursor))),
  );
  return rows;
}

/** The cursor of an admitted tree. What a forest has at its top beside nodes would be in no row, so it is refused. */
export function topOf(schema: Schema, root: Node): Cursor {
  const top = rootCursor(schema, root);
  const items = schema.isForest ? top.kind.slots[0].items(root) : [];
  for (let at = 0; at < items.length; at++) {
    if (!isObject(items[at]))
      fail(
        "wrong-kind",
        `found ${show(items[at])} at the top level, where no row can hold it; expected a node.`,
        [at],
      );
  }
  return top;
}

export function rowAt(schema: Schema, cursor: Cursor): PlainRow {
  const { parent, slot, index } = cursor;
  return Object.freeze({
    id: idAt(cursor),
    parent: parent ? idAt(parent) : null,
    slot: slot === undefined ? null : Object.freeze(slot),
    index: index ?? null,
    data: dataOf(schema, cursor),
  });
}

export function idAt(cursor: Cursor): Name {
  return (
    cursor.id ??
    fail(
      "missing-field",
      "found a node with no id; expected one for its row. Load the tree with parse(value, { newIds: true }).",
      cursor.path,
    )
  );
}
