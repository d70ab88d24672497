// What both sides of a merge did alike.
//
// Each side is paired with the base on its own, so one change that both made can be read in two ways. If both
// drop one of two equal calls, one reading may have dropped the first and the other the second. So ours is
// compared with theirs too. Where they have equal children at one place, the answer is known, and neither
// reading is needed: those children are unpaired from the base, and become one insert that both made.
//
// A subtree with an id in it is left as it was paired.

import type { Pairing } from "../../pair/by-content/pair-trees";
import { subtreesOf, type Occurrence } from "../../pair/occurrence";
import { Comparer, unfoldedParts, unpair } from "../../pair/pairer";
import { unmoved } from "../../pair/unmoved";
import { findWithin } from "../../pair/words";
import { changedRange } from "../../value/list";
import { holdsIds, settingsOf } from "./edits";

/** One thing of our side, and the same of theirs. */
type Both<T> = readonly [ours: T, theirs: T];

/** The same stretch of one slot on both sides, and the range of the base's children that it stands for. */
interface Stretch {
  readonly sides: Both<readonly Occurrence[]>;
  readonly from: number;
  readonly to: number;
}

/** Marks as whole each pair of equal subtrees. What was paired into or out of one is a likeness, and no move. */
export function foldUnchanged({ later, comparer }: Pairing): void {
  subtreesOf([later], (next) => {
    const old = next.partner;
    if (
      !old ||
      next.isWhole ||
      next.id !== undefined ||
      hasOtherChildren(old, next) ||
      !comparer.isEqual(old, next)
    )
      return next.hasChanges;
    pairWhole(old, next);
    return false;
  });
}

function pairWhole(old: Occurrence, next: Occurrence): void {
  for (const part of [old, next].flatMap(unfoldedParts)) unpair(part);
  Object.assign(old, { partner: next, isWhole: true, holdsPaired: false });
  Object.assign(next, { partner: old, isWhole: true, holdsPaired: false });
}

function hasOtherChildren(old: Occurrence, next: Occurrence): boolean {
  return old.unfold().length !== next.unfold().length;
}

/**
 * The side that has all of the other's changes, if the two differ only within one subtree that the other left as
 * it was. That holds however the changes that they share were paired.
 */
export function findSuperset(sides: Both<Pairing>, comparer: Comparer): Occurrence | undefined {
  const way = wayToDifference(sides[0].later, sides[1].later, comparer).slice(1);
  // A list, or an item with children, that is too small for its move to be believed has no partner. But it equals
  // a part that its side lost.
  const wasMoved = (part: Occurrence, { earlier }: Pairing): boolean =>
    !part.partner &&
    subtreesOf([earlier], ({ isWhole }) => !isWhole).some(
      (old) => !old.partner && old.tag === part.tag && new Comparer().isEqual(old, part),
    );
  const found = way.find((pair) => pair[0].isWhole || pair[1].isWhole);
  const pair =
    found ??
    [...way]
      .reverse()
      .find(([a, b]) => hasOtherChildren(a, b) || (a.at !== undefined && a.unfold().length > 0));
  if (!pair || pair.some(holdsIds)) return undefined;
  const isKept = both(pair, (part, side) => (found ? part.isWhole : wasMoved(part, sides[side])));
  if (isKept[0] === isKept[1]) return undefined;
  const [kept, edited] = isKept[0] ? pair : [pair[1], pair[0]];
  // From `x` to `x x` on one side and `y x` on the other, both sides inserted.
  const isStillThere = kept.isWhole && edited.holder!.unfold().some((part) => isOneUnchanged(part, kept));
  if (isStillThere || edited.tag !== kept.tag) return undefined;
  // From `a(1); b(2)`, one side kept `a(1)` and the other has `b(3)`. That is no edit of `a(1)`.
  const old = edited.partner;
  if (old && !new Comparer().isEqual(old, kept)) {
    const [toOld, toKept] = [old, kept].map((part) => wayToDifference(part, edited).length);
    if (toOld > toKept || toKept === 1) return undefined;
  }
  return sides[Number(isKept[0])].later;
}

