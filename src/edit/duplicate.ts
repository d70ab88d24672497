import { admit } from "../schema/admit";
import type { Rule } from "../schema/fields";
import type { Name, Node, Schema } from "../schema/schema";
import { rootCursor } from "../traverse/cursor";
import { foldTree } from "../traverse/fold";
import { settle } from "./settle";

export function duplicate(
  schema: Schema,
  value: unknown,
  newId: (old: Name) => Name = () => schema.newId(),
): Node {
  const original = admit(schema, value);
  if (schema.id === undefined) return original;
  const renamed = new Map<unknown, Name>();
  const copies: Node[] = [];
  const root = foldTree(rootCursor(schema, original), (copy) => {
    const old = schema.idOf(copy);
    if (old !== undefined) renamed.set(old, (copy[schema.id!] = newId(old)));
    copies.push(copy);
    return copy;
  });
  const repoint = (rule: Rule, field: unknown): unknown => {
    if (rule.item && Array.isArray(field)) return field.map((item) => repoint(rule.item!, item));
    return (rule.type === "ref" ? renamed.get(field) : undefined) ?? field;
  };
  for (const copy of copies) {
    for (const { name, rule } of schema.kindOf(copy).fields ?? []) {
      if (name in copy && holdsRefs(rule)) copy[name] = repoint(rule, copy[name]);
    }
  }
  return settle(schema, root);
}

function holdsRefs(rule: Rule): boolean {
  return rule.item ? holdsRefs(rule.item) : rule.type === "ref";
}
