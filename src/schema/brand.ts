import { fail, show } from "../error";
import type { Schema } from "../shape/schema";

/** Registered, so that the ESM build and the CommonJS one take each other's tree types. */
const SCHEMA = /* @__PURE__ */ Symbol.for("kindtree.schema");

/** Makes a tree type of an object of functions. */
export function brand<T extends object>(schema: Schema, functions: T): T {
  return Object.freeze(Object.defineProperty(functions, SCHEMA, { value: schema }));
}

/** The compiled schema behind a tree type. */
export function schemaOf(type: object): Schema {
  return (
    (type as { readonly [SCHEMA]?: Schema } | undefined)?.[SCHEMA] ??
    fail(
      "bad-argument",
      `Found ${show(type)} as a tree type; expected what defineTree or describeTree returns.`,
    )
  );
}