/** Two parts, and each two beneath them that hold all of their differences. */
function wayToDifference(
  first: Occurrence,
  second: Occurrence,
  comparer = new Comparer(),
): Both<Occurrence>[] {
  const way: Both<Occurrence>[] = [[first, second]];
  for (const [a, b] of way) {
    const [left, right] = [a.unfold(), b.unfold()];
    if (a.isScalar || b.isScalar || left.length !== right.length || settingsOf(a, b, a).length > 0) break;
    const isInStep = (x: Occurrence, y: Occurrence): boolean => x.via.key === y.via.key && x.at === y.at;
    const [start, end] = changedRange(left, right, (x, y) => isInStep(x, y) && areEqual(x, y, comparer));
    if (end === start + 1 && isInStep(left[start], right[start])) way.push([left[start], right[start]]);
  }
  return way;
}

/** Changes the two pairings so that they read alike what both sides did alike. */
export class SharedChanges {
  /** For each new subtree of theirs that we have at the same place, ours. */
  readonly inserts = new Map<Occurrence, Occurrence>();
  private readonly united = new Set<Occurrence>();

  /**
   * A child that one side changed into what the other inserted beside it. From `a` to `n` and to `a n`, the first
   * side may as well have removed `a` and made the same insert.
   */
  readonly echoes: [side: number, changed: Occurrence, inserted: Occurrence][] = [];

  /** Children of the base that both sides took out of their slot in the same way, as each pairing has them. */
  private readonly gone: Both<Occurrence>[] = [];

  constructor(
    ours: Occurrence,
    theirs: Occurrence,
    itemOf: (part: Occurrence) => Occurrence,
    private readonly comparer: Comparer,
  ) {
    const changed = subtreesOf([ours], ({ hasChanges }) => hasChanges).filter(({ partner }) => partner);
    const mine = new Map(changed.map((part) => [itemOf(part), part]));
    subtreesOf([theirs], (yours) => {
      const counterpart = yours.partner && !yours.isWhole ? mine.get(itemOf(yours)) : undefined;
      if (counterpart?.partner) this.compareSlots([counterpart, yours]);
      return yours.hasChanges;
    });
    for (const olds of this.gone) dropLoneMoves(olds);
  }

  private compareSlots(holders: Both<Occurrence>): void {
    for (const { key } of holders[0].slots) {
      const sides = both(holders, (holder) => holder.childrenIn(key));
      const olds = both(holders, (holder) => holder.partner?.childrenIn(key) ?? []);
      const firsts = both(sides, ([first]) => first);
      // Both sides made a record, such as `props`. Its slots are as good as the holder's own.
      if (firsts.every((first) => first?.isFixed && !first.partner)) this.compareSlots(firsts);
      else if (!firsts.some((first) => first?.isFixed)) this.compareChildren(sides, olds);
    }
  }

  /**
   * As diff3 does, it cuts the slot at the children that both sides kept in place, and takes the common ends of
   * each stretch between. It cuts at unchanged children first, since a changed one may be paired wrongly.
   */
  private compareChildren(sides: Stretch["sides"], olds: Both<readonly Occurrence[]>): void {
    for (const parts of sides) this.slideInserts(parts);
    const tests = both(sides, unmoved);
    const stays = (part: Occurrence): boolean => tests[0](part) || tests[1](part);
    let stretches: Stretch[] = [{ sides, from: 0, to: olds[0].length }];
    if (this.isOneWithin(sides)) this.trim(stretches[0], olds, stays);
    else {
      for (const isAnchor of [(a: Occurrence, b: Occurrence) => a.isWhole || b.isWhole, () => true])
        stretches = stretches
          .flatMap((stretch) => cut(stretch, stays, isAnchor))
          .map((stretch) => this.trim(stretch, olds, stays));
      for (const stretch of stretches) this.uniteWithin(stretch.sides);
      for (const side of [0, 1]) this.findEchoes(side, sides[side], sides[1 - side]);
    }
  }

