// How a function from tree to tree, such as `rewrite`, serves a draft: it runs on an immutable copy, and what
// it changed is written back.

import type { Kind } from "../../shape/kind";
import type { Node } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import type { Slot } from "../../shape/slot";
import { counterparts } from "../../value/counterparts";
import { isDraft, latest } from "../../value/drafts";
import { changedRange } from "../../value/list";
import { isObject, own } from "../../value/object";
import { admitTree } from "../admit-tree";
import { failNewRoot } from "../editor";
import { DraftEditor } from "./editor";
import { DraftIds } from "./ids";

/**
 * Makes a writable part that equals `before` equal `after`. It writes into the drafts that are there
 * instead of over them, so that those which the recipe holds stay part of the tree.
 */
export function writeBack(editor: DraftEditor, target: Node, kind: Kind, before: Node, after: Node): void {
  const { schema } = editor;
  const todo = [{ target, kind, before, after }];
  /** What should stand for `next` in a slot, where `current` now stands for `old`. */
  const reconcile = (slot: Slot, current: unknown, old: unknown, next: unknown): unknown => {
    if (old === next) return current;
    if (!isObject(old) || !isObject(next) || !editor.isWritable(current)) return next;
    const carrier = slot.carrierKind?.(old);
    const isSamePart =
      carrier === slot.carrierKind?.(next) &&
      (carrier || (schema.tagOf(old) === schema.tagOf(next) && schema.idOf(old) === schema.idOf(next)));
    if (isSamePart)
      todo.push({ target: current as Node, kind: carrier ?? schema.kindOf(old), before: old, after: next });
    return isSamePart ? current : next;
  };

  for (const { target, kind, before, after } of todo) {
    for (const key of kind.keysOf(before, after)) {
      const slot = kind.slotIn(before, key) && kind.slotIn(after, key);
      const [was, is] = [before, after].map((part) => (slot ? slot.content(part) : own(part, key)));
      if (Object.is(was, is)) continue;
      const [oldList, newList] = [slot?.asList(was), slot?.asList(is)];
      if (!slot || !oldList !== !newList) editor.write(target, key, is);
      else if (!oldList) editor.write(target, key, reconcile(slot, slot.content(target), was, is));
      else {
        const [start, end, oldEnd] = changedRange(newList!, oldList);
        const [news, olds] = [[...newList!].slice(start, end), [...oldList].slice(start, oldEnd)];
        const places = new Map(olds.map((item, at) => [item, start + at]));
        const list = slot.items(target);
        const reconciled = counterparts(news, olds, slot.carrierKind ? undefined : schema).map(
          (source, at) => {
            const place = places.get(source);
            return places.delete(source) ? reconcile(slot, list[place!], source, news[at]) : news[at];
          },
        );
        editor.splice(target, slot, start, olds.length, reconciled);
      }
    }
    // A key that is written anew goes last.
    for (const key of kind.isReordered?.(latest(target), after) ? Object.keys(after) : []) {
      const value = target[key];
      editor.write(target, key, undefined);
      editor.write(target, key, value);
    }
  }
}

/** Applies a function from admitted tree to admitted tree. Given a draft, it writes the result through. */
export function transform(schema: Schema, tree: unknown, change: (root: Node) => Node): Node {
  const before = admitTree(schema, tree);
  const after = change(before);
  if (!isDraft(tree)) return after;
  const editor = new DraftEditor(schema, tree as Node);
  if (schema.tagOf(after) !== schema.tagOf(before)) failNewRoot();
  writeBack(editor, editor.root, schema.kindIn(schema.top, before), before, after);
  if (schema.hasIds) DraftIds.of(schema, editor.root).reset(after);
  return editor.root;
}
