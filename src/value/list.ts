// Helpers for lists. Some are for speed: whole-tree work waits more for memory and for V8's lookups than it
// computes.

import { fail } from "../error";
import { isObject } from "./object";

/** The list, or its copy if it is frozen. V8 takes ten times as long over each item of a frozen list. */
export function readable(list: readonly unknown[]): readonly unknown[] {
  return Object.isFrozen(dense(list)) ? [...list] : list;
}

/**
 * Whether a list may hold an object. It looks at all items of a short one, even once it knows: that makes the
 * processor fetch them side by side, and not one by one as each is visited.
 */
export function mayHoldObjects(list: readonly unknown[]): boolean {
  if (list.length > 64) return true;
  let count = 0;
  for (let at = 0; at < list.length; at++) if (isObject(list[at])) count++;
  return count > 0;
}

export function toList(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? dense(value) : [value];
}

/** `list.splice`, for more items than fit on the call stack. */
export function spliceList(
  list: unknown[],
  index: number,
  count: number,
  items: readonly unknown[],
): unknown[] {
  // A list may be a proxy whose own methods skip its traps.
  const { splice, push } = Array.prototype;
  if (items.length < 1000) return splice.call(list, index, count, ...items);
  const tail = splice.call(list, index, list.length);
  const removed = tail.splice(0, count);
  for (const item of items.concat(tail)) push.call(list, item);
  return removed;
}

/** Adds an item to the list that a Map has under a key. */
export function append<K, V>(lists: Map<K, V[]>, key: K, item: V): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/**
 * Where two lists or texts differ, once their common start and end are left out: from `start` up to `aEnd`
 * in one, and up to `bEnd` in the other. `isSame` is asked from the start on, and then from the end back.
 */
export function changedRange<A, B>(
  a: ArrayLike<A>,
  b: ArrayLike<B>,
  isSame?: (a: A, b: B, indexInA: number) => boolean,
): [start: number, aEnd: number, bEnd: number] {
  const agree = (at: number, other: number): boolean =>
    isSame ? isSame(a[at], b[other], at) : (a[at] as unknown) === b[other];
  let [start, aEnd, bEnd] = [0, a.length, b.length];
  while (start < aEnd && start < bEnd && agree(start, start)) start++;
  for (; start < aEnd && start < bEnd && agree(aEnd - 1, bEnd - 1); aEnd--) bEnd--;
  return [start, aEnd, bEnd];
}

/** How many items at the start of a list pass a test, by binary search. None after those may pass it. */
export function countLeading<T>(list: readonly T[], passes: (item: T) => boolean): number {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(list[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Flags a longest increasing subsequence of some ranks, in O(n log n). Ranks below 0 are never in it. */
export function longestIncreasing(ranks: readonly number[]): Uint8Array {
  const ends: number[] = [];
  const links = new Int32Array(ranks.length);
  ranks.forEach((rank, at) => {
    if (rank < 0) return;
    const isLast = ends.length > 0 && ranks[ends.at(-1)!] < rank;
    const length = isLast ? ends.length : countLeading(ends, (end) => ranks[end] < rank);
    links[at] = ends[length - 1] ?? -1;
    ends[length] = at;
  });
  const flags = new Uint8Array(ranks.length);
  for (let at = ends.at(-1) ?? -1; at >= 0; at = links[at]) flags[at] = 1;
  return flags;
}

/**
 * A caller's list, unless it is very long and mostly holes. `Array(4e9)` takes a few bytes in a message from
 * a worker, and to copy it would end the process.
 */
export function dense<T extends readonly unknown[]>(list: T): T {
  if (list.length > 2 ** 20 && list.includes(undefined) && 2 * Object.keys(list).length < list.length)
    fail("limit", "Found a long, sparse list; expected no holes.");
  return list;
}
