// Results that are remembered by the identity of their subtrees, for `memoFold` and `normalizer`.
//
// A WeakMap slows sharply near a million keys, so not every node can have an entry. Each heavy one has (see
// `HEAVY`), which bounds the work of coming back to any subtree. Light ones have while a quota lasts.

import type { Node } from "../shape/node";
import { HEAVY } from "../value/marks";

/** How many light nodes one pass remembers. */
const LIGHT_QUOTA = 131_072;

/** One pass's use of some results, which may outlast it. */
export class Memo<Result> {
  /** The work so far that the results would not spare a second time. */
  private work = 0;
  private quota = LIGHT_QUOTA;

  constructor(readonly results: WeakMap<Node, Result>) {}

  /** Counts a node that the pass has come to, and gives what `keeps` needs on leaving it. */
  enter(): number {
    return this.work++;
  }

  /** Whether to remember the result of a node that is being left. */
  keeps(entered: number): boolean {
    const isHeavy = this.work - entered >= HEAVY;
    if (isHeavy) this.work = entered + 1;
    return isHeavy || this.quota-- > 0;
  }
}
