// Finds the cell for each item of a slot in a new tree. A node has the cell with its id. A wrapper or a row
// has no id: it is known by being the same object, else by its fields and its nodes, and only else by its
// position. What another peer adds to a cell goes wherever that cell goes, so a wrong guess puts their work
// in the wrong wrapper.

import { hash } from "../api/values";
import { indexAt } from "../ids/id-index";
import type { Kind } from "../shape/kind";
import type { Node } from "../shape/node";
import { takeApart, type SlotItems } from "../shape/shell";
import { equals } from "../value/equals";
import { append, changedRange } from "../value/list";
import { groupBy } from "../value/map";
import { isObject, isRecord } from "../value/object";
import { isForeign, type Cell } from "./cell";
import type { View } from "./view";

/** What speaks for a cell as a wrapper's, from the strongest to the weakest. */
const SAME_OBJECT = 1000;
const SAME_NODE = 100;
const SAME_NAME = 2;
const SAME_NODES = 1.5;
const SAME_VALUE = 0.1;
const SAME_INDEX = 0.05;

interface Candidate {
  readonly at: number;
  readonly cell: Cell;
  readonly score: number;
}

export class Pairing {
  /** The new tree. */
  tree: Node | undefined;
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
    const wrappers = new Map<number, Kind>();
    for (let at = start; at < end; at++) {
      const item = items[at];
      const kind = isObject(item) ? slot.carrierKind?.(item) : undefined;
      if (isObject(item) && !kind) take(at, this.cellOf(item));
      else unnamed.push(at);
      if (kind) wrappers.set(at, kind);
    }
    if (wrappers.size > 0)
      for (const { at, cell } of this.rankWrappers(items, wrappers, olds, start, oldEnd))
        if (!cells[at]) take(at, cell);
    if (unnamed.length === 0) return cells;
    // A wrapper that is left takes a free cell of its form, if both follow the same paired item, or else precede it.
    const paired = new Set(cells.slice(start, end));
    for (const isBackward of wrappers.size > 0 ? [false, true] : []) {
      const oldGaps = gapsIn(olds, start, oldEnd, isBackward, (cell) => paired.has(cell));
      for (const [neighbour, places] of gapsIn(cells, start, end, isBackward, (cell) => paired.has(cell))) {
        const free = (oldGaps.get(neighbour) ?? []).map((at) => olds[at]).reverse();
        const byForm = groupBy(
          free.filter((cell) => cell.isItem && isObject(cell.data) && !this.uses(cell)),
          ({ data }) => Array.isArray(data),
        );
        for (const at of places)
          if (wrappers.has(at) && !cells[at]) take(at, byForm.get(Array.isArray(items[at]))?.pop());
      }
    }
    // A scalar takes the first free cell that has it.
    const free = new Map<unknown, Cell[]>();
    for (let at = oldEnd - 1; at >= start; at--)
      if (olds[at].isItem && !this.uses(olds[at])) append(free, olds[at].data, olds[at]);
    for (const at of unnamed) if (!wrappers.has(at)) take(at, free.get(items[at])?.pop());
    return cells;
  }

  /** A removed or hidden node that is inserted again gets its own cell back, with whatever others do to that meanwhile. */
  private cellOf(node: Node): Cell | undefined {
    const { view } = this;
    const id = view.schema.idOf(node);
    const cells = id === undefined ? [] : view.cellsWith(id).filter(isReusable);
    return cells.find(({ value }) => value === node) ?? cells.find(({ isVisible }) => isVisible) ?? cells[0];
  }

  /**
   * The cells that each new wrapper or row could have, the likeliest pairs first. A column that is renamed is known by
   * its cards, and one whose cards move away by its name.
   */
  private rankWrappers(
    items: readonly unknown[],
    wrappers: ReadonlyMap<number, Kind>,
    olds: readonly Cell[],
    start: number,
    end: number,
  ): Candidate[] {
    const free = olds.slice(start, end).filter(({ kind }) => kind);
    const oldsWith = new Map<string, Cell[]>();
    for (const cell of free) for (const [trait] of traitsOf(cell.data)) append(oldsWith, trait, cell);
    const news = Array.from(wrappers, ([at, kind]) => ({ at, kind, ...takeApart(kind, items[at] as Node) }));
    const newsWith = groupBy(
      news.flatMap(({ shell }) => traitsOf(shell)),
      ([trait]) => trait,
    );
    const withValue = groupBy(free, ({ value }) => value);
    const holders = new Map(news.map(({ at, kind }) => [at, this.holdersOf(kind, items[at] as Node)]));
    const shells = new Map(news.map(({ at, shell }) => [at, shell]));
    const places = new Map(olds.slice(start, end).map((cell, at) => [cell, start + at]));
    /** Whether an index has a changed wrapper with the fields of the one that was there. */
    const isAlike = (at: number): boolean =>
      shells.has(at) &&
      equals(olds[at].data, shells.get(at)) &&
      !this.view.wrapperCells.has(items[at] as Node);
    /** When a row's only card moves to an empty row, it looks as if the rows had changed places. */
    const isTransfer = (cell: Cell, to: number): boolean => {
      const from = places.get(cell)!;
      return (
        items.length === olds.length &&
        from !== to &&
        isAlike(from) &&
        isAlike(to) &&
        (olds[to].shown.length === 0 || holders.get(to)!.has(olds[to])) &&
        [...holders.get(from)!.keys()].every((holder) => holder === cell)
      );
    };

    const candidates: Candidate[] = [];
    for (const { at, shell, groups } of news) {
      const item = items[at] as Node;
      const scores = new Map<Cell, number>();
      const add = (cell: Cell, score: number): unknown => scores.set(cell, (scores.get(cell) ?? 0) + score);
      const elsewhere = this.view.wrapperCells.get(item);
      const same =
        withValue.get(item)?.shift() ?? (elsewhere?.value === item && this.hasLeft(elsewhere) && elsewhere);
      if (same) add(same, SAME_OBJECT);
      for (const [trait, score] of traitsOf(shell))
        if (oldsWith.get(trait)?.length === 1 && newsWith.get(trait)!.length === 1)
          add(oldsWith.get(trait)![0], score);
      const isAroundOne = wrapsOne(item, groups);
      for (const [cell, share] of holders.get(at)!) {
        // One from another slot must have moved as a whole. Else it is only its nodes that came here.
        const isMoved =
          share > 0.5 && (isAroundOne || (equals(cell.data, shell) && !this.isStillThere(cell)));
        if (places.has(cell) ? share > 0.5 && (isAroundOne || !isTransfer(cell, at)) : isMoved)
          add(cell, share * (isAroundOne ? SAME_NODE : SAME_NODES));
      }
      for (const [cell, score] of scores)
        if (Array.isArray(cell.data) === Array.isArray(item))
          candidates.push({ at, cell, score: score + (olds[at] === cell ? SAME_INDEX : 0) });
    }
    return candidates.sort((a, b) => b.score - a.score);
  }

  /** The wrappers that held the nodes of a new one, each with the share of its children that those come from. */
  private holdersOf(kind: Kind, part: Node): Map<Cell, number> {
    const shares = new Map<Cell, number>();
    for (const { slot, items } of takeApart(kind, part).groups) {
      for (const item of items.filter(isObject)) {
        const inner = slot.carrierKind?.(item);
        const cells: Iterable<[Cell | undefined, number]> = inner
          ? this.holdersOf(inner, item)
          : [[this.cellOf(item), 1]];
        for (const [cell, share] of cells) {
          const holder = cell?.holder;
          if (holder?.isItem && isReusable(holder))
            shares.set(holder, (shares.get(holder) ?? 0) + share / holder.shown.length);
        }
      }
    }
    return shares;
  }

  /** The wrappers in the new version of the node that showed a wrapper. */
  private wrappersBeside(cell: Cell): [Kind, Node][] {
    const { schema } = this.view;
    let owner = cell;
    while (owner.isItem && owner.holder) owner = owner.holder;
    const id = owner.shownId;
    const node = id === undefined ? undefined : indexAt(schema, this.tree!).position(id)?.node;
    const parts: [Kind, Node][] = node ? [[schema.kindOf(node), node]] : [];
    for (const [kind, part] of parts)
      for (const { slot, items } of takeApart(kind, part).groups)
        for (const item of items.filter(isObject)) {
          const inner = slot.carrierKind?.(item);
          if (inner) parts.push([inner, item]);
        }
    return parts.slice(1);
  }

  /** Whether a wrapper's very object is here alone. One with no nodes can also stand in two places. */
  private hasLeft(cell: Cell): boolean {
    if (!cell.isVisible || !isReusable(cell)) return false;
    return !this.wrappersBeside(cell).some(([, part]) => part === cell.value);
  }

  /** Whether the node that showed a wrapper still has one with its fields. */
  private isStillThere(cell: Cell): boolean {
    return this.wrappersBeside(cell).some(([kind, part]) => equals(takeApart(kind, part).shell, cell.data));
  }
}

