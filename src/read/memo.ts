// What is remembered of a subtree by its identity: the results of `memoFold` and `normalizer`, the layouts of
// `measure`, and the summaries by which a search skips. An immutable subtree keeps them true for good, and
// they go when it does.
//
// A WeakMap slows sharply near a million keys, so not every node can have an entry. Each heavy one has (see
// `HEAVY`), which bounds the work of coming back to any subtree.

import { snapshotOf, type Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { isImmutable } from "../value/copy";
import { isDraft } from "../value/drafts";
import { HEAVY } from "../value/marks";
import { rootCursor, type Cursor } from "./cursor";

/** How many light nodes one pass remembers too, where a result costs a call of the user's. */
export const LIGHT_QUOTA = 131_072;

/** One pass's use of some results, which may outlast it. */
export class Memo<Result> {
  /** The work so far that the results would not spare a second time. A heavy node that has been left counts as 1. */
  work = 0;

  constructor(
    readonly results: WeakMap<Node, Result>,
    private quota = 0,
  ) {}

  /** Counts a node that the pass has come to, and gives what `keeps` needs on leaving it. */
  enter(): number {
    return this.work++;
  }

  /** Whether to remember the result of a node that is being left. */
  keeps(entered: number, heavy = HEAVY): boolean {
    const isHeavy = this.work - entered >= heavy;
    if (isHeavy) this.work = entered + 1;
    return isHeavy || this.quota-- > 0;
  }
}

/**
 * The root to read for a tree in any form, and its memo. A draft is read through a snapshot. A mutable tree
 * gets a memo for one call alone, which still spares its repeated subtrees.
 */
export function withMemo<Result>(
  schema: Schema,
  tree: unknown,
  lasting: WeakMap<Node, Result>,
  quota?: number,
): [root: Cursor, memo: Memo<Result>] {
  const root = rootCursor(schema, isDraft(tree) ? snapshotOf(schema, tree) : tree);
  return [root, new Memo(isImmutable(root.node) ? lasting : new Map(), quota)];
}
