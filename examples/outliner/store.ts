// The store for one person: a history of the outline, whose present is saved in the browser.
import { configureStore, createSlice, type PayloadAction } from "@reduxjs/toolkit";
import { commit, createHistory, redo, undo } from "kindtree/changes";
import { caretBefore, type Caret } from "./caret.js";
import type { Keeper } from "./commands.js";
import { applied, numbered, Outline, trip, type Edit, type Root } from "./outline.js";
import { selection } from "./selection.js";
import { NO_CHECKS } from "./state.js";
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

export const store = configureStore({
  reducer: { history, selection, warnings },
  middleware: (defaults) => defaults(NO_CHECKS),
});
export type StoreState = ReturnType<typeof store.getState>;

const tree = (): Root => store.getState().history.present;

/** Where the caret stood when the user last left each version. */
const carets = new WeakMap<Root, Caret | undefined>();

function change(action: Parameters<typeof store.dispatch>[0]): Caret | undefined {
  const before = tree();
  store.dispatch(action);
  if (tree() === before) return undefined;
  carets.set(before, caretBefore());
  saveSoon();
  return carets.get(tree());
}

export const keeper: Keeper = {
  apply: (edit) => change(actions.edited(edit)),
  travel: (direction) => change(actions[direction]()),
};

/** `?rows=100000` asks for a sample. Above 500,000 rows, it would be taller than some browsers let a page be. */
const sampleSize = Math.min(Math.floor(Number(new URLSearchParams(location.search).get("rows"))), 500_000);
const isSample = sampleSize > 0;

let isSaved = true;
let timer: ReturnType<typeof setTimeout> | undefined;

/** A save writes the whole outline, so it waits for a pause. */
function saveSoon(): void {
  if (isSample) return;
  isSaved = false;
  clearTimeout(timer);
  timer = setTimeout(save, 500);
}

function save(): void {
  if (isSaved) return;
  try {
    localStorage.setItem("outline", Outline.encode(tree()));
    isSaved = true;
    store.dispatch(warned({ browser: undefined }));
  } catch {
    store.dispatch(warned({ browser: CANNOT_STORE }));
  }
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

if (isSample) {
  store.dispatch(actions.loaded(numbered(sampleSize)));
  store.dispatch(warned({ browser: "This is a sample. Edits to it are not stored." }));
} else {
  load();
  addEventListener("storage", load); // another tab has saved
  for (const type of ["blur", "visibilitychange", "pagehide"]) addEventListener(type, save);
  addEventListener("beforeunload", (event) => (save(), isSaved || event.preventDefault()));
}
