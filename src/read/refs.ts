// `refs`: the `t.ref()` fields of a tree.

import type { Name } from "../shape/node";
import type { Schema } from "../shape/schema";
import { mapRefs } from "../shape/spec";
import { rootCursor, type Cursor } from "./cursor";
import { traverse } from "./walk";

/** One id in a `t.ref()` field, or in a list or a record of that field. */
export interface Reference {
  readonly cursor: Cursor;
  readonly field: string;
  readonly id: Name;
}

/** The references of a tree in document order: all, or those into the subtree `to`, or those that lead nowhere. */
export function findRefs(
  schema: Schema,
  tree: unknown,
  to: Cursor | undefined,
  isDangling: boolean,
): Reference[] {
  const found: Reference[] = [];
  const [present, wanted] = [new Set<unknown>(), new Set<unknown>()];
  traverse(rootCursor(schema, tree), (node, cursor) => {
    if (isDangling) present.add(cursor.id);
    for (const { name: field, spec } of cursor.kind.fields ?? [])
      mapRefs(spec, node[field], (id) => found.push({ cursor, field, id: id as Name }));
  });
  if (to) traverse(to, (_, { id }) => wanted.add(id));
  return found.filter(({ id }) => !present.has(id) && (!to || wanted.has(id)));
}