  /** From `x` to `x x`, either may be the new one. Each run goes as far on as it can, so that both sides read alike. */
  private slideInserts(parts: readonly Occurrence[]): void {
    const stays = unmoved(parts);
    let start = 0;
    parts.forEach((part, at) => {
      if (!part.partner) return;
      const first = parts[start];
      const slides = start < at && part.isWhole && stays(part) && this.agree(first, part);
      if (slides) pairWhole(part.partner, first);
      start = slides ? start + 1 : at + 1;
    });
  }

  /** Two runs at one place are one where the longer has all of the other. */
  private uniteWithin(sides: Stretch["sides"]): void {
    const runs = both(sides, (parts) => parts.filter(({ partner }) => !partner));
    const side = Number(runs[0].length > runs[1].length);
    findWithin(runs[side], runs[1 - side], this.agree)?.forEach((part, at) =>
      side === 0 ? this.unite(runs[0][at], part) : this.unite(part, runs[1][at]),
    );
  }

  private unite(ours: Occurrence, theirs: Occurrence): void {
    for (const part of [ours, theirs].flatMap(unfoldedParts)) {
      unpair(part);
      part.holdsPaired = false;
    }
    this.inserts.set(theirs, ours);
    this.united.add(ours).add(theirs);
  }

  private findEchoes(side: number, parts: readonly Occurrence[], others: readonly Occurrence[]): void {
    const kept = new Set(parts.map(indexInBase).filter((index) => index >= 0));
    const places = new Map(others.map((part, at) => [indexInBase(part), at]));
    for (const part of parts) {
      const start = part.isWhole || indexInBase(part) < 0 ? undefined : places.get(indexInBase(part));
      for (const step of start === undefined ? [] : [-1, 1]) {
        for (let at = start! + step; others[at] && !kept.has(indexInBase(others[at])); at += step) {
          const other = others[at];
          if (!other.partner && !this.united.has(other) && this.agree(part, other))
            this.echoes.push([side, part, other]);
        }
      }
    }
  }

  private readonly agree = (ours: Occurrence, theirs: Occurrence): boolean =>
    (ours.at === undefined) === (theirs.at === undefined) &&
    (ours.id ?? theirs.id) === undefined &&
    (isOneUnchanged(ours, theirs) || (areEqual(ours, theirs, this.comparer) && !holdsIds(ours)));

  /** Whether one side's children are the other's and one run more, which takes no child that both share. */
  private isOneWithin([ours, theirs]: Stretch["sides"]): boolean {
    const [start, ourEnd, theirEnd] = changedRange(ours, theirs, this.agree);
    if (start < ourEnd && start < theirEnd) return false;
    const [shorter, run] =
      start === ourEnd ? [ours, theirs.slice(start, theirEnd)] : [theirs, ours.slice(start, ourEnd)];
    const kept = new Set(shorter.map(indexInBase));
    return !run.some((part) => indexInBase(part) >= 0 && kept.has(indexInBase(part)));
  }

