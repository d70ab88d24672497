// The types that `kindtree` and `kindtree/core` both export.

export type { ErrorCode, Issue, Path } from "../error";
export type { Field, Json, Slot } from "../declare/builder-types";
export type { CoreTreeType, NodeOf, TreeOf } from "../types/model";
export type { At, Cursor, Place } from "../types/position";
export type { ByGroup } from "../types/groups";
export type { SlotTable } from "../types/slot-table";
export type { OpenTable } from "../types/tables";
export type { AnyTreeType } from "./tree-type";

// A project that exports a tree type, its nodes or its functions needs these names for its declaration files.
export type { Draft } from "immer";
export type { RewriteOptions } from "../rewrite/rewrite";
export type { AsyncRewriteOptions } from "../rewrite/rewrite-async";
export type { EncodeOptions } from "../load/encode";
export type { FieldBuilders, JsonList, JsonRecord } from "../declare/builder-types";
export type { CompareOptions } from "../value/equals";
export type { Limits } from "../value/limits";
export type { GroupArguments, GroupFolder, Only } from "../types/groups";
export type { ChildOf } from "../types/slots";
export type { Rewritten } from "../types/arguments";
export type { ParseOptions } from "../types/load";
export type { CheckedKinds, CoreDefinedTree, DefinedTree, DefineTree } from "./define-tree";
export type { Declaration, DefinedModel, DefinedNode, DefinedNodes } from "../types/defined";
export type { DescribeTree } from "./describe-tree";
export type { DescribedModel, LooseModel, LooseNode } from "../types/described";

export type { GivenTree, Grown, KindIn, Model, Named, NameIn, RootAfter, Rooted } from "../types/model";
export type {
  AsyncOutcome,
  Folds,
  FoldTable,
  GroupFolds,
  Inheritance,
  Methods,
  MethodTable,
  Outcome,
  Rules,
  Visitor,
} from "../types/tables";
export type { CoreTree, Functions, TreeType } from "./tree-type";
export type { Recipe } from "./values";
