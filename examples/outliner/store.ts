import { configureStore, createSlice, type PayloadAction } from "@reduxjs/toolkit";
import { commit, createHistory, redo, undo } from "kindtree/changes";
import { caretBefore, type Caret } from "./caret.js";
import type { Keeper } from "./commands.js";
import { applied, Outline, trip, type Edit, type Root } from "./outline.js";
import { selection } from "./selection.js";
import { CANNOT_STORE, warned, warnings } from "./warnings.js";

const { actions, reducer: history } = createSlice({
  name: "history",
  initialState: createHistory(trip, { limit: 200 }),
  reducers: {
    edited(history, { payload: edit }: PayloadAction<Edit>) {
      const group = edit.type === "typed" ? `typing in ${edit.id}` : undefined;
      commit(history, applied(history.present, edit), { group });
    },
    loaded: (_, { payload: tree }: PayloadAction<Root>) => createHistory(tree, { limit: 200 }),
    undo: (history) => void undo(history),
    redo: (history) => void redo(history),
  },
});

export const store = configureStore({ reducer: { history, selection, warnings } });
export type State = ReturnType<typeof store.getState>;

const tree = (): Root => store.getState().history.present;

/** Where the caret stood when the user last left each version. */
const carets = new WeakMap<Root, Caret | undefined>();

function change(action: Parameters<typeof store.dispatch>[0]): Caret | undefined {
  const before = tree();
  store.dispatch(action);
  if (tree() === before) return undefined;
  carets.set(before, caretBefore());
  save();
  return carets.get(tree());
}

export const keeper: Keeper = {
  tree,
  apply: (edit) => change(actions.edited(edit)),
  travel: (direction) => change(actions[direction]()),
};

let isSaved = true;
function save(): void {
  try {
    localStorage.setItem("outline", Outline.encode(tree()));
    isSaved = true;
  } catch {
    isSaved = false;
  }
  store.dispatch(warned({ browser: isSaved ? undefined : CANNOT_STORE }));
}

function load(): void {
  try {
    const text = localStorage.getItem("outline");
    if (text) store.dispatch(actions.loaded(Outline.decode(text, { root: "outline" })));
  } catch (error) {
    store.dispatch(
      warned({ browser: `The stored outline cannot be read, and an edit will replace it. ${error}` }),
    );
  }
}

load();
addEventListener("storage", load); // another tab has saved
addEventListener("beforeunload", (event) => isSaved || event.preventDefault());
