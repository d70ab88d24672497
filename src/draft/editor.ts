import { soleContent } from "../check/slot";
import { Editor, runChecks, type Change } from "../edit/editor";
import type { Name, Node } from "../shape/schema";
import { lineage, type Cursor } from "../traverse/cursor";
import { DraftIds } from "../traverse/draft-ids";
import { SKIP } from "../traverse/signals";
import { traverse } from "../traverse/walk";
import { copyRecord, isObject, putOrDelete, sortOf, spliceList, type Container } from "../value/object";
import { isDraft, latest, origins } from "./read";
import { snapshot } from "./snapshot";

/**
 * For each root draft, the plain objects in it that we made and so may write to: `true` if their
 * contents are ours too. Immer does not draft what was added in the same recipe.
 */
const copies = /* @__PURE__ */ new WeakMap<Node, Map<object, boolean>>();

/**
 * Edits through a draft, ours or another library's. An edit opens the nodes that it will change, writes to
 * them, and closes. Writes are logged, so that a failed check undoes them.
 */
export class DraftEditor extends Editor {
  /** The writable versions of the opened nodes and their ancestors, with their cursors. Parents come first. */
  private readonly opened = new Map<Node, Cursor>();
  private readonly undo: (() => void)[] = [];
  /** What to tell the draft's ids if the edit stands. */
  private readonly notes: ((ids: DraftIds) => void)[] = [];

  private get owned(): Map<object, boolean> {
    if (!copies.has(this.root)) copies.set(this.root, new Map());
    return copies.get(this.root)!;
  }

  isWritable(value: unknown): boolean {
    return isDraft(value) || this.owned.has(value as object);
  }

  /** A node that the user may write to at any depth. One that was just added is copied, whole, once. */
  hand(cursor: Cursor): Node {
    const { owned } = this;
    if (isDraft(cursor.node) || owned.get(cursor.node)) return cursor.node;
    // This refuses a cycle, which the loop below would follow for ever.
    snapshot(cursor.node, { keepDrafts: true });
    const node = this.open(cursor);
    for (let todo = [node], holder: Container | undefined; (holder = todo.pop());) {
      owned.set(holder, true);
      for (const [key, value] of Object.entries(holder)) {
        if (!isObject(value) || isDraft(value) || owned.get(value)) continue;
        const sort = sortOf(value, key === "loc");
        if (sort === "record" || sort === "list") todo.push(this.writable(holder, key));
        else if (sort === "Map" || sort === "Set")
          holder[key] = snapshot(value, { field: key, mode: "thaw" });
      }
    }
    return node;
  }

  /** The writable version of a node. Open all that an edit needs before any write shifts an index. */
  open(cursor: Cursor): Node {
    let node = this.root;
    for (const step of lineage(cursor)) {
      const { slot, index } = step;
      if (slot !== undefined) node = this.writable(node, slot);
      if (index !== undefined) node = this.writable(node, index);
      this.opened.set(node, step);
    }
    return node;
  }

  /** Sets a key of an opened node; `undefined` deletes it. */
  write(node: Node, key: string, value: unknown): void {
    const old = latest(node)[key];
    this.undo.push(() => putOrDelete(node, key, old));
    putOrDelete(node, key, value);
  }

  /** Takes `count` items out of a list of an opened node, and puts `items` in their place. */
  splice(node: Node, slot: string, index: number, count: number, items: readonly unknown[]): void {
    const list = this.writable(node, slot) as unknown as unknown[];
    // Reading through a draft drafts the items that shift, so they stay writable.
    const old = spliceList(list, index, count, items);
    this.undo.push(() => spliceList(list, index, items.length, old));
  }

  exchange(old: Cursor | undefined, arrivals: readonly Cursor[]): void {
    const { schema } = this;
    if (schema.id === undefined) return;
    if (old) this.notes.push((ids) => ids.removed(old.node));
    if (arrivals.length === 0) return;

    // A wrap keeps the old node and most other changes keep its children; those need no look inside.
    const keepable = new Set(old && [old, ...old.children].map(({ node }) => node));
    const kept = new Set<Node>();
    let overlaps = false;
    for (const arrival of arrivals) {
      traverse(arrival, (node, cursor) => {
        this.relocate(cursor);
        overlaps ||= kept.has(node);
        return keepable.has(node) && kept.add(node) && SKIP;
      });
    }
    if (overlaps || (old && kept.has(old.node) && kept.size > 1)) kept.clear();
    const freed = new Set<unknown>();
    if (old) traverse(old, (node) => (kept.has(node) ? SKIP : freed.add(schema.idOf(node))));
    this.claim(arrivals, freed, kept);
  }

  relocate(arrival: Cursor): void {
    if (this.schema.id !== undefined) this.notes.push((ids) => ids.placed(arrival));
  }

  commit(change: Change, then?: Change): Node {
    const changes = then ? [change, then] : [change];
    const parents = changes.map(({ parent }) => this.open(parent));
    changes.forEach(({ slot, index, count, nodes }, at) => {
      if (index === undefined) return this.write(parents[at], slot.name, soleContent(slot, nodes));
      if (!parents[at][slot.name]) this.write(parents[at], slot.name, []);
      this.splice(parents[at], slot.name, index, count, nodes);
    });
    return this.close();
  }

  /** Runs the checks of all opened nodes, children first, and gives the draft. */
  close(): Node {
    try {
      for (const [node, where] of [...this.opened].reverse())
        runChecks(this.schema.kindOf(node), node, where);
    } catch (error) {
      for (const step of this.undo.reverse()) step();
      throw error;
    }
    for (const note of this.notes) note(DraftIds.of(this.schema, this.root));
    return this.root;
  }

  /** Makes `holder[key]` writable. */
  private writable(holder: Container, key: string | number): Container {
    const value = holder[key] as Container;
    if (this.isWritable(value)) return value;
    const copy = Array.isArray(value) ? [...value] : copyRecord(value);
    this.owned.set(copy, false);
    if (Object.isFrozen(value)) origins.set(copy, value);
    return (holder[key] = copy) as Container;
  }

  protected findId(id: Name): Cursor | undefined {
    return DraftIds.of(this.schema, this.root).find(id, true);
  }
}

/** Drafts in a new value stay drafts, unless one is `holder` or its ancestor: that would make a cycle. */
export function mayKeepDrafts(value: unknown, holder: Cursor | undefined): boolean {
  const reached = new Set([value]);
  for (const part of reached) {
    if (!isObject(part) || Object.isFrozen(part) || (isDraft(part) && !Array.isArray(part))) continue;
    for (const item of Object.values(part)) reached.add(item);
  }
  for (let above = holder; above; above = above.parent)
    if (reached.has(above.node) && isDraft(above.node)) return false;
  return true;
}
