// What a slot takes: which kinds, how many nodes, and what beside nodes.

import { listNames, show } from "../error";
import type { Schema } from "../shape/schema";
import type { Slot } from "../shape/slot";
import { isJsonScalar, isObject } from "../value/object";

/** Why a slot does not take a kind, if it does not. */
export function kindFault({ accepts }: Slot, tag: unknown): string | undefined {
  if (accepts && !accepts.has(tag))
    return `found a node of kind ${show(tag)}; expected ${listNames([...accepts])}.`;
  return undefined;
}

/** Why a list cannot have so many children, if it cannot. */
export function lengthFault({ spec }: Slot, length: number): string | undefined {
  if (!spec || (length >= spec.min && length <= spec.max)) return undefined;
  const bound = length < spec.min ? `at least ${spec.min}` : `at most ${spec.max}`;
  return `found ${length} ${length === 1 ? "child" : "children"}; expected ${bound}.`;
}

/** Whether a slot takes a value that is no object, as a hole, a scalar, or data where a carrier might have been. */
export function takesScalar(schema: Schema, slot: Slot, value: unknown): boolean {
  if (slot.spec || isObject(value)) return false;
  return value === null || slot.holdsCarriers || ((schema.hasScalars || slot.isAuto) && isJsonScalar(value));
}

/** Why a slot cannot be `null` or absent, if it cannot. */
export function emptyFault(slot: Slot, content: null | undefined): string | undefined {
  const { spec } = slot;
  if (!spec || (content === null ? spec.nullable : spec.optional)) return undefined;
  return `found ${content === null ? "null" : "no value"}; expected ${slot.allows(false) ? "a node" : "a list of nodes"}${spec.nullable ? " or null" : ""}.`;
}
