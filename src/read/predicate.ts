// Tests of a node: by kind, by group, or by a user's function.

import { expectedOneOf, fail, listNames, show } from "../error";
import type { Node } from "../shape/node";
import type { Schema, Where } from "../shape/schema";
import { toList } from "../value/list";
import { isPromise } from "../value/object";

/** Tells by a tag whether its nodes may be wanted. */
export type TagTest = (tag: unknown) => boolean;

/** A predicate from a kind, a group, a list of those, or a predicate. No test passes everything. */
export function toPredicate<C extends Where>(
  schema: Schema,
  test: unknown,
): (node: Node, cursor: C) => unknown {
  if (test === undefined) return () => true;
  if (typeof test !== "function") return kindTest(schema, test);
  return (node, cursor) => {
    const verdict: unknown = test(node, cursor);
    return isPromise(verdict)
      ? fail("bad-argument", "Found an async test; expected one that answers at once.", cursor.path)
      : verdict;
  };
}

/** The tags that may pass a test, unless it is a predicate or absent. */
export function tagsTested(schema: Schema, test: unknown): TagTest | undefined {
  return test === undefined || typeof test === "function" ? undefined : tagsAmong(kindsNamed(schema, test));
}

/** The tags `7` and `"7"` are of one kind, as a table has one key for both. */
export function tagsAmong(kinds: Iterable<unknown>): TagTest {
  const names = new Set(Array.from(kinds, String));
  return (tag) => names.has(typeof tag === "string" ? tag : String(tag));
}

/** A predicate for those kinds. */
export function kindTest(schema: Schema, test: unknown): (node: Node) => boolean {
  if (!schema.groups.has(test) && schema.kindFor(test)) return (node) => schema.tagOf(node) === test;
  const kinds = schema.groups.get(test) ?? kindsNamed(schema, test);
  return (node) => kinds.has(schema.tagOf(node));
}

/** The kinds that a kind, a group or a list of those stands for. */
export function kindsNamed(schema: Schema, test: unknown): ReadonlySet<unknown> {
  const kindsOf = (name: unknown): Iterable<unknown> =>
    schema.groups.get(name) ??
    (schema.kindFor(name) && [name]) ??
    fail(
      "unknown-kind",
      `Found ${show(name)} as a kind or group; ${expectedOneOf(name, [...schema.names, ...schema.groups.keys()])}`,
    );
  return new Set(toList(test).flatMap((name) => [...kindsOf(name)]));
}

/** Refuses a node that is not of a kind or group, if one is named. */
export function expectKind(schema: Schema, node: Node, name: unknown, where?: Where): void {
  if (name === undefined || kindTest(schema, name)(node)) return;
  fail(
    "wrong-kind",
    `found a node of kind ${show(schema.tagOf(node))}; expected ${listNames(toList(name))}.`,
    where?.path,
  );
}
