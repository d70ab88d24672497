// The paths for `diff` to write. Each operation shifts the indexes of those that follow, and this keeps
// count.

import type { Key } from "../../error";
import type { Occurrence } from "../../pair/occurrence";
import { unmoved } from "../../pair/unmoved";

/** The content of one slot while a patch is under way: a cell for each node that was or will be there. */
class SlotCells {
  /** A Fenwick tree over the filled cells, which makes an index O(log n) however the list has shifted. */
  private readonly sums: number[] = [0];

  /** `key` changes if the content is set aside under another. */
  constructor(public key: string) {}

  addCell(isFilled: boolean): number {
    const end = this.sums.length;
    this.sums.push(Number(isFilled) + this.countBefore(end - 1) - this.countBefore(end - (end & -end)));
    return end - 1;
  }

  countBefore(cell: number): number {
    let count = 0;
    for (let at = cell; at > 0; at -= at & -at) count += this.sums[at];
    return count;
  }

  change(cell: number, by: 1 | -1): void {
    for (let at = cell + 1; at < this.sums.length; at += at & -at) this.sums[at] += by;
  }
}

interface Cell {
  readonly slotCells: SlotCells;
  readonly at: number;
}

/** Where each node stands after the operations so far. A slot is laid out only once something in it changes. */
export class Layout {
  private readonly cells = new Map<Occurrence, Cell>();
  /** Earlier occurrences that now stand where their partners do. */
  readonly moved = new Set<Occurrence>();

  /** The occurrence whose position a node has now. */
  standing(occurrence: Occurrence): Occurrence {
    const old = occurrence.isLater ? occurrence.partner : occurrence;
    return !old ? occurrence : this.moved.has(old) ? old.partner! : old;
  }

  /** The path of an occurrence's own cell, whether or not its node is in it. */
  pathOf(occurrence: Occurrence): Key[] {
    const path: Key[] = [];
    for (let part = occurrence; part.holder; part = this.standing(part.holder)) {
      const cell = this.cells.get(part);
      if (part.at !== undefined) path.push(cell ? cell.slotCells.countBefore(cell.at) : part.at);
      if (part.via.isKeyed) path.push(cell ? cell.slotCells.key : part.via.key);
    }
    return path.reverse();
  }

  cellOf(occurrence: Occurrence): Cell {
    if (!this.cells.has(occurrence)) this.layOut(occurrence.holder!, occurrence.via.key);
    return this.cells.get(occurrence)!;
  }

  change(occurrence: Occurrence, by: 1 | -1): void {
    const { slotCells, at } = this.cellOf(occurrence);
    slotCells.change(at, by);
  }

  private layOut(holder: Occurrence, slot: string): void {
    const slotCells = new SlotCells(slot);
    const place = (occurrence: Occurrence, isFilled: boolean): unknown =>
      this.cells.set(occurrence, { slotCells, at: slotCells.addCell(isFilled) });
    const [old, next] = holder.isLater ? [holder.partner, holder] : [holder, holder.partner];
    if (!old || !next || !keepsList(old, next, slot)) {
      // Content that is written whole comes with its new nodes, but without those that will move in.
      for (const occurrence of holder.childrenIn(slot))
        place(occurrence, !occurrence.isLater || !occurrence.partner);
      return;
    }
    const [olds, news] = [old.childrenIn(slot), next.childrenIn(slot)];
    const isUnmoved = unmoved(news);
    let from = 0;
    for (const occurrence of news) {
      if (!isUnmoved(occurrence)) place(occurrence, false);
      else while (from <= occurrence.partner!.at!) place(olds[from++], true);
    }
    while (from < olds.length) place(olds[from++], true);
  }
}

/** Whether a key is a slot with a list in both versions of a node. */
export function keepsList(old: Occurrence, next: Occurrence, key: string): boolean {
  return [old, next].every(({ node, kind }) => kind.slotIn(node, key)?.list(node));
}
