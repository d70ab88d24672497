// Passes over a whole tree.

import { schemaOf } from "../declare/brand";
import { admitTree } from "../edit/admit-tree";
import { transform } from "../edit/draft/write-back";
import { checkSpelling, fail } from "../error";
import { share as shareTree } from "../pair/share";
import { kindsNamed, tagsTested, toPredicate } from "../read/predicate";
import { expectRoot } from "../read/root";
import { tagsHandled } from "../read/table";
import { toVisitor } from "../read/walk";
import { fastRewrite } from "../rewrite/fast-rewrite";
import { filterTree } from "../rewrite/filter";
import { guardGetters, unguard } from "../rewrite/getters";
import type { Node as AnyNode } from "../shape/node";
import type { Schema } from "../shape/schema";
import { mapChildren as mapNode } from "../rewrite/map-children";
import { normalizerOf } from "../rewrite/normalize";
import { viewOfOriginal } from "../rewrite/original-cursors";
import { rewriteTree, type RewriteOptions } from "../rewrite/rewrite";
import { rewriteTreeAsync, type AsyncRewriteOptions } from "../rewrite/rewrite-async";
import type {
  CursorOf,
  FilterOptions,
  GivenNode,
  Item,
  ModelOf,
  Names,
  NormalizerOptions,
  Rewritten,
  RootOption,
  ShareOptions,
  Test,
} from "../types/arguments";
import type { CoreTreeType, GivenTree, TreeShape } from "../types/model";
import type { ChildOf } from "../types/slots";
import type { AsyncOutcome, Outcome, Rules, Visitor } from "../types/tables";
import { isDraft } from "../value/drafts";

const REWRITE_OPTIONS = ["order", "repeat", "maxPasses", "maxNodes", "root"];

/**
 * Applies rules to the whole tree. A pass sees each node at most once and never enters what a rule
 * returned; its cursors describe the tree as it was before the pass.
 */
export function rewrite<
  T extends TreeShape,
  Tree extends GivenTree<T>,
  Root extends Names<T> | undefined = undefined,
>(
  type: T,
  tree: Tree,
  rules: Visitor<ModelOf<T>, Outcome<Item<T>>>,
  options?: RewriteOptions & RootOption<Root>,
): Rewritten<ModelOf<T>, Tree, NoInfer<Root>>;
export function rewrite(
  type: TreeShape,
  tree: unknown,
  rules: unknown,
  options?: RewriteOptions & RootOption<unknown>,
): unknown {
  checkSpelling(options, REWRITE_OPTIONS);
  const schema = schemaOf(type);
  return runRules(schema, tree, (root) => {
    const rule = toVisitor(schema, rules, viewOfOriginal(schema, root, tree));
    const wanted = tagsHandled(schema, rules);
    const result =
      fastRewrite(schema, root, rule, wanted, options) ?? rewriteTree(schema, root, rule, wanted, options);
    return expectRoot(schema, result, options?.root);
  });
}

/**
 * `rewrite` with rules that may return promises, and the same result. Rules for unrelated nodes overlap. The
 * first failure rejects.
 */
export function rewriteAsync<
  T extends TreeShape,
  Tree extends GivenTree<T>,
  Root extends Names<T> | undefined = undefined,
>(
  type: T,
  tree: Tree,
  rules: Visitor<ModelOf<T>, AsyncOutcome<Item<T>>>,
  options?: AsyncRewriteOptions & RootOption<Root>,
): Promise<Rewritten<ModelOf<T>, Tree, NoInfer<Root>>>;
export async function rewriteAsync(
  type: TreeShape,
  tree: unknown,
  rules: unknown,
  options?: AsyncRewriteOptions & RootOption<unknown>,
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
  const result = await rewriteTreeAsync(schema, guarded, rule, options);
  return expectRoot(schema, unguard(schema, root, guarded, result), options?.root);
}

/**
 * A node with each child replaced by what the rules give for it, checked as by `make`. The rules return what
 * those of `rewrite` do. Given a cursor, it continues that cursor's chain.
 */
export function mapChildren<T extends TreeShape, Parent extends GivenNode<T>>(
  type: T,
  node: Parent | CursorOf<T, Parent>,
  rules: Visitor<ModelOf<T>, Outcome<Item<T>>, ChildOf<ModelOf<T>, Parent>>,
): Parent;
export function mapChildren(type: TreeShape, node: unknown, rules: unknown): unknown {
  return mapNode(schemaOf(type), node, rules);
}

/**
 * A function that applies rules, innermost first, until none changes any node. A rule must depend on its node
 * alone: results are remembered by identity, so after an edit a call costs about the change.
 */
export function normalizer<T extends TreeShape, Root extends Names<T> | undefined = undefined>(
  type: T,
  rules: Rules<ModelOf<T>, Outcome<Item<T>>>,
  options?: NormalizerOptions<Root>,
): <Tree extends GivenTree<T>>(tree: Tree) => Rewritten<ModelOf<T>, Tree, NoInfer<Root>>;
export function normalizer(type: TreeShape, rules: unknown, options?: NormalizerOptions<unknown>): unknown {
  checkSpelling(options, ["root", "maxSteps"]);
  const schema = schemaOf(type);
  kindsNamed(schema, options?.root ?? []);
  const normalize = normalizerOf(schema, rules, options?.maxSteps);
  return (tree: unknown) =>
    runRules(schema, tree, (root) => expectRoot(schema, normalize(root), options?.root));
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
    return filterTree(schema, root, visit, tagsTested(schema, test), options?.descendants === true);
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
  rewrite<Tree extends GivenTree<this>, Root extends Names<this> | undefined = undefined>(
    this: void,
    tree: Tree,
    rules: Visitor<ModelOf<this>, Outcome<Item<this>>>,
    options?: RewriteOptions & RootOption<Root>,
  ): Rewritten<ModelOf<this>, Tree, NoInfer<Root>>;
  /**
   * `rewrite` with rules that may return promises, and the same result. Rules for unrelated nodes overlap. The
   * first failure rejects.
   */
  rewriteAsync<Tree extends GivenTree<this>, Root extends Names<this> | undefined = undefined>(
    this: void,
    tree: Tree,
    rules: Visitor<ModelOf<this>, AsyncOutcome<Item<this>>>,
    options?: AsyncRewriteOptions & RootOption<Root>,
  ): Promise<Rewritten<ModelOf<this>, Tree, NoInfer<Root>>>;
  /**
   * A node with each child replaced by what the rules give for it, checked as by `make`. The rules return what
   * those of `rewrite` do. Given a cursor, it continues that cursor's chain.
   */
  mapChildren<Parent extends GivenNode<this>>(
    this: void,
    node: Parent | CursorOf<this, Parent>,
    rules: Visitor<ModelOf<this>, Outcome<Item<this>>, ChildOf<ModelOf<this>, Parent>>,
  ): Parent;
  /**
   * A function that applies rules, innermost first, until none changes any node. A rule must depend on its node
   * alone: results are remembered by identity, so after an edit a call costs about the change.
   */
  normalizer<Root extends Names<this> | undefined = undefined>(
    this: void,
    rules: Rules<ModelOf<this>, Outcome<Item<this>>>,
    options?: NormalizerOptions<Root>,
  ): <Tree extends GivenTree<this>>(tree: Tree) => Rewritten<ModelOf<this>, Tree, NoInfer<Root>>;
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

export const rewriteFunctions = { rewrite, rewriteAsync, mapChildren, normalizer, filter, share };
