// Puts a cell's children in its slots. After a merge a slot may have too many, too few, or some of the wrong
// kind.

import { kindFault, takesScalar } from "../check/slot";
import type { Kind } from "../shape/kind";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { slotAt, takeApart, type SlotItems } from "../shape/shell";
import type { Slot } from "../shape/slot";
import { getOrInsert } from "../value/map";
import { hasOwn, isObject, isRecord, isShallowEqual, own, put, valueAt } from "../value/object";
import { isForeign, type Cell, type Reason } from "./cell";
import { FOR_GOOD, SLOT, slotName, slotNamed } from "./format";

/** The children that one slot shows. */
export interface Filling extends Pick<SlotItems, "slot" | "keys"> {
  isList: boolean;
  cells: Cell[];
}

export interface FilledSlots {
  readonly fillings: readonly Filling[];
  /** Why a slot has too few children, if one has. It then shows its invalid children too. */
  readonly shortage: Reason | undefined;
  /** How many children the slots lack. */
  readonly lack: number;
}

/** Builds an item that is a wrapper or a row, as the kind that its slot takes it for. */
export type BuildItem = (cell: Cell, kind: Kind, slot: Slot) => void;

/** Puts a cell's children in its slots, and gives a `refusal` to each that finds no room. */
export function fillSlots(
  schema: Schema,
  cell: Cell,
  kind: Kind,
  data: Node,
  buildItem: BuildItem,
): FilledSlots {
  const fillings = bySlot(cell, kind);
  for (const slot of kind.slots)
    if (slot.spec && !fillings.has(slot.key))
      fillings.set(slot.key, { slot, keys: slot.keys() as string[], isList: slot.allows(true), cells: [] });
  let shortage: Reason | undefined;
  let lack = 0;
  for (const filling of fillings.values()) {
    const { slot, keys, cells } = filling;
    const stored = valueAt(data, keys);
    for (const child of cells) child.refusal = refusalOf(schema, slot, child, buildItem);
    let fit = cells.filter(
      (child) => !child.refusal && (!child.isFlagged || child.isNeeded) && !isBareWrapper(child),
    );
    if (!slot.spec)
      filling.isList = Array.isArray(stored) || fit.some((child) => slotNamed(slotIn(cell, child))?.isList);
    // A check above may hide only the children that their own slot can spare.
    let spare = fit.length - Math.max(slot.minCount, filling.isList ? (slot.spec?.min ?? 0) : 0);
    for (const child of fit) if (child.breaks && spare-- > 0) child.refusal = "check";
    fit = fit.filter(({ refusal }) => !refusal);
    const most = !filling.isList ? 1 : (slot.spec?.max ?? Infinity);
    for (const child of fit.splice(most)) child.refusal = "overfilled";
    filling.cells = fit;

    const hasList = filling.isList && (fit.length > 0 || Array.isArray(stored));
    const least = hasList ? (slot.spec?.min ?? 0) : slot.minCount;
    if (fit.length >= least) continue;
    // A slot that was never written, or that holds what this peer cannot read, is not one that a merge emptied.
    const foreign = cells.find((child) => !child.isFlagged && isForeign(child.refusal))?.refusal;
    const reason = foreign ?? (stored === undefined && cells.length === 0 ? "invalid" : "emptied");
    const restored = foreign ? [] : restorable(cells).slice(0, least - fit.length);
    const isShort = fit.length + restored.length < least;
    const invalid = isShort
      ? cells.filter((child) => child.fault && !child.isFlagged).slice(0, most - fit.length)
      : [];
    const chosen = new Set([...fit, ...(isShort ? invalid : restored)]);
    filling.cells = cells.filter((child) => chosen.has(child));
    lack += least - fit.length - restored.length;
    if (isShort && !isForeign(shortage)) shortage = reason;
  }
  return { fillings: [...fillings.values()], shortage, lack };
}

/** The name of a child's slot in the cell that is to show it. */
export function slotIn(cell: Cell, child: Cell): unknown {
  return child.parent === cell ? child.slot : child.flags[SLOT + cell.key];
}

