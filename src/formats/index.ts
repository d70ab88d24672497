export { changedRows, fromRows, toJsonSchema, toRows } from "./api";

export type { Row, RowData, RowId, RowInput, RowOf } from "./rows/types";
