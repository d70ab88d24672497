// A mutable tree is copied before a pass, yet a rule's cursor should lead to the caller's own objects, which
// may be keys in a Map of scopes. This gives those cursors.

import { counterpartFinder } from "../read/counterpart";
import { rootCursor } from "../read/cursor";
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
  const counterpartOf = counterpartFinder(({ node }) =>
    node === copy ? rootCursor(schema, original) : undefined,
  );
  return (cursor) => counterpartOf(cursor) ?? cursor;
}
