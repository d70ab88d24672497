// The JSON Schema of a `t.from()` field. It comes from the Standard Schema's own library, as a whole document
// that must fit into ours.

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
  delete document.$id;
  return document;
}

/** The schemas in a document whose `$ref` points into that document. */
export function referrersIn(document: Container): Container[] {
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
