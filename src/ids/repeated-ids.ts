// Finds and reports ids that stand twice.

import { formatPath, isFull, show, type Issue } from "../error";
import type { Cursor } from "../read/cursor";
import { pathOf, type Position } from "../read/position";
import { SKIP, STOP } from "../read/signals";
import { traverse, type Visit } from "../read/traverse";
import type { Name, Node } from "../shape/node";

/**
 * The one check for repeated ids: the faults of some subtrees, among themselves and against the ids that
 * `findOutside` knows. It does not look beneath a part that passes `isSpared`.
 */
export function repeatedIds(
  tops: readonly Cursor[],
  isSpared?: (part: Cursor) => boolean,
  findOutside?: (id: Name) => Position | undefined,
): Issue[] {
  const firsts = new Map<Name, Cursor>();
  const issues: Issue[] = [];
  /** Subtrees with no id at all, which may stand in any number of places. */
  const withoutIds = new Set<Node>();
  const counts: number[] = [];
  let count = 0;
  const enter: Visit = (node, cursor) => {
    const { id } = cursor;
    counts.push(count);
    if (id === undefined) return (withoutIds.has(node) || (isSpared?.(cursor) && ++count)) && SKIP;
    count++;
    const first = firsts.get(id) ?? findOutside?.(id);
    if (!first) return firsts.set(id, cursor) && isSpared?.(cursor) && SKIP;
    const message = `found the id ${show(id)}, which the node at ${formatPath(pathOf(first))} has too; expected unique ids. Use duplicate() for a copy with fresh ones.`;
    return issues.push({ code: "duplicate-id", path: cursor.path, message }) && isFull(issues) && STOP;
  };
  for (const top of tops)
    if (!isFull(issues)) traverse(top, enter, (node) => counts.pop() === count && withoutIds.add(node));
  return issues;
}
