// `diff`, `applyPatch` and `merge` as users call them: each admits its trees, and hands them to patch/ or
// merge/.

import { schemaOf } from "../declare/brand";
import { admitAfter, admitTree } from "../edit/admit-tree";
import { transform } from "../edit/draft/write-back";
import { attempt, checkSpelling, fail, show, TreeError } from "../error";
import { admitSharing } from "../pair/share";
import { expectRoot, keepRoot } from "../read/root";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import type { GivenTree, NameIn, RootAfter, Rooted, TreeShape } from "../types/model";
import { isDraft } from "../value/drafts";
import type { Limits } from "../value/limits";
import type { AnyConflict, Conflict, Resolution } from "./merge/conflict";
import { mergeTrees } from "./merge/merge";
import { runOperations } from "./patch/apply";
import { Budget } from "./patch/budget";
import { diffTrees } from "./patch/diff";
import type { Patch } from "./patch/operations";

/**
 * An RFC 6902 patch that turns `a` into `b`, with one operation for each insert, removal, move or changed
 * field. Nodes are paired by id, else by content. The inverse is `diff(Type, b, a)`.
 *
 * With `guard`, `test` operations come first, so that a base that differs where the patch works is refused.
 * They know a node by its id. Without one, they test it whole if it has up to 8 nodes, and else a sample of its
 * values; they also sample the 15 nodes above it, and siblings that look the same.
 */
export function diff<T extends TreeShape>(
  type: T,
  a: GivenTree<T>,
  b: GivenTree<T>,
  options?: { readonly guard?: boolean },
): Patch {
  const schema = schemaOf(type);
  checkSpelling(options, ["guard"]);
  const base = admitTree(schema, a);
  return diffTrees(schema, base, admitVersion(schema, base, b), options?.guard === true, isLoaded(schema, b));
}

/**
 * Applies an RFC 6902 patch, whole or not at all, and checks the result. Moved and untouched subtrees keep
 * their identity.
 *
 * `maxNodes` bounds the operations, and the sum of all that they add and copy. A `copy` also counts itself, each
 * scalar in a list, and each field of a record after the 32nd. The value of a `test` does not count.
 *
 * `maxDepth` bounds the level that anything added, copied or moved down reaches. If you give none, moved values are
 * measured only once the moves have gone down 1,000 levels in all.
 */
export function applyPatch<
  T extends TreeShape,
  Tree extends GivenTree<T>,
  Root extends NameIn<T["~model"]> | undefined = undefined,
>(
  type: T,
  tree: Tree,
  patch: unknown,
  options?: Limits & {
    /** The kind or group that the result's root must be of; in a forest, each top-level node. */
    readonly root?: Root;
  },
): [Root] extends [undefined] ? RootAfter<T["~model"], Tree> : Rooted<T["~model"], NoInfer<Root>>;
export function applyPatch(
  type: TreeShape,
  tree: unknown,
  patch: unknown,
  options?: Limits & { readonly root?: unknown },
): unknown {
  const schema = schemaOf(type);
  checkSpelling(options, ["root", "maxDepth", "maxNodes"]);
  return transform(schema, tree, (before) => {
    const after = runOperations(schema, before, patch, new Budget(schema, options));
    return expectRoot(schema, admitAfter(schema, before, after, "as stored"), options?.root);
  });
}

/**
 * Combines two versions that came from `base`. The tree is always valid. Ours wins a conflict unless
 * `resolve` decides otherwise, and each conflict holds what lost.
 *
 * Different inserts at one place both stay, ours first. With `inserts: "conflict"`, only the winner's do.
 */
export function merge<
  T extends TreeShape,
  Root extends GivenTree<T>,
  Inserts extends "both" | "conflict" = "both",
>(
  type: T,
  base: Root,
  ours: GivenTree<T>,
  theirs: GivenTree<T>,
  options?: {
    readonly resolve?: (conflict: Conflict<Inserts extends "conflict" ? "insert" : never>) => Resolution;
    readonly inserts?: Inserts;
  },
): {
  tree: RootAfter<T["~model"], Root>;
  conflicts: Conflict<Inserts extends "conflict" ? "insert" : never>[];
};
export function merge(
  type: TreeShape,
  base: unknown,
  ours: unknown,
  theirs: unknown,
  options?: { readonly resolve?: (conflict: AnyConflict) => Resolution; readonly inserts?: unknown },
): { tree: unknown; conflicts: AnyConflict[] } {
  const schema = schemaOf(type);
  checkSpelling(options, ["resolve", "inserts"]);
  const { resolve, inserts = "both" } = options ?? {};
  if (inserts !== "both" && inserts !== "conflict")
    fail("bad-argument", `Found ${show(inserts)} as the option inserts; expected "both" or "conflict".`);
  const start = admitTree(schema, base);
  const [mine, yours] = [ours, theirs].map((version) =>
    keepRoot(schema, start, admitVersion(schema, start, version)),
  );
  return mergeTrees(schema, start, mine, yours, resolve, inserts);
}

/** A freshly loaded version is compared with the base, which spares copying, checking and indexing all of it. */
export function admitVersion(schema: Schema, base: Node, version: unknown): Node {
  if (!isLoaded(schema, version)) return admitTree(schema, version);
  const shared = attempt(() => admitSharing(schema, base, version));
  if (!(shared instanceof TreeError)) return shared;
  // As the base's successor it had to keep the type's `root`, which a version to compare with need not.
  if (schema.root === undefined) throw shared;
  return admitTree(schema, version);
}

/** One with meta must keep its own, so it cannot take the base's nodes. */
function isLoaded(schema: Schema, version: unknown): boolean {
  return !schema.meta && !Object.isFrozen(version) && !isDraft(version);
}
