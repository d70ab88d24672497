// What each side of a merge did to the base, as edits that can be taken or left one by one. They name
// nodes by item: an occurrence of the base, or for a new node its occurrence on the side that added it.

import { Occurrence } from "../../pair/occurrence";
import { contentOf } from "../../pair/parts";
import type { Node } from "../../shape/node";
import { isObject } from "../../value/object";

interface Common {
  readonly item: Occurrence;
  /** Where the side has the node; for a removal, where the base had it. */
  readonly occurrence: Occurrence;
  /** The nearest node of the base. The edits of one site often make sense only together. */
  readonly site: Occurrence;
}

export interface Setting extends Common {
  readonly type: "set";
  readonly key: string;
  readonly value: unknown;
  /**
   * Whether it only says how a slot with no nodes is written: as an empty list, as `null` or not at all.
   * That clashes with nothing, and yields to any node that comes.
   */
  readonly isForm: boolean;
  /** Whether the node changed its kind, so that its settings stand or fall together. */
  readonly changesKind: boolean;
  /** Whether it is an answer of `resolve` that takes the place of a carrier and all in it. */
  readonly overrides?: boolean;
  /** The field's value if the other side's setting of it is taken too. */
  blend?: { readonly other: Setting; readonly value: unknown };
}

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
  /** Descendants that this side moved out first. They must not go down with it, `unless` the other removed them. */
  readonly spares: { readonly item: Occurrence; readonly unless: Removal | undefined }[];
  /** For a scalar in a list, the scalars that this side put where it stood. */
  readonly successors: readonly Placing[];
}

export type Edit = Setting | Placing | Removal;

/** What one side did. */
export interface Side {
  readonly version: Occurrence;
  readonly edits: Edit[];
  /** For an item whose pairing was a guess, what stands for that guess; `null` for one that is certain. */
  readonly guesses: ReadonlyMap<Occurrence, Occurrence | null>;
}

/** What a part has under a key; for a slot, what it would hold with its parts taken out. */
export function shellValue(part: Occurrence, key: string): unknown {
  const [slot, value] = [part.kind.slotFor(key), contentOf(part, key)];
  return !slot || !isObject(value) ? value : slot.asList(value) ? [] : slot.emptyValue;
}

/** Whether a slot's content is nothing: absent, `null`, or a list or a record with nothing in it. */
export function isEmpty(content: unknown): boolean {
  if (!isObject(content)) return content === undefined || content === null;
  return (Array.isArray(content) ? content : Object.keys(content)).length === 0;
}

/**
 * An empty carrier like `model`, for a holder that lacks one. With it, to add or drop a carrier is to add
 * or drop each thing in it, so both sides can.
 */
export class Phantom extends Occurrence {
  constructor(model: Occurrence, holder: Occurrence) {
    const node = Object.freeze(Array.isArray(model.node) ? [] : {}) as Node;
    super(holder.schema, node, holder.isLater, model.via, holder, undefined, holder.unfold().length);
  }
}

export function isPlacing(edit: Edit): edit is Placing {
  return edit.type === "insert" || edit.type === "move";
}

export function isForm(edit: Edit): boolean {
  return edit.type === "set" && edit.isForm;
}

/** The items whose fields or children an edit changes. */
export function touchedBy(edit: Edit): Occurrence[] {
  if (edit.type === "set") return [edit.item];
  const [from, to] = [edit.type !== "insert" && edit.item.holder, edit.type !== "remove" && edit.holder];
  return [to, from].filter((item) => item instanceof Occurrence);
}
