// A tree type's `thaw`: a mutable copy for a printer or a plugin.

import { admit } from "../check/admit";
import { proofOf } from "../check/proof";
import { fail } from "../error";
import { copyFault, type Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { nodeScope } from "../shape/scope";
import { isDraft } from "../value/drafts";
import { fastCopy } from "../value/fast-copy";
import { isObject, put, putOrDelete } from "../value/object";
import { rootCursor, type Cursor } from "./cursor";
import { foldTree } from "./fold";
import { scopeAt } from "./position";
import { walkNodes } from "./walk";

/** A mutable copy with its parent links. A tagged object in two data fields is still one. */
export function thawTree(schema: Schema, tree: unknown): unknown {
  const { parentKey } = schema;
  const { thaw } = schema.kernels();
  if (thaw && isObject(tree) && proofOf(schema, tree)) return thaw(tree);
  if (!schema.isDescribed)
    return fastCopy(tree, { mode: "thaw", scope: Object.isFrozen(tree) ? undefined : nodeScope(schema) });
  const copies = new Map<object, object>();
  const root = rootCursor(schema, isDraft(tree) ? admit(schema, tree, { slot: schema.top }) : tree);
  const thawFields = (copy: Node, cursor: Cursor): Node => {
    const { kind, node } = cursor;
    const scope = schema.meta && scopeAt(cursor);
    for (const field of kind.isList ? [] : Object.keys(copy)) {
      const value = copy[field];
      if (!isObject(value) || kind.slotIn(node, field) || scope?.isMeta(field, node)) continue;
      const options = { field, copies, scope: scope?.within(field, node, value), isShared: schema.hasTag };
      put(copy, field, fastCopy(value, { ...options, mode: "thaw" }));
    }
    const fault = schema.untagged && !kind.isCarrier && copyFault(schema, node, copy);
    return fault ? fail("wrong-kind", fault, cursor.path) : copy;
  };
  const copy = foldTree(root, thawFields, { combineCarrier: thawFields });
  if (parentKey === undefined) return copy;
  walkNodes(schema, copy, (node: Node, { parent }: Cursor) => putOrDelete(node, parentKey, parent?.node));
  return copy;
}
