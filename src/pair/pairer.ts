// Pairs the nodes of two trees, from the roots down: by id or as equal subtrees, first among the children
// of a pair, then anywhere among what is left over. How changed nodes without ids are paired is up to a
// subclass. Any matching gives correct results; a better one gives smaller ones.

import type { Key } from "../error";
import { differenceIn } from "../shape/kernels";
import { append } from "../value/list";
import { isObject } from "../value/object";
import type { Occurrence } from "./occurrence";

/** The patience for `search` where a move that is missed costs only size. */
export const PATIENCE = 64;

/** That a part of the later tree differs from one of the earlier, first under `key`. It spares comparing twice. */
interface Clue {
  readonly against: unknown;
  readonly key: Key | undefined;
}

/** Sets `partner` on the occurrences of two trees. Its pairs of members hold the earlier tree's, then the later's. */
export abstract class Pairer {
  /** The unpaired occurrences that have come to light, parents first. */
  protected readonly open = [new Set<Occurrence>(), new Set<Occurrence>()];
  /** Those of them that have not been offered to the other side. */
  private readonly fresh: Occurrence[] = [];
  private readonly offers = [new Map<unknown, Occurrence[]>(), new Map<unknown, Occurrence[]>()];
  /** Later occurrences whose children are yet to be matched. */
  private readonly todo: Occurrence[] = [];
  private readonly clues = new Map<unknown, Clue>();
  /** Whether one object in both trees is one node. If not, the outcome cannot depend on what the trees share. */
  protected trustsIdentity = true;

  /** Given all the children in one slot of a pair, if both sides have unpaired ones without ids. */
  protected abstract pairRest(olds: readonly Occurrence[], news: readonly Occurrence[]): void;

  /** Told of each leftover that its id or its object did not pair. */
  protected notice?(leftover: Occurrence): void;

  /** Whether a leftover needs no look inside. */
  protected isSettled?(leftover: Occurrence): boolean;

  protected add(occurrence: Occurrence): void {
    const open = this.open[+occurrence.isLater];
    if (occurrence.partner || occurrence.isScalar || open.has(occurrence)) return;
    if (occurrence.isFixed) return occurrence.unfold().forEach((child) => this.add(child));
    open.add(occurrence);
    this.fresh.push(occurrence);
  }

  /**
   * Looks for moved nodes by unfolding the leftovers, level by level. Once one side is all unfolded, the
   * other is given up at `patience` times its size: a small insert is not looked for in all of a large removal.
   */
  protected search(patience: number): void {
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
      if (a === b ? a === Infinity : a + b === Infinity && open[side].size > patience * open[1 - side].size)
        return;
      for (const leftover of frontiers[side].splice(0))
        if (!leftover.partner && !this.isSettled?.(leftover))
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
    this.enlist(old);
    this.enlist(next);
    // An unfolded occurrence's descendants may be on offer, so they must be paired one by one.
    if (isWhole && !old.children && !next.children) old.isWhole = next.isWhole = true;
    else this.todo.push(next);
  }

  private enlist(occurrence: Occurrence): void {
    const open = this.open[+occurrence.isLater];
    if (open.size > 0) open.delete(occurrence);
    for (let above = occurrence.holder; above && !above.partner && !above.holdsMatch; above = above.holder)
      above.holdsMatch = true;
  }

  /** Matches the children of all new pairs. */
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
        const clue = olds[0]?.via === slot && this.clues.get(slot.list(next.node));
        const equal = clue && clue.against === slot.content(old.node) ? (clue.key as number) : 0;
        for (let at = 0; at < equal; at++)
          if (!olds[at].partner && !news[at].partner) this.pair(olds[at], news[at], true);
        this.matchSlot(olds, news);
      }
      for (const child of old.unfold()) this.add(child);
      for (const child of next.unfold()) this.add(child);
    }
  }

  protected isEqual(old: Occurrence, next: Occurrence): boolean {
    let [a, b]: unknown[] = [old.node, next.node];
    if (a === b) return true;
    if (this.clues.get(b)?.against === a) return false;
    const path = differenceIn(old.schema, a, b);
    for (let at = 0; path && at <= path.length && isObject(a) && isObject(b); at++) {
      this.clues.set(b, { against: a, key: path[at] });
      [a, b] = [a[path[at]], b[path[at]]];
    }
    return !path;
  }

  private matchSlot(allOlds: readonly Occurrence[], allNews: readonly Occurrence[]): void {
    const [olds, news] = [allOlds, allNews].map(unpaired);
    const pairIfSame = (old: Occurrence, next: Occurrence): boolean => {
      if (old.id !== next.id) return false;
      if ((old.kind.isCarrier || next.kind.isCarrier) && old.tag !== next.tag) return false;
      if (old.isFixed && next.isFixed) return (this.pair(old, next), true);
      const isWhole = old.node === next.node || (old.id === undefined && this.isEqual(old, next));
      if (isWhole || old.id !== undefined) this.pair(old, next, isWhole);
      return old.partner !== undefined;
    };
    let start = 0;
    while (start < olds.length && start < news.length && pairIfSame(olds[start], news[start])) start++;
    while (start < olds.length && start < news.length && pairIfSame(olds.at(-1)!, news.at(-1)!)) {
      olds.pop();
      news.pop();
    }
    if (start === olds.length || start === news.length) return;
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
    const byKey = new Map<unknown, Occurrence[]>();
    for (const old of unpaired(olds).reverse()) append(byKey, keyOf(old), old);
    for (const next of unpaired(news)) {
      const old = byKey.get(keyOf(next))?.pop();
      if (old) this.pair(old, next);
    }
  }
}

function unpaired(occurrences: readonly Occurrence[]): Occurrence[] {
  return occurrences.filter(({ partner }) => !partner);
}

/** Those that have neither a partner nor an id, and may have moved. */
export function unpairedWithoutIds(occurrences: Iterable<Occurrence>): Occurrence[] {
  return [...occurrences].filter(({ partner, id, isFixed }) => !partner && id === undefined && !isFixed);
}
