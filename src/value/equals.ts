import { fail, typeName, type Key, type Path } from "../error";
import { failCycle } from "./cycle";
import { HEAVY } from "./marks";
import { isObject, keysOfBoth, opensLoc, own, same, shapeOf, type Container, type Shape } from "./shape";

export interface CompareOptions {
  /** Names of fields that do not count, at any depth, such as `["start", "end", "loc"]`. */
  readonly ignore?: readonly string[];
}

/** Two values that remain to be compared. The chain of parents is their path. */
interface Pair {
  readonly a: unknown;
  readonly b: unknown;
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

/** The path of the first difference, or `undefined` for equal values. */
export function difference(a: unknown, b: unknown, options?: CompareOptions): Path | undefined {
  const pair = compare(a, b, toNames(options?.ignore, "ignore"), 0);
  return pair && pathOf(pair);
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

function pathOf(pair: Pair): Path {
  const path: Key[] = [];
  for (let at = pair; at.parent; at = at.parent) path.push(at.key);
  return path.reverse();
}

/** The first pair that differs, if there is one. */
function compare(
  a: unknown,
  b: unknown,
  ignore: ReadonlySet<string> | undefined,
  nesting: number,
): Pair | undefined {
  return same(a, b)
    ? undefined
    : new Comparison(ignore, nesting).run({ a, b, key: 0, parent: undefined, depth: 0, inLoc: false });
}

// The methods are kept small, and free of closures, because V8 stops optimising `for…in` otherwise.
// Its members are #private so that they minify, for those who import `equals` alone.
class Comparison {
  readonly #todo: Pair[] = [];
  readonly #ancestors: Pair[] = [];
  /**
   * One pair in every HEAVY steps. To meet one again is to meet either a cycle or a shared part already
   * found equal, so the steps are bounded by the number of distinct pairs.
   */
  #samples: Map<unknown, Map<unknown, Pair>> | undefined;
  #work = 0;
  /** The keys and values, in turn, of the record in hand. */
  readonly #fields: unknown[] = [];

  readonly #ignore: ReadonlySet<string> | undefined;
  readonly #nesting: number;

  constructor(ignore: ReadonlySet<string> | undefined, nesting: number) {
    this.#ignore = ignore;
    this.#nesting = nesting;
  }

  run(root: Pair): Pair | undefined {
    const todo = this.#todo;
    for (let pair: Pair | undefined = root; pair; pair = todo.pop()) {
      const { a, b } = pair;
      if (!isObject(a) || !isObject(b)) return pair;
      const first = todo.length;
      if (!this.#addParts(pair, a, b)) return pair;
      if (todo.length > first) this.#descend(pair, first);
    }
    return undefined;
  }

  /** Adds the parts that are not the very same. False if the two differ as a whole. */
  #addParts(pair: Pair, a: Container, b: Container): boolean {
    const isRecord = pair.inLoc || pair.depth === 0;
    const shape = shapeOf(a, isRecord);
    if (shape === "opaque" || shape !== shapeOf(b, isRecord)) return false;
    if (shape === "record") {
      const first = this.#todo.length;
      if (this.#addFieldsInOrder(pair, a, b)) return true;
      this.#todo.length = first;
      for (const key of keysOfBoth(a, b)) this.#addField(pair, key, own(a, key), own(b, key));
    } else if (shape === "list" || shape === "bytes") {
      const length = a.length as number;
      if (length !== b.length || (shape === "bytes" && typeName(a) !== typeName(b))) return false;
      for (let at = 0; at < length; at++) if (a[at] !== b[at]) this.#add(pair, at, a[at], b[at], pair.inLoc);
      this.#work += length >> 3;
    } else {
      const entries = matchBuiltIns(a, b, shape, this.#ignore, this.#nesting);
      if (!entries) return false;
      for (const [at, [x, y]] of entries.entries()) this.#add(pair, at, x, y, false);
    }
    return true;
  }

  /**
   * False unless the records have the same keys in the same order, as they mostly do. Reading each in a
   * loop of its own takes half as long as looking the keys of one up in the other.
   */
  #addFieldsInOrder(pair: Pair, a: Container, b: Container): boolean {
    const fields = this.#fields;
    let end = 0;
    for (const key in a) {
      if (!Object.prototype.hasOwnProperty.call(a, key)) continue;
      fields[end++] = key;
      fields[end++] = a[key];
    }
    let at = 0;
    for (const key in b) {
      if (!Object.prototype.hasOwnProperty.call(b, key)) continue;
      if (at === end || fields[at] !== key) return false;
      if (fields[at + 1] !== b[key]) this.#addField(pair, key, fields[at + 1], b[key]);
      at += 2;
    }
    return at === end;
  }

  #addField(parent: Pair, key: string, a: unknown, b: unknown): void {
    if (this.#ignore?.has(key)) return;
    this.#add(parent, key, a, b, parent.inLoc || opensLoc(parent.a as object, key, parent.depth === 0));
  }

  #add(parent: Pair, key: Key, a: unknown, b: unknown, inLoc: boolean): void {
    if (!same(a, b)) this.#todo.push({ a, b, key, parent, depth: parent.depth + 1, inLoc });
  }

  /** Readies the parts that were added from `first` on, or drops them if the pair has been met before. */
  #descend(pair: Pair, first: number): void {
    const todo = this.#todo;
    const partners = this.#samples?.get(pair.a);
    const seen = partners?.get(pair.b);
    if (seen) {
      if (seen.depth < pair.depth && this.#ancestors[seen.depth] === seen)
        failCycle(this.#ancestors[0].a, pathOf(pair));
      todo.length = first;
    }
    this.#ancestors[pair.depth] = pair;
    if ((this.#work += todo.length - first) >= HEAVY) {
      (this.#samples ??= new Map()).set(pair.a, (partners ?? new Map()).set(pair.b, pair));
      this.#work = 0;
    }
    // The stack pops from its end, so reverse the parts to go in document order.
    for (let low = first, high = todo.length - 1; low < high; low++, high--) {
      const part = todo[low];
      todo[low] = todo[high];
      todo[high] = part;
    }
  }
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
  if (nesting > 200) fail("limit", "Found Sets or Map keys nested over 200 deep, or in a cycle.");
  const pairs: unknown[][] = [[left.size, right.size]];
  for (const entry of left) {
    let [key] = entry;
    // An object as a key must be matched by trial. Only that recurses.
    if (isObject(key) && !(shape === "Set" && right.has(key))) {
      key = {};
      for (const other of right) {
        if (compare(entry, other, ignore, nesting + 1)) continue;
        [key] = other;
        break;
      }
    } else pairs.push([entry[1], right.get(key)]);
    if (!right.delete(key)) return undefined;
  }
  return pairs;
}
