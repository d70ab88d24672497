import { fail } from "../error";
import { slotIndex, type Node } from "../shape/schema";
import { changedRange, counterparts } from "../value/counterparts";
import { isObject, keysOfBoth, own, same } from "../value/object";
import type { DraftEditor } from "./editor";

export function failDraftRoot(): never {
  fail(
    "bad-place",
    "Found an edit that replaces the root of a draft; assign the new root to what holds it instead.",
  );
}

/**
 * Makes a writable node that equals `before` equal `after`. It writes into the drafts that are there
 * instead of over them, so that those which the recipe holds stay part of the tree.
 */
export function writeBack(editor: DraftEditor, target: Node, before: Node, after: Node): void {
  const { schema } = editor;
  const todo = [[target, before, after]];
  /** What should stand for `next`, where `current` now stands for `old`. */
  const carry = (current: unknown, old: unknown, next: unknown): unknown => {
    if (old === next) return current;
    const isSameNode =
      isObject(old) &&
      isObject(next) &&
      old[schema.tag] === next[schema.tag] &&
      schema.idOf(old) === schema.idOf(next);
    if (!isSameNode || !editor.isWritable(current)) return next;
    todo.push([current as Node, old, next]);
    return current;
  };

  for (let step: Node[] | undefined; (step = todo.pop());) {
    const [node, old, next] = step;
    for (const key of keysOfBoth(old, next)) {
      const [was, is] = [own(old, key), own(next, key)];
      if (same(was, is)) continue;
      if (slotIndex(schema.kindOf(old), key) < 0 || Array.isArray(was) !== Array.isArray(is))
        editor.write(node, key, is);
      else if (!Array.isArray(was)) editor.write(node, key, carry(node[key], was, is));
      else {
        const items = is as unknown[];
        const [start, end, oldEnd] = changedRange(items, was);
        const [news, olds] = [items, was].map((list, side) => [...list].slice(start, side ? oldEnd : end));
        const places = new Map(olds.map((item, at) => [item, start + at]));
        const list = node[key] as unknown[];
        const carried = counterparts(news, olds, undefined, schema.id).map((source, at) => {
          const place = places.get(source);
          return places.delete(source) ? carry(list[place!], source, news[at]) : news[at];
        });
        editor.splice(node, key, start, olds.length, carried);
      }
    }
  }
}
