import { formatPath, MAX_ISSUES, show, type Issue } from "../error";
import type { Name, Node, Schema } from "../shape/schema";
import { rootCursor, type Cursor } from "./cursor";
import { SKIP, STOP } from "./signals";
import { traverse } from "./walk";

export function duplicateIssue(id: Name, first: Cursor, second: Cursor): Issue {
  const message = `found the id ${show(id)}, which the node at ${formatPath(first.path)} has too; expected unique ids. Use duplicate() for a copy with fresh ones.`;
  return { code: "duplicate-id", path: second.path, message };
}

/** Finds repeated ids by a whole scan, which is only for failures: the id index knows sooner that there are some. */
export function duplicateIds(schema: Schema, tree: unknown, skips?: (node: Node) => boolean): Issue[] {
  const firsts = new Map<Name, Cursor>();
  const issues: Issue[] = [];
  /** Subtrees with no id at all, which may stand in any number of places. */
  const nameless = new Set<Node>();
  const counts: number[] = [];
  let count = 0;
  traverse(
    rootCursor(schema.lenient(), tree),
    (node, cursor) => {
      counts.push(count);
      const id = schema.idOf(node);
      if (id === undefined) return (nameless.has(node) || skips?.(node)) && SKIP;
      count++;
      const first = firsts.get(id);
      if (!first) return firsts.set(id, cursor) && skips?.(node) && SKIP;
      return issues.push(duplicateIssue(id, first, cursor)) >= MAX_ISSUES && STOP;
    },
    (node) => counts.pop() === count && nameless.add(node),
  );
  return issues;
}
