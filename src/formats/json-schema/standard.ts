// A tree type as a Standard Schema with a Standard JSON Schema, which is what the clients of models and APIs take.

import type { StandardJSONSchemaV1, StandardSchemaV1 } from "@standard-schema/spec";
import { entriesOf } from "../../declare/options";
import { attempt, TreeError, within } from "../../error";
import { parseTree } from "../../load/parse";
import type { Node } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import { hasRefs } from "../../shape/spec";
import type { Container } from "../../value/object";
import { nullRemovers } from "./strict";
import { jsonSchemaOf } from "./writer";

export function standardSchemaOf(
  schema: Schema,
  root: unknown,
  isStrict: boolean,
): StandardSchemaV1 & StandardJSONSchemaV1 {
  const input = (target: unknown): Container => jsonSchemaOf(schema, { root, target }, isStrict);
  // What cannot be expressed is refused now, and not in the midst of a request.
  input(undefined);
  const load = isStrict ? strictLoader(schema, root) : (value: unknown) => parseTree(schema, value, { root });
  return Object.freeze({
    "~standard": Object.freeze({
      version: 1,
      vendor: "kindtree",
      validate(value: unknown) {
        const tree = attempt(() => load(value));
        return tree instanceof TreeError ? { issues: tree.issues } : { value: tree };
      },
      jsonSchema: Object.freeze({
        input: (options?: { readonly target?: unknown }) => input(options?.target),
        output: (options?: { readonly target?: unknown }) =>
          jsonSchemaOf(schema, { root, target: options?.target }),
      }),
    }),
  });
}

function strictLoader(schema: Schema, root: unknown): (value: unknown) => Node {
  const options = { root, migrate: nullRemovers(schema), newIds: schema.hasIds && !hasRefs(schema) };
  return (value) => {
    const { tree } = Object.fromEntries(entriesOf(value, [], ["tree"], "invalid-field"));
    return within(["tree"], () => parseTree(schema, tree, options));
  };
}
