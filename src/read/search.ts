// Visiting the nodes of some kinds. With a summary, a search goes straight to those, and touches no other
// node but their ancestors.

import type { Node } from "../shape/node";
import type { Cursor, Siblings } from "./cursor";
import type { TagTest } from "./predicate";
import { SKIP, STOP } from "./signals";
import {
  addCode,
  ANY,
  catalogOf,
  codeOf,
  intersects,
  startsSlot,
  STUB,
  summaryOf,
  widthOf,
  type Catalog,
  type Mask,
  type Summary,
} from "./summary";
import { MAX_RECURSION, traverse, type Visit } from "./traverse";

/**
 * `traverse`, for visitors that need only the nodes whose tags pass a test. Once one has answered `SKIP`,
 * `leave` also gets each part above that node. They may get any other part too, and with no test they get all.
 */
export function search(
  root: Cursor,
  test: TagTest | undefined,
  enter: Visit | undefined,
  leave?: Visit,
): void {
  const summary = test && summaryOf(root);
  const kernel = test && root.schema.kernels().search;
  if (summary)
    new Search(catalogOf(root.schema), test, enter, leave).visitHeavy(root, summary, MAX_RECURSION);
  else if (kernel) kernel(root, test, enter, leave, MAX_RECURSION);
  else traverse(root, enter, leave);
}

/**
 * A test for the heavy parts of a tree that hold no node with some tags, if the tree has a summary. `cursors` and
 * `filter` skip by this, as one must pause and the other must see each child that it drops.
 */
export function barrenTest(root: Cursor, test: TagTest | undefined): ((part: Cursor) => boolean) | undefined {
  if (!test || !summaryOf(root)) return undefined;
  const catalog = catalogOf(root.schema);
  const mask = maskOf(verdictsOf(catalog, test));
  return ({ node, kind }) => {
    const summary = catalog.summaries.get(node);
    return summary?.kind === kind && !intersects(summary, mask);
  };
}

/** By code, whether it is wanted. */
function verdictsOf({ tags }: Catalog, test: TagTest): boolean[] {
  return tags.map((tag, code) => code === ANY || (code > ANY && test(tag)));
}

function maskOf(verdicts: readonly boolean[]): Mask {
  const mask = { low: 0, middle: 0, high: 0 };
  verdicts.forEach((isWanted, code) => isWanted && addCode(mask, code));
  return mask;
}

/** One search's way through one summary. It only goes forwards. */
class Reader {
  /** The position of the token that `seek` found last, and the number of stubs up to there. */
  hit = 0;
  stubs = 0;

  constructor(
    readonly tokens: string,
    readonly inner: readonly Summary[],
  ) {}
}

/** The methods that visit say whether the search was stopped. */
class Search {
  /** The codes that are wanted, as a list of verdicts and as a mask. */
  private readonly wants: readonly boolean[];
  private readonly mask: Mask;
  /** How often a visitor has answered `SKIP`. */
  private skips = 0;

  constructor(
    private readonly catalog: Catalog,
    test: TagTest,
    private readonly enter: Visit | undefined,
    private readonly leave: Visit | undefined,
  ) {
    this.wants = verdictsOf(catalog, test);
    this.mask = maskOf(this.wants);
  }

  visitHeavy(cursor: Cursor, { tokens, inner }: Summary, room: number): boolean {
    if (tokens === "" || (inner.length === 0 && this.wantsMost(tokens))) return this.visitAll(cursor, room);
    const isWanted = this.wants[codeOf(tokens.charCodeAt(0))];
    return this.visit(cursor, isWanted, new Reader(tokens, inner), 1, tokens.length, room);
  }

  /** Visits a part whose children have the tokens from `next` up to `end`. */
  private visit(
    cursor: Cursor,
    isWanted: boolean,
    reader: Reader,
    next: number,
    end: number,
    room: number,
  ): boolean {
    if (room === 0) return this.visitAll(cursor, room);
    const { skips, enter, leave } = this;
    if (isWanted && enter !== undefined && this.isStoppedBy(enter, cursor)) return true;
    if (next < end && this.skips === skips && this.visitChildren(cursor, reader, next, end, room - 1))
      return true;
    return leave !== undefined && (isWanted || this.skips !== skips) && this.isStoppedBy(leave, cursor);
  }

  private visitChildren(holder: Cursor, reader: Reader, next: number, end: number, room: number): boolean {
    const { tokens } = reader;
    const { node } = holder;
    const slots = holder.kind.slotsOf(node);
    let slotAt = -1;
    let at = 0;
    let content: unknown;
    let siblings: Siblings | undefined;
    while (next < end) {
      const hit = reader.hit >= next ? reader.hit : this.seek(reader, next);
      if (hit >= end) break;
      // Passes over the children before the one that is or holds the hit, counting slots and items.
      let start: number;
      let token: number;
      do {
        token = tokens.charCodeAt((start = next));
        next += widthOf(token);
        at++;
        if (!startsSlot(token)) continue;
        slotAt++;
        at = 0;
        siblings = undefined;
      } while (next <= hit);
      if (siblings === undefined) {
        const slot = slots[slotAt];
        content = slot.content(node);
        siblings = holder.siblingsAt(slot, slot.asList(content));
      }
      const { list } = siblings;
      const inner = codeOf(token) === STUB ? reader.inner[reader.stubs - 1] : undefined;
      const kind = inner !== undefined ? inner.kind : this.catalog.kinds[codeOf(token)];
      const child =
        list !== undefined
          ? siblings.cursor(list[at] as Node, at, kind)
          : siblings.cursor(content as Node, undefined, kind);
      if (
        inner !== undefined
          ? this.visitHeavy(child, inner, room)
          : this.visit(child, start === hit, reader, start + 1, next, room)
      )
        return true;
    }
    return false;
  }

  /** Finds the first token from a position on that is wanted, or is a stub that holds what is. */
  private seek(reader: Reader, from: number): number {
    const { tokens, inner } = reader;
    const { wants, mask } = this;
    let { hit } = reader;
    while (++hit < tokens.length) {
      const code = codeOf(tokens.charCodeAt(hit));
      if ((code === STUB ? intersects(inner[reader.stubs++], mask) : wants[code] === true) && hit >= from)
        break;
    }
    return (reader.hit = hit);
  }

  /**
   * Whether over half of some tokens are wanted. Then there is little to skip, and the nodes are quicker to read.
   * It gives up early where few are, as in most searches.
   */
  private wantsMost(tokens: string): boolean {
    let others = 0;
    for (let at = 0; at < tokens.length; at++)
      if (!this.wants[codeOf(tokens.charCodeAt(at))] && ++others > 8 + at / 2) return false;
    return 2 * others < tokens.length;
  }

  /** Skips nothing. A `SKIP` in there goes uncounted, so the parts above are left as if there had been one. */
  private visitAll(cursor: Cursor, room: number): boolean {
    this.skips++;
    return traverse(cursor, this.enter, this.leave, room);
  }

  private isStoppedBy(visit: Visit, cursor: Cursor): boolean {
    const signal = visit(cursor.node, cursor);
    if (signal === undefined) return false;
    if (signal === SKIP) this.skips++;
    return signal === STOP;
  }
}
