// Fields that `mergeBy` names as "key": their records are taken key by key, at any depth.

import { equalFields } from "../value/equals";
import type { Meta } from "../value/meta";
import { keysOfBoth, own, putOrDelete, type Container } from "../value/object";
import { isPlainRecord } from "../value/value-type";

/** Keys that JSON Patch libraries refuse in a path, or step over. */
const UNPORTABLE = ["__proto__", "constructor", "prototype"];

/** A path, as a link to the one before it, so that going deep costs nothing until the keys are asked for. */
type Trail = { readonly key: string; readonly before: Trail } | undefined;

interface KeyChange {
  readonly keys: string[];
  readonly before: unknown;
  readonly after: unknown;
}

function keysOf(trail: Trail): string[] {
  const keys: string[] = [];
  for (; trail; trail = trail.before) keys.push(trail.key);
  return keys.reverse();
}

/** The innermost parts in which two values of a field differ. */
export function changedKeys(field: string, a: unknown, b: unknown, meta: Meta | undefined): KeyChange[] {
  const changes: KeyChange[] = [];
  const todo: [unknown, unknown, Trail][] = [[a, b, undefined]];
  for (const [before, after, trail] of todo) {
    if (before === after) continue;
    const isOpen =
      isPlainRecord(before) &&
      isPlainRecord(after) &&
      UNPORTABLE.every((key) => equalFields(key, own(before, key), own(after, key), meta));
    if (isOpen) {
      for (const key of keysOfBoth(before, after))
        if (!meta?.has(key, after)) todo.push([own(before, key), own(after, key), { key, before: trail }]);
    } else if (!equalFields(trail?.key ?? field, before, after, meta))
      changes.push({ keys: keysOf(trail), before, after });
  }
  return changes;
}

/** Both sides' changes to a field. `pick` gives the value for a part that they changed in two ways. */
export function mergeKeys(
  field: string,
  versions: readonly [base: unknown, ours: unknown, theirs: unknown],
  meta: Meta | undefined,
  pick: (keys: string[], ours: unknown, theirs: unknown) => unknown,
): unknown {
  const top: Container = {};
  const todo: [Container, string, readonly unknown[], Trail][] = [[top, field, versions, undefined]];
  for (const [holder, key, [base, ours, theirs], trail] of todo) {
    let value: unknown;
    if (theirs === base || theirs === ours) value = ours;
    else if (ours === base) value = theirs;
    else if (isPlainRecord(ours) && isPlainRecord(theirs)) {
      const [record, start] = [(value = {}), isPlainRecord(base) ? base : {}];
      for (const inner of keysOfBoth(ours, theirs)) {
        const parts = [start, ours, meta?.has(inner, ours) ? ours : theirs].map((version) =>
          own(version, inner),
        );
        todo.push([record, inner, parts, { key: inner, before: trail }]);
      }
    } else if (equalFields(key, theirs, base, meta) || equalFields(key, theirs, ours, meta)) value = ours;
    else value = equalFields(key, ours, base, meta) ? theirs : pick(keysOf(trail), ours, theirs);
    putOrDelete(holder, key, value);
  }
  return own(top, field);
}
