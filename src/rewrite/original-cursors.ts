// A mutable tree is copied before a pass, yet a rule's cursor should lead to the caller's own objects, which
// may be keys in a Map of scopes. This gives those cursors.

import { partUnder, rootCursor, type Cursor } from "../read/cursor";
import type { CursorView } from "../read/walk";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { isDraft } from "../value/drafts";

/**
 * For the cursors of an admitted copy, those of the caller's own tree. Where the copy has a default that the
 * original lacks, or the cursor is of another tree, it stays as it is.
 */
export function viewOfOriginal(schema: Schema, copy: Node, original: unknown): CursorView | undefined {
  if (copy === original || isDraft(original)) return undefined;
  /** By level, the latest cursor and its counterpart. A traversal mostly asks next for a near relative. */
  const latest: [Cursor, Cursor | undefined][] = [];
  return (cursor) => {
    const line: Cursor[] = [];
    for (let part: Cursor | undefined = cursor; part && latest[part.level]?.[0] !== part; part = part.holder)
      line.push(part);
    for (const part of line.reverse()) {
      const { level, via, at } = part;
      const holder = level > 0 && latest[level - 1][1];
      const top = level === 0 && part.node === copy ? rootCursor(schema, original) : undefined;
      latest[level] = [part, holder ? partUnder(holder, via.key, at) : top];
    }
    return latest[cursor.level][1] ?? cursor;
  };
}
