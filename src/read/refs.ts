// The `t.ref()` fields of a node, and of a whole tree.

import type { Kind } from "../shape/kind";
import type { Name, Node } from "../shape/node";
import { mapRefs } from "../shape/spec";
import type { Cursor } from "./cursor";
import { traverse } from "./traverse";

/** One id in a `t.ref()` field, or in a list or a record of that field. */
export interface Reference<Holder = Cursor> {
  readonly cursor: Holder;
  readonly field: string;
  readonly id: Name;
}

/** The references that one node holds, in the order of its fields. */
export function referencesAt<Holder extends { readonly node: Node; readonly kind: Kind }>(
  cursor: Holder,
): Reference<Holder>[] {
  const found: Reference<Holder>[] = [];
  for (const { name: field, spec } of cursor.kind.fields ?? [])
    mapRefs(spec, cursor.node[field], (id) => found.push({ cursor, field, id: id as Name }));
  return found;
}

/** What `findRefs` gives, from a look at every node. */
export function scanRefs(root: Cursor, to: Cursor | undefined, isDangling: boolean): Reference[] {
  const found: Reference[] = [];
  const [present, wanted] = [new Set<unknown>(), new Set<unknown>()];
  traverse(root, (_, cursor) => {
    if (isDangling) present.add(cursor.id);
    for (const reference of referencesAt(cursor)) found.push(reference);
  });
  if (to) traverse(to, (_, { id }) => wanted.add(id));
  return found.filter(({ id }) => !present.has(id) && (!to || wanted.has(id)));
}
