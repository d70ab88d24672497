import { expectedOneOf, show } from "../error";
import type { FieldSpec } from "../shape/kind";
import { blankNode, type Node } from "../shape/node";
import { hasOwn, isObject, put, read } from "../value/object";
import { checkField, fitsScalar } from "./field";
import type { Intake, TakeFields } from "./intake";

/** For a defined tree. A copy has its keys in the order of the declaration. */
export const takeDeclaredFields: TakeFields = (intake, { fields }, source, previous, mayKeep) => {
  if (!fields) return source;
  const { schema } = intake;
  const copy = blankNode(schema, source);
  let present = 1;
  for (const field of fields) {
    const { name, spec } = field;
    const given = read(source, name);
    let value = given;
    if (value !== undefined) present++;
    else if (intake.fillsDefaults) value = spec.defaultValue;
    if (!field.isSlot && (spec.checks.length > 0 || !fitsScalar(schema, spec, value)))
      value = takeField(intake, field, value, previous?.[name]);
    if (value !== given) mayKeep = false;
    if (value !== undefined) put(copy, name, value);
  }
  for (const key in source) if (hasOwn(source, key)) present--;
  if (present !== 0) reportStrays(intake, source, copy, fields);
  return mayKeep && present === 0 ? source : copy;
};

export function takeField(intake: Intake, { name, spec }: FieldSpec, given: unknown, old: unknown): unknown {
  const value = isObject(given) ? intake.takeData(name, given, old) : given;
  if (value === old && value !== undefined) return value;
  return checkField(intake.schema, spec, value, [name], (code, message, path) =>
    intake.report(code, message, path),
  );
}

function reportStrays(intake: Intake, source: Node, copy: Node, fields: readonly FieldSpec[]): void {
  const names = fields.map(({ name }) => name);
  for (const key of Object.keys(source)) {
    if (hasOwn(copy, key) || names.includes(key) || source[key] === undefined) continue;
    intake.report("unknown-field", `found the unknown field ${show(key)}; ${expectedOneOf(key, names)}`, [
      key,
    ]);
  }
}
