import { startEdit } from "../draft/start";
import type { Node, Schema } from "../shape/schema";
import * as edits from "./structure";
export { get } from "../draft/start";
export function set(schema: Schema, tree: unknown, at: unknown, kind: unknown, fields: unknown): Node {
  return edits.set(startEdit(schema, tree), at, kind, fields);
}
