// The hidden link from the tree type that a user holds to its schema.

import { fail, failAs } from "../error";
import type { Schema } from "../shape/schema";

/** Registered, so that the ESM build and the CommonJS one take each other's tree types. */
const SCHEMA = /* @__PURE__ */ Symbol.for("kindtree.schema");

/** Gives the tree type of the main entry for one of `kindtree/core`. */
type Binder = (core: object) => object;

type Branded = { readonly [SCHEMA]?: { readonly schema: Schema; readonly binder?: Binder } } | undefined;

/** Makes a tree type of an object of functions. */
export function brand<T extends object>(schema: Schema, functions: T, binder?: Binder): T {
  return Object.freeze(Object.defineProperty(functions, SCHEMA, { value: { schema, binder } }));
}

/** What bound a tree type's functions to it, if it has them. */
export function binderOf(type: object): Binder | undefined {
  return (type as Branded)?.[SCHEMA]?.binder;
}

/** The compiled schema behind a tree type. */
export function schemaOf(type: object): Schema {
  return (
    (type as Branded)?.[SCHEMA]?.schema ??
    failAs(type, "a tree type", "what defineTree or describeTree returns")
  );
}

/** The schema of a tree type that must have ids. `who` begins the reason, as in "rows name". */
export function schemaWithIds(type: object, who: string): Schema {
  const schema = schemaOf(type);
  if (schema.hasIds) return schema;
  fail(
    "bad-argument",
    `Found a tree type without the option \`id\`; expected one with it, as ${who} nodes by id.`,
  );
}
