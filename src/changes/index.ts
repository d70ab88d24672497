// The entry `kindtree/changes`: patches, three-way merges, and undo.

export { applyPatch, diff, merge } from "./api";
export { commit, createHistory, redo, undo } from "./history/history";
export { packHistory, unpackHistory } from "./history/packed";

export type { Change, Conflict } from "./merge/conflict";
export type { History } from "./history/history";
export type { PackedHistory } from "./history/packed";
export type { Operation, Patch } from "./patch/operations";
