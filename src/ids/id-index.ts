// The id index. All versions of a tree share one, which is exact for the version that it last recorded
// and a source of hints for the others. An edit therefore costs it nothing until a hint fails or new
// ids must be checked, and it keeps just that one version alive.

import { proofOf, prove } from "../check/proof";
import { TreeError } from "../error";
import { rootCursor, type Cursor } from "../read/cursor";
import type { Position } from "../read/position";
import { SKIP } from "../read/signals";
import { traverse } from "../read/walk";
import type { Name, Node } from "../shape/node";
import type { Proof, Schema } from "../shape/schema";
import type { Slot } from "../shape/slot";
import { latest } from "../value/drafts";
import { isObject } from "../value/object";
import { anchor, followAnchors, LEAST_ANCHORED, type Link } from "./anchors";
import { IndexEntry, type Identity } from "./entry";
import { followHints } from "./hints";
import { repeatedIds } from "./repeated-ids";

/** The steps that one `record` may take before it counts towards giving a branch an index of its own. */
const FREE_STEPS = 64;

/** As the proof of a root, an index also says that its ids are unique. */
export class IdIndex implements Proof {
  private readonly entries = new Map<Identity, IndexEntry | undefined>();
  /** How many ids have left since `entries` was last swept. */
  private vacated = 0;
  private root: Node | undefined = undefined;
  private debt = 0;
  /** The steps of searches for shifted nodes, since hints were last renewed. */
  private drift = 0;
  private round = 0;
  private link: Link<IdIndex> | undefined = undefined;
  /** How many entries there were when the anchors were set. */
  private anchoredAt = 0;

  constructor(readonly schema: Schema) {}

  /** Where an id stands in the recorded version. */
  position(id: Name): Position | undefined {
    return this.entries.get(id);
  }

  /** Tries the hints. `undefined` means absent only in the recorded version. */
  guess(root: Cursor, id: Name): Cursor | undefined {
    const hints: Position[] = [];
    for (let entry = this.entries.get(id); entry; entry = entry.holder) hints.push(entry);
    return followHints(this.schema, root, hints, id, this.noteDrift);
  }

  /** Once searches for shifted nodes have cost as much as it takes to renew the hints of a list, that is done. */
  readonly noteDrift = ({ holder, via }: Cursor, distance: number): void => {
    const items = latest(via.items(holder!.node));
    if ((this.drift += distance) < 4 * items.length) return;
    this.drift = 0;
    items.forEach((item, at) => {
      const entry = isObject(item) && this.entries.get(this.identityOf(item, via));
      if (entry) entry.at = at;
    });
  };

  /** Sets anchors in the recorded version, in place of the earlier ones. */
  anchor(): void {
    if (this.link) this.link.target = undefined;
    this.anchoredAt = this.entries.size;
    if (this.anchoredAt >= LEAST_ANCHORED) this.link = anchor(this.schema, this.root!, this);
  }

  /**
   * An index that is exact for an immutable root, or an error if its ids repeat. It is this one, unless
   * distant branches have pulled it to and fro for longer than it takes to build another.
   */
  at(root: Node): IdIndex {
    if (root === this.root) return this;
    if (this.debt <= 4 * this.entries.size) return this.record(root);
    this.debt = 0;
    return new IdIndex(this.schema).record(root);
  }

  /** A refused version is taken back, so that it costs no more than its changes. */
  private record(root: Node): this {
    const { entries, schema } = this;
    const undo: IndexEntry[] | undefined = this.root && [];
    let isSound = false;
    try {
      isSound = this.update(root, undo);
    } finally {
      if (!isSound && undo) this.takeBack(undo);
    }
    if (!isSound) throw new TreeError(repeatedIds([rootCursor(schema, root)], undo && this.uninvolved(root)));
    this.root = root;
    if (entries.size > 2 * this.anchoredAt) this.anchor();
    if (this.vacated < entries.size / 2) return this;
    for (const [key, entry] of entries) if (!entry) entries.delete(key);
    this.vacated = 0;
    return this;
  }

  /** `undo` has each entry that an update touched, followed by its earlier state, or by itself if it is new. */
  private takeBack(undo: IndexEntry[]): void {
    while (undo.length > 0) {
      const [state, entry] = [undo.pop()!, undo.pop()!];
      if (entry === state) this.vacate(entry.key);
      else this.entries.set(entry.key, entry.become(state));
    }
  }

  /** A test for the subtrees of a refused version that are as recorded, and hold no id that stands outside them. */
  private uninvolved(root: Node): (part: Cursor) => boolean {
    const entryOf = ({ id, node }: Cursor): IndexEntry | undefined => this.entries.get(id ?? node);
    const [seen, involved] = [new Set<Node>(), new Set<Node>()];
    traverse(rootCursor(this.schema, root), (node, cursor) => {
      const entry = entryOf(cursor);
      for (let above = entry?.holder; above && !involved.has(above.node); above = above.holder)
        involved.add(above.node);
      const isRepeat = seen.has(node);
      // A part that stands twice may have no id of its own to show it, so its children are involved too.
      if (isRepeat && involved.has(node)) return SKIP;
      (isRepeat ? involved : seen).add(node);
      if (isRepeat) for (const part of cursor.parts) seen.add(part.node);
      return !isRepeat && entry?.node === node && SKIP;
    });
    return (part) => entryOf(part)?.node === part.node && !involved.has(part.node);
  }

