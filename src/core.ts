// `kindtree/core`: each function takes the tree type first, so that a bundler can drop those that are not called.

export { defineCoreTree as defineTree } from "./api/define-tree";
export { describeCoreTree as describeTree, describeShape } from "./api/describe-tree";
export { fold, inherit, match, memoFold, method, methodOf } from "./api/dispatch";
export {
  canInsert,
  canMove,
  canMoveAll,
  duplicate,
  edit,
  insert,
  move,
  moveAll,
  produce,
  remove,
  removeAll,
  replace,
  set,
} from "./api/edit";
export type * from "./api/exported-types";
export { decode, encode, parse, safeParse } from "./api/load";
export { measure } from "./api/measure";
export { create, has, is } from "./api/nodes";
export { children, cursor, cursors, find, findAll, get, print, refs, walk } from "./api/read";
export { filter, mapChildren, normalizer, rewrite, rewriteAsync, share } from "./api/rewrite";
export { hash, structuredCopy, thaw, treeEquals, treeHash, treeThaw } from "./api/values";
export { t } from "./declare/builders";
export { TreeError } from "./error";
export { REMOVE, SKIP, STOP } from "./read/signals";
export { equals } from "./value/equals";
