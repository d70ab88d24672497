// The id index. All versions of a tree share one, which is exact for the version that it last recorded
// and a source of hints for the others. An edit therefore costs it nothing until a hint fails or new
// ids must be checked, and it keeps just that one version alive.

import { proofOf, prove } from "../check/proof";
import { TreeError } from "../error";
import type { Name, Node, Proof, Schema } from "../shape/schema";
import { HEAVY } from "../value/marks";
import { isObject, toList } from "../value/object";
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

/** The steps that one `record` may take before it counts towards giving a branch an index of its own. */
const ALLOWANCE = 64;

/** How many nodes of an unknown root are asked for an index, before one is built. */
const SEARCH_LIMIT = 65_536;

/** As the proof of a root, an index also says that its ids are unique. */
export class IdIndex implements Proof {
  /** By id; a node with none is its own key. */
  private readonly entries = new Map<Name | Node, Entry | undefined>();
  /** How many ids have left since `entries` was last swept. */
  private vacated = 0;
  private root: Node | undefined;
  private debt = 0;
  private arrivals = 0;
  private round = 0;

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

  isFor(root: Node): boolean {
    return this.root !== undefined && this.schema.idOf(this.root) === this.schema.idOf(root);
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

  private record(root: Node): void {
    const old = this.root;
    // An update that fails midway leaves `root` unset, so the next one starts afresh.
    this.root = undefined;
    if (!old) this.entries.clear();
    if (!this.update(old, root)) {
      this.entries.clear();
      throw new TreeError(duplicateIds(this.schema, root));
    }
    this.root = root;
  }

  /** Counts arrivals up and departures down, skipping what the two versions share. False if an id repeats. */
  private update(old: Node | undefined, root: Node): boolean {
    const { entries, schema } = this;
    const round = ++this.round;
    const arrived: Entry[] = [
      { node: root, parent: undefined, slot: undefined, index: undefined, count: 1, round },
    ];
    const departed: Node[] = old ? [old] : [];
    const again: Entry[] = [];
    let steps = 0;
    for (let arrival: Entry | undefined; (arrival = arrived.pop()); steps++) {
      const { node } = arrival;
      const key = schema.idOf(node) ?? node;
      const entry = entries.get(key);
      const before = entry?.node;
      if (!entry) entries.set(key, arrival);
      else if (entry.round === round && key !== node) return false;
      else again.push(Object.assign(entry, arrival, { count: entry.count + 1 }));
      if (before === node) continue;
      this.compare(before, entry ?? arrival, arrived, departed);
      if (this.arrivals++ % HEAVY === 0) schema.indexes.set(node, this);
    }
    for (let node: Node | undefined; (node = departed.pop()); steps++) {
      const key = schema.idOf(node) ?? node;
      const entry = entries.get(key)!;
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
    if (++this.vacated < entries.size / 2) return;
    for (const [other, entry] of entries) if (!entry) entries.delete(other);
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

/** An index that is exact for an immutable root. A root that other code derived finds it by a shared node. */
export function indexAt(schema: Schema, root: Node): IdIndex {
  const proof = proofOf(schema, root);
  let near = proof instanceof IdIndex ? proof : undefined;
  if (!near) {
    let patience = SEARCH_LIMIT;
    traverse(rootCursor(schema, root), (node) => {
      const index = schema.indexes.get(node) as IdIndex | undefined;
      if (index?.isFor(root)) near = index;
      return (near || --patience === 0) && STOP;
    });
  }
  const index = (near ?? new IdIndex(schema)).at(root);
  if (proof) prove(root, index);
  else schema.indexes.set(root, index);
  return index;
}

/** Finds an id in an immutable tree. */
export function lookUp(schema: Schema, root: Cursor, id: Name): Cursor | undefined {
  const proof = proofOf(schema, root.node);
  return (proof instanceof IdIndex && proof.guess(root, id)) || indexAt(schema, root.node).guess(root, id);
}
