// How copying, comparing and hashing learn what a tree type says of a value. Only the type can tell a node's `loc`
// from a form's field of that name, and it does so by where the object stands. A scope is that knowledge for
// one position, and gives the scope of each position beneath it. shape/scope.ts has the one implementation.

import type { Key, Path } from "../error";
import { hasOwn, isObject, own, type Container } from "./object";
import { gettersOf, isPlain, isTagged, readsAsRecord } from "./value-type";

/** What a tree type says of the object at one position. Where it has nothing to say, there is no scope. */
export interface Scope {
  /** The names of a node's meta, if meta goes by reference. Otherwise it is copied like any field. */
  readonly opaque: ReadonlySet<string> | undefined;
  /** Whether only tagged objects have meta here and beneath, as in a node's data away from any path of `meta`. */
  readonly isPlainData: boolean;
  /** Whether a field of the object here is meta. */
  isMeta(key: Key, holder: object): boolean;
  /** Whether a field counts for nothing in a comparison: it is meta, or `isEmpty`. */
  omits(key: string, holder: Container): boolean;
  /** Whether a value here counts as absent, as `{ parenStart: 4 }` does if `["extra", "parenStart"]` is meta. */
  isEmpty(value: unknown): boolean;
  /** Whether two versions of the object here have the children under a `"*"` in different orders. */
  isReordered(a: Container, b: Container): boolean;
  /** Whether a class instance here may stand for a record, as a parser's node does. In a node's data it does not. */
  readonly takesInstances: boolean;
  /** The plain copy of such an instance. One that `isOpaque`, as no key shows its state, is given back unless it has a kind. */
  copy(instance: Container, isOpaque: boolean): Container;
  /** The scope of `value`, which is what the object here has under a key. */
  within(key: Key, holder: Container, value: object): Scope | undefined;
}

/** The plain record that a class instance stands for in a scope, if any. Every other object is given back. */
export function plainIn(scope: Scope | undefined, value: Container): Container {
  if (!scope?.takesInstances || Array.isArray(value) || isPlain(value)) return value;
  // Most parsers' instances read the same as their copies would.
  return isTagged(value) && gettersOf(value).length === 0 ? value : scope.copy(value, !readsAsRecord(value));
}

/** Gives a copy of a node the meta that its source has but does not list, as recast keeps its `original`. */
export function copyHidden(names: ReadonlySet<string>, copy: object, source: object): void {
  for (const name of names) {
    if (hasOwn(copy, name)) continue;
    const property = Object.getOwnPropertyDescriptor(source, name);
    if (property && !property.enumerable)
      Object.defineProperty(copy, name, { value: own(source, name), writable: true, configurable: true });
  }
}

/** The scope of what some keys lead to from a value in a scope. */
export function scopeAlong(scope: Scope | undefined, value: unknown, keys: Path): Scope | undefined {
  for (const key of keys) {
    if (!scope || !isObject(value)) return undefined;
    const holder = value;
    value = own(holder, key);
    scope = scope.within(key, holder, isObject(value) ? value : {});
  }
  return scope;
}