  /** Counts arrivals up and departures down, skipping what the two versions share. False if an id repeats. */
  private update(root: Node, undo: IndexEntry[] | undefined): boolean {
    const { entries, schema } = this;
    const round = ++this.round;
    const arrived = [this.entryFor(root, undefined, schema.top, undefined)];
    const departed = this.root ? [this.identityOf(this.root, schema.top)] : [];
    const again: IndexEntry[] = [];
    let steps = 0;
    for (let arrival: IndexEntry | undefined; (arrival = arrived.pop()); steps++) {
      const entry = entries.get(arrival.key);
      if (!entry) {
        entries.set(arrival.key, arrival);
        undo?.push(arrival, arrival);
        this.compare(undefined, arrival, arrived, departed);
        continue;
      }
      if (entry.round === round && entry.id !== undefined) return false;
      const before = entry.copy();
      undo?.push(entry, before);
      again.push(entry.become(arrival));
      entry.count = before.count + 1;
      if (before.node === entry.node) continue;
      const lostChildren: Identity[] = [];
      if (before.kind !== entry.kind) this.release(before, lostChildren);
      this.compare(before.kind === entry.kind ? before.node : undefined, entry, arrived, lostChildren);
      entry.lostChildren = lostChildren;
    }
    for (let key: Identity | undefined; (key = departed.pop()) !== undefined; steps++) {
      const entry = entries.get(key)!;
      if (entry.round !== round) undo!.push(entry, entry.copy());
      for (const child of entry.lostChildren ?? []) departed.push(child);
      entry.lostChildren = undefined;
      if (--entry.count > 0) continue;
      this.vacate(key);
      this.release(entry, departed);
    }
    if (undo) this.debt += Math.max(0, steps - FREE_STEPS);
    return !this.holdsId(again.filter(({ count }) => count > 1));
  }

  /** Sorts the children that differ between two versions of a part into arrivals and departures. */
  private compare(
    before: Node | undefined,
    holder: IndexEntry,
    arrived: IndexEntry[],
    departed: Identity[],
  ): void {
    const { node, kind } = holder;
    const slots = kind.slotsOf(node);
    const oldSlots = before && kind.slotsOf(before);
    if (oldSlots && oldSlots !== slots)
      for (const slot of oldSlots)
        if (slot.content(node) === undefined && !kind.slots.includes(slot))
          this.depart(slot, slot.items(before!), departed);
    for (const slot of slots) {
      const content = slot.content(node);
      if (before && content === slot.content(before)) continue;
      const items = slot.items(node);
      const olds = before ? slot.items(before) : [];
      const isList = items === content;
      let end = items.length;
      let oldEnd = olds.length;
      for (; end > 0 && oldEnd > 0 && items[end - 1] === olds[oldEnd - 1]; end--) oldEnd--;
      for (let at = Math.max(end, oldEnd) - 1; at >= 0; at--) {
        const item = at < end && items[at];
        const old = at < oldEnd && olds[at];
        if (item === old) continue;
        if (isObject(old)) departed.push(this.identityOf(old, slot));
        if (isObject(item)) arrived.push(this.entryFor(item, holder, slot, isList ? at : undefined));
      }
    }
  }

  private entryFor(
    node: Node,
    holder: IndexEntry | undefined,
    via: Slot,
    at: number | undefined,
  ): IndexEntry {
    const kind = this.schema.kindIn(via, node);
    const id = kind.isCarrier ? undefined : this.schema.idOf(node);
    return new IndexEntry(node, id, kind, holder, via, at, this.round);
  }

  private identityOf(part: Node, slot: Slot): Identity {
    return slot.carrierKind?.(part) ? part : (this.schema.idOf(part) ?? part);
  }

  private release({ node, kind }: IndexEntry, departed: Identity[]): void {
    for (const slot of kind.slotsOf(node)) this.depart(slot, slot.items(node), departed);
  }

  private depart(slot: Slot, items: readonly unknown[], departed: Identity[]): void {
    for (const item of items) if (isObject(item)) departed.push(this.identityOf(item, slot));
  }

  /** Whether any of some recorded subtrees has an id anywhere. */
  private holdsId(tops: readonly IndexEntry[]): boolean {
    const todo = tops.map(({ key }) => key);
    const seen = new Set<Node>();
    for (const key of todo) {
      if (!isObject(key)) return true;
      if (!seen.has(key)) this.release(this.entries.get(key)!, todo);
      seen.add(key);
    }
    return false;
  }

  /** A Map slows down if one key is deleted and set again and again, as undo and redo would do. */
  private vacate(key: Identity): void {
    if (isObject(key)) return void this.entries.delete(key);
    this.entries.set(key, undefined);
    this.vacated++;
  }
}

/** Whether a proof says that the ids are unique too. */
export function isIndex(proof: Proof | undefined): proof is IdIndex {
  return proof !== proof?.schema;
}

/** An index that is exact for an immutable root. */
export function indexAt(schema: Schema, root: Node): IdIndex {
  const proof = proofOf(schema, root);
  const own = isIndex(proof) ? proof : (schema.indexes.get(root) as IdIndex | undefined);
  const near = own ?? followAnchors<IdIndex>(schema, root);
  const index = (near ?? new IdIndex(schema.schema)).at(root);
  // Edits wear the anchors away, and more versions are likely to come the way that this one did.
  if (near && !own) index.anchor();
  if (proof) prove(root, index);
  else schema.indexes.set(root, index);
  return index;
}
