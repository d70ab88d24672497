// The outline's tree type, its samples, and the edits that a user can make.
import { defineTree, t, type NodeOf, type Place } from "kindtree";

export const Outline = defineTree(
  {
    outline: { children: t.children("row").min(1) },
    row: { text: t.string().default(""), folded: t.boolean().optional(), children: t.children("row") },
  },
  { id: "id", mergeBy: { text: "text" } },
);
export type Root = NodeOf<typeof Outline, "outline">;
export type Row = NodeOf<typeof Outline, "row">;

// The ids are fixed, so that two live pages which both start with this tree make one.
const row = (text: string, ...children: Row[]): Row => Outline.make.row({ id: text, text, children });
export const trip = Outline.make.outline({
  id: "trip",
  children: [
    row("Pack", row("Clothes", row("Raincoat"), row("Boots")), row("Maps")),
    row("Travel", row("Night train"), row("Ferry")),
    row("Write postcards"),
  ],
});

/** So many rows, numbered from the top of the page down, with at most ten in one list. */
export function numbered(count: number): Root {
  function between(first: number, end: number): Row[] {
    const rows: Row[] = [];
    for (let at = first, size = Math.ceil((end - first) / 10); at < end; at += size)
      rows.push(row(`Row ${at}`, ...between(at + 1, Math.min(at + size, end))));
    return rows;
  }
  return Outline.make.outline({ children: between(1, count + 1) });
}

/** What a user can do to an outline, as plain data. */
export type Edit =
  | { type: "typed"; id: string; text: string; offset: number }
  | { type: "pasted"; id: string; text: string; rows: Row[] }
  | { type: "added"; rows: Row[]; place: Place<Row> }
  | { type: "moved"; ids: string[]; place: Place<Row> }
  | { type: "removed"; ids: string[] }
  | { type: "folded"; id: string; isFolded: boolean };

/** No edit leaves its rows hidden: a row that is indented into a folded one unfolds that, in the same step. */
export function applied(tree: Root, edit: Edit): Root {
  switch (edit.type) {
    case "typed":
      return revealed(Outline.set(tree, edit.id, "row", { text: edit.text }), edit.id);
    case "pasted": {
      const typed = Outline.set(tree, edit.id, "row", { text: edit.text });
      return revealed(Outline.insert(typed, edit.rows, { after: edit.id }), edit.id);
    }
    case "added":
      return revealed(Outline.insert(tree, edit.rows, edit.place), edit.rows[0].id);
    case "moved":
      return revealed(Outline.moveAll(tree, edit.ids, edit.place), edit.ids[0]);
    case "removed":
      return Outline.removeAll(tree, edit.ids);
    case "folded":
      return Outline.set(tree, edit.id, "row", { folded: edit.isFolded || undefined });
  }
}

export const isFolded = (node: Root | Row): boolean => node.kind === "row" && node.folded === true;

/** Unfolds whatever hides a row. */
function revealed(tree: Root, id: string): Root {
  const folds = Outline.cursor(tree, id)!.ancestors.filter(({ node }) => isFolded(node));
  return folds.reduce((tree, { node }) => Outline.set(tree, node.id, "row", { folded: undefined }), tree);
}
