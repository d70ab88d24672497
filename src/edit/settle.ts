import { admit } from "../check/admit";
import type { AdmitOptions, KnownIds } from "../check/intake";
import { proofOf, prove } from "../check/proof";
import type { Node, Schema } from "../shape/schema";
import { indexAt, isIndex, type IdIndex } from "../traverse/id-index";
import { isSame } from "../value/equals";
import { isObject, own, same } from "../value/object";

/** A tree that is immutable and valid, with unique ids, and whose root has the proof. For one of ours, O(1). */
export function settle(schema: Schema, tree: unknown, options?: AdmitOptions): Node {
  const proof = isObject(tree) && !options ? proofOf(schema, tree) : undefined;
  if (proof && (schema.id === undefined || isIndex(proof))) return tree as Node;
  const root = admit(schema, tree, options);
  if (!proofOf(schema, root)) prove(root, schema);
  if (schema.id !== undefined) indexAt(schema, root);
  return root;
}

/**
 * Settles the successor of a settled tree, at the cost of what differs. With no net change, gives `previous`.
 * "as stored" fills in no defaults.
 */
export function settleAfter(schema: Schema, previous: Node, next: unknown, how?: "as stored"): Node {
  const ids = idsOf(schema, previous);
  const root = admit(schema, next, { previous, ids, noDefaults: how === "as stored" });
  if (isRevert(root, previous)) return previous;
  const proof = proofOf(schema, previous) ?? schema;
  prove(root, ids?.mayRepeat && isIndex(proof) ? proof.at(root) : proof);
  return root;
}

/** Whether an admitted node equals the one before it. Most edits change a scalar, which needs no full comparison. */
export function isRevert(node: Node, previous: Node): boolean {
  if (node === previous) return true;
  for (const key in node) {
    const value = node[key];
    if (value !== previous[key] && !isObject(value) && !same(own(node, key), own(previous, key)))
      return false;
  }
  return isSame(node, previous);
}

/** The ids of a settled tree, for admitting nodes into a successor. */
export function idsOf(schema: Schema, root: Node): KnownIds | undefined {
  if (schema.id === undefined) return undefined;
  let index: IdIndex | undefined;
  return {
    recall: (id) => (index = index?.at(root) ?? indexAt(schema, root)).position(id)?.node,
    mayRepeat: false,
  };
}
