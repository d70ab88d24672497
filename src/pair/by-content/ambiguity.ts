import { isSame } from "../../value/equals";
import type { Occurrence } from "../occurrence";
import { unmoved } from "../unmoved";
import type { Leads } from "./candidates";
import { hasPairedOwner, isBetweenPairs, isNear, NEAR } from "./places";
import type { Traits } from "./traits";

/** Nodes that might as well have been paired in another way. Doubts that have a node in common are one. */
export class Doubts {
  /** A forest, in which each doubt is known by its root. */
  private readonly links = new Map<Occurrence, Occurrence>();
  /** Earlier nodes that are known by what they are, wherever they stand. A doubt above does not reach them. */
  readonly certain = new Set<Occurrence>();

  add(members: readonly Occurrence[]): void {
    const root = this.rootOf(members[0]);
    for (const member of members) this.links.set(this.rootOf(member), root);
  }

  /** Each node in doubt, and what stands for its doubt. */
  *[Symbol.iterator](): Iterator<[member: Occurrence, doubt: Occurrence]> {
    for (const member of this.links.keys()) yield [member, this.rootOf(member)];
  }

  private rootOf(member: Occurrence): Occurrence {
    const { links } = this;
    for (let above; (above = links.get(member) ?? member) !== member; member = above)
      links.set(member, links.get(above) ?? above);
    return member;
  }

  /**
   * A run that came or went can slide along equal neighbours: from `a b a b` to `a b`, no one can tell
   * which two went. All that it could slide over is in doubt.
   */
  addSlides(
    olds: readonly Occurrence[],
    news: readonly Occurrence[],
    isTwin: (a: Occurrence, b: Occurrence) => boolean,
  ): void {
    if (news.every(({ id }) => id !== undefined)) return;
    const staying = unmoved(news);
    for (const list of [olds, news]) {
      const stays = (member: Occurrence): boolean => staying.has(member.isLater ? member : member.partner!);
      const slides = (over: number, end: number): boolean =>
        list[over] && stays(list[over]) && list[over].id === undefined && isTwin(list[over], list[end]);
      for (let start = 0, end = 0; start < list.length; start = ++end) {
        while (end < list.length && !stays(list[end])) end++;
        if (start === end) continue;
        let [left, right] = [0, 0];
        while (slides(start - left - 1, end - left - 1)) left++;
        while (slides(end + right, start + right)) right++;
        const members = list.slice(start - left, end + right).filter(({ isScalar }) => !isScalar);
        if (left + right > 0 && members.length > 0) this.add(members);
      }
    }
  }
}

/** Nodes that were paired on a small likeness, away from their place, may be alike by chance. */
export function doubtStrays(doubts: Doubts, strays: readonly Occurrence[], traits: Traits): void {
  for (const old of strays) {
    const next = old.partner!;
    if (isNear(old, next)) continue;
    const isUnique = traits.isUnique(old);
    const isAnchored = hasPairedOwner(old) || hasPairedOwner(next);
    if (isBetweenPairs(old, next) ? !isUnique : isUnique !== true || !isAnchored) doubts.add([old, next]);
  }
}

/** With no name to go by, a node whose children lead several ways may be any of those. */
export function doubtClaims(doubts: Doubts, leads: Leads, traits: Traits): void {
  for (const [old, suitors] of leads.suitors) {
    const next = old.partner;
    // One inside the partner only wraps the child that leads to it.
    const rivals = suitors.filter(
      (suitor) => suitor !== next && !unpairedFrom(suitor).some(({ holder }) => holder === next),
    );
    if (!next || !old.isNode || rivals.length === 0) continue;
    const name = traits.name(old);
    if (name === undefined || name !== traits.name(next)) doubts.add([old, next, ...rivals]);
  }
}

/** A node may be taken for an equal sibling, or for one like it that came or went around it. */
export function doubtNeighbours(doubts: Doubts, later: Occurrence, traits: Traits): void {
  const isTwin = (a: Occurrence, b: Occurrence): boolean =>
    traits.positions ? traits.content(a) === traits.content(b) : isSame(a.node, b.node, a.schema.meta);
  const todo = [later];
  for (const next of todo) {
    const old = next.partner;
    if (old && next.id === undefined) doubtNesting(doubts, old, next, traits);
    if (next.isWhole || !next.children) continue;
    for (const { key } of old ? next.slots : [])
      doubts.addSlides(old!.childrenIn(key), next.childrenIn(key), isTwin);
    for (const child of next.children) todo.push(child);
  }
}

/** From `block(x)` to `block(if(block(x)))`, either block may be the old one. What is in it is not in doubt. */
function doubtNesting(doubts: Doubts, old: Occurrence, next: Occurrence, traits: Traits): void {
  for (const [inner, other] of [
    [next, old],
    [old, next],
  ]) {
    for (const outer of unpairedFrom(inner.holder)) {
      if (outer.holder?.partner !== other.holder || traits.label(outer) !== traits.label(other)) continue;
      doubts.add([old, next, outer]);
      const isEqual = old.isWhole || doubts.certain.has(old);
      for (const child of old.unfold()) if (isEqual || child.isWhole) doubts.certain.add(child);
    }
  }
}

/** A part and those near above it, as far as they have no partners. */
function unpairedFrom(part: Occurrence | undefined): Occurrence[] {
  const line: Occurrence[] = [];
  for (; part && !part.partner && line.length < NEAR; part = part.holder) line.push(part);
  return line;
}
