// What the page reads from a store. The outliner for one person and the live one each have their own.
import { createSelector } from "@reduxjs/toolkit";
import { isShown } from "./lines.js";
import { Outline, type Root } from "./outline.js";
import type { Selection } from "./selection.js";
import type { Warnings } from "./warnings.js";

export interface State {
  history: { present: Root };
  selection: Selection;
  warnings: Warnings;
}

/** Redux Toolkit's development checks would walk the whole outline on each action. It is frozen and plain anyway. */
export const NO_CHECKS = { immutableCheck: false, serializableCheck: false } as const;

export const treeIn = (state: State): Root => state.history.present;

const selectedIds = createSelector([(state: State) => state.selection.ids], (ids) => new Set(ids));

/** The id of the selected row that this one is, or is inside. */
export function selectedAround(state: State, id: string): string | undefined {
  const [tree, ids] = [treeIn(state), selectedIds(state)];
  return Outline.cursor(tree, id)?.closest((node) => ids.has(node.id) && isShown(tree, node.id))?.node.id;
}
