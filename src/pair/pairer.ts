// Pairing says which part of a later tree is which part of an earlier one, so that `diff`, `merge` and
// `share` can tell a move or a change from a removal and an insert. This file has the steps that need no
// guess:
//
// 1. `descend` goes down from each new pair, and pairs the children that have one id or are equal.
// 2. What stays without a partner is a "leftover". `search` unfolds the leftovers of both trees, level by
//    level, and pairs those with one id or one object, wherever they stand.
//
// A subclass pairs the nodes that changed and have no ids: by-content/pair-trees.ts has those steps and a
// worked case. For a patch and for `share`, any pairing gives a correct result, and a better one a smaller
// result.

import type { Key } from "../error";
import { scopeAt } from "../read/position";
import { differenceIn } from "../shape/kernels";
import { append, changedRange } from "../value/list";
import { groupBy } from "../value/map";
import { isObject } from "../value/object";
import type { Occurrence } from "./occurrence";

/** The ratio to give `search` where a move that is missed costs only size. */
export const SEARCH_RATIO = 64;

/** That a part of the later tree differs from one of the earlier, first under `key`. It spares comparing twice. */
interface KnownDifference {
  readonly against: unknown;
  readonly key: Key | undefined;
}

/** Compares subtrees. It remembers the way down to each difference, so asking again at each level costs nothing. */
export class Comparer {
  protected readonly differences = new Map<unknown, KnownDifference>();

  isEqual(old: Occurrence, next: Occurrence): boolean {
    let [a, b]: unknown[] = [old.node, next.node];
    if (a === b) return true;
    if (this.differences.get(b)?.against === a) return false;
    const path = differenceIn(old.schema, a, b, scopeAt(old));
    for (let at = 0; path && at <= path.length && isObject(a) && isObject(b); at++) {
      this.differences.set(b, { against: a, key: path[at] });
      [a, b] = [a[path[at]], b[path[at]]];
    }
    return !path;
  }
}

/** Sets `partner` on the occurrences of two trees. Where a member is a list of two, the earlier tree's comes first. */
export abstract class Pairer extends Comparer {
  /** The leftovers that have been found so far, parents first. */
  protected readonly open = [new Set<Occurrence>(), new Set<Occurrence>()];
  /** Those of them that have not been offered to the other side. */
  private readonly fresh: Occurrence[] = [];
  private readonly offers = [new Map<unknown, Occurrence[]>(), new Map<unknown, Occurrence[]>()];
  /** Later occurrences whose children are yet to be paired. */
  private readonly todo: Occurrence[] = [];

  /** Whether one object in both trees is one node. If not, the outcome cannot depend on what the trees share. */
  protected trustsIdentity = true;

  /** Given all the children in one slot of a pair, if both sides have unpaired ones without ids. */
  protected abstract pairRest(olds: readonly Occurrence[], news: readonly Occurrence[]): void;

  /** Told of each leftover that its id or its object did not pair. */
  protected notice?(leftover: Occurrence): void;

  /** Whether `search` need not look inside a leftover. */
  protected staysFolded?(leftover: Occurrence): boolean;

  /** Makes it a leftover, unless it has a partner. A fixed carrier cannot move, so its children stand for it. */
  protected add(occurrence: Occurrence): void {
    const open = this.open[+occurrence.isLater];
    if (occurrence.partner || occurrence.isScalar || open.has(occurrence)) return;
    if (occurrence.isFixed) return occurrence.unfold().forEach((child) => this.add(child));
    open.add(occurrence);
    this.fresh.push(occurrence);
  }

  /**
   * Looks for moved nodes by unfolding the leftovers, level by level. Once one side is all unfolded, the
   * other is given up at `ratio` times its size: a small insert is not looked for in all of a large removal.
   */
  protected search(ratio: number): void {
    const { open } = this;
    const frontiers: Occurrence[][] = [[], []];
    while (open[0].size > 0 && open[1].size > 0) {
      while (this.fresh.length > 0) {
        const fresh = this.fresh.splice(0);
        for (const leftover of fresh) this.offer(leftover);
        for (const leftover of unpaired(fresh)) {
          frontiers[+leftover.isLater].push(leftover);
          this.notice?.(leftover);
        }
      }
      // The narrower side goes first, so that a large subtree that was only wrapped is mostly left folded.
      const [a, b] = frontiers.map(({ length }) => length || Infinity);
      const side = +(b <= a);
      if (a === b ? a === Infinity : a + b === Infinity && open[side].size > ratio * open[1 - side].size)
        return;
      for (const leftover of frontiers[side].splice(0))
        if (!leftover.partner && !this.staysFolded?.(leftover))
          for (const child of leftover.unfold()) this.add(child);
    }
  }

