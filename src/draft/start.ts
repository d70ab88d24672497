import type { Editor } from "../edit/editor";
import { settle } from "../edit/settle";
import { TreeEditor } from "../edit/tree-editor";
import type { Node, Schema } from "../shape/schema";
import { DraftEditor } from "./editor";
import { isDraft } from "./read";

/** An editor that writes through a draft, and otherwise leaves the tree alone. */
export function startEdit(schema: Schema, tree: unknown): Editor {
  return isDraft(tree) ? new DraftEditor(schema, tree as Node) : startCopy(schema, tree);
}

/** An editor that leaves even a draft alone. */
export function startCopy(schema: Schema, tree: unknown): Editor {
  return new TreeEditor(schema, settle(schema, tree), tree);
}
