import type { Cursor } from "../read/cursor";
import { equals } from "../value/equals";
import { append } from "../value/list";
import type { Census } from "./census";

/**
 * Pairs the nodes that two trees have in common around what differs, and the ancestors of that. The same
 * edit at both of a pair keeps the trees' difference or erases it, and never adds one.
 */
export function twinsOf(a: Census, b: Census): Map<Cursor, Cursor> {
  const children = new Map<Cursor | undefined, Cursor[]>();
  for (const cursor of [...a.all, ...b.all]) append(children, cursor.holder, cursor);
  const twins = new Map([[a.top, b.top]]);
  for (const [left, right] of twins) {
    const [xs, ys] = [children.get(left) ?? [], children.get(right) ?? []];
    const pairUp = (x: Cursor | undefined, y: Cursor | undefined, mustEqual: boolean): boolean => {
      if (!x || !y || x.via.key !== y.via.key) return false;
      if (mustEqual && !equals(x.node, y.node)) return false;
      twins.set(x, y);
      return true;
    };
    const shorter = Math.min(xs.length, ys.length);
    let [head, tail] = [0, 0];
    while (pairUp(xs[head], ys[head], true)) head++;
    while (head + tail < shorter && pairUp(xs.at(-1 - tail), ys.at(-1 - tail), true)) tail++;
    if (xs.length === ys.length && head + tail === shorter - 1) pairUp(xs[head], ys[head], false);
  }
  // A node that has moved is known by its id.
  const byId = new Map(b.all.map((cursor) => [cursor.id, cursor]));
  for (const cursor of a.all) {
    const moved = cursor.id !== undefined && !twins.has(cursor) && byId.get(cursor.id);
    if (moved && equals(cursor.node, moved.node)) twins.set(cursor, moved);
  }
  return twins;
}
