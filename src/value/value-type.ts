// Tells records, lists and built-in objects from class instances, which are neither copied nor looked into.

import { typeName, type Key } from "../error";
import { dense } from "./list";
import { hasOwn, isObject, isRecord, type Container } from "./object";

/** How a value is copied and compared. An `"opaque"` one goes by reference. */
export type ValueType = "record" | "list" | "Map" | "Set" | "Date" | "RegExp" | "bytes" | "opaque";

/** Whether an object is a literal, of this realm or another, or has no prototype. */
export function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || !prototype || !Object.getPrototypeOf(prototype);
}

/** `instanceIsRecord` says that the value stands where a class instance counts as a record, as a root does. */
export function valueTypeOf(value: object, instanceIsRecord: boolean): ValueType {
  if (Array.isArray(value)) return "list";
  if (isPlain(value) || isTagged(value)) return "record";
  const type = typeName(value);
  if (type === "Map" || type === "Set" || type === "Date" || type === "RegExp") return type;
  if (ArrayBuffer.isView(value)) return type === "DataView" ? "opaque" : "bytes";
  // A URL, an error or an instance with only private fields keeps its state where no key shows it.
  return instanceIsRecord &&
    type === "Object" &&
    (value.constructor === Object || Object.keys(value).length > 0)
    ? "record"
    : "opaque";
}

/** Whether a built-in object is of a class that extends the built-in one, in any realm. */
export function isSubclassed(value: object): boolean {
  return !isPlain(Object.getPrototypeOf(value) ?? value);
}

/** Whether an object is never copied. A subclass of a Map, a Set, a Date or a RegExp may have state of its own. */
export function goesByReference(value: object, type: ValueType): boolean {
  return (
    type === "opaque" || (type !== "record" && type !== "list" && type !== "bytes" && isSubclassed(value))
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

/** The contents of a list, a Set or a Map as a new list. A Map gives keys and values in turn. */
export function itemsOf(source: object, type: ValueType): unknown[] {
  // On a frozen list, a spread is 50 times as fast as `slice`.
  const items = [...dense(source as unknown[])];
  return type === "Map" ? items.flat() : items;
}

/** The inverse of `itemsOf`. */
export function collect(items: unknown[], type: ValueType): object {
  if (type === "Set") return new Set(items);
  const map = new Map<unknown, unknown>();
  for (let at = 0; at < items.length; at += 2) map.set(items[at], items[at + 1]);
  return map;
}

/** Copies a Date, a RegExp or a typed array. */
export function copyAtom(source: object, type: ValueType): object {
  if (type === "Date") return new Date(source as Date);
  if (type === "RegExp") return new RegExp(source as RegExp);
  // A Buffer's own `slice` would share its memory.
  return Uint8Array.prototype.slice.call(source);
}

/** Whether a value is a record and no class instance. */
export function isPlainRecord(value: unknown): value is Container {
  return isRecord(value) && isPlain(value);
}

/** Whether a value is a record, or a class instance whose keys show its state. A Date or a promise is neither. */
export function readsAsRecord(value: unknown): value is Container {
  return isObject(value) && valueTypeOf(value, true) === "record";
}

const getters = /* @__PURE__ */ new WeakMap<object, readonly string[]>();

const NO_GETTERS: readonly string[] = [];

/** The names that an instance's classes give it, other than methods. A plain copy of it lacks them. */
export function gettersOf(value: object): readonly string[] {
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null || Array.isArray(value)) return NO_GETTERS;
  let names = getters.get(prototype);
  if (!names) {
    const own = isPlain(value) ? [] : Object.entries(Object.getOwnPropertyDescriptors(prototype));
    names = [
      ...own.flatMap(([name, { value }]) => (typeof value === "function" ? [] : name)),
      ...gettersOf(prototype),
    ];
    getters.set(prototype, names);
  }
  return names;
}
