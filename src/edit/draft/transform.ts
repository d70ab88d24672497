import type { Node } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import { isDraft } from "../../value/drafts";
import { admitTree } from "../admit-tree";
import { DraftEditor } from "./editor";
import { DraftIds } from "./ids";
import { writeBack } from "./write-back";

/** Applies a function from admitted tree to admitted tree. Given a draft, it writes the result through. */
export function transform(schema: Schema, tree: unknown, change: (root: Node) => Node): Node {
  const before = admitTree(schema, tree);
  const after = change(before);
  if (!isDraft(tree)) return after;
  const editor = new DraftEditor(schema, tree as Node);
  if (schema.tagOf(after) !== schema.tagOf(before)) editor.replaceRoot();
  writeBack(editor, editor.root, schema.kindIn(schema.top, before), before, after);
  if (schema.hasIds) DraftIds.of(schema, editor.root).reset(after);
  return editor.root;
}
