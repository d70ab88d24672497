// The subset of JSON Schema that a model's structured outputs allow: each object is closed, and each of its
// properties is required. So `null` stands for a field that is absent.

import { checkStandard } from "../../check/standard";
import { fail, issuesOf, show } from "../../error";
import type { Schema } from "../../shape/schema";
import type { Spec } from "../../shape/spec";
import { toList } from "../../value/list";
import { copyRecord, isRecord, putOrDelete, type Container } from "../../value/object";
import { isPlainRecord } from "../../value/value-type";
import { referrersIn, schemasIn } from "./foreign";

/** The keywords that it has, beside those that only annotate. */
const KEYWORDS = new Set(
  `type enum const anyOf $ref $defs definitions title description properties required additionalProperties items minItems
  maxItems minLength maxLength pattern format minimum maximum exclusiveMinimum exclusiveMaximum multipleOf`.split(
    /\s+/,
  ),
);

const ANNOTATIONS = ["default", "examples", "deprecated", "readOnly", "writeOnly", "$comment"];

/** Makes the schema of a `t.from()` field strict, in place. It gives the reason if that cannot be done. */
export function makeStrict(document: Container): string | undefined {
  for (const { schema } of schemasIn(document)) {
    for (const keyword of ANNOTATIONS) delete schema[keyword];
    // Converters write `oneOf` for a union whose branches exclude each other.
    if (schema.oneOf && !schema.anyOf && referrersIn(document).length === 0) {
      schema.anyOf = schema.oneOf;
      delete schema.oneOf;
    }
    const { type, properties = {}, required = [], additionalProperties = false, items } = schema;
    const stray = Object.keys(schema).find((keyword) => !KEYWORDS.has(keyword));
    if (stray) return `its schema has the keyword ${show(stray)}`;
    if (!["type", "enum", "const", "anyOf", "$ref"].some((keyword) => keyword in schema))
      return "it takes any value";
    if (toList(type).includes("array") && !isRecord(items))
      return "it has a list whose items have no one schema";
    if (!toList(type).includes("object")) continue;
    if (additionalProperties !== false || !schema.properties) return "it has a record with any keys";
    const optional = Object.keys(properties as Container).find(
      (key) => !(required as string[]).includes(key),
    );
    if (optional !== undefined)
      return `its property ${show(optional)} is optional. Declare the record with t.object()`;
    Object.assign(schema, { required, additionalProperties });
  }
  return undefined;
}

/** Whether `null` is one of a field's own values, so that it cannot stand for absence. */
export function takesNull({ nullable, type, choices, standard }: Spec): boolean {
  if (nullable || (type === "oneOf" && choices.includes(null))) return true;
  return standard !== undefined && issuesOf(() => checkStandard(standard, null, [""], fail)).length === 0;
}

/** Rules for `migrate` that take out each `null` which stands for absence. */
export function nullRemovers({ kinds }: Schema): Container {
  const rules = Array.from(kinds, ([name, { fields }]) => {
    const specs = fields!.map(({ name, spec }) => [name, spec] as const);
    return [name, (node: Container) => withoutNulls(specs, node)];
  });
  return Object.fromEntries(rules);
}

function withoutNulls(fields: NonNullable<Spec["fields"]>, record: Container): Container {
  const inner = (spec: Spec, value: unknown): unknown =>
    spec.item && Array.isArray(value)
      ? value.map((item) => inner(spec.item!, item))
      : spec.fields && isPlainRecord(value)
        ? withoutNulls(spec.fields, value)
        : value;
  const copy = copyRecord(record);
  for (const [name, spec] of fields)
    putOrDelete(copy, name, copy[name] === null && !takesNull(spec) ? undefined : inner(spec, copy[name]));
  return copy;
}
