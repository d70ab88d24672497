import { fail, show, type Path } from "../error";
import type { Kind, Node, Schema } from "../schema/schema";
import { among, listed } from "../schema/suggest";
import { isObject, own, type Container } from "../value/shape";

/** A handler, as the runtime sees it. */
export type Handler = (...args: unknown[]) => unknown;

/** Finds a node's handler. Given the node's cursor, it need not look the kind up, and an error has a path. */
export type Lookup<H> = (node: Node, cursor?: { readonly kind: Kind; readonly path: Path }) => H;

/** Resolves a table that may leave kinds out. A lone function serves every kind. */
export function partialTable(schema: Schema, table: unknown): Lookup<Handler | undefined> {
  if (typeof table === "function") return () => table as Handler;
  return compile(schema, table, false);
}

/** Resolves a table that must cover every kind: at once for a defined tree, and as kinds are met for a described one. */
export function totalTable(schema: Schema, table: unknown): Lookup<Handler> {
  return compile(schema, table, true) as Lookup<Handler>;
}

function compile(schema: Schema, table: unknown, isTotal: boolean): Lookup<Handler | undefined> {
  const entries = checkEntries(schema, table);
  const handlers = schema.names.map((name) => handlerFor(schema, entries, name));
  if (isTotal && !schema.isDescribed && handlers.includes(undefined))
    failGap(schema.names.filter((_, at) => !handlers[at]));
  const others = new Map<unknown, Handler | undefined>();
  const forOther = (tag: unknown): Handler | undefined => {
    if (!others.has(tag)) others.set(tag, handlerFor(schema, entries, tag));
    return others.get(tag);
  };
  return (node, cursor) => {
    const { index } = cursor
      ? cursor.kind
      : isObject(node)
        ? schema.kindOf(node)
        : fail("wrong-kind", schema.explainKind(node));
    const handler = index < 0 ? forOther(node[schema.tag]) : handlers[index];
    return handler ?? (isTotal ? failGap([node[schema.tag]], cursor?.path) : undefined);
  };
}

function checkEntries(schema: Schema, table: unknown): Container {
  if (!isObject(table)) fail("bad-table", `Found ${show(table)} as a table; expected an object of handlers.`);
  for (const key of Object.keys(table)) {
    if (key !== "_" && !schema.kindFor(key) && !schema.groups.has(key) && !schema.retired.has(key)) {
      fail(
        "bad-table",
        `The table has the unknown entry ${show(key)}; ${among(key, [...schema.names, ...schema.groups.keys()])}`,
      );
    }
    if (table[key] !== undefined && typeof table[key] !== "function") {
      fail("bad-table", `The table has ${show(table[key])} for ${show(key)}; expected a function.`);
    }
  }
  return table;
}

/** By kind, then by group, then `_`. */
function handlerFor(schema: Schema, table: Container, kind: unknown): Handler | undefined {
  let entry = String(kind);
  if (!own(table, entry)) {
    entry = "_";
    for (const [group, members] of schema.groups) {
      if (!members.has(kind) || !own(table, group as string)) continue;
      if (entry !== "_") {
        fail(
          "bad-table",
          `The groups ${show(entry)} and ${show(group)} both claim ${show(kind)}; give it an entry of its own.`,
        );
      }
      entry = group as string;
    }
  }
  return own(table, entry) as Handler | undefined;
}

function failGap(kinds: readonly unknown[], path?: Path): never {
  const names = listed(kinds, "");
  fail("bad-table", `The table has no handler for ${names}; add one by kind, by group, or as "_".`, path);
}
