// Reading a part as users see it. What they take for one node may be several parts: itself, and the carriers
// that are fixed to it, such as its `props`.

import type { Path } from "../error";
import { pathOf, scopeAt } from "../read/position";
import type { Node } from "../shape/node";
import { isObject, own } from "../value/object";
import type { Scope } from "../value/scope";
import { isPlainRecord } from "../value/value-type";
import { Occurrence } from "./occurrence";

/** A record of up to so many keys tells more as several fields than as one. */
const SMALL_RECORD = 16;

/** The nearest part above that is not fixed to its own holder: a node, or an entry of a list. */
export function ownerOf({ holder }: Occurrence): Occurrence | undefined {
  while (holder?.holder && holder.isFixed) holder = holder.holder;
  return holder;
}

/** The children of a part and of the carriers that are fixed to it. */
export function membersOf(owner: Occurrence): Occurrence[] {
  return owner.unfold().flatMap((child) => (child.isFixed ? membersOf(child) : child));
}

/** The node that a carrier belongs to, or a forest's top. Anything else is its own. */
export function nodeOf(part: Occurrence): Occurrence {
  while (part.holder && part.kind.isCarrier) part = part.holder;
  return part;
}

/** What a part has under a key, be that a slot or a field. */
export function contentOf({ node, kind }: Occurrence, key: string): unknown {
  const slot = kind.slotIn(node, key);
  return slot ? slot.content(node) : own(node, key);
}

/** A value of a part's own, the keys that lead to it, and its scope if the type has meta. */
export type OwnField = [keys: Path, value: unknown, scope: Scope | undefined];

/** A part's own data, with that of the carriers fixed to it: all but its tag, its meta and its children. Small records come key by key. */
export function fieldsOf(part: Occurrence): OwnField[] {
  const { node, kind, schema } = part;
  const fields: OwnField[] = [];
  const add = (keys: Path, value: unknown, scope: Scope | undefined): void => {
    const inner = keys.length < 3 && isPlainRecord(value) ? Object.entries(value) : [];
    if (inner.length === 0 || inner.length > SMALL_RECORD) fields.push([keys, value, scope]);
    else
      for (const [key, item] of inner)
        if (item !== undefined && !scope?.omits(key, value as Node))
          add([...keys, key], item, isObject(item) ? scope?.within(key, value as Node, item) : undefined);
  };
  const top = schema.meta && scopeAt(part);
  for (const key of part.isScalar ? [] : kind.keysOf(node, node)) {
    const slot = kind.slotIn(node, key);
    const value = slot ? slot.content(node) : node[key];
    if (value === undefined || (part.isNode && key === schema.tagKey) || (!slot && top?.omits(key, node)))
      continue;
    if (!slot || (value !== null && !isObject(value)))
      add([key], value, isObject(value) ? top?.within(key, node, value) : undefined);
    else if (slot.holdsCarriers && slot.isKeyed && isObject(value)) {
      const carrier = new Occurrence(schema, value, part.isLater, slot, part);
      for (const [keys, ...rest] of fieldsOf(carrier)) fields.push([[key, ...keys], ...rest]);
    }
  }
  return fields;
}

/** A part and those nearest beneath it, up to a count. It leaves them folded. */
export function nearest(top: Occurrence, count: number): Occurrence[] {
  const found = [top];
  for (let at = 0; at < found.length && found.length < count; at++)
    for (const child of found[at].peek(count - found.length))
      if (!child.isScalar && found.length < count) found.push(child);
  return found;
}

/** How `diff` and `merge` go into a field. One in a carrier also goes by the node's field that it lies in. */
export function modeOf(part: Occurrence, key: string): "key" | "text" | undefined {
  const { mergeBy } = part.schema;
  const [field] = pathOf(part, nodeOf(part));
  return mergeBy.get(key) ?? (mergeBy.get(field as string) === "key" ? "key" : undefined);
}

/** Whether it is a list in a list of lists. */
export function isRow({ kind, at }: Occurrence): boolean {
  return at !== undefined && kind.slots[0]?.isKeyed === false;
}
