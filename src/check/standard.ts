// Checks a `t.from()` field by its Standard Schema, such as one of zod or valibot.

import type { StandardSchemaV1 } from "@standard-schema/spec";
import { fail, quote, show, type Key, type Path, type Report } from "../error";
import { copyValue } from "../value/copy";
import { isObject, isPromise } from "../value/object";
import { isSameData } from "../value/same";

/** Checks a field by its Standard Schema. A stored tree is checked again when it is loaded, so an output must itself pass, unchanged. */
export function checkStandard(
  standard: StandardSchemaV1,
  value: unknown,
  path: Path,
  report: Report,
): unknown {
  const field = String(path[0]);
  const outcome = validate(standard, value, field);
  if (outcome.issues) {
    for (const issue of outcome.issues.length ? outcome.issues : [{ message: "it gave no reason." }]) {
      const inner = Array.from(issue.path ?? [], (step): Key => {
        const key = isObject(step) ? step.key : step;
        return typeof key === "number" ? key : String(key);
      });
      const found = inner.reduce<unknown>((held, key) => (isObject(held) ? held[key] : undefined), value);
      const code = value === undefined ? "missing-field" : "invalid-field";
      report(code, `found ${show(found)}, which its schema refuses: ${issue.message}`, [...path, ...inner]);
    }
    return value;
  }
  if (isSameData(field, outcome.value, value)) return value;
  const output = copyValue(outcome.value, { field });
  const again = validate(standard, output, field);
  if (again.issues || !isSameData(field, again.value, output)) {
    const message = `its schema turns ${show(value)} into ${show(output)}, which it does not accept as it is, so the tree could not be loaded again. Convert the value before it enters the tree.`;
    report("bad-schema", message, path);
  }
  return output;
}

function validate(
  standard: StandardSchemaV1,
  value: unknown,
  field: string,
): StandardSchemaV1.Result<unknown> {
  const outcome: unknown = standard["~standard"].validate(value);
  if (!isPromise(outcome)) {
    if (isObject(outcome) && (outcome.issues ? Array.isArray(outcome.issues) : "value" in outcome))
      return outcome as never;
    fail(
      "bad-schema",
      `The schema of the field ${show(field)} gave ${show(outcome)}; expected { value } or { issues }.`,
    );
  }
  // Where one of its callbacks throws, zod gives a rejected promise. Only its own `parse` shows the error at once.
  try {
    (standard as { parse?(value: unknown): unknown }).parse?.(value);
  } catch (error) {
    const message = String(isObject(error) ? error.message : error);
    if (!/parseAsync/.test(message)) return { issues: [{ message: `it threw ${quote(message)}.` }] };
  }
  fail(
    "bad-schema",
    `The schema of the field ${show(field)} is async; t.from() takes synchronous ones only.`,
  );
}
