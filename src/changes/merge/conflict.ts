// Conflicts as users get them: plain data that names nodes by path and id, and never a carrier.

import type { Path } from "../../error";
import type { Occurrence } from "../../pair/occurrence";
import { contentOf, membersOf, nodeOf } from "../../pair/parts";
import { pathOf } from "../../read/position";
import type { Edit } from "./edits";

/** One thing that a side of a merge did. */
export interface Change {
  readonly type: "set" | "insert" | "move" | "remove";
  /** Where the node stands in that side's tree; for a removal, where it stood in the base. */
  readonly path: Path;
  readonly id?: string | number;
  /** For `"set"`, the field. */
  readonly field?: string;
  /** In a field that merges by key, or is on the way to a slot or an id, the keys that lead to the part in question. */
  readonly keys?: Path;
  /** For `"set"`, the new value of the field, or of that part; absent if it was deleted. Otherwise the node. */
  readonly value?: unknown;
}

/** Changes that could not all be kept, as plain data. With `inserts: "conflict"`, it is a `Conflict<"insert">`. */
export interface Conflict<More extends "insert" = never> {
  /**
   * - `"field"`: one field changed two ways.
   * - `"move"`: one node put in two places, or, without ids, an insert between nodes that were moved apart or removed.
   * - `"remove"`: a removal against a change at or beneath the node, or, without ids, a change that may be one.
   * - `"cycle"`: moves that would put a node inside itself.
   * - `"schema"`: changes that would make the tree invalid, or empty a single slot that every version fills.
   * - `"insert"`: different inserts at one place, if `inserts` is `"conflict"`.
   */
  readonly type: "field" | "move" | "remove" | "cycle" | "schema" | More;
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

export type AnyConflict = Conflict<"insert">;

/** A side, `{ value }` for a new value of a field in conflict, or nothing to let ours win. */
export type Resolution = "ours" | "theirs" | { readonly value: unknown } | undefined | void;

export type Answer = Exclude<Resolution, undefined | void>;

export function toConflict(
  type: AnyConflict["type"],
  message: string,
  item: Occurrence,
  ours: readonly Edit[],
  theirs: readonly Edit[],
): AnyConflict {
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
export function byPath({ path: a }: AnyConflict, { path: b }: AnyConflict): number {
  const fork = a.findIndex((key, at) => key !== b[at]);
  return fork < 0 || fork >= b.length ? a.length - b.length : a[fork] < b[fork] ? -1 : 1;
}

function toChange(edit: Edit): Change {
  const { type } = edit;
  let part = edit.occurrence;
  if (type !== "set") {
    // A wrapper comes and goes with its node, which is all that users know.
    while (part.kind.isCarrier && part.via.holdsCarriers && !part.isFixed && membersOf(part).length === 1)
      [part] = membersOf(part);
    if (!part.kind.isCarrier) return { type, ...whereIs(part), value: part.node };
  }
  const [field, ...keys] = [...pathOf(part, nodeOf(part)), ...(type === "set" ? [edit.key] : [])];
  const value = type === "set" ? contentOf(part, edit.key) : type === "remove" ? undefined : part.node;
  return {
    type: "set",
    ...whereIs(part),
    field: field as string,
    ...(keys.length > 0 && { keys }),
    ...(value !== undefined && { value }),
  };
}

function whereIs(part: Occurrence): Pick<Change, "path" | "id"> {
  const { path, id } = nodeOf(part);
  return id === undefined ? { path } : { path, id };
}
