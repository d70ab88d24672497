// Visiting the nodes of some kinds. With a summary, a search goes straight to those, and touches no other
// node but their ancestors.

import type { Node } from "../shape/node";
import type { Slot } from "../shape/slot";
import type { Cursor, Siblings } from "./cursor";
import type { TagTest } from "./predicate";
import { SKIP, STOP } from "./signals";
import {
  ANY,
  catalogOf,
  codeOf,
  extentOf,
  addCode,
  intersects,
  type Mask,
  startsSlot,
  STUB,
  summaryOf,
  type Catalog,
  type Summary,
} from "./summary";
import { MAX_RECURSION, traverse, visitDeep, type Visit } from "./traverse";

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
  if (summary) searchBy(summary, root, test, enter, leave);
  else traverse(root, enter, leave);
}

/** `search`, given the root's summary. */
export function searchBy(
  summary: Summary,
  root: Cursor,
  test: TagTest,
  enter: Visit | undefined,
  leave?: Visit,
): void {
  new Search(catalogOf(root.schema), test, enter, leave).visitHeavy(root, summary, MAX_RECURSION);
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
  private readonly mask: Mask = { low: 0, middle: 0, high: 0 };
  /** How often a visitor has answered `SKIP`. */
  private skips = 0;

  constructor(
    private readonly catalog: Catalog,
    test: TagTest,
    private readonly enter: Visit | undefined,
    private readonly leave: Visit | undefined,
  ) {
    this.wants = catalog.tags.map((tag, code) => code === ANY || (code > ANY && test(tag)));
    this.wants.forEach((isWanted, code) => isWanted && addCode(this.mask, code));
  }

  visitHeavy(cursor: Cursor, { tokens, inner }: Summary, room: number): boolean {
    if (tokens === "") return this.visitAll(cursor);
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
    if (room === 0) return this.visitAll(cursor);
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
      let start: number;
      let token: number;
      do {
        token = tokens.charCodeAt((start = next));
        next += extentOf(token);
        at++;
        if (startsSlot(token)) (slotAt++, (at = 0), (siblings = undefined));
      } while (next <= hit);
      if (siblings === undefined) {
        const slot: Slot = slots[slotAt];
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

  /** Beneath the levels that a recursion may take, nothing is skipped. */
  private visitAll(cursor: Cursor): boolean {
    this.skips++;
    return visitDeep(cursor, this.enter, this.leave);
  }

  private isStoppedBy(visit: Visit, cursor: Cursor): boolean {
    const signal = visit(cursor.node, cursor);
    if (signal === undefined) return false;
    if (signal === SKIP) this.skips++;
    return signal === STOP;
  }
}
