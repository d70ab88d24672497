// Undo and redo: a history is a plain value that holds whole versions, and each function gives a new one.

import { checkSpelling, fail, show } from "../../error";
import { baseOf, isDraft, latest } from "../../value/drafts";
import { fastCopy } from "../../value/fast-copy";
import { isObject } from "../../value/object";
import { isSame } from "../../value/same";

/** Undo and redo as a plain value. Its versions share structure, so a step costs about what it changed. */
export interface History<T> {
  /** Earlier versions, the oldest first. */
  readonly past: T[];
  readonly present: T;
  /** Undone versions, the next to be redone first. */
  readonly future: T[];
  /** The most steps that can be undone; `null` for no limit. */
  readonly limit: number | null;
  /** The group of the latest commit, while more may join it. */
  readonly group: string | number | null;
}

/** A history with no steps yet. Without a `limit`, it keeps every step. */
export function createHistory<T>(tree: T, options?: { readonly limit?: number }): History<T> {
  checkSpelling(options, ["limit"]);
  const limit = options?.limit ?? Infinity;
  if (limit !== Infinity && !(Number.isInteger(limit) && limit >= 0)) {
    fail("bad-argument", `Found ${show(limit)} as the limit; expected a count.`);
  }
  const present = fastCopy(tree);
  return fastCopy({
    past: [],
    present,
    future: [],
    limit: limit === Infinity ? null : limit,
    group: null,
  }) as History<T>;
}

/**
 * Makes `tree` the present, and drops what could be redone. Consecutive commits of one `group` are one
 * step, or none if they end where they began, and committing an equal tree is none. It costs the
 * history's length. Given a draft of a history, it writes through it, and takes
 * what has been written to `present` in this recipe for part of the new step.
 */
export function commit<H extends History<unknown>>(
  history: H,
  tree: H["present"],
  options?: { readonly group?: string | number },
): H {
  checkSpelling(options, ["group"]);
  const group = options?.group ?? null;
  if (group !== null && typeof group !== "string" && !Number.isFinite(group)) {
    fail("bad-argument", `Found ${show(group)} as the group; expected a string or a number.`);
  }
  const present = fastCopy(tree);
  return step(history, (old) => {
    if (isSame(present, old.present)) return undefined;
    const joins = group !== null && group === old.group;
    // The group is closed too: with its step gone, a further commit must not join the one before.
    if (joins && old.past.length > 0 && isSame(present, old.past.at(-1)))
      return { past: old.past.slice(0, -1), present: old.past.at(-1), future: [], group: null };
    const past = joins ? old.past : [...old.past, old.present];
    const excess = past.length - (old.limit ?? Infinity);
    return { past: excess > 0 ? past.slice(excess) : past, present, future: [], group };
  });
}

/** Goes one step back. With none left, it gives the same history. */
export function undo<H extends History<unknown>>(history: H): H {
  return step(history, ({ past: [...past], present, future }) =>
    past.length ? { present: past.pop(), past, future: [present, ...future], group: null } : undefined,
  );
}

/** Takes back the last `undo`. With none to take back, it gives the same history. */
export function redo<H extends History<unknown>>(history: H): H {
  return step(history, ({ past, present, future: [...future] }) =>
    future.length ? { past: [...past, present], present: future.shift(), future, group: null } : undefined,
  );
}

/** Gives the history that `change` makes of an immutable copy of this one. Given a draft, it writes through it. */
export function step<H extends object>(
  history: H,
  change: (old: History<unknown>) => Partial<History<unknown>> | undefined,
): H {
  const now: unknown = latest(history);
  if (!isObject(now) || !Array.isArray(now.past) || !Array.isArray(now.future)) {
    fail("bad-argument", `Found ${show(history)} as a history; expected what createHistory returns.`);
  }
  // An edit of a drafted `present` has written through it, so the step starts from what it was made from.
  const [past, present, future] = [now.past, baseOf(now.present), now.future].map((part) => fastCopy(part));
  const old = { past, present, future, limit: now.limit, group: now.group } as History<unknown>;
  const changes = change(old);
  if (isDraft(history)) return Object.assign(history, changes && fastCopy(changes));
  return fastCopy(changes ? { ...history, ...old, ...changes } : history) as H;
}
