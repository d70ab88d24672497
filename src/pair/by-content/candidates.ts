// What each leftover may have become, judged by its own fields and by its children. A function that keeps its
// name is found by its fields; one that is renamed, by the statements in it. Nothing is paired here.

import { append } from "../../value/list";
import { groupBy } from "../../value/map";
import type { Occurrence } from "../occurrence";
import { membersOf, ownerOf } from "../parts";
import type { EqualSubtrees } from "./equal-subtrees";
import type { Traits } from "./traits";

/** The later node that has most of an earlier one's children. */
interface ByChildren {
  readonly next: Occurrence;
  /** How many descendants both have, each counted by how sure its pairing is. */
  readonly weight: number;
  /** The part of the children that they have in common, from 0 to 1. */
  readonly share: number;
}

export class Candidates {
  /** Links, both ways, two leftovers that are each the only one in their tree with some content, fields or texts. */
  readonly byFields = new Map<Occurrence, Occurrence>();
  /** For an earlier node, the later one that has most of its children. */
  readonly byChildren = new Map<Occurrence, ByChildren>();
  /** For each earlier node, the later ones of its kind that now hold a child from one of its single slots. */
  readonly contenders = new Map<Occurrence, Occurrence[]>();
  /** For an earlier node whose children went to several later ones of its kind, those. */
  readonly heirs = new Map<Occurrence, Occurrence[]>();

  /** The leftovers come parents first. */
  constructor(
    olds: readonly Occurrence[],
    news: readonly Occurrence[],
    traits: Traits,
    subtrees: EqualSubtrees,
  ) {
    for (const old of olds) {
      const group = subtrees.of(old);
      if (group?.[0].length === 1 && group[1].length === 1 && !group[1][0].partner)
        this.link(old, group[1][0]);
    }
    this.linkBy(olds, news, (leftover) => traits.tellingLabel(leftover));
    this.linkBy(olds, news, (leftover) => traits.name(leftover));
    this.countChildren(olds);
  }

  private link(old: Occurrence, next: Occurrence): void {
    this.byFields.set(old, next).set(next, old);
  }

  private linkBy(
    olds: readonly Occurrence[],
    news: readonly Occurrence[],
    keyOf: (leftover: Occurrence) => string | undefined,
  ): void {
    const isFree = (leftover: Occurrence): boolean => !this.byFields.has(leftover);
    const [earlier, later] = [olds, news].map((side) => groupBy(side.filter(isFree), keyOf));
    for (const [key, bearers] of earlier) {
      const others = later.get(key);
      if (key !== undefined && bearers.length === 1 && others?.length === 1) this.link(bearers[0], others[0]);
    }
  }

  private countChildren(olds: readonly Occurrence[]): void {
    const { byChildren, byFields } = this;
    const claims = new Map<Occurrence, Occurrence>();
    for (const old of [...olds].reverse()) {
      const votes = new Map<Occurrence, { weight: number; count: number }>();
      const members = old.children ? membersOf(old) : [];
      for (const child of members) {
        const counterpart = child.partner ?? byFields.get(child) ?? byChildren.get(child)?.next;
        const next = counterpart && ownerOf(counterpart);
        if (!next || next.partner || next.id !== undefined || next.tag !== old.tag) continue;
        if (child.at === undefined) append(this.contenders, old, next);
        const { weight = 0, count = 0 } = votes.get(next) ?? {};
        const own = child.partner ? STRONG : byFields.has(child) ? 1 : 0;
        votes.set(next, { weight: weight + own + (byChildren.get(child)?.weight ?? 0), count: count + 1 });
      }
      if (votes.size > 1) this.heirs.set(old, [...votes.keys()]);
      const [best, second] = [...votes].sort(([, a], [, b]) => b.weight - a.weight);
      if (!best || best[1].weight === second?.[1].weight) continue;
      const [next, { weight, count }] = best;
      const rival = claims.get(next);
      if (rival && byChildren.get(rival)!.weight >= weight) continue;
      if (rival) byChildren.delete(rival);
      claims.set(next, old);
      byChildren.set(old, { next, weight, share: (2 * count) / (members.length + membersOf(next).length) });
    }
  }

  /** The candidate by children, if the two have too much in common for chance. */
  surelyByChildren(old: Occurrence): Occurrence | undefined {
    const found = this.byChildren.get(old);
    return found && found.weight >= STRONG && found.share > 0.5 ? found.next : undefined;
  }
}

/** The weight of a child that is paired for certain. One that is only a candidate by its fields weighs 1. */
const STRONG = 2;
