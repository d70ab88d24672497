import { admit } from "../check/admit";
import { DraftEditor, mayKeepDrafts } from "../draft/editor";
import { isDraft, latest } from "../draft/read";
import { runRecipe, type AnyRecipe } from "../draft/recipe";
import { snapshot } from "../draft/snapshot";
import { startEdit } from "../draft/start";
import { failDraftRoot, writeBack } from "../draft/write-back";
import { fail, show } from "../error";
import type { Node, Schema } from "../shape/schema";
import type { Cursor } from "../traverse/cursor";
import { locate } from "../traverse/locate";
import { copyRecord, hasOwn, isObject, own, put, same } from "../value/object";
import { idsOf, isRevert, settle, settleAfter } from "./settle";
import { checkSubstitute, substitute } from "./structure";

export function get(schema: Schema, tree: unknown, at: unknown, kind?: unknown): Node | undefined {
  const cursor = locate(schema, tree, at);
  if (!cursor) return undefined;
  schema.expect(cursor.node, kind, cursor);
  return isDraft(tree) ? new DraftEditor(schema, tree as Node).hand(cursor) : cursor.node;
}

export function produce(schema: Schema, tree: unknown, recipe: AnyRecipe): Node {
  if (isDraft(tree)) return edit(schema, tree, [], undefined, recipe);
  const root = settle(schema, tree);
  return runRecipe(root, recipe, (outcome) => settleAfter(schema, root, outcome));
}

export function edit(schema: Schema, tree: unknown, at: unknown, kind: unknown, recipe: AnyRecipe): Node {
  const editor = startEdit(schema, tree);
  const where = editor.locate(at);
  schema.expect(where.node, kind, where);
  // Even inside a recipe this one runs on a snapshot, so that a refusal leaves nothing behind.
  const previous = editor instanceof DraftEditor ? (snapshot(where.node) as Node) : where.node;
  const ids = editor instanceof DraftEditor ? undefined : idsOf(schema, editor.root);
  const node = runRecipe(previous, recipe, (outcome) =>
    admit(schema, outcome, { previous, ids, where, isUnchecked: editor instanceof DraftEditor }),
  );
  if (isRevert(node, previous)) return editor.root;
  if (!(editor instanceof DraftEditor)) return substitute(editor, where, [node], !ids?.mayRepeat);

  if (!where.parent && node[schema.tag] !== previous[schema.tag]) failDraftRoot();
  checkSubstitute(schema, where, [node]);
  if (!holdsSameIds(schema, where, previous, node))
    editor.exchange(where.standIn(previous), [where.standIn(node)]);
  writeBack(editor, editor.open(where), previous, node);
  return editor.close();
}

export function set(schema: Schema, tree: unknown, at: unknown, kind: unknown, fields: unknown): Node {
  if (!isObject(fields) || Array.isArray(fields))
    fail("bad-argument", `Found ${show(fields)} as the fields to set; expected an object.`);
  const editor = startEdit(schema, tree);
  const where = editor.locate(at);
  schema.expect(where.node, kind, where);
  if (editor instanceof DraftEditor) return setThrough(editor, where, fields);

  const previous = where.node;
  const next = copyRecord(previous);
  for (const key in fields) if (hasOwn(fields, key)) put(next, key, fields[key]);
  const node = admit(schema, next, { previous, where });
  if (isRevert(node, previous)) return editor.root;
  return substitute(editor, where, [node], holdsSameIds(schema, where, previous, node));
}

/** Looks at no more than the given fields, so that its cost does not grow with the changes beneath the node. */
function setThrough(editor: DraftEditor, where: Cursor, fields: Node): Node {
  const { schema } = editor;
  const keys = Object.keys(fields);
  const current = copyRecord(latest(where.node));
  const [previous, next] = [copyRecord(current), copyRecord(current)];
  for (const key of keys) {
    put(next, key, fields[key]);
    // What `admit` finds in `previous` it takes to be frozen, which a draft is not.
    delete previous[key];
  }
  const node = admit(schema, next, {
    previous,
    where,
    isUnchecked: true,
    keepDrafts: mayKeepDrafts(fields, where),
  });
  checkSubstitute(schema, where, [node]);
  if (!holdsSameIds(schema, where, current, node)) editor.exchange(where, [where.standIn(node)]);
  const target = editor.open(where);
  for (const key of keys)
    if (!same(own(current, key), own(node, key))) editor.write(target, key, own(node, key));
  return editor.close();
}

function holdsSameIds({ id, tag }: Schema, { kind }: Cursor, before: Node, after: Node): boolean {
  if (id === undefined) return true;
  for (const { name } of kind.slots) if (before[name] !== after[name]) return false;
  return before[id] === after[id] && before[tag] === after[tag];
}
