// The selected rows, and the row that has the caret.
import { createSlice, type PayloadAction } from "@reduxjs/toolkit";
import type { Caret } from "./caret.js";

export interface Selection {
  /** The selected rows, each with all that it holds. With none, a command takes the row that has the caret. */
  ids: string[];
  /** The row from which a range starts. */
  anchor?: string;
  /** The row that has the caret, or last had it. */
  current?: string;
  /** A new object whenever the caret should go to a row. */
  focus?: Caret;
}

const initialState: Selection = { ids: [] };

export const {
  actions: { selected, entered, focused },
  reducer: selection,
} = createSlice({
  name: "selection",
  initialState,
  reducers: {
    selected: (_, { payload }: PayloadAction<Selection>) => ({ ...payload, current: payload.focus?.id }),
    /** The caret is in a row, and nothing is selected. */
    entered: (state, { payload: anchor }: PayloadAction<string>) => ({ ...state, ids: [], anchor }),
    focused: (state, { payload: id }: PayloadAction<string>) => void (state.current = id),
  },
});
