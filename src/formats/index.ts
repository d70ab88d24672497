export { changedRows, fromRows, toJsonSchema, toRows } from "./functions";

export type { Row, RowInput, RowOf } from "./row-types";
