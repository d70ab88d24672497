// The comparisons that the library itself needs. They are stricter than `equals`, as they decide whether a change
// may be dropped, and they go by a tree type's scopes.

import type { Path } from "../error";
import { Comparison, matchLoosely, type Lens, type Matcher } from "./equals";
import { markedScope } from "./marks";
import { isObject, type Container } from "./object";
import { plainIn, type Scope } from "./scope";
import { isSubclassed, itemsOf } from "./value-type";

/**
 * Whether one value can stand for the other with nothing lost. Unlike for `equals`, `-0` is not `0`, and the order
 * of a Map, a Set or the keys under a `"*"` counts. Given the values' scope, meta does not count.
 */
export function isSame(a: unknown, b: unknown, scope?: Scope): boolean {
  return !compare(a, b, lensOf(scope, "ignored"));
}

/** `isSame`, where meta and the class of a list count too. What goes by reference is the same only as itself. */
export function isExact(a: unknown, b: unknown, scope: Scope | undefined): boolean {
  return !compare(a, b, lensOf(scope, "by reference"));
}

/** `isSame` for two values of a field, where an untagged class instance goes by identity. `scope` is that of the values. */
export function equalFields(field: string, a: unknown, b: unknown, scope?: Scope): boolean {
  if (Object.is(a, b) || !(isObject(a) || isObject(b))) return Object.is(a, b);
  return !compare({ [field]: a }, { [field]: b }, lensOf(scope, "ignored", 1));
}

/** `equalFields` for values that hold no nodes. A bundle that needs no more lacks the code for scopes. */
export function isSameData(field: string, a: unknown, b: unknown): boolean {
  return Object.is(a, b) || !compare({ [field]: a }, { [field]: b });
}

/** The path of the first difference that `isSame` finds. With no scope it looks for no marks, which is quicker. */
export function strictDifference(a: unknown, b: unknown, scope?: Scope): Path | undefined {
  return compare(a, b, scope && lensOf(scope, "ignored"));
}

/** The path of the first difference that `equals` finds, meta aside. */
export function looseDifference(a: unknown, b: unknown, scope?: Scope): Path | undefined {
  return compare(a, b, scope && lensOf(scope, "ignored", 0, false), matchLoosely);
}

function compare(a: unknown, b: unknown, lens?: Lens, matcher: Matcher = matchStrictly): Path | undefined {
  return Object.is(a, b) ? undefined : new Comparison(matcher, lens).run(a, b);
}

/** A subclass of a built-in may have state of its own, so it is the same only as itself. */
const matchStrictly: Matcher = (a, b, type) =>
  type !== undefined &&
  [a as object, b as object].map((value) =>
    isSubclassed(value)
      ? [Symbol()]
      : type === "Date"
        ? [+value]
        : type === "RegExp"
          ? [`${value}`]
          : itemsOf(value, type),
  );

/** Whether a subclass sets two lists apart. Being of two realms does not. */
function differInClass(a: object, b: object): boolean {
  return Object.getPrototypeOf(a) !== Object.getPrototypeOf(b) && (isSubclassed(a) || isSubclassed(b));
}

/** How meta is compared. */
type MetaMode = "ignored" | "by reference" | "by content";

/** Follows the scopes down from `top`, which is that of the values at a depth. Where there is none, a node's mark may have one. */
function lensOf(top: Scope | undefined, topMode: MetaMode, topDepth = 0, isStrict = true): Lens {
  /** By depth, of the pair in hand and its ancestors. */
  const scopes: (Scope | undefined)[] = [];
  const modes: MetaMode[] = [];
  const holders: Container[] = [];
  return (a, b, key, depth) => {
    const value = isObject(a) ? a : b;
    let scope = depth === topDepth ? top : undefined;
    let mode = topMode;
    const above = depth > topDepth ? scopes[depth - 1] : undefined;
    if (above) {
      mode = modes[depth - 1];
      if (!above.isMeta(key, holders[depth - 1]))
        scope = isObject(value) ? above.within(key, holders[depth - 1], value) : undefined;
      else if (mode === "ignored") return true;
      else if (mode === "by reference" && above.opaque) return false;
    }
    if (mode === "ignored" && scope?.isEmpty(a) && scope.isEmpty(b)) return true;
    if (!isObject(a) || !isObject(b)) return undefined;
    if (topMode === "by reference" && Array.isArray(a) && differInClass(a, b)) return false;
    const marked = isStrict && (!scope || mode === "by content") ? markedScope(a) : undefined;
    if (marked) [scope, mode] = [marked, "by reference"];
    // A copy of a node has no mark, and may have copies of its meta.
    else if (isStrict && !scope) [scope, mode] = [markedScope(b), "by content"];
    scopes[depth] = scope;
    if (!scope) return undefined;
    modes[depth] = mode;
    holders[depth] = a;
    // The strict comparisons are of trees that have been admitted, so only the loose one meets class instances.
    if (!isStrict) return [(holders[depth] = plainIn(scope, a)), plainIn(scope, b)];
    return scope.isReordered(a, b) ? false : undefined;
  };
}
