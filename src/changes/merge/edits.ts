// What each side of a merge did to the base, as edits that can be taken or left one by one. An edit names a
// part by its "item", which is the same for both sides: its occurrence in the base, or for a new part its
// occurrence on the side that added it.

import { Occurrence } from "../../pair/occurrence";
import { contentOf } from "../../pair/parts";
import { scopeUnder } from "../../read/position";
import type { Node } from "../../shape/node";
import { append } from "../../value/list";
import { isObject } from "../../value/object";
import { equalFields, isSame } from "../../value/same";
import { isIgnored } from "../meta";

interface Common {
  readonly item: Occurrence;
  /** Where the side has the node; for a removal, where the base had it. */
  readonly occurrence: Occurrence;
  /** The nearest node of the base. The edits of one site often make sense only together. */
  readonly site: Occurrence;
}

/** A leaf with the leaves around it that came or went, in document order. */
export interface Leaves {
  readonly leaves: readonly Occurrence[];
  readonly texts: readonly string[];
  /** The siblings that are those leaves, or hold them. */
  readonly siblings: readonly Occurrence[];
}

/** How the text of some old leaves became that of some new ones. */
export interface Split {
  readonly before: Leaves;
  readonly after: Leaves;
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
  /** For a text that both sides changed: how this side spread it over several leaves, or gathered it. */
  split?: Split;
  /** The field's value if the other side's setting of it is taken too. */
  joined?: { readonly other: Setting; readonly value: unknown };
}

/** An edit that takes its item out of a slot, if the base has it in one. */
interface Leaving extends Common {
  /** Whether its side leaves that slot empty. If not, a single slot must get another node. */
  vacates?: boolean;
}

/** A part that comes to a place in a slot. */
export interface Placing extends Leaving {
  readonly type: "insert" | "move";
  /** Absent for the root. */
  holder: Occurrence | undefined;
  /**
   * The index, in the holder's list in the base, of the sibling that this one follows; -1 for none. A fraction
   * is added that says how near it stands to the next one.
   */
  after: number;
  /** These two order those that follow one sibling: the first between the sides, and the second within one. */
  rank: number;
  order: number;
}

export interface Removal extends Leaving {
  readonly type: "remove";
  /** Descendants that this side moved out first. The removal stands only if their moves do, `unless` the other side removed them. */
  readonly spares: { readonly item: Occurrence; readonly unless: Removal | undefined }[];
  /** For a scalar or a node without an id in a list, the like that this side put where it stood. */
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

/** How one version of a part differs from another, its children aside. */
export function settingsOf(old: Occurrence, next: Occurrence, item: Occurrence): Setting[] {
  const settings: Setting[] = [];
  const changesKind = old.tag !== next.tag;
  for (const key of next.kind.keysOf(old.node, next.node)) {
    if ((!changesKind && Object.is(contentOf(old, key), contentOf(next, key))) || isIgnored(old, next, key))
      continue;
    const [before, after] = [shellValue(old, key), shellValue(next, key)];
    const isForm =
      !changesKind && next.kind.slotIn(next.node, key) !== undefined && isEmpty(before) && isEmpty(after);
    const value = isForm ? contentOf(next, key) : after;
    const [[was], [is]] = [old.childrenIn(key), next.childrenIn(key)];
    // The shell of a slot with a carrier is `null`, so there a change of form shows only in the contents.
    const isReformed = was?.isFixed || is?.isFixed ? !was !== !is : !is && !isSame(before, value);
    const isChanged = isForm
      ? isReformed && isEmpty(value)
      : !equalFields(key, before, value, scopeUnder(next, key));
    if (isChanged)
      settings.push({ type: "set", item, occurrence: next, site: item, key, value, isForm, changesKind });
  }
  return settings;
}

/** Whether a node with an id stands at or beneath a part. It leaves the part folded. */
export function holdsIds(top: Occurrence): boolean {
  const todo = top.schema.hasIds ? [top] : [];
  for (let part; (part = todo.pop());) {
    if (part.id !== undefined) return true;
    for (const child of part.peek()) todo.push(child);
  }
  return false;
}

export function isSameSlot(a: Placing, b: Placing): boolean {
  return a.holder === b.holder && a.occurrence.via.key === b.occurrence.via.key;
}

/** Edits of the two sides that rule each other out. */
export interface Clash {
  readonly type: "field" | "move" | "remove" | "ambiguous" | "replace" | "wrappers" | "run" | "insert";
  readonly item: Occurrence;
  readonly ours: Edit[];
  readonly theirs: Edit[];
  /** For a field: whether other edits stand or fall with it, so that it cannot keep both changes. */
  isWhole?: boolean;
}
