// How a part's fields are written to its Loro node's map: all of them for a new part, and else those that
// changed.

import { fail, show, type Path } from "../error";
import type { Kind } from "../shape/kind";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { takeApart, type Shell } from "../shape/shell";
import { toList } from "../value/list";
import { isObject, isRecord, keysOfBoth, own } from "../value/object";
import { equalFields } from "../value/same";
import { isPlain } from "../value/value-type";
import type { Cell } from "./cell";
import { fieldOf, isDismissed, revertedFields, type LostField } from "./conflicts";
import { ENDED, fromJson, LAST, LOST, lostEntry, pathIn, TEXT, toJson, type StoredMap } from "./format";

/** New values by key; `undefined` deletes one. */
export type Writes = Map<string, string | number | boolean | undefined>;

/** Each key holds its whole path, so records that nest deeper than this are stored whole. */
const DEEPEST_KEY = 32;

/** A node, a wrapper or a row that is to be written. */
export interface Source extends Shell {
  readonly schema: Schema;
  readonly kind: Kind;
  readonly where: () => Path;
}

export function sourceOf(schema: Schema, kind: Kind, part: Node, where: () => Path): Source {
  return { ...takeApart(kind, part), schema, kind, where };
}

/** Adds the writes for one field. A record that merges by key gets one for each key, and one for itself. */
function flatten({ schema, shell, records, kind, where }: Source, field: string, writes: Writes): void {
  const add = (holder: Node, path: readonly string[], isByKey: boolean): void => {
    const value = own(holder, path.at(-1)!);
    const isName =
      !kind.isCarrier && [[schema.tagKey], schema.idPath].some((keys) => String(keys) === String(path));
    const how = isByKey ? "key" : isName ? undefined : schema.mergeBy.get(path.at(-1)!);
    const key = JSON.stringify(path);
    const here = (): Path => [...where(), ...path];
    if (value === undefined) return;
    if (how === "text" && typeof value === "string") {
      if (/\p{Surrogate}/u.test(value))
        fail(
          "invalid-field",
          `found ${show(value)}, with half a surrogate pair, which Loro's text would lose; call toWellFormed() on it.`,
          here(),
        );
      writes.set(TEXT + key, value);
    } else if (
      records.has(value) ||
      (how === "key" && isRecord(value) && isPlain(value) && path.length < DEEPEST_KEY)
    ) {
      writes.set(key, "{}");
      for (const inner of Object.keys(value as Node))
        add(value as Node, [...path, inner], !records.has(value));
    } else writes.set(key, toJson(value, here));
  };
  add(shell, [field], false);
}

/** Adds the values that a repair falls back on, should these fields and another peer's merge into something that fails a check. */
function addFallbacks(source: Source, fields: readonly string[], isRecast: boolean, writes: Writes): void {
  const { schema, shell, kind, where } = source;
  if (kind.check || isRecast) writes.set("last", toJson(shell, where));
  for (const { name, spec } of kind.fields ?? []) {
    if (
      !fields.includes(name) ||
      !schema.mergeBy.has(name) ||
      (spec.checks.length === 0 && !spec.standard && !spec.fields)
    )
      continue;
    const value = shell[name];
    writes.set(LAST + JSON.stringify(name), value === undefined ? value : toJson(value, where));
  }
}

export function writesForNew(source: Source): Writes {
  const writes: Writes = new Map();
  const { shell, kind } = source;
  const fields = Object.keys(shell);
  if (kind.isCarrier) writes.set("[]", Array.isArray(shell) ? "[]" : "{}");
  for (const field of fields) flatten(source, field, writes);
  addFallbacks(source, fields, false, writes);
  return writes;
}

/**
 * What turns a cell's map into that of a new version. A field that the user left alone is not written, unless a
 * repair stood in for it: so defaults stay defaults, and a newer peer's fields stay.
 */
export function writesForChange(cell: Cell, source: Source, read: () => StoredMap): Writes {
  const writes: Writes = new Map();
  const { schema, shell, kind } = source;
  const data = cell.data as Node;
  const old = cell.content as Node;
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
        cell.reverted.includes(field) ||
        differs(old, field)),
  );
  const record = (pair: LostField): void => {
    if (!isDismissed(cell, pair)) writes.set(...lostEntry(pair));
  };
  revertedFields(schema, cell).forEach(record);
  if (fields.length === 0) return writes;

  const stored = read();
  for (const key in stored) if (fields.includes(pathIn(key)?.[0] as string)) writes.set(key, undefined);
  for (const field of fields) flatten(source, field, writes);
  for (const [key, value] of writes) {
    // A text that a repair stood in for is written even if it comes out as stored: its writer typed that.
    const isTyped = key[0] === TEXT && cell.reverted.includes(pathIn(key)![0]);
    if (value === stored[key] && !isTyped) writes.delete(key);
  }
  // Filling a field erases what is stranded in its text.
  for (const [key, text] of cell.strandedTexts)
    if (writes.get(key) !== undefined) record([fieldOf(key), text]);
  // A dismissal lasts until its field is written. The same value may be lost anew after that.
  for (const key in cell.flags) {
    const pair = key.startsWith(ENDED + LOST) ? fromJson(cell.flags[key]) : undefined;
    if (Array.isArray(pair) && fields.includes(String(toList(pair[0])[0])))
      writes.set(key, undefined).set(key.slice(ENDED.length), undefined);
  }
  if (isRecast) writes.set("recast", true);
  addFallbacks(source, fields, isRecast || cell.flags.recast !== undefined, writes);
  return writes;
}

/** Whether a cell's data hold the very objects that a shell does. */
export function sharesAll(data: unknown, shell: unknown, records: ReadonlySet<unknown>): boolean {
  // Only the empty lists that stand in for slots are not frozen.
  if (!records.has(shell))
    return data === shell || (Array.isArray(shell) && !Object.isFrozen(shell) && shell.length === 0);
  return (
    isObject(data) &&
    Object.keys(shell as Node).every((key) => sharesAll(own(data, key), own(shell as Node, key), records))
  );
}