/** The children by their slots' keys. One peer may have made a list where another put a lone node. */
function bySlot(cell: Cell, kind: Kind): Map<string, Filling> {
  const fillings = new Map<string, Filling>();
  const named = new Map<unknown, Filling | undefined>();
  for (const child of cell.below) {
    // Undoing a move takes its slot away, yet another peer's undo may put the node there again.
    const name = slotIn(cell, child) ?? soleSlot(kind);
    if (!named.has(name)) {
      const place = slotNamed(name);
      const slot = place && slotAt(kind, place.keys, place.isList);
      const key = slot && (slot.spec ? slot.key : slotName(place.keys, false));
      if (slot && !fillings.has(key!)) fillings.set(key!, { slot, ...place, cells: [] });
      named.set(name, slot && fillings.get(key!));
    }
    const filling = named.get(name);
    if (filling) filling.cells.push(child);
    else child.refusal = name === undefined ? "orphan" : "unknown";
  }
  return fillings;
}

function soleSlot({ slots }: Kind): string | undefined {
  const [slot] = slots;
  if (slots.length !== 1 || slot.holdsCarriers) return undefined;
  return slotName(slot.keys(), slot.allows(true));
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
function isBareWrapper({ flags, shown }: Cell): boolean {
  return flags.wraps !== undefined && shown.length === 0;
}

/** The children that may come back: the last removed first, and the hidden ones last. */
function restorable(cells: readonly Cell[]): Cell[] {
  const time = ({ flags }: Cell): number => Number(flags.gone) || 0;
  return cells
    .filter((child) => child.isFlagged && !child.refusal && child.flags.gone !== FOR_GOOD)
    .sort((a, b) => time(b) - time(a));
}

/**
 * An unchecked part with these data and children. The records on the way to a child are made if need be. Where
 * one peer made a list of what another made a record, or put data in an `"auto"` slot, the children are left out.
 */
export function assemble(kind: Kind, data: Node, fillings: readonly Filling[], previous: unknown): Node {
  const { shell: empty, records } = takeApart(kind, data);
  let shell = empty;
  /** By record, those of its keys that lead to children, in their order. */
  const ordered = new Map<unknown, Set<string>>();
  for (const filling of fillings) {
    const { slot, keys, isList, cells } = filling;
    const values = cells.map(({ content }) => content);
    if (keys.length === 0) shell = values as unknown as Node;
    const isRequired = isList && slot.spec && !slot.spec.optional && !slot.spec.nullable;
    if (keys.length === 0 || (cells.length === 0 && !isRequired)) continue;
    let holder = shell;
    const isStored = keys.every((key, step) => {
      const [old, isLast] = [own(holder, key), step === keys.length - 1];
      if (isLast ? isRecord(old) || (slot.isAuto && !kind.slotIn(holder, key)) : Array.isArray(old))
        return false;
      const content = isLast ? (isList ? values : values[0]) : isRecord(old) ? old : {};
      // Keys that a "*" reached come in the order of their children.
      if (slot.star || slot.isAuto) {
        const order = getOrInsert(ordered, holder, () => new Set<string>());
        delete holder[key];
        order.delete(key);
        order.add(key);
      }
      put(holder, key, content);
      holder = content as Node;
      return true;
    });
    if (!isStored) for (const child of cells.splice(0)) child.refusal = "overfilled";
  }
  const pairs: [Node, unknown][] =
    records.size > 1 || ordered.size > 0 || kind.isReordered ? [[shell, previous]] : [];
  for (const [record, old] of pairs) {
    if (!isRecord(record) || !isRecord(old)) continue;
    if (record !== shell || ordered.has(record) || kind.isReordered)
      keepKeyOrder(record, ordered.get(record) ?? new Set(), old);
    for (const [key, value] of Object.entries(record))
      if (records.has(value) || ordered.has(value)) pairs.push([value as Node, own(old, key)]);
  }
  return shell;
}

/** The document orders only the keys that have children. The others stay where they were, if those do. */
function keepKeyOrder(record: Node, order: ReadonlySet<string>, old: Node): void {
  const keys = Object.keys(old).filter((key) => hasOwn(record, key));
  const withChildren = keys.filter((key) => order.has(key));
  if (!isShallowEqual(withChildren, [...order]) || isShallowEqual(keys, Object.keys(record))) return;
  for (const key of keys) {
    const value = own(record, key);
    delete record[key];
    put(record, key, value);
  }
}
