// The entries that store a part's fields, and those that must change for a new version of it.

import { fail, show, type Path } from "../error";
import type { Kind } from "../shape/kind";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { equalFields } from "../value/equals";
import { isObject, isRecord, keysOfBoth, own } from "../value/object";
import { isPlain } from "../value/value-type";
import type { Cell } from "./cell";
import { overruledFields } from "./conflicts";
import { fingerprint, LAST, LOST, pathIn, TEXT, toJson, type Entries } from "./format";
import type { Split } from "../shape/shell";

/** New values by key; `undefined` deletes one. */
export type Writes = Map<string, string | number | boolean | undefined>;

/** Each key holds its whole path, so records that nest deeper than this are stored whole. */
const DEEPEST_KEY = 32;

/** A new version of a node, a wrapper or a row, cut up. */
export interface Version extends Split {
  readonly kind: Kind;
  readonly where: () => Path;
}

/** Adds the entries of one field. */
function flatten(schema: Schema, { shell, ways, kind, where }: Version, field: string, writes: Writes): void {
  const add = (holder: Node, path: readonly string[], isByKey: boolean): void => {
    const value = own(holder, path.at(-1)!);
    const isName =
      !kind.isCarrier && [[schema.tagKey], schema.idPath].some((keys) => String(keys) === String(path));
    const how = isByKey ? "key" : isName ? undefined : schema.mergeBy.get(path.at(-1)!);
    const key = JSON.stringify(path);
    if (value === undefined) return;
    if (how === "text" && typeof value === "string") {
      if (/\p{Surrogate}/u.test(value))
        fail(
          "invalid-field",
          `found ${show(value)}, with half a surrogate pair, which Loro's text would lose; call toWellFormed() on it.`,
          [...where(), ...path],
        );
      writes.set(TEXT + key, value);
    } else if (
      ways.has(value) ||
      (how === "key" && isRecord(value) && isPlain(value) && path.length < DEEPEST_KEY)
    ) {
      writes.set(key, "{}");
      for (const inner of Object.keys(value as Node)) add(value as Node, [...path, inner], !ways.has(value));
    } else
      writes.set(
        key,
        toJson(value, () => [...where(), ...path]),
      );
  };
  add(shell, [field], false);
}

/** Adds what a repair would fall back on, should these fields merge with others' into something that fails a check. */
function addFallbacks(
  schema: Schema,
  { shell, kind, where }: Version,
  fields: readonly string[],
  isRecast: boolean,
  writes: Writes,
): void {
  if (kind.check || isRecast) writes.set("last", toJson(shell, where));
  for (const { name, spec } of kind.fields ?? []) {
    if (!fields.includes(name) || !schema.mergeBy.has(name) || (spec.checks.length === 0 && !spec.standard))
      continue;
    const value = shell[name];
    writes.set(LAST + JSON.stringify(name), value === undefined ? value : toJson(value, where));
  }
}

export function entriesOfNew(schema: Schema, version: Version): Writes {
  const writes: Writes = new Map();
  const { shell, kind } = version;
  const fields = Object.keys(shell);
  if (kind.isCarrier) writes.set("[]", Array.isArray(shell) ? "[]" : "{}");
  for (const field of fields) flatten(schema, version, field, writes);
  addFallbacks(schema, version, fields, false, writes);
  return writes;
}

/**
 * What makes a cell's entries those of a new version. A field that the user left alone is not written, unless a
 * repair stood in for it: so defaults stay defaults, and a newer peer's fields stay.
 */
export function entriesOfChange(schema: Schema, cell: Cell, version: Version, read: () => Entries): Writes {
  const writes: Writes = new Map();
  const { shell, kind } = version;
  const data = cell.data as Node;
  const old = (cell.fault ? cell.fault.raw : cell.value) as Node;
  const isRecast = !kind.isCarrier && schema.tagOf(old) !== schema.tagOf(shell);
  const known = [kind, schema.kindFor(schema.tagOf(old))]
    .flatMap((one) => one?.fields ?? [])
    .map(({ name }) => name);
  const differs = (from: Node, field: string): boolean =>
    !equalFields(field, own(from, field), own(shell, field));
  const fields = (
    kind.fields ? [...new Set([schema.tagKey!, ...known])] : [...keysOfBoth(data, shell)]
  ).filter(
    (field) =>
      differs(data, field) &&
      (isRecast ||
        !kind.fields ||
        kind.slotFor(field) ||
        field === schema.idPath[0] ||
        cell.overruled.includes(field) ||
        differs(old, field)),
  );
  for (const pair of overruledFields(schema, cell)) {
    const text = toJson(pair, version.where);
    writes.set(LOST + fingerprint([text]), text);
  }
  if (fields.length === 0) return writes;

  const stored = read();
  for (const key in stored) if (fields.includes(pathIn(key)?.[0] as string)) writes.set(key, undefined);
  for (const field of fields) flatten(schema, version, field, writes);
  for (const [key, value] of writes) if (value === stored[key]) writes.delete(key);
  if (isRecast) writes.set("recast", true);
  addFallbacks(schema, version, fields, isRecast || cell.notes.recast !== undefined, writes);
  return writes;
}

/** Whether a cell's data hold the very objects that a shell does. */
export function sharesAll(data: unknown, shell: unknown, ways: ReadonlySet<unknown>): boolean {
  // Only the empty lists that stand in for slots are not frozen.
  if (!ways.has(shell))
    return data === shell || (Array.isArray(shell) && !Object.isFrozen(shell) && shell.length === 0);
  return (
    isObject(data) &&
    Object.keys(shell as Node).every((key) => sharesAll(own(data, key), own(shell as Node, key), ways))
  );
}
