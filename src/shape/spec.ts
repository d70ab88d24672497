// A spec is what a declaration says of one field or slot, such as `t.number({ min: 0 }).optional()`.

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

/** Whether a field is a `t.ref()`, or a list of them at any depth. */
export function holdsRefs(spec: Spec): boolean {
  return spec.item ? holdsRefs(spec.item) : spec.type === "ref";
}

/** The value of a field that holds references, with each of them changed. */
export function mapRefs(value: unknown, change: (ref: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => mapRefs(item, change));
  return value === undefined || value === null ? value : change(value);
}

/** Every rule has every key, in this order, so that the checking loop sees one shape. */
export function specOf(type: Spec["type"], details?: Partial<Spec>): Spec {
  return {
    type,
    optional: false,
    nullable: false,
    defaultValue: undefined,
    checks: [],
    min: -Infinity,
    max: Infinity,
    integer: false,
    choices: [],
    item: undefined,
    standard: undefined,
    ...details,
  };
}

export function isSlot({ type }: Spec): boolean {
  return type === "child" || type === "children";
}
