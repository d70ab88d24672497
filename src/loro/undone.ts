// The conflicts for nodes that an undo has deleted, although they held more than the insertion that it took back.
//
// Ann inserts a row, Bob types in it, and Ann undoes. Loro then deletes each node of her insertion, one by one, and
// keeps their maps. Nothing can move or change a deleted node but her redo. So the row is put together again from
// copies of its cells, inserting it makes new Loro nodes, and the end of its conflict is recorded on the root.

import type { TreeID } from "loro-crdt";
import { Builder } from "./build";
import { byKey, Cell, NONE } from "./cell";
import { ENDED, fingerprintData, makerOf, SLOT } from "./format";
import { slotIn } from "./slots";
import type { View } from "./view";

/** A deleted subtree, put together again. */
export interface Undone {
  /** The copy of its top cell, which has been built. */
  readonly copy: Cell;
  /** The cells whose copies are in its value, each after its holder. */
  readonly contents: readonly Cell[];
}

/** The deleted subtrees that are conflicts. None is inside another. */
export function findUndone({ schema, mirror, root }: View): Undone[] {
  const isOpen = (cell: Cell): boolean => {
    const [key, value] = endOf(cell);
    return !cell.isGone && cell.flags.with === undefined && root!.flags[key] !== value;
  };
  const builder = new Builder(schema, (cell, shown) => (cell.shown = shown));
  const listed = new Set<Cell>();
  const found: Undone[] = [];
  for (const top of [...mirror.undone].filter(isOpen).sort(byAge)) {
    if (listed.has(top)) continue;
    const slotKey = Object.keys(top.flags)
      .sort()
      .find((key) => key[0] === SLOT);
    const copy = copyIn(slotKey ? mirror.find(slotKey.slice(1) as TreeID) : undefined, top);
    const originals = new Map([[copy, top]]);
    const taken = new Set([top]);
    const isWhole = (cell: Cell): boolean => !cell.isDeleted && !cell.isItem;
    for (const [holder, cell] of originals) {
      if (isWhole(cell)) continue;
      // What was inserted with a node was made after it, by the same peer.
      const deleted = mirror.formerChildren
        .get(cell.key)
        .filter(
          (child) => child.isDeleted && makerOf(child.key) === makerOf(cell.key) && byAge(cell, child) < 0,
        )
        .filter((child) => isOpen(child) && !listed.has(child) && !taken.has(child));
      holder.children = [...deleted.sort(byAge), ...cell.below].map((child) => {
        const inner = copyIn(holder, child, cell);
        originals.set(inner, child);
        taken.add(child);
        return inner;
      });
    }
    for (const [inner, cell] of [...originals].reverse()) if (!isWhole(cell)) builder.build(inner);
    const copies = [copy];
    for (const inner of copies)
      if (!isWhole(originals.get(inner)!)) for (const child of inner.shown) copies.push(child);
    const contents = copies.map((inner) => originals.get(inner)!);
    for (const cell of contents) listed.add(cell);
    found.push({ copy, contents });
  }
  return found;
}

/** The root's entry that ends a deleted cell's conflict. Typing that arrives later changes the value, and opens it again. */
export function endOf({ key, data }: Cell): [key: string, value: number] {
  return [ENDED + key, fingerprintData(data)];
}

function copyIn(parent: Cell | undefined, cell: Cell, original = parent): Cell {
  const slot = original && slotIn(original, cell);
  return Object.assign(new Cell(cell.key), cell, { parent, slot, guests: NONE });
}

function byAge(a: Cell, b: Cell): number {
  return parseInt(a.key) - parseInt(b.key) || byKey(a, b);
}
