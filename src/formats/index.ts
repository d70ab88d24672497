// The entry kindtree/formats: a tree as the rows of a table, and a tree type as a JSON Schema.

export { changedRows, fromRows, standardSchema, toJsonSchema, toRows } from "./api";

export type { Row, RowData, RowId, RowInput, RowOf } from "./rows/types";
