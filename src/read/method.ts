// `method` and `methodOf`: a function that picks its handler by the kind of its first argument.

import { fail } from "../error";
import type { Schema } from "../shape/schema";
import { isObject } from "../value/object";
import { expectKind, kindsNamed } from "./predicate";
import { failGap, Table, type AnyHandler } from "./table";

/** A method from a table, or from a function of the method itself that gives one. With a name, it is for just those kinds. */
export function methodFrom(schema: Schema, entries: unknown, name?: unknown): AnyHandler {
  const kinds = name === undefined ? name : kindsNamed(schema, name);
  let dispatch: AnyHandler = () => fail("bad-table", "A method was called while its table was being built.");
  const self: AnyHandler = (node, ...args) => dispatch(node, ...args);
  const table = new Table(schema, typeof entries === "function" ? entries(self) : entries, !kinds);
  const gaps = schema.names.filter((kind, at) => kinds?.has(kind) && !table.handlers[at]);
  if (gaps.length > 0 && !schema.isDescribed) failGap(gaps);
  const general: AnyHandler = (node, ...args) => {
    if (kinds && isObject(node) && !kinds.has(schema.tagOf(node))) expectKind(schema, node, name);
    return table.forValue(node)(node, ...args);
  };
  const handlers = schema.names.map((kind, at) => (!kinds || kinds.has(kind)) && table.handlers[at]);
  dispatch = schema.kernels().method?.(handlers, general) ?? general;
  return typeof entries === "function" ? self : dispatch;
}
