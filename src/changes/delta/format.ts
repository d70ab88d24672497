// The form of a delta, and the check of one that is not trusted.

import { expectedOneOf, fail, show, within, type Path } from "../../error";
import { isId } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import { enforceLimits, extentOf, type Extent, type Limits } from "../../value/limits";
import { isRecord, own, valueAt, type Container } from "../../value/object";
import { layoutsBeneath } from "./layout";

/** Where a node stands, by ids. */
export type Place = {
  /** `null` for the root, and at a forest's top level. */
  readonly parent: string | number | null;
  /** A name, or a path up to the first list on it. `null` where `parent` is. */
  readonly slot: string | readonly string[] | null;
  /** The sibling that it follows: `null` for the first of a list, and absent where the slot holds one node. */
  readonly after?: string | number | null;
  /** Likewise the sibling that follows it. */
  readonly before?: string | number | null;
};

export type SetChange = {
  readonly type: "set";
  readonly id: string | number;
  readonly field: string;
  /** In a record on the way to a slot or an id, such as `props`, the keys that lead on from `field`. */
  readonly keys?: readonly string[];
  readonly from?: unknown;
  readonly to?: unknown;
  /**
   * Absent for data. `"form"`: what stands in a slot that has no nodes, such as `[]` or `null`. `"list"`: the items of a
   * list with holes, scalars or wrappers. `"order"`: the keys of a record under a `"*"`, which ends the path.
   */
  readonly of?: "form" | "list" | "order";
};

/** One thing that happened to one node. The subtree in `node` lacks the nodes that moved into it or out of it. */
export type DeltaChange<Node = object> =
  | SetChange
  | { readonly type: "insert"; readonly id: string | number; readonly node: Node; readonly to: Place }
  | { readonly type: "move"; readonly id: string | number; readonly from: Place; readonly to: Place }
  | { readonly type: "remove"; readonly id: string | number; readonly node: Node; readonly from: Place };

/** The changes between two versions, which name nodes by id. It is JSON data if the nodes are. */
export interface Delta<Node = object> {
  /** The version of this format. */
  readonly version: 1;
  readonly changes: readonly DeltaChange<Node>[];
}

export type Arrival = Extract<DeltaChange, { readonly type: "insert" | "move" }>;

/** The keys that lead from a node to what a change sets. */
export function keysOf({ field, keys = [] }: SetChange): string[] {
  return [field, ...keys];
}

const KEYS = {
  set: ["type", "id", "field", "keys", "from", "to", "of"],
  insert: ["type", "id", "node", "to"],
  move: ["type", "id", "from", "to"],
  remove: ["type", "id", "node", "from"],
};

/** The changes of a delta that is well formed and within the limits. Whether they fit a tree is not asked here. */
export function readDelta(schema: Schema, delta: unknown, limits: Required<Limits>): readonly DeltaChange[] {
  expect(isRecord(delta), delta, "a delta: { version, changes }");
  const { version, changes } = delta;
  expect(version === 1, version, "the format 1. A later release may have made this delta", ["version"]);
  expect(Array.isArray(changes), changes, "a list", ["changes"]);
  const extents = new Map<object, Extent>();
  const subjects = new Set<string>();
  let [total, totalCells] = [0, 0];
  for (let at = 0; at < changes.length; at++) {
    within(["changes", at], () => {
      const change = readChange(schema, changes[at]);
      total++;
      // Measured before a subtree is read, as a few objects that hold each other twice stand for any number.
      for (const value of change.type === "set" ? [change.from, change.to] : [own(change, "node")]) {
        const { nodes, depth, cells } = extentOf(value, extents);
        const above = change.type === "set" ? keysOf(change).length : 0;
        enforceLimits(limits, (total += nodes), depth + above, (totalCells += cells));
      }
      if (change.type === "set") readValues(change);
      else if (change.type !== "move")
        within(["node"], () => layoutsBeneath(schema, change.node as Container));
      const subject = JSON.stringify([change.id, change.type === "set" && [keysOf(change), change.of]]);
      if (subjects.has(subject))
        fail(
          "bad-patch",
          `found a second change of the same thing in the node ${show(change.id)}; expected one.`,
        );
      subjects.add(subject);
    });
  }
  return changes;
}

function readChange(schema: Schema, change: unknown): DeltaChange {
  expect(isRecord(change), change, "a change");
  const { type, id, field, keys = [], node } = change;
  if (typeof type !== "string" || !own(KEYS, type))
    fail("bad-patch", `found ${show(type)}; ${expectedOneOf(type, Object.keys(KEYS))}`, ["type"]);
  const known = KEYS[type as keyof typeof KEYS];
  refuseStrays(change, known);
  expect(isId(id), id, "an id", ["id"]);
  if (type === "set") {
    expect(typeof field === "string", field, "a field's name", ["field"]);
    expect(isKeys(keys), keys, "a list of keys", ["keys"]);
  } else {
    for (const key of ["from", "to"]) if (known.includes(key)) within([key], () => readPlace(change[key]));
    if (type !== "move")
      expect(isRecord(node) && schema.readId(node) === id, node, `the node ${show(id)}`, ["node"]);
  }
  return change as unknown as DeltaChange;
}

function readPlace(place: unknown): void {
  expect(isRecord(place), place, "a place: { parent, slot, after, before }");
  refuseStrays(place, ["parent", "slot", "after", "before"]);
  const { parent, slot } = place;
  expect(parent === null || isId(parent), parent, "an id or null", ["parent"]);
  if (parent === null) expect(slot === null, slot, "null, as there is no parent", ["slot"]);
  else
    expect(typeof slot === "string" || (isKeys(slot) && slot.length > 0), slot, "a name or a list of keys", [
      "slot",
    ]);
  for (const key of ["after", "before"])
    expect((place[key] ?? null) === null || isId(place[key]), place[key], "an id or null", [key]);
}

function readValues(change: SetChange): void {
  const { of } = change;
  if (of === undefined || of === "form") return;
  expect(of === "list" || of === "order", of, '"form", "list" or "order"', ["of"]);
  for (const key of ["from", "to"] as const) {
    const value = change[key];
    if (of === "order") expect(isKeys(value), value, "a list of keys", [key]);
    else {
      expect(Array.isArray(value), value, "a list", [key]);
      const at = value.findIndex((item) => !isItem(item));
      expect(at < 0, value[at], "an item: { value, nodes }", [key, at]);
    }
  }
}

function isItem(item: unknown): boolean {
  if (!isRecord(item) || item.value === undefined || !Array.isArray(item.nodes)) return false;
  return [...item.nodes].every(
    (gap) =>
      isRecord(gap) &&
      isId(gap.id) &&
      Array.isArray(gap.keys) &&
      [...gap.keys].every(isId) &&
      valueAt(item.value, gap.keys) === null,
  );
}

function isKeys(value: unknown): value is string[] {
  return Array.isArray(value) && value.findIndex((key) => typeof key !== "string") < 0;
}

/** A misspelt `to` would read as the removal of a field. */
function refuseStrays(record: Container, known: readonly string[]): void {
  const stray = Object.keys(record).find((key) => !known.includes(key));
  if (stray !== undefined)
    fail("bad-patch", `found the unknown name ${show(stray)}; ${expectedOneOf(stray, known)}`, [stray]);
}

function expect(holds: boolean, found: unknown, wanted: string, path?: Path): asserts holds {
  if (!holds) fail("bad-patch", `found ${show(found)}; expected ${wanted}.`, path);
}
