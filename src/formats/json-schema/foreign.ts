// The JSON Schema of a `t.from()` field. It comes from the Standard Schema's own library, as a whole document
// that must fit into ours.

import type { StandardJSONSchemaV1, StandardSchemaV1 } from "@standard-schema/spec";
import { isObject, type Container } from "../../value/object";

/** Keywords whose values are data, where a `$ref` is no reference. */
const LITERALS = ["const", "default", "enum", "examples"];

/** Keywords whose values are schemas by name, where a name is no keyword. */
const TABLES = [
  "$defs",
  "definitions",
  "dependencies",
  "dependentSchemas",
  "patternProperties",
  "properties",
];

/** A copy of what a Standard Schema says of its input. `undefined` if it has no converter, or JSON Schema cannot say it. */
export function inputSchemaOf(standard: StandardSchemaV1, target: string): Container | undefined {
  const { jsonSchema } = standard["~standard"] as Partial<StandardJSONSchemaV1.Props>;
  if (!jsonSchema) return undefined;
  let document: Container;
  try {
    document = JSON.parse(JSON.stringify(jsonSchema.input({ target })));
  } catch {
    // The standard has a converter throw for what it cannot express.
    return undefined;
  }
  delete document.$schema;
  dropIdentifiers(document);
  return document;
}

/** The schemas in a document whose `$ref` points into that document. */
export function referrersIn(document: Container): Container[] {
  return schemasIn(document)
    .map(({ schema }) => schema)
    .filter(({ $ref }) => typeof $ref === "string" && /^#(\/|$)/.test($ref));
}

interface Subschema {
  readonly schema: Container;
  readonly pointer: string;
  /** The nearest schema, from this one up, that has an `$id` or is the document. A `#` in a reference starts there. */
  resource: Subschema;
}

/** A document and each schema in it, parents first. */
export function schemasIn(document: Container): Subschema[] {
  const found: Subschema[] = [];
  const add = (schema: unknown, pointer: string, above?: Subschema): void => {
    if (!isObject(schema)) return;
    const entry = { schema, pointer } as Subschema;
    entry.resource = above && !/^[^#]/.test(String(schema.$id ?? "")) ? above.resource : entry;
    found.push(entry);
  };
  const step = (key: string): string => `/${encodeURI(key.replaceAll("~", "~0").replaceAll("/", "~1"))}`;
  add(document, "#");
  for (const entry of found) {
    for (const [keyword, value] of Object.entries(entry.schema)) {
      if (!isObject(value) || LITERALS.includes(keyword)) continue;
      const pointer = entry.pointer + step(keyword);
      if (!TABLES.includes(keyword) && !Array.isArray(value)) add(value, pointer, entry);
      else for (const [key, inner] of Object.entries(value)) add(inner, pointer + step(key), entry);
    }
  }
  return found;
}

/** An `$id` or an `$anchor` may stand only once in our document, so each goes, and what refers to it gets a pointer. */
function dropIdentifiers(document: Container): void {
  const all = schemasIn(document);
  const baseOf = ({ resource }: Subschema): string => String(resource.schema.$id ?? "").replace(/#.*/, "");
  const pointers = new Map<string, string>();
  for (const entry of all) {
    const { $id, $anchor = /#(.+)/.exec(String($id))?.[1] } = entry.schema;
    if (entry.resource === entry) pointers.set(baseOf(entry), entry.pointer);
    if ($anchor !== undefined) pointers.set(`${baseOf(entry)}#${$anchor}`, entry.pointer);
  }
  for (const entry of all) {
    if (typeof entry.schema.$ref !== "string") continue;
    const [uri, fragment = ""] = entry.schema.$ref.split("#");
    const base = uri || baseOf(entry);
    const isAnchor = /^[^/]/.test(fragment);
    const pointer = pointers.get(isAnchor ? `${base}#${fragment}` : base);
    if (pointer !== undefined) entry.schema.$ref = isAnchor ? pointer : pointer + fragment;
  }
  for (const { schema } of all) for (const keyword of ["$id", "$anchor"]) delete schema[keyword];
}
