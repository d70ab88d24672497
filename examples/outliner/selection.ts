import { createSlice, type PayloadAction } from "@reduxjs/toolkit";

export interface Selection {
  /** The selected rows. With none, a command takes the row that has the caret. */
  ids: string[];
  /** The row from which a range starts. */
  anchor?: string;
  /** A new object whenever the caret should go to a row. */
  focus: { id?: string };
}

const initialState: Selection = { ids: [], focus: {} };

export const {
  actions: { selected, entered },
  reducer: selection,
} = createSlice({
  name: "selection",
  initialState,
  reducers: {
    selected: (
      _,
      {
        payload: { ids, focus, anchor = focus },
      }: PayloadAction<{ ids: string[]; focus: string; anchor?: string }>,
    ) => ({
      ids,
      anchor,
      focus: { id: focus },
    }),
    /** The caret is in a row, and nothing is selected. */
    entered: ({ focus }, { payload: anchor }: PayloadAction<string>) => ({ ids: [], anchor, focus }),
  },
});
