import { Immer, isDraft, isDraftable, isModified, original } from "immer";
import type { Key } from "../error";
import { copyRecord, put, type Container } from "./object";

// Only this file imports immer's code: a bundler repeats an import for each file that has one.
export { Immer, isDraft, isDraftable, isModified };

/**
 * For each writable copy that an edit has put in a draft, the frozen object that it stands for. A later edit
 * in the recipe that freezes the copy gets that object back if nothing has changed, as it would from a draft.
 */
export const origins = /* @__PURE__ */ new WeakMap<object, object>();

/** Reads a key's latest value without drafting it, which a plain read through a draft would do. */
export function peek(holder: object, key: Key): unknown {
  return isDraft(holder) ? Object.getOwnPropertyDescriptor(holder, key)?.value : (holder as Container)[key];
}

/** A shallow copy of a record, which may be a draft. */
export function peekRecord(source: Container): Container {
  if (!isDraft(source)) return copyRecord(source);
  const copy: Container = {};
  for (const key of Object.getOwnPropertyNames(source)) {
    const property = Object.getOwnPropertyDescriptor(source, key)!;
    if (property.enumerable) put(copy, key, property.value);
  }
  return copy;
}

/** A shallow copy of a list, which may be a draft. On a frozen list, a spread is 50 times as fast as `slice`. */
export function peekList(source: readonly unknown[]): unknown[] {
  return isDraft(source) ? Array.from({ length: source.length }, (_, at) => peek(source, at)) : [...source];
}

/** What a draft was made from. Any other value is its own base. */
export function baseOf<T>(value: T): T {
  // `original` is typed for Draft<T>, which TypeScript cannot relate to a generic T.
  return isDraft(value) ? original<T>(value as never) : value;
}
