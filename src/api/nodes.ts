// Making a node of a kind that is chosen at run time, and asking what kind a value is.

import { schemaOf } from "../declare/brand";
import { createNode, kindNamed } from "../declare/make";
import { kindTest } from "../read/predicate";
import type { FieldsArgument, ModelOf, Names, Node, Resolved, Wide } from "../types/arguments";
import type { CoreTreeType, KindIn, Named, TreeShape } from "../types/model";
import { isObject } from "../value/object";

/** Like `make`, with the kind chosen at run time, by its name or an alias. */
export function create<
  T extends TreeShape,
  const Name extends KindIn<ModelOf<T>> | keyof ModelOf<T>["aliases"],
>(
  type: T,
  name: Name,
  ...fields: FieldsArgument<ModelOf<T>, Resolved<ModelOf<T>, Name>>
): Named<ModelOf<T>, Resolved<ModelOf<T>, Name>>;
export function create<T extends TreeShape, Name extends string | number>(
  type: T,
  name: Name & (Wide<Name> | ModelOf<T>["ifGeneric"]),
  fields?: object,
): Node<T>;
export function create(type: TreeShape, name: unknown, fields?: unknown): unknown {
  return createNode(schemaOf(type), name, fields);
}

/** Whether `create` knows a name. */
export function has(type: TreeShape, name: unknown): boolean {
  return kindNamed(schemaOf(type), name) !== undefined;
}

/** Whether a value has the tag of a kind or group. It checks no field; `parse` does. */
export function is<T extends TreeShape, Name extends Names<T>>(
  type: T,
  value: unknown,
  name: Name,
): value is Named<ModelOf<T>, Name>;
export function is(type: TreeShape, value: unknown, name: unknown): boolean {
  const isOfKind = kindTest(schemaOf(type), name);
  return isObject(value) && isOfKind(value);
}

/** These functions as a tree type of the main entry holds them. */
export interface NodeMethods extends CoreTreeType {
  /** Like `make`, with the kind chosen at run time, by its name or an alias. */
  create<const Name extends KindIn<ModelOf<this>> | keyof ModelOf<this>["aliases"]>(
    this: void,
    name: Name,
    ...fields: FieldsArgument<ModelOf<this>, Resolved<ModelOf<this>, Name>>
  ): Named<ModelOf<this>, Resolved<ModelOf<this>, Name>>;
  create<Name extends string | number>(
    this: void,
    name: Name & (Wide<Name> | ModelOf<this>["ifGeneric"]),
    fields?: object,
  ): Node<this>;
  /** Whether `create` knows a name. */
  has(this: void, name: unknown): boolean;
  /** Whether a value has the tag of a kind or group. It checks no field; `parse` does. */
  is<Name extends Names<this>>(this: void, value: unknown, name: Name): value is Named<ModelOf<this>, Name>;
}

export const nodeFunctions = { create, has, is };
