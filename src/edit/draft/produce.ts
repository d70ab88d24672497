// `produce` and `edit`: running a recipe on a tree or on one node, and admitting what it made.

import { rootCursor, type Cursor } from "../../read/cursor";
import { snapshotOf, type Node } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import { isDraft } from "../../value/drafts";
import { admitAfter, admitNext, admitTree, IdTracker } from "../admit-tree";
import { failNewRoot, nodeAt } from "../editor";
import { substitute } from "../structure";
import { TreeEditor } from "../tree-editor";
import { DraftEditor } from "./editor";
import { runRecipe } from "./recipe";
import { writeBack } from "./write-back";

export function produceTree(schema: Schema, tree: unknown, recipe: unknown): Node {
  if (isDraft(tree))
    return editThrough(new DraftEditor(schema, tree as Node), rootCursor(schema, tree), recipe);
  const root = admitTree(schema, tree);
  return runRecipe(root, recipe, (outcome) => admitAfter(schema, root, outcome));
}

export function editNode(schema: Schema, tree: unknown, at: unknown, kind: unknown, recipe: unknown): Node {
  if (isDraft(tree)) {
    const editor = new DraftEditor(schema, tree as Node);
    return editThrough(editor, nodeAt(editor, at, kind), recipe);
  }
  const editor = new TreeEditor(schema, tree);
  const where = nodeAt(editor, at, kind);
  const previous = where.node;
  const ids = new IdTracker(schema, editor.root);
  const node = runRecipe(previous, recipe, (outcome) =>
    admitNext(schema, outcome, { previous, findPrevious: ids.findPrevious, where, isInner: where.level > 0 }),
  );
  return node === previous ? editor.root : substitute(editor, where, node, ids.effect);
}

/** Even inside a recipe this one runs on a snapshot, so that a refusal leaves nothing behind. */
function editThrough(editor: DraftEditor, where: Cursor, recipe: unknown): Node {
  const { schema } = editor;
  const previous = snapshotOf(schema, where.node);
  const options = { previous, where, isUnchecked: true, slot: where.holder ? undefined : schema.top };
  const node = runRecipe(previous, recipe, (outcome) => admitNext(schema, outcome, options));
  if (node === previous) return editor.root;
  if (!where.holder && schema.tagOf(node) !== schema.tagOf(previous)) failNewRoot();
  writeBack(editor, editor.revise(where, previous, node), where.kind, previous, node);
  return editor.close();
}
