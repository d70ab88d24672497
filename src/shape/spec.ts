import type { StandardSchemaV1 } from "@standard-schema/spec";

/** What a declaration says of one field or slot. */
export interface Spec {
  readonly type:
    | ("string" | "number" | "boolean" | "oneOf" | "list" | "json" | "unknown" | "from")
    | ("id" | "ref" | "child" | "children");
  readonly optional: boolean;
  readonly nullable: boolean;
  /** The default; `undefined` if there is none. */
  readonly defaultValue: unknown;
  readonly checks: readonly { readonly test: (value: never) => unknown; readonly message: string }[];
  /** Bounds on a number, or on the length of a list of children. */
  readonly min: number;
  readonly max: number;
  readonly integer: boolean;
  /** The literals of `oneOf`, or the kinds and groups of a slot. */
  readonly choices: readonly unknown[];
  readonly item: Spec | undefined;
  readonly standard: StandardSchemaV1 | undefined;
}