  /** Unites the common ends of a stretch, and gives what is left of it. */
  private trim(
    stretch: Stretch,
    olds: Both<readonly Occurrence[]>,
    stays: (part: Occurrence) => boolean,
  ): Stretch {
    const { sides, from, to } = stretch;
    const equal: Both<Occurrence>[] = [];
    const [start, ...ends] = changedRange(
      sides[0],
      sides[1],
      (a, b) => this.agree(a, b) && equal.push([a, b]) > 0,
    );
    const rest = both(sides, (parts, side) => parts.slice(start, ends[side]));
    const isKept = ([a, b]: Both<Occurrence>): boolean =>
      isOneUnchanged(a, b) && ((stays(a) && stays(b)) || holdsIds(a));
    const united = equal.filter((pair) => !isKept(pair));
    // A child of the base is gone if one side turned it into a shared one, or if nothing else is left here.
    const replaced = new Set(united.flat().map((part) => (part.isWhole ? -1 : indexInBase(part))));
    const isEmpty = rest[0].length + rest[1].length === 0;
    for (const pair of united) this.unite(...pair);
    for (let at = from; at < to; at++) {
      const old = both(olds, (children) => children[at]);
      // One that a side kept in this slot, unchanged or at another index, is not gone.
      if (
        old.some(
          ({ isWhole, partner }) => partner && indexInBase(partner) >= 0 && (isWhole || !stays(partner)),
        )
      )
        continue;
      if (isEmpty || replaced.has(at)) this.gone.push(old);
    }
    return { sides: rest, from, to: isEmpty ? from : to };
  }
}

/** The stretches between the children that stay on both sides and pass a test. */
function cut(
  { sides: [ours, theirs], from, to }: Stretch,
  stays: (part: Occurrence) => boolean,
  isAnchor: (ours: Occurrence, theirs: Occurrence) => boolean,
): Stretch[] {
  const theirIndexes = new Map(theirs.map((part, at) => [stays(part) ? indexInBase(part) : -1, at]));
  const stretches: Stretch[] = [];
  let [ourStart, theirStart] = [0, 0];
  const close = (ourEnd: number, theirEnd: number, end: number): void => {
    if (ourEnd > ourStart || theirEnd > theirStart || end > from)
      stretches.push({
        sides: [ours.slice(ourStart, ourEnd), theirs.slice(theirStart, theirEnd)],
        from,
        to: end,
      });
    [ourStart, theirStart, from] = [ourEnd + 1, theirEnd + 1, end + 1];
  };
  ours.forEach((part, at) => {
    const index = stays(part) ? indexInBase(part) : -1;
    const other = index < 0 ? undefined : theirIndexes.get(index);
    if (other !== undefined && isAnchor(part, theirs[other])) close(at, other, index);
  });
  close(ours.length, theirs.length, to);
  return stretches;
}

/**
 * Both sides took a child out of its slot. A part of it that just one of them has elsewhere is that side's own
 * insert, since the other side's version says nothing against it. One that both have elsewhere has moved.
 */
function dropLoneMoves(top: Both<Occurrence>): void {
  if (holdsIds(top[0])) return;
  const todo = [top];
  for (const olds of todo) {
    if (olds.every(({ partner }) => partner)) continue;
    olds.forEach(unpair);
    if (!olds.some(({ children }) => children)) continue;
    const [ours, theirs] = both(olds, (old) => old.unfold());
    ours.forEach((child, at) => todo.push([child, theirs[at]]));
  }
}

/** Where the partner of a later part stands in the same slot of the base; -1 if it came from elsewhere, or is new. */
function indexInBase({ partner, holder, via }: Occurrence): number {
  const isFromHere = partner?.holder && partner.holder === holder!.partner && partner.via.key === via.key;
  return isFromHere ? (partner.at ?? 0) : -1;
}

/** The pairings often tell: two versions of one part are equal if neither changed, and differ if just one did. */
function areEqual(a: Occurrence, b: Occurrence, comparer: Comparer): boolean {
  const isKnown = (a.isWhole || b.isWhole) && a.id === undefined && a.partner?.node === b.partner?.node;
  return isKnown ? a.isWhole === b.isWhole : comparer.isEqual(a, b);
}

function isOneUnchanged(ours: Occurrence, theirs: Occurrence): boolean {
  return (
    ours.isWhole && theirs.isWhole && indexInBase(ours) >= 0 && indexInBase(ours) === indexInBase(theirs)
  );
}

function both<T, R>(pair: Both<T>, map: (value: T, side: 0 | 1) => R): Both<R> {
  return [map(pair[0], 0), map(pair[1], 1)];
}
