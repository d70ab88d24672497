export { bind } from "./bind";

export type { BindOptions, LiveConflict, LiveTree } from "./bind";
