// Where a part stands. Cursors, the id index and the pairing of two trees all say it in this form.

import type { Key, Path } from "../error";
import type { Kind } from "../shape/kind";
import type { Name, Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { scopeOf } from "../shape/scope";
import type { Slot } from "../shape/slot";
import { isObject } from "../value/object";
import type { Scope } from "../value/scope";

/** Where a part stands, or once stood. */
export interface Position {
  readonly node: Node;
  readonly id: Name | undefined;
  /** The part that holds it; absent for the root. */
  readonly holder: Position | undefined;
  /** The holder's slot, and the index there if that has a list. */
  readonly via: Slot;
  readonly at: number | undefined;
}

/** The keys that lead to a part from the root, or from a part above it. */
export function pathOf(position: Position, from?: Position): Path {
  const path: Key[] = [];
  for (let part = position; part !== from && part.holder; part = part.holder) {
    if (part.at !== undefined) path.push(part.at);
    if (part.via.isKeyed) path.push(part.via.key);
  }
  return path.reverse();
}

/** The positions from the root down to this one. */
export function lineage<P extends { readonly holder: P | undefined }>(position: P): P[] {
  const line: P[] = [];
  for (let part: P | undefined = position; part; part = part.holder) line.push(part);
  return line.reverse();
}

/** A part, with what it takes to find its scope. */
interface Placed extends Position {
  readonly schema: Schema;
  readonly kind: Kind;
  readonly holder: Placed | undefined;
}

/** The scope of a part, if its tree type needs any. */
export function scopeAt(part: Placed): Scope | undefined {
  return scopeFrom(scopeOf(part.schema), part);
}

/** The same, given the scope of a node. */
export function scopeFrom(scope: Scope | undefined, part: Placed): Scope | undefined {
  if (!scope || !part.kind.isCarrier) return scope;
  const carriers: Placed[] = [];
  for (; part.holder && part.kind.isCarrier; part = part.holder) carriers.push(part);
  for (const { via, at, holder, node } of carriers.reverse())
    scope = scope!.within(at ?? via.key, holder!.node, node);
  return scope;
}

/** The scope of what a part has under a key. Only for a slot does it depend on the value. */
export function scopeUnder(part: Placed, key: string, value: unknown = part.node[key]): Scope | undefined {
  return scopeAt(part)?.within(key, part.node, isObject(value) ? value : {});
}
