import type { Cursor } from "../../read/cursor";
import { expectKind } from "../../read/predicate";
import type { Node } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import { isDraft } from "../../value/drafts";
import type { Editor } from "../editor";
import { TreeEditor } from "../tree-editor";
import { DraftEditor } from "./editor";
import { locateIn } from "./ids";

/** An editor that writes through a draft, and otherwise leaves the tree alone. */
export function startEdit(schema: Schema, tree: unknown): Editor {
  return isDraft(tree) ? new DraftEditor(schema, tree as Node) : startCopy(schema, tree);
}

/** An editor that leaves even a draft alone. */
export function startCopy(schema: Schema, tree: unknown): Editor {
  return new TreeEditor(schema, tree);
}

/** The node at a position. On a draft it is writable. */
export function get(schema: Schema, tree: unknown, at: unknown, kind?: unknown): Node | undefined {
  const cursor = cursorAt(schema, tree, at);
  if (cursor) expectKind(schema, cursor.node, kind, cursor);
  return cursor && isDraft(tree) ? new DraftEditor(schema, tree as Node).writableNode(cursor) : cursor?.node;
}

export function cursorAt(schema: Schema, tree: unknown, at: unknown): Cursor | undefined {
  const cursor = locateIn(schema, tree, at);
  return cursor?.kind.isCarrier ? undefined : cursor;
}
