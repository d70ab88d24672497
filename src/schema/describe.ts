import { fail, show } from "../error";
import type { Kind, Schema } from "../shape/schema";
import { addGroups, checkFieldName, checkKindName, entriesOf, startSchema, type Options } from "./options";

/** Compiles a table of each kind's slots. Other fields are carried unchecked. */
export function describe(slots: unknown, options: Options = {}): Schema {
  entriesOf(options, [], ["tag", "groups", "id", "newId", "mergeBy"]);
  const schema = startSchema(options, true, ["string", "number"]);
  for (const [name, names] of entriesOf(slots, [])) {
    if (!Array.isArray(names))
      fail("bad-schema", `found ${show(names)}; expected a list of slot names.`, [name]);
    for (const slot of names) {
      checkFieldName(slot, [name]);
      if (slot === schema.tag || slot === schema.id)
        fail("bad-schema", `${show(slot)} cannot be a slot too.`, [name]);
    }
    const kind: Kind = {
      index: name === "_" ? -1 : schema.names.length,
      slots: [...new Set<string>(names)].map((slot) => ({ name: slot, accepts: undefined, rule: undefined })),
      fields: undefined,
      check: undefined,
    };
    if (name === "_") {
      schema.fallback = kind;
      continue;
    }
    checkKindName(name, [name]);
    // Keys are strings, so a numeric tag arrives here as one.
    const tag = String(Number(name)) === name && Number.isFinite(Number(name)) ? Number(name) : name;
    schema.names.push(tag);
    schema.kinds.set(name, kind).set(tag, kind);
  }
  addGroups(schema, options.groups, (name) => schema.kindFor(name) !== undefined);
  return schema;
}
