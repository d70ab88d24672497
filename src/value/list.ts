// Reading all of a list quickly. Whole-tree work waits more for memory and for V8's lookups than it computes.

import { isObject } from "./object";

/** The list, or its copy if it is frozen. V8 takes ten times as long over each item of a frozen list. */
export function readable(list: readonly unknown[]): readonly unknown[] {
  return Object.isFrozen(list) ? [...list] : list;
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
