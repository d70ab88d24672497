import { append } from "../../value/list";
import type { Occurrence } from "../occurrence";
import { membersOf, ownerOf } from "../parts";
import type { Twins } from "./equal-subtrees";
import type { Traits } from "./traits";

/** The later node that has most of an earlier one's children. */
interface Heir {
  readonly next: Occurrence;
  /** How much is known to be beneath both. */
  readonly weight: number;
  /** The part of the children that they have in common, from 0 to 1. */
  readonly share: number;
}

/** What each leftover may have become, by its own fields and by its children. Nothing is paired here. */
export class Leads {
  /** Both ways, between the only leftovers of either tree with that content, else those fields, else those texts. */
  readonly namesakes = new Map<Occurrence, Occurrence>();
  /** By earlier node. */
  readonly heirs = new Map<Occurrence, Heir>();
  /** For each earlier node, the later ones of its kind that have a claim on it. An item that left a list makes none. */
  readonly suitors = new Map<Occurrence, Occurrence[]>();

  /** The leftovers come parents first. */
  constructor(olds: readonly Occurrence[], news: readonly Occurrence[], traits: Traits, twins: Twins) {
    for (const old of olds) {
      const group = twins.of(old);
      if (group?.[0].length === 1 && group[1].length === 1 && !group[1][0].partner)
        this.link(old, group[1][0]);
    }
    this.linkBy(olds, news, (leftover) => traits.tellingLabel(leftover));
    this.linkBy(olds, news, (leftover) => traits.name(leftover));
    this.findHeirs(olds);
  }

  private link(old: Occurrence, next: Occurrence): void {
    this.namesakes.set(old, next).set(next, old);
  }

  private linkBy(
    olds: readonly Occurrence[],
    news: readonly Occurrence[],
    keyOf: (leftover: Occurrence) => string | undefined,
  ): void {
    const [earlier, later] = [olds, news].map((leftovers) => {
      const byKey = new Map<string | undefined, Occurrence[]>();
      for (const leftover of leftovers)
        if (!this.namesakes.has(leftover)) append(byKey, keyOf(leftover), leftover);
      return byKey;
    });
    for (const [key, bearers] of earlier) {
      const others = later.get(key);
      if (key !== undefined && bearers.length === 1 && others?.length === 1) this.link(bearers[0], others[0]);
    }
  }

  private findHeirs(olds: readonly Occurrence[]): void {
    const { heirs, namesakes } = this;
    const claims = new Map<Occurrence, Occurrence>();
    for (const old of [...olds].reverse()) {
      const votes = new Map<Occurrence, { weight: number; count: number }>();
      const members = old.children ? membersOf(old) : [];
      for (const child of members) {
        const lead = child.partner ?? namesakes.get(child) ?? heirs.get(child)?.next;
        const next = lead && ownerOf(lead);
        if (!next || next.partner || next.id !== undefined || next.tag !== old.tag) continue;
        if (child.at === undefined) append(this.suitors, old, next);
        const { weight = 0, count = 0 } = votes.get(next) ?? {};
        const own = child.partner ? STRONG : namesakes.has(child) ? 1 : 0;
        votes.set(next, { weight: weight + own + (heirs.get(child)?.weight ?? 0), count: count + 1 });
      }
      const [best, second] = [...votes].sort(([, a], [, b]) => b.weight - a.weight);
      if (!best || best[1].weight === second?.[1].weight) continue;
      const [next, { weight, count }] = best;
      const rival = claims.get(next);
      if (rival && heirs.get(rival)!.weight >= weight) continue;
      if (rival) heirs.delete(rival);
      claims.set(next, old);
      heirs.set(old, { next, weight, share: (2 * count) / (members.length + membersOf(next).length) });
    }
  }

  /** The heir, if there is too much beneath both for chance. */
  strongHeir(old: Occurrence): Occurrence | undefined {
    const heir = this.heirs.get(old);
    return heir && heir.weight >= STRONG && heir.share > 0.5 ? heir.next : undefined;
  }
}

/** The weight of a child that is paired for certain. One that is only a namesake weighs 1. */
const STRONG = 2;
