// Slots that were declared as paths. With `["props", "content"]`, the record `props` lies between a node and
// its children. It is a carrier: a part of the tree with a kind and slots of its own, but no tag and no id.
// So each algorithm sees only slots of one key.
//
// The paths of a kind fork like a trie, and each carrier's kind has what is left of them.

import { own, read } from "../value/object";
import { Kind } from "./kind";
import type { Node } from "./node";
import { linkSlots, Slot, type CarrierKind } from "./slot";
import type { Spec } from "./spec";

/** The keys that lead from a part to a slot, or to a tag or an id, which a `"*"` must leave alone. */
export interface Pattern {
  readonly keys: readonly string[];
  readonly isSlot: boolean;
  /** Whether they lead to the tag or the id. */
  readonly isEssential?: boolean;
}

/** Applies the options of a tree type to a slot for nodes. */
export type SetUpSlot = (slot: Slot) => Slot;

export const STAR = "*";

/** The slot of a carrier that is itself the list. */
class ListSlot extends Slot {
  override isKeyed = false;

  override content(holder: Node): unknown {
    return holder;
  }

  override store(_copy: Node, content: unknown): Node {
    return content as Node;
  }

  /** The list is the part, which its own holder freezes. */
  override storeList(_copy: Node, list: readonly unknown[]): Node {
    return list as unknown as Node;
  }
}

/** The slot under a key that was declared as part of a path. A `"*"` can reach any key, such as `constructor`. */
class PathSlot extends Slot {
  override content(holder: Node): unknown {
    return this.star === "here" ? own(holder, this.key) : read(holder, this.key);
  }

  /** A list on the way is a carrier, and not this slot's list of children. */
  override asList(content: unknown): readonly unknown[] | undefined {
    return this.holdsCarriers ? undefined : super.asList(content);
  }
}

/** The kind of a list that is a carrier. */
class ListKind extends Kind {
  override isCarrier = true;
  override isList = true;

  override keysOf(): Iterable<string> {
    return [""];
  }

  /** Its slot makes the new list. */
  override copy(part: Node): Node {
    return part;
  }
}

/** The kind of a record with a slot under each of its keys. */
class StarKind extends Kind {
  constructor(
    index: number,
    slots: readonly Slot[],
    private readonly model: Slot,
    private readonly reserved: readonly string[],
  ) {
    super(index, slots);
  }

  override slotsOf(part: Node): readonly Slot[] {
    return linkSlots([
      ...copiesOf(this.slots),
      ...Object.keys(part).flatMap((key) => (super.slotFor(key) ? [] : (this.slotFor(key) ?? []))),
    ]);
  }

  override slotFor(key: unknown): Slot | undefined {
    if (typeof key !== "string" || this.reserved.includes(key)) return undefined;
    return super.slotFor(key) ?? Object.assign(new PathSlot(key), this.model, { key });
  }

  override isReordered(a: Node, b: Node): boolean {
    const [olds, news] = [a, b].map((part) =>
      Object.keys(part).filter(
        (key) =>
          own(a, key) !== undefined &&
          own(b, key) !== undefined &&
          !this.reserved.includes(key) &&
          !super.slotFor(key),
      ),
    );
    return olds.some((key, at) => key !== news[at]);
  }
}

/** Copies of a kind's named slots, to link with those that only one part has. */
export function copiesOf(slots: readonly Slot[]): Slot[] {
  return slots.map((slot) => Object.assign(slot instanceof PathSlot ? new PathSlot("") : new Slot(""), slot));
}

/** Takes a list of nodes for a carrier: a forest, or a list that a final `"*"` reached. */
export function listCarrier(spec?: Spec, isPath = false): CarrierKind {
  const kind = new ListKind(-1, [Object.assign(new ListSlot("", spec), { isPath })]);
  return (item) => (Array.isArray(item) ? kind : undefined);
}

/** The kind of a record, from the slots that it has by plain keys and the patterns that start at it, in the order of their declaration. */
export function recordKind(
  index: number,
  entries: readonly (string | Pattern)[],
  setUp: SetUpSlot,
  isUnderStar = false,
): Kind {
  const patterns = entries.filter((entry) => typeof entry !== "string");
  const reserved = patterns
    .filter(({ keys, isSlot }) => !isSlot && keys.length === 1)
    .map(({ keys }) => keys[0]);
  const essential = patterns.flatMap(({ keys, isEssential }) => (isEssential ? keys[0] : []));
  const slots = new Map<string, Slot>();
  for (const entry of entries) {
    const key = typeof entry === "string" ? entry : entry.keys[0];
    if (typeof entry === "string") slots.set(key, setUp(new Slot(key)));
    else if (key !== STAR && !reserved.includes(key))
      slots.set(key, slotTo(new PathSlot(key), beyond(patterns, key), setUp, isUnderStar));
  }
  const starred = beyond(patterns, STAR);
  const model =
    starred.length > 0 && Object.assign(slotTo(new PathSlot(""), starred, setUp, true), { star: "here" });
  const kind = model
    ? new StarKind(index, [...slots.values()], model, reserved)
    : new Kind(index, [...slots.values()]);
  kind.essential = [...kind.essential, ...essential];
  return kind;
}

/** What is left of the patterns that go through a key. */
function beyond(patterns: readonly Pattern[], key: string): Pattern[] {
  return patterns.flatMap(({ keys, ...rest }) =>
    keys[0] === key || keys[0] === STAR ? { keys: keys.slice(1), ...rest } : [],
  );
}

/** Sets up a slot that either ends the patterns, or holds the carriers through which they go on. */
function slotTo(slot: Slot, all: readonly Pattern[], setUp: SetUpSlot, isUnderStar: boolean): Slot {
  slot.star = isUnderStar ? "above" : undefined;
  slot.isPath = all.every(({ keys, isSlot }) => isSlot && keys.length === 0);
  if (slot.isPath) return setUp(slot);
  const patterns = all.filter(({ keys }) => keys.length > 0);
  const starred = beyond(patterns, STAR);
  const items = new ListSlot("");
  if (starred.length === 0) items.carrierKind = (item) => (Array.isArray(item) ? list : plain);
  else slotTo(items, starred, setUp, true).carrierKind ??= listCarrier(undefined, true);
  items.star = "here";
  items.holdsCarriers = !items.isPath;
  const list: Kind = new ListKind(-1, [items]);
  const [record, plain] = [recordKind(-1, patterns, setUp, isUnderStar), new Kind(-1, [])];
  record.isCarrier = plain.isCarrier = slot.holdsCarriers = true;
  slot.carrierKind = (item) => (Array.isArray(item) ? list : record);
  slot.pathsBelow = JSON.stringify(patterns.map(({ keys }) => keys).sort());
  return slot;
}
