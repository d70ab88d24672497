import { runRecipe, type AnyRecipe } from "../edit/draft/recipe";
import { isDraft } from "../value/drafts";
import { isSame, toNames, type CompareOptions } from "../value/equals";
import { fastCopy } from "../value/fast-copy";
import { hash as hashValue } from "../value/hash";

export function structuredCopy(
  value: unknown,
  how?: AnyRecipe | { readonly omit?: readonly string[] },
): unknown {
  if (typeof how !== "function") return fastCopy(value, { omit: toNames(how?.omit, "omit") });
  const previous = fastCopy(value);
  const result = runRecipe(previous, how, (outcome) => fastCopy(outcome, { previous }));
  return isSame(result, previous) ? previous : result;
}

export function thaw(value: unknown): unknown {
  return fastCopy(value, { mode: "thaw" });
}

/** The plain `hash`. A draft is settled first, which costs its changes, where reading through it would cost it all. */
export function hash(value: unknown, options?: CompareOptions): number {
  return hashValue(
    isDraft(value) ? fastCopy(value, { omit: toNames(options?.ignore, "ignore") }) : value,
    options,
  );
}
