// `delta` and `applyDelta` as users call them.

import { schemaWithIds } from "../../declare/brand";
import { entriesOf } from "../../declare/options";
import { admitTree } from "../../edit/admit-tree";
import { transform } from "../../edit/draft/write-back";
import type { GivenTree, NodeOf, RootAfter, TreeShape } from "../../types/model";
import { copyValue } from "../../value/copy";
import { undrafted } from "../../value/fast-copy";
import type { Limits } from "../../value/limits";
import { admitVersion } from "../api";
import type { Conflict, Resolution } from "../merge/conflict";
import { applyChanges, type DeltaOptions } from "./apply";
import { changesBetween } from "./delta";
import type { Delta } from "./format";

/**
 * The changes that turn `a` into `b`, by id, at the cost of the change. Each node needs an id. The inverse is
 * `delta(Type, b, a)`.
 */
export function delta<T extends TreeShape>(type: T, a: GivenTree<T>, b: GivenTree<T>): Delta<NodeOf<T>>;
export function delta(type: TreeShape, a: unknown, b: unknown): unknown {
  const schema = schemaWithIds(type, "a delta names");
  const base = admitTree(schema, a);
  const changes = changesBetween(schema, base, admitVersion(schema, base, b));
  return copyValue({ version: 1, changes });
}

/**
 * Makes the changes of a delta in any version of its tree, which counts as "ours". The result is always valid, and
 * `conflicts` has what did not fit. The delta need not be trusted. Apply each one once.
 *
 * `maxNodes` bounds the changes and all objects in them together. Each change that would be invalid costs a few passes
 * over the lists above it, and those count towards it as lists do in `parse`.
 */
export function applyDelta<T extends TreeShape, Root extends GivenTree<T>>(
  type: T,
  tree: Root,
  delta: unknown,
  options?: Limits & {
    /** Decides a conflict in a field, or over the removal of what has changed. Ours wins without it. */
    readonly resolve?: (conflict: Conflict) => Resolution;
  },
): { tree: RootAfter<T["~model"], Root>; conflicts: Conflict[] };
export function applyDelta(
  type: TreeShape,
  given: unknown,
  delta: unknown,
  options: DeltaOptions = {},
): unknown {
  const schema = schemaWithIds(type, "a delta names");
  entriesOf(options, [], ["resolve", "maxNodes", "maxDepth"], "bad-argument");
  const conflicts: Conflict[] = [];
  const tree = transform(schema, given, (ours) =>
    applyChanges(schema, ours, undrafted(delta), options, conflicts),
  );
  return { tree, conflicts };
}
