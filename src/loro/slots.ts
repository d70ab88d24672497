// Which of a cell's children its slots show.

import { kindFault, takesScalar } from "../check/slot";
import type { Kind } from "../shape/kind";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import type { Slot } from "../shape/slot";
import { isObject, isRecord, own, put, valueAt } from "../value/object";
import { isForeign, type Cell, type Reason } from "./cell";
import { FOR_GOOD, SLOT, slotName, slotNamed } from "./format";
import { slotAt, split } from "../shape/shell";

/** The children that one slot shows. */
export interface Seating {
  readonly slot: Slot;
  readonly keys: readonly string[];
  isList: boolean;
  cells: Cell[];
}

export interface Arrangement {
  readonly seatings: readonly Seating[];
  /** Why a slot has too few children, if one has. It then shows its invalid children too. */
  readonly shortage: Reason | undefined;
  readonly lack: number;
}

/** Builds an item that is a wrapper or a row, as the kind that its slot takes it for. */
export type BuildItem = (cell: Cell, kind: Kind, slot: Slot) => void;

/** Seats the children, and gives a refusal to each that has no seat. */
export function arrange(
  schema: Schema,
  cell: Cell,
  kind: Kind,
  data: Node,
  buildItem: BuildItem,
): Arrangement {
  const seatings = bySlot(cell, kind);
  for (const slot of kind.slots)
    if (slot.spec && !seatings.has(slot.key))
      seatings.set(slot.key, {
        slot,
        keys: slot.isKeyed ? [slot.key] : [],
        isList: slot.allows(true),
        cells: [],
      });
  let shortage: Reason | undefined;
  let lack = 0;
  for (const seating of seatings.values()) {
    const { slot, keys, cells } = seating;
    const stored = valueAt(data, keys);
    for (const child of cells) child.refusal = refusalOf(schema, slot, child, buildItem);
    const fit = cells.filter((child) => !child.refusal && !child.isMarked && !isBareWrapper(child));
    if (!slot.spec) seating.isList = Array.isArray(stored) || fit.some((child) => isListed(cell, child));
    const most = !seating.isList ? 1 : (slot.spec?.max ?? Infinity);
    for (const child of fit.splice(most)) child.refusal = "overfilled";
    seating.cells = fit;

    const hasList = seating.isList && (fit.length > 0 || Array.isArray(stored));
    const least = hasList ? (slot.spec?.min ?? 0) : slot.minCount;
    if (fit.length >= least) continue;
    // A slot that was never written, or that holds what this peer cannot read, is not one that a merge emptied.
    const foreign = cells.find((child) => !child.isMarked && isForeign(child.refusal))?.refusal;
    const reason = foreign ?? (stored === undefined && cells.length === 0 ? "invalid" : "emptied");
    const reserves = foreign ? [] : reservesAmong(cells).slice(0, least - fit.length);
    const isShort = fit.length + reserves.length < least;
    const invalid = isShort
      ? cells.filter((child) => child.fault && !child.isMarked).slice(0, most - fit.length)
      : [];
    const seated = new Set([...fit, ...(isShort ? invalid : reserves)]);
    seating.cells = cells.filter((child) => seated.has(child));
    lack += least - fit.length - reserves.length;
    if (isShort && !isForeign(shortage)) shortage = reason;
  }
  return { seatings: [...seatings.values()], shortage, lack };
}

/** The name of a child's slot in the cell that is to show it. */
export function slotIn(cell: Cell, child: Cell): unknown {
  return child.parent === cell ? child.slot : child.notes[SLOT + cell.key];
}

function isListed(cell: Cell, child: Cell): boolean {
  return slotNamed(slotIn(cell, child))?.isList ?? false;
}

/** The children by their slots' keys. One peer may have made a list where another put a lone node. */
function bySlot(cell: Cell, kind: Kind): Map<string, Seating> {
  const seatings = new Map<string, Seating>();
  const named = new Map<unknown, Seating | undefined>();
  for (const child of cell.below) {
    // Undoing a move takes its slot away, yet another peer's undo may put the node there again.
    const name = slotIn(cell, child) ?? soleSlot(kind);
    if (!named.has(name)) {
      const place = slotNamed(name);
      const slot = place && slotAt(kind, place.keys, place.isList);
      const key = slot && (slot.spec ? slot.key : slotName(place.keys, false));
      if (slot && !seatings.has(key!)) seatings.set(key!, { slot, ...place, cells: [] });
      named.set(name, slot && seatings.get(key!));
    }
    const seating = named.get(name);
    if (seating) seating.cells.push(child);
    else child.refusal = name === undefined ? "orphan" : "unknown";
  }
  return seatings;
}

function soleSlot({ slots }: Kind): string | undefined {
  const [slot] = slots;
  if (slots.length !== 1 || slot.holdsCarriers) return undefined;
  return slotName(slot.isKeyed ? [slot.key] : [], slot.allows(true));
}

function refusalOf(schema: Schema, slot: Slot, child: Cell, buildItem: BuildItem): Reason | undefined {
  const { data } = child;
  if (child.isItem) {
    const kind = isObject(data) ? slot.carrierKind?.(data) : undefined;
    if (kind) buildItem(child, kind, slot);
    else if (isObject(data) || !takesScalar(schema, slot, data)) return "unknown";
  } else if (slot.holdsCarriers || kindFault(slot, schema.tagOf((child.value ?? data) as Node)))
    return "unknown";
  return child.fault?.reason;
}

/** Two peers who move one node into new wrappers leave one of them empty. */
function isBareWrapper({ notes, shown }: Cell): boolean {
  return notes.wraps !== undefined && shown.length === 0;
}

/** The children that may come back: the last removed first, and the hidden ones last. */
function reservesAmong(cells: readonly Cell[]): Cell[] {
  const time = ({ notes }: Cell): number => Number(notes.gone) || 0;
  return cells
    .filter((child) => child.isMarked && !child.refusal && child.notes.gone !== FOR_GOOD)
    .sort((a, b) => time(b) - time(a));
}

/**
 * An unchecked part with these data and children. The records on the way to a child are made if need be. Where
 * one peer made a list of what another made a record, the later children lose their seats.
 */
export function assemble(kind: Kind, data: Node, seatings: readonly Seating[]): Node {
  let { shell } = split(kind, data);
  for (const seating of seatings) {
    const { slot, keys, isList, cells } = seating;
    const values = cells.map((child) => (child.fault ? child.fault.raw : child.value));
    if (keys.length === 0) shell = values as unknown as Node;
    const isRequired = isList && slot.spec && !slot.spec.optional && !slot.spec.nullable;
    if (keys.length === 0 || (cells.length === 0 && !isRequired)) continue;
    let holder = shell;
    const isSeated = keys.every((key, step) => {
      const [old, isLast] = [own(holder, key), step === keys.length - 1];
      if (isLast ? isRecord(old) : Array.isArray(old)) return false;
      const content = isLast ? (isList ? values : values[0]) : isRecord(old) ? old : {};
      // Keys that a "*" reached come in the order of their children.
      if (slot.star) delete holder[key];
      put(holder, key, content);
      holder = content as Node;
      return true;
    });
    if (!isSeated) for (const child of cells.splice(0)) child.refusal = "overfilled";
  }
  return shell;
}
