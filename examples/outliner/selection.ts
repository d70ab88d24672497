import { createSlice, type PayloadAction } from "@reduxjs/toolkit";
import type { Caret } from "./caret.js";

export interface Selection {
  /** The selected rows. With none, a command takes the row that has the caret. */
  ids: string[];
  /** The row from which a range starts. */
  anchor?: string;
  /** A new object whenever the caret should go to a row. */
  focus: Partial<Caret>;
}

const initialState: Selection = { ids: [], focus: {} };

export const {
  actions: { selected, entered },
  reducer: selection,
} = createSlice({
  name: "selection",
  initialState,
  reducers: {
    selected: (_, { payload }: PayloadAction<Selection>) => payload,
    /** The caret is in a row, and nothing is selected. */
    entered: ({ focus }, { payload: anchor }: PayloadAction<string>) => ({ ids: [], anchor, focus }),
  },
});
