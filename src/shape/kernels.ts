// The whole-tree work that `kindtree/compile` can replace by generated code.

import type { Path } from "../error";
import { strictDifference } from "../value/same";
import type { Scope } from "../value/scope";
import type { Node } from "./node";
import type { Schema } from "./schema";
import type { Slot } from "./slot";

type Visit<Cursor> = ((node: Node, cursor: Cursor) => unknown) | undefined;

/**
 * Whole-tree work in code that was generated for one schema's kinds, by `kindtree/compile`. Each gives just
 * what the general code gives. Any may be missing, and then that code runs.
 */
export interface Kernels {
  traverse?<Cursor>(root: Cursor, enter: Visit<Cursor>, leave: Visit<Cursor>, room: number): boolean;
  /** What `search` does in a tree that has no summary. */
  search?<Cursor>(
    root: Cursor,
    test: (tag: unknown) => boolean,
    enter: Visit<Cursor>,
    leave: Visit<Cursor>,
    room: number,
  ): boolean;
  /** What the fast path of `admit` makes of a node. */
  admit?(fast: object, source: unknown, slot: Slot, depth: number): Node | undefined;
  /** Where two nodes differ. `general` is the comparison that it stands in for, of nodes or of data. */
  difference?(
    a: unknown,
    b: unknown,
    general: (a: unknown, b: unknown, isData?: boolean) => Path | undefined,
  ): Path | undefined;
  /** A mutable copy of a tree that is known to be valid. */
  thaw?(tree: Node): unknown;
  /** A method with these handlers, by the index of their kinds. Other values go to `general`. */
  method?<Method>(handlers: readonly unknown[], general: Method): Method;
}

export const NO_KERNELS: Kernels = {};

/** Where two parts that stand in a scope first differ, meta aside. By default that is as strictly as for `isSame`. */
export function differenceIn(
  schema: Schema,
  a: unknown,
  b: unknown,
  scope: Scope | undefined,
  compare = strictDifference,
): Path | undefined {
  const { difference } = schema.kernels();
  const general = (x: unknown, y: unknown, isData?: boolean): Path | undefined =>
    compare(x, y, isData ? undefined : scope);
  return Object.is(a, b) ? undefined : difference ? difference(a, b, general) : general(a, b);
}
