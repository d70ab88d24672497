// From rows to a tree. link.ts checks the rows and links each to its parent. Nodes are then built from the
// leaves up, with fill-slots.ts giving each its children, and the whole is admitted once.

import { admitTree } from "../../edit/admit-tree";
import { fail, issuesOf, show, TreeError, type Issue } from "../../error";
import type { Kind } from "../../shape/kind";
import { setId, wayToId, type Name, type Node } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import { copyRecord, isObject, own } from "../../value/object";
import { copyHidden } from "../../value/scope";
import { readsAsRecord } from "../../value/value-type";
import { failSlot, hasSlotFor, listOf, withRows } from "./fill-slots";
import { failRow, link, type LinkedRow } from "./link";

/** The admitted tree of some rows. Each row is handled a fixed number of times, but for sorting indexes that are not positions. */
export function treeOf(schema: Schema, rows: unknown, read: unknown): Node {
  const { roots, all } = link(rows, read);
  if (!schema.isForest && roots.length === 0)
    fail("not-found", "Found no rows; expected at least the root's.");
  if (!schema.isForest && roots.length > 1)
    failRow(
      "bad-place",
      roots[1].id,
      `is a second root, beside ${show(roots[0].id)}; expected one row whose parent is null, or a tree type with \`forest: true\`.`,
    );
  const fillTagged = (node: Node, children: readonly LinkedRow[]): Node => {
    // An unknown kind is reported with the other faults of the data.
    const kind = schema.kindFor(schema.tagOf(node));
    return kind ? withRows(kind, node, children) : node;
  };
  const fill = schema.untagged ? untaggedFiller(schema) : fillTagged;
  for (let at = all.length - 1; at >= 0; at--) {
    const row = all[at];
    const node = nodeFrom(schema, row);
    row.node = row.children ? fill(node, row.children) : node;
  }
  const unchecked = schema.isForest ? listOf(roots) : roots[0].node;
  let tree: Node | undefined;
  const issues = issuesOf(() => (tree = admitTree(schema, unchecked)));
  if (!tree) throw new TreeError(namingRows(issues, unchecked, all));
  return tree;
}

/**
 * Gives nodes their children, in a type with `untagged`. That function may tell a kind by its children, so it must not be asked about a node that lacks them. Each
 * layout of slots that has room for the children is tried, and one is right if the result's kind has that layout.
 */
function untaggedFiller(schema: Schema): (node: Node, children: readonly LinkedRow[]) => Node {
  const kinds = [...schema.kinds.values(), ...(schema.defaultKind ? [schema.defaultKind] : [])];
  const layouts = new Map(kinds.map((kind) => [kind, JSON.stringify(kind.declared)]));
  const distinct = new Map(kinds.map((kind) => [layouts.get(kind)!, kind]));
  /** For a message about a node whose kind is still unknown. */
  const anyKind = { declared: [...distinct.values()].flatMap(({ declared }) => declared) };
  return (node, children) => {
    const results: Node[] = [];
    let faults: readonly Issue[] = [];
    let actual: Kind | undefined;
    for (const [layout, kind] of distinct) {
      if (!children.every((child) => hasSlotFor(kind, child))) continue;
      let result: Node | undefined;
      const issues = issuesOf(() => (result = withRows(kind, node, children)));
      if (!result) {
        faults = issues;
        continue;
      }
      actual = schema.kindFor(schema.tagOf(result));
      if (!actual) return result;
      if (layouts.get(actual) !== layout) continue;
      if (children.every(({ slot }) => slot !== undefined)) return result;
      results.push(result);
    }
    if (results.length === 1) return results[0];
    if (results.length === 0 && faults.length > 0) throw new TreeError(faults);
    const stray = results.length === 0 && children.find((child) => !hasSlotFor(actual ?? anyKind, child));
    if (stray) failSlot(actual ?? anyKind, stray);
    failRow(
      "ambiguous",
      children[0].parent!,
      "has children that fit no one kind; expected each of their rows to name a slot of the same kind.",
    );
  };
}

/** Adds to each fault of an unchecked tree the id of the row that it lies in. */
function namingRows(issues: readonly Issue[], tree: unknown, all: readonly LinkedRow[]): Issue[] {
  const ids = new Map<unknown, Name>(all.map(({ node, id }) => [node, id]));
  return issues.map((issue) => {
    let [part, id] = [tree, ids.get(tree)];
    for (const key of issue.path) id = ids.get((part = isObject(part) ? own(part, key) : undefined)) ?? id;
    return { ...issue, message: `in the row ${show(id)}, ${issue.message}` };
  });
}

/** An unfrozen, childless node from a row. */
function nodeFrom(schema: Schema, { id, data }: LinkedRow): Node {
  const held = schema.readId(data);
  if (held !== undefined && held !== id)
    failRow("invalid-field", id, `has the id ${show(held)} in its data; expected the row's own, or none.`);
  for (const way of wayToId(schema, data)) {
    if (!readsAsRecord(way))
      failRow("invalid-field", id, `has ${show(way)} in its data on the way to the id; expected an object.`);
  }
  const node = copyRecord(data);
  if (schema.opaqueMeta) copyHidden(schema.opaqueMeta.names, node, data);
  return setId(schema, node, id);
}
