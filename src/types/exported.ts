// The types that `kindtree` and `kindtree/core` both export.

export type { ErrorCode, Issue, Path } from "../error";
export type { Field, Json, Slot } from "../schema/field-types";
export type { CoreTreeType, NodeOf, TreeOf } from "./model";
export type { At, Cursor, Place } from "./position";
export type { OpenTable } from "./tables";
export type { AnyTreeType } from "./tree-type";

// A project that exports a tree type, its nodes or its functions needs these names for its declaration files.
export type { Draft } from "immer";
export type { RewriteOptions } from "../edit/rewrite";
export type { AsyncRewriteOptions } from "../edit/rewrite-async";
export type { EncodeOptions } from "../io/encode";
export type { FieldBuilders, JsonList, JsonRecord } from "../schema/field-types";
export type { CompareOptions } from "../value/equals";
export type { Limits } from "../value/measure";
export type { ParseOptions } from "./arguments";
export type { CheckedKinds, CoreDefinedTree, DefinedTree, DefineTree } from "./define-tree";
export type { Declaration, DefinedModel, DefinedNode, DefinedNodes } from "./defined";
export type { DescribeTree } from "./describe-tree";
export type { DescribedModel, LooseModel, LooseNode } from "./described";
export type { Functions } from "./functions";
export type { GivenTree, Grown, KindIn, Model, Named, NameIn, RootAfter, Rooted } from "./model";
export type { AsyncOutcome, FoldTable, MethodTable, Outcome, Visitor } from "./tables";
export type { CoreTree, TreeType } from "./tree-type";
export type { Recipe } from "./values";
