import { show } from "../error";
import type { SlotRule } from "../shape/schema";
import { listed } from "../suggest";

/** Why a slot does not take a kind, if it does not. */
export function kindFault({ accepts }: SlotRule, tag: unknown): string | undefined {
  if (accepts && !accepts.has(tag))
    return `found a node of kind ${show(tag)}; expected ${listed([...accepts])}.`;
  return undefined;
}

/** Why a list cannot have so many children, if it cannot. */
export function lengthFault({ rule }: SlotRule, length: number): string | undefined {
  if (!rule || (length >= rule.min && length <= rule.max)) return undefined;
  const bound = length < rule.min ? `at least ${rule.min}` : `at most ${rule.max}`;
  return `found ${length} ${length === 1 ? "child" : "children"}; expected ${bound}.`;
}

/** What a single slot holds once its node is gone: `null`, or `undefined` for no key at all. */
export function vacancy({ rule }: SlotRule): null | undefined {
  return !rule || rule.nullable ? null : undefined;
}

export function isRequired({ rule }: SlotRule): boolean {
  return rule !== undefined && !rule.optional && !rule.nullable;
}

/** What a single slot holds once these nodes replace its own. `admit` refuses it if they are too many or too few. */
export function soleContent(slot: SlotRule, nodes: readonly unknown[]): unknown {
  return nodes.length > 1 ? nodes : nodes.length ? nodes[0] : isRequired(slot) ? null : vacancy(slot);
}

/** The fewest children that a slot can have. */
export function leastChildren(slot: SlotRule): number {
  return !isRequired(slot) ? 0 : slot.rule!.type === "child" ? 1 : slot.rule!.min;
}
