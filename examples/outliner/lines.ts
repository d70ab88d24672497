// Where rows stand on the page. Each row that no fold hides has a line, counted from 0, even if its text wraps.
// `measure` remembers how many lines each large subtree has, so nothing here visits the whole outline.
import type { Cursor } from "kindtree";
import { isFolded, Outline, type Root, type Row } from "./outline.js";

type RowCursor = Cursor<Root | Row, Row>;

export const lines = Outline.measure((node) => (node.kind === "row" ? 1 : 0), {
  descend: (node) => !isFolded(node),
});

/** Whether a row is in the outline, and no fold hides it. */
export const isShown = (tree: Root, id: string): boolean => lines.startOf(tree, id) !== undefined;

/** A hidden row counts as half a line below the row that hides it. */
export function lineOf(tree: Root, id: string): number {
  const shown = Outline.cursor(tree, id)!.closest((node) => isShown(tree, node.id))!.node.id;
  return lines.startOf(tree, shown)! + (shown === id ? 0 : 0.5);
}

/** The rows with these ids that are not inside another of them, from the top down. */
export function outermost(tree: Root, ids: readonly string[]): RowCursor[] {
  const chosen = new Set(ids);
  return ids
    .map((id) => ({ cursor: Outline.cursor(tree, id) as RowCursor, line: lineOf(tree, id) }))
    .filter(({ cursor }) => !cursor.parent!.closest((above) => chosen.has(above.id)))
    .sort((a, b) => a.line - b.line)
    .map(({ cursor }) => cursor);
}

/** The ids of the outermost rows from one row to another. It steps over what those hold. */
export function range(tree: Root, from: string, to: string): string[] {
  const [first, last] = [lineOf(tree, from), lineOf(tree, to)].sort((a, b) => a - b);
  const ids: string[] = [];
  for (let row = lines.seek(tree, first)?.cursor; row && lineOf(tree, row.node.id) <= last;) {
    ids.push(row.node.id);
    row = row.closest((_, { next }) => next !== undefined)?.next;
  }
  return ids;
}
