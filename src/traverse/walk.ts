import { Table } from "../dispatch/table";
import { fail } from "../error";
import type { Node, Schema } from "../shape/schema";
import { isPromise } from "../value/object";
import { rootCursor, type Cursor } from "./cursor";
import { SKIP, STOP } from "./signals";

/** A visitor has the signature of a user's, so that one can be called with nothing in between. */
export type Visit = (node: Node, cursor: Cursor) => unknown;

/** The one depth-first traversal. Only `SKIP` and `STOP` steer it. */
export function traverse(root: Cursor, enter: Visit | undefined, leave?: Visit): void {
  for (let cursor = root; ;) {
    const signal = enter?.(cursor.node, cursor);
    if (signal === STOP) return;
    let next = signal === SKIP ? undefined : cursor.first;
    while (!next) {
      if (leave?.(cursor.node, cursor) === STOP || cursor === root) return;
      next = cursor.next;
      cursor = cursor.parent!;
    }
    cursor = next;
  }
}

export function walk(schema: Schema, tree: unknown, enter: unknown, leave?: unknown): void {
  const visitor = (table: unknown): Visit | undefined =>
    table === undefined ? undefined : toVisitor(schema, table);
  traverse(rootCursor(schema, tree), visitor(enter), visitor(leave));
}

/** A visitor from a function, or from a table that may leave kinds out. */
export function toVisitor(schema: Schema, table: unknown): Visit {
  if (typeof table === "function") return table as Visit;
  const handlers = new Table(schema, table, false);
  return (node, cursor) => handlers.find(node, cursor.kind)?.(node, cursor);
}

/** A predicate from a kind, a group or a predicate. No test passes everything. */
export function toPredicate(schema: Schema, test: unknown): Visit {
  if (test === undefined) return () => true;
  if (typeof test !== "function") return schema.guard(test);
  return (node, cursor) => {
    const verdict: unknown = test(node, cursor);
    return isPromise(verdict)
      ? fail("bad-argument", "Found an async test; expected one that answers at once.", cursor.path)
      : verdict;
  };
}

export function cursors(schema: Schema, tree: unknown, test?: unknown): IterableIterator<Cursor> {
  // The generator is a function apart, so that bad arguments are refused at the call.
  return matches(rootCursor(schema, tree), toPredicate(schema, test));
}

function* matches(root: Cursor, passes: Visit): IterableIterator<Cursor> {
  for (let cursor: Cursor | undefined = root; cursor;) {
    if (passes(cursor.node, cursor)) yield cursor;
    let next: Cursor | undefined = cursor.first;
    for (; !next && cursor; cursor = cursor.parent) next = cursor.next;
    cursor = next;
  }
}

export function find(schema: Schema, tree: unknown, test: unknown): Node | undefined {
  return cursors(schema, tree, test).next().value?.node;
}

export function findAll(schema: Schema, tree: unknown, test: unknown): Node[] {
  return Array.from(cursors(schema, tree, test), ({ node }) => node);
}
