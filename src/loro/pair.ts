// Finds the cell for each item of a slot in a new tree. A node has the cell with its id. A wrapper, a row or
// a scalar has no id, and is known by the nodes in it or by its position.

import type { Kind } from "../shape/kind";
import type { Node } from "../shape/node";
import { takeApart, type SlotItems } from "../shape/shell";
import { append, changedRange } from "../value/list";
import { isObject } from "../value/object";
import { isForeign, type Cell } from "./cell";
import type { View } from "./view";

export class Pairing {
  private readonly claim = Symbol();

  constructor(private readonly view: View) {}

  /** Whether the new tree uses a cell. The cells inside an unchanged subtree are not visited, and so do not count. */
  uses(cell: Cell): boolean {
    return cell.claim === this.claim;
  }

  /** A cell for each item of a slot, or `undefined` where it needs a new one. `olds` are those that the slot showed. */
  pair({ slot, items }: SlotItems, olds: readonly Cell[]): (Cell | undefined)[] {
    const cells = items.map((): Cell | undefined => undefined);
    const take = (at: number, cell: Cell | undefined): boolean => {
      if (!cell || this.uses(cell)) return false;
      cell.claim = this.claim;
      cells[at] = cell;
      return true;
    };
    const [start, end, oldEnd] = changedRange(
      items,
      olds,
      (item, old, at) => old.value === item && take(at, old),
    );

    const unnamed: number[] = [];
    for (let at = start; at < end; at++) {
      const item = items[at];
      const kind = isObject(item) ? slot.carrierKind?.(item) : undefined;
      if (isObject(item) && !kind) take(at, this.cellOf(item));
      else if (!kind || !take(at, this.carrierOf(kind, item as Node))) unnamed.push(at);
    }
    // What has no id, and holds none to know it by, takes the first free cell of the same form: a list, a record, or that scalar.
    const formOf = (item: unknown): unknown =>
      isObject(item) ? (Array.isArray(item) ? Array : Object) : item;
    const free = new Map<unknown, Cell[]>();
    for (let at = oldEnd - 1; at >= start; at--)
      if (olds[at].isItem && !this.uses(olds[at])) append(free, formOf(olds[at].data), olds[at]);
    for (const at of unnamed) take(at, free.get(formOf(items[at]))?.pop());
    return cells;
  }

  /** A removed or hidden node that is inserted again gets its own cell back, with whatever others do to that meanwhile. */
  private cellOf(node: Node): Cell | undefined {
    const { view } = this;
    const id = view.schema.idOf(node);
    const cells = id === undefined ? [] : view.cellsWith(id).filter(isReusable);
    return cells.find(({ value }) => value === node) ?? cells.find(({ isVisible }) => isVisible) ?? cells[0];
  }

  /** The wrapper or row, most of whose nodes are in this one. */
  private carrierOf(kind: Kind, part: Node): Cell | undefined {
    const votes = new Map<Cell, number>();
    for (const { slot, items } of takeApart(kind, part).groups) {
      for (const item of items) {
        const holder = isObject(item) && !slot.carrierKind?.(item) ? this.cellOf(item)?.holder : undefined;
        if (!holder?.isItem || !isReusable(holder) || Array.isArray(holder.data) !== Array.isArray(part))
          continue;
        if (2 * votes.set(holder, (votes.get(holder) ?? 0) + 1).get(holder)! > holder.shown.length)
          return holder;
      }
    }
    return undefined;
  }
}

/** Loro cannot move a node that it has deleted, a seed stays a seed, and what cannot be read is never written over. */
function isReusable({ parent, fault }: Cell): boolean {
  return parent !== undefined && !isForeign(fault?.reason);
}
