import { typeName, type Key, type Path } from "../error";

/** A record or a list, as the runtime sees either. */
export type Container = Record<Key, unknown>;

/** How a value is copied and compared. An `"opaque"` one goes by reference. */
export type Sort = "record" | "list" | "Map" | "Set" | "Date" | "RegExp" | "bytes" | "opaque";

export function isObject(value: unknown): value is Container {
  return typeof value === "object" && value !== null;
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

export function toList(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [value];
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

/** A shallow plain copy. Freezing a spread copy takes several times as long as freezing this one. */
export function copyRecord(source: Container): Container {
  const copy: Container = {};
  for (const key in source) if (hasOwn(source, key)) put(copy, key, source[key]);
  return copy;
}

/** Whether an object is a literal, of this realm or another, or has no prototype. */
export function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || !prototype || !Object.getPrototypeOf(prototype);
}

/** `isRecord` says that the value stands where a class instance counts as a record, as a root does. */
export function sortOf(value: object, isRecord: boolean): Sort {
  if (Array.isArray(value)) return "list";
  if (isPlain(value) || isTagged(value)) return "record";
  const type = typeName(value);
  if (type === "Map" || type === "Set" || type === "Date" || type === "RegExp") return type;
  if (ArrayBuffer.isView(value)) return type === "DataView" ? "opaque" : "bytes";
  // A URL, an error or an instance with only private fields keeps its state where no key shows it.
  return isRecord && type === "Object" && (value.constructor === Object || Object.keys(value).length > 0)
    ? "record"
    : "opaque";
}

/** Whether a built-in object is of a class that extends the built-in one, in any realm. */
export function isSubclassed(value: object): boolean {
  return !isPlain(Object.getPrototypeOf(value) ?? value);
}

/** Whether an object is never copied. A subclass of a Map, a Set, a Date or a RegExp may have state of its own. */
export function goesByReference(value: object, sort: Sort): boolean {
  return (
    sort === "opaque" || (sort !== "record" && sort !== "list" && sort !== "bytes" && isSubclassed(value))
  );
}

/** Whether a key is a node's `loc`, below which parsers keep positions as untagged instances. */
export function opensLoc(holder: object, key: Key, isRoot: boolean): boolean {
  return key === "loc" && (isRoot || isTagged(holder));
}

/** Whether an object has a tag under one of the two usual names. */
export function isTagged(value: object): boolean {
  return (hasOwn(value, "type") || hasOwn(value, "kind")) && !(value instanceof Error);
}

/** Equality of values that are not containers: `NaN` equals `NaN`, and `-0` equals `0`. */
export function same(a: unknown, b: unknown): boolean {
  return a === b || (a !== a && b !== b);
}

/** Adds an item to the list that a Map has under a key. */
export function append<K, V>(lists: Map<K, V[]>, key: K, item: V): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** Whether two records, or two lists, hold the very same values. */
export function isShallowEqual(a: object, b: object): boolean {
  if (Array.isArray(a)) {
    if (!Array.isArray(b) || a.length !== b.length) return false;
    for (let at = 0; at < a.length; at++) if (!same(a[at], b[at])) return false;
    return true;
  }
  return isWithin(a as Container, b as Container) && isWithin(b as Container, a as Container);
}

function isWithin(a: Container, b: Container): boolean {
  for (const key in a) if (a[key] !== b[key] && !same(own(a, key), own(b, key))) return false;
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
