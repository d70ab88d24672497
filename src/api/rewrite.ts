// Passes over a whole tree.

import { schemaOf } from "../declare/brand";
import { admitTree } from "../edit/admit-tree";
import { transform } from "../edit/draft/write-back";
import { checkSpelling, fail } from "../error";
import { share as shareTree } from "../pair/share";
import { toPredicate } from "../read/predicate";
import { toVisitor } from "../read/walk";
import { fastRewrite } from "../rewrite/fast-rewrite";
import { filterTree } from "../rewrite/filter";
import { guardGetters, unguard } from "../rewrite/getters";
import { viewOfOriginal } from "../rewrite/original-cursors";
import { rewriteTree, type RewriteOptions } from "../rewrite/rewrite";
import { rewriteTreeAsync, type AsyncRewriteOptions } from "../rewrite/rewrite-async";
import type { Node as AnyNode } from "../shape/node";
import type { Schema } from "../shape/schema";
import type { FilterOptions, Item, ModelOf, ShareOptions, Test } from "../types/arguments";
import type { CoreTreeType, GivenTree, RootAfter, TreeShape } from "../types/model";
import type { AsyncOutcome, Outcome, Visitor } from "../types/tables";
import { isDraft } from "../value/drafts";

const REWRITE_OPTIONS = ["order", "repeat", "maxPasses", "maxNodes"];

/**
 * Applies rules to the whole tree. A pass sees each node at most once and never enters what a rule
 * returned; its cursors describe the tree as it was before the pass.
 */
export function rewrite<T extends TreeShape, Tree extends GivenTree<T>>(
  type: T,
  tree: Tree,
  rules: Visitor<ModelOf<T>, Outcome<Item<T>>>,
  options?: RewriteOptions,
): RootAfter<ModelOf<T>, Tree>;
export function rewrite(type: TreeShape, tree: unknown, rules: unknown, options?: RewriteOptions): unknown {
  checkSpelling(options, REWRITE_OPTIONS);
  const schema = schemaOf(type);
  return runRules(schema, tree, (root) => {
    const rule = toVisitor(schema, rules, viewOfOriginal(schema, root, tree));
    return fastRewrite(schema, root, rule, rules, options) ?? rewriteTree(schema, root, rule, options);
  });
}

/**
 * `rewrite` with rules that may return promises, and the same result. Rules for unrelated nodes overlap. The
 * first failure rejects.
 */
export function rewriteAsync<T extends TreeShape, Tree extends GivenTree<T>>(
  type: T,
  tree: Tree,
  rules: Visitor<ModelOf<T>, AsyncOutcome<Item<T>>>,
  options?: AsyncRewriteOptions,
): Promise<RootAfter<ModelOf<T>, Tree>>;
export async function rewriteAsync(
  type: TreeShape,
  tree: unknown,
  rules: unknown,
  options?: AsyncRewriteOptions,
): Promise<unknown> {
  checkSpelling(options, [...REWRITE_OPTIONS, "concurrency", "signal"]);
  const schema = schemaOf(type);
  if (isDraft(tree))
    fail(
      "bad-recipe",
      "Found a draft, which is gone by the time that a rule ends; expected a tree. Await first, then edit.",
    );
  const root = admitTree(schema, tree);
  const guarded = guardGetters(schema, root, tree);
  const rule = toVisitor(schema, rules, viewOfOriginal(schema, guarded, tree));
  return unguard(schema, root, guarded, await rewriteTreeAsync(schema, guarded, rule, options));
}

/** Keeps the root, the nodes that pass a test and their ancestors, and what required slots need. */
export function filter<T extends TreeShape, Tree extends GivenTree<T>>(
  type: T,
  tree: Tree,
  test: Test<T>,
  options?: FilterOptions,
): Tree;
export function filter(type: TreeShape, tree: unknown, test: unknown, options?: FilterOptions): unknown {
  checkSpelling(options, ["descendants"]);
  const schema = schemaOf(type);
  const passes = toPredicate(schema, test);
  return runRules(schema, tree, (root) => {
    const visit = toVisitor(schema, passes, viewOfOriginal(schema, root, tree));
    return filterTree(schema, root, visit, options?.descendants === true);
  });
}

/** A tree equal to `next` that reuses each equal subtree of `previous`, also one that shifted or moved. */
export function share<T extends TreeShape, Tree extends GivenTree<T>>(
  type: T,
  previous: GivenTree<T>,
  next: Tree,
  options?: ShareOptions,
): Tree;
export function share(type: TreeShape, previous: unknown, next: unknown, options?: ShareOptions): unknown {
  checkSpelling(options, ["once"]);
  return shareTree(schemaOf(type), previous, next, options?.once === true);
}

/** Runs a pass that calls a user's function on each node, on a tree or through a draft. */
function runRules(schema: Schema, tree: unknown, pass: (root: AnyNode) => AnyNode): AnyNode {
  return transform(schema, tree, (root) => {
    const guarded = guardGetters(schema, root, tree);
    return unguard(schema, root, guarded, pass(guarded));
  });
}

/** These functions as a tree type of the main entry holds them. */
export interface RewriteMethods extends CoreTreeType {
  /**
   * Applies rules to the whole tree. A pass sees each node at most once and never enters what a rule
   * returned; its cursors describe the tree as it was before the pass.
   */
  rewrite<Tree extends GivenTree<this>>(
    this: void,
    tree: Tree,
    rules: Visitor<ModelOf<this>, Outcome<Item<this>>>,
    options?: RewriteOptions,
  ): RootAfter<ModelOf<this>, Tree>;
  /**
   * `rewrite` with rules that may return promises, and the same result. Rules for unrelated nodes overlap. The
   * first failure rejects.
   */
  rewriteAsync<Tree extends GivenTree<this>>(
    this: void,
    tree: Tree,
    rules: Visitor<ModelOf<this>, AsyncOutcome<Item<this>>>,
    options?: AsyncRewriteOptions,
  ): Promise<RootAfter<ModelOf<this>, Tree>>;
  /** Keeps the root, the nodes that pass a test and their ancestors, and what required slots need. */
  filter<Tree extends GivenTree<this>>(
    this: void,
    tree: Tree,
    test: Test<this>,
    options?: FilterOptions,
  ): Tree;
  /** A tree equal to `next` that reuses each equal subtree of `previous`, also one that shifted or moved. */
  share<Tree extends GivenTree<this>>(
    this: void,
    previous: GivenTree<this>,
    next: Tree,
    options?: ShareOptions,
  ): Tree;
}

export const rewriteFunctions = { rewrite, rewriteAsync, filter, share };
