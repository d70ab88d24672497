// Which nodes refer to an id. No summary of a subtree could tell that, so this goes with the id index, which
// reports each id that it touches on its way from one version to another.
//
// It holds only ids, and so keeps no node alive. Nothing is taken out when a node changes: a query checks each
// entry that it meets against the index, and drops those that no longer hold.

import { attempt, TreeError } from "../error";
import { counterpartFinder } from "../read/counterpart";
import { partUnder, rootCursor, type Cursor } from "../read/cursor";
import { referencesAt, scanRefs, type Reference } from "../read/refs";
import { traverse } from "../read/traverse";
import { snapshotOf, type Name } from "../shape/node";
import type { Schema } from "../shape/schema";
import { hasRefs } from "../shape/spec";
import { isImmutable } from "../value/copy";
import { isDraft } from "../value/drafts";
import { append } from "../value/list";
import { getOrInsert } from "../value/map";
import type { IndexEntry } from "./entry";
import { searchOutwards } from "./hints";
import { indexAt, type IdIndex } from "./id-index";

const all = /* @__PURE__ */ new WeakMap<IdIndex, Referrers>();

class Referrers {
  /** False once it has met a node without an id, which it cannot name. */
  isComplete = true;
  /** By id, at least the nodes that refer to it. */
  private readonly byTarget = new Map<Name, Name[]>();
  /** At least the ids that are referred to and absent. */
  private suspects = new Set<Name>();
  /** The nodes that may have come, changed or gone since the last query. */
  private touched = new Set<Name>();
  /** How many more entries it may take. After that it starts again, which bounds what stale ones take. */
  private budget = 1000;

  constructor(
    private readonly index: IdIndex,
    root: Cursor,
  ) {
    traverse(root, (_, cursor) => (this.budget += 1 + this.add(cursor)));
    index.onTouch = ({ id, kind }) => {
      if (id !== undefined) this.touched.add(id);
      else this.isComplete &&= kind.isCarrier;
      if (this.touched.size <= this.budget) return;
      all.delete(index);
      index.onTouch = undefined;
    };
  }

  /** The ids that are referred to and absent. */
  dangling(): Set<Name> {
    this.catchUp();
    const absent = [...this.suspects].filter((id) => !this.index.position(id));
    this.holdersOf(absent);
    return (this.suspects = new Set(absent.filter((id) => this.byTarget.get(id)!.length > 0)));
  }

  /** The nodes that refer to any of some ids. */
  holdersOf(targets: Iterable<Name>): Set<IndexEntry> {
    const { index, byTarget } = this;
    this.catchUp();
    const holders = new Set<IndexEntry>();
    /** One node may refer to thousands of the targets, and is read once. */
    const targetsOf = new Map<IndexEntry, Set<Name>>();
    for (const target of targets) {
      if (!byTarget.has(target)) continue;
      const stillRefers = (id: Name): unknown => {
        const entry = index.position(id);
        const ids =
          entry && getOrInsert(targetsOf, entry, () => new Set(referencesAt(entry).map(({ id }) => id)));
        return ids?.has(target) && holders.add(entry!);
      };
      byTarget.set(target, [...new Set(byTarget.get(target))].filter(stillRefers));
    }
    return holders;
  }

  private catchUp(): void {
    if (this.touched.size === 0) return;
    for (const id of this.touched) {
      const entry = this.index.position(id);
      if (entry) this.budget -= this.add(entry);
      else if (this.byTarget.has(id)) this.suspects.add(id);
    }
    this.touched = new Set();
  }

  /** Enters the references of a node, and says how many were new. */
  private add(holder: Cursor | IndexEntry): number {
    const { id } = holder;
    let count = 0;
    if (id === undefined) return ((this.isComplete &&= holder.kind.isCarrier), count);
    for (const { id: target } of referencesAt(holder)) {
      if (!this.index.position(target)) this.suspects.add(target);
      if (this.byTarget.get(target)?.at(-1) === id) continue;
      append(this.byTarget, target, id);
      count++;
    }
    return count;
  }
}

/** The references of a tree in document order: all, or those into the subtree `to`, or those that lead nowhere. */
export function findRefs(
  schema: Schema,
  tree: unknown,
  to: Cursor | undefined,
  isDangling: boolean,
): Reference[] {
  const given = rootCursor(schema, tree);
  const mayIndex = Boolean(to) !== isDangling && schema.hasIds && hasRefs(schema);
  const root = mayIndex && isDraft(tree) ? rootCursor(schema, snapshotOf(schema, tree)) : given;
  // A tree whose ids repeat has no index, and can still be read.
  const index = mayIndex && isImmutable(root.node) && attempt(() => indexAt(schema, root.node));
  if (!index || index instanceof TreeError) return scanRefs(given, to, isDangling);
  const referrers = getOrInsert(all, index, () => new Referrers(index, root));
  if (!referrers.isComplete) return scanRefs(given, to, isDangling);

  /** For a draft, takes cursors to the same places under its root or its snapshot's. */
  const under = (top: Cursor, cursors: Cursor[]): Cursor[] =>
    root === given ? cursors : (cursors.map(counterpartFinder(() => top)) as Cursor[]);
  const targets = to ? new Set<Name>() : referrers.dangling();
  if (to) traverse(under(root, [to])[0], (_, { id }) => id === undefined || targets.add(id));
  const holders = under(given, cursorsOf(referrers.holdersOf(targets), index, root));
  return holders.flatMap((cursor) => referencesAt(cursor).filter(({ id }) => targets.has(id)));
}

/** The cursors of some entries, in document order. They share those of their ancestors, so depth is paid for once. */
function cursorsOf(entries: ReadonlySet<IndexEntry>, index: IdIndex, root: Cursor): Cursor[] {
  const children = new Map<IndexEntry | undefined, IndexEntry[]>();
  const reached = new Set<IndexEntry>();
  for (const holder of entries) {
    for (let entry: IndexEntry | undefined = holder; entry && !reached.has(entry); entry = entry.holder) {
      reached.add(entry);
      append(children, entry.holder, entry);
    }
  }
  const cursors: Cursor[] = [];
  const todo = (children.get(undefined) ?? []).map((entry) => ({ entry, cursor: root }));
  for (let next; (next = todo.pop());) {
    const holder = next.cursor;
    if (entries.has(next.entry)) cursors.push(holder);
    const below = (children.get(next.entry) ?? []).map((entry) => {
      const { via, at, node } = entry;
      const cursor = partUnder(holder, via.key, (list: unknown[]) =>
        searchOutwards(list, at, (item) => item === node),
      )!;
      if (cursor.at !== at) index.noteDrift(cursor, Math.abs(cursor.at! - at!));
      return { entry, cursor };
    });
    below.sort(({ cursor: a }, { cursor: b }) => b.via.position - a.via.position || b.at! - a.at!);
    for (const child of below) todo.push(child);
  }
  return cursors;
}
