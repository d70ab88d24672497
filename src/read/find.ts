import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { rootCursor, type Cursor } from "./cursor";
import { toPredicate } from "./predicate";
import { forNodes, type Visit } from "./walk";

export function cursors(schema: Schema, tree: unknown, test?: unknown): IterableIterator<Cursor> {
  // The generator is a function apart, so that bad arguments are refused at the call.
  return matches(rootCursor(schema, tree), forNodes(schema, toPredicate<Cursor>(schema, test)));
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
