// A proof is the record that a subtree has been checked and cannot change, so that it is never checked again.
// Only roots and heavy nodes (see `HEAVY`) get one. That is why the first edit of a tree costs all of it, and
// each later one only its change.

import type { Node } from "../shape/node";
import type { Proof, Schema } from "../shape/schema";
import { markImmutable, noteOf } from "../value/marks";

/** The evidence, if any is recorded, that a node is immutable and valid. Light nodes mostly have none. */
export function proofOf(schema: Schema, node: object): Proof | undefined {
  const proof = noteOf(node)?.proof as Proof | undefined;
  return proof?.schema === schema.schema ? proof : schema.proofs.get(node);
}

/**
 * Records a proof for a frozen node, all of which has been checked. Another schema's note is left alone,
 * so that two can serve one tree.
 */
export function prove<T extends object>(node: T, proof: Proof): T {
  const note = noteOf(node);
  if (note && ((note.proof ?? proof) as Proof).schema === proof.schema) note.proof = proof;
  else proof.schema.proofs.set(node, proof);
  return node;
}

/** Records that a heavy node is valid and immutable, so that neither is looked into again. */
export function proveHeavy(schema: Schema, node: Node): Node {
  if (!proofOf(schema, node)) schema.proofs.set(node, schema.schema);
  markImmutable(node);
  return node;
}
