import { settle } from "../edit/settle";
import type { Node, Schema } from "../shape/schema";
import { DraftIds } from "../traverse/draft-ids";
import { DraftEditor } from "./editor";
import { isDraft } from "./read";
import { failDraftRoot, writeBack } from "./write-back";

/** Applies a function from settled tree to settled tree. Given a draft, it writes the result through. */
export function transform(schema: Schema, tree: unknown, change: (root: Node) => Node): Node {
  const before = settle(schema, tree);
  const after = change(before);
  if (!isDraft(tree)) return after;
  if (after[schema.tag] !== before[schema.tag]) failDraftRoot();
  writeBack(new DraftEditor(schema, tree as Node), tree as Node, before, after);
  if (schema.id !== undefined) DraftIds.of(schema, tree as Node).reset(after);
  return tree as Node;
}
