// Copy-on-write. From the changed parts up, each holder is copied, given its new children and frozen.

import { wouldHold, type Cursor } from "../read/cursor";
import { lineage } from "../read/position";
import type { Node } from "../shape/node";
import { spliced, type Splice } from "../shape/splice";
import { groupBy } from "../value/map";
import { copyRecord, isObject } from "../value/object";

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
 * A node between `top` and a splice is copied as a plain record, so it must be an admitted one.
 */
export function rebuild(top: Cursor, splices: readonly TreeSplice[], seal: Seal = Object.freeze): Node {
  if (splices.every(({ holder, slot }) => holder === top && !slot.star))
    return spliced(top.kind, top.node, splices);
  if (splices.length < 3) {
    // The ways to two splices, as a move makes, fork at most once. So they need no sites.
    const [first, second] = splices;
    if (second) {
      const level = sharedLevel(first.holder, second.holder);
      splices = inOrder(lift([second], level, seal)[0], lift([first], level, seal)[0]);
    }
    return spliced(top.kind, top.node, lift(splices, top.level, seal));
  }
  for (const sites = sitesOf(top, splices); ;) {
    const { cursor, above, splices: own } = sites.pop()!;
    const copy = spliced(cursor.kind, cursor.node, own.sort(inSlotOrder));
    if (!above) return copy;
    above.splices.push({ slot: cursor.via, at: cursor.at, count: 1, items: [seal(copy, cursor)] });
  }
}

/** What the splices of one part come to for its holder at a level. */
function lift(splices: readonly TreeSplice[], level: number, seal: Seal): readonly TreeSplice[] {
  let cursor = splices[0].holder;
  if (cursor.level === level) return splices;
  let part = seal(spliced(cursor.kind, cursor.node, splices), cursor);
  for (; cursor.level > level + 1; cursor = cursor.holder!)
    part = seal(holderWith(cursor, part), cursor.holder!);
  return [spliceAt(cursor, [part])];
}

/** `spliced` for one new part in an old one's place, as each ancestor of an edit needs. */
function holderWith(cursor: Cursor, part: Node): Node {
  const { holder, via, at } = cursor;
  const { kind, node } = holder!;
  if (kind.isCarrier || kind.hidden) return spliced(kind, node, [spliceAt(cursor, [part])]);
  if (at === undefined) return copyRecord(node, via.key, part);
  const list = [...(via.content(node) as unknown[])];
  list[at] = part;
  return copyRecord(node, via.key, Object.freeze(list));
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
      // A number is quicker, and will do for one slot of a part.
      const key = via.key === site.cursor.kind.slots[0]?.key ? at : `${at}/${via.key}`;
      if (!below.has(key)) below.set(key, sites[sites.push({ cursor, above: site, splices: [] }) - 1]);
      known.set(cursor, (site = below.get(key)));
    }
    site.splices.push(splice);
  }
  return sites;
}

/** For each slot that some splices touch, its holder and those splices in order. */
export function bySlot(splices: readonly TreeSplice[]): (readonly TreeSplice[])[] {
  const [first, second] = splices;
  if (!second) return [splices];
  if (splices.length < 3) return isInSameSlot(first, second) ? [inOrder(first, second)] : [[first], [second]];
  return sitesOf(lineage(first.holder)[0], splices).flatMap((site) => [
    ...groupBy(site.splices.sort(inSlotOrder) as TreeSplice[], ({ slot }) => slot.key).values(),
  ]);
}

function isInSameSlot(a: TreeSplice, b: TreeSplice): boolean {
  return a.slot.key === b.slot.key && a.holder.level === b.holder.level && isWithin(a.holder, b.holder);
}

/** Two splices of one part, sorted. `sort` would take longer than to make them. */
function inOrder(a: TreeSplice, b: TreeSplice): TreeSplice[] {
  return inSlotOrder(a, b) > 0 ? [b, a] : [a, b];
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
  return sharedLevel(part, top) === top.level;
}

/** The level of the lowest part that two are, or lie beneath. */
function sharedLevel(a: Cursor, b: Cursor): number {
  while (a.level > b.level) a = a.holder!;
  while (b.level > a.level) b = b.holder!;
  let { level } = a;
  for (; a !== b && a.holder; a = a.holder, b = b.holder!)
    if (a.at !== b.at || a.via.key !== b.via.key) level = a.level - 1;
  return level;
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
