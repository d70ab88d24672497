// Writing and running generated code. Anything reaches it in one of two ways: a name as a string literal, or
// a value by reference.

import { quote } from "../error";
import type { Kind } from "../shape/kind";
import type { Name } from "../shape/node";
import type { Schema } from "../shape/schema";
import { mayHoldObjects, readable } from "../value/list";

/** The only way for a user's text to enter the source. */
export function literal(name: Name): string {
  return typeof name === "string" ? quote(name) : JSON.stringify(name);
}

/**
 * Runs a function's body, and gives its result; `undefined` where the host forbids that. In scope are `more`,
 * `schema`, `kinds` by index, `kindOf(node)`, `readable` and `mayHoldObjects`.
 */
export function evaluate<T>(schema: Schema, more: Record<string, unknown>, body: string): T | undefined {
  const kinds = schema.names.map((name) => schema.kinds.get(name));
  const scope = { schema, kinds, readable, mayHoldObjects, ...more };
  let run: (...values: unknown[]) => T;
  try {
    // eslint-disable-next-line no-new-func
    run = new Function(...Object.keys(scope), `"use strict";\n${kindLookup(schema)}\n${body}`) as never;
  } catch (error) {
    // A host may forbid it with any error, but a syntax error would be ours.
    if (error instanceof SyntaxError) throw error;
    return undefined;
  }
  return run(...Object.values(scope));
}

/** The text for each kind, in the order of their indexes. */
export function eachKind(schema: Schema, write: (kind: Kind, name: Name) => string): string {
  return schema.names.map((name) => write(schema.kinds.get(name)!, name)).join("\n");
}

/**
 * A function `kindOf(node)` that gives the kind of a tagged node, or `undefined`. A `switch`
 * over strings tries them in turn, so beyond a few the lookup is quicker.
 */
function kindLookup(schema: Schema): string {
  if (schema.tagKey === undefined) return "const kindOf = () => undefined;";
  const tag = `node[${literal(schema.tagKey)}]`;
  const cases =
    schema.names.length > 8
      ? ""
      : eachKind(schema, ({ index }, name) => `case ${literal(name)}: return kinds[${index}];`);
  return `function kindOf(node) { const tag = ${tag}; switch (tag) { ${cases} default: return schema.kindFor(tag); } }`;
}

/**
 * Statements that load the fields of the node in the variable `v` into `v0`, `v1` and so on. They return
 * `otherwise` unless it is a literal with no key but those and its tag. Right after the loads, V8 knows the
 * prototype without asking.
 */
export function loadFields({ fields = [], essential }: Kind, v: string, otherwise: string): string {
  return `${fields.map(({ name }, at) => `let ${v}${at} = ${v}[${literal(name)}];`).join(" ")}
    if (Object.getPrototypeOf(${v}) !== Object.prototype) return ${otherwise};
    let ${v}Present = 1 ${fields.map((_, at) => `+ (${v}${at} !== undefined)`).join(" ")};
    for (const key in ${v}) { if (${essential.map((name) => `key !== ${literal(name)}`).join(" && ")}) return ${otherwise}; ${v}Present--; }
    if (${v}Present !== 0) return ${otherwise};`;
}
