// The types of `t` and of the fields and slots that it builds.

import type { StandardSchemaV1 } from "@standard-schema/spec";

/** Any value that JSON can hold. */
export type Json = string | number | boolean | null | JsonList | JsonRecord;
// Interfaces stop immer's Draft<Json> from unfolding without end.
export interface JsonList extends Array<Json> {}
export interface JsonRecord {
  [key: string]: Json;
}

/** A `"defaulted"` field is always on the node, but may be left out of a constructor's argument. */
export type Presence = "required" | "optional" | "defaulted";

/** A declared field that holds data. `Value` is what nodes hold, and `Input` what constructors take. */
export interface Field<Value, P extends Presence = "required", Input = Value> {
  /** For inference only; absent at run time. */
  readonly "~field": { readonly value: Value; readonly input: Input; readonly presence: P };
  /** The field may be absent. */
  optional(): Field<Value, "optional", Input>;
  /** The field may hold `null`. */
  nullable(): Field<Value | null, P, Input | null>;
  /** Where the field is left out, it gets this value. */
  default(value: Input): Field<Value, "defaulted", Input>;
  /** Refuses, with `message`, a value that fails the predicate. It is not asked about `null` or absence. */
  check(predicate: (value: NonNullable<Value>) => boolean, message: string): Field<Value, P, Input>;
  /** Says what the field is for. The text is its `description` in JSON Schema. */
  describe(text: string): Field<Value, P, Input>;
}

/** A declared field that holds nodes of the kinds and groups in `Names`, or of any kind if that is `never`. */
export interface Slot<Names, Many extends boolean, P extends Presence, Null = never> {
  /** For inference only; absent at run time. */
  readonly "~slot": { readonly names: Names; readonly many: Many; readonly presence: P; readonly null: Null };
  /** The slot may be absent. */
  optional(): Slot<Names, Many, "optional", Null>;
  /** The slot may hold `null`. */
  nullable(): Slot<Names, Many, P, null>;
  /** Where the slot is left out, it gets this value. */
  default(value: Content<Many> | Null): Slot<Names, Many, "defaulted", Null>;
  /** Refuses, with `message`, contents that fail the predicate. For typed nodes, use the option `checks`. */
  check(predicate: (value: Content<Many>) => boolean, message: string): Slot<Names, Many, P, Null>;
  /** Says what the slot is for. The text is its `description` in JSON Schema. */
  describe(text: string): Slot<Names, Many, P, Null>;
  /** The fewest children that the list may have. */
  min(this: Slot<Names, true, P, Null>, count: number): Slot<Names, Many, P, Null>;
  /** The most children that the list may have. */
  max(this: Slot<Names, true, P, Null>, count: number): Slot<Names, Many, P, Null>;
}

/** As `NoInfer`, but it leaves no trace in a hover. */
type Given<T> = [T][T extends unknown ? 0 : never];

type Content<Many> = Many extends true ? readonly Record<string, unknown>[] : Record<string, unknown>;

type PresenceOf<Input, Value> = undefined extends Input
  ? undefined extends Value
    ? "optional"
    : "defaulted"
  : "required";

type AnyFields = { readonly [name: string]: Pick<Field<unknown, Presence, unknown>, "~field"> };

/** The record of some fields, in which those of a presence in `Lacking` may be left out. */
type RecordOf<Fields extends AnyFields, Side extends "value" | "input", Lacking> = {
  readonly [
    Key in keyof Fields as Fields[Key]["~field"]["presence"] extends Lacking ? never : Key
  ]: Fields[Key]["~field"][Side];
} & {
  readonly [
    Key in keyof Fields as Fields[Key]["~field"]["presence"] extends Lacking ? Key : never
  ]?: Fields[Key]["~field"][Side];
} extends infer Parts
  ? { [Key in keyof Parts]: Parts[Key] }
  : never;

export interface FieldBuilders {
  /** A string. */
  string(): Field<string>;
  /** A finite number. The bounds are inclusive. */
  number(options?: { min?: number; max?: number; integer?: boolean }): Field<number>;
  /** `true` or `false`. */
  boolean(): Field<boolean>;
  /** One of the given literals. */
  oneOf<const L extends readonly (string | number | boolean | null)[]>(...literals: L): Field<L[number]>;
  /** A list of data. For a list of nodes, use `children`. */
  list<Value, Input>(item: Field<Value, "required", Input>): Field<Value[], "required", readonly Input[]>;
  /** A record of data with these fields, and no others. A `t.ref()` in it is followed like any other. */
  object<Fields extends AnyFields>(
    fields: Fields,
  ): Field<
    RecordOf<Fields, "value", "optional">,
    "required",
    RecordOf<Fields, "input", "optional" | "defaulted">
  >;
  /** Any JSON data. It is checked to be JSON, not to be a `T`. */
  json<T = Json>(): Field<Given<T>>;
  /** Any value at all, unchecked. */
  unknown<T = unknown>(): Field<Given<T>>;
  /** The id of another node. It may dangle. `duplicate` points it at the copy. */
  ref<Id extends string | number = string>(): Field<Given<Id>>;
  /** A field checked by a synchronous Standard Schema. Nodes hold its output, which it must accept in turn. */
  from<Input, Value>(schema: StandardSchemaV1<Input, Value>): Field<Value, PresenceOf<Input, Value>, Input>;
  /** One node of these kinds or groups; with no argument, of any kind. */
  child<const Names extends readonly string[] = []>(...names: Names): Slot<Names[number], false, "required">;
  /** A list of nodes of these kinds or groups; with no argument, of any kind. It is empty if left out. */
  children<const Names extends readonly string[] = []>(
    ...names: Names
  ): Slot<Names[number], true, "defaulted">;
}
