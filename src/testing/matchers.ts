// Matchers for `expect`, which say where two trees differ and whether they share structure.

import type {} from "vitest";
import { checkSpelling, formatPath, show, type Key, type Path } from "../error";
import { difference, equals, type CompareOptions } from "../value/equals";
import { digester, toNumber } from "../value/hash";
import { isObject, own, valueAt, type Container } from "../value/object";
import { valueTypeOf } from "../value/value-type";

/** The matchers' call signatures. They are declared for vitest already; for Jest, extend its `Matchers` with this. */
export interface TreeMatchers<R = void> {
  /** Passes if `equals` holds. A failure names the first path that differs. */
  toEqualTree(expected: unknown, options?: CompareOptions): R;
  /** Passes if the tree has a node of `earlier`, by identity, and no mere copy of one in its place. After `.not`, it must have none. */
  toShareStructureWith(earlier: unknown): R;
}

declare module "vitest" {
  // The type parameters differ between vitest 4 and 5. A declaration that names none merges with both.
  interface Matchers {
    /** Passes if `equals` holds. A failure names the first path that differs. */
    toEqualTree(expected: unknown, options?: CompareOptions): Outcome<this>;
    /** Passes if the tree has a node of `earlier` and no mere copy of one; after `.not`, if it has none. */
    toShareStructureWith(earlier: unknown): Outcome<this>;
  }
}

/** What an assertion's other matchers return: a promise after `.resolves`, and otherwise nothing. */
type Outcome<Assertion> = Assertion extends { toBeNull(): infer R } ? R : void;

type Verdict = { pass: boolean; message(): string };

/** `toEqualTree` and `toShareStructureWith`, for `expect.extend` in vitest, Jest and their like. */
export const treeMatchers = {
  toEqualTree(received: unknown, expected: unknown, options?: CompareOptions): Verdict {
    checkSpelling(options, ["ignore"]);
    const path = difference(received, expected, options);
    const message = (): string =>
      path
        ? `The trees differ at ${formatPath(path)}\n  expected: ${sketch(expected, path)}\n  received: ${sketch(received, path)}`
        : "The trees are equal; expected a difference.";
    return { pass: !path, message };
  },

  toShareStructureWith(this: unknown, received: unknown, earlier: unknown): Verdict {
    const [news, olds] = [objectsIn(received), objectsIn(earlier)];
    const shared = [...news].filter((object) => olds.has(object) && !Array.isArray(object)).length;
    // `.not` asks that nothing be shared. A needless copy beside shared nodes must not satisfy it.
    const isNot = isObject(this) && this.isNot === true;
    const copy = shared && !isNot ? findCopy(received, earlier, news, olds) : undefined;
    const message = (): string =>
      copy
        ? `The object at ${formatPath(copy)} is a copy; expected the earlier tree's own, since the two are equal.`
        : shared
          ? `The trees share ${shared} of their objects; expected none.`
          : "The trees share no node; expected some.";
    return { pass: shared > 0 && !copy, message };
  },
};

/** One level of the value at a path, on one short line. */
function sketch(root: unknown, path: Path): string {
  const value = valueAt(root, path);
  if (Array.isArray(value)) return `a list of ${value.length}`;
  const entries = isObject(value) ? Object.entries(value) : [];
  if (entries.length === 0) return show(value);
  const fields = entries.slice(0, 4).map(([key, item]) => `${formatPath([key])}: ${show(item)}`);
  return `{ ${fields.join(", ")}${entries.length > 4 ? ", …" : ""} }`;
}

/** Instances that go by reference are left out: even a full copy holds the same ones. */
function objectsIn(root: unknown): Set<Container> {
  const objects = new Set(isObject(root) ? [root] : []);
  for (const object of objects)
    for (const item of Object.values(object))
      if (isObject(item) && valueTypeOf(item, false) !== "opaque") objects.add(item);
  return objects;
}

interface Step {
  readonly next: unknown;
  readonly old: unknown;
  readonly key: Key;
  readonly parent?: Step;
}

/** The path of a new record that took the place of an equal one, which is gone. */
function findCopy(
  received: unknown,
  earlier: unknown,
  news: Set<object>,
  olds: Set<object>,
): Path | undefined {
  const [digestNew, digestOld] = [digester(received), digester(earlier)];
  const todo: Step[] = [{ next: received, old: earlier, key: 0 }];
  for (const step of todo) {
    const { next, old } = step;
    // Deleting from `olds` keeps a repeated subtree from being entered twice.
    if (!isObject(next) || !isObject(old) || olds.has(next) || news.has(old) || !olds.delete(old)) continue;
    const isList = Array.isArray(next);
    if (!isList && toNumber(digestNew(next)) === toNumber(digestOld(old)) && equals(next, old)) {
      const path: Key[] = [];
      for (let at = step; at.parent; at = at.parent) path.push(at.key);
      return path.reverse();
    }
    for (const key of Object.keys(next))
      todo.push({ next: next[key], old: own(old, key), key: isList ? Number(key) : key, parent: step });
  }
  return undefined;
}
