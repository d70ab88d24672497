import { defineTree as looseDefineTree, describeTree as looseDescribeTree } from "./api/bind";
import type { DefineTree } from "./api/define-tree";
import type { DescribeTree } from "./api/describe-tree";

export { equals, hash, REMOVE, SKIP, STOP, structuredCopy, t, thaw, TreeError } from "./core";
export type * from "./api/exported-types";

/**
 * Declares the kinds of node, and gives their types, constructors and functions.
 *
 * A slot that names no known kind or group, or a kind that no finite tree can hold, is refused here.
 */
export const defineTree = looseDefineTree as DefineTree<"main">;

/**
 * Serves a union type that exists already, such as a parser's AST: `describeTree<Union>()(slots, options)`.
 * It takes just the child slots of each kind; other fields are carried unchecked. Called at once with the
 * slots, it gives a loosely typed tree type.
 */
export const describeTree = looseDescribeTree as DescribeTree<"main">;
