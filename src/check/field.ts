import { fail, issuesOf, show, type ErrorCode, type Key, type Path } from "../error";
import type { Rule } from "../shape/rule";
import type { Schema } from "../shape/schema";
import { among } from "../suggest";
import { copyValue } from "../value/copy";
import { equalFields } from "../value/equals";
import { isJsonScalar, measureJson } from "../value/measure";
import { isObject } from "../value/object";

/** Takes a fault whose path starts at the node in hand. */
export type Report = (code: ErrorCode, message: string, path: Path) => void;

/** Whether a value is a scalar of the rule's type. Most fields need no more than this. */
export function fitsScalar(schema: Schema, rule: Rule, value: unknown): boolean {
  switch (rule.type) {
    // `typeof` is free only beside a literal.
    case "string":
      return typeof value === "string";
    case "boolean":
      return typeof value === "boolean";
    case "number":
      return (
        (rule.integer ? Number.isInteger(value) : Number.isFinite(value)) &&
        (value as number) >= rule.min &&
        (value as number) <= rule.max
      );
    case "id":
    case "ref":
      return schema.idTypes.includes(typeof value) && isJsonScalar(value);
    case "oneOf":
      return rule.choices.includes(value);
    default:
      return false;
  }
}

/** Checks an immutable value of a data field, and returns what the node should hold. */
export function checkField(schema: Schema, rule: Rule, value: unknown, path: Path, report: Report): unknown {
  if ((value === undefined && rule.optional) || (value === null && rule.nullable)) return value;
  let isSound = true;
  const note: Report = (code, message, at) => {
    isSound = false;
    report(code, message, at);
  };
  let result = value;
  if (rule.type === "from") result = checkStandard(rule, value, path, note);
  else if (rule.type === "list" && Array.isArray(value)) {
    const items = value.map((item, at) => checkField(schema, rule.item!, item, [...path, at], note));
    if (items.some((item, at) => item !== value[at])) result = Object.freeze(items);
  } else if (rule.type === "json" && value !== undefined) {
    for (const issue of issuesOf(() => measureJson(value, true)))
      note(issue.code, issue.message, [...path, ...issue.path]);
  } else if (rule.type !== "unknown" && !fitsScalar(schema, rule, value)) {
    if (value === undefined)
      note("missing-field", `found no value; ${expectation(schema, rule, value)}`, path);
    else note("invalid-field", `found ${show(value)}; ${expectation(schema, rule, value)}`, path);
  }
  const failed = isSound && result !== undefined && result !== null && failedCheck(rule, result);
  if (failed) report("check-failed", `found ${show(result)}, which fails the check: ${failed.message}`, path);
  return result;
}

export function failedCheck(rule: Rule, value: unknown): Rule["checks"][number] | undefined {
  return rule.checks.find(({ test }) => !test(value as never));
}

function expectation(schema: Schema, rule: Rule, value: unknown): string {
  const { type, min, max } = rule;
  if (type === "oneOf") return among(value, rule.choices);
  let wanted = `a ${type}`;
  if (type === "id" || type === "ref") wanted = `an id (a ${schema.idTypes.join(" or a ")})`;
  else if (type === "json") wanted = "JSON data";
  else if (type === "number") {
    wanted = rule.integer ? "an integer" : "a finite number";
    if (min > -Infinity) wanted += ` from ${min}`;
    if (max < Infinity) wanted += ` up to ${max}`;
  }
  const isQuoted =
    typeof value === "string" &&
    (type === "number" ? /^\s*[-+]?[\d.]/.test(value) : type === "boolean" && /^(true|false)$/i.test(value));
  return `expected ${wanted}${rule.nullable ? " or null" : ""}.${isQuoted ? ` That is a ${type} written as a string: drop the quotes.` : ""}`;
}

/** A stored tree is checked again when it is loaded, so an output must itself pass, unchanged. */
function checkStandard(rule: Rule, value: unknown, path: Path, report: Report): unknown {
  const field = String(path[0]);
  const validate = (input: unknown) => {
    const outcome = rule.standard!["~standard"].validate(input);
    if (!(outcome instanceof Promise)) return outcome;
    outcome.catch(() => {});
    fail(
      "bad-schema",
      `The schema of the field ${show(field)} is async; t.from() takes synchronous ones only.`,
    );
  };
  const outcome = validate(value);
  if (outcome.issues) {
    for (const issue of outcome.issues) {
      const inner = Array.from(issue.path ?? [], (step): Key => {
        const key = isObject(step) ? step.key : step;
        return typeof key === "number" ? key : String(key);
      });
      const found = inner.reduce<unknown>(
        (holder, key) => (isObject(holder) ? holder[key] : undefined),
        value,
      );
      const code = value === undefined ? "missing-field" : "invalid-field";
      report(code, `found ${show(found)}, which its schema refuses: ${issue.message}`, [...path, ...inner]);
    }
    return value;
  }
  if (equalFields(field, outcome.value, value)) return value;
  const output = copyValue(outcome.value, { field });
  const again = validate(output);
  if (again.issues || !equalFields(field, again.value, output)) {
    const message = `its schema turns ${show(value)} into ${show(output)}, which it does not accept as it is, so the tree could not be loaded again. Convert the value before it enters the tree.`;
    report("bad-schema", message, path);
  }
  return output;
}