  /** Pairs a leftover with one of the other side that has its id or its object, or lets it wait for one. */
  private offer(leftover: Occurrence): void {
    const key = this.keyOf(leftover);
    if (leftover.partner) return;
    const waiting = this.offers[+!leftover.isLater].get(key);
    let other: Occurrence | undefined;
    while ((other = waiting?.pop())?.partner);
    if (!other) return append(this.offers[+leftover.isLater], key, leftover);
    if (leftover.isLater) this.pair(other, leftover);
    else this.pair(leftover, other);
    this.descend();
  }

  private readonly keyOf = (occurrence: Occurrence): unknown =>
    occurrence.id ?? (this.trustsIdentity && occurrence.isNode ? occurrence.node : occurrence);

  protected pair(old: Occurrence, next: Occurrence, isWhole = old.node === next.node): void {
    old.partner = next;
    next.partner = old;
    this.close(old);
    this.close(next);
    // An unfolded occurrence's descendants may be on offer, so they must be paired one by one.
    if (isWhole && !old.children && !next.children) old.isWhole = next.isWhole = true;
    else this.todo.push(next);
  }

  /** It is no leftover any more, and the unpaired parts above it learn that they hold a paired one. */
  private close(occurrence: Occurrence): void {
    const open = this.open[+occurrence.isLater];
    if (open.size > 0) open.delete(occurrence);
    for (let above = occurrence.holder; above && !above.partner && !above.holdsPaired; above = above.holder)
      above.holdsPaired = true;
  }

  /** Pairs the children of all new pairs. */
  protected descend(): void {
    for (let next: Occurrence | undefined; (next = this.todo.pop());) {
      const old = next.partner!;
      if (!old.children && !next.children && this.isEqual(old, next)) {
        old.isWhole = next.isWhole = true;
        continue;
      }
      for (const slot of next.slots) {
        const [olds, news] = [old.childrenIn(slot.key), next.childrenIn(slot.key)];
        // A comparison that failed within this list found the items before that point equal.
        const known = olds[0]?.via === slot && this.differences.get(slot.list(next.node));
        const equal = known && known.against === slot.content(old.node) ? (known.key as number) : 0;
        for (let at = 0; at < equal; at++)
          if (!olds[at].partner && !news[at].partner) this.pair(olds[at], news[at], true);
        this.pairSlot(olds, news);
      }
      for (const child of old.unfold()) this.add(child);
      for (const child of next.unfold()) this.add(child);
    }
  }

  private pairSlot(allOlds: readonly Occurrence[], allNews: readonly Occurrence[]): void {
    const [olds, news] = [allOlds, allNews].map(unpaired);
    const pairIfSame = (old: Occurrence, next: Occurrence): boolean => {
      if (old.id !== next.id) return false;
      if ((old.kind.isCarrier || next.kind.isCarrier) && old.tag !== next.tag) return false;
      if (old.isFixed && next.isFixed) return (this.pair(old, next), true);
      const isWhole = old.node === next.node || (old.id === undefined && this.isEqual(old, next));
      if (isWhole || old.id !== undefined) this.pair(old, next, isWhole);
      return old.partner !== undefined;
    };
    const [start, oldEnd, newEnd] = changedRange(olds, news, pairIfSame);
    if (start === oldEnd || start === newEnd) return;
    this.pairByKey(olds, news, this.keyOf);
    if (unpairedWithoutIds(olds).length > 0 && unpairedWithoutIds(news).length > 0)
      this.pairRest(allOlds, allNews);
  }

  /** Pairs, in order, those that have the same key. */
  protected pairByKey(
    olds: readonly Occurrence[],
    news: readonly Occurrence[],
    keyOf: (occurrence: Occurrence) => unknown,
  ): void {
    const byKey = groupBy(unpaired(olds).reverse(), keyOf);
    for (const next of unpaired(news)) {
      const old = byKey.get(keyOf(next))?.pop();
      if (old) this.pair(old, next);
    }
  }
}

/** Takes a part and its partner apart. Their descendants keep their own partners. */
export function unpair(part: Occurrence): void {
  for (const member of part.partner ? [part, part.partner] : [])
    Object.assign(member, { partner: undefined, isWhole: false, holdsPaired: member.children !== undefined });
}

/** A part and its descendants, as far as they have been unfolded. Only those can have partners. */
export function unfoldedParts(top: Occurrence): Occurrence[] {
  const parts = [top];
  for (const { children } of parts) for (const child of children ?? []) parts.push(child);
  return parts;
}

function unpaired(occurrences: readonly Occurrence[]): Occurrence[] {
  return occurrences.filter(({ partner }) => !partner);
}

/** Those that have neither a partner nor an id, and may have moved. */
export function unpairedWithoutIds(occurrences: Iterable<Occurrence>): Occurrence[] {
  return [...occurrences].filter(({ partner, id, isFixed }) => !partner && id === undefined && !isFixed);
}
