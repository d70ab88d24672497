import { partialTable } from "../dispatch/table";
import type { Node, Schema } from "../schema/schema";
import { rootCursor, type Cursor } from "./cursor";
import { SKIP, STOP } from "./signals";

type Visit = (cursor: Cursor) => unknown;

/** The one depth-first traversal. Only `SKIP` and `STOP` steer it. */
export function traverse(root: Cursor, enter: Visit | undefined, leave?: Visit): void {
  for (let cursor = root; ;) {
    const signal = enter?.(cursor);
    if (signal === STOP) return;
    let next = signal === SKIP ? undefined : cursor.first;
    while (!next) {
      if (leave?.(cursor) === STOP || cursor === root) return;
      next = cursor.next;
      cursor = cursor.parent!;
    }
    cursor = next;
  }
}

export function walk(schema: Schema, tree: unknown, enter: unknown, leave?: unknown): void {
  const visitor = (table: unknown): Visit | undefined => {
    if (table === undefined) return undefined;
    const lookup = partialTable(schema, table);
    return (cursor) => lookup(cursor.node, cursor)?.(cursor.node, cursor);
  };
  traverse(rootCursor(schema, tree), visitor(enter), visitor(leave));
}

/** A predicate on cursors, from a kind, a group or a predicate on nodes. No test passes everything. */
export function toPredicate(schema: Schema, test: unknown): Visit {
  if (test === undefined) return () => true;
  const passes = typeof test === "function" ? test : schema.guard(test);
  return (cursor) => passes(cursor.node, cursor);
}

export function cursors(schema: Schema, tree: unknown, test?: unknown): IterableIterator<Cursor> {
  // The generator is a function apart, so that bad arguments are refused at the call.
  return matches(rootCursor(schema, tree), toPredicate(schema, test));
}

function* matches(root: Cursor, passes: Visit): IterableIterator<Cursor> {
  for (let cursor: Cursor | undefined = root; cursor;) {
    if (passes(cursor)) yield cursor;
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
