// How `diff` and `merge` pair the nodes that changed and have no ids. The surest evidence goes first, across
// all that changed:
//
// 1. Ids, and equal children of a pair (../pairer.ts).
// 2. Equal subtrees, wherever they stand, if they are too large for chance (equal-subtrees.ts).
// 3. A node's own fields, and then its children (candidates.ts).
// 4. Its place: the node of its kind that stands where it stood (gaps.ts).
// 5. For a merge, a place that says more than a likeness wins the node back (places.ts), and the pairs that
//    might as well have been others are noted (ambiguity.ts).
//
// Take `list(item("milk"), item("tea"), group("A", item("jam")))`, which becomes `list(item("green tea"),
// group("B", item("jam")), item("milk"))`. Step 1 pairs the two "milk", as equal children of the roots. In
// step 3 each group holds the only "jam", so "A" became "B". That leaves "tea" and "green tea" just before
// the groups, and step 4 pairs them. The result is one move and two changed fields.

import { scopeAt } from "../../read/position";
import type { Node } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import { getOrInsert } from "../../value/map";
import { isSame } from "../../value/same";
import { Occurrence } from "../occurrence";
import { Pairer, SEARCH_RATIO, unpair, unpairedWithoutIds, type Comparer } from "../pairer";
import { isRow, membersOf, nearest } from "../parts";
import { Ambiguities, noteContenders, noteCopies, noteDisplaced, noteNeighbours } from "./ambiguity";
import { Candidates } from "./candidates";
import { EqualSubtrees, type Sides } from "./equal-subtrees";
import { gapsOf, propose } from "./gaps";
import { isAtHome, isBetweenPairs, isInPlace, isLarge, isNear, keptItsPlace, TELLING_SIZE } from "./places";
import { Traits } from "./traits";

/** The keys on the way to a change from which a merge takes the short cut of a patch. */
const DEEP = 2000;

export interface Pairing {
  readonly earlier: Occurrence;
  readonly later: Occurrence;
  /** Only for a merge. */
  readonly ambiguities: Ambiguities | undefined;
  /** It knows the differences that the pairing came across. */
  readonly comparer: Comparer;
}

/** A `"loaded patch"` is one to a tree that shares objects with the earlier one only because `admitSharing` put them there. */
export type Purpose = "patch" | "loaded patch" | "merge";

/**
 * For a patch, the roots are one node, and a move may be missed where finding it would cost too much. For
 * a merge, every move is looked for, shared objects count for no more than equal ones, and ambiguous pairs are noted.
 */
export function pairTrees(schema: Schema, a: Node, b: Node, purpose: Purpose): Pairing {
  const [earlier, later] = [new Occurrence(schema, a, false), new Occurrence(schema, b, true)];
  const ambiguities = purpose === "merge" ? new Ambiguities() : undefined;
  const pairer = new ContentPairer(earlier, later, ambiguities, purpose === "patch");
  pairer.run();
  return { earlier, later, ambiguities, comparer: pairer };
}

class ContentPairer extends Pairer {
  private readonly traits: Traits;
  private readonly subtrees: EqualSubtrees;
  /** The equal subtrees that were found by comparing, which need not be compared again when they are paired. */
  private readonly equals = new Map<Occurrence, Occurrence>();
  private candidates: Candidates | undefined;
  /** The slots of pairs that have leftovers on both sides. */
  private readonly slots: [olds: readonly Occurrence[], news: readonly Occurrence[]][] = [];
  /** Earlier nodes that were paired on a small likeness, away from their place. */
  private readonly displaced: Occurrence[] = [];

  constructor(
    private readonly earlier: Occurrence,
    private readonly later: Occurrence,
    private readonly ambiguities: Ambiguities | undefined,
    trustsIdentity: boolean,
  ) {
    super();
    this.trustsIdentity = trustsIdentity;
    this.traits = new Traits(earlier);
    this.subtrees = this.newEqualSubtrees();
  }

