// Visiting every part of a tree in document order.

import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import type { Slot } from "../shape/slot";
import { mayHoldObjects, readable } from "../value/list";
import { isObject } from "../value/object";
import type { Cursor } from "./cursor";
import { SKIP, STOP } from "./signals";

/** A visitor has the signature of a user's, so that one can be called with nothing in between. */
export type Visit = (node: Node, cursor: Cursor) => unknown;

/** The levels that a recursion may take of the native stack. */
export const MAX_RECURSION = 200;

/** The depth-first traversal of nodes and carriers alike. Only `SKIP` and `STOP` steer it. It says whether it was stopped. */
export function traverse(
  root: Cursor,
  enter: Visit | undefined,
  leave?: Visit,
  room = MAX_RECURSION,
): boolean {
  return (root.schema.kernels().traverse ?? visit)(root, enter, leave, room);
}

/** Testing for `undefined` first spares most nodes a comparison of any two values. */
function visit(cursor: Cursor, enter: Visit | undefined, leave: Visit | undefined, room: number): boolean {
  if (room === 0) return visitDeep(cursor, enter, leave);
  const { node } = cursor;
  const onEnter = enter?.(node, cursor);
  if (onEnter !== undefined && onEnter === STOP) return true;
  if (onEnter === undefined || onEnter !== SKIP) {
    const slots = cursor.kind.slotsOf(node);
    for (let at = 0; at < slots.length; at++)
      if (visitSlot(cursor, slots[at], enter, leave, room - 1)) return true;
  }
  const onLeave = leave?.(node, cursor);
  return onLeave !== undefined && onLeave === STOP;
}

function visitSlot(
  holder: Cursor,
  slot: Slot,
  enter: Visit | undefined,
  leave: Visit | undefined,
  room: number,
): boolean {
  const content = slot.content(holder.node);
  if (!isObject(content)) return false;
  const list = slot.asList(content);
  if (!list) return visit(holder.siblingsAt(slot, list).cursor(content), enter, leave, room);
  const items = readable(list);
  if (!mayHoldObjects(items)) return false;
  const run = holder.siblingsAt(slot, list);
  for (let at = 0; at < items.length; at++) {
    const item = items[at];
    if (isObject(item) && visit(run.cursor(item, at), enter, leave, room)) return true;
  }
  return false;
}

/** `visit` at any depth, with the chain of cursors for its stack. It takes half as long again. */
export function visitDeep(root: Cursor, enter: Visit | undefined, leave: Visit | undefined): boolean {
  for (let cursor = root; ;) {
    const signal = enter?.(cursor.node, cursor);
    if (signal === STOP) return true;
    let next = signal === SKIP ? undefined : cursor.firstPart;
    while (!next) {
      if (leave?.(cursor.node, cursor) === STOP) return true;
      if (cursor === root) return false;
      next = cursor.nextPart;
      cursor = cursor.holder!;
    }
    cursor = next;
  }
}

/** A visitor that passes over carriers. */
export function forNodes(schema: Schema, visit: Visit): Visit {
  return schema.hasCarriers
    ? (node, cursor) => (cursor.kind.isCarrier ? undefined : visit(node, cursor))
    : visit;
}
