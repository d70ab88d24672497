import { isDraft } from "../edit/draft/read";
import { runRecipe, type AnyRecipe } from "../edit/draft/recipe";
import { snapshot } from "../edit/draft/snapshot";
import { isSame, toNames, type CompareOptions } from "../value/equals";
import { hash as hashValue } from "../value/hash";

export function structuredCopy(
  value: unknown,
  how?: AnyRecipe | { readonly omit?: readonly string[] },
): unknown {
  if (typeof how !== "function") return snapshot(value, { omit: toNames(how?.omit, "omit") });
  const previous = snapshot(value);
  const result = runRecipe(previous, how, (outcome) => snapshot(outcome, { previous }));
  return isSame(result, previous) ? previous : result;
}

export function thaw(value: unknown): unknown {
  return snapshot(value, { mode: "thaw" });
}

/** The plain `hash`. A draft is settled first, which costs its changes, where reading through it would cost it all. */
export function hash(value: unknown, options?: CompareOptions): number {
  return hashValue(
    isDraft(value) ? snapshot(value, { omit: toNames(options?.ignore, "ignore") }) : value,
    options,
  );
}
