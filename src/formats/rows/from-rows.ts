// From rows to a tree. link.ts checks the rows and links each to its parent. Nodes are then built from the
// leaves up, with fill-slots.ts giving each its children, and the whole is parsed once.

import { attempt, fail, issuesOf, show, TreeError, type Issue } from "../../error";
import { parseTree, type LoadOptions } from "../../load/parse";
import { rootCursor } from "../../read/cursor";
import { scanRefs } from "../../read/refs";
import { recordKind, STAR } from "../../shape/carriers";
import type { Kind } from "../../shape/kind";
import { setId, wayToId, type Name, type Node } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import { hasRefs } from "../../shape/spec";
import { toList } from "../../value/list";
import { copyRecord, hasOwn, isObject, own } from "../../value/object";
import { copyHidden } from "../../value/scope";
import { readsAsRecord } from "../../value/value-type";
import { failSlot, hasSlotFor, listOf, withRows } from "./fill-slots";
import { failRow, forEachRow, link, type LinkedRow, type LinkOptions } from "./link";
import { CONVERT, lookalikeFault, Lookalikes } from "./numerals";

/** The longest path that is taken for a former slot. */
const MOST_KEYS = 16;

/** The admitted tree of some rows. Each row is handled a fixed number of times, but for sorting indexes that are not positions. */
export function treeOf(schema: Schema, rows: unknown, options: LinkOptions & LoadOptions): Node {
  const { roots, all } = link(rows, options);
  if (!schema.isForest && roots.length === 0)
    fail("not-found", "Found no rows; expected at least the root's.");
  if (!schema.isForest && roots.length > 1)
    failRow(
      "bad-place",
      roots[1],
      `is a second root, beside ${show(roots[0].id)}; expected one row whose parent is null, or a tree type with \`forest: true\`.`,
    );
  const fillTagged = (node: Node, children: readonly LinkedRow[]): Node => {
    // An unknown kind is reported with the other faults of the data.
    const kind = schema.kindFor(schema.tagOf(node));
    return kind ? withRows(kind, node, children) : node;
  };
  const fill = schema.untagged ? untaggedFiller(schema) : fillTagged;
  const steps = toList(options.migrate ?? []);
  forEachRow([...all].reverse(), (row) => {
    const { children } = row;
    // If this row is refused, its parent's faults can still be found.
    row.node = row.data;
    const node = nodeFrom(schema, row);
    const stored = children && steps.length > 0 ? storedKind(schema, node, children, steps) : undefined;
    row.node = !children ? node : stored ? withRows(stored, node, children) : fill(node, children, row);
  });
  const unchecked = schema.isForest ? listOf(roots) : roots[0].node;
  const tree = attempt(() =>
    parseTree(schema, unchecked, { ...options, migrate: steps.length > 0 ? steps : undefined }),
  );
  // After a migration, a path no longer leads to the row that a fault came from.
  if (tree instanceof TreeError)
    throw steps.length > 0 ? tree : new TreeError(namingRows(tree.issues, unchecked, all));
  refuseLookalikeRefs(schema, tree, all);
  return tree;
}

/**
 * The layout of a node that a migration may change, as its children's rows give it. The tree type knows only the
 * slots of today. It gives `undefined` if those will do, or if the rows name no slots.
 */
function storedKind(
  schema: Schema,
  node: Node,
  children: readonly LinkedRow[],
  steps: readonly unknown[],
): Kind | undefined {
  const tag = schema.untagged ? undefined : schema.tagOf(node);
  const kind = schema.kindFor(tag);
  const candidates = schema.untagged ? [...schema.kinds.values(), schema.defaultKind] : [kind];
  const fits = candidates.some(
    (one) => one && children.every((child) => child.isAdopted || hasSlotFor(one, child)),
  );
  // A declared slot says whether it is a list, and a rule may be there to change just that.
  const hasRule =
    !schema.isDescribed && steps.some((table) => isObject(table) && hasOwn(table, tag as string));
  if (fits && !hasRule) return undefined;
  if (children.some(({ slot }) => slot === undefined)) {
    if (kind || schema.untagged) return undefined;
    failRow(
      "bad-place",
      children.find(({ slot }) => slot === undefined)!,
      `names no slot, and its parent is of the former kind ${show(tag)}; expected the slot that it was stored in.`,
    );
  }
  // A rule knows only the slots that were stored, and would drop any other.
  const stored = new Set(children.flatMap(({ slot, isAdopted }) => (isAdopted ? [] : JSON.stringify(slot))));
  for (const row of children)
    if (!stored.has(JSON.stringify(row.slot)))
      failRow(
        "ambiguous",
        row,
        `got a parent from \`orphan\` that is to be migrated, and no row of that has the slot ${show(row.slot)}; expected a slot that was stored. Give it one in \`read\`, or another parent.`,
      );
  const paths = new Map(
    children.map(({ slot }) => {
      const keys = toList(slot).map((key) => (typeof key === "number" ? STAR : (key as string)));
      return [JSON.stringify(keys), keys];
    }),
  );
  const declared = [...paths.values()].map((keys) => (keys.length === 1 ? keys[0] : keys));
  for (const row of children)
    if (
      toList(row.slot).length > MOST_KEYS ||
      toList(row.slot).some((key) => (key as string) in Object.prototype)
    )
      failSlot(kind ?? { declared: [] }, row);
  const patterns = declared.map((keys) => (typeof keys === "string" ? keys : { keys, isSlot: true }));
  return Object.assign(
    recordKind(-1, patterns, (slot) => slot),
    { declared },
  );
}

