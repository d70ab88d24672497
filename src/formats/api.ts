// The public functions of kindtree/formats, each with its typed signature.

import { schemaOf } from "../declare/brand";
import { entriesOf } from "../declare/options";
import { admitTree } from "../edit/admit-tree";
import { fail } from "../error";
import type { Schema } from "../shape/schema";
import type { GivenTree, NameIn, TreeOf, TreeShape } from "../types/model";
import { jsonSchemaOf } from "./json-schema/writer";
import { treeOf } from "./rows/from-rows";
import { rowChanges, rowsOf } from "./rows/to-rows";
import type { RowId, RowInput, RowOf } from "./rows/types";

/** One row for each node, in document order, so parents come first. Each node needs an id. */
export function toRows<T extends TreeShape>(type: T, tree: GivenTree<T>): RowOf<T>[];
export function toRows(type: TreeShape, tree: unknown): unknown {
  const schema = schemaWithIds(type);
  return rowsOf(schema, admitTree(schema, tree));
}

/**
 * The checked tree of some rows, which may come in any order. An orphan, a cycle, a repeated id or (outside a
 * forest) a second root is refused by id. `read` maps a row of another layout to this one.
 */
export function fromRows<T extends TreeShape, Stored>(
  type: T,
  rows: Iterable<Stored>,
  options: { readonly read: (row: Stored) => RowInput },
): TreeOf<T>;
/** The checked tree of some rows, which may come in any order. An orphan, a cycle, a repeated id or (outside a forest) a second root is refused by id. */
export function fromRows<T extends TreeShape>(
  type: T,
  rows: Iterable<RowInput>,
  options?: { readonly read?: undefined },
): TreeOf<T>;
export function fromRows(type: TreeShape, rows: unknown, options: unknown = {}): unknown {
  const schema = schemaWithIds(type);
  const { read } = Object.fromEntries(entriesOf(options, [], ["read"], "bad-argument"));
  return treeOf(schema, rows, read);
}

/**
 * What turns the rows of `a` into those of `b`, at the cost of the change. Apply `upsert`, which has parents
 * first, and then `remove`, which has children first. It assumes that the table has the indexes of `toRows`.
 */
export function changedRows<T extends TreeShape>(
  type: T,
  a: GivenTree<T>,
  b: GivenTree<T>,
): { upsert: RowOf<T>[]; remove: RowId<T["~model"]>[] };
export function changedRows(type: TreeShape, a: unknown, b: unknown): unknown {
  const schema = schemaWithIds(type);
  return rowChanges(schema, admitTree(schema, a), admitTree(schema, b));
}

/**
 * A JSON Schema for what a defined tree type's `parse` takes. It leaves out what JSON Schema cannot say, such
 * as `checks` and unique ids, so parse what passes it too.
 */
export function toJsonSchema<T extends TreeShape>(
  type: T,
  options?: {
    /** The kind or group of the root; in a forest, of each top-level node. */
    readonly root?: NameIn<T["~model"]>;
    /** The default is `"draft-2020-12"`. */
    readonly target?: "draft-2020-12" | "draft-07";
  },
): { $schema: string; [keyword: string]: unknown };
export function toJsonSchema(type: TreeShape, options: unknown = {}): unknown {
  return jsonSchemaOf(schemaOf(type), options);
}

/** Refuses a tree type whose nodes no row could name. */
function schemaWithIds(type: TreeShape): Schema {
  const schema = schemaOf(type);
  if (schema.hasIds) return schema;
  fail(
    "bad-argument",
    "Found a tree type without the option `id`; expected one with it, as rows name nodes by id.",
  );
}
