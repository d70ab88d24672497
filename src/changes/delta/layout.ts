// A node as a delta sees it: its children by slot, and by id. A slot's path ends at the first list on it, so it has
// no index. All that such a list holds beside nodes (holes, scalars and wrappers) is in its "items".

import { fail, show, type Key, type Path } from "../../error";
import type { Name, Node } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import { scopeOf } from "../../shape/scope";
import { takeApart, type SlotItems } from "../../shape/shell";
import type { Slot } from "../../shape/slot";
import { toList } from "../../value/list";
import { isObject, valueAt } from "../../value/object";
import { scopeAlong } from "../../value/scope";
import { isPlainRecord } from "../../value/value-type";
import { isEmpty } from "../merge/edits";
import { withoutMeta } from "../meta";

/** One item of a list, with `null` in the place of each node. A bare node is `{ value: null, nodes: [{ id, keys: [] }] }`. */
export interface Item {
  readonly value: unknown;
  readonly nodes: readonly { readonly id: Name; readonly keys: Path }[];
}

/** What one slot holds, if that is anything. */
export interface Group {
  readonly keys: readonly string[];
  readonly isList: boolean;
  /** In document order. */
  readonly nodes: ReadonlyMap<Name, Node>;
  /** Only for a list that holds more than bare nodes. */
  readonly items: readonly Item[] | undefined;
  /** What an edit leaves in the slot when it empties it. */
  readonly emptied: unknown;
}

export interface Layout {
  /** `null` for the top, which holds the whole tree in a slot of its own. */
  readonly id: Name | null;
  readonly node: Node;
  /** By `nameOf` their keys. */
  readonly groups: ReadonlyMap<string, Group>;
}

export const TOP_KEYS = [""];

/** One text for each path. */
export function nameOf(keys: readonly string[]): string {
  return JSON.stringify(keys);
}

export function layoutOf(schema: Schema, node: Node): Layout {
  const id = idOf(schema, node);
  const filled = takeApart(schema.kindOf(node), node).groups.filter(({ items }) => items.length > 0);
  return { id, node, groups: new Map(filled.map((taken) => [nameOf(taken.keys), groupOf(schema, taken)])) };
}

export function topOf(schema: Schema, tree: Node): Layout {
  const { isForest: isList, top } = schema;
  const slot = top.carrierKind?.(tree)?.slots[0] ?? top;
  const group = groupOf(schema, { slot, keys: TOP_KEYS, isList, isStarred: false, items: toList(tree) });
  return { id: null, node: { [TOP_KEYS[0]]: tree }, groups: new Map([[nameOf(TOP_KEYS), group]]) };
}

/** The layouts of a node and its descendants, parents first, less the subtrees that `isLeftOut` names. */
export function layoutsBeneath(schema: Schema, top: Node, isLeftOut?: (id: Name) => boolean): Layout[] {
  const layouts = [layoutOf(schema, top)];
  for (const layout of layouts)
    for (const [id, child] of childrenOf(layout)) if (!isLeftOut?.(id)) layouts.push(layoutOf(schema, child));
  return layouts;
}

export function childrenOf({ groups }: Layout): [Name, Node][] {
  return [...groups.values()].flatMap(({ nodes }) => [...nodes]);
}

/** What a node has at some keys, with a slot's nodes taken out. */
export function valueIn({ node, groups }: Layout, keys: readonly string[]): unknown {
  const group = groups.get(nameOf(keys));
  return group ? group.emptied : valueAt(node, keys);
}

export function bareItem(id: Name): Item {
  return { value: null, nodes: [{ id, keys: [] }] };
}

/** The items of the list at some keys, as a delta holds them. There are none if no list is there. */
export function itemsIn(schema: Schema, { node, groups }: Layout, keys: readonly string[]): Item[] {
  const group = groups.get(nameOf(keys));
  if (!group?.isList) return [];
  if (!group.items) return Array.from(group.nodes.keys(), bareItem);
  const scopeAt = (at: number) => scopeAlong(scopeOf(schema), node, [...keys, at]);
  return group.items.map(({ value, nodes }, at) => ({
    value: withoutMeta(schema, value, scopeAt(at)),
    nodes,
  }));
}

/** Whether a value is absent, `null`, or an empty list or record. */
export function isBlank(value: unknown): boolean {
  return isEmpty(value) && (!isObject(value) || Array.isArray(value) || isPlainRecord(value));
}

function groupOf(schema: Schema, { slot, keys, isList, items }: SlotItems): Group {
  const nodes = new Map<Name, Node>();
  const add = (node: Node): Name => {
    const [id, { size }] = [idOf(schema, node), nodes];
    if (nodes.set(id, node).size === size)
      fail("duplicate-id", `found the id ${show(id)} twice; expected unique ids.`);
    return id;
  };
  const itemOf = (item: unknown): Item => {
    const gaps: Item["nodes"][number][] = [];
    return {
      value: hollowed(slot, item, [], (node, keys) => gaps.push({ id: add(node), keys })),
      nodes: gaps,
    };
  };
  const isBare = items.every((item) => isObject(item) && !slot.carrierKind?.(item));
  if (isBare) for (const item of items) add(item as Node);
  const emptied = !isList ? slot.emptyValue : slot.isOmittedAt(0) ? undefined : [];
  return { keys, isList, nodes, items: isBare ? undefined : items.map(itemOf), emptied };
}

/** A part with `null` for each node. It recurses as deep as a declared path is long. */
function hollowed(
  via: Slot,
  part: unknown,
  keys: Key[],
  onNode: (node: Node, keys: Path) => unknown,
): unknown {
  if (!isObject(part)) return part;
  const kind = via.carrierKind?.(part);
  if (!kind) return (onNode(part, keys), null);
  let copy = kind.copy(part);
  for (const slot of kind.slotsOf(part)) {
    const content = slot.content(part);
    const hollow = (item: unknown, at?: number): unknown =>
      hollowed(slot, item, [...keys, ...slot.keys(at)], onNode);
    if (isObject(content)) copy = slot.store(copy, slot.asList(content)?.map(hollow) ?? hollow(content));
  }
  return copy;
}

function idOf(schema: Schema, node: Node): Name {
  return (
    schema.idOf(node) ??
    fail(
      "missing-field",
      `found a node of kind ${show(schema.tagOf(node))} with no id; expected one, as a delta names nodes by id. Load the tree with parse(value, { newIds: true }).`,
    )
  );
}
