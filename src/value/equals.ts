// Structural equality, and the path of the first difference between two values.

import { fail, typeName, type Key, type Path } from "../error";
import { failCycle } from "./cycle";
import { hasOwn, isObject, own, read, type Container } from "./object";
import { mustDefer, runDeferred, type Trampoline } from "./trampoline";
import { isTagged, opensLoc, valueTypeOf, type ValueType } from "./value-type";

export interface CompareOptions {
  /** Names of fields that do not count, at any depth, such as `["start", "end", "loc"]`. */
  readonly ignore?: readonly string[];
}

type Names = ReadonlySet<string> | undefined;

/**
 * Is shown each pair of values that are not identical, parents first. It may decide the pair, or give two objects to
 * compare in its place. same.ts passes it in, so that a bundle with `equals` alone lacks it.
 */
export type Lens = (a: unknown, b: unknown, key: Key, depth: number) => boolean | Container[] | undefined;

/**
 * What makes a comparison loose or strict. It decides two primitives that are not identical, which have no `type`, and
 * two built-in objects. For those it may instead give two lists to compare.
 */
export type Matcher = (
  a: unknown,
  b: unknown,
  type?: ValueType,
  ignore?: Names,
  nesting?: number,
) => boolean | unknown[][];

type List = Container | readonly unknown[];

/**
 * Structural equality. Key order and a record's prototype do not count, `undefined` equals absent, `NaN`
 * equals `NaN`, and `-0` equals `0`. Shared parts are skipped, so comparing two versions of a tree costs
 * about as much as what changed between them.
 */
export function equals(a: unknown, b: unknown, options?: CompareOptions): boolean {
  return !difference(a, b, options);
}

/** The path of the first difference, or `undefined` for equal values. */
export function difference(a: unknown, b: unknown, options?: CompareOptions): Path | undefined {
  return a === b
    ? undefined
    : new Comparison(matchLoosely, undefined, toNames(options?.ignore, "ignore")).run(a, b);
}

/** Checks an option that lists field names. */
export function toNames(names: readonly string[] | undefined, option: string): Set<string> | undefined {
  if (names !== undefined && !Array.isArray(names))
    fail("bad-argument", `Expected ${option} to be a list of names.`);
  return names?.length ? new Set(names) : undefined;
}

// Its members are #private so that they minify, for those who import `equals` alone.
export class Comparison {
  readonly #deferred: Trampoline = [];
  /** By depth, the keys and the first values of the pair in hand and of its ancestors. */
  readonly #keys: Key[] = [];
  readonly #lefts: unknown[] = [];
  #depth = 0;
  /**
   * The depths of some pairs. To meet one again is to meet either a cycle or a shared part already found
   * equal, so the work is bounded by the number of distinct pairs.
   */
  #samples: Map<object, Map<object, number>> | undefined;
  /** The work between two samples. One costs as much as several pairs, so they are rare until one repeats. */
  #stride = 256;
  #work = 0;

  readonly #matcher: Matcher;
  readonly #lens: Lens | undefined;
  readonly #ignore: Names;
  /** How many other comparisons wait for this one, to match the members of their Sets. */
  readonly #nesting: number | undefined;

  constructor(matcher: Matcher, lens?: Lens, ignore?: Names, nesting?: number) {
    this.#matcher = matcher;
    this.#lens = lens;
    this.#ignore = ignore;
    this.#nesting = nesting;
  }

