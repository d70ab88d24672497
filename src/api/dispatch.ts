// Functions that are made from a table of handlers by kind, in place of virtual methods.

import { schemaOf } from "../declare/brand";
import { failAs } from "../error";
import { Cursor, isCursor } from "../read/cursor";
import { folder, memoFolder } from "../read/fold";
import { inheritor } from "../read/inherit";
import { methodFrom } from "../read/method";
import { kindsNamed } from "../read/predicate";
import { Table } from "../read/table";
import type { Folder, GivenNode, Inherited, ModelOf, Names } from "../types/arguments";
import type { ByGroup, GroupArguments, GroupFolder, Only } from "../types/groups";
import type { CoreTreeType, Model, TreeShape } from "../types/model";
import type { Folds, GroupFolds, Handler, Inheritance, Methods, MethodTable } from "../types/tables";
import { cursorAt } from "./read";

/** What `methodOf` gives. It is written as a method, so that it is compared as one. */
type MethodMaker<M> = M extends Model
  ? {
      make<R, Args extends unknown[] = []>(
        table: Methods<M, R, Args>,
      ): Handler<[node: M["givenNode"], ...args: Args], R>;
    }["make"]
  : never;

type ByGroupArguments<M extends Model, R extends ByGroup<object>, Args extends unknown[]> = GroupArguments<
  M,
  R["~byGroup"],
  GroupFolds<M, R["~byGroup"], Args>
>;

/**
 * A virtual method: a function that picks its handler by kind, then by group, then `_`. Given a function
 * that returns the table, it passes that the method itself, so that recursion is bound late.
 */
export function method<T extends TreeShape, R, Args extends unknown[] = []>(
  type: T,
  table: Methods<ModelOf<T>, R, Args>,
): Handler<[node: GivenNode<T>, ...args: Args], R>;
export function method(type: TreeShape, table: unknown): unknown {
  return methodFrom(schemaOf(type), table);
}

