// A tree type's `thaw`: a mutable copy for a printer or a plugin.

import { admit } from "../check/admit";
import { proofOf } from "../check/proof";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { isDraft } from "../value/drafts";
import { fastCopy } from "../value/fast-copy";
import { isObject, put, putOrDelete } from "../value/object";
import { rootCursor, type Cursor } from "./cursor";
import { foldTree } from "./fold";
import { walkNodes } from "./walk";

/** A mutable copy with its parent links. A tagged object in two data fields is still one. */
export function thawTree(schema: Schema, tree: unknown): unknown {
  const { parentKey, opaqueMeta } = schema;
  const { thaw } = schema.kernels();
  if (thaw && isObject(tree) && proofOf(schema, tree)) return thaw(tree);
  if (!schema.isDescribed) return fastCopy(tree, { mode: "thaw" });
  const copies = new Map<object, object>();
  const root = rootCursor(schema, isDraft(tree) ? admit(schema, tree, { slot: schema.top }) : tree);
  const thawFields = (copy: Node, { kind }: Cursor): Node => {
    for (const field of kind.isList ? [] : Object.keys(copy)) {
      const value = copy[field];
      if (!isObject(value) || kind.slotFor(field) || (!kind.isCarrier && opaqueMeta?.names.has(field)))
        continue;
      put(
        copy,
        field,
        fastCopy(value, { mode: "thaw", field, copies, meta: opaqueMeta, isShared: schema.hasTag }),
      );
    }
    return copy;
  };
  const copy = foldTree(root, thawFields, undefined, thawFields);
  if (parentKey === undefined) return copy;
  walkNodes(schema, copy, (node: Node, { parent }: Cursor) => putOrDelete(node, parentKey, parent?.node));
  return copy;
}
