import { fail } from "../error";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { isPromise } from "../value/object";
import { rootCursor, type Cursor } from "./cursor";
import { forNodes, type Visit } from "./walk";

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
  return matches(rootCursor(schema, tree), forNodes(schema, toPredicate(schema, test)));
}

function* matches(root: Cursor, passes: Visit): IterableIterator<Cursor> {
  for (let cursor: Cursor | undefined = root; cursor;) {
    if (passes(cursor.node, cursor)) yield cursor;
    let next: Cursor | undefined = cursor.firstPart;
    for (; !next && cursor; cursor = cursor.holder) next = cursor.nextPart;
    cursor = next;
  }
}

export function find(schema: Schema, tree: unknown, test: unknown): Node | undefined {
  return cursors(schema, tree, test).next().value?.node;
}

export function findAll(schema: Schema, tree: unknown, test: unknown): Node[] {
  return Array.from(cursors(schema, tree, test), ({ node }) => node);
}
