import { admit } from "../check/admit";
import { holdsRefs, mapRefs } from "../check/refs";
import { checkNewId, type Name, type Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { rootCursor } from "../traverse/cursor";
import { foldTree } from "../traverse/fold";
import { settle } from "./settle";

export function duplicate(
  schema: Schema,
  value: unknown,
  newId: (old: Name) => Name = () => schema.newId(),
): Node {
  const original = admit(schema, value, { slot: schema.top });
  if (!schema.hasIds) return original;
  const renamed = new Map<unknown, Name>();
  const copies: Node[] = [];
  const root = foldTree(rootCursor(schema, original), (copy) => {
    const old = schema.idOf(copy);
    if (old !== undefined) renamed.set(old, schema.idOf(schema.setId(copy, checkNewId(newId(old))))!);
    copies.push(copy);
    return copy;
  });
  for (const copy of copies) {
    for (const { name, rule } of schema.kindOf(copy).fields ?? []) {
      if (name in copy && holdsRefs(rule)) copy[name] = mapRefs(copy[name], (ref) => renamed.get(ref) ?? ref);
    }
  }
  return schema.isForest && !Array.isArray(root) ? (settle(schema, [root])[0] as Node) : settle(schema, root);
}
