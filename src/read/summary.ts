// A summary says which kinds a heavy part holds, and where. A search reads it in place of the nodes.
//
// It has a token for each item of each slot beneath the part, in document order, and one for each empty slot.
// A heavy part among those is one token, a stub, and has a summary of its own. For `add(num, call(num, num))`:
//
//   code          add  num  call  num  num
//   width          5    1    3     1    1     the tokens of its subtree
//   starts a slot       yes  yes   yes  no
//
// A token fits in 16 bits, so they are kept as a string, in a quarter of the memory that a list would take.

import { proofOf } from "../check/proof";
import type { Kind } from "../shape/kind";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import type { Slot } from "../shape/slot";
import { getOrInsert } from "../value/map";
import { HEAVY } from "../value/marks";
import { isObject } from "../value/object";
import type { Cursor } from "./cursor";
import { Memo } from "./memo";
import { SKIP, STOP } from "./signals";
import { MAX_RECURSION, traverse } from "./traverse";

/**
 * A set of codes, with a bit for each. Past 90 they share bits, which only makes a search read more tokens. These
 * are fields, as a list would be one more wait for memory at each stub.
 */
export interface Mask {
  low: number;
  middle: number;
  high: number;
}

export function addCode(mask: Mask, code: number): void {
  const bit = code % 90;
  if (bit < 30) mask.low |= 1 << bit;
  else if (bit < 60) mask.middle |= 1 << (bit - 30);
  else mask.high |= 1 << (bit - 60);
}

export function intersects(a: Mask, b: Mask): boolean {
  return ((a.low & b.low) | (a.middle & b.middle) | (a.high & b.high)) !== 0;
}

/** As a mask, it has each code in the subtree. */
export interface Summary extends Mask {
  /** One object may be a node here and a carrier there, and a summary holds for one of those. */
  readonly kind: Kind;
  /** Empty where a part lay too deep to be summarized. */
  readonly tokens: string;
  /** Those of the stubs, in order. */
  readonly inner: readonly Summary[];
}

/** The code of what is no node: a hole, a scalar, an empty slot or a carrier. */
const NO_NODE = 0;
export const STUB = 1;
/** The code of what may be any node: one whose tag came after the other codes ran out, or one too deep. */
export const ANY = 2;
const CODES = 1024;

export const codeOf = (token: number): number => token >> 6;
/** A light part has fewer than `HEAVY` tokens, so five bits will do. */
export const widthOf = (token: number): number => (token >> 1) & 31;
export const startsSlot = (token: number): boolean => (token & 1) === 1;

/** The summaries of one tree type, and the codes that its tags have in them. */
export class Catalog {
  readonly summaries = new WeakMap<Node, Summary>();
  /** The first few leaves of each tree that has been searched. */
  readonly searched = new WeakSet<Node>();
  /** By code. A tag gets one when it is first met, so that those in use have a bit each in a mask. */
  readonly tags: unknown[] = [undefined, undefined, undefined];
  readonly kinds: (Kind | undefined)[] = [undefined, undefined, undefined];
  private readonly codes = new Map<unknown, number>();

  constructor(private readonly schema: Schema) {}

  codeFor(tag: unknown): number {
    return this.codes.get(tag) ?? this.add(tag);
  }

  private add(tag: unknown): number {
    const code = this.tags.length;
    if (code === CODES) return ANY;
    this.codes.set(tag, code);
    this.tags.push(tag);
    this.kinds.push(this.schema.kindFor(tag));
    return code;
  }
}

const catalogs = /* @__PURE__ */ new WeakMap<Schema, Catalog>();

export function catalogOf({ schema }: Schema): Catalog {
  return getOrInsert(catalogs, schema, () => new Catalog(schema));
}

/**
 * The summary of a known tree, at the cost of what has none yet. A first one costs most of a pass, so there is
 * none until a document is searched for the second time.
 */
export function summaryOf(root: Cursor): Summary | undefined {
  const { schema, node, kind } = root;
  if (!proofOf(schema, node)) return undefined;
  const catalog = catalogOf(schema);
  const known = catalog.summaries.get(node);
  if (known?.kind === kind) return known;
  return wasSearched(root, catalog) ? new Summarizer(schema, catalog).run(root) : undefined;
}

/** How many leaves tell a document. An edit replaces at most one, and a tree with fewer is not worth a summary. */
const SAMPLES = 4;

