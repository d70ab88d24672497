// Fractional keys as the indexes of rows. A key can be made between any two, so a node that comes to a list leaves
// its siblings' rows alone.

import { generateKeyBetween, generateNKeysBetween } from "fractional-indexing";
import { longestIncreasing } from "../../value/list";

/**
 * The keys of a list's nodes, given those that are stored for them. It keeps as many as are in order. A new key is
 * none of `taken`, so a unique constraint holds while the rows that have those are still there.
 */
export function rank(stored: readonly unknown[], taken: readonly unknown[] = []): string[] {
  const known = [...new Set([...stored, ...taken])].filter(isKey).sort();
  const places = new Map<unknown, number>(known.map((key, at) => [key, at]));
  const isKept = longestIncreasing(stored.map((key) => places.get(key) ?? -1));
  const keys: string[] = [];
  while (keys.length < stored.length) {
    const start = keys.length;
    if (isKept[start]) {
      keys.push(stored[start] as string);
      continue;
    }
    const end = isKept.indexOf(1, start);
    // Keys grow slowest beyond all others, so a run at either end of the list goes there.
    const above = end < 0 ? known.length : start === 0 ? 0 : places.get(keys[start - 1])! + 1;
    const count = (end < 0 ? stored.length : end) - start;
    for (const key of generateNKeysBetween(known[above - 1] ?? null, known[above] ?? null, count))
      keys.push(key);
  }
  return keys;
}

/** Whether the package could have made a value. */
function isKey(value: unknown): value is string {
  if (typeof value !== "string" || !/^[A-Za-z][0-9A-Za-z]+$/.test(value)) return false;
  try {
    generateKeyBetween(value, null);
    return true;
  } catch {
    return false;
  }
}
