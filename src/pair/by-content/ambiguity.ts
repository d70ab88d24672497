// Where a pairing is ambiguous: some nodes might as well have been paired in another way. That does no harm
// until the other side of a merge edits one of them, and then it is a conflict (changes/merge/clashes.ts).

import { scopeAt } from "../../read/position";
import { isSame } from "../../value/same";
import type { Occurrence } from "../occurrence";
import { unfoldedParts } from "../pairer";
import { unmoved } from "../unmoved";
import type { Candidates } from "./candidates";
import {
  hasKey,
  hasPairedOwner,
  isBetweenPairs,
  isInPlace,
  isKnownByKey,
  isLarge,
  isNear,
  unpairedFrom,
} from "./places";
import { overlap, type Traits } from "./traits";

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

/**
 * From `f { a b }` to `g { a b } f { a c }`, the name went one way and the body another. Since `f` has much the same
 * body still, the one in `g` may be a copy, however equal it is.
 */
export function noteCopies(ambiguities: Ambiguities, candidates: Candidates, traits: Traits): void {
  for (const [old, heirs] of candidates.heirs) {
    for (const child of old.unfold().filter((part) => part.isNode && part.partner && isLarge(part))) {
      const rival = heirs
        .map((heir) => heir.childrenIn(child.via.key)[child.at ?? 0] as Occurrence | undefined)
        .find(
          (part) =>
            part &&
            !part.partner &&
            part.tag === child.tag &&
            overlap(traits.features(child), traits.features(part)) >= 0.5,
        );
      const around = unpairedFrom(child.partner!.holder);
      // A new node around the child is no version of it.
      if (!rival || rival.holder === child.partner!.holder || around.includes(rival)) continue;
      ambiguities.add([old, ...unpairedFrom(rival), ...around]);
      for (const part of unfoldedParts(child)) ambiguities.certain.delete(part);
    }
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
    if (old && next.id === undefined && isKeyInDoubt(old, next)) ambiguities.add([old, next]);
    if (next.isWhole || !next.children) continue;
    for (const { key } of old ? next.slots : []) {
      const news = next.childrenIn(key);
      ambiguities.addSlides(old!.childrenIn(key), news, isEqual);
      noteRenamedMoves(ambiguities, news, traits);
    }
    for (const child of next.children) todo.push(child);
  }
}

/** From `let a = 1; f()` to `f(); let c = 1`, neither its neighbours nor its name say that it is the same node. */
function noteRenamedMoves(ambiguities: Ambiguities, news: readonly Occurrence[], traits: Traits): void {
  if (news[0]?.at === undefined || news.every(({ id }) => id !== undefined)) return;
  const isUnmoved = unmoved(news);
  if (news.every((next) => !next.partner || isUnmoved(next))) return;
  news.forEach((next, at) => {
    const old = next.partner;
    if (!old || next.id !== undefined || !isInPlace(old, next)) return;
    const olds = old.holder?.childrenIn(old.via.key) ?? [];
    const hasNeighbour = [-1, 1].some(
      (step) => news[at + step] && news[at + step] === olds[old.at! + step]?.partner,
    );
    if (!hasNeighbour && isRenamed(old, traits)) ambiguities.add([old, next]);
  });
}

/** Whether a small node is under another key now, where it may be by chance, or its key holds something quite different. */
function isKeyInDoubt(old: Occurrence, next: Occurrence): boolean {
  if (!hasKey(old) || !hasKey(next)) return false;
  return old.via.key === next.via.key ? isInPlace(old, next) && !isKnownByKey(old) : !isLarge(old);
}

/** Whether a text is gone from one of the single slots a few levels beneath a node. */
function isRenamed(old: Occurrence, traits: Traits, levels = 3): boolean {
  if (old.isWhole || levels === 0) return false;
  return old.unfold().some((child) => {
    if (child.isWhole) return false;
    const name = child.at === undefined ? traits.name(child) : undefined;
    return (
      (name !== undefined && name !== (child.partner && traits.name(child.partner))) ||
      isRenamed(child, traits, levels - 1)
    );
  });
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
