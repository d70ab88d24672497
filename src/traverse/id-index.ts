// The id index. All versions of a tree share one, which is exact for the version that it last recorded
// and a source of hints for the others. An edit therefore costs it nothing until a hint fails or new
// ids must be checked, and it keeps just that one version alive.

import { proofOf, prove } from "../check/proof";
import { TreeError } from "../error";
import type { Name, Node, Proof, Schema } from "../shape/schema";
import { isObject, toList } from "../value/object";
import { anchor, followAnchors, LEAST_ANCHORED, type Link } from "./anchors";
import { rootCursor, type Cursor, type Position } from "./cursor";
import { duplicateIds } from "./duplicate-ids";
import { followHints } from "./hint";
import { SKIP, STOP } from "./signals";
import { traverse } from "./walk";

interface Entry extends Position {
  node: Node;
  parent: Entry | undefined;
  slot: string | undefined;
  index: number | undefined;
  /** In how many places the node stands. Only a subtree without ids may stand in several. */
  count: number;
  /** The update in which the node last arrived. */
  round: number;
}

/** For each entry that an update touched: its key, and the entry with its earlier state if there was one. */
type Undo = [Name | Node, Entry | undefined, Partial<Entry> | undefined][];

/** The steps that one `record` may take before it counts towards giving a branch an index of its own. */
const ALLOWANCE = 64;

