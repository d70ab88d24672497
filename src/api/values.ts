// Copying, comparing and hashing: first for any value, then for a tree type, which knows its meta and parent
// links.

import type { Draft } from "immer";
import { admit } from "../check/admit";
import { schemaOf } from "../declare/brand";
import { runRecipe } from "../edit/draft/recipe";
import { checkSpelling } from "../error";
import { thawTree } from "../read/thaw";
import { differenceIn } from "../shape/kernels";
import { nodeScope } from "../shape/scope";
import type { ModelOf, Readable } from "../types/arguments";
import type { Thawed } from "../types/drafts";
import type { CoreTreeType, TreeShape } from "../types/model";
import { isDraft } from "../value/drafts";
import { toNames, type CompareOptions } from "../value/equals";
import { fastCopy } from "../value/fast-copy";
import { digester, toNumber } from "../value/hash";
import { isObject } from "../value/object";
import { isSame, looseDifference } from "../value/same";
import type { Scope } from "../value/scope";
import { gettersOf } from "../value/value-type";

/** Changes a draft in place, or leaves it alone and returns a replacement. */
export type Recipe<T> = (draft: Draft<T>) => T | Draft<T> | void;

/**
 * An independent, deeply frozen copy. It shares the immutable parts of `value` and copies the mutable
 * ones, so for a tree that is already known to be immutable it costs nothing. Nodes that are class
 * instances become plain objects.
 *
 * With a recipe, the copy has the recipe's changes. With `omit`, it lacks the named fields.
 */
export function structuredCopy<T>(
  value: T,
  // `NoInfer` goes round the recipe: round `T`, it would keep `Draft` from taking a union member by member.
  recipeOrOptions?:
    | NoInfer<Recipe<T>>
    | {
        /** Names of fields to leave out, at any depth: `["parent"]` takes in an ESLint AST. */
        readonly omit?: readonly string[];
      },
): T;
export function structuredCopy(value: unknown, how?: Recipe<never> | { omit?: readonly string[] }): unknown {
  if (typeof how !== "function") {
    checkSpelling(how, ["omit"]);
    return fastCopy(value, { omit: toNames(how?.omit, "omit") });
  }
  const previous = fastCopy(value);
  const result = runRecipe(previous, how, (outcome) => fastCopy(outcome, { previous }));
  return isSame(previous, result) ? previous : result;
}

/**
 * A mutable deep copy that shares nothing with `value`, for code that mutates. An object that stands in
 * several places is copied for each, unless it holds over 250,000 objects.
 */
export function thaw<T>(value: T): Draft<T> {
  return fastCopy(value, { mode: "thaw" }) as Draft<T>;
}

/**
 * A safe integer that is the same for equal values, in every process. It is not cryptographic, and may
 * change between releases, so do not store it. After an edit, it costs about as much as the edit did.
 */
export function hash(value: unknown, options?: CompareOptions): number {
  checkSpelling(options, ["ignore"]);
  const ignore = toNames(options?.ignore, "ignore");
  // Copying a draft costs its changes, where reading through it would cost all of it.
  const data = isDraft(value) ? fastCopy(value, { omit: ignore }) : value;
  return toNumber(digester(data, ignore)(data));
}

/** The plain `equals`, for which `meta` and `parent` do not count. */
export function treeEquals<T extends TreeShape>(type: T, a: Readable<T>, b: Readable<T>): boolean;
export function treeEquals(type: TreeShape, a: unknown, b: unknown): boolean {
  const schema = schemaOf(type);
  const isEqualIn = (scope?: Scope): boolean => !differenceIn(schema, a, b, scope, looseDifference);
  // Without meta, a scope only says which class instances are nodes, and following it takes twice as long.
  const isPlainToSee =
    !schema.meta && [a, b].every((tree) => !isObject(tree) || gettersOf(tree).length === 0);
  return (isPlainToSee && isEqualIn()) || isEqualIn(nodeScope(schema));
}

/** The plain `hash`, for which `meta` and `parent` do not count. */
export function treeHash<T extends TreeShape>(type: T, tree: Readable<T>): number;
export function treeHash(type: TreeShape, tree: unknown): number {
  const schema = schemaOf(type);
  const value = isDraft(tree) ? admit(schema, tree, { slot: schema.top }) : tree;
  return toNumber(digester(value)(value, nodeScope(schema)));
}

/** A mutable copy for a printer or a later plugin, with its `parent` links put back. */
export function treeThaw<T extends TreeShape, Tree extends Readable<T>>(
  type: T,
  tree: Tree,
): Thawed<ModelOf<T>, Tree>;
export function treeThaw(type: TreeShape, tree: unknown): unknown {
  return thawTree(schemaOf(type), tree);
}

/** These functions as a tree type of the main entry holds them. */
export interface ValueMethods extends CoreTreeType {
  /** The plain `equals`, for which `meta` and `parent` do not count. */
  equals(this: void, a: Readable<this>, b: Readable<this>): boolean;
  /** The plain `hash`, for which `meta` and `parent` do not count. */
  hash(this: void, tree: Readable<this>): number;
  /** A mutable copy for a printer or a later plugin, with its `parent` links put back. */
  thaw<Tree extends Readable<this>>(this: void, tree: Tree): Thawed<ModelOf<this>, Tree>;
}

export const valueFunctions = { equals: treeEquals, hash: treeHash, thaw: treeThaw };
