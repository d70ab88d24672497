import { fail } from "../error";
import type { Node } from "../shape/node";
import { explainKind, type Schema } from "../shape/schema";
import { isObject } from "../value/object";
import { Table, type Handler } from "./table";

type Method = (node: Node, ...args: unknown[]) => unknown;

/** A function that dispatches on its first argument. A function in place of the table is given the method itself. */
export function method(schema: Schema, entries: unknown): Method {
  let dispatch: Method = () => fail("bad-table", "A method was called while its table was being built.");
  const self: Method = (node, ...args) => dispatch(node, ...args);
  const table = new Table(schema, typeof entries === "function" ? entries(self) : entries, true);
  const general: Method = (node, ...args) => handlerOf(schema, table, node)(node, ...args);
  dispatch = schema.kernels().method?.(table.handlers, general) ?? general;
  return typeof entries === "function" ? self : dispatch;
}

export function match(schema: Schema, node: Node, entries: unknown): unknown {
  return handlerOf(schema, new Table(schema, entries, true), node)(node);
}

function handlerOf(schema: Schema, table: Table, node: unknown): Handler {
  if (!isObject(node)) fail("wrong-kind", explainKind(schema, node));
  return table.get(node, schema.kindOf(node));
}
