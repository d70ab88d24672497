// Functions that are made from a table of handlers by kind, in place of virtual methods.

import { schemaOf } from "../declare/brand";
import { fail } from "../error";
import { folder, memoFolder } from "../read/fold";
import { Table, type AnyHandler } from "../read/table";
import type { Folder, GivenNode, ModelOf } from "../types/arguments";
import type { CoreTreeType, TreeShape } from "../types/model";
import type { FoldTable, Handler, MethodTable } from "../types/tables";

/**
 * A virtual method: a function that picks its handler by kind, then by group, then `_`. Given a function
 * that returns the table, it passes that the method itself, so that recursion is bound late.
 */
export function method<T extends TreeShape, R, Args extends unknown[] = []>(
  type: T,
  table:
    | MethodTable<ModelOf<T>, R, Args>
    | ((self: (node: GivenNode<T>, ...args: Args) => R) => MethodTable<ModelOf<T>, R, Args>),
): Handler<[node: GivenNode<T>, ...args: Args], R>;
export function method(type: TreeShape, entries: unknown): unknown {
  const schema = schemaOf(type);
  let dispatch: AnyHandler = () => fail("bad-table", "A method was called while its table was being built.");
  const self: AnyHandler = (node, ...args) => dispatch(node, ...args);
  const table = new Table(schema, typeof entries === "function" ? entries(self) : entries, true);
  const general: AnyHandler = (node, ...args) => table.forValue(node)(node, ...args);
  dispatch = schema.kernels().method?.(table.handlers, general) ?? general;
  return typeof entries === "function" ? self : dispatch;
}

/** One dispatch, inline. The table is checked on each call, so in a hot loop use `method`. */
export function match<T extends TreeShape, R>(
  type: T,
  node: GivenNode<T>,
  table: MethodTable<ModelOf<T>, R, []>,
): R;
export function match(type: TreeShape, node: unknown, entries: unknown): unknown {
  return new Table(schemaOf(type), entries, true).forValue(node)(node);
}

/**
 * A bottom-up summary. A handler gets its node with each child replaced by its result, then the node itself.
 * The result's type comes after the tree type's: `fold<typeof Doc, number>(Doc, table)`.
 */
export function fold<T extends TreeShape, R, Args extends unknown[] = []>(
  type: T,
  table: FoldTable<ModelOf<T>, R, Args>,
): Folder<ModelOf<T>, R, Args>;
export function fold(type: TreeShape, table: unknown): unknown {
  return folder(schemaOf(type), table);
}

/** A fold that remembers its results by identity, so that after an edit it visits only what changed. */
export function memoFold<T extends TreeShape, R>(
  type: T,
  table: FoldTable<ModelOf<T>, R, []>,
): Folder<ModelOf<T>, R, []>;
export function memoFold(type: TreeShape, table: unknown): unknown {
  return memoFolder(schemaOf(type), table);
}

/** These functions as a tree type of the main entry holds them. */
export interface DispatchMethods extends CoreTreeType {
  /**
   * A virtual method: a function that picks its handler by kind, then by group, then `_`. Given a function
   * that returns the table, it passes that the method itself, so that recursion is bound late.
   */
  method<R, Args extends unknown[] = []>(
    this: void,
    table:
      | MethodTable<ModelOf<this>, R, Args>
      | ((self: (node: GivenNode<this>, ...args: Args) => R) => MethodTable<ModelOf<this>, R, Args>),
  ): Handler<[node: GivenNode<this>, ...args: Args], R>;
  /** One dispatch, inline. The table is checked on each call, so in a hot loop use `method`. */
  match<R>(this: void, node: GivenNode<this>, table: MethodTable<ModelOf<this>, R, []>): R;
  /** A bottom-up summary. A handler gets its node with each child replaced by its result, then the node itself. */
  fold<R, Args extends unknown[] = []>(
    this: void,
    table: FoldTable<ModelOf<this>, R, Args>,
  ): Folder<ModelOf<this>, R, Args>;
  /** A fold that remembers its results by identity, so that after an edit it visits only what changed. */
  memoFold<R>(this: void, table: FoldTable<ModelOf<this>, R, []>): Folder<ModelOf<this>, R, []>;
}

export const dispatchFunctions = { method, match, fold, memoFold };
