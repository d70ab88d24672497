// Reads and checks the options that `defineTree` and `describeTree` have in common.

import { expectedOneOf, fail, foundUnknown, show, type ErrorCode, type Path } from "../error";
import { isName, type Name } from "../shape/node";
import { Schema } from "../shape/schema";
import { isRecord, type Container } from "../value/object";

/** The options of `defineTree` and `describeTree`, as the runtime sees them. */
export interface Options {
  readonly tag?: string;
  readonly id?: string | readonly string[];
  readonly newId?: () => Name;
  readonly groups?: Readonly<Record<string, readonly Name[]>>;
  readonly common?: Container;
  readonly checks?: Container;
  readonly aliases?: Container;
  readonly mergeBy?: Container;
  readonly meta?: unknown;
  readonly parent?: unknown;
  readonly forest?: unknown;
  readonly root?: unknown;
  readonly untagged?: unknown;
  readonly scalars?: unknown;
  readonly single?: unknown;
  readonly omitEmpty?: unknown;
  readonly withoutId?: unknown;
}

/** Refuses a part of a declaration. `expected` is a description, or the names that would do. */
export function failDeclared(found: unknown, expected: string | readonly unknown[], path: Path): never {
  const advice = typeof expected === "string" ? `expected ${expected}.` : expectedOneOf(found, expected);
  fail("bad-schema", `found ${show(found)}; ${advice}`, path);
}

/** The entries of a part of a declaration. If `known` is given, every key must be in it. */
export function entriesOf(
  part: unknown,
  path: Path,
  known?: readonly unknown[],
  code: ErrorCode = "bad-schema",
): [string, unknown][] {
  if (!isRecord(part)) fail(code, `found ${show(part)}; expected an object.`, path);
  const stray = known && Object.keys(part).find((key) => !known.includes(key));
  if (stray !== undefined) fail(code, foundUnknown("name", stray, known!), [...path, stray]);
  return Object.entries(part);
}

/** Refuses a name that would read from `Object.prototype` where a node lacks the field. */
export function checkFieldName(name: unknown, path: Path): string {
  if (typeof name === "string" && !(name in Object.prototype)) return name;
  fail(
    "bad-schema",
    `found ${show(name)} as a field's name; expected a string that Object.prototype lacks.`,
    path,
  );
}

/** The keys of a field that is given by its name or by a path. */
export function toKeys(entry: unknown, path: Path): string[] {
  const keys = Array.isArray(entry) && entry.length > 0 ? [...entry] : [entry];
  return keys.map((key) => checkFieldName(key, path));
}

export function toFlag(options: Options, name: "forest" | "scalars" | "omitEmpty"): boolean {
  const flag = options[name] ?? false;
  return typeof flag === "boolean" ? flag : failDeclared(flag, "true or false", [name]);
}

/** An option that is a list. */
export function toItems(options: Options, name: "meta" | "single" | "withoutId"): readonly unknown[] {
  const items = options[name] === undefined ? [] : options[name];
  return Array.isArray(items) ? items : failDeclared(items, "a list of names", [name]);
}

export function checkKindName(name: string, path: Path): void {
  if (name === "_" || name === "__proto__")
    fail("bad-schema", `the name ${show(name)} is reserved; choose another.`, path);
}

/** A schema with no kinds yet. */
export function startSchema(options: Options): Schema {
  const { tag = "kind", id, newId } = options;
  const schema = new Schema();
  schema.tagKey = checkFieldName(tag, ["tag"]);
  const idPath = (schema.idPath = id === undefined ? [] : toKeys(id, ["id"]));
  if (idPath[0] === tag && (options.tag !== undefined || options.untagged === undefined))
    fail("bad-schema", `found ${show(tag)}, which is the tag; expected a field of its own.`, ["id"]);
  if (newId !== undefined && typeof newId !== "function") failDeclared(newId, "a function", ["newId"]);
  schema.idMaker = newId;
  for (const [field, how] of entriesOf(options.mergeBy ?? {}, ["mergeBy"])) {
    if (how !== "key" && how !== "text") failDeclared(how, '"key" or "text"', ["mergeBy", field]);
    schema.mergeBy.set(field, how);
  }
  const { parent } = options;
  const meta = toItems(options, "meta").map((entry) => toKeys(entry, ["meta"]));
  const names = new Set(meta.filter((keys) => keys.length === 1).flat());
  if (parent !== undefined) names.add(checkFieldName(parent, ["parent"]));
  const paths = meta.filter((keys) => keys.length > 1);
  for (const name of names) {
    if (name === tag || name === idPath[0])
      fail("bad-schema", `${show(name)} holds the tag or the id, which always count.`, [
        name === parent ? "parent" : "meta",
      ]);
  }
  if (names.size + paths.length > 0) schema.meta = { names, paths: paths.length > 0 ? paths : undefined };
  return schema;
}

/** Reads the options that name kinds: `groups`, and `root`. */
export function addGroups(schema: Schema, { groups, root }: Options, isKind: (name: Name) => boolean): void {
  const checkKind = (name: unknown, path: Path): unknown =>
    (isName(name) && isKind(name)) || fail("bad-schema", foundUnknown("kind", name, schema.names), path);
  for (const [name, members] of entriesOf(groups ?? {}, ["groups"])) {
    const path = ["groups", name];
    checkKindName(name, path);
    if (schema.names.includes(name))
      fail("bad-schema", `${show(name)} is a kind already; name the group apart.`, path);
    if (!Array.isArray(members)) failDeclared(members, "a list of kinds", path);
    const kinds = members.filter((member) => !schema.retired.has(member));
    for (const member of kinds) checkKind(member, path);
    schema.groups.set(name, new Set(kinds));
  }
  if (root !== undefined && !schema.groups.has(root)) checkKind(root, ["root"]);
  schema.root = root;
}
