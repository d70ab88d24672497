import { isDraft } from "immer";
import { hasOwn, isObject, type Container } from "./shape";

/** How many departed items are weighed as the source of an item that has no id. */
const CANDIDATES = 8;

/**
 * For each item of `after`, the item of `before` that it is or most likely came from; none serves twice.
 * Callers use this only to skip work and to keep identities, so a wrong guess never gives a wrong value.
 */
export function counterparts(
  after: readonly unknown[],
  before: readonly unknown[],
  idKey?: string,
): readonly unknown[] {
  const idOf = (item: unknown): unknown => (idKey !== undefined && isObject(item) ? item[idKey] : undefined);
  // Without ids, only an unfrozen item can be a recipe's copy of what stood in its place.
  const inPlace = (item: unknown, old: unknown): boolean =>
    item === old ||
    (idOf(item) === undefined ? !isObject(item) || !Object.isFrozen(item) : idOf(item) === idOf(old));

  let start = 0;
  let end = after.length;
  let oldEnd = before.length;
  if (end === oldEnd) {
    while (start < end && inPlace(after[start], before[start])) start++;
    if (start === end) return before;
    start = 0;
  }
  const result = [...after];
  while (start < end && start < oldEnd && after[start] === before[start]) start++;
  for (; start < end && start < oldEnd && after[end - 1] === before[oldEnd - 1]; end--) oldEnd--;

  const departed = new Set<unknown>();
  for (let at = start; at < oldEnd; at++) departed.add(before[at]);
  const arrivals: number[] = [];
  for (let at = start; at < end; at++) if (!departed.delete(after[at])) arrivals.push(at);

  const byId = new Map<unknown, unknown>();
  const nameless: Container[] = [];
  for (const old of departed) {
    if (idOf(old) !== undefined) byId.set(idOf(old), old);
    else if (isObject(old)) nameless.push(old);
  }
  nameless.reverse();
  for (const at of arrivals) {
    const item = after[at];
    const id = idOf(item);
    result[at] = id === undefined ? takeLikest(item, nameless) : byId.get(id);
    byId.delete(id);
  }
  return result;
}

/** Takes from the end of `candidates` the one that has most fields in common with `item`. */
function takeLikest(item: unknown, candidates: Container[]): unknown {
  if (!isObject(item) || isDraft(item)) return undefined;
  let best = -1;
  let bestScore = -1;
  for (let at = candidates.length - 1; at >= 0 && at >= candidates.length - CANDIDATES; at--) {
    let score = 0;
    for (const key in item) if (hasOwn(item, key) && item[key] === candidates[at][key]) score++;
    if (score > bestScore) [best, bestScore] = [at, score];
  }
  return best < 0 ? undefined : candidates.splice(best, 1)[0];
}
