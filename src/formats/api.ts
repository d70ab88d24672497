// The public functions of kindtree/formats, each with its typed signature.

import type { StandardJSONSchemaV1, StandardSchemaV1 } from "@standard-schema/spec";
import { schemaOf, schemaWithIds } from "../declare/brand";
import { entriesOf } from "../declare/options";
import { admitTree } from "../edit/admit-tree";
import { fail, show } from "../error";
import { PARSE_OPTIONS } from "../load/parse";
import type { REMOVE } from "../read/signals";
import type { ParseOptions } from "../types/load";
import type { GivenTree, NameIn, Rooted, TreeShape } from "../types/model";
import type { Container } from "../value/object";
import { standardSchemaOf } from "./json-schema/standard";
import { jsonSchemaOf } from "./json-schema/writer";
import { treeOf } from "./rows/from-rows";
import { rowChanges, rowsOf, type StoredKey } from "./rows/to-rows";
import type { RowId, RowInput, RowOf } from "./rows/types";

/** One row for each node, parents first. With `ranks`, each `index` is a fractional key, except in a list with holes or scalars. */
export function toRows<T extends TreeShape>(
  type: T,
  tree: GivenTree<T>,
  options: { readonly ranks: boolean },
): RowOf<T, string | number>[];
/** One row for each node, in document order, so parents come first. Each node needs an id. */
export function toRows<T extends TreeShape>(
  type: T,
  tree: GivenTree<T>,
  options?: { readonly ranks?: undefined },
): RowOf<T>[];
export function toRows(type: TreeShape, tree: unknown, options: unknown = {}): unknown {
  const schema = schemaWithIds(type, "rows name");
  const { ranks = false } = optionsOf(options, ["ranks"]);
  if (typeof ranks !== "boolean")
    fail("bad-argument", `Found ${show(ranks)} as \`ranks\`; expected true or false.`);
  return rowsOf(schema, admitTree(schema, tree), ranks);
}

/** The options of `parse`, and `orphan`. */
interface RowOptions<Root, Given> extends ParseOptions<Root> {
  /** For a row whose parent is missing: `REMOVE`, or the id of a new parent (`null` for a forest's top), where it goes last. */
  readonly orphan?: (row: Given) => typeof REMOVE | string | number | null;
}

/**
 * The checked tree of some rows, which may come in any order. An orphan, a cycle, a repeated id or (outside a
 * forest) a second root is refused by id. `read` maps a row of another layout to this one.
 */
export function fromRows<
  T extends TreeShape,
  Stored,
  Root extends NameIn<T["~model"]> | undefined = undefined,
>(
  type: T,
  rows: Iterable<Stored>,
  options: RowOptions<Root, RowInput> & { readonly read: (row: Stored) => RowInput },
): Rooted<T["~model"], NoInfer<Root>>;
/** The checked tree of some rows, which may come in any order. An orphan, a cycle, a repeated id or (outside a forest) a second root is refused by id. */
export function fromRows<T extends TreeShape, Root extends NameIn<T["~model"]> | undefined = undefined>(
  type: T,
  rows: Iterable<RowInput>,
  options?: RowOptions<Root, RowInput> & { readonly read?: undefined },
): Rooted<T["~model"], NoInfer<Root>>;
export function fromRows(type: TreeShape, rows: unknown, options: unknown = {}): unknown {
  const known = ["read", "orphan", ...PARSE_OPTIONS];
  return treeOf(schemaWithIds(type, "rows name"), rows, optionsOf(options, known));
}

/** The rows to write and to delete, given the index that the table has for an id. Those keys are kept, so a move or an insert is one row. */
export function changedRows<T extends TreeShape>(
  type: T,
  a: GivenTree<T>,
  b: GivenTree<T>,
  options: { readonly ranks: (id: RowId<T["~model"]>) => RowInput["index"] },
): { upsert: RowOf<T, string | number>[]; remove: RowId<T["~model"]>[] };
/**
 * What turns the rows of `a` into those of `b`, at the cost of the change. Apply `upsert`, which has parents
 * first, and then `remove`, which has children first. It assumes that the table has the indexes of `toRows`.
 */
export function changedRows<T extends TreeShape>(
  type: T,
  a: GivenTree<T>,
  b: GivenTree<T>,
  options?: { readonly ranks?: undefined },
): { upsert: RowOf<T>[]; remove: RowId<T["~model"]>[] };
export function changedRows(type: TreeShape, a: unknown, b: unknown, options: unknown = {}): unknown {
  const schema = schemaWithIds(type, "rows name");
  const { ranks } = optionsOf(options, ["ranks"]);
  if (ranks !== undefined && typeof ranks !== "function")
    fail(
      "bad-argument",
      `Found ${show(ranks)} as \`ranks\`; expected a function from an id to its stored key.`,
    );
  return rowChanges(schema, admitTree(schema, a), admitTree(schema, b), ranks as StoredKey | undefined);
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
  return jsonSchemaOf(schemaOf(type), optionsOf(options, ["root", "target"]));
}

/**
 * A defined tree type as a Standard Schema that also gives its JSON Schema, as the clients of language models want.
 * It validates as `parse` does, and gives the checked tree. With `strict`, it takes `{ tree }`, in the subset of JSON
 * Schema that structured outputs allow.
 */
export function standardSchema<T extends TreeShape, Root extends NameIn<T["~model"]> | undefined = undefined>(
  type: T,
  options?: {
    /** The kind or group of the root; in a forest, of each top-level node. */
    readonly root?: Root;
    /** Each property is required, `null` stands for absent, and ids are left out unless the type has references. */
    readonly strict?: boolean;
  },
): StandardSchemaV1<unknown, Rooted<T["~model"], NoInfer<Root>>> &
  StandardJSONSchemaV1<unknown, Rooted<T["~model"], NoInfer<Root>>>;
export function standardSchema(type: TreeShape, options: unknown = {}): unknown {
  const { root, strict = false } = optionsOf(options, ["root", "strict"]);
  if (typeof strict !== "boolean")
    fail("bad-argument", `Found ${show(strict)} as \`strict\`; expected true or false.`);
  return standardSchemaOf(schemaOf(type), root, strict);
}

function optionsOf(options: unknown, known: readonly string[]): Container {
  return Object.fromEntries(entriesOf(options, [], known, "bad-argument"));
}
