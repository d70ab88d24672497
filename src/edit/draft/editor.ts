// Edits inside a recipe. They write through the draft, where other edits give a new tree.

import { admit } from "../../check/admit";
import type { Key } from "../../error";
import { partUnder, standIn, type Cursor } from "../../read/cursor";
import { lineage } from "../../read/position";
import { keepRoot } from "../../read/root";
import { buildNode, snapshotOf, type Node } from "../../shape/node";
import type { Schema, Where } from "../../shape/schema";
import { opaqueScopeOf } from "../../shape/scope";
import { soleContent, type Slot } from "../../shape/slot";
import { splicedList } from "../../shape/splice";
import { baseOf, isDraft, latest, origins } from "../../value/drafts";
import { fastCopy } from "../../value/fast-copy";
import { changedRange, spliceList } from "../../value/list";
import { getOrInsert } from "../../value/map";
import { isMarked } from "../../value/marks";
import { copyRecord, isObject, own, putOrDelete, type Container } from "../../value/object";
import { copyHidden, type Scope } from "../../value/scope";
import { valueTypeOf } from "../../value/value-type";
import { idEffectOf, runChecks, withFields, type Editor, type IdEffect } from "../editor";
import { arrivalsOf, bySlot, spliceAt, type TreeSplice } from "../rebuild";
import { checkFit } from "../structure";
import { TreeEditor } from "../tree-editor";
import { DraftIds, locateIn } from "./ids";

/**
 * For each root draft, the plain objects in it that we made and so may write to: `true` if their
 * contents are ours too. Immer does not draft what was added in the same recipe.
 */
const copies = /* @__PURE__ */ new WeakMap<Node, Map<object, boolean>>();

/**
 * Edits through a draft, ours or another library's. An edit opens the parts that it will change, writes to
 * them, and closes. Writes are logged, so that a failed check undoes them.
 */
export class DraftEditor implements Editor {
  /** The writable versions of the opened parts and their holders, with their cursors. Holders come first. */
  private readonly opened = new Map<Node, Cursor>();
  private readonly undo: (() => void)[] = [];
  readonly owned: Map<object, boolean>;
  /** What to tell the draft's ids if the edit stands. */
  private noteIds: (() => void) | undefined;

  constructor(
    readonly schema: Schema,
    readonly root: Node,
  ) {
    this.owned = getOrInsert(copies, root, () => new Map());
  }

  locate(at: unknown): Cursor | undefined {
    return locateIn(this.schema, this.root, at);
  }

  admit(value: unknown, where: Where, holder: Cursor | undefined): Node {
    return admit(this.schema, value, { where, keepDrafts: mayKeepDrafts(this.schema, value, holder) });
  }

  commit(splices: readonly TreeSplice[], ids: IdEffect): Node {
    const olds = splices.flatMap(
      ({ holder, slot, at, count }) => (count > 0 && partUnder(holder, slot.key, at)) || [],
    );
    this.exchange(olds, arrivalsOf(splices), ids);
    const groups = bySlot(splices);
    const targets = groups.map(([{ holder }]) => this.open(holder));
    groups.forEach((group, index) => {
      const [target, { slot, at, count, items }] = [targets[index], group[0]];
      const length = group.reduce(
        (sum, one) => sum + one.items.length - one.count,
        slot.omitsEmpty ? slot.items(target).length : Infinity,
      );
      if (at === undefined) this.write(target, slot.key, soleContent(slot, items));
      else if (slot.isOmittedAt(length)) this.write(target, slot.key, undefined);
      else if (!slot.list(target)) this.write(target, slot.key, [...items]);
      else if (group.length === 1) this.splice(target, slot, at, count, items);
      else {
        // Reading through a draft drafts the items that shift, so they stay writable.
        const old = [...slot.items(target)];
        const list = splicedList(old, group);
        const [start, end, oldEnd] = changedRange(list, old);
        this.splice(target, slot, start, oldEnd - start, list.slice(start, end));
      }
    });
    return this.close();
  }

  /** Looks at no more than the given fields, so that its cost does not grow with the changes beneath the node. */
  assign(where: Cursor, fields: Node): Node {
    const keys = Object.keys(fields);
    const current = latest(where.node);
    const previous = copyRecord(current);
    // What `admit` finds in `previous` it takes to be frozen, which a draft is not.
    for (const key of keys) previous[key] = undefined;
    const keepDrafts = mayKeepDrafts(this.schema, buildNode(this.schema, where.tag, fields), where);
    const node = admit(this.schema, withFields(where, current, fields), {
      previous,
      where,
      isUnchecked: true,
      keepDrafts,
    });
    const target = this.revise(where, current, node);
    for (const key of keys)
      if (!Object.is(own(current, key), own(node, key))) this.write(target, key, own(node, key));
    return this.close();
  }

