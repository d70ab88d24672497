// The signatures of the functions that need no tree type.

import type { Draft } from "immer";

/** Changes a draft in place, or leaves it alone and returns a replacement. */
export type Recipe<T> = (draft: Draft<T>) => T | Draft<T> | void;

// `NoInfer` goes round the recipe: round `T`, it would keep `Draft` from taking a union member by member.
export type StructuredCopy = <T>(
  value: T,
  recipeOrOptions?:
    | NoInfer<Recipe<T>>
    | {
        /** Names of fields to leave out, at any depth: `["parent"]` takes in an ESLint AST. */
        readonly omit?: readonly string[];
      },
) => T;

export type Thaw = <T>(value: T) => Draft<T>;
