import { fail, show } from "../error";
import { rootCursor, type Cursor } from "../read/cursor";
import { nodeAt, type Editor } from "./editor";
import { sitesOf, type TreeSplice } from "./rebuild";

/** The nodes of a selection in document order, less repeats and those inside another. It costs about k × depth. */
export function select(editor: Editor, ats: unknown): Cursor[] {
  if (!Array.isArray(ats))
    fail("bad-argument", `Found ${show(ats)} as a selection; expected a list of positions.`);
  const cursors = [...ats].map((at) => nodeAt(editor, at));
  if (cursors.length < 2) return cursors;
  // A site with a splice is a selected node.
  const marks = cursors.map((holder): TreeSplice => ({
    holder,
    slot: holder.via,
    at: undefined,
    count: 0,
    items: [],
  }));
  const selected: Cursor[] = [];
  for (const todo = sitesOf(rootCursor(editor.schema, editor.root), marks).slice(0, 1); todo.length > 0;) {
    const { splices, below } = todo.pop()!;
    if (splices.length > 0) selected.push((splices[0] as TreeSplice).holder);
    else for (const [, site] of [...below!].sort(([a], [b]) => b - a)) todo.push(site);
  }
  return selected;
}