/** Whether some version of a tree has been here before. The versions have different roots, but share most leaves. */
function wasSearched(root: Cursor, { searched }: Catalog): boolean {
  const leaves: Node[] = [];
  traverse(root, (node, { level, firstPart }) =>
    firstPart && level < MAX_RECURSION ? undefined : leaves.push(node) < SAMPLES ? SKIP : STOP,
  );
  if (leaves.length < SAMPLES) return false;
  const wasHere = leaves.some((leaf) => searched.has(leaf));
  for (const leaf of leaves) searched.add(leaf);
  return wasHere;
}

const NONE: readonly Summary[] = [];

/** It makes no cursors, as a known tree has no fault to report. */
class Summarizer {
  private readonly memo: Memo<Summary>;
  /** Those of the parts in progress. The memo's count of work is their number. */
  private readonly tokens: number[] = [];
  private readonly inner: Summary[] = [];

  constructor(
    private readonly schema: Schema,
    private readonly catalog: Catalog,
  ) {
    this.memo = new Memo(catalog.summaries);
  }

  run({ node, kind, via }: Cursor): Summary {
    this.addItem(via, node, false, MAX_RECURSION);
    if (codeOf(this.tokens[0]) !== STUB) this.remember(0, this.memo.work, node, kind);
    return this.inner[0];
  }

  private addItem(slot: Slot, item: unknown, isFirst: boolean, room: number, least = HEAVY): void {
    if (!isObject(item)) return void this.addToken(NO_NODE, isFirst);
    const { schema, catalog, memo } = this;
    const carrier = slot.carrierKind?.(item);
    const code = carrier === undefined ? catalog.codeFor(schema.tagOf(item)) : NO_NODE;
    const kind = carrier ?? catalog.kinds[code] ?? schema.kindOf(item);
    const position = this.addToken(code, isFirst);
    const slots = kind.slotsOf(item);
    if (slots.length === 0) return;

    const known = catalog.summaries.get(item);
    if (known !== undefined && known.kind === kind) return this.putStub(position, known);
    if (room === 0)
      return this.putStub(position, { low: 1 << ANY, middle: 0, high: 0, kind, tokens: "", inner: NONE });
    for (let at = 0; at < slots.length; at++) this.addSlot(slots[at], item, room - 1);
    const end = memo.work;
    if (memo.keeps(position, least)) this.remember(position, end, item, kind);
    else this.tokens[position] += (end - position - 1) << 1;
  }

  private addSlot(slot: Slot, holder: Node, room: number): void {
    const content = slot.content(holder);
    const list = slot.asList(content);
    if (list === undefined) this.addItem(slot, content, true, room);
    else if (list.length === 0) this.addToken(NO_NODE, true);
    else {
      // Each edit beneath a long list has all its light items summarized again, so there fewer count as light.
      const least = list.length > HEAVY ? HEAVY / 2 : HEAVY;
      for (let at = 0; at < list.length; at++) this.addItem(slot, list[at], at === 0, room, least);
    }
  }

  /** Adds a token of width 1, and gives its position. */
  private addToken(code: number, isFirst: boolean): number {
    const position = this.memo.enter();
    this.tokens[position] = (code << 6) | 2 | (isFirst ? 1 : 0);
    return position;
  }

  /** Puts a stub in the place of a part's token and all after it. */
  private putStub(position: number, summary: Summary): void {
    this.memo.work = position;
    this.addToken(STUB, startsSlot(this.tokens[position]));
    this.inner.push(summary);
  }

  private remember(position: number, end: number, part: Node, kind: Kind): void {
    const tokens = this.tokens.slice(position, end);
    let stubs = 0;
    for (let at = 0; at < tokens.length; at++) if (codeOf(tokens[at]) === STUB) stubs++;
    const inner = stubs > 0 ? this.inner.splice(-stubs) : NONE;
    const summary: Summary = { low: 0, middle: 0, high: 0, kind, tokens: fromCodeUnits(tokens), inner };
    for (let at = 0; at < tokens.length; at++) addCode(summary, codeOf(tokens[at]));
    for (const { low, middle, high } of inner) {
      summary.low |= low;
      summary.middle |= middle;
      summary.high |= high;
    }
    this.memo.results.set(part, summary);
    this.putStub(position, summary);
  }
}

/** In halves, as a call takes only so many arguments. */
function fromCodeUnits(units: number[]): string {
  const half = units.length >> 1;
  return half < 2048
    ? String.fromCharCode(...units)
    : fromCodeUnits(units.slice(0, half)) + fromCodeUnits(units.slice(half));
}
