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
  NO_NODE,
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
  /** By code: 1 if it is wanted, 0 if not, and -1 until that is asked. */
  private readonly verdicts: number[];
  /** How often a visitor has answered `SKIP`. */
  private skips = 0;

  constructor(
    private readonly catalog: Catalog,
    private readonly test: TagTest,
    private readonly enter: Visit | undefined,
    private readonly leave: Visit | undefined,
  ) {
    this.verdicts = catalog.tags.map((_, code) => (code === NO_NODE ? 0 : -1));
  }

  visitHeavy(cursor: Cursor, { tokens, inner }: Summary, room: number): boolean {
    if (tokens === "") return this.visitAll(cursor);
    const isWanted = this.wants(codeOf(tokens.charCodeAt(0)));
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
    let { hit } = reader;
    while (++hit < tokens.length) {
      const code = codeOf(tokens.charCodeAt(hit));
      if ((code === STUB ? this.wantsAny(inner[reader.stubs++].codes) : this.wants(code)) && hit >= from)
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

  private wants(code: number): boolean {
    const verdict = this.verdicts[code];
    return verdict !== 0 && (verdict === 1 || this.decide(code));
  }

  private wantsAny(codes: string): boolean {
    for (let at = 0; at < codes.length; at++) if (this.wants(codes.charCodeAt(at))) return true;
    return false;
  }

  private decide(code: number): boolean {
    return code === ANY || (this.verdicts[code] = this.test(this.catalog.tags[code]) ? 1 : 0) === 1;
  }
}
