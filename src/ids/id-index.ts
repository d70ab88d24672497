// The id index. The versions of a document share one, which is exact for the version that it last recorded
// and a source of hints for the others. An edit therefore costs it nothing until a hint fails or new
// ids must be checked, and it keeps just that one version alive. Distant versions that are used in turn
// get an index each, up to a few for the document.

import { proofOf, prove } from "../check/proof";
import { TreeError } from "../error";
import { rootCursor, type Cursor } from "../read/cursor";
import type { Position } from "../read/position";
import { SKIP } from "../read/signals";
import { traverse } from "../read/traverse";
import type { Name, Node } from "../shape/node";
import type { Proof, Schema } from "../shape/schema";
import type { Slot } from "../shape/slot";
import { latest } from "../value/drafts";
import { isObject } from "../value/object";
import { anchor, CHAINS, followAnchors, LEAST_ANCHORED, SAMPLES, type Link } from "./anchors";
import { IndexEntry, type Identity } from "./entry";
import { followHints } from "./hints";
import { repeatedIds } from "./repeated-ids";

/** The steps that one `record` may take before it counts towards giving a branch an index of its own. */
const FREE_STEPS = 64;

/** The most indexes of one document. */
const MAX_INDEXES = 4;

/** What the indexes of one document have in common. */
interface Pool {
  readonly link: Link;
  readonly indexes: IdIndex[];
  /** The nodes of the versions that left for a pool of their own. A node pays for that only once. */
  readonly spent: WeakSet<Node>;
}

/** As the proof of a root, an index also says that its ids are unique. */
export class IdIndex implements Proof {
  private readonly entries = new Map<Identity, IndexEntry | undefined>();
  /** How many ids have left since `entries` was last swept. */
  private vacated = 0;
  private root: Node | undefined = undefined;
  /** The steps that far journeys between versions have taken, since another index last came to help. */
  private debt = 0;
  /** Whether it has recorded nothing since then. */
  private isIdle = false;
  /** Whether the last update both brought and took away a quarter of all ids. */
  private hasStrayed = false;
  /** The steps of searches for shifted nodes, since hints were last renewed. */
  private drift = 0;
  private round = 0;
  /** The parts by which the anchors know this document, and how many entries there were when they were chosen. */
  private samples: Identity[] = [];
  private sampledAt = 0;
  private turn = 0;
  /** Hears of each part that may have come, changed or gone, once a new version has been recorded. */
  onTouch: ((entry: IndexEntry) => void) | undefined = undefined;

  constructor(
    readonly schema: Schema,
    private readonly pool: Pool = { link: { chains: [] }, indexes: [], spent: new WeakSet() },
  ) {}

