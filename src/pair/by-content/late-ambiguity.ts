// The guesses that show only once all is paired.

import { isSame } from "../../value/equals";
import type { Occurrence } from "../occurrence";
import type { Doubts } from "./ambiguity";
import type { Leads } from "./candidates";
import { hasPairedOwner, isBetweenPairs, isNear, NEAR } from "./places";
import type { Traits } from "./traits";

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
