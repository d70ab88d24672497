// A history in the form to store: the present tree, and a patch for each step away from it.

import { schemaOf } from "../../declare/brand";
import { admitTree } from "../../edit/admit-tree";
import { checkSpelling, fail, show, within } from "../../error";
import { PARSE_OPTIONS, type LoadOptions } from "../../load/parse";
import type { Node } from "../../shape/node";
import { scopeOf } from "../../shape/scope";
import type { ParseOptions } from "../../types/load";
import type { GivenTree, NameIn, Rooted, TreeShape } from "../../types/model";
import { fastCopy, undrafted } from "../../value/fast-copy";
import { jsonExtentOf } from "../../value/limits";
import { isObject, isRecord, own } from "../../value/object";
import { withoutMeta } from "../meta";
import { diffTrees } from "../patch/diff";
import type { Patch } from "../patch/operations";
import type { History } from "./history";
import { VersionLoader, type Version } from "./versions";

/** A history as small JSON data. Store it as it is, and open it with `unpackHistory`. */
export interface PackedHistory {
  /** The version of this format. */
  readonly version: 1;
  readonly present: unknown;
  /** For each earlier version, the oldest first, the patch that makes it from the one after it. */
  readonly past: Patch[];
  /** For each undone version, the patch that makes it from the one before it. */
  readonly future: Patch[];
  readonly limit: number | null;
  readonly group: string | number | null;
}

/**
 * A history as JSON data whose size follows its changes: the present tree, and a patch for each step. A
 * value that JSON would lose, such as a `Date`, is refused.
 */
export function packHistory<T extends TreeShape>(type: T, history: History<GivenTree<T>>): PackedHistory {
  const schema = schemaOf(type);
  const { present, past, future, limit, group } = readParts(undrafted(history), "a history");
  const start = within(["present"], () => admitTree(schema, present));
  const step = (from: Node, version: unknown): [Node, Patch] => {
    const to = admitTree(schema, version);
    return [to, diffTrees(schema, from, to, false)];
  };
  const packed = {
    version: 1,
    present: withoutMeta(schema, start, scopeOf(schema)),
    ...outwards(start, { past, future }, step),
    limit,
    group,
  };
  jsonExtentOf(packed, false);
  return fastCopy(packed) as PackedHistory;
}

/**
 * The history that `packHistory` packed. Each version is checked, and they share structure. It also opens a
 * history that was stored as it is. The options are those of `parse`, and hold for each version.
 *
 * `maxNodes` bounds the present, what all steps add, and what they copy, each on its own. A step copies the nodes
 * above its change, and each 8 entries of their lists count as a node.
 */
export function unpackHistory<T extends TreeShape, Root extends NameIn<T["~model"]> | undefined = undefined>(
  type: T,
  packed: unknown,
  options?: ParseOptions<Root>,
): History<Rooted<T["~model"], NoInfer<Root>>>;
export function unpackHistory(type: TreeShape, packed: unknown, options: LoadOptions = {}): unknown {
  const schema = schemaOf(type);
  checkSpelling(options, PARSE_OPTIONS);
  const data = undrafted(packed);
  const version = isObject(data) ? own(data, "version") : undefined;
  if (version !== undefined && version !== 1)
    fail(
      "bad-argument",
      `found the format ${show(version)}; expected 1. A later release may have packed it.`,
      ["version"],
    );
  const { present, past, future, limit, group } = readParts(data, "a packed history");
  const loader = new VersionLoader(schema, options);
  const start = within(["present"], () => loader.first(present));
  const step = (from: Version, entry: unknown): [Version, Node] => {
    const to = version ? loader.patched(from, entry) : loader.whole(from, entry);
    return [to, to.tree];
  };
  return fastCopy({ present: start.tree, ...outwards(start, { past, future }, step), limit, group });
}

/** Maps the steps of a history, each from the tree that its neighbour nearer the present gave. */
function outwards<V, R>(
  present: V,
  lists: Record<"past" | "future", readonly unknown[]>,
  step: (from: V, entry: unknown) => [to: V, result: R],
): Record<"past" | "future", R[]> {
  const [past, future] = (["past", "future"] as const).map((name) => {
    const entries = lists[name];
    const results = new Array<R>(entries.length);
    for (let [count, tree] = [0, present]; count < entries.length; count++) {
      const index = name === "past" ? entries.length - 1 - count : count;
      [tree, results[index]] = within([name, index], () => step(tree, entries[index]));
    }
    return results;
  });
  return { past, future };
}

function readParts(value: unknown, what: string): History<unknown> {
  if (!isRecord(value)) fail("bad-argument", `Found ${show(value)}; expected ${what}.`);
  const { past, future, limit, group } = value;
  const expect = (key: string, holds: boolean, wanted: string): unknown =>
    holds || fail("bad-argument", `found ${show(value[key])}; expected ${wanted}, as in ${what}.`, [key]);
  expect("past", Array.isArray(past), "a list");
  expect("future", Array.isArray(future), "a list");
  expect("limit", limit === null || (Number.isInteger(limit) && (limit as number) >= 0), "a count or null");
  expect(
    "group",
    group === null || typeof group === "string" || Number.isFinite(group),
    "a string, a number or null",
  );
  return value as unknown as History<unknown>;
}
