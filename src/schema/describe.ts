import { takeAnyFields } from "../check/intake";
import { fail, show } from "../error";
import { Kind } from "../shape/kind";
import type { Schema } from "../shape/schema";
import { Slot } from "../shape/slot";
import type { Drafts } from "../value/drafts";
import { addGroups, checkFieldName, checkKindName, entriesOf, startSchema, type Options } from "./options";

/** Compiles a table of each kind's slots. Other fields are carried unchecked. */
export function describe(slots: unknown, options: Options = {}, drafts: Drafts): Schema {
  entriesOf(options, [], ["tag", "groups", "id", "newId", "mergeBy"]);
  const schema = startSchema(options, drafts);
  schema.isDescribed = true;
  schema.takeFields = takeAnyFields;
  for (const [name, names] of entriesOf(slots, [])) {
    if (!Array.isArray(names))
      fail("bad-schema", `found ${show(names)}; expected a list of slot names.`, [name]);
    for (const slot of names) {
      checkFieldName(slot, [name]);
      if (slot === schema.tagKey || slot === schema.idPath[0])
        fail("bad-schema", `${show(slot)} cannot be a slot too.`, [name]);
    }
    const kind = new Kind(
      name === "_" ? -1 : schema.names.length,
      Array.from(new Set<string>(names), (key) => new Slot(key)),
    );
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
