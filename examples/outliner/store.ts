import { configureStore, createSlice, type PayloadAction } from "@reduxjs/toolkit";
import { commit, createHistory, redo, undo } from "kindtree/changes";
import type { Keeper } from "./commands.js";
import { applied, trip, type Edit } from "./outline.js";
import { selection } from "./selection.js";

const { actions, reducer: history } = createSlice({
  name: "history",
  initialState: createHistory(trip, { limit: 200 }),
  reducers: {
    edited(history, { payload: edit }: PayloadAction<Edit>) {
      const group = edit.type === "typed" ? `typing in ${edit.id}` : undefined;
      commit(history, applied(history.present, edit), { group });
    },
    undone: (history) => void undo(history),
    redone: (history) => void redo(history),
  },
});

export const store = configureStore({ reducer: { history, selection } });
export type State = ReturnType<typeof store.getState>;

export const keeper: Keeper = {
  tree: () => store.getState().history.present,
  apply: (edit) => store.dispatch(actions.edited(edit)),
  undo: () => store.dispatch(actions.undone()),
  redo: () => store.dispatch(actions.redone()),
};
