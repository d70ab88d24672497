import type { Path } from "../error";
import { HOLE, type Spot } from "../match/spot";
import { slotIndex } from "../shape/schema";
import { own } from "../value/object";
import type { Edit } from "./edits";

/** One thing that a side of a merge did. */
export interface Change {
  readonly type: "set" | "insert" | "move" | "remove";
  /** Where the node stands in that side's tree; for a removal, where it stood in the base. */
  readonly path: Path;
  readonly id?: string | number;
  /** For `"set"`, the field. */
  readonly field?: string;
  /** For `"set"`, the field's new value, absent if it was deleted. Otherwise the node. */
  readonly value?: unknown;
}

/** Changes that could not all be kept, as plain data. */
export interface Conflict {
  /**
   * `"field"`: one field changed two ways. `"move"`: one node put in two places. `"remove"`: a removal
   * against a change at or beneath the node. `"cycle"`: moves that would put a node inside itself.
   * `"schema"`: changes that would make the tree invalid.
   */
  readonly type: "field" | "move" | "remove" | "cycle" | "schema";
  /** Where the node in question stands in the base, or its parent if it is new. */
  readonly path: Path;
  readonly id?: string | number;
  readonly message: string;
  /** The losing side's list is complete. The winning side's is empty if no one change of it is to blame. */
  readonly ours: readonly Change[];
  readonly theirs: readonly Change[];
  /** Whose changes are in the tree. `resolve` always sees `"ours"`, the default. */
  readonly winner: "ours" | "theirs" | "resolved";
}

/** A side, `{ value }` for a new value of a field in conflict, or nothing to let ours win. */
export type Resolution = "ours" | "theirs" | { readonly value: unknown } | undefined | void;

export function toConflict(
  type: Conflict["type"],
  message: string,
  item: Spot,
  ours: readonly Edit[],
  theirs: readonly Edit[],
): Conflict {
  return {
    type,
    ...whereIs(item),
    message,
    ours: ours.map(toChange),
    theirs: theirs.map(toChange),
    winner: "ours",
  };
}

/** Orders conflicts by their paths, a parent's before its children's. */
export function byPath({ path: a }: Conflict, { path: b }: Conflict): number {
  const fork = a.findIndex((key, at) => key !== b[at]);
  return fork < 0 || fork >= b.length ? a.length - b.length : a[fork] < b[fork] ? -1 : 1;
}

function toChange(edit: Edit): Change {
  const { type, spot } = edit;
  if (type !== "set") return { type, ...whereIs(spot), value: spot.node === HOLE ? null : spot.node };
  const value = slotIndex(spot.cursor.kind, edit.key) < 0 ? edit.value : own(spot.node, edit.key);
  return { type, ...whereIs(spot), field: edit.key, ...(value !== undefined && { value }) };
}

function whereIs({ cursor, id }: Spot): Pick<Change, "path" | "id"> {
  return id === undefined ? { path: cursor.path } : { path: cursor.path, id };
}
