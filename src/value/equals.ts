import { fail, typeName, type Key, type Path } from "../error";
import { failCycle } from "./cycle";
import { HEAVY } from "./marks";
import { hasOwn, isObject, opensLoc, own, same, shapeOf, type Container, type Shape } from "./shape";

export interface CompareOptions {
  /** Names of fields that do not count, at any depth, such as `["start", "end", "loc"]`. */
  readonly ignore?: readonly string[];
}

/** Two objects that remain to be compared. The chain of parents is their path. */
interface Pair {
  readonly a: Container;
  readonly b: Container;
  readonly key: Key;
  readonly parent: Pair | undefined;
  readonly depth: number;
  readonly inLoc: boolean;
}

/**
 * Structural equality. Key order and a record's prototype do not count, `undefined` equals absent, `NaN`
 * equals `NaN`, and `-0` equals `0`. Shared parts are skipped, so comparing two versions of a tree costs
 * about as much as what changed between them.
 */
export function equals(a: unknown, b: unknown, options?: CompareOptions): boolean {
  return a === b || compare(a, b, toNames(options?.ignore, "ignore"), 0) === undefined;
}

/** The path of the first difference, or `undefined` for equal values. A node's scalars come before its children. */
export function difference(a: unknown, b: unknown, options?: CompareOptions): Path | undefined {
  return compare(a, b, toNames(options?.ignore, "ignore"), 0)?.();
}

/** Equality of two values of a node's field, where an untagged class instance goes by identity. */
export function equalFields(field: string, a: unknown, b: unknown): boolean {
  return isObject(a) && isObject(b) ? a === b || equals({ [field]: a }, { [field]: b }) : same(a, b);
}

/** Checks an option that lists field names. */
export function toNames(names: readonly string[] | undefined, option: string): Set<string> | undefined {
  if (names !== undefined && !Array.isArray(names))
    fail("bad-argument", `Expected ${option} to be a list of names.`);
  return names?.length ? new Set(names) : undefined;
}

function pathOf(pair: Pair, ...last: Key[]): Path {
  for (let at = pair; at.parent; at = at.parent) last.push(at.key);
  return last.reverse();
}

/** Returns a way to get the path of the first difference, since only some callers pay for one. */
function compare(
  rootA: unknown,
  rootB: unknown,
  ignore: ReadonlySet<string> | undefined,
  nesting: number,
): (() => Path) | undefined {
  if (same(rootA, rootB)) return undefined;
  if (!isObject(rootA) || !isObject(rootB)) return () => [];
  const todo: Pair[] = [{ a: rootA, b: rootB, key: 0, parent: undefined, depth: 0, inLoc: false }];
  const ancestors: Pair[] = [];
  // One pair in every HEAVY steps. To meet one again is to meet either a cycle or a shared part already
  // found equal, so the steps are bounded by the number of distinct pairs.
  let samples: Map<object, Pair[]> | undefined;
  let work = 0;

  const differs = (parent: Pair, key: Key, a: unknown, b: unknown): boolean => {
    if (!isObject(a) || !isObject(b)) return !same(a, b);
    const inLoc = parent.inLoc || opensLoc(parent.a, key, parent.depth === 0);
    todo.push({ a, b, key, parent, depth: parent.depth + 1, inLoc });
    return false;
  };

  for (let pair: Pair | undefined; (pair = todo.pop());) {
    const { a, b, depth } = pair;
    const seen = samples?.get(a);
    if (seen) {
      if (seen.some((old) => old.depth < depth && ancestors[old.depth] === old))
        failCycle(rootA, pathOf(pair));
      if (seen.some((old) => old.b === b)) continue;
    }
    ancestors[depth] = pair;
    const isRecord = pair.inLoc || depth === 0;
    const shape = shapeOf(a, isRecord);
    if (shape === "opaque" || shape !== shapeOf(b, isRecord)) return pathOf.bind(null, pair);
    const first = todo.length;

    if (shape === "record") {
      let unmatched = 0;
      for (const key in a) {
        if (!hasOwn(a, key) || a[key] === undefined || ignore?.has(key)) continue;
        const other = own(b, key);
        if (a[key] !== other && differs(pair, key, a[key], other)) return pathOf.bind(null, pair, key);
        unmatched--;
      }
      for (const key in b) if (hasOwn(b, key) && b[key] !== undefined && !ignore?.has(key)) unmatched++;
      if (unmatched) {
        const isExtra = (key: string): boolean =>
          b[key] !== undefined && own(a, key) === undefined && !ignore?.has(key);
        return pathOf.bind(null, pair, Object.keys(b).find(isExtra)!);
      }
    } else if (shape === "list" || shape === "bytes") {
      const length = a.length as number;
      if (length !== b.length || (shape === "bytes" && typeName(a) !== typeName(b)))
        return pathOf.bind(null, pair);
      for (let at = 0; at < length; at++) {
        if (a[at] !== b[at] && differs(pair, at, a[at], b[at])) return pathOf.bind(null, pair, at);
      }
      work += length >> 3;
    } else {
      const entries = matchBuiltIns(a, b, shape, ignore, nesting);
      if (!entries || entries.some(([x, y], at) => x !== y && differs(pair!, at, x, y)))
        return pathOf.bind(null, pair);
    }

    // The stack pops from its end, so reverse what was pushed to go in document order.
    for (let low = first, high = todo.length - 1; low < high; low++, high--) {
      const item = todo[low];
      todo[low] = todo[high];
      todo[high] = item;
    }
    if (++work >= HEAVY) {
      (samples ??= new Map()).set(a, seen ? [...seen, pair] : [pair]);
      work = 0;
    }
  }
  return undefined;
}

/** The pairs of values that are equal if two Dates, RegExps, Maps or Sets are; `undefined` if there are none. */
function matchBuiltIns(
  a: object,
  b: object,
  shape: Shape,
  ignore: ReadonlySet<string> | undefined,
  nesting: number,
): unknown[][] | undefined {
  if (shape === "Date") return [[+a, +b]];
  if (shape === "RegExp") return [[String(a), String(b)]];
  const [left, right] = [a, b].map((side) => new Map((side as Map<unknown, unknown>).entries()));
  if (left.size !== right.size) return undefined;
  const pairs: unknown[][] = [];
  for (const [key, value] of left) {
    if (isObject(key) && (shape === "Map" || !right.has(key))) continue;
    if (!right.has(key)) return undefined;
    pairs.push([value, right.get(key)]);
    left.delete(key);
    right.delete(key);
  }
  // What remains has objects as keys, and must be matched by trial. Only that recurses.
  const rest = [...right];
  if (rest.length === 1) return [...pairs, [[...left][0], rest[0]]];
  if (rest.length && nesting > 200)
    fail("limit", "Found Sets or Map keys nested over 200 deep, or in a cycle.");
  for (const entry of left) {
    const at = rest.findIndex((other) => !compare(entry, other, ignore, nesting + 1));
    if (at < 0) return undefined;
    rest.splice(at, 1);
  }
  return pairs;
}