  /** The path of the first difference, if there is one. */
  run(a: unknown, b: unknown): Path | undefined {
    if (runDeferred(this.#deferred, this.#match(a, b, 0, 0, false))) return undefined;
    return this.#keys.slice(1, this.#depth + 1);
  }

  #visit(a: unknown, b: unknown, key: Key, depth: number, inLoc: boolean): boolean {
    // Nested comparisons share the native stack, so they take none of it for depth.
    if (!mustDefer(this.#deferred, this.#nesting ? 0 : depth)) return this.#match(a, b, key, depth, inLoc);
    this.#deferred.push(this.#match.bind(this, a, b, key, depth, inLoc));
    return true;
  }

  #match(left: unknown, right: unknown, key: Key, depth: number, inLoc: boolean): boolean {
    this.#keys[(this.#depth = depth)] = key;
    const seen = this.#lens?.(left, right, key, depth);
    if (typeof seen === "boolean") return seen;
    if (!isObject(left) || !isObject(right)) return this.#matcher(left, right) as boolean;
    this.#lefts[depth] = left;
    if (++this.#work > this.#stride && this.#isRepeat(left, right, depth)) return true;
    const a = seen?.[0] ?? left;
    const b = seen?.[1] ?? right;
    // Copies, for the reason that `readable` gives. Asking first whether each is frozen makes this slower.
    if (Array.isArray(a))
      return Array.isArray(b) && a.length === b.length && this.#matchItems([...a], [...b], depth, inLoc);

    // A tag makes a record of any object but a list, and is quicker to find than the prototype.
    if (!isTagged(a) || !isTagged(b) || Array.isArray(b)) {
      const type = valueTypeOf(a, inLoc || depth === 0);
      if (type === "opaque" || type !== valueTypeOf(b, inLoc || depth === 0)) return false;
      if (type === "bytes") return typeName(a) === typeName(b) && this.#matchItems(a, b, depth, false);
      const lists = type === "record" || this.#matcher(a, b, type, this.#ignore, this.#nesting);
      if (!(Array.isArray(lists) ? this.#matchItems(lists[0], lists[1], depth, inLoc) : lists)) return false;
    }
    return this.#matchFields(a, b, depth, inLoc);
  }

  // Unlike `===`, `Object.is` knows a string for itself without fetching it from memory.
  #matchItems(a: List, b: List, depth: number, inLoc: boolean): boolean {
    const length = a.length as number;
    if (length !== b.length) return false;
    this.#work += length >> 3;
    for (let at = 0; at < length; at++) {
      const x = a[at];
      const y = b[at];
      if (!Object.is(x, y) && !this.#visit(x, y, at, depth + 1, inLoc)) return false;
    }
    return true;
  }

  // `for…in` reads `a` without a lookup. Inside `#match`, it made V8 run one process in five 3× slower.
  #matchFields(a: Container, b: Container, depth: number, inLoc: boolean): boolean {
    const keys = Object.keys(b);
    let inStep = 0;
    for (const key in a) {
      if (!hasOwn(a, key)) continue;
      const x = a[key];
      // Records mostly have the same keys in the same order, which saves asking `b` for each.
      const y = key === keys[inStep] ? read(b, keys[inStep++]) : own(b, key);
      if (!Object.is(x, y) && !this.#matchField(x, y, key, depth, inLoc)) return false;
    }
    return inStep === keys.length || this.#matchRest(a, b, keys, depth, inLoc);
  }

  /** Matches the fields that only `b` lists. */
  #matchRest(a: Container, b: Container, keys: string[], depth: number, inLoc: boolean): boolean {
    for (const key of keys) {
      if (Object.prototype.propertyIsEnumerable.call(a, key)) continue;
      const x = own(a, key);
      const y = b[key];
      if (!Object.is(x, y) && !this.#matchField(x, y, key, depth, inLoc)) return false;
    }
    return true;
  }

  #matchField(a: unknown, b: unknown, key: string, depth: number, inLoc: boolean): boolean {
    return (
      this.#ignore?.has(key) ||
      this.#visit(a, b, key, depth + 1, inLoc || opensLoc(this.#lefts[depth] as object, key, depth === 0))
    );
  }

  /** Takes a pair as a sample, unless it is one already. */
  #isRepeat(a: object, b: object, depth: number): boolean {
    const partners = (this.#samples ??= new Map()).get(a) ?? new Map();
    const seenAt = partners.get(b);
    if (seenAt < depth && this.#lefts[seenAt] === a)
      failCycle(this.#lefts[0], this.#keys.slice(1, depth + 1));
    this.#samples.set(a, partners.set(b, depth));
    if (seenAt) this.#stride = 16;
    // Even strides could miss each other on every pass over a shared part, so the depth varies them.
    else this.#work = -depth % 16;
    return seenAt > 0;
  }
}

/** For `equals`: `-0` equals `0`, and the order of a Map or a Set does not count. */
export const matchLoosely: Matcher = (a, b, type, ignore, nesting = 0) => {
  if (!type) return a === b || Object.is(a, b);
  if (type === "Date") return Object.is(Number(a), Number(b));
  if (type === "RegExp") return `${a}` === `${b}`;
  if (nesting > 200) fail("limit", "Found Sets or Map keys nested over 200 deep, or a cycle.");
  const left = new Map((a as Map<unknown, unknown>).entries());
  const right = new Map((b as Map<unknown, unknown>).entries());
  const values: unknown[] = [];
  const others: unknown[] = [];
  for (const entry of left) {
    let key = entry[0];
    // An object as a key must be matched by trial.
    if (isObject(key) && !(type === "Set" && right.has(key))) {
      key = {};
      for (const other of right) {
        // A Set's entry has its member twice, which would double the work at each level of nesting.
        if (type === "Set") entry[1] = other[1];
        if (new Comparison(matchLoosely, undefined, ignore, nesting + 1).run(entry, other)) continue;
        key = other[0];
        break;
      }
    } else {
      values.push(entry[1]);
      others.push(right.get(key));
    }
    if (!right.delete(key)) return false;
  }
  return !right.size && [values, others];
};
