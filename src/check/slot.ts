import { show } from "../error";
import type { Schema } from "../shape/schema";
import type { Slot } from "../shape/slot";
import { listed } from "../suggest";
import { isJsonScalar, isObject } from "../value/object";

/** Why a slot does not take a kind, if it does not. */
export function kindFault({ accepts }: Slot, tag: unknown): string | undefined {
  if (accepts && !accepts.has(tag))
    return `found a node of kind ${show(tag)}; expected ${listed([...accepts])}.`;
  return undefined;
}

/** Why a list cannot have so many children, if it cannot. */
export function lengthFault({ rule }: Slot, length: number): string | undefined {
  if (!rule || (length >= rule.min && length <= rule.max)) return undefined;
  const bound = length < rule.min ? `at least ${rule.min}` : `at most ${rule.max}`;
  return `found ${length} ${length === 1 ? "child" : "children"}; expected ${bound}.`;
}

/** Whether a slot takes a value that is no object, as a hole, a scalar, or data where a carrier might have been. */
export function carries(schema: Schema, slot: Slot, value: unknown): boolean {
  if (slot.rule || isObject(value)) return false;
  return value === null || slot.isWay || (schema.hasScalars && isJsonScalar(value));
}

/** Why a slot cannot be `null` or absent, if it cannot. */
export function vacancyFault(slot: Slot, content: null | undefined): string | undefined {
  const { rule } = slot;
  if (!rule || (content === null ? rule.nullable : rule.optional)) return undefined;
  return `found ${content === null ? "null" : "no value"}; expected ${slot.allows(false) ? "a node" : "a list of nodes"}${rule.nullable ? " or null" : ""}.`;
}
