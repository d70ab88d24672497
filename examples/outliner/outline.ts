import { defineTree, t, type Cursor, type NodeOf, type Place } from "kindtree";

export const Outline = defineTree(
  {
    outline: { children: t.children("row").min(1) },
    row: { text: t.string().default(""), children: t.children("row") },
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

/** What a user can do to an outline, as plain data. */
export type Edit =
  | { type: "typed"; id: string; text: string; offset: number }
  | { type: "pasted"; id: string; text: string; rows: Row[] }
  | { type: "added"; rows: Row[]; place: Place<Row> }
  | { type: "moved"; ids: string[]; place: Place<Row> }
  | { type: "removed"; ids: string[] };

export function applied(tree: Root, edit: Edit): Root {
  switch (edit.type) {
    case "typed":
      return Outline.set(tree, edit.id, "row", { text: edit.text });
    case "pasted":
      return Outline.insert(Outline.set(tree, edit.id, "row", { text: edit.text }), edit.rows, {
        after: edit.id,
      });
    case "added":
      return Outline.insert(tree, edit.rows, edit.place);
    case "moved":
      return Outline.moveAll(tree, edit.ids, edit.place);
    case "removed":
      return Outline.removeAll(tree, edit.ids);
  }
}

/** The ids of all rows, from the top of the page down. */
export function rowIds(tree: Root): string[] {
  return Outline.findAll(tree, "row").map(({ id }) => id);
}

/** The rows with these ids that are not inside another of them, from the top down. */
export function outermost(tree: Root, ids: readonly string[]): Cursor<Root | Row, Row>[] {
  const chosen = new Set(ids);
  return [...Outline.cursors(tree, "row")].filter(
    ({ node, parent }) => chosen.has(node.id) && !parent!.closest((above) => chosen.has(above.id)),
  );
}
