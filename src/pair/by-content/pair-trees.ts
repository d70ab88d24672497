// How `diff` and `merge` pair nodes that have no ids. The surest evidence goes first, across the whole
// of what changed: equal subtrees, then a node's own fields, then its children, and last its place.

import type { Node } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import { isSame } from "../../value/equals";
import { Occurrence } from "../occurrence";
import { Pairer, PATIENCE, unpairedWithoutIds } from "../pairer";
import { isRow, membersOf, nearest } from "../parts";
import { doubtClaims, doubtNeighbours, Doubts, doubtStrays } from "./ambiguity";
import { Leads } from "./candidates";
import { Twins, type Sides } from "./equal-subtrees";
import { gapsOf, propose } from "./gaps";
import { isAtHome, isBetweenPairs, isInPlace, isNear } from "./places";
import { Traits } from "./traits";

/** An equal subtree of fewer nodes than this may be there by chance. */
const TELLING_SIZE = 4;

export interface Pairing {
  readonly earlier: Occurrence;
  readonly later: Occurrence;
  /** Only for a merge. */
  readonly doubts: Doubts | undefined;
}

/** A `"loaded patch"` is one to a tree that shares objects with the earlier one only because it was settled like it. */
export type Purpose = "patch" | "loaded patch" | "merge";

/**
 * For a patch, the roots are one node, and a move may be missed where finding it would cost too much. For
 * a merge, every move is looked for, shared objects count for no more than equal ones, and guesses are noted.
 */
export function pairTrees(schema: Schema, a: Node, b: Node, purpose: Purpose): Pairing {
  const [earlier, later] = [new Occurrence(schema, a, false), new Occurrence(schema, b, true)];
  const doubts = purpose === "merge" ? new Doubts() : undefined;
  new ContentPairer(earlier, later, doubts, purpose === "patch").run();
  return { earlier, later, doubts };
}

class ContentPairer extends Pairer {
  private readonly traits: Traits;
  private readonly twins: Twins;
  /** The twins that were found by comparing, which need not be compared again when they are paired. */
  private readonly equals = new Map<Occurrence, Occurrence>();
  private leads: Leads | undefined;
  /** The slots of pairs that have leftovers on both sides. */
  private readonly slots: [olds: readonly Occurrence[], news: readonly Occurrence[]][] = [];
  /** Earlier nodes that were paired on a small likeness, away from their place. */
  private readonly strays: Occurrence[] = [];

  constructor(
    private readonly earlier: Occurrence,
    private readonly later: Occurrence,
    private readonly doubts: Doubts | undefined,
    trustsIdentity: boolean,
  ) {
    super();
    this.trustsIdentity = trustsIdentity;
    this.traits = new Traits(earlier);
    this.twins = this.newTwins();
  }

  run(): void {
    const { earlier, later, doubts } = this;
    if (!doubts || earlier.isFixed || (earlier.id !== undefined && earlier.id === later.id))
      this.pair(earlier, later);
    this.add(earlier);
    this.add(later);
    this.descend();
    this.followLoneChange();
    this.search(doubts ? Infinity : PATIENCE);
    if (this.open.every((side) => unpairedWithoutIds(side).length > 0)) this.pairLeftovers();
    this.fillGaps();
    if (!doubts) return;
    doubtStrays(doubts, this.strays, this.traits);
    if (this.leads) doubtClaims(doubts, this.leads, this.traits);
    doubtNeighbours(doubts, later, this.traits);
  }

  private newTwins(): Twins {
    return new Twins(this.traits, (old, next) => {
      if (this.isEqual(old, next)) this.equals.set(next, old);
      return this.equals.get(next) === old;
    });
  }

  protected override isEqual(old: Occurrence, next: Occurrence): boolean {
    return this.equals.get(next) === old || super.isEqual(old, next);
  }

  protected override notice(leftover: Occurrence): void {
    if (leftover.id === undefined && !isRow(leftover)) this.twins.add(leftover);
  }

  protected override isSettled(leftover: Occurrence): boolean {
    // A small twin may stay unpaired, and the nodes with ids in it must not.
    const hidesIds = (): boolean =>
      !isLarge(leftover) && nearest(leftover, TELLING_SIZE).some(({ id }) => id !== undefined);
    return this.twins.of(leftover) !== undefined && !(leftover.schema.hasIds && hidesIds());
  }

