// The difference between two texts that have been cut into words. Merging and live editing both start from it.

import { diffArrays } from "diff";
import { changedRange } from "../value/list";

/** The old words from `from` up to `to` gave way to the new ones from `start` up to `end`. */
export interface Stretch {
  readonly from: number;
  readonly start: number;
  to: number;
  end: number;
}

/** The changed stretches, in order. Past `most` words added and removed, all from the first change to the last is one. */
export function diffWords(olds: readonly string[], news: readonly string[], most: number): Stretch[] {
  const [first, oldEnd, newEnd] = changedRange(olds, news);
  const runs = diffArrays(olds.slice(first, oldEnd), news.slice(first, newEnd), { maxEditLength: most });
  if (!runs) return [{ from: first, to: oldEnd, start: first, end: newEnd }];
  const stretches: Stretch[] = [];
  let [to, end] = [first, first];
  for (const { added, removed, count } of runs) {
    const isChange = added || removed;
    if (isChange && stretches.at(-1)?.to !== to) stretches.push({ from: to, to, start: end, end });
    if (!added) to += count;
    if (!removed) end += count;
    if (isChange) Object.assign(stretches.at(-1)!, { to, end });
  }
  return stretches;
}

/** The items of `longer` that are all those of `shorter`, in order, if it has them. */
export function findWithin<T>(
  shorter: readonly T[],
  longer: readonly T[],
  isEqual: (a: T, b: T) => boolean = Object.is,
): T[] | undefined {
  const found: T[] = [];
  for (const item of longer)
    if (found.length < shorter.length && isEqual(shorter[found.length], item)) found.push(item);
  return found.length === shorter.length ? found : undefined;
}