/** As the proof of a root, an index also says that its ids are unique. */
export class IdIndex implements Proof {
  /** By id; a node with none is its own key. */
  private readonly entries = new Map<Name | Node, Entry | undefined>();
  /** How many ids have left since `entries` was last swept. */
  private vacated = 0;
  private root: Node | undefined;
  private debt = 0;
  private round = 0;
  private link: Link<IdIndex> | undefined;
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
    for (let entry = this.entries.get(id); entry; entry = entry.parent) hints.push(entry);
    return followHints(this.schema, root, hints, id);
  }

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
    let index: IdIndex | undefined;
    if (this.debt > 4 * this.entries.size) [this.debt, index] = [0, new IdIndex(this.schema)];
    (index ?? this).record(root);
    return index ?? this;
  }

  /** A refused version is taken back, so that it costs no more than its changes. */
  private record(root: Node): void {
    const old = this.root;
    const undo: Undo | undefined = old && [];
    let isSound = false;
    try {
      isSound = this.update(old, root, undo);
    } finally {
      for (const [key, entry, state] of isSound || !undo ? [] : undo.reverse()) {
        if (entry) this.entries.set(key, Object.assign(entry, state));
        else this.vacate(key);
      }
    }
    if (!isSound) throw new TreeError(duplicateIds(this.schema, root, old && this.bystanders(root)));
    this.root = root;
    if (this.entries.size > 2 * this.anchoredAt) this.anchor();
    if (this.vacated > this.entries.size / 2) this.sweep();
  }

  /** A test for the subtrees of a refused version that are as recorded, and hold no id that stands outside them. */
  private bystanders(root: Node): (node: Node) => boolean {
    const entryOf = (node: Node): Entry | undefined => this.entries.get(this.schema.idOf(node) ?? node);
    const involved = new Set<Node>();
    const seen = new Set<Node>();
    const repeated = new Set<Node>();
    traverse(rootCursor(this.schema, root), (node) => {
      const entry = entryOf(node);
      for (let above = entry?.parent; above && !involved.has(above.node); above = above.parent)
        involved.add(above.node);
      if (!seen.has(node)) return seen.add(node) && entry?.node === node && SKIP;
      // It stands twice, and may have no id of its own to show it.
      traverse(rootCursor(this.schema, node), (part) => (repeated.has(part) ? SKIP : repeated.add(part)));
      return SKIP;
    });
    return (node) => entryOf(node)?.node === node && !involved.has(node) && !repeated.has(node);
  }

  /** Counts arrivals up and departures down, skipping what the two versions share. False if an id repeats. */
  private update(old: Node | undefined, root: Node, undo: Undo | undefined): boolean {
    const { entries, schema } = this;
    const round = ++this.round;
    const arrived: Entry[] = [
      { node: root, parent: undefined, slot: undefined, index: undefined, count: 1, round },
    ];
    const departed: Node[] = old ? [old] : [];
    const again: Entry[] = [];
    /** The children that a node has lost leave once its old version does. If that stays, its id repeats. */
    const waiting = new Map<Entry, Node[]>();
    let steps = 0;
    for (let arrival: Entry | undefined; (arrival = arrived.pop()); steps++) {
      const { node } = arrival;
      const key = schema.idOf(node) ?? node;
      const entry = entries.get(key);
      const before = entry?.node;
      undo?.push([key, entry, entry && { ...entry }]);
      if (!entry) entries.set(key, arrival);
      else if (entry.round === round && key !== node) return false;
      else again.push(Object.assign(entry, arrival, { count: entry.count + 1 }));
      if (before === node) continue;
      const leavers = entry ? [] : departed;
      this.compare(before, entry ?? arrival, arrived, leavers);
      if (entry && leavers.length > 0) waiting.set(entry, leavers);
    }
    for (let node: Node | undefined; (node = departed.pop()); steps++) {
      const key = schema.idOf(node) ?? node;
      const entry = entries.get(key)!;
      undo!.push([key, entry, { count: entry.count }]);
      for (const child of waiting.get(entry) ?? []) departed.push(child);
      if (--entry.count > 0) continue;
      this.vacate(key);
      this.release(entry.node, departed);
    }
    if (old) this.debt += Math.max(0, steps - ALLOWANCE);
    return !hasIds(
      schema,
      again.filter(({ count }) => count > 1),
    );
  }

  /** Sorts the children that differ between two versions of a node into arrivals and departures. */
  private compare(before: Node | undefined, parent: Entry, arrived: Entry[], departed: Node[]): void {
    const { node, round } = parent;
    const kind = this.schema.kindOf(node);
    const peer = before && this.schema.kindOf(before) === kind ? before : undefined;
    if (before && !peer) this.release(before, departed);
    for (const { name: slot } of kind.slots) {
      const content = node[slot];
      if (content === peer?.[slot]) continue;
      const items = toList(content);
      const olds = toList(peer?.[slot]);
      let end = items.length;
      let oldEnd = olds.length;
      for (; end > 0 && oldEnd > 0 && items[end - 1] === olds[oldEnd - 1]; end--) oldEnd--;
      for (let at = Math.max(end, oldEnd) - 1; at >= 0; at--) {
        const item = at < end && items[at];
        const old = at < oldEnd && olds[at];
        if (item === old) continue;
        if (isObject(old)) departed.push(old);
        if (isObject(item))
          arrived.push({
            node: item,
            parent,
            slot,
            index: items === content ? at : undefined,
            count: 1,
            round,
          });
      }
    }
  }

  /** A Map slows down if one key is deleted and set again and again, as undo and redo would do. */
  private vacate(key: Name | Node): void {
    const { entries } = this;
    if (isObject(key)) return void entries.delete(key);
    entries.set(key, undefined);
    this.vacated++;
  }

  private sweep(): void {
    const { entries } = this;
    for (const [key, entry] of entries) if (!entry) entries.delete(key);
    this.vacated = 0;
  }

  private release(node: Node, departed: Node[]): void {
    for (const child of rootCursor(this.schema, node).children) departed.push(child.node);
  }
}

function hasIds(schema: Schema, subtrees: readonly Position[]): boolean {
  const seen = new Set<Node>();
  let found = false;
  const enter = (node: Node): unknown => {
    found ||= schema.idOf(node) !== undefined;
    return found ? STOP : seen.has(node) ? SKIP : seen.add(node);
  };
  for (const { node } of subtrees) traverse(rootCursor(schema, node), enter);
  return found;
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
  const index = (near ?? new IdIndex(schema)).at(root);
  // Edits wear the anchors away, and more versions are likely to come the way that this one did.
  if (near && !own) index.anchor();
  if (proof) prove(root, index);
  else schema.indexes.set(root, index);
  return index;
}

/** Finds an id in an immutable tree. */
export function lookUp(schema: Schema, root: Cursor, id: Name): Cursor | undefined {
  const proof = proofOf(schema, root.node);
  return (isIndex(proof) && proof.guess(root, id)) || indexAt(schema, root.node).guess(root, id);
}
