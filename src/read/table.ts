// A user's table of handlers, which picks one for a node by its kind, then its group, then `_`.

import { expectedOneOf, fail, failAs, listNames, show, type Path } from "../error";
import type { Kind } from "../shape/kind";
import type { Node } from "../shape/node";
import { explainKind, type Schema, type Where } from "../shape/schema";
import { isObject, own, type Container } from "../value/object";
import { tagsAmong, type TagTest } from "./predicate";

/** A handler, as the runtime sees it. */
export type AnyHandler = (...args: unknown[]) => unknown;

/** A table of handlers, resolved for each kind. */
export class Table {
  private readonly entries: Container;
  /** By the index of the kind. */
  readonly handlers: (AnyHandler | undefined)[];
  /** By tag, for the kinds that a described tree does not list. */
  private others: Map<unknown, AnyHandler | undefined> | undefined = undefined;

  /** A total table must cover every kind: at once for a defined tree, and as kinds are met for a described one. */
  constructor(
    private readonly schema: Schema,
    table: unknown,
    isTotal: boolean,
  ) {
    const entries = (this.entries = checkEntries(schema, table));
    const handlers = (this.handlers = schema.names.map((name) => handlerFor(schema, entries, name)));
    if (isTotal && !schema.isDescribed && handlers.includes(undefined))
      failGap(schema.names.filter((_, at) => !handlers[at]));
  }

  find(node: Node, { index }: Kind): AnyHandler | undefined {
    return index < 0 ? this.findOther(this.schema.tagOf(node)) : this.handlers[index];
  }

  /** The handler for a node that must have one. */
  get(node: Node, kind: Kind, where?: Where): AnyHandler {
    return this.find(node, kind) ?? failGap([this.schema.tagOf(node)], where?.path);
  }

  /** Likewise for a value from a user, which may be no node at all. */
  forValue(value: unknown): AnyHandler {
    if (!isObject(value)) fail("wrong-kind", explainKind(this.schema, value));
    return this.get(value, this.schema.kindOf(value));
  }

  private findOther(tag: unknown): AnyHandler | undefined {
    const others = (this.others ??= new Map());
    if (!others.has(tag)) others.set(tag, handlerFor(this.schema, this.entries, tag));
    return others.get(tag);
  }
}

/** For one function or a table that may leave kinds out, the way from a node to its handler. */
export function handlerFinder(schema: Schema, entries: unknown): (node: Node) => AnyHandler | undefined {
  if (typeof entries === "function") return () => entries as AnyHandler;
  const table = new Table(schema, entries, false);
  return (node) => table.find(node, schema.kindOf(node));
}

/** The tags that some checked tables have handlers for, unless one of them is a function or has `_`. */
export function tagsHandled(schema: Schema, ...tables: unknown[]): TagTest | undefined {
  if (tables.some((table) => typeof table === "function")) return undefined;
  const names = tables.flatMap((table) =>
    Object.getOwnPropertyNames(table ?? {}).filter((name) => own(table!, name)),
  );
  return names.includes("_")
    ? undefined
    : tagsAmong(names.flatMap((name) => [name, ...(schema.groups.get(name) ?? [])]));
}

export function checkEntries(schema: Schema, table: unknown): Container {
  if (!isObject(table)) failAs(table, "a table", "an object of handlers", "bad-table");
  for (const key of Object.keys(table)) {
    if (key !== "_" && !schema.kindFor(key) && !schema.groups.has(key) && !schema.retired.has(key)) {
      fail(
        "bad-table",
        `The table has the unknown entry ${show(key)}; ${expectedOneOf(key, [...schema.names, ...schema.groups.keys()])}`,
      );
    }
    if (table[key] !== undefined && typeof table[key] !== "function") {
      fail("bad-table", `The table has ${show(table[key])} for ${show(key)}; expected a function.`);
    }
  }
  return table;
}

/** By kind, then by group, then `_`. */
export function handlerFor(schema: Schema, table: Container, kind: unknown): AnyHandler | undefined {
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
  return own(table, entry) as AnyHandler | undefined;
}

export function failGap(kinds: readonly unknown[], path?: Path): never {
  const names = listNames(kinds, "");
  fail("bad-table", `The table has no handler for ${names}; add one by kind, by group, or as "_".`, path);
}
