export { changedRows, fromRows, toJsonSchema, toRows } from "./functions";

export type { Row, RowData, RowId, RowInput, RowOf } from "./row-types";
