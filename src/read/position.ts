// Where a part stands. Cursors, the id index and the pairing of two trees all say it in this form.

import type { Key, Path } from "../error";
import type { Name, Node } from "../shape/node";
import type { Slot } from "../shape/slot";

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
