// A spec is what a declaration says of one field or slot, such as `t.number({ min: 0 }).optional()`.

import type { StandardSchemaV1 } from "@standard-schema/spec";
import { putOrDelete, type Container } from "../value/object";

/** What a declaration says of one field or slot. */
export interface Spec {
  readonly type:
    | ("string" | "number" | "boolean" | "oneOf" | "list" | "record" | "json" | "unknown" | "from")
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
  /** Those of `t.object()`. */
  readonly fields?: readonly (readonly [name: string, spec: Spec])[] | undefined;
  readonly standard: StandardSchemaV1 | undefined;
  readonly description?: string;
}

/** Whether a field is a `t.ref()`, or has one in its lists and records. */
export function holdsRefs({ type, item, fields }: Spec): boolean {
  return item ? holdsRefs(item) : fields ? fields.some(([, spec]) => holdsRefs(spec)) : type === "ref";
}

/** The value of a field, with each reference in it changed. */
export function mapRefs(spec: Spec, value: unknown, change: (ref: unknown) => unknown): unknown {
  if (value === undefined || value === null || !holdsRefs(spec)) return value;
  if (spec.item) return (value as unknown[]).map((item) => mapRefs(spec.item!, item, change));
  if (!spec.fields) return change(value);
  const copy: Container = { ...value };
  for (const [name, inner] of spec.fields) putOrDelete(copy, name, mapRefs(inner, copy[name], change));
  return copy;
}

/** Every spec has each key that scalars are checked by, in this order, so that the checking loop sees one shape. */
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

/** Whether any kind of a tree type has a `t.ref()`. */
export function hasRefs({
  kinds,
}: {
  readonly kinds: ReadonlyMap<unknown, { readonly fields?: readonly { readonly spec: Spec }[] | undefined }>;
}): boolean {
  return [...kinds.values()].some(({ fields }) => fields?.some(({ spec }) => holdsRefs(spec)));
}