  /** Where an id stands in the recorded version. */
  position(id: Name): IndexEntry | undefined {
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

  /** Sets anchors in the recorded version, and renews one chain. Samples are chosen anew, at the cost of all entries, only once one has left. */
  anchor(): void {
    const { entries, schema } = this;
    if (entries.size < LEAST_ANCHORED) return;
    let chains = 1;
    if (entries.size > 2 * this.sampledAt || !this.samples.every((key) => entries.get(key))) {
      const stride = Math.ceil((this.sampledAt = entries.size) / SAMPLES);
      let count = stride >> 1;
      [this.samples, chains] = [[], CHAINS];
      entries.forEach((entry, key) => entry && ++count % stride === 0 && this.samples.push(key));
    }
    while (chains-- > 0) {
      const first = this.turn++ % CHAINS;
      const samples = this.samples.flatMap((key, at) => (at % CHAINS === first ? entries.get(key)! : []));
      anchor(schema, this.root!, this.pool.link, samples, this);
    }
  }

  /**
   * An index that is exact for an immutable root, or an error if its ids repeat. It is the nearest of the
   * document's, unless distant versions have pulled that to and fro for longer than it takes to build another.
   */
  at(root: Node): IdIndex {
    if (root === this.root) return this;
    const { indexes } = this.pool;
    let index = indexes.length > 1 ? this.nearestTo(root) : this;
    if (index.debt > 4 * index.entries.size) {
      index.debt = 0;
      const idle = indexes.find((other) => other.isIdle && other !== index);
      for (const other of indexes) other.isIdle = true;
      index = idle ?? (indexes.length < MAX_INDEXES ? new IdIndex(this.schema, this.pool) : index);
    }
    index.isIdle = index.hasStrayed = false;
    return root === index.root ? index : index.record(root);
  }

  /**
   * Like `at`, for a root that has been seen before. Documents that grew from one template start in one
   * pool. Each leaves it once a quarter of its nodes prove to be its own.
   */
  revisit(root: Node): IdIndex {
    if (root === this.root) return this;
    const index = this.at(root);
    if (!index.hasStrayed) return index;
    index.entries.forEach((entry) => entry && this.pool.spent.add(entry.node));
    return new IdIndex(this.schema).at(root);
  }

  /** The index to which a root brings the fewest parts. All are tried in step, so the nearest sets the cost. */
  private nearestTo(root: Node): IdIndex {
    const { indexes } = this.pool;
    const arrivals = indexes.map(() => [this.entryFor(root, undefined, this.schema.top, undefined)]);
    for (;;) {
      for (const [at, index] of indexes.entries()) {
        const arrival = arrivals[at].pop();
        if (!arrival) return index;
        const entry = index.entries.get(arrival.key);
        if (entry?.node !== arrival.node)
          index.compare(entry?.kind === arrival.kind ? entry.node : undefined, arrival, arrivals[at], []);
      }
    }
  }

  /** A refused version is taken back, so that it costs no more than its changes. */
  private record(root: Node): this {
    const { entries, schema } = this;
    const undo: IndexEntry[] | undefined = this.root && [];
    const involved = new Set<Node>();
    let isSound = false;
    try {
      isSound = this.update(root, undo, involved);
    } finally {
      if (!isSound && undo) this.takeBack(undo);
    }
    if (!isSound)
      throw new TreeError(repeatedIds([rootCursor(schema, root)], undo && this.uninvolved(root, involved)));
    if (!undo) this.pool.indexes.push(this);
    this.root = root;
    for (let at = 0; this.onTouch && at < undo!.length; at += 2) this.onTouch(undo![at]);
    if (entries.size > 2 * this.sampledAt) this.anchor();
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

  /**
   * A test for the subtrees of a refused version that are as recorded, and hold no id that stands outside them.
   * `involved` starts with the way from a part that stands twice to an id in it.
   */
  private uninvolved(root: Node, involved: Set<Node>): (part: Cursor) => boolean {
    const entryOf = ({ id, node }: Cursor): IndexEntry | undefined => this.entries.get(id ?? node);
    const holders = new Set<IndexEntry>();
    traverse(rootCursor(this.schema, root), (node, cursor) => {
      const entry = entryOf(cursor);
      for (let above = entry?.holder; above && !holders.has(above); above = above.holder) {
        holders.add(above);
        involved.add(above.node);
      }
      return entry?.node === node && SKIP;
    });
    return (part) => entryOf(part)?.node === part.node && !involved.has(part.node);
  }

  /** Counts arrivals up and departures down, skipping what the two versions share. False if an id repeats. */
  private update(root: Node, undo: IndexEntry[] | undefined, involved: Set<Node>): boolean {
    const { entries, schema } = this;
    const round = ++this.round;
    const arrived = [this.entryFor(root, undefined, schema.top, undefined)];
    const departed = this.root ? [this.identityOf(this.root, schema.top)] : [];
    const again: IndexEntry[] = [];
    const { vacated } = this;
    let [steps, newIds] = [0, 0];
    for (let arrival: IndexEntry | undefined; (arrival = arrived.pop()); steps++) {
      const entry = entries.get(arrival.key);
      if (!entry) {
        entries.set(arrival.key, arrival);
        if (undo && arrival.id !== undefined && !this.pool.spent.has(arrival.node)) newIds++;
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
    this.hasStrayed = Math.min(newIds, this.vacated - vacated) > Math.max(FREE_STEPS, entries.size / 4);
    return !this.holdsId(
      again.filter(({ count }) => count > 1),
      involved,
    );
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

  /** Whether any of some recorded subtrees has an id anywhere. `seen` takes the parts that it looked into. */
  private holdsId(tops: readonly IndexEntry[], seen: Set<Node>): boolean {
    const todo = tops.map(({ key }) => key);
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
  const near = own ?? (followAnchors(schema, root) as IdIndex | undefined);
  const index = own?.revisit(root) ?? (near ?? new IdIndex(schema.schema)).at(root);
  // Edits wear the anchors away, and more versions are likely to come the way that this one did.
  if (near && !own) index.anchor();
  if (proof) prove(root, index);
  else schema.indexes.set(root, index);
  return index;
}
