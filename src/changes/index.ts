// The entry `kindtree/changes`: patches, deltas, three-way merges, and undo.

export { applyPatch, diff, merge } from "./api";
export { applyDelta, delta } from "./delta/api";
export { commit, createHistory, redo, undo } from "./history/history";
export { packHistory, unpackHistory } from "./history/packed";
export { rebase } from "./history/rebase";

export type { Delta, DeltaChange } from "./delta/format";
export type { Change, Conflict } from "./merge/conflict";
export type { History } from "./history/history";
export type { PackedHistory } from "./history/packed";
export type { Operation, Patch } from "./patch/operations";