/** `method` for one kind or group alone: `methodOf(Type, "pat")<R, Args>(table)`. Another node is an error. */
export function methodOf<T extends TreeShape, Name extends Names<T>>(
  type: T,
  kind: Name,
): MethodMaker<Only<ModelOf<T>, Name>>;
export function methodOf(type: TreeShape, kind: unknown): unknown {
  const schema = schemaOf(type);
  kindsNamed(schema, kind);
  return (table: unknown) => methodFrom(schema, table, kind);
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

/** A fold in which each group has its own type of result: `fold<typeof Ml, ByGroup<{ expr: A; pat: B }>>(Ml, table)`. */
export function fold<T extends TreeShape, R extends ByGroup<object> = never, Args extends unknown[] = []>(
  type: T,
  ...table: ByGroupArguments<ModelOf<T>, NoInfer<R>, Args>
): GroupFolder<ModelOf<T>, NoInfer<R>["~byGroup"], Args>;
/**
 * A bottom-up summary. A handler gets its node with each child replaced by its result, then the node itself.
 * One function in place of the table gets a list of the children's results, then the node.
 * The result's type comes after the tree type's: `fold<typeof Doc, number>(Doc, table)`.
 */
export function fold<T extends TreeShape, R, Args extends unknown[] = []>(
  type: T,
  table: Folds<ModelOf<T>, R, Args>,
): Folder<ModelOf<T>, R, Args>;
export function fold(type: TreeShape, table: unknown): unknown {
  return folder(schemaOf(type), table);
}

/** A `memoFold` in which each group has its own type of result. */
export function memoFold<T extends TreeShape, R extends ByGroup<object> = never>(
  type: T,
  ...table: ByGroupArguments<ModelOf<T>, NoInfer<R>, []>
): GroupFolder<ModelOf<T>, NoInfer<R>["~byGroup"], []>;
/** A fold that remembers its results by identity, so that after an edit it visits only what changed. */
export function memoFold<T extends TreeShape, R>(
  type: T,
  table: Folds<ModelOf<T>, R, []>,
): Folder<ModelOf<T>, R, []>;
export function memoFold(type: TreeShape, table: unknown): unknown {
  return memoFolder(schemaOf(type), table);
}

/**
 * A value that flows down from the root, which has `seed`. A node's handler gives the value of one of its children,
 * and must be pure; a kind without one passes its own on. Ask for a value with a cursor, or a tree and a position.
 */
export function inherit<T extends TreeShape, V>(
  type: T,
  seed: V,
  table: Inheritance<ModelOf<T>, V>,
): Inherited<T, V>;
export function inherit(type: TreeShape, seed: unknown, table: unknown): unknown {
  const schema = schemaOf(type);
  const valueAt = inheritor(schema, seed, table);
  return (first: unknown, at: unknown) => {
    // `isCursor` knows those of the other build too, but would take longer than all the rest.
    if (first instanceof Cursor || isCursor(first)) return valueAt(first);
    // A callback's `(node, cursor)` would make that node the root, and so always give the seed.
    if (isCursor(at)) failAs(at, "a position", "a path, an id or a node, or the cursor alone");
    const cursor = cursorAt(schema, first, at);
    return cursor && valueAt(cursor);
  };
}

/** These functions as a tree type of the main entry holds them. */
export interface DispatchMethods extends CoreTreeType {
  /**
   * A virtual method: a function that picks its handler by kind, then by group, then `_`. Given a function
   * that returns the table, it passes that the method itself, so that recursion is bound late.
   */
  method<R, Args extends unknown[] = []>(
    this: void,
    table: Methods<ModelOf<this>, R, Args>,
  ): Handler<[node: GivenNode<this>, ...args: Args], R>;
  /** `method` for one kind or group alone: `methodOf("pat")<R, Args>(table)`. Another node is an error. */
  methodOf<Name extends Names<this>>(this: void, kind: Name): MethodMaker<Only<ModelOf<this>, Name>>;
  /** One dispatch, inline. The table is checked on each call, so in a hot loop use `method`. */
  match<R>(this: void, node: GivenNode<this>, table: MethodTable<ModelOf<this>, R, []>): R;
  /** A fold in which each group has its own type of result: `fold<ByGroup<{ expr: A; pat: B }>>(table)`. */
  fold<R extends ByGroup<object> = never, Args extends unknown[] = []>(
    this: void,
    ...table: ByGroupArguments<ModelOf<this>, NoInfer<R>, Args>
  ): GroupFolder<ModelOf<this>, NoInfer<R>["~byGroup"], Args>;
  /**
   * A bottom-up summary. A handler gets its node with each child replaced by its result, then the node itself.
   * One function in place of the table gets a list of the children's results, then the node.
   */
  fold<R, Args extends unknown[] = []>(
    this: void,
    table: Folds<ModelOf<this>, R, Args>,
  ): Folder<ModelOf<this>, R, Args>;
  /** A `memoFold` in which each group has its own type of result. */
  memoFold<R extends ByGroup<object> = never>(
    this: void,
    ...table: ByGroupArguments<ModelOf<this>, NoInfer<R>, []>
  ): GroupFolder<ModelOf<this>, NoInfer<R>["~byGroup"], []>;
  /** A fold that remembers its results by identity, so that after an edit it visits only what changed. */
  memoFold<R>(this: void, table: Folds<ModelOf<this>, R, []>): Folder<ModelOf<this>, R, []>;
  /**
   * A value that flows down from the root, which has `seed`. A node's handler gives the value of one of its children,
   * and must be pure; a kind without one passes its own on. Ask for a value with a cursor, or a tree and a position.
   */
  inherit<V>(this: void, seed: V, table: Inheritance<ModelOf<this>, V>): Inherited<this, V>;
}

export const dispatchFunctions = { method, methodOf, match, fold, memoFold, inherit };
