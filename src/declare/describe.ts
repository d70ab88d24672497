// Turns the arguments of `describeTree` into a schema.

import { takeAnyFields, type TakeFields } from "../check/intake";
import { expectedOneOf, fail, show } from "../error";
import { listCarrier, recordKind, STAR } from "../shape/carriers";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { hasOwn, valueAt } from "../value/object";
import { addGroups, checkKindName, entriesOf, startSchema, toFlag, toKeys, type Options } from "./options";

/** Compiles a table of each kind's slots. Other fields are copied unchecked. */
export function describe(slots: unknown, options: Options = {}): Schema {
  entriesOf(
    options,
    [],
    ["tag", "groups", "id", "newId", "mergeBy", "forest", "untagged", "scalars", "meta", "parent"],
  );
  const { untagged } = options;
  const schema = startSchema(options);
  schema.isDescribed = true;
  schema.opaqueMeta = schema.meta;
  schema.parentKey = options.parent as string | undefined;
  const metaKeys = [...(schema.meta?.names ?? [])];
  const hidden = metaKeys.filter((key) => key !== schema.parentKey);
  schema.hasScalars = toFlag(options, "scalars");
  if (typeof untagged === "function") schema.untagged = untagged as (node: Node) => unknown;
  else if (untagged !== undefined) schema.untagged = () => untagged;
  if (untagged !== undefined && options.tag === undefined) schema.tagKey = undefined;
  const { tagKey, idPath } = schema;
  const reserved = [idPath, tagKey === undefined ? [] : [tagKey], ...metaKeys.map((key) => [key])].filter(
    (keys) => keys.length > 0,
  );
  const dotted = new Set(idPath.length === 1 ? idPath : []);

  for (const [name, entries] of entriesOf(slots, [])) {
    if (!Array.isArray(entries))
      fail("bad-schema", `found ${show(entries)}; expected a list of slot names.`, [name]);
    const paths = entries.map((entry) => toKeys(entry, [name]));
    for (const [at, keys] of paths.entries()) {
      const isPath = typeof entries[at] !== "string";
      // A star passes over a tag or an id, but not over another slot's way.
      const leadsTo = (other: readonly string[], hasStars: boolean): boolean =>
        keys.every(
          (key, step) =>
            step >= other.length || key === other[step] || (hasStars && [key, other[step]].includes(STAR)),
        );
      if (reserved.some((mark) => leadsTo(mark, false)))
        fail("bad-schema", `${showKeys(keys)} cannot be a slot too.`, [name]);
      const longer = paths.find(
        (other) => other.length > keys.length && leadsTo(other, isPath || other[0] === STAR),
      );
      if (longer)
        fail(
          "bad-schema",
          `the slot ${showKeys(keys)} is on the way to ${showKeys(longer)}; expected one of the two.`,
          [name],
        );
      if (isPath) schema.hasCarriers = true;
      else dotted.add(keys[0]);
    }
    const patterns = entries.map((entry, at) =>
      typeof entry === "string" ? entry : { keys: paths[at], isSlot: true },
    );
    const kind = recordKind(name === "_" ? -1 : schema.names.length, [
      ...patterns,
      ...reserved.map((keys) => ({ keys, isSlot: false })),
    ]);
    if (hidden.length > 0) kind.hidden = new Set(hidden);
    kind.declared = entries.map((entry, at) => (typeof entry === "string" ? entry : paths[at]));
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
    fail("bad-schema", `found ${show(untagged)}; ${expectedOneOf(untagged, schema.names)}`, ["untagged"]);
  if (toFlag(options, "forest")) schema.top.carrierKind = listCarrier();
  schema.hasCarriers ||= schema.isForest || idPath.length > 1;
  schema.takeFields = refusingNested([...dotted].filter((key) => key.includes(".")));
  addGroups(schema, options.groups, (name) => schema.kindFor(name) !== undefined);
  return schema;
}

function showKeys(keys: readonly string[]): string {
  return keys.length === 1 ? show(keys[0]) : `[${keys.map(show).join(", ")}]`;
}

/** A dotted name is one key. A node that has it as nested keys instead would lose its children or its id in silence. */
function refusingNested(dotted: readonly string[]): TakeFields {
  if (dotted.length === 0) return takeAnyFields;
  return (intake, kind, source, previous, mayKeep) => {
    for (const key of dotted) {
      const keys = key.split(".");
      const isDeclared = kind.slotFor(key) || (!kind.isCarrier && key === intake.schema.idPath[0]);
      if (!isDeclared || hasOwn(source, key) || valueAt(source, keys) === undefined) continue;
      intake.report(
        "bad-schema",
        `found nested fields, but ${show(key)} is declared as one key; declare it as the path ${showKeys(keys)}.`,
        keys,
      );
    }
    return takeAnyFields(intake, kind, source, previous, mayKeep);
  };
}
