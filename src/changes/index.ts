export { applyPatch, diff, merge } from "./versions";
export { commit, createHistory, redo, undo } from "./history";
export { packHistory, unpackHistory } from "./packed-history";

export type { Change, Conflict } from "./conflict";
export type { History } from "./history";
export type { PackedHistory } from "./packed-history";
export type { Operation, Patch } from "./pointer";
