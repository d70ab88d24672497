// What each side of a merge did to the base, as edits that can be taken or left one by one. An edit names a
// part by its "item", which is the same for both sides: its occurrence in the base, or for a new part its
// occurrence on the side that added it.

import { Occurrence } from "../../pair/occurrence";
import { contentOf } from "../../pair/parts";
import type { Node } from "../../shape/node";
import { append } from "../../value/list";
import { isObject } from "../../value/object";

interface Common {
  readonly item: Occurrence;
  /** Where the side has the node; for a removal, where the base had it. */
  readonly occurrence: Occurrence;
  /** The nearest node of the base. The edits of one site often make sense only together. */
  readonly site: Occurrence;
}

/** A new value for one key of a part. */
export interface Setting extends Common {
  readonly type: "set";
  readonly key: string;
  readonly value: unknown;
  /**
   * Whether it only says how a slot with no nodes is written: as an empty list, as `null` or not at all.
   * That clashes with nothing, and yields to any node that comes.
   */
  readonly isForm?: boolean;
  /** Whether the node changed its kind, so that its settings stand or fall together. */
  readonly changesKind?: boolean;
  /** Whether it is an answer of `resolve` that takes the place of a carrier and all in it. */
  readonly overrides?: boolean;
  /** The field's value if the other side's setting of it is taken too. */
  joined?: { readonly other: Setting; readonly value: unknown };
}

/** A part that comes to a place in a slot. */
export interface Placing extends Common {
  readonly type: "insert" | "move";
  /** Absent for the root. */
  readonly holder: Occurrence | undefined;
  /** The index, in the parent item's own list, of the sibling that this one follows; -1 for none. */
  readonly after: number;
  /** Orders those that follow one sibling. */
  rank: number;
}

export interface Removal extends Common {
  readonly type: "remove";
  /** Descendants that this side moved out first. The removal stands only if their moves do, `unless` the other side removed them. */
  readonly spares: { readonly item: Occurrence; readonly unless: Removal | undefined }[];
  /** For a scalar in a list, the scalars that this side put where it stood. */
  readonly successors: readonly Placing[];
}

export type Edit = Setting | Placing | Removal;

/** What one side did. */
export interface Side {
  readonly version: Occurrence;
  readonly edits: Edit[];
  /** For an item whose pairing is ambiguous, the root of its group; `null` for one that is sure whatever lies above it. */
  readonly ambiguous: ReadonlyMap<Occurrence, Occurrence | null>;
}

/** What a part has under a key; for a slot, what it would hold with its parts taken out. */
export function shellValue(part: Occurrence, key: string): unknown {
  const [slot, value] = [part.kind.slotIn(part.node, key), contentOf(part, key)];
  return slot ? slot.emptied(value) : value;
}

/** Whether a slot's content is nothing: absent, `null`, or a list or a record with nothing in it. */
export function isEmpty(content: unknown): boolean {
  if (!isObject(content)) return content === undefined || content === null;
  return (Array.isArray(content) ? content : Object.keys(content)).length === 0;
}

/**
 * An empty carrier like `model`, for a holder that lacks one. If both sides give a node `props`, each has
 * then only added keys to the same empty record, and the two merge.
 */
export class EmptyCarrier extends Occurrence {
  constructor(model: Occurrence, holder: Occurrence) {
    const node = Object.freeze(Array.isArray(model.node) ? [] : {}) as Node;
    super(holder.schema, node, holder.isLater, model.via, holder, undefined, holder.unfold().length);
  }
}

export function isPlacing(edit: Edit): edit is Placing {
  return edit.type === "insert" || edit.type === "move";
}

export function isForm(edit: Edit): boolean {
  return edit.type === "set" && edit.isForm === true;
}

/** The items whose fields or children an edit changes. */
export function touchedBy(edit: Edit): Occurrence[] {
  if (edit.type === "set") return [edit.item];
  const [from, to] = [edit.type !== "insert" && edit.item.holder, edit.type !== "remove" && edit.holder];
  return [to, from].filter((item) => item instanceof Occurrence);
}

/** The edits that concern each of some keys. One edit may concern several, or none. */
export function editsBy<K>(edits: Iterable<Edit>, keysOf: (edit: Edit) => (K | undefined)[]): Map<K, Edit[]> {
  const groups = new Map<K, Edit[]>();
  for (const edit of edits) for (const key of new Set(keysOf(edit))) if (key) append(groups, key, edit);
  return groups;
}

/** The item of an edit, and the one that it goes into, if any. */
export function itemAndTarget(edit: Edit): (Occurrence | undefined)[] {
  return [edit.item, isPlacing(edit) ? edit.holder : undefined];
}
