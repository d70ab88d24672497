export { TreeError } from "./error";
export { t } from "./schema/fields";
export { REMOVE, SKIP, STOP } from "./traverse/signals";
export { defineTree, describeTree } from "./tree-type";
export { equals } from "./value/equals";
export { hash } from "./value/hash";
export { structuredCopy, thaw } from "./draft/structured-copy";

export type { ErrorCode, Issue, Path } from "./error";
export type { At, Cursor, NodeOf, Place } from "./types/model";
export type { OpenTable } from "./types/tables";
// A project that exports a tree type needs these names for its declaration files.
export type { Field, Json, JsonList, JsonRecord, Slot } from "./schema/field-types";
export type { Declaration, DefinedModel, DefinedTree } from "./types/defined";
export type { DescribedModel, LooseModel, LooseNode } from "./types/described";
export type { TreeType } from "./types/tree-type";
