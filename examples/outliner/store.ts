import { configureStore, createSlice, type PayloadAction } from "@reduxjs/toolkit";
import { defineTree, t, type NodeOf, type Place } from "kindtree";
import { commit, createHistory, redo, undo } from "kindtree/changes";

export const Outline = defineTree(
  {
    outline: { children: t.children("row").min(1) },
    row: { text: t.string().default(""), children: t.children("row") },
  },
  { id: "id" },
);
export type Row = NodeOf<typeof Outline, "row">;

const row = (text: string, ...children: Row[]): Row => Outline.make.row({ text, children });
const trip = Outline.make.outline({
  children: [
    row("Pack", row("Clothes", row("Raincoat"), row("Boots")), row("Maps")),
    row("Travel", row("Night train"), row("Ferry")),
    row("Write postcards"),
  ],
});

const { actions, reducer } = createSlice({
  name: "outliner",
  // `focus` is a new object whenever the caret should go to a row.
  initialState: { history: createHistory(trip, { limit: 200 }), focus: { id: trip.children[0].id } },
  reducers: {
    typed({ history }, { payload: { id, text } }: PayloadAction<{ id: string; text: string }>) {
      commit(history, Outline.set(history.present, id, "row", { text }), { group: `typing in ${id}` });
    },
    added(state, { payload: { node, after } }: PayloadAction<{ node: Row; after: string }>) {
      commit(state.history, Outline.insert(state.history.present, node, { after }));
      state.focus = { id: node.id };
    },
    moved(state, { payload: { id, place } }: PayloadAction<{ id: string; place: Place<Row> }>) {
      if (!Outline.canMove(state.history.present, id, place)) return;
      commit(state.history, Outline.move(state.history.present, id, place));
      state.focus = { id };
    },
    removed(state, { payload: id }: PayloadAction<string>) {
      const { previous, next, parent, depth } = Outline.cursor(state.history.present, id)!;
      const neighbour = previous ?? (depth > 1 ? parent : next);
      if (!neighbour) return;
      state.focus = { id: neighbour.node.id };
      commit(state.history, Outline.remove(state.history.present, id));
    },
    undone: ({ history }) => void undo(history),
    redone: ({ history }) => void redo(history),
  },
});

export const { typed, added, moved, removed, undone, redone } = actions;
export const store = configureStore({ reducer });
export type State = ReturnType<typeof store.getState>;
