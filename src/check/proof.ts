import type { Node, Proof, Schema } from "../shape/schema";
import { noteOf, replaceNote } from "../value/marks";

/** The evidence, if any is recorded, that a node is immutable and valid. Light nodes mostly have none. */
export function proofOf(schema: Schema, node: object): Proof | undefined {
  const note = noteOf(node) as Proof | undefined;
  return note?.schema === schema ? note : schema.proofs.get(node);
}

/** Records a proof for a frozen node. Another schema's note is left alone, so two can serve one tree. */
export function prove(node: Node, proof: Proof): void {
  if ((noteOf(node) as Proof | undefined)?.schema === proof.schema) replaceNote(node, proof);
  else proof.schema.proofs.set(node, proof);
}
