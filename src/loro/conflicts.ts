// Lists the conflicts: what the document holds and nobody removed, but the tree does not show.

import { admit } from "../check/admit";
import { issuesOf, type Issue, type Key, type Path } from "../error";
import { isName, type Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { toList } from "../value/list";
import { own } from "../value/object";
import { byKey, isRemoved, type Cell, type Reason } from "./cell";
import { ENDED, fromJson, LOST, lostEntry, pathIn, slotNamed } from "./format";
import { slotIn } from "./slots";
import { findUndone } from "./undone";
import type { View } from "./view";

/** Where a conflict belongs. */
export interface Placed {
  /** The node's id, for `dismiss`. What has none goes by its Loro id. */
  readonly id: string | number;
  /** The id of the node that held it; absent at the top. */
  readonly parent: string | number | undefined;
  /** The parent's slot or, for a `"field"`, the node's own field. */
  readonly slot: string | Path | undefined;
}

/** The runtime side of the public `LiveConflict`. */
export interface Conflict extends Placed {
  readonly type: Reason | "field";
  readonly value: unknown;
  readonly issues?: readonly Issue[];
}

/** A conflict, with the cell that it is about. */
export interface Finding {
  readonly cell: Cell;
  readonly conflict: Conflict;
  /** For a node that an undo deleted, all the cells in the conflict's value. */
  readonly contents?: readonly Cell[];
}

/** A field's name or path, and a value that it does not show. */
export type LostField = [field: string | Path, value: unknown];

/** The reasons that the flag `hidden` may give. */
const RECORDED: readonly unknown[] = ["overfilled", "emptied", "check", "orphan"];

/** All conflicts, in an order that every peer agrees on. It costs their number, not the tree's size. */
export function findConflicts(view: View): Finding[] {
  const { schema, mirror, root } = view;
  const candidates = new Set<Cell>(mirror.top.children);
  for (const cell of view.conflicted) {
    candidates.add(cell);
    for (const child of cell.below)
      if (!child.isGone && (!child.holder || !child.isVisible)) candidates.add(child);
  }
  for (const cell of candidates)
    if (cell.isItem && !cell.isVisible) for (const child of cell.below) candidates.add(child);
  const undone = findUndone(view);
  const inUndone = new Set(undone.flatMap(({ contents }) => contents));
  const findings = [...candidates].sort(byKey).flatMap((cell): Finding[] => {
    if (isRemoved(cell)) return [];
    const place = { id: cell.shownId ?? cell.key, ...placeOf(cell) };
    const conflicts = lostFields(schema, cell).map(([slot, value]): Conflict => ({
      type: "field",
      ...place,
      slot,
      value,
    }));
    const type = cell === root || inUndone.has(cell) ? undefined : reasonFor(cell);
    if (type) conflicts.push(conflictFor(schema, cell, type));
    return conflicts.map((conflict) => ({ cell, conflict }));
  });
  for (const cell of [...view.reopened].sort(byKey)) {
    // One that was dismissed beneath a deleted node has no parent, and is restored as a copy.
    const isCopied =
      !cell.parent && !cell.isSeed && view.cellsWith(cell.id!).some(({ isVisible }) => isVisible);
    const type = cell.isSeed ? "seed" : (cell.fault?.reason ?? (cell.isItem ? "emptied" : "orphan"));
    if (!isCopied && !cell.isDeleted && !cell.wentWithParent)
      findings.push({ cell, conflict: conflictFor(schema, cell, type) });
  }
  for (const { copy, contents } of undone) {
    const type = copy.fault?.reason ?? (copy.isItem ? "emptied" : "orphan");
    findings.push({ cell: contents[0], conflict: conflictFor(schema, copy, type), contents });
  }
  return findings;
}

function conflictFor(schema: Schema, cell: Cell, type: Reason): Conflict {
  const { fault, breaks, flags } = cell;
  const recorded: Issue[] | undefined =
    typeof flags.why === "string" ? [{ code: "check-failed", path: [], message: flags.why }] : undefined;
  const issues = fault ? issuesIn(schema, cell) : type === "check" ? (breaks ?? recorded) : undefined;
  return {
    type,
    id: cell.shownId ?? cell.key,
    ...placeOf(cell),
    value: cell.content,
    ...(issues && { issues }),
  };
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

export function hidingReason({ flags, refusal }: Cell): Reason {
  return RECORDED.includes(flags.hidden) ? (flags.hidden as Reason) : (refusal ?? "orphan");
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
  return { parent: part.above?.shownId, slot: keys.length > 1 ? keys : (keys[0] as string | undefined) };
}

/** The merged values that a cell does not show, by field: first those that an update recorded, then those of the present. */
export function lostFields(schema: Schema, cell: Cell): LostField[] {
  const recorded = Object.keys(cell.flags)
    .filter((key) => key.startsWith(LOST))
    .sort()
    .map((key) => fromJson(cell.flags[key]))
    .filter((pair): pair is LostField => Array.isArray(pair) && toList(pair[0]).every(isName));
  const stranded = cell.strandedTexts.map(([key, text]): LostField => [fieldOf(key), text]);
  return [...recorded, ...revertedFields(schema, cell), ...stranded].filter(
    (pair) => !isDismissed(cell, pair),
  );
}

/** A dismissal names the very value, so it holds if another peer records that meanwhile, and not if they type on. */
export function isDismissed({ flags }: Cell, pair: LostField): boolean {
  return ENDED + lostEntry(pair)[0] in flags;
}

/** The field that a text's key stands for, as a conflict names it. */
export function fieldOf(key: string): string | Path {
  const path = pathIn(key)!;
  return path.length > 1 ? path : path[0];
}

/** Other fields go to their last writer in any merge, so only those that `mergeBy` names count as lost. */
export function revertedFields(schema: Schema, { reverted, data }: Cell): [string, unknown][] {
  return reverted
    .map((field): [string, unknown] => [field, own(data as Node, field)])
    .filter(([field, value]) => schema.mergeBy.has(field) && value !== undefined);
}

/** What is wrong with a cell that has a fault. Paths start at the cell. */
export function issuesIn(schema: Schema, cell: Cell): readonly Issue[] {
  const { raw, issues } = cell.fault!;
  if (issues.length > 0) return issues;
  const found = issuesOf(() => admit(schema, raw));
  const message = "found a required child that is missing or cannot be read.";
  return found.length > 0 ? found : [{ code: "bad-encoding", path: [], message }];
}
