// Checks the value of one data field against what its declaration says.

import {
  expectedOneOf,
  fail,
  foundUnknown,
  issuesOf,
  show,
  type Key,
  type Path,
  type Report,
} from "../error";
import type { Schema } from "../shape/schema";
import type { Spec } from "../shape/spec";
import { isImmutable } from "../value/copy";
import { jsonReducer } from "../value/limits";
import {
  hasOwn,
  isJsonScalar,
  isObject,
  isPromise,
  isShallowEqual,
  putOrDelete,
  type Container,
} from "../value/object";
import { reduce } from "../value/reduce";
import { isPlainRecord } from "../value/value-type";
import { checkStandard } from "./standard";

/** Heavy immutable values that are known to be JSON, so that a change in a large field costs the change. */
const knownJson = /* @__PURE__ */ new WeakMap<object, boolean>();

/** Whether a value is a scalar of the rule's type. Most fields need no more than this. */
export function fitsScalar(schema: Schema, spec: Spec, value: unknown): boolean {
  switch (spec.type) {
    // `typeof` is free only beside a literal.
    case "string":
      return typeof value === "string";
    case "boolean":
      return typeof value === "boolean";
    case "number":
      return (
        (spec.integer ? Number.isInteger(value) : Number.isFinite(value)) &&
        (value as number) >= spec.min &&
        (value as number) <= spec.max
      );
    case "id":
    case "ref":
      return schema.idTypes.includes(typeof value) && isJsonScalar(value);
    case "oneOf":
      return spec.choices.includes(value);
    default:
      return false;
  }
}

/** Checks an immutable value of a data field, and returns what the node should hold. */
export function checkField(schema: Schema, spec: Spec, value: unknown, path: Path, report: Report): unknown {
  if ((value === undefined && spec.optional) || (value === null && spec.nullable)) return value;
  let isSound = true;
  const note: Report = (code, message, at) => {
    isSound = false;
    report(code, message, at);
  };
  let result = value;
  if (spec.type === "from") result = checkStandard(spec.standard!, value, path, note);
  else if (spec.type === "list" && Array.isArray(value)) {
    const items = Array.from(value, (item, at) => checkField(schema, spec.item!, item, [...path, at], note));
    if (items.some((item, at) => item !== value[at])) result = Object.freeze(items);
  } else if (spec.fields && isPlainRecord(value)) {
    const [copy, names] = [{}, spec.fields.map(([name]) => name)];
    for (const [name, inner] of spec.fields)
      putOrDelete(
        copy,
        name,
        checkField(
          schema,
          inner,
          value[name] === undefined ? inner.defaultValue : value[name],
          [...path, name],
          note,
        ),
      );
    reportStrays(value, copy, names, path, note);
    if (!isShallowEqual(copy, value)) result = Object.freeze(copy);
  } else if (spec.type === "json" && value !== undefined) {
    for (const issue of issuesOf(() =>
      reduce(value, jsonReducer(true, true), isObject(value) && isImmutable(value) ? knownJson : undefined),
    ))
      note(issue.code, issue.message, [...path, ...issue.path]);
  } else if (spec.type !== "unknown" && !fitsScalar(schema, spec, value)) {
    if (value === undefined)
      note("missing-field", `found no value; ${expectation(schema, spec, value)}`, path);
    else note("invalid-field", `found ${show(value)}; ${expectation(schema, spec, value)}`, path);
  }
  const failed = isSound && result !== undefined && result !== null && failedCheck(spec, result, path[0]);
  if (failed) report("check-failed", `found ${show(result)}, which fails the check: ${failed.message}`, path);
  return result;
}

/** Reports each key of a record that is not among the names, unless its checked copy has it, as it has a node's tag. */
export function reportStrays(
  record: Container,
  copy: Container,
  names: readonly string[],
  path: Path,
  report: Report,
): void {
  for (const key of Object.keys(record))
    if (!hasOwn(copy, key) && !names.includes(key) && record[key] !== undefined)
      report("unknown-field", foundUnknown("field", key, names), [...path, key]);
}

export function failedCheck(spec: Spec, value: unknown, field: Key): Spec["checks"][number] | undefined {
  return spec.checks.find(({ test }) => {
    const verdict = test(value as never);
    return isPromise(verdict) ? failAsyncCheck(`the field ${show(field)}`) : !verdict;
  });
}

export function failAsyncCheck(owner: string): never {
  fail(
    "bad-schema",
    `The check of ${owner} is async; expected one that answers at once. Check before you edit.`,
  );
}

function expectation(schema: Schema, spec: Spec, value: unknown): string {
  const { type, min, max } = spec;
  if (type === "oneOf") return expectedOneOf(value, spec.choices);
  let wanted = `a ${type}`;
  if (type === "id" || type === "ref") wanted = `an id (a ${schema.idTypes.join(" or a ")})`;
  else if (type === "json") wanted = "JSON data";
  else if (type === "number") {
    wanted = spec.integer ? "an integer" : "a finite number";
    if (min > -Infinity) wanted += ` from ${min}`;
    if (max < Infinity) wanted += ` up to ${max}`;
  }
  const isQuoted =
    typeof value === "string" &&
    (type === "number" ? /^\s*[-+]?[\d.]/.test(value) : type === "boolean" && /^(true|false)$/i.test(value));
  return `expected ${wanted}${spec.nullable ? " or null" : ""}.${isQuoted ? ` That is a ${type} written as a string: drop the quotes.` : ""}`;
}
