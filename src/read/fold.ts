// `fold` and `memoFold`: a result for each node, from the results of its children.

import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { withResults } from "../shape/splice";
import { rootCursor, type Cursor } from "./cursor";
import { LIGHT_QUOTA, withMemo, type Memo } from "./memo";
import { SKIP } from "./signals";
import { Table, type AnyHandler } from "./table";
import { traverse } from "./traverse";

/** Gives a part's result. `folded` is a fresh copy of it, with each child replaced by its result. */
type Combine = (folded: Node, cursor: Cursor) => unknown;

interface FoldOptions {
  readonly memo?: Memo<unknown>;
  /** By default, a carrier's result is its folded copy. */
  readonly combineCarrier?: Combine;
  /** Makes `folded` a list of the results of a node's children, whatever carriers they stand in. */
  readonly isFlat?: boolean;
}

export function folder(schema: Schema, table: unknown): (tree: unknown, ...args: unknown[]) => unknown {
  const fold = foldBy(schema, table);
  return (tree, ...args) => fold(tree, args);
}

export function memoFolder(schema: Schema, table: unknown): (tree: unknown) => unknown {
  const fold = foldBy(schema, table);
  const lasting = new WeakMap<Node, unknown>();
  return (tree) => {
    const [root, memo] = withMemo(schema, tree, lasting, LIGHT_QUOTA);
    return fold(root.node, [], memo);
  };
}

/** A fold by a user's table, or by one function of the children's results. */
function foldBy(
  schema: Schema,
  table: unknown,
): (tree: unknown, args: readonly unknown[], memo?: Memo<unknown>) => unknown {
  const handlers = typeof table === "function" ? undefined : new Table(schema, table, true);
  return (tree, args, memo) =>
    foldTree(
      rootCursor(schema, tree),
      (folded, cursor) =>
        (handlers?.get(cursor.node, cursor.kind, cursor) ?? (table as AnyHandler))(
          folded,
          cursor.node,
          ...args,
        ),
      { memo, isFlat: !handlers },
    );
}

/** Folds bottom-up. */
export function foldTree(
  root: Cursor,
  combine: Combine,
  { memo, combineCarrier, isFlat }: FoldOptions = {},
): unknown {
  /** The results that wait for their holders, and by level where those of the part in progress start; -1 if it is remembered. */
  const results: unknown[] = [];
  const starts: number[] = [];
  /** By level, what the memo gave on entering. */
  const entries: number[] = [];
  let count = 0;
  traverse(
    root,
    (node, { level }) => {
      const isKnown = memo?.results.has(node);
      starts[level] = isKnown ? -1 : count;
      if (memo) entries[level] = memo.enter();
      return isKnown && SKIP;
    },
    (node, cursor) => {
      const { kind, level } = cursor;
      const start = starts[level];
      if (start < 0) return void (results[count++] = memo!.results.get(node));
      if (isFlat && kind.isCarrier && level > 0) return;
      const folded = isFlat
        ? (results.slice(start, count) as unknown as Node)
        : withResults(kind, node, results, start);
      const result = kind.isCarrier ? (combineCarrier?.(folded, cursor) ?? folded) : combine(folded, cursor);
      results[start] = result;
      count = start + 1;
      if (memo && !kind.isCarrier && (memo.keeps(entries[level]) || cursor === root))
        memo.results.set(node, result);
    },
  );
  return results[0];
}
