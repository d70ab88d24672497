// What an edit needs of its tree. Each edit is written once, against this interface, and so works both by
// copying (tree-editor.ts) and through a draft (draft/editor.ts).

import { fail } from "../error";
import { failAbsent } from "../ids/locate";
import type { Cursor } from "../read/cursor";
import { expectKind } from "../read/predicate";
import type { Kind } from "../shape/kind";
import { seal, type Node } from "../shape/node";
import type { Schema, Where } from "../shape/schema";
import { putOrDelete } from "../value/object";
import type { TreeSplice } from "./rebuild";

/** What an edit does to the ids: it keeps each in its place, moves some, or may bring new ones. */
export type IdEffect = "kept" | "moved" | "new";

/** One edit of one tree. A refusal at any point leaves the tree as it was. */
export interface Editor {
  readonly schema: Schema;
  /** The tree before the edit. */
  readonly root: Node;
  locate(at: unknown): Cursor | undefined;
  /** Lets in a node that will stand beneath `holder`, perhaps in the place of `old`. */
  admit(value: unknown, where: Where, holder: Cursor | undefined, old?: Cursor): Node;
  /** Makes splices that fit their slots, runs the checks of all above them, and gives the edited tree. */
  commit(splices: readonly TreeSplice[], ids: IdEffect): Node;
  /** Changes fields of a node, and gives the edited tree. */
  assign(cursor: Cursor, fields: Node): Node;
}

/** Resolves an *at* that must lead to a node, of a kind or group if one is named. */
export function nodeAt(editor: Editor, at: unknown, kind?: unknown): Cursor {
  const cursor = editor.locate(at);
  if (!cursor || cursor.kind.isCarrier) failAbsent(editor.schema, at);
  expectKind(editor.schema, cursor.node, kind, cursor);
  return cursor;
}

/** Refuses a new root for a draft, which has no holder to write it to. */
export function failNewRoot(): never {
  fail(
    "bad-place",
    "Found an edit that replaces the root of a draft; edit what holds it, or a copy from parse.",
  );
}

/** Refuses the new version of a node if it fails the checks of its kind. */
export function runChecks(kind: Kind, node: Node, where: Where): void {
  const message = kind.check?.(node);
  if (message !== undefined) fail("check-failed", message, where.path);
}

/**
 * Finishes the new copy of a part whose contents are valid. A root is marked before its check runs, so that
 * what the check calls can use its caches.
 */
export function sealChecked(copy: Node, where: Cursor): Node {
  runChecks(where.kind, seal(where.schema, copy, where.kind, where.level === 0), where);
  return copy;
}

/** A copy of a node with some fields set. `undefined` takes one away. */
export function withFields({ kind }: Cursor, node: Node, fields: Node): Node {
  const copy = kind.copy(node);
  for (const key of Object.keys(fields)) putOrDelete(copy, key, fields[key]);
  return copy;
}

/** Whether two versions of a node plainly hold the same ids. */
export function idEffectOf(schema: Schema, { kind }: Cursor, before: Node, after: Node): IdEffect {
  if (!schema.hasIds) return "kept";
  const slots = kind.slotsOf(after);
  for (const slot of slots) if (slot.content(before) !== slot.content(after)) return "new";
  const isSame =
    schema.readId(before) === schema.readId(after) && schema.tagOf(before) === schema.tagOf(after);
  return isSame && slots.length === kind.slotsOf(before).length ? "kept" : "new";
}
