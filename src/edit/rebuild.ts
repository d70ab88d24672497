// Copy-on-write. From the changed parts up, each holder is copied, given its new children and frozen.

import { wouldHold, type Cursor } from "../read/cursor";
import type { Node } from "../shape/node";
import { spliced, withChild, type Splice } from "../shape/splice";
import { append } from "../value/list";
import { isObject } from "../value/object";

/** A splice at its place in a tree. */
export interface TreeSplice extends Splice {
  readonly holder: Cursor;
}

/** A part that some splices lie in or beneath. */
export interface Site {
  readonly cursor: Cursor;
  readonly above: Site | undefined;
  readonly splices: Splice[];
  /** By the index and the slot of each. */
  below?: Map<number | string, Site>;
}

/** Finishes a new copy of the part at a cursor. */
export type Seal = (copy: Node, cursor: Cursor) => Node;

/**
 * A new, unsealed version of `top` with some splices made in or beneath it. They all count from the old
 * version. If all have the very cursor `top` for their holder, they must come in document order.
 */
export function rebuild(top: Cursor, splices: readonly TreeSplice[], seal: Seal = Object.freeze): Node {
  if (splices.length === 1) {
    let cursor = splices[0].holder;
    let copy = spliced(cursor.kind, cursor.node, splices);
    for (let levels = cursor.level - top.level; levels > 0; levels--) {
      const holder = cursor.holder!;
      copy = withChild(holder.kind, holder.node, cursor.via, cursor.at, seal(copy, cursor));
      cursor = holder;
    }
    return copy;
  }
  if (splices.every(({ holder, slot }) => holder === top && !slot.star))
    return spliced(top.kind, top.node, splices);
  for (const sites = sitesOf(top, splices); ;) {
    const { cursor, above, splices: own } = sites.pop()!;
    const copy = spliced(cursor.kind, cursor.node, own.sort(inSlotOrder));
    if (!above) return copy;
    above.splices.push({ slot: cursor.via, at: cursor.at, count: 1, items: [seal(copy, cursor)] });
  }
}

/** The sites of some splices, each after its holder's. Two cursors may stand for one place, and one object in two. */
export function sitesOf(top: Cursor, splices: readonly TreeSplice[]): Site[] {
  const sites: Site[] = [{ cursor: top, above: undefined, splices: [] }];
  const known = new Map<Cursor, Site>();
  for (const splice of splices) {
    const line: Cursor[] = [];
    let cursor = splice.holder;
    for (; cursor.level > top.level && !known.has(cursor); cursor = cursor.holder!) line.push(cursor);
    let site = known.get(cursor) ?? sites[0];
    for (cursor of line.reverse()) {
      const below = (site.below ??= new Map());
      const { via, at = 0 } = cursor;
      // A number is quicker, but only a slot that all parts of a kind have is sure of its position.
      const key =
        site.cursor.kind.slots[via.position] === via ? via.position * 2 ** 32 + at : `${at}/${via.key}`;
      if (!below.has(key)) below.set(key, sites[sites.push({ cursor, above: site, splices: [] }) - 1]);
      known.set(cursor, (site = below.get(key)));
    }
    site.splices.push(splice);
  }
  return sites;
}

/** For each slot that some splices touch, its holder and those splices in order. */
export function bySlot(top: Cursor, splices: readonly TreeSplice[]): (readonly TreeSplice[])[] {
  const [first, second] = splices;
  if (splices.length === 1) return [splices];
  if (splices.length === 2 && !isInSameSlot(first, second)) return [[first], [second]];
  return sitesOf(top, splices).flatMap((site) => {
    const groups = new Map<string, TreeSplice[]>();
    for (const splice of site.splices.sort(inSlotOrder))
      append(groups, splice.slot.key, splice as TreeSplice);
    return [...groups.values()];
  });
}

function isInSameSlot(a: TreeSplice, b: TreeSplice): boolean {
  return a.slot.key === b.slot.key && a.holder.level === b.holder.level && isWithin(a.holder, b.holder);
}

function inSlotOrder(a: Splice, b: Splice): number {
  return a.slot.key === b.slot.key ? a.at! - b.at! || a.count - b.count : a.slot.key < b.slot.key ? -1 : 1;
}

/** The splice that puts items in the place of a part that is not the root. */
export function spliceAt({ holder, via, at }: Cursor, items: readonly unknown[]): TreeSplice {
  return { holder: holder!, slot: via, at, count: 1, items };
}

/** Whether a part is another, or lies beneath it. */
export function isWithin(part: Cursor, top: Cursor): boolean {
  while (part.level > top.level) part = part.holder!;
  if (part.level < top.level) return false;
  for (; part !== top && part.holder; part = part.holder, top = top.holder!)
    if (part.via.key !== top.via.key || part.at !== top.at) return false;
  return true;
}

/** The cursors that the parts which some splices bring would have. */
export function arrivalsOf(splices: readonly TreeSplice[]): Cursor[] {
  const arrivals: Cursor[] = [];
  for (const { holder, slot, at, items } of splices)
    items.forEach(
      (item, offset) =>
        isObject(item) && arrivals.push(wouldHold(holder, slot, item, at === undefined ? at : at + offset)),
    );
  return arrivals;
}
