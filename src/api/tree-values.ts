// The plain value functions, for a tree type that has meta or parent links.

import { admit } from "../check/admit";
import { proofOf } from "../check/proof";
import { rootCursor, type Cursor } from "../read/cursor";
import { foldTree } from "../read/fold";
import { walk } from "../read/walk";
import { differenceIn } from "../shape/kernels";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { isDraft } from "../value/drafts";
import { looseDifference } from "../value/equals";
import { fastCopy } from "../value/fast-copy";
import { digester, toNumber } from "../value/hash";
import { isObject, put, putOrDelete } from "../value/object";
import { isTagged } from "../value/value-type";

export function treeEquals(schema: Schema, a: unknown, b: unknown): boolean {
  return a === b || !differenceIn(schema, recognisable(schema, a), recognisable(schema, b), looseDifference);
}

export function treeHash(schema: Schema, tree: unknown): number {
  const value = isDraft(tree) ? admit(schema, tree, { slot: schema.top }) : recognisable(schema, tree);
  return toNumber(digester(value, schema.meta)(value));
}

/** Comparing goes by values, and knows a node by `type`, `kind` or its mark. Nodes that may have none of these are admitted first. */
function recognisable(schema: Schema, tree: unknown): unknown {
  const isPlainToSee = !schema.isDescribed || (!schema.untagged && isTagged({ [schema.tagKey!]: "" }));
  return isPlainToSee || !isObject(tree) ? tree : admit(schema, tree, { slot: schema.top });
}

/** A mutable copy with its parent links. A tagged object in two data fields is still one. */
export function treeThaw(schema: Schema, tree: unknown): unknown {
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
  walk(schema, copy, (node: Node, { parent }: Cursor) => putOrDelete(node, parentKey, parent?.node));
  return copy;
}
