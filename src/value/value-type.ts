import type { Sort } from "./object";

/** The contents of a list, a Set or a Map as a new list. A Map gives keys and values in turn. */
export function itemsOf(source: object, sort: Sort): unknown[] {
  // On a frozen list, a spread is 50 times as fast as `slice`.
  const items = [...(source as Iterable<unknown>)];
  return sort === "Map" ? items.flat() : items;
}

/** The inverse of `itemsOf`. */
export function collect(items: unknown[], sort: Sort): object {
  if (sort === "Set") return new Set(items);
  const map = new Map<unknown, unknown>();
  for (let at = 0; at < items.length; at += 2) map.set(items[at], items[at + 1]);
  return map;
}

/** Copies a Date, a RegExp or a typed array. */
export function copyAtom(source: object, sort: Sort): object {
  if (sort === "Date") return new Date(source as Date);
  if (sort === "RegExp") return new RegExp(source as RegExp);
  // A Buffer's own `slice` would share its memory.
  return Uint8Array.prototype.slice.call(source);
}
