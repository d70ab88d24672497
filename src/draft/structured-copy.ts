import type { Draft } from "immer";
import { isSame, toNames, type CompareOptions } from "../value/equals";
import { hash as hashValue } from "../value/hash";
import { isDraft } from "./read";
import { runRecipe, type AnyRecipe } from "./recipe";
import { snapshot } from "./snapshot";

/** Changes a draft in place, or leaves it alone and returns a replacement. */
export type Recipe<T> = (draft: Draft<T>) => T | Draft<T> | void;

export interface StructuredCopyOptions {
  /** Names of fields to leave out, at any depth: `["parent"]` takes in an ESLint AST. */
  readonly omit?: readonly string[];
}

/**
 * An independent, deeply frozen copy. It shares the immutable parts of `value` and copies the mutable
 * ones, so for a tree that is already known to be immutable it costs nothing. Nodes that are class
 * instances become plain objects.
 *
 * With a recipe, the copy has the recipe's changes. With `omit`, it lacks the named fields.
 */
export function structuredCopy<T>(value: T, recipeOrOptions?: Recipe<NoInfer<T>> | StructuredCopyOptions): T;
export function structuredCopy(value: unknown, how?: AnyRecipe | StructuredCopyOptions): unknown {
  if (typeof how !== "function") return snapshot(value, { omit: toNames(how?.omit, "omit") });
  const previous = snapshot(value);
  const result = runRecipe(previous, how, (outcome) => snapshot(outcome, { previous }));
  return isSame(result, previous) ? previous : result;
}

/**
 * A mutable deep copy that shares nothing with `value`, for code that mutates. An object that stands in
 * several places is copied for each, unless it holds over 250,000 objects.
 */
export function thaw<T>(value: T): Draft<T> {
  return snapshot(value, { mode: "thaw" }) as Draft<T>;
}

/** The plain `hash`. A draft is settled first, which costs its changes, where reading through it would cost it all. */
export function hash(value: unknown, options?: CompareOptions): number {
  return hashValue(
    isDraft(value) ? snapshot(value, { omit: toNames(options?.ignore, "ignore") }) : value,
    options,
  );
}
