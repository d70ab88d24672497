import type { Key } from "../error";
import type { Spot } from "../match/spot";
import { stayers } from "./stayers";

/** The content of one slot while a patch is under way: a cell for each node that was or will be there. */
class Bin {
  readonly spots: Spot[] = [];
  /** A Fenwick tree over the filled cells, which makes an index O(log n) however the list has shifted. */
  private readonly sums: number[] = [0];

  /** `key` changes if the content is set aside under another. */
  constructor(public key: string) {}

  addCell(spot: Spot, isFilled: boolean): number {
    const end = this.spots.push(spot);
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

  /** The spot in the last filled cell before one. */
  filledBefore(cell: number): Spot {
    const count = this.countBefore(cell);
    let [low, high] = [0, cell];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.countBefore(middle + 1) < count) low = middle + 1;
      else high = middle;
    }
    return this.spots[low];
  }
}

interface Cell {
  readonly bin: Bin;
  readonly at: number;
}

/** Where each node stands after the operations so far. A slot is laid out only once something in it changes. */
export class Layout {
  private readonly cells = new Map<Spot, Cell>();
  /** Earlier spots that now stand where their partners do. */
  readonly moved = new Set<Spot>();

  /** The spot whose position a node has now. */
  standing(spot: Spot): Spot {
    const old = spot.isLater ? spot.partner : spot;
    return !old ? spot : this.moved.has(old) ? old.partner! : old;
  }

  /** The path of a spot's own cell, whether or not its node is in it. */
  pathOf(spot: Spot): Key[] {
    const path: Key[] = [];
    for (let at = spot; at.parent; at = this.standing(at.parent)) {
      const cell = this.cells.get(at);
      const { slot, index } = at.cursor;
      if (index !== undefined) path.push(cell ? cell.bin.countBefore(cell.at) : index);
      path.push(cell ? cell.bin.key : slot!);
    }
    return path.reverse();
  }

  cellOf(spot: Spot): Cell {
    if (!this.cells.has(spot)) this.layOut(spot.parent!, spot.cursor.slot!);
    return this.cells.get(spot)!;
  }

  change(spot: Spot, by: 1 | -1): void {
    const { bin, at } = this.cellOf(spot);
    bin.change(at, by);
  }

  private layOut(holder: Spot, slot: string): void {
    const bin = new Bin(slot);
    const place = (spot: Spot, isFilled: boolean): unknown =>
      this.cells.set(spot, { bin, at: bin.addCell(spot, isFilled) });
    const [old, next] = holder.isLater ? [holder.partner, holder] : [holder, holder.partner];
    if (!old || !next || !keepsList(old, next, slot)) {
      // Content that is written whole comes with its new nodes, but without those that will move in.
      for (const spot of holder.childrenIn(slot)) place(spot, !spot.isLater || !spot.partner);
      return;
    }
    const [olds, news] = [old.childrenIn(slot), next.childrenIn(slot)];
    const staying = stayers(news);
    let from = 0;
    for (const spot of news) {
      if (!staying.has(spot)) place(spot, false);
      else while (from <= spot.partner!.cursor.index!) place(olds[from++], true);
    }
    while (from < olds.length) place(olds[from++], true);
  }
}

/** Whether a key is a slot with a list in both versions of a node. */
export function keepsList(old: Spot, next: Spot, key: string): boolean {
  return [old, next].every(
    ({ node, cursor }) => Array.isArray(node[key]) && cursor.kind.slots.some(({ name }) => name === key),
  );
}