  run(): void {
    const { earlier, later, ambiguities } = this;
    if (!ambiguities || earlier.isFixed || (earlier.id !== undefined && earlier.id === later.id))
      this.pair(earlier, later);
    this.add(earlier);
    this.add(later);
    this.descend();
    if (!ambiguities || this.isChangeDeep()) this.followLoneChange();
    this.search(ambiguities ? Infinity : SEARCH_RATIO);
    if (this.open.every((side) => unpairedWithoutIds(side).length > 0)) this.pairLeftovers();
    this.fillGaps();
    if (!ambiguities) return;
    this.reclaimPlaces();
    noteDisplaced(ambiguities, this.displaced, this.traits);
    if (this.candidates) noteContenders(ambiguities, this.candidates, this.traits);
    noteNeighbours(ambiguities, later, this.traits);
    if (this.candidates) noteCopies(ambiguities, this.candidates, this.traits);
  }

  private newEqualSubtrees(): EqualSubtrees {
    return new EqualSubtrees(this.traits, (old, next) => {
      if (this.isEqual(old, next)) this.equals.set(next, old);
      return this.equals.get(next) === old;
    });
  }

  override isEqual(old: Occurrence, next: Occurrence): boolean {
    return this.equals.get(next) === old || super.isEqual(old, next);
  }

  protected override notice(leftover: Occurrence): void {
    if (leftover.id === undefined && !isRow(leftover)) this.subtrees.add(leftover);
  }

  protected override staysFolded(leftover: Occurrence): boolean {
    // A small subtree may stay unpaired though it has an equal, and the nodes with ids in it must not.
    const hidesIds = (): boolean =>
      !isLarge(leftover) && nearest(leftover, TELLING_SIZE).some(({ id }) => id !== undefined);
    return this.subtrees.of(leftover) !== undefined && !(leftover.schema.hasIds && hidesIds());
  }

  /** Equal children pair in order if there are as many on each side. Otherwise their places must tell which went. */
  protected pairRest(allOlds: readonly Occurrence[], allNews: readonly Occurrence[]): void {
    this.slots.push([allOlds, allNews]);
    const [olds, news] = [allOlds, allNews].map(unpairedWithoutIds);
    if (olds.length + news.length === 2 && !this.traits.positions) return;
    const subtrees = this.newEqualSubtrees();
    for (const child of [...olds, ...news]) subtrees.add(child);
    for (const old of olds) {
      const group = subtrees.of(old);
      if (group?.[0][0] === old && group[0].length === group[1].length)
        group[0].forEach((equal, at) => this.pair(equal, group[1][at]));
    }
  }

  private join(old: Occurrence, next: Occurrence): void {
    this.pair(old, next);
    this.descend();
  }

  /** Whether the first change lies so deep that a search of each node above it would cost a merge too much memory. */
  private isChangeDeep(): boolean {
    const [[old], [next]] = this.open;
    if (this.open.some(({ size }) => size !== 1) || this.isEqual(old, next)) return false;
    let part: unknown = next.node;
    for (let keys = 0; keys < DEEP; keys++) {
      const key = this.differences.get(part)?.key;
      if (key === undefined) return false;
      part = (part as Node)[key];
    }
    return true;
  }

  /** A short cut: while all that differs lies in one node, it is paired with no search. */
  private followLoneChange(): void {
    while (this.open.every(({ size }) => size === 1)) {
      const [[old], [next]] = this.open;
      if (old.id !== undefined || next.id !== undefined || !isInPlace(old, next)) return;
      if (!this.isEqual(old, next) && !this.isPlainlyOne(old, next)) return;
      this.join(old, next);
    }
  }

  /** Whether two nodes in one place are too alike for one to be a new node around the other. */
  private isPlainlyOne(old: Occurrence, next: Occurrence): boolean {
    const { traits } = this;
    const [olds, news] = [membersOf(old), membersOf(next)];
    const keeps = (at: number): boolean =>
      olds.length * news.length > 0 && this.isEqual(olds.at(at)!, news.at(at)!);
    if (traits.label(old) === traits.label(next)) return olds.length === news.length || keeps(0) || keeps(-1);
    return (
      old.tag === next.tag &&
      olds.length > 0 &&
      olds.length === news.length &&
      olds.every((child, at) => traits.label(child) === traits.label(news[at])) &&
      !olds.some((child) => isSame(child.node, next.node, scopeAt(child))) &&
      !news.some((child) => isSame(child.node, old.node, scopeAt(child)))
    );
  }

