// `measure`: the nodes of a tree laid end to end, and the ways between a node and an offset.
//
// A heavy part remembers where its children start, so a call descends by binary search. A node that is nearly
// light remembers only its length, in a tenth of the memory. The rest is measured again on the way.

import { fail, show } from "../error";
import type { Kind } from "../shape/kind";
import type { Node } from "../shape/node";
import type { Slot } from "../shape/slot";
import { countLeading } from "../value/list";
import { HEAVY } from "../value/marks";
import { isPromise } from "../value/object";
import { partUnder, type Cursor } from "./cursor";
import type { Memo } from "./memo";
import { lineage } from "./position";
import { SKIP } from "./signals";
import { traverse, type Visit } from "./traverse";

/** The items of one slot. That at `at` lies between `bounds[at]` and `bounds[at + 1]`; a hole has no length. */
interface Run {
  readonly slot: Slot;
  readonly bounds: number[];
}

/** A part's own size, and where what it shows lies, as counted from its start. */
export interface Layout {
  /** One object may be a node here and a carrier there, and a layout holds for one of those. */
  readonly kind: Kind;
  readonly size: number;
  total: number;
  runs: Run[];
}

/** A part with the offsets at which it and all that it shows start and end. */
interface Span {
  readonly cursor: Cursor;
  readonly start: number;
  readonly end: number;
}

export interface Measured {
  readonly cursor: Cursor;
  readonly start: number;
}

/** What is remembered of a part. Only a node has its length alone. */
export type Remembered = Layout | number;

/** The work from which a node's length is remembered. */
const LEAST_REMEMBERED = HEAVY / 4;

/** The work of finding what is remembered, beyond that of measuring a leaf. */
const LOOKUP = 3;

type OfNode = (node: Node) => unknown;

/** One call's measuring of one tree. */
export class Ruler {
  private readonly whole: Span;

  constructor(
    root: Cursor,
    private readonly memo: Memo<Remembered>,
    private readonly size: OfNode,
    private readonly descend: OfNode | undefined,
  ) {
    this.whole = { cursor: root, start: 0, end: this.layoutOf(root).total };
    if (this.total === Infinity)
      fail("limit", "Found sizes whose sum is too large for a number; expected smaller ones.");
  }

  get total(): number {
    return this.whole.end;
  }

  /** Where the node starts that stands as `target` does, in this tree or in a draft of it. */
  startOf(target: Cursor): number | undefined {
    let span = this.whole;
    for (const { via, at = 0 } of lineage(target).slice(1)) {
      const layout = this.layoutOf(span.cursor);
      const run = layout.runs.find(({ slot }) => slot.key === via.key);
      if (!run) return undefined;
      span = spanIn(span, layout, run, at);
    }
    return span.start;
  }

  /** The nodes that end after `from` and whose starts pass a test, which must hold up to some offset and no further. */
  overlapping(from: number, isEarly: (start: number) => boolean): Measured[] {
    const found: Measured[] = [];
    for (let todo = [this.whole], span; (span = todo.pop());) {
      const { cursor, start } = span;
      const layout = cursor.firstPart && this.layoutOf(cursor);
      const end = layout ? offsetIn(span, layout, layout.size) : span.end;
      if (end > start && end > from && isEarly(start)) found.push({ cursor, start });
      for (let index = layout?.runs.length ?? 0; index-- > 0;) {
        const run = layout!.runs[index];
        const count = (test: (offset: number) => boolean): number =>
          countLeading(run.bounds, (bound) => test(offsetIn(span!, layout!, bound)));
        const first = Math.max(0, count((offset) => offset <= from) - 1);
        for (let at = Math.min(count(isEarly), run.bounds.length - 1); at-- > first;)
          if (run.bounds[at] < run.bounds[at + 1]) todo.push(spanIn(span, layout!, run, at));
      }
    }
    return found;
  }

