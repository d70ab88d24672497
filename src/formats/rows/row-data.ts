// A row's `data` is a node less its id and its children. Both ways between the two are here.

import { fail, show } from "../../error";
import type { Cursor } from "../../read/cursor";
import type { Kind } from "../../shape/kind";
import { dropId, seal, setId, wayToId, type Node } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import { copyHidden } from "../../value/meta";
import { copyRecord, isObject } from "../../value/object";
import { readsAsRecord } from "../../value/value-type";
import { failRow, type LinkedRow } from "./link";

/** Refuses a tree type whose nodes no row could name. */
export function requireIds(schema: Schema): Schema {
  if (!schema.hasIds)
    fail(
      "bad-argument",
      "Found a tree type without the option `id`; expected one with it, as rows name nodes by id.",
    );
  return schema;
}

/** The data of a node's row. It costs the node's fan-out, and shares the values of its fields. */
export function dataOf(schema: Schema, { kind, node }: Cursor): Node {
  const data = dropId(schema, withoutChildren(kind, node));
  // Sealed as a node is, so that comparisons and copies leave alone the meta that goes by reference.
  return seal(schema, data, kind, false);
}

/** An unfrozen copy of a part with all but the nodes in its slots. It recurses only as deep as a declared path is long. */
function withoutChildren(kind: Kind, part: Node): Node {
  let copy = kind.copy(part);
  for (const slot of kind.slotsOf(part)) {
    const content = slot.content(part);
    if (!isObject(content)) continue;
    const rest: unknown[] = [];
    for (const item of slot.items(part)) {
      const carrier = isObject(item) && slot.carrierKind?.(item);
      if (carrier) rest.push(Object.freeze(withoutChildren(carrier, item as Node)));
      else if (!isObject(item)) rest.push(item);
    }
    const list = slot.asList(content);
    // A list of nothing but nodes needs no key: its rows have indexes. One that is a carrier keeps its place.
    const isImplied = slot.isKeyed && rest.length === 0 && list?.length !== 0;
    copy = list && !isImplied ? slot.storeList(copy, rest) : slot.store(copy, rest[0]);
  }
  return copy;
}

/** An unfrozen, childless node from a row. */
export function nodeFrom(schema: Schema, { id, data }: LinkedRow): Node {
  const held = schema.readId(data);
  if (held !== undefined && held !== id)
    failRow("invalid-field", id, `has the id ${show(held)} in its data; expected the row's own, or none.`);
  for (const way of wayToId(schema, data)) {
    if (!readsAsRecord(way))
      failRow("invalid-field", id, `has ${show(way)} in its data on the way to the id; expected an object.`);
  }
  const node = copyRecord(data);
  if (schema.opaqueMeta) copyHidden(schema.opaqueMeta.names, node, data);
  return setId(schema, node, id);
}