/** The indexes of a range's unpaired items, by the paired cell that is nearest before them or, going backward, after. */
function gapsIn(
  cells: readonly (Cell | undefined)[],
  start: number,
  end: number,
  isBackward: boolean,
  isPaired: (cell: Cell) => boolean,
): Map<Cell | undefined, number[]> {
  const gaps = new Map<Cell | undefined, number[]>();
  let neighbour: Cell | undefined;
  for (let step = 0; step < end - start; step++) {
    const at = isBackward ? end - 1 - step : start + step;
    const cell = cells[at];
    if (cell && isPaired(cell)) neighbour = cell;
    else append(gaps, neighbour, at);
  }
  return gaps;
}

/** Loro cannot move a node that it has deleted, a seed stays a seed, and what cannot be read is never written over. */
function isReusable({ parent, fault }: Cell): boolean {
  return parent !== undefined && !isForeign(fault?.reason);
}

/** Whether a carrier is a record with a single slot that holds a node, and so has no meaning without that node. */
export function wrapsOne(carrier: Node, groups: readonly SlotItems[]): boolean {
  return !Array.isArray(carrier) && groups.some(({ isList }) => !isList);
}

/** What a wrapper's shell may be known by, if no other in its list has the same: all of it, and each field. */
function traitsOf(shell: unknown): [trait: string, score: number][] {
  const fields = isRecord(shell) ? Object.entries(shell) : [];
  const traits = fields.map(([key, value]): [string, number] => [
    `${key} ${hash([value])}`,
    typeof value === "string" ? SAME_NAME : SAME_VALUE,
  ]);
  return [...traits, [String(hash(shell)), SAME_NAME]];
}
