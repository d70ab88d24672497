import { admit } from "../schema/admit";
import type { AdmitOptions } from "../schema/intake";
import { proofOf, prove } from "../schema/proof";
import type { Name, Node, Schema } from "../schema/schema";
import { IdIndex, indexAt } from "../traverse/id-index";
import { equals } from "../value/equals";
import { isObject } from "../value/shape";

/** A tree that is immutable and valid, with unique ids, and whose root has the proof. For one of ours, O(1). */
export function settle(schema: Schema, tree: unknown, options?: AdmitOptions): Node {
  const proof = isObject(tree) && !options ? proofOf(schema, tree) : undefined;
  if (proof && (schema.id === undefined || proof instanceof IdIndex)) return tree as Node;
  const root = admit(schema, tree, options);
  if (!proofOf(schema, root)) prove(root, schema);
  if (schema.id !== undefined) indexAt(schema, root);
  return root;
}

/** Settles the successor of a settled tree, at the cost of what differs. With no net change, gives `previous`. */
export function settleAfter(schema: Schema, previous: Node, next: unknown, options?: AdmitOptions): Node {
  const root = admit(schema, next, { ...options, previous, recall: recaller(schema, previous) });
  if (equals(root, previous)) return previous;
  const proof = proofOf(schema, previous);
  prove(root, proof instanceof IdIndex ? proof.at(root) : schema);
  return root;
}

/** The option `recall`, for nodes that are to enter a successor of a settled tree. */
export function recaller(schema: Schema, root: Node): (id: Name) => Node | undefined {
  let index: IdIndex | undefined;
  return (id) => (index = index?.at(root) ?? indexAt(schema, root)).position(id)?.node;
}