  /** It measures a part down to those that are remembered, and remembers the new ones that are worth it. */
  private layoutOf(top: Cursor): Layout {
    const { memo, descend } = this;
    const known = this.known(top);
    if (typeof known === "object") return known;
    /** The layouts in progress, and what the memo gave on entering each. */
    const layouts: Layout[] = [];
    const entries: number[] = [];
    /** The last part whose length was plain on entering it. Most are such, and get no layout. */
    let done: Cursor | undefined;
    const enter: Visit = (node, cursor) => {
      const { kind } = cursor;
      const entered = memo.enter();
      const hasSlots = kind.slotsOf(node).length > 0;
      const known = hasSlots && cursor !== top ? this.known(cursor) : undefined;
      if (known !== undefined) memo.work += LOOKUP;
      const size =
        typeof known === "object" ? known.total : (known ?? (kind.isCarrier ? 0 : this.sizeOf(cursor)));
      const isOpen =
        hasSlots && known === undefined && (kind.isCarrier || !descend || answerOf(descend, node, cursor));
      if (isOpen || cursor === top) {
        layouts.push({ kind, size, total: size, runs: [] });
        entries.push(entered);
      } else addPart(layouts[layouts.length - 1], (done = cursor), size);
      return isOpen || !hasSlots ? undefined : SKIP;
    };
    traverse(top, enter, (node, cursor) => {
      if (cursor === done) return;
      const layout = layouts[layouts.length - 1];
      const entered = entries.pop()!;
      const isHeavy = memo.work - entered >= HEAVY;
      if (memo.keeps(entered, cursor.kind.isCarrier ? HEAVY : LEAST_REMEMBERED))
        memo.results.set(node, isHeavy ? trimmed(layout) : layout.total);
      if (cursor === top) return;
      layouts.pop();
      addPart(layouts[layouts.length - 1], cursor, layout.total);
    });
    return layouts[0];
  }

  private known({ node, kind }: Cursor): Remembered | undefined {
    const remembered = this.memo.results.get(node);
    return (typeof remembered === "object" ? remembered.kind === kind : !kind.isCarrier)
      ? remembered
      : undefined;
  }

  private sizeOf(cursor: Cursor): number {
    const size = answerOf(this.size, cursor.node, cursor);
    if (typeof size === "number" && size >= 0 && size < Infinity) return size;
    fail("bad-argument", `found the size ${show(size)}; expected a finite number from 0 up.`, cursor.path);
  }
}

function answerOf(ask: OfNode, node: Node, where: Cursor): unknown {
  const answer = ask(node);
  return isPromise(answer)
    ? fail(
        "bad-argument",
        "found an async function in measure; expected one that answers at once.",
        where.path,
      )
    : answer;
}

function addPart(holder: Layout, { via, at = 0 }: Cursor, length: number): void {
  const { runs, total } = holder;
  if (runs.length === 0 || runs[runs.length - 1].slot.key !== via.key)
    runs.push({ slot: via, bounds: [total] });
  const { bounds } = runs[runs.length - 1];
  while (bounds.length <= at) bounds.push(total);
  bounds.push((holder.total = total + length));
}

/** A list that grew has room to spare, which would double the memory that a layout takes. */
function trimmed(layout: Layout): Layout {
  layout.runs = layout.runs.map(({ slot, bounds }) => ({ slot, bounds: bounds.slice() }));
  return layout;
}

/**
 * The offset of a point in a part. Sums of fractions depend on their order, so the last point is the end that
 * the holder gave. No offset then falls between two nodes, or in both.
 */
function offsetIn({ start, end }: Span, { total }: Layout, point: number): number {
  return point === total ? end : Math.min(end, start + point);
}

function spanIn(holder: Span, layout: Layout, { slot, bounds }: Run, at: number): Span {
  const cursor = partUnder(holder.cursor, slot.key, at)!;
  const [start, end] = [offsetIn(holder, layout, bounds[at]), offsetIn(holder, layout, bounds[at + 1])];
  return { cursor, start, end };
}
