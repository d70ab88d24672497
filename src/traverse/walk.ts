import { Table } from "../dispatch/table";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { rootCursor, type Cursor } from "./cursor";
import { SKIP, STOP } from "./signals";

/** A visitor has the signature of a user's, so that one can be called with nothing in between. */
export type Visit = (node: Node, cursor: Cursor) => unknown;

/** Gives for a cursor the one that a callback should see. */
export type CursorView = (cursor: Cursor) => Cursor;

/** The one depth-first traversal, of nodes and carriers alike. Only `SKIP` and `STOP` steer it. */
export function traverse(root: Cursor, enter: Visit | undefined, leave?: Visit): void {
  const kernel = root.schema.kernels().traverse;
  if (kernel) kernel(root, enter, leave);
  else traverseFrom(root, enter, leave);
}

/** `traverse` with no generated code. It says whether it was stopped. */
export function traverseFrom(root: Cursor, enter: Visit | undefined, leave?: Visit): boolean {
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

export function walk(schema: Schema, tree: unknown, enter: unknown, leave?: unknown): void {
  const visitor = (table: unknown): Visit | undefined =>
    table === undefined ? undefined : forNodes(schema, toVisitor(schema, table));
  traverse(rootCursor(schema, tree), visitor(enter), visitor(leave));
}

/** A visitor from a function, or from a table that may leave kinds out. */
export function toVisitor(schema: Schema, table: unknown, view?: CursorView): Visit {
  if (typeof table === "function")
    return view ? (node, cursor) => table(node, view(cursor)) : (table as Visit);
  const handlers = new Table(schema, table, false);
  return (node, cursor) => handlers.find(node, cursor.kind)?.(node, view ? view(cursor) : cursor);
}
