// The JSON Schema of a `t.from()` field comes from its own library, as a document that must fit into ours.

import type { StandardJSONSchemaV1, StandardSchemaV1 } from "@standard-schema/spec";
import { toList } from "../../value/list";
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
export function foreignSchema(standard: StandardSchemaV1, target: string): Container | undefined {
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
  delete document.$id;
  return document;
}

export function refersToItself(document: Container): boolean {
  return referrersIn(document).length > 0;
}

/** Points a document's references to itself at its new place, and gives it back. */
export function rebased(document: Container, ref: string): Container {
  for (const referrer of referrersIn(document)) referrer.$ref = ref + (referrer.$ref as string).slice(1);
  return document;
}

function referrersIn(document: Container): Container[] {
  const schemas = [document];
  for (const schema of schemas) {
    for (const [keyword, value] of Object.entries(schema)) {
      if (!isObject(value) || LITERALS.includes(keyword)) continue;
      for (const inner of TABLES.includes(keyword) ? Object.values(value) : toList(value))
        if (isObject(inner)) schemas.push(inner);
    }
  }
  return schemas.filter(({ $ref }) => typeof $ref === "string" && /^#(\/|$)/.test($ref));
}
