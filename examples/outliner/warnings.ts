import { createSlice, type PayloadAction } from "@reduxjs/toolkit";

/** What is wrong just now, by its source. */
export type Warnings = { browser?: string; server?: string; disk?: string };

export const {
  actions: { warned },
  reducer: warnings,
} = createSlice({
  name: "warnings",
  initialState: {} as Warnings,
  reducers: { warned: (all, { payload }: PayloadAction<Warnings>) => void Object.assign(all, payload) },
});

export const CANNOT_STORE = "This browser cannot store the outline, so a reload may lose your edits.";
