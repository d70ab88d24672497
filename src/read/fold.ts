// `fold` and `memoFold`: a result for each node, from the results of its children.

import { snapshotOf, type Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { withResults } from "../shape/splice";
import { isImmutable } from "../value/copy";
import { isDraft } from "../value/drafts";
import { HEAVY } from "../value/marks";
import { rootCursor, type Cursor } from "./cursor";
import { SKIP } from "./signals";
import { Table } from "./table";
import { traverse } from "./walk";

/** How many light nodes one call remembers. A WeakMap slows sharply near a million keys; heavy nodes suffice. */
const LIGHT_QUOTA = 131_072;

export function folder(schema: Schema, table: unknown): (tree: unknown, ...args: unknown[]) => unknown {
  const handlers = new Table(schema, table, true);
  return (tree, ...args) =>
    foldTree(rootCursor(schema, tree), (folded, cursor) =>
      handlers.get(cursor.node, cursor.kind, cursor)(folded, cursor.node, ...args),
    );
}

export function memoFolder(schema: Schema, table: unknown): (tree: unknown) => unknown {
  const handlers = new Table(schema, table, true);
  const lasting = new WeakMap<Node, unknown>();
  return (tree) => {
    const root = rootCursor(schema, isDraft(tree) ? snapshotOf(schema, tree) : tree);
    // A mutable tree gets a memo for this call alone, which still spares its repeated subtrees.
    const memo = isImmutable(root.node) ? lasting : new Map<Node, unknown>();
    return foldTree(
      root,
      (folded, cursor) => handlers.get(cursor.node, cursor.kind, cursor)(folded, cursor.node),
      memo,
    );
  };
}

/** Folds bottom-up. `combine` gets a fresh copy of each node, with each child replaced by its result. */
export function foldTree(
  root: Cursor,
  combine: (folded: Node, cursor: Cursor) => unknown,
  memo?: WeakMap<Node, unknown>,
  combineCarrier?: typeof combine,
): unknown {
  /** The results that wait for their holders, and by level where those of the part in progress start; -1 if it is remembered. */
  const results: unknown[] = [];
  const starts: number[] = [];
  /** The work that the memo would not spare a second time, and by level what it was on entering. */
  const works: number[] = [];
  let [count, work, quota] = [0, 0, LIGHT_QUOTA];
  traverse(
    root,
    (node, { level }) => {
      const isKnown = memo?.has(node);
      starts[level] = isKnown ? -1 : count;
      works[level] = work++;
      return isKnown && SKIP;
    },
    (node, cursor) => {
      const { kind, level } = cursor;
      if (starts[level] < 0) return void (results[count++] = memo!.get(node));
      const folded = withResults(kind, node, results, (count = starts[level]));
      const result = (results[count++] = kind.isCarrier
        ? (combineCarrier?.(folded, cursor) ?? folded)
        : combine(folded, cursor));
      if (!memo || kind.isCarrier) return;
      const isHeavy = work - works[level] >= HEAVY;
      if (isHeavy || quota-- > 0 || cursor === root) memo.set(node, result);
      if (isHeavy) work = works[level] + 1;
    },
  );
  return results[0];
}
