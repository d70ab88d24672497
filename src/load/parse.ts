// `parse`: a checked tree from a value that is not trusted.

import type { Meter } from "../check/intake";
import { admitTree } from "../edit/admit-tree";
import { attempt, fail, isFull, MAX_ISSUES, TreeError, type Issue } from "../error";
import { repeatedIds } from "../ids/repeated-ids";
import { rootCursor } from "../read/cursor";
import { expectRoot } from "../read/root";
import type { Visit } from "../read/traverse";
import { runPass } from "../rewrite/pass";
import { copyNode, newIdOf, setId, type Node } from "../shape/node";
import { lenientView, type Schema } from "../shape/schema";
import { opaqueScopeOf } from "../shape/scope";
import { enforceLimits, extentOf, LIST_CELLS, toLimits, type Extent, type Limits } from "../value/limits";
import { isObject } from "../value/object";
import { migrate } from "./migrate";

/** The options of `parse`, as the runtime sees them. */
export interface LoadOptions extends Limits {
  readonly root?: unknown;
  readonly migrate?: unknown;
  readonly newIds?: boolean;
}

export const PARSE_OPTIONS = ["root", "migrate", "newIds", "maxNodes", "maxDepth"];

export function parseTree(schema: Schema, input: unknown, options: LoadOptions = {}): Node {
  const limits = toLimits(options);
  let value = input;
  if (options.migrate !== undefined || options.newIds) {
    meterFor(schema, input, limits).skip();
    if (options.migrate !== undefined) value = migrate(schema, value, options.migrate);
    if (options.newIds) value = withIds(schema, value);
  }
  const root = attempt(() => admitTree(schema, value, () => meterFor(schema, value, limits)));
  if (root instanceof TreeError)
    throw new TreeError([...root.issues, ...furtherFaults(schema, value, root.issues)].slice(0, MAX_ISSUES));
  return expectRoot(schema, root, options.root ?? schema.root);
}

/** Gives an id to each node that has none, or `null` for one. The tree need not be valid yet. */
function withIds(schema: Schema, tree: unknown): unknown {
  if (!schema.hasIds) fail("bad-argument", "Found `newIds`, but this tree type has no option `id`.");
  const rule: Visit = (node, cursor) => {
    // A node that was rebuilt around its children has lost its class already, so the original is asked.
    if (node !== cursor.node && schema.untagged) copyNode(schema, cursor.node, cursor);
    const lacksId =
      (schema.readId(node) ?? undefined) === undefined && !Array.isArray(node) && schema.takesId(node);
    return lacksId ? setId(schema, copyNode(schema, node, cursor), newIdOf(schema)) : undefined;
  };
  return isObject(tree)
    ? runPass(schema, { root: rootCursor(lenientView(schema), tree), rule, isTopDown: false })
    : tree;
}

const NODE = { nodes: 1, depth: 0, cells: 0 };

/** Counts an input as it is admitted. Once a subtree is skipped, that no longer sees all, so it measures the whole instead. */
function meterFor(schema: Schema, input: unknown, limits: Required<Limits>): Meter {
  const extents = new Map<object, Extent>();
  const hidden = Number(Array.isArray(input));
  let [nodes, cells] = [0, 0];
  let isMeasured = false;
  return {
    count(depth, data, scope) {
      if (isMeasured) return;
      const extent = data ? extentOf(data, extents, scope, true) : NODE;
      enforceLimits(limits, (nodes += extent.nodes), depth - hidden + extent.depth, (cells += extent.cells));
    },
    list({ length }) {
      if (!isMeasured) enforceLimits(limits, 0, 0, (cells += LIST_CELLS + length));
    },
    skip() {
      const extent = isMeasured ? undefined : extentOf(input, extents, opaqueScopeOf(schema), true);
      if (extent) enforceLimits(limits, extent.nodes, extent.depth, extent.cells);
      isMeasured = true;
    },
  };
}

/** Ids are checked last, and only in a valid tree. A report on an invalid one should list them too. */
function furtherFaults(schema: Schema, value: unknown, faults: readonly Issue[]): readonly Issue[] {
  const isFinal = faults.some(({ code }) => code === "limit" || code === "cycle" || code === "duplicate-id");
  return isFinal || isFull(faults) || !schema.hasIds || !isObject(value)
    ? []
    : repeatedIds([rootCursor(lenientView(schema), value)]);
}
