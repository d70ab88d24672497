import { fail } from "../error";
import type { Node, Schema } from "../schema/schema";
import { totalTable, type Handler, type Lookup } from "./table";

type Method = (node: Node, ...args: unknown[]) => unknown;

/** A function that dispatches on its first argument. A function in place of the table is given the method itself. */
export function method(schema: Schema, table: unknown): Method {
  let lookup: Lookup<Handler> = () =>
    fail("bad-table", "A method was called while its table was being built.");
  const self: Method = (node, ...args) => lookup(node)(node, ...args);
  lookup = totalTable(schema, typeof table === "function" ? table(self) : table);
  return self;
}

export function match(schema: Schema, node: Node, table: unknown): unknown {
  return totalTable(schema, table)(node)(node);
}