  private pairLeftovers(): void {
    const { subtrees, traits, ambiguities, earlier, later } = this;
    this.eachLeftover((old) => {
      const group = subtrees.of(old);
      if (!group?.every(({ length }) => length === 1) || !isLarge(old)) return undefined;
      ambiguities?.certain.add(old);
      return group[1][0];
    });

    const [olds, news] = this.open.map(unpairedWithoutIds);
    const candidates = (this.candidates = new Candidates(olds, news, traits, subtrees));
    this.eachLeftover((old) => {
      const next = candidates.byFields.get(old);
      if (!next)
        return candidates.byFields.has(candidates.surelyByChildren(old)!)
          ? undefined
          : candidates.surelyByChildren(old);
      if (isAtHome(old, next) || candidates.byChildren.get(old)?.next === next) return next;
      if (!ambiguities || !traits.isUnique(old) || next.partner) return undefined;
      this.displaced.push(old);
      return next;
    });

    if (earlier.id === later.id && !earlier.partner && !later.partner) this.join(earlier, later);
    this.fillGaps();

    // With the parents known, a small likeness is enough to have moved between them.
    const isPlausible = (old: Occurrence, next: Occurrence): boolean =>
      !next.partner && (isBetweenPairs(old, next) || (ambiguities !== undefined && isNear(old, next)));
    this.eachLeftover((old) => {
      const next = candidates.byFields.get(old);
      if (!next || !isPlausible(old, next)) return undefined;
      this.displaced.push(old);
      return next;
    });
    const unclaimed = new Map<Sides, Occurrence[]>();
    this.eachLeftover((old) => {
      const group = subtrees.of(old);
      if (!group) return undefined;
      const isFirst = !unclaimed.has(group);
      const news = getOrInsert(unclaimed, group, () => unpairedWithoutIds(group[1]).reverse());
      while (news.at(-1)?.partner) news.pop();
      const next = news.at(-1);
      if (!next || !(isLarge(old) || isPlausible(old, next))) return undefined;
      const rivals = isFirst ? group.flatMap(unpairedWithoutIds) : [old, next];
      if (isFirst && rivals.length === 2) this.displaced.push(old);
      else ambiguities?.add([group[0][0], ...rivals]);
      return next;
    });
  }

  /** Pairs each earlier leftover, parents first, with what `choose` finds for it, if that is still free. */
  private eachLeftover(choose: (old: Occurrence) => Occurrence | undefined): void {
    for (const old of unpairedWithoutIds(this.open[0])) {
      const next = old.partner ? undefined : choose(old);
      // A list in a list of lists does not follow its nodes to another holder.
      if (!next || next.partner || (isRow(old) && !isAtHome(old, next))) continue;
      this.join(old, next);
    }
  }

  /** From the roots down, takes back each move of a node that its place says was changed. See `keptItsPlace`. */
  private reclaimPlaces(): void {
    const todo = [this.later];
    for (const holder of todo) {
      for (const { key } of holder.partner && !holder.isWhole ? holder.slots : []) {
        const [olds, news] = [holder.partner!.childrenIn(key), holder.childrenIn(key)];
        for (const [at, old] of olds.length === news.length ? olds.entries() : []) {
          if (old.partner === news[at] || !keptItsPlace(old, news[at])) continue;
          for (const part of [old, news[at]]) unpair(part);
          if (old.at !== undefined) this.ambiguities!.add([old, news[at]]);
          this.join(old, news[at]);
          this.fillGaps();
        }
      }
      if (holder.hasChanges) for (const child of holder.unfold()) todo.push(child);
    }
  }

  private fillGaps(): void {
    for (let slot; (slot = this.slots.pop());) {
      for (const gap of gapsOf(...slot)) {
        for (const { old, next, rivals } of propose(gap, this.traits, this.candidates)) {
          if (rivals) this.ambiguities?.add([old, next, ...rivals]);
          this.pair(old, next);
        }
      }
      this.descend();
    }
  }
}
