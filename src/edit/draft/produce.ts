import { admit } from "../../check/admit";
import { rootCursor, type Cursor } from "../../read/cursor";
import type { Node } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import { IdWatch, isRevert, settle, settleAfter } from "../admit-tree";
import { nodeAt } from "../editor";
import { substitute } from "../structure";
import { TreeEditor } from "../tree-editor";
import { DraftEditor } from "./editor";
import { isDraft } from "./read";
import { runRecipe, type AnyRecipe } from "./recipe";
import { writeBack } from "./write-back";

export function produce(schema: Schema, tree: unknown, recipe: AnyRecipe): Node {
  if (isDraft(tree))
    return editThrough(new DraftEditor(schema, tree as Node), rootCursor(schema, tree), recipe);
  const root = settle(schema, tree);
  return runRecipe(root, recipe, (outcome) => settleAfter(schema, root, outcome));
}

export function edit(schema: Schema, tree: unknown, at: unknown, kind: unknown, recipe: AnyRecipe): Node {
  if (isDraft(tree)) {
    const editor = new DraftEditor(schema, tree as Node);
    return editThrough(editor, nodeAt(editor, at, kind), recipe);
  }
  const editor = new TreeEditor(schema, tree);
  const where = nodeAt(editor, at, kind);
  const previous = where.node;
  const ids = new IdWatch(schema, editor.root);
  const node = runRecipe(previous, recipe, (outcome) =>
    admit(schema, outcome, { previous, recall: ids.recall, where, isInner: where.level > 0 }),
  );
  return isRevert(node, previous) ? editor.root : substitute(editor, where, [node], ids.effect);
}

/** Even inside a recipe this one runs on a snapshot, so that a refusal leaves nothing behind. */
function editThrough(editor: DraftEditor, where: Cursor, recipe: AnyRecipe): Node {
  const { schema } = editor;
  const previous = schema.snapshot(where.node);
  const options = { previous, where, isUnchecked: true, slot: where.holder ? undefined : schema.top };
  const node = runRecipe(previous, recipe, (outcome) => admit(schema, outcome, options));
  if (isRevert(node, previous)) return editor.root;
  if (!where.holder && schema.tagOf(node) !== schema.tagOf(previous)) editor.replaceRoot();
  writeBack(editor, editor.revise(where, previous, node), where.kind, previous, node);
  return editor.close();
}
