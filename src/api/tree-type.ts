// What a tree type holds. One of `kindtree/core` has only its constructors; one of the main entry also has
// each function of this folder, bound to it.
//
// To add a function, give it a place in the file of its topic: its signature and body, its signature as a
// method, and its name in the file's last line. Then list it in core.ts. It has two signatures because the
// compiler cannot derive one from the other: a mapped function loses its overloads and type parameters.

import type { StandardSchemaV1 } from "@standard-schema/spec";
import { brand, schemaOf } from "../declare/brand";
import type { Schema } from "../shape/schema";
import type { FieldsArgument } from "../types/arguments";
import type { CoreTreeType, Model, TreeShape } from "../types/model";
import { dispatchFunctions, type DispatchMethods } from "./dispatch";
import { editFunctions, type EditMethods } from "./edit";
import { loadFunctions, safeParse, type LoadMethods } from "./load";
import { measureFunctions, type MeasureMethods } from "./measure";
import { nodeFunctions, type NodeMethods } from "./nodes";
import { readFunctions, type ReadMethods } from "./read";
import { rewriteFunctions, type RewriteMethods } from "./rewrite";
import { valueFunctions, type ValueMethods } from "./values";

/** What a tree type holds: its functions (`"main"`), just its constructors (`"core"`), or neither (`"shape"`). */
export type Entry = "main" | "core" | "shape";

/** A tree type of `kindtree/core`. Its functions are exports, which take it first. */
export interface CoreTree<M extends Model> extends CoreTreeType {
  readonly "~model": M;
  readonly make: {
    readonly [Kind in keyof M["nodes"]]: (...fields: FieldsArgument<M, Kind>) => M["nodes"][Kind];
  };
}

/** A tree type and its functions. None uses `this`, so they can be taken out of it. */
export interface TreeType<M extends Model, Tree = M["tree"]> extends AnyTreeType {
  readonly "~model": M;
  readonly "~standard": StandardSchemaV1.Props<Tree, Tree>;
  readonly make: CoreTree<M>["make"];
}

// The signatures read their types from `this`, so in a helper that is generic in `T` they speak of `T`'s nodes.

/** Any tree type that holds its functions: `function size<T extends AnyTreeType>(Type: T, tree: TreeOf<T>)`. */
export interface AnyTreeType
  extends
    NodeMethods,
    DispatchMethods,
    ReadMethods,
    MeasureMethods,
    EditMethods,
    RewriteMethods,
    ValueMethods,
    LoadMethods {
  /** A tree type is itself a Standard Schema, which validates as `safeParse` does. */
  readonly "~standard": StandardSchemaV1.Props<unknown, unknown>;
}

/** The signatures of `kindtree/core`, by the names that a tree type of the main entry has for them. */
export type Functions = ReturnType<typeof allFunctions>;

function allFunctions() {
  return {
    ...nodeFunctions,
    ...dispatchFunctions,
    ...readFunctions,
    ...measureFunctions,
    ...editFunctions,
    ...rewriteFunctions,
    ...valueFunctions,
    ...loadFunctions,
  };
}

/** A tree type of `kindtree/core`, which holds no more than it takes to make nodes. */
export function coreTypeOf(schema: Schema, make: object, more?: object): object {
  return brand(schema, { make, kinds: Object.freeze([...schema.names]), ...more });
}

/** The runtime side of `extend` and `without`, which only a defined tree type has. */
export type Derivers = Partial<Record<"extend" | "without", (...args: unknown[]) => object>>;

/** The main entry's tree type for one of `kindtree/core`. */
export function bind(core: object & Derivers): object {
  const schema = schemaOf(core);
  const type: Record<string, unknown> = { ...core };
  for (const [name, action] of Object.entries(allFunctions()) as [string, (...args: unknown[]) => unknown][])
    type[name] = action.bind(undefined, core);
  for (const name of ["extend", "without"] as const)
    if (core[name]) type[name] = (...args: unknown[]) => bind(core[name]!(...args));
  type["~standard"] = Object.freeze({
    version: 1,
    vendor: "kindtree",
    validate(value: unknown) {
      const result = safeParse(core as TreeShape, value);
      return result.ok ? { value: result.value } : { issues: result.issues };
    },
  });
  return brand(schema, type, bind);
}
