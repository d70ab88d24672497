// Helpers that read and write records as data, so that a key such as `__proto__` never reaches a prototype.

import type { Key, Path } from "../error";

/** A record or a list, as the runtime sees either. */
export type Container = Record<Key, unknown>;

export function isObject(value: unknown): value is Container {
  return typeof value === "object" && value !== null;
}

/** Whether a value is an object and no list. */
export function isRecord(value: unknown): value is Container {
  return isObject(value) && !Array.isArray(value);
}

/** V8 can make this test free inside `for…in`, unlike `Object.hasOwn`. */
export function hasOwn(object: object, key: Key): boolean {
  return Object.prototype.hasOwnProperty.call(object, key);
}

/** Reads a key that may be named like a member of `Object.prototype`. */
export function own(object: object, key: Key): unknown {
  return hasOwn(object, key) ? (object as Container)[key] : undefined;
}

// Once several tree types have passed through, V8 takes twice as long over `object[key]` as over
// `object.name`. So `read` and `put` spell out the names that most trees use.

/** `object[key]`. */
export function read(object: Container, key: string): unknown {
  if (key === "type") return object.type;
  if (key === "kind") return object.kind;
  if (key === "children") return object.children;
  return key === "id" ? object.id : object[key];
}

/** `object[key] = value`, for a key that may be `__proto__`, as data. */
export function put(object: Container, key: string, value: unknown): void {
  if (key === "type") object.type = value;
  else if (key === "kind") object.kind = value;
  else if (key === "children") object.children = value;
  else if (key === "id") object.id = value;
  else if (key !== "__proto__") object[key] = value;
  else Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}

/** Like `put`, but `undefined` takes the key away. */
export function putOrDelete(object: Container, key: string, value: unknown): void {
  if (value === undefined) delete object[key];
  else put(object, key, value);
}

/** The keys of either record, each once. */
export function keysOfBoth(a: object, b: object): Set<string> {
  return new Set([...Object.keys(a), ...Object.keys(b)]);
}

/**
 * A shallow plain copy, in which a key that it has may get a new value. Freezing a spread copy takes several times
 * as long as freezing this one.
 */
export function copyRecord(source: Container, changed?: string, value?: unknown): Container {
  const copy: Container = {};
  for (const key in source) if (hasOwn(source, key)) put(copy, key, key === changed ? value : source[key]);
  return copy;
}

/** Whether two records, or two lists, hold the very same values. `-0` is not `0`. */
export function isShallowEqual(a: object, b: object): boolean {
  if (Array.isArray(a)) {
    if (!Array.isArray(b) || a.length !== b.length) return false;
    for (let at = 0; at < a.length; at++) if (!Object.is(a[at], b[at])) return false;
    return true;
  }
  return isWithin(a as Container, b as Container) && isWithin(b as Container, a as Container);
}

/** Whether a record has a scalar where another has something else. For a list it says no. */
export function differsInScalar(a: Container, b: Container): boolean {
  for (const key in Array.isArray(a) ? {} : a) {
    const value = a[key];
    if (value !== b[key] && !isObject(value) && !Object.is(own(a, key), own(b, key))) return true;
  }
  return false;
}

function isWithin(a: Container, b: Container): boolean {
  for (const key in a) if (!Object.is(a[key], b[key]) && !Object.is(own(a, key), own(b, key))) return false;
  return true;
}

/** Whether a callback gave a promise. That is about to be refused, so its own failure is the same fault, and is not told twice. */
export function isPromise(value: unknown): boolean {
  if (!isObject(value) || typeof value.then !== "function") return false;
  value.then(undefined, () => {});
  return true;
}

export function isJsonScalar(value: unknown): boolean {
  return typeof value === "string" || typeof value === "boolean" || value === null || Number.isFinite(value);
}

/** What some keys lead to, if they lead anywhere. */
export function valueAt(root: unknown, path: Path): unknown {
  return path.reduce((holder, key) => (isObject(holder) ? own(holder, key) : undefined), root);
}

/** Moves some keys of a record to its end, in this order. */
export function reorder(record: Container, keys: readonly string[]): void {
  for (const key of keys) {
    const value = own(record, key);
    delete record[key];
    if (value !== undefined) put(record, key, value);
  }
}
