import { fail } from "../error";
import type { Node } from "../shape/node";
import type { Schema, Where } from "../shape/schema";
import { isPromise } from "../value/object";

/** A predicate from a kind, a group, a list of those, or a predicate. No test passes everything. */
export function toPredicate<C extends Where>(
  schema: Schema,
  test: unknown,
): (node: Node, cursor: C) => unknown {
  if (test === undefined) return () => true;
  if (typeof test !== "function") return schema.guard(test);
  return (node, cursor) => {
    const verdict: unknown = test(node, cursor);
    return isPromise(verdict)
      ? fail("bad-argument", "Found an async test; expected one that answers at once.", cursor.path)
      : verdict;
  };
}
