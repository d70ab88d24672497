// kindtree/core. Each function is imported by name and only cast, so that a bundler can drop the unused ones.

import { defineCore, describeCore } from "./api/core-type";
import type { DefineTree } from "./api/define-tree";
import type { DescribeTree } from "./api/describe-tree";
import {
  canInsert as looseCanInsert,
  canMove as looseCanMove,
  canMoveAll as looseCanMoveAll,
  create as looseCreate,
  cursor as looseCursor,
  cursors as looseCursors,
  decode as looseDecode,
  duplicate as looseDuplicate,
  edit as looseEdit,
  encode as looseEncode,
  filter as looseFilter,
  find as looseFind,
  findAll as looseFindAll,
  fold as looseFold,
  get as looseGet,
  has as looseHas,
  insert as looseInsert,
  is as looseIs,
  match as looseMatch,
  memoFold as looseMemoFold,
  method as looseMethod,
  move as looseMove,
  moveAll as looseMoveAll,
  parse as looseParse,
  print as loosePrint,
  produce as looseProduce,
  refs as looseRefs,
  remove as looseRemove,
  removeAll as looseRemoveAll,
  replace as looseReplace,
  rewrite as looseRewrite,
  rewriteAsync as looseRewriteAsync,
  safeParse as looseSafeParse,
  set as looseSet,
  share as looseShare,
  treeEquals as looseEquals,
  treeHash as looseHash,
  treeThaw as looseThaw,
  walk as looseWalk,
} from "./api/functions";
import type { Functions } from "./api/signatures";
import { hash as hashValue, structuredCopy as copyValue, thaw as thawValue } from "./api/values";
import type { StructuredCopy, Thaw } from "./types/values";

export { TreeError } from "./error";
export { t } from "./declare/builders";
export { REMOVE, SKIP, STOP } from "./read/signals";
export { equals } from "./value/equals";
export type * from "./api/exported-types";

/**
 * Declares the kinds of node, and gives their types and constructors.
 *
 * A slot that names no known kind or group, or a kind that no finite tree can hold, is refused here.
 */
export const defineTree = defineCore as DefineTree<"core">;

/**
 * Serves a union type that exists already, such as a parser's AST: `describeTree<Union>()(slots, options)`.
 * It takes just the child slots of each kind; other fields are carried unchecked. Called at once with the
 * slots, it gives a loosely typed tree type.
 */
export const describeTree = describeCore as DescribeTree<"core">;

/**
 * An independent, deeply frozen copy. It shares the immutable parts of `value` and copies the mutable
 * ones, so for a tree that is already known to be immutable it costs nothing. Nodes that are class
 * instances become plain objects.
 *
 * With a recipe, the copy has the recipe's changes. With `omit`, it lacks the named fields.
 */
export const structuredCopy = copyValue as StructuredCopy;

/**
 * A mutable deep copy that shares nothing with `value`, for code that mutates. An object that stands in
 * several places is copied for each, unless it holds over 250,000 objects.
 */
export const thaw = thawValue as Thaw;

/**
 * A safe integer that is the same for equal values, in every process. It is not cryptographic, and may
 * change between releases, so do not store it. After an edit, it costs about as much as the edit did.
 */
export const hash = hashValue;

/** Like `make`, with the kind chosen at run time, by its name or an alias. */
export const create = looseCreate as Functions["create"];

/** Whether `create` knows a name. */
export const has = looseHas as Functions["has"];

/** Whether a value has the tag of a kind or group. It checks no field; `parse` does. */
export const is = looseIs as Functions["is"];

/**
 * A virtual method: a function that picks its handler by kind, then by group, then `_`. Given a function
 * that returns the table, it passes that the method itself, so that recursion is bound late.
 */
export const method = looseMethod as Functions["method"];

/** One dispatch, inline. The table is checked on each call, so in a hot loop use `method`. */
export const match = looseMatch as Functions["match"];

/**
 * A bottom-up summary. A handler gets its node with each child replaced by its result, then the node itself.
 * The result's type comes after the tree type's: `fold<typeof Doc, number>(Doc, table)`.
 */
export const fold = looseFold as Functions["fold"];

/** A fold that remembers its results by identity, so that after an edit it visits only what changed. */
export const memoFold = looseMemoFold as Functions["memoFold"];

/** The node at a position, or `undefined`. A node of another kind than named is an error. On a draft, it is writable. */
export const get = looseGet as Functions["get"];

