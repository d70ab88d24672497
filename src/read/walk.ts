// `walk`, `find`, `findAll` and `cursors`: from a user's callbacks, tables and tests to a traversal.

import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { rootCursor, type Cursor } from "./cursor";
import { tagsTested, toPredicate, type TagTest } from "./predicate";
import { barrenTest, search } from "./search";
import { STOP } from "./signals";
import { Table, tagsHandled } from "./table";
import { forNodes, type Visit } from "./traverse";

/** Gives for a cursor the one that a callback should see. */
export type CursorView = (cursor: Cursor) => Cursor;

export function walkNodes(schema: Schema, tree: unknown, enter: unknown, leave?: unknown): void {
  const root = rootCursor(schema, tree);
  const [onEnter, onLeave] = [enter, leave].map((table) =>
    table === undefined ? undefined : forNodes(schema, toVisitor(schema, table)),
  );
  search(root, tagsHandled(schema, enter, leave), onEnter, onLeave);
}

/** A visitor from a function, or from a table that may leave kinds out. */
export function toVisitor(schema: Schema, table: unknown, view?: CursorView): Visit {
  if (typeof table === "function")
    return view ? (node, cursor) => table(node, view(cursor)) : (table as Visit);
  const handlers = new Table(schema, table, false);
  return (node, cursor) => handlers.find(node, cursor.kind)?.(node, view ? view(cursor) : cursor);
}

/** The nodes that pass a test, or the first few. */
export function findNodes(schema: Schema, tree: unknown, test: unknown, most = Infinity): Node[] {
  const found: Node[] = [];
  const [root, passes, wanted] = queryOf(schema, tree, test);
  search(root, wanted, (node, cursor) =>
    passes(node, cursor) && found.push(node) === most ? STOP : undefined,
  );
  return found;
}

export function findCursors(schema: Schema, tree: unknown, test?: unknown): IterableIterator<Cursor> {
  // The generator is a function apart, so that bad arguments are refused at the call.
  return matches(...queryOf(schema, tree, test));
}

function queryOf(schema: Schema, tree: unknown, test: unknown): [Cursor, Visit, TagTest | undefined] {
  return [
    rootCursor(schema, tree),
    forNodes(schema, toPredicate<Cursor>(schema, test)),
    tagsTested(schema, test),
  ];
}

/** A search cannot pause, so this steps from cursor to cursor, and skips only heavy parts. */
function* matches(root: Cursor, passes: Visit, wanted: TagTest | undefined): IterableIterator<Cursor> {
  const isBarren = barrenTest(root, wanted);
  for (let cursor: Cursor | undefined = root; cursor;) {
    if (passes(cursor.node, cursor)) yield cursor;
    let next: Cursor | undefined = isBarren?.(cursor) ? undefined : cursor.firstPart;
    for (; !next && cursor; cursor = cursor.holder) next = cursor.nextPart;
    cursor = next;
  }
}
