// Where a pairing is ambiguous: some nodes might as well have been paired in another way. That does no harm
// until the other side of a merge edits one of them, and then it is a conflict (changes/merge/clashes.ts).

import { scopeAt } from "../../read/position";
import { isSame } from "../../value/same";
import type { Occurrence } from "../occurrence";
import { unmoved } from "../unmoved";
import type { Candidates } from "./candidates";
import { hasPairedOwner, isBetweenPairs, isNear, unpairedFrom } from "./places";
import type { Traits } from "./traits";

/** Groups of nodes whose pairing is ambiguous. Groups that have a node in common are one. */
export class Ambiguities {
  /** A union-find forest, in which each group is known by its root. */
  private readonly links = new Map<Occurrence, Occurrence>();
  /** Earlier nodes whose pairing holds even if an ancestor's is ambiguous, such as a large subtree with just one equal. */
  readonly certain = new Set<Occurrence>();

  add(members: readonly Occurrence[]): void {
    const root = this.rootOf(members[0]);
    for (const member of members) this.links.set(this.rootOf(member), root);
  }

  /** Each ambiguous node, and the root of its group. */
  *[Symbol.iterator](): Iterator<[member: Occurrence, group: Occurrence]> {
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
   * which two went. All that it could slide over is ambiguous.
   */
  addSlides(
    olds: readonly Occurrence[],
    news: readonly Occurrence[],
    isEqual: (a: Occurrence, b: Occurrence) => boolean,
  ): void {
    if (news.every(({ id }) => id !== undefined)) return;
    const isUnmoved = unmoved(news);
    for (const list of [olds, news]) {
      const stays = (member: Occurrence): boolean => isUnmoved(member.isLater ? member : member.partner!);
      const slides = (over: number, end: number): boolean =>
        list[over] && stays(list[over]) && list[over].id === undefined && isEqual(list[over], list[end]);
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
export function noteDisplaced(
  ambiguities: Ambiguities,
  displaced: readonly Occurrence[],
  traits: Traits,
): void {
  for (const old of displaced) {
    const next = old.partner;
    if (!next || isNear(old, next)) continue;
    const isUnique = traits.isUnique(old);
    const isAnchored = hasPairedOwner(old) || hasPairedOwner(next);
    if (isBetweenPairs(old, next) ? !isUnique : isUnique !== true || !isAnchored)
      ambiguities.add([old, next]);
  }
}

/** A node with no text of its own, whose children went to several nodes of its kind, may have become any of those. */
export function noteContenders(ambiguities: Ambiguities, candidates: Candidates, traits: Traits): void {
  for (const [old, contenders] of candidates.contenders) {
    const next = old.partner;
    // One inside the partner is only a new wrapper around the child.
    const rivals = contenders.filter(
      (contender) => contender !== next && !unpairedFrom(contender).some(({ holder }) => holder === next),
    );
    if (!next || !old.isNode || rivals.length === 0) continue;
    const name = traits.name(old);
    if (name === undefined || name !== traits.name(next)) ambiguities.add([old, next, ...rivals]);
  }
}

/** A node may be taken for an equal sibling, or for one like it that came or went around it. */
export function noteNeighbours(ambiguities: Ambiguities, later: Occurrence, traits: Traits): void {
  const isEqual = (a: Occurrence, b: Occurrence): boolean =>
    traits.positions ? traits.content(a) === traits.content(b) : isSame(a.node, b.node, scopeAt(a));
  const todo = [later];
  for (const next of todo) {
    const old = next.partner;
    if (old && next.id === undefined) noteNesting(ambiguities, old, next, traits);
    if (next.isWhole || !next.children) continue;
    for (const { key } of old ? next.slots : [])
      ambiguities.addSlides(old!.childrenIn(key), next.childrenIn(key), isEqual);
    for (const child of next.children) todo.push(child);
  }
}

/** From `block(x)` to `block(if(block(x)))`, either block may be the old one. The pairing of `x` is sure either way. */
function noteNesting(ambiguities: Ambiguities, old: Occurrence, next: Occurrence, traits: Traits): void {
  for (const [inner, other] of [
    [next, old],
    [old, next],
  ]) {
    for (const outer of unpairedFrom(inner.holder)) {
      if (outer.holder?.partner !== other.holder || traits.label(outer) !== traits.label(other)) continue;
      ambiguities.add([old, next, outer]);
      const isEqual = old.isWhole || ambiguities.certain.has(old);
      for (const child of old.unfold()) if (isEqual || child.isWhole) ambiguities.certain.add(child);
    }
  }
}
