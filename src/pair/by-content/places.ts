// How the places of an earlier and a later part relate, by what is paired so far.

import type { Occurrence } from "../occurrence";
import { nearest, ownerOf } from "../parts";

/** By how many levels at most a node counts as wrapped or unwrapped in its place. */
const NEAR = 4;

/** Whether two nodes are the roots, or have parents that are a pair. */
export function isAtHome(old: Occurrence, next: Occurrence): boolean {
  return correspond(ownerOf(old), ownerOf(next));
}

export function isInPlace(old: Occurrence, next: Occurrence): boolean {
  return correspond(old.holder, next.holder) && old.via.key === next.via.key;
}

function correspond(old: Occurrence | undefined, next: Occurrence | undefined): boolean {
  return old ? next !== undefined && old.partner === next : !next;
}

export function hasPairedOwner(part: Occurrence): boolean {
  return ownerOf(part)?.partner !== undefined;
}

export function isBetweenPairs(old: Occurrence, next: Occurrence): boolean {
  return hasPairedOwner(old) && hasPairedOwner(next);
}

/** Whether a node kept its parent, or was only wrapped or unwrapped. */
export function isNear(old: Occurrence, next: Occurrence): boolean {
  const [from, to] = [old, next].map((part) => {
    let owner = ownerOf(part);
    for (let levels = 0; owner && !owner.partner && levels < NEAR; levels++) owner = ownerOf(owner);
    return owner;
  });
  return correspond(from, to) && (from === ownerOf(old) || to === ownerOf(next));
}

/** An equal subtree of fewer nodes than this may be there by chance. */
export const TELLING_SIZE = 4;

export function isLarge(top: Occurrence): boolean {
  return nearest(top, TELLING_SIZE).length === TELLING_SIZE;
}

/** Whether a node is named by a record's key under a `"*"`, as a property of a JSON Schema is. */
export function hasKey(part: Occurrence): boolean {
  return (
    part.isNode && part.via.star !== undefined && part.at === undefined && !ownerOf(part)!.kind.isCarrier
  );
}

/**
 * Whether a node is still under its key, and has some of the properties that it had. From `{ type: "string" }` to
 * `{ $ref: "A" }`, another node may have taken the key.
 */
export function isKnownByKey(old: Occurrence): boolean {
  const next = old.partner;
  if (!next || !hasKey(old) || !isInPlace(old, next)) return false;
  const [before, after] = [old, next].map(({ node }) => Object.keys(node));
  return before.length * after.length === 0 || before.some((key) => after.includes(key));
}

/**
 * Whether the node that now stands in an old one's place is that node, though something elsewhere is more like
 * it. A key says so. So does a new node of its kind, if the old one is small or left children there: from
 * `a = 3; f()` to `a = 9; f(3)`, the 3 was changed and did not move.
 */
export function keptItsPlace(old: Occurrence, next: Occurrence): boolean {
  if (!old.isNode || !next.isNode || (old.id ?? next.id) !== undefined) return false;
  if (hasKey(old) && hasKey(next)) return true;
  if (next.partner || !old.partner || old.tag !== next.tag) return false;
  // A new node around the old one is no version of it.
  if (unpairedFrom(old.partner.holder).includes(next)) return false;
  if (old.at === undefined)
    return !isLarge(old) || old.unfold().some(({ partner }) => partner?.holder === next);
  // An item with a list of its own, such as a note in an outline, is more than a value at an index.
  return !isLarge(old) && !isInPlace(old, old.partner) && !old.slots.some((slot) => slot.list(old.node));
}

/** A part and those near above it, as far as they have no partners. */
export function unpairedFrom(part: Occurrence | undefined): Occurrence[] {
  const line: Occurrence[] = [];
  for (; part && !part.partner && line.length < NEAR; part = part.holder) line.push(part);
  return line;
}
