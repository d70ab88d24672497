// Fields that `mergeBy` names as "key": their records are taken key by key, at any depth.

import { keysOfBoth, own, putOrDelete, type Container } from "../value/object";
import { equalFields } from "../value/same";
import { scopeAlong, type Scope } from "../value/scope";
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

/** The innermost parts in which two values of a field differ. `top` is the scope of the values. */
export function changedKeys(field: string, a: unknown, b: unknown, top: Scope | undefined): KeyChange[] {
  const changes: KeyChange[] = [];
  const todo: [unknown, unknown, Trail, Scope | undefined][] = [[a, b, undefined, top]];
  for (const [before, after, trail, scope] of todo) {
    if (Object.is(before, after)) continue;
    const isOpen =
      isPlainRecord(before) &&
      isPlainRecord(after) &&
      !scope?.isEmpty(before) &&
      UNPORTABLE.every((key) =>
        equalFields(key, own(before, key), own(after, key), scopeAlong(scope, after, [key])),
      );
    if (isOpen) {
      for (const key of keysOfBoth(before, after))
        if (!scope?.isMeta(key, after))
          todo.push([
            own(before, key),
            own(after, key),
            { key, before: trail },
            scopeAlong(scope, after, [key]),
          ]);
    } else if (!equalFields(trail?.key ?? field, before, after, scope))
      changes.push({ keys: keysOf(trail), before, after });
  }
  return changes;
}

/** Both sides' changes to a field. `pick` gives the value for a part that they changed in two ways. */
export function mergeKeys(
  field: string,
  versions: readonly [base: unknown, ours: unknown, theirs: unknown],
  fieldScope: Scope | undefined,
  pick: (keys: string[], ours: unknown, theirs: unknown) => unknown,
): unknown {
  const top: Container = {};
  const todo: [Container, string, readonly unknown[], Trail, Scope | undefined][] = [
    [top, field, versions, undefined, fieldScope],
  ];
  for (const [holder, key, [base, ours, theirs], trail, scope] of todo) {
    let value: unknown;
    if (Object.is(theirs, base) || Object.is(theirs, ours)) value = ours;
    else if (Object.is(ours, base)) value = theirs;
    else if (isPlainRecord(ours) && isPlainRecord(theirs)) {
      const [record, start] = [(value = {}), isPlainRecord(base) ? base : {}];
      for (const inner of keysOfBoth(ours, theirs)) {
        const parts = [start, ours, scope?.isMeta(inner, ours) ? ours : theirs].map((version) =>
          own(version, inner),
        );
        todo.push([record, inner, parts, { key: inner, before: trail }, scopeAlong(scope, ours, [inner])]);
      }
    } else if (equalFields(key, theirs, base, scope) || equalFields(key, theirs, ours, scope)) value = ours;
    else value = equalFields(key, ours, base, scope) ? theirs : pick(keysOf(trail), ours, theirs);
    putOrDelete(holder, key, value);
  }
  return own(top, field);
}
