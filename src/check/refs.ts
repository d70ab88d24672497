import type { Spec } from "../shape/spec";

/** Whether a field is a `t.ref()`, or a list of them at any depth. */
export function holdsRefs(spec: Spec): boolean {
  return spec.item ? holdsRefs(spec.item) : spec.type === "ref";
}

/** The value of a field that holds references, with each of them changed. */
export function mapRefs(value: unknown, change: (ref: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => mapRefs(item, change));
  return value === undefined || value === null ? value : change(value);
}
