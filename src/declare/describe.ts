// Turns the arguments of `describeTree` into a schema.

import { fail } from "../error";
import { AutoKind } from "../shape/auto";
import { listCarrier, recordKind, STAR, type Pattern, type SetUpSlot } from "../shape/carriers";
import type { Kind } from "../shape/kind";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { scopeOf } from "../shape/scope";
import { showKeys } from "../shape/slot";
import { toList } from "../value/list";
import {
  addGroups,
  checkKindName,
  entriesOf,
  failDeclared,
  startSchema,
  toFlag,
  toItems,
  toKeys,
  type Options,
} from "./options";

const OPTIONS = [
  "tag",
  "groups",
  "id",
  "newId",
  "mergeBy",
  "forest",
  "untagged",
  "scalars",
  "meta",
  "parent",
  "single",
  "omitEmpty",
  "withoutId",
  "root",
];

/** Compiles a table of each kind's slots. Other fields are copied unchecked. */
export function describe(slots: unknown, options: Options = {}): Schema {
  entriesOf(options, [], OPTIONS);
  const { untagged } = options;
  const schema = startSchema(options);
  schema.isDescribed = true;
  schema.opaqueMeta = schema.meta;
  schema.parentKey = options.parent as string | undefined;
  schema.hasScalars = toFlag(options, "scalars");
  if (typeof untagged === "function") schema.untagged = untagged as (node: Node) => unknown;
  else if (untagged !== undefined) schema.untagged = () => untagged;
  if (untagged !== undefined && options.tag === undefined) schema.tagKey = undefined;
  const { tagKey, idPath } = schema;
  if (idPath.includes(STAR) && Array.isArray(options.id))
    failDeclared(STAR, "the keys that lead to one id", ["id"]);
  const metaKeys = [...(schema.meta?.names ?? [])];
  const hidden = metaKeys.filter((key) => key !== schema.parentKey);
  const reserved: Pattern[] = [
    { keys: idPath, isSlot: false, isEssential: true },
    { keys: tagKey === undefined ? [] : [tagKey], isSlot: false, isEssential: true },
    ...metaKeys.map((key) => ({ keys: [key], isSlot: false })),
  ].filter(({ keys }) => keys.length > 0);
  const reservedKeys = reserved.map(({ keys }) => keys[0]);
  const [single, omitsEmpty] = [toItems(options, "single"), toFlag(options, "omitEmpty")];
  const setUp: SetUpSlot = (slot) => Object.assign(slot, { isSingle: single.includes(slot.key), omitsEmpty });
  const declared = new Set<Kind["declared"][number]>();

  for (const [name, entries] of entriesOf(slots, [])) {
    const isAuto = entries === "auto";
    if (isAuto && untagged !== undefined)
      fail(
        "bad-schema",
        'found "auto" beside `untagged`; expected a list of slots, as only a tag tells a node from data.',
        [name],
      );
    const patterns = isAuto ? [] : readSlots(schema, entries, reserved, name);
    let kind = recordKind(name === "_" ? -1 : schema.names.length, [...patterns, ...reserved], setUp);
    kind.declared = patterns.map((slot) => (typeof slot === "string" ? slot : slot.keys));
    if (isAuto) kind = new AutoKind(schema, kind, reservedKeys, setUp);
    if (hidden.length > 0) kind.hidden = new Set(hidden);
    for (const slot of kind.declared) declared.add(slot);
    if (name === "_") {
      schema.defaultKind = kind;
      continue;
    }
    checkKindName(name, [name]);
    // Keys are strings, so a numeric tag arrives here as one.
    const tag = String(Number(name)) === name && Number.isFinite(Number(name)) ? Number(name) : name;
    schema.names.push(tag);
    schema.kinds.set(name, kind).set(tag, kind);
  }

  if (untagged !== undefined && typeof untagged !== "function" && !schema.kindFor(untagged))
    failDeclared(untagged, schema.names, ["untagged"]);
  /** The last key of each slot, which is a `"*"` where it may be any. */
  const slotNames = new Set<unknown>(Array.from(declared, (slot) => toList(slot).at(-1)));
  for (const name of single)
    if (!slotNames.has(name) && !slotNames.has(STAR)) failDeclared(name, [...slotNames], ["single"]);
  for (const name of toItems(options, "withoutId")) {
    if (!schema.kindFor(name)) failDeclared(name, schema.names, ["withoutId"]);
    (schema.withoutId ??= new Set()).add(name);
  }
  for (const keys of schema.meta?.paths ?? []) {
    if (keys.at(-1) === STAR || overlaps(keys, idPath))
      fail(
        "bad-schema",
        `found ${showKeys(keys)}; expected a path that ends in a field's name, apart from the id.`,
        ["meta"],
      );
  }
  if (toFlag(options, "forest")) schema.top.carrierKind = listCarrier();
  schema.describedScope = scopeOf(schema);
  schema.hasCarriers ||= schema.isForest || idPath.length > 1;
  if (idPath.length === 1) declared.add(idPath[0]);
  schema.dottedKeys = [...declared].filter(
    (key): key is string => typeof key === "string" && key.includes("."),
  );
  addGroups(schema, options, (name) => schema.kindFor(name) !== undefined);
  return schema;
}

/** Checks the slots of one kind against each other, and against the tag, the id and the meta. */
function readSlots(
  schema: Schema,
  entries: unknown,
  reserved: readonly Pattern[],
  kind: string,
): (string | Pattern)[] {
  if (!Array.isArray(entries)) failDeclared(entries, 'a list of slot names, or "auto"', [kind]);
  const paths = entries.map((entry) => toKeys(entry, [kind]));
  return paths.map((keys, at) => {
    const isPath = typeof entries[at] !== "string";
    // A star passes over a tag or an id, but not over another slot's way, nor over a path of meta.
    if (
      reserved.some((other) => overlaps(keys, other.keys, false)) ||
      schema.meta?.paths?.some((other) => overlaps(keys, other))
    )
      fail("bad-schema", `${showKeys(keys)} cannot be a slot too.`, [kind]);
    const longer = paths.find(
      (other) => other.length > keys.length && overlaps(keys, other, isPath || other[0] === STAR),
    );
    if (longer)
      fail(
        "bad-schema",
        `the slot ${showKeys(keys)} is on the way to ${showKeys(longer)}; expected one of the two.`,
        [kind],
      );
    schema.hasCarriers ||= isPath;
    schema.hasStars ||= isPath && keys.includes(STAR);
    return isPath ? { keys, isSlot: true } : keys[0];
  });
}

/** Whether one path is the other, or leads to it. */
function overlaps(a: readonly string[], b: readonly string[], hasStars = true): boolean {
  const agree = (key: string, step: number): boolean =>
    step >= b.length || key === b[step] || (hasStars && [key, b[step]].includes(STAR));
  return b.length > 0 && a.every(agree);
}