  /** Equal children pair in order if there are as many on each side. Otherwise their places must tell which went. */
  protected pairRest(allOlds: readonly Occurrence[], allNews: readonly Occurrence[]): void {
    this.slots.push([allOlds, allNews]);
    const [olds, news] = [allOlds, allNews].map(unpairedWithoutIds);
    if (olds.length + news.length === 2 && !this.traits.positions) return;
    const twins = this.newTwins();
    for (const child of [...olds, ...news]) twins.add(child);
    for (const old of olds) {
      const group = twins.of(old);
      if (group?.[0][0] === old && group[0].length === group[1].length)
        group[0].forEach((twin, at) => this.pair(twin, group[1][at]));
    }
  }

  private join(old: Occurrence, next: Occurrence): void {
    this.pair(old, next);
    this.descend();
  }

  /** While all that differs lies in one node, nothing can have moved in or out, and no search is needed. */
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
      !olds.some((child) => isSame(child.node, next.node, child.schema.meta)) &&
      !news.some((child) => isSame(child.node, old.node, child.schema.meta))
    );
  }

  private pairLeftovers(): void {
    const { twins, traits, doubts, earlier, later } = this;
    this.eachLeftover((old) => {
      const group = twins.of(old);
      if (!group?.every(({ length }) => length === 1) || !isLarge(old)) return undefined;
      doubts?.certain.add(old);
      return group[1][0];
    });

    const leads = (this.leads = new Leads(
      unpairedWithoutIds(this.open[0]),
      unpairedWithoutIds(this.open[1]),
      traits,
      twins,
    ));
    this.eachLeftover((old) => {
      const next = leads.namesakes.get(old);
      if (!next) return leads.namesakes.has(leads.strongHeir(old)!) ? undefined : leads.strongHeir(old);
      if (isAtHome(old, next) || leads.heirs.get(old)?.next === next) return next;
      if (!doubts || !traits.isUnique(old) || next.partner) return undefined;
      this.strays.push(old);
      return next;
    });

    if (earlier.id === later.id && !earlier.partner && !later.partner) this.join(earlier, later);
    this.fillGaps();

    // With the parents known, a small likeness is enough to have moved between them.
    const isPlausible = (old: Occurrence, next: Occurrence): boolean =>
      !next.partner && (isBetweenPairs(old, next) || (doubts !== undefined && isNear(old, next)));
    this.eachLeftover((old) => {
      const next = leads.namesakes.get(old);
      if (!next || !isPlausible(old, next)) return undefined;
      this.strays.push(old);
      return next;
    });
    const unclaimed = new Map<Sides, Occurrence[]>();
    this.eachLeftover((old) => {
      const group = twins.of(old);
      if (!group) return undefined;
      const isFirst = !unclaimed.has(group);
      if (isFirst) unclaimed.set(group, unpairedWithoutIds(group[1]).reverse());
      const news = unclaimed.get(group)!;
      while (news.at(-1)?.partner) news.pop();
      const next = news.at(-1);
      if (!next || !(isLarge(old) || isPlausible(old, next))) return undefined;
      const rivals = isFirst ? group.flatMap(unpairedWithoutIds) : [old, next];
      if (isFirst && rivals.length === 2) this.strays.push(old);
      else doubts?.add([group[0][0], ...rivals]);
      return next;
    });
  }

  /** Pairs each earlier leftover, parents first, with what `choose` finds for it, if that is still free. */
  private eachLeftover(choose: (old: Occurrence) => Occurrence | undefined): void {
    for (const old of unpairedWithoutIds(this.open[0])) {
      const next = old.partner ? undefined : choose(old);
      // A row does not follow its nodes to another holder.
      if (!next || next.partner || (isRow(old) && !isAtHome(old, next))) continue;
      this.join(old, next);
    }
  }

  private fillGaps(): void {
    for (let slot; (slot = this.slots.pop());) {
      for (const gap of gapsOf(...slot)) {
        for (const { old, next, rivals } of propose(gap, this.traits, this.leads)) {
          if (rivals) this.doubts?.add([old, next, ...rivals]);
          this.pair(old, next);
        }
      }
      this.descend();
    }
  }
}

function isLarge(top: Occurrence): boolean {
  return nearest(top, TELLING_SIZE).length === TELLING_SIZE;
}
