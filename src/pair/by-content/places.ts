// How the places of an earlier and a later part relate, by what is paired so far.

import type { Occurrence } from "../occurrence";
import { ownerOf } from "../parts";

/** By how many levels at most a node counts as wrapped or unwrapped in its place. */
export const NEAR = 4;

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