/** The cursor at a position, or `undefined`. */
export const cursor = looseCursor as Functions["cursor"];

/** The first node, in document order, that is of some kinds or groups, or passes a predicate. */
export const find = looseFind as Functions["find"];

/** All nodes, in document order, that are of some kinds or groups, or pass a predicate. */
export const findAll = looseFindAll as Functions["findAll"];

/** The cursors of all nodes, or of those that pass a test, lazily and in document order. */
export const cursors = looseCursors as Functions["cursors"];

/** Each `t.ref()` in a tree, in document order; or just those into one subtree, or those that lead nowhere. */
export const refs = looseRefs as Functions["refs"];

/** Calls `enter` before each node's children and `leave` after them. Only `SKIP` and `STOP` steer the walk. */
export const walk = looseWalk as Functions["walk"];

/** An outline for people to read. With `since`, new nodes are marked `+` and shared subtrees are folded. */
export const print = loosePrint as Functions["print"];

/** immer's `produce`, with what changed checked against the tree type. Given only a recipe, it gives a function. */
export const produce = looseProduce as Functions["produce"];

/** Runs a recipe on one node. Nothing above that node is drafted. */
export const edit = looseEdit as Functions["edit"];

/** Changes fields of one node, with no draft at all. `undefined` takes a field away, or back to its default. */
export const set = looseSet as Functions["set"];

/** Adds a node, or several in order, at a place. */
export const insert = looseInsert as Functions["insert"];

/** Takes a node out. The root, and the node of a required slot, are refused. */
export const remove = looseRemove as Functions["remove"];

/** Takes a selection out at once. A node inside another selected one goes with it. */
export const removeAll = looseRemoveAll as Functions["removeAll"];

/** Puts a node or a list of nodes in a node's place. A function of the old node can wrap or unwrap it. */
export const replace = looseReplace as Functions["replace"];

/** Moves a subtree, which keeps its identity. A move into itself is refused. */
export const move = looseMove as Functions["move"];

/** Moves a selection at once. Its nodes land together, in document order; one inside another goes with it. */
export const moveAll = looseMoveAll as Functions["moveAll"];

/** Whether `move` would succeed. */
export const canMove = looseCanMove as Functions["canMove"];

/** Whether `moveAll` would succeed. */
export const canMoveAll = looseCanMoveAll as Functions["canMoveAll"];

/** Whether `insert` would succeed. */
export const canInsert = looseCanInsert as Functions["canInsert"];

/** A copy of a node, or of a list of nodes, with fresh ids. A `t.ref()` to what is copied follows it; others stay. */
export const duplicate = looseDuplicate as Functions["duplicate"];

/**
 * Applies rules to the whole tree. A pass sees each node at most once and never enters what a rule
 * returned; its cursors describe the tree as it was before the pass.
 */
export const rewrite = looseRewrite as Functions["rewrite"];

/**
 * `rewrite` with rules that may return promises, and the same result. Rules for unrelated nodes overlap. The
 * first failure rejects.
 */
export const rewriteAsync = looseRewriteAsync as Functions["rewriteAsync"];

/** Keeps the root, the nodes that pass a test and their ancestors, and what required slots need. */
export const filter = looseFilter as Functions["filter"];

/** A tree equal to `next` that reuses each equal subtree of `previous`, also one that shifted or moved. */
export const share = looseShare as Functions["share"];

/** The plain `equals`, for which `meta` and `parent` do not count. */
export const treeEquals = looseEquals as Functions["equals"];

/** The plain `hash`, for which `meta` and `parent` do not count. */
export const treeHash = looseHash as Functions["hash"];

/** A mutable copy for a printer or a later plugin, with its `parent` links put back. */
export const treeThaw = looseThaw as Functions["thaw"];

/** Checks all of an unknown value and gives the frozen tree. The error's `issues` lists each fault, up to 100. */
export const parse = looseParse as Functions["parse"];

/** Like `parse`, but it returns the faults instead of throwing them. */
export const safeParse = looseSafeParse as Functions["safeParse"];

/** `parse`, from JSON text or a file's bytes in UTF-8 or UTF-16. `maxBytes` defaults to 256 MB. */
export const decode = looseDecode as Functions["decode"];

/** JSON text, at any depth. What JSON would lose is an error with its path. */
export const encode = looseEncode as Functions["encode"];
