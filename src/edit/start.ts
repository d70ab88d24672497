import type { Node, Schema } from "../schema/schema";
import { isDraft } from "../value/draft";
import { DraftEditor } from "./draft-editor";
import type { Editor } from "./editor";
import { settle } from "./settle";
import { TreeEditor } from "./tree-editor";

/** An editor that writes through a draft, and otherwise leaves the tree alone. */
export function startEdit(schema: Schema, tree: unknown): Editor {
  return isDraft(tree) ? new DraftEditor(schema, tree as Node) : startCopy(schema, tree);
}

/** An editor that leaves even a draft alone. */
export function startCopy(schema: Schema, tree: unknown): Editor {
  return new TreeEditor(schema, settle(schema, tree), tree);
}
