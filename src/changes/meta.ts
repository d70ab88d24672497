// Meta fields, such as source positions, are no changes: a patch leaves them out, and a merge takes them from
// ours.

import { inherited, subtreesOf, type Occurrence } from "../pair/occurrence";
import { scopeAt, scopeUnder } from "../read/position";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { isObject, own, putOrDelete } from "../value/object";
import { reduce } from "../value/reduce";
import { equalFields } from "../value/same";
import type { Scope } from "../value/scope";

/** Whether a key of a part is meta. */
export function isMeta(part: Occurrence, key: string): boolean {
  return part.schema.meta !== undefined && scopeAt(part)!.isMeta(key, part.node);
}

/** Whether a key's change from one version of a part to another is left out of patches and merges. Another declared kind may need other meta. */
export function isIgnored(old: Occurrence, next: Occurrence, key: string): boolean {
  return isMeta(next, key) && (next.schema.isDescribed || old.kind === next.kind);
}

/** A value as a patch holds it. It keeps only the meta without which a node of a defined tree would be invalid. */
export function withoutMeta(schema: Schema, value: unknown, scope: Scope | undefined): unknown {
  if (!schema.meta || !scope || !isObject(value)) return value;
  const isRequired = (key: string, holder: object): boolean =>
    schema
      .kindFor(schema.tagOf(holder as Node))
      ?.fields?.some(({ name, spec }) => name === key && !spec.optional) ?? false;
  // Each result is boxed, as `reduce` takes `undefined` for none.
  const [result] = reduce<[unknown]>(value, {
    leaf: (item) => [item],
    branch(_, parts, keys) {
      const items = parts.map(([item]) => item);
      return [Object.freeze(keys ? Object.fromEntries(keys.map((key, at) => [key, items[at]])) : items)];
    },
    scope,
    omits: (key, holder, here) =>
      here?.omits(key, holder) && (schema.isDescribed || !isRequired(key, holder)),
    isField: true,
    collectionsAreLeaves: true,
  });
  return result;
}

/** Gives a merged tree the meta of our version. An item is a part of the base, or a new one (merge/edits.ts). */
export class OurMeta {
  /** Items that we changed, or changed something in. They must be rebuilt to get our meta, even if those changes lose. */
  readonly changed: Occurrence[] = [];
  private readonly known = new Map<Occurrence, Occurrence | undefined>();

  constructor(ours: Occurrence, itemOf: (occurrence: Occurrence) => Occurrence) {
    for (const next of subtreesOf([ours], ({ holder }) => holder?.hasChanges ?? true)) {
      if (next.partner) this.known.set(itemOf(next), next);
      if (next.partner && !next.isWhole) this.changed.push(itemOf(next));
    }
  }

  /** An item that is not rebuilt, as we have it. */
  nodeFor(item: Occurrence): Node {
    return (this.find(item) ?? item).node;
  }

  /** Gives our meta to the unfrozen copy that an item was rebuilt as, also where that lies in a field. */
  stamp(item: Occurrence, copy: Node): void {
    const { schema } = item;
    const ours = this.find(item);
    if (!ours || (ours.isNode && !schema.isDescribed && schema.tagOf(copy) !== ours.tag)) return;
    for (const key of ours.kind.keysOf(copy, ours.node)) {
      if (ours.kind.slotIn(ours.node, key)) continue;
      const value = own(ours.node, key);
      if (isMeta(ours, key) || equalFields(key, value, own(copy, key), scopeUnder(ours, key)))
        putOrDelete(copy, key, value);
    }
    for (const name of ours.isNode ? schema.meta!.names : []) {
      const property = Object.getOwnPropertyDescriptor(ours.node, name);
      if (property) Object.defineProperty(copy, name, { ...property, writable: true, configurable: true });
      else delete copy[name];
    }
  }

  private find(start: Occurrence): Occurrence | undefined {
    // Within a subtree that we left as it was, each part has the same place.
    return inherited(this.known, start, (above, { via, at }) =>
      above && (above.isWhole || !above.partner) ? above.childrenIn(via.key)[at ?? 0] : undefined,
    );
  }
}