/** A reference in a JSON column stays a number where the driver gives the ids as text. It would dangle in silence. */
function refuseLookalikeRefs(schema: Schema, tree: Node, rows: readonly LinkedRow[]): void {
  const dangling =
    hasRefs(schema) && schema.idTypes.length > 1 ? scanRefs(rootCursor(schema, tree), undefined, true) : [];
  const lookalikes = new Lookalikes(dangling.length > 0 ? rows.map(({ id }) => id) : []);
  for (const { cursor, field, id } of dangling) {
    const other = lookalikes.of(id);
    if (other !== undefined)
      fail(
        "ambiguous",
        `in the row ${show(cursor.id)}, found a reference to ${show(id)}, which is no row's id. ${lookalikeFault(other, id)} In \`read\`, ${CONVERT}`,
        [...cursor.path, field],
      );
  }
}

/**
 * Gives nodes their children, in a type with `untagged`. That function may tell a kind by its children, so it must not be asked about a node that lacks them. Each
 * layout of slots that has room for the children is tried, and one is right if the result's kind has that layout.
 */
function untaggedFiller(
  schema: Schema,
): (node: Node, children: readonly LinkedRow[], row: LinkedRow) => Node {
  const kinds = [...schema.kinds.values(), ...(schema.defaultKind ? [schema.defaultKind] : [])];
  const layouts = new Map(kinds.map((kind) => [kind, JSON.stringify(kind.declared)]));
  const distinct = new Map(kinds.map((kind) => [layouts.get(kind)!, kind]));
  /** For a message about a node whose kind is still unknown. */
  const anyKind = { declared: [...distinct.values()].flatMap(({ declared }) => declared) };
  return (node, children, row) => {
    const results: Node[] = [];
    let faults: readonly Issue[] = [];
    let actual: Kind | undefined;
    for (const [layout, kind] of distinct) {
      if (!children.every((child) => child.isAdopted || hasSlotFor(kind, child))) continue;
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
      row,
      "has children that fit no one kind; expected each of their rows to name a slot of the same kind.",
    );
  };
}

/** Adds to each fault of an unchecked tree the id of the row that it lies in. */
function namingRows(issues: readonly Issue[], tree: unknown, all: readonly LinkedRow[]): Issue[] {
  const ids = new Map<unknown, Name>(all.map(({ node, id }) => [node, id]));
  return issues.map((issue) => {
    if (issue.code === "limit") return { ...issue, path: ["rows"] };
    let [part, id] = [tree, ids.get(tree)];
    for (const key of issue.path) id = ids.get((part = isObject(part) ? own(part, key) : undefined)) ?? id;
    return { ...issue, message: `in the row ${show(id)}, ${issue.message}` };
  });
}

/** An unfrozen, childless node from a row. */
function nodeFrom(schema: Schema, row: LinkedRow): Node {
  const { id, data } = row;
  const held = schema.readId(data);
  if (held !== undefined && held !== id)
    failRow("invalid-field", row, `has the id ${show(held)} in its data; expected the row's own, or none.`);
  for (const way of wayToId(schema, data)) {
    if (!readsAsRecord(way))
      failRow("invalid-field", row, `has ${show(way)} in its data on the way to the id; expected an object.`);
  }
  const node = copyRecord(data);
  if (schema.opaqueMeta) copyHidden(schema.opaqueMeta.names, node, data);
  return setId(schema, node, id);
}
