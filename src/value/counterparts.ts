// Guesses which item of an old list each item of a new one came from, so that unchanged ones can be skipped.

import { baseOf, isDraft } from "./drafts";
import { changedRange } from "./list";
import { hasOwn, isObject, type Container } from "./object";

interface Ids {
  readId(item: Container): unknown;
}

/** How many departed items are weighed as the source of an item that has no id. */
const CANDIDATES = 8;

/** Up to this length, searching a list beats making a Set of it. */
const SHORT = 32;

/**
 * For each item of `after`, the item of `before` that it is or most likely came from; none serves twice.
 * Callers use this only to skip work and to keep identities, so a wrong guess never gives a wrong value.
 */
export function counterparts(
  after: readonly unknown[],
  before: readonly unknown[],

  ids?: Ids,
): readonly unknown[] {
  const [start, end, oldEnd] = changedRange(after, before, Object.is);
  // An item cannot shift alone, so a draft among unchanged siblings need not be asked for its id.
  if (end === oldEnd && (end - start < 2 || allInPlace(after, before, ids))) return before;
  const result = [...after];

  const departed = new Set<unknown>();
  for (let at = start; at < oldEnd; at++) departed.add(before[at]);
  const arrivals: number[] = [];
  for (let at = start; at < end; at++) {
    result[at] = baseOf(after[at]);
    if (!departed.delete(result[at])) arrivals.push(at);
  }

  const byId = new Map<unknown, unknown>();
  const withoutIds: Container[] = [];
  for (const old of departed) {
    const id = idIn(old, ids);
    if (id !== undefined) byId.set(id, old);
    else if (isObject(old)) withoutIds.push(old);
  }
  withoutIds.reverse();
  for (const at of arrivals) {
    const item = after[at];
    const id = idIn(item, ids);
    result[at] = id !== undefined ? byId.get(id) : isDraft(item) ? undefined : takeLikest(item, withoutIds);
    byId.delete(id);
  }
  return result;
}

function idIn(item: unknown, ids: Ids | undefined): unknown {
  return isObject(item) ? ids?.readId(item) : undefined;
}

/** Whether no item has shifted. Without ids, a frozen item is in place if it is nowhere in `before`. */
function allInPlace(after: readonly unknown[], before: readonly unknown[], ids: Ids | undefined): boolean {
  for (let at = 0; at < after.length; at++) {
    const item = after[at];
    if (item === before[at] || !isObject(item)) continue;
    const id = idIn(item, ids);
    if (
      id !== undefined
        ? id !== idIn(before[at], ids)
        : Object.isFrozen(item) && (before.length > SHORT || before.includes(item))
    )
      return false;
  }
  return true;
}

/** Takes from the end of `candidates` the one that has most fields in common with `item`. */
function takeLikest(item: unknown, candidates: Container[]): unknown {
  if (!isObject(item)) return undefined;
  let best = -1;
  let bestScore = -1;
  for (let at = candidates.length - 1; at >= 0 && at >= candidates.length - CANDIDATES; at--) {
    let score = 0;
    for (const key in item) if (hasOwn(item, key) && item[key] === candidates[at][key]) score++;
    if (score > bestScore) [best, bestScore] = [at, score];
  }
  return best < 0 ? undefined : candidates.splice(best, 1)[0];
}
