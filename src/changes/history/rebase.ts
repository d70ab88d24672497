// `rebase`: takes a change into every version of a history, so that no undo or redo takes it back.

import { schemaOf } from "../../declare/brand";
import { admitTree } from "../../edit/admit-tree";
import { keepRoot } from "../../read/root";
import type { Node } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import { scopeOf } from "../../shape/scope";
import type { GivenTree, TreeShape } from "../../types/model";
import { isSame } from "../../value/same";
import { mergeTrees } from "../merge/merge";
import { step, type History } from "./history";

/**
 * A history whose present is `tree`, with no new step: the change from the old present goes into each past and future
 * version, and wins its conflicts there. Steps that become empty are dropped. Use it for other people's edits, and
 * for changes that stay out of undo. It costs one merge for each step.
 */
export function rebase<T extends TreeShape, H extends History<GivenTree<T>>>(
  type: T,
  history: H,
  tree: H["present"],
): H;
export function rebase(type: TreeShape, history: object, tree: unknown): object {
  const schema = schemaOf(type);
  const present = admitTree(schema, tree);
  return step(history, (old) => {
    if (present === old.present) return undefined;
    const start = admitTree(schema, old.present);
    keepRoot(schema, start, present);
    const past = rebased(schema, start, present, [...old.past].reverse());
    const future = rebased(schema, start, present, old.future);
    // With the latest step gone, a further commit of its group must not join the step before.
    const group = past[0] ? old.group : null;
    return { past: past.filter(Boolean).reverse(), present, future: future.filter(Boolean), group };
  });
}

/**
 * Some versions, the nearest first, each with the change that took its neighbour from `base` to `changed`. One that
 * is then the same as its neighbour gives `undefined`.
 */
function rebased(
  schema: Schema,
  base: Node,
  changed: Node,
  versions: readonly unknown[],
): (Node | undefined)[] {
  return versions.map((given) => {
    const version = admitTree(schema, given);
    const merged = mergeTrees(schema, base, changed, version).tree;
    base = version;
    return isSame(merged, changed, scopeOf(schema)) ? undefined : (changed = merged);
  });
}
