// What the document holds, nobody removed, and the tree does not show.

import { admit } from "../check/admit";
import { issuesOf, type Issue, type Key, type Path } from "../error";
import type { Name, Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { own } from "../value/object";
import { slotIn } from "./slots";
import { byKey, type Cell, type Reason } from "./cell";
import { fromJson, LOST, slotNamed } from "./format";
import type { View } from "./view";

/** The runtime side of the public `LiveConflict`. */
export interface Conflict {
  readonly type: Reason | "field";
  readonly id: Name;
  readonly parent: Name | undefined;
  readonly slot: string | Path | undefined;
  readonly value: unknown;
  readonly issues?: readonly Issue[];
}

export interface Finding {
  readonly cell: Cell;
  readonly conflict: Conflict;
}

/** The reasons that a mark may give. */
const RECORDED: readonly unknown[] = ["overfilled", "emptied", "check", "orphan"];

/** All conflicts, in an order that every peer agrees on. It costs their number, not the tree's size. */
export function findConflicts(view: View): Finding[] {
  const { schema, mirror, root } = view;
  const suspects = new Set<Cell>(mirror.top.children);
  for (const cell of view.troubled) {
    suspects.add(cell);
    for (const child of cell.below)
      if (!child.isGone && (!child.holder || !child.isVisible)) suspects.add(child);
  }
  for (const cell of suspects)
    if (cell.isItem && !cell.isVisible) for (const child of cell.below) suspects.add(child);
  return [...suspects].sort(byKey).flatMap((cell) => {
    if (isRemoved(cell)) return [];
    const id = cell.alias ?? cell.id ?? cell.key;
    const conflicts = lostFields(schema, cell).map(([slot, value]): Conflict => ({
      type: "field",
      id,
      parent: placeOf(cell).parent,
      slot,
      value,
    }));
    const type = cell === root ? undefined : reasonFor(cell);
    if (type) {
      const value = cell.fault ? cell.fault.raw : cell.value;
      conflicts.push({
        type,
        id,
        ...placeOf(cell),
        value,
        ...(cell.fault && { issues: issuesIn(schema, cell) }),
      });
    }
    return conflicts.map((conflict) => ({ cell, conflict }));
  });
}

/** Whether someone removed a cell, alone or with all that lies between it and a removed ancestor. */
export function isRemoved(cell: Cell): boolean {
  for (; ; cell = cell.above!) {
    if (cell.isDeleted || (cell.isGone && !cell.holder)) return true;
    if (!cell.isGone && !cell.wentWithParent) return false;
  }
}

/** Why a cell is a conflict, if it is one. The nodes in a wrapper or a row are reported in its stead. */
function reasonFor(cell: Cell): Reason | undefined {
  if (!cell.above) return cell.isSeed ? "seed" : "invalid";
  if (cell.isItem && cell.damage.length === 0) return undefined;
  let reason: Reason | undefined;
  for (let part = cell; part.above; part = part.above) {
    if (!part.holder) reason = hidingReason(part);
    else if (isRemoved(part.above)) reason ??= "orphan";
    if (!part.above.isItem) break;
    // What an item holds goes unread while that item has no place itself.
    if (isRemoved(part.above)) reason = "orphan";
  }
  return reason && (cell.fault?.reason ?? reason);
}

export function hidingReason({ notes, refusal }: Cell): Reason {
  return RECORDED.includes(notes.hidden) ? (notes.hidden as Reason) : (refusal ?? "orphan");
}

/** The id of the nearest node above a cell, and the way from there to the cell's slot. */
function placeOf(cell: Cell): Pick<Conflict, "parent" | "slot"> {
  let keys: Key[] = [];
  let part = cell;
  for (; part.above; part = part.above) {
    const index =
      part === cell ? -1 : part.above.shown.filter(({ slot }) => slot === part.slot).indexOf(part);
    keys = [...(slotNamed(slotIn(part.above, part))?.keys ?? []), ...(index < 0 ? [] : [index]), ...keys];
    if (!part.above.isItem) break;
  }
  const { above } = part;
  return {
    parent: above?.alias ?? above?.id,
    slot: keys.length > 1 ? keys : (keys[0] as string | undefined),
  };
}

/** The merged values that a cell does not show, by field: first those on record, then those of the present. */
function lostFields(schema: Schema, cell: Cell): [string, unknown][] {
  const recorded = Object.keys(cell.notes)
    .filter((key) => key.startsWith(LOST))
    .sort()
    .map((key) => fromJson(cell.notes[key]))
    .filter((pair): pair is [string, unknown] => Array.isArray(pair) && typeof pair[0] === "string");
  return [...recorded, ...overruledFields(schema, cell)];
}

/** Other fields go to their last writer in any merge, so only those that `mergeBy` names count as lost. */
export function overruledFields(schema: Schema, { overruled, data }: Cell): [string, unknown][] {
  return overruled
    .map((field): [string, unknown] => [field, own(data as Node, field)])
    .filter(([field, value]) => schema.mergeBy.has(field) && value !== undefined);
}

/** What is wrong with a cell that has a fault. Paths start at the cell. */
export function issuesIn(schema: Schema, cell: Cell): readonly Issue[] {
  const { raw, issues } = cell.fault!;
  if (issues.length > 0) return issues;
  const found = issuesOf(() => admit(schema, raw));
  if (found.length > 0) return found;
  return [
    { code: "bad-encoding", path: [], message: "found a required child that is missing or cannot be read." },
  ];
}
