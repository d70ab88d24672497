// Admitting a whole tree. Beyond what `admit` does for a node, that checks that the ids are unique and gives
// the root a proof. Each edit starts from such an admitted tree, and ends in one.

import { Admission, admit } from "../check/admit";
import { fastAdmit } from "../check/fast-admit";
import type { AdmitOptions, Meter } from "../check/intake";
import { proofOf, prove } from "../check/proof";
import { failAs } from "../error";
import { indexAt, isIndex, type IdIndex } from "../ids/id-index";
import { keepRoot } from "../read/root";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import type { Slot } from "../shape/slot";
import { differsInScalar, isObject } from "../value/object";
import { isExact } from "../value/same";

/** A tree that is immutable and valid, with unique ids, and whose root has the proof. For one of ours, O(1). */
export function admitTree(schema: Schema, tree: unknown, startMeter?: () => Meter): Node {
  const proof = isObject(tree) && !startMeter ? proofOf(schema, tree) : undefined;
  if (proof && !schema.isForest && (!schema.hasIds || isIndex(proof))) return tree as Node;
  const root =
    fastAdmit(schema, tree, startMeter?.()) ??
    admit(schema, tree, { slot: topFor(schema, tree), meter: startMeter?.() });
  if (!proofOf(schema, root)) prove(root, schema.schema);
  if (schema.hasIds && !isIndex(proofOf(schema, root))) indexAt(schema, root);
  return root;
}

/**
 * Admits the successor of an admitted tree, at the cost of what differs. With no net change, gives `previous`.
 * "as stored" fills in no defaults.
 */
export function admitAfter(schema: Schema, previous: Node, next: unknown, how?: "as stored"): Node {
  const ids = new IdTracker(schema, previous);
  const root = admitNext(schema, next, {
    previous,
    findPrevious: ids.findPrevious,
    noDefaults: how === "as stored",
    slot: topFor(schema, next),
  });
  return root === previous ? root : proveAfter(schema, previous, root, ids.effect);
}

/** Gives the valid successor of an admitted tree its proof, once any new ids have been found unique. */
export function proveAfter(schema: Schema, previous: Node, root: Node, ids: "kept" | "moved" | "new"): Node {
  const proof = proofOf(schema, previous) ?? schema.schema;
  return prove(keepRoot(schema, previous, root), ids === "new" && isIndex(proof) ? proof.at(root) : proof);
}

/** The slot to admit a whole tree in. */
function topFor(schema: Schema, tree: unknown): Slot {
  if (schema.isForest && !Array.isArray(tree)) failAs(tree, "a forest", "a list of nodes", "wrong-kind");
  return schema.top;
}

/** `admit`, for the next version of `options.previous`. With no net change, it gives that itself. */
export function admitNext(schema: Schema, value: unknown, options: AdmitOptions & { previous: Node }): Node {
  const admission = new Admission(schema, value, options);
  const node = admission.run();
  return admission.isChanged || !isUnchanged(schema, node, options.previous) ? node : options.previous;
}

/** Whether an admitted node is the same as the one before it. Most edits change a scalar, which needs no full comparison. */
export function isUnchanged(schema: Schema, node: Node, previous: Node): boolean {
  return (
    node === previous || (!differsInScalar(node, previous) && isExact(node, previous, schema.describedScope))
  );
}

/** Tells `admit` the nodes of an admitted tree by id, and learns from being asked that the ids have changed. */
export class IdTracker {
  effect: "kept" | "new" = "kept";
  readonly findPrevious: AdmitOptions["findPrevious"];

  constructor(schema: Schema, root: Node) {
    let index: IdIndex | undefined;
    if (!schema.hasIds) return;
    this.findPrevious = (id) => {
      this.effect = "new";
      return id === undefined
        ? undefined
        : (index = index?.at(root) ?? indexAt(schema, root)).position(id)?.node;
    };
  }
}
