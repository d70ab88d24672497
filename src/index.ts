// `kindtree`: its tree types hold their functions.

export { defineTree } from "./api/define-tree";
export { describeTree } from "./api/describe-tree";
export type * from "./api/exported-types";
export { equals, hash, REMOVE, SKIP, STOP, structuredCopy, t, thaw, TreeError } from "./core";