  /** Opens a node that is about to be written to in place, so as to go from `before` to `after`. */
  revise(where: Cursor, before: Node, after: Node): Node {
    if (where.holder) checkFit(this.schema, [spliceAt(where, [after])]);
    const ids = idEffectOf(this.schema, where, before, after);
    if (ids !== "kept") this.exchange([standIn(where, before)], [standIn(where, after)], ids);
    return this.open(where);
  }

  isWritable(value: unknown): boolean {
    return isDraft(value) || this.owned.has(value as object);
  }

  /** Sets a key of an opened part; `undefined` deletes it. */
  write(part: Node, key: string, value: unknown): void {
    const old = own(latest(part), key);
    this.undo.push(() => putOrDelete(part, key, old));
    // immer takes `-0` in the place of `0` for no change.
    if (old === 0) putOrDelete(part, key, null);
    putOrDelete(part, key, value);
  }

  /** Takes `count` items out of a list of an opened part, and puts `items` in their place. */
  splice(part: Node, slot: Slot, at: number, count: number, items: readonly unknown[]): void {
    const list = (slot.isKeyed ? this.writable(part, slot.key) : part) as unknown as unknown[];
    const old = spliceList(list, at, count, items);
    this.undo.push(() => spliceList(list, at, items.length, old));
  }

  /** Runs the checks of all opened nodes, children first, and gives the draft. */
  close(): Node {
    const { schema } = this;
    try {
      for (const [part, where] of schema.hasChecks ? [...this.opened].reverse() : [])
        runChecks(schema.kindIn(where.via, part), part, where);
      keepRoot(schema, baseOf(this.root), this.root);
    } catch (error) {
      for (const step of this.undo.reverse()) step();
      throw error;
    }
    this.noteIds?.();
    return this.root;
  }

  private exchange(olds: readonly Cursor[], arrivals: readonly Cursor[], ids: IdEffect): void {
    if (this.schema.hasIds)
      this.noteIds = DraftIds.of(this.schema, this.root).exchange(olds, arrivals, ids === "new");
  }

  /** The writable version of a part. Open all that an edit needs before any write shifts an index. */
  open(cursor: Cursor): Node {
    let part = this.root;
    for (const step of lineage(cursor)) {
      const { holder, via, at } = step;
      // What was found through drafts is writable as it is.
      if (isDraft(step.node)) part = step.node;
      else if (holder) for (const key of via.keys(at)) part = this.writable(part, key);
      this.opened.set(part, step);
    }
    return part;
  }

  /** Makes `holder[key]` writable. */
  writable(holder: Container, key: Key): Container {
    const value = holder[key] as Container;
    if (this.isWritable(value)) return value;
    const copy = Array.isArray(value) ? [...value] : copyRecord(value);
    if (this.schema.opaqueMeta) copyHidden(this.schema.opaqueMeta.names, copy, value);
    this.owned.set(copy, false);
    if (Object.isFrozen(value)) origins.set(copy, value);
    return (holder[key] = copy) as Container;
  }
}

/** Drafts in a new value stay drafts, unless one is `holder` or above it: that would make a cycle. */
function mayKeepDrafts(schema: Schema, value: unknown, holder: Cursor | undefined): boolean {
  const reached = new Map([[value, opaqueScopeOf(schema)]]);
  for (const [part, scope] of reached) {
    if (!isObject(part) || isMarked(part) || (isDraft(part) && !Array.isArray(part))) continue;
    for (const [key, item] of Object.entries(part))
      if (isObject(item) && !scope?.isMeta(key, part)) reached.set(item, scope?.within(key, part, item));
  }
  for (let above = holder; above; above = above.holder)
    if (reached.has(above.node) && isDraft(above.node)) return false;
  return true;
}

/** An editor that writes through a draft, and otherwise leaves the tree alone. */
export function startEdit(schema: Schema, tree: unknown): Editor {
  return isDraft(tree) ? new DraftEditor(schema, tree as Node) : new TreeEditor(schema, tree);
}

/** A node that the user may write to at any depth. One that was just added is copied, whole, once. */
export function writableNode(editor: DraftEditor, cursor: Cursor): Node {
  const { owned, schema } = editor;
  if (isDraft(cursor.node) || owned.get(cursor.node)) return cursor.node;
  // This refuses a cycle, which the loop below would follow for ever.
  snapshotOf(schema, cursor.node, true);
  const node = editor.open(cursor);
  const todo: [Container, Scope | undefined][] = [[node, opaqueScopeOf(schema)]];
  for (const [holder, scope] of todo) {
    owned.set(holder, true);
    for (const [key, value] of Object.entries(holder)) {
      if (!isObject(value) || isDraft(value) || owned.get(value) || scope?.isMeta(key, holder)) continue;
      const type = valueTypeOf(value, key === "loc");
      if (type === "record" || type === "list")
        todo.push([editor.writable(holder, key), scope?.within(key, holder, value)]);
      else if (type === "Map" || type === "Set") holder[key] = fastCopy(value, { field: key, mode: "thaw" });
    }
  }
  return node;
}
