// Makes the new version of one node: with its settings, less the children that leave, and with those that arrive.

import { fail, formatPath, show, type Path } from "../../error";
import type { Name, Node } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import { toList } from "../../value/list";
import { groupBy } from "../../value/map";
import { copyRecord, hasOwn, own, putOrDelete, reorder, valueAt, type Container } from "../../value/object";
import { isSame } from "../../value/same";
import { isPlainRecord } from "../../value/value-type";
import { keysOf, type Arrival, type Place, type SetChange } from "./format";
import { byNode, fitItems } from "./items";
import {
  childrenOf,
  isBlank,
  itemsIn,
  layoutOf,
  layoutsBeneath,
  nameOf,
  TOP_KEYS,
  type Item,
  type Layout,
} from "./layout";

/** What some changes do to one node. */
export interface Revision {
  readonly settings?: readonly SetChange[];
  readonly arrivals?: readonly Arrival[];
  /** Whether a child is removed or moved, even within its list. */
  isLeaving(id: Name): boolean;
  /** The version of a child to put in, if it has a new one or has just arrived. */
  nodeFor(id: Name): Node | undefined;
  /** By the name of a list, the items that the delta has for it. An arrival finds its wrapper there. */
  readonly wrappers?: ReadonlyMap<string, readonly Item[]>;
}

/** An unfrozen, unchecked copy of a node. It refuses changes that would lose a child. */
export function revise(schema: Schema, layout: Layout, revision: Revision): Node {
  const { id, node, groups } = layout;
  const { settings = [], arrivals = [] } = revision;
  const writer = new Writer(id === null ? copyRecord(node) : schema.kindOf(node).copy(node));
  const lists = new Map(
    settings.filter(({ of }) => of === "list").map((list) => [nameOf(keysOf(list)), list]),
  );
  const coming = groupBy(arrivals, ({ to }) => nameOf(slotKeysOf(to)));
  const members: Name[] = [];
  const contents: [keys: string[], content: unknown][] = [];
  for (const name of new Set([...groups.keys(), ...lists.keys(), ...coming.keys()])) {
    const [keys, group] = [JSON.parse(name) as string[], groups.get(name)];
    const content = fill(schema, layout, keys, coming.get(name) ?? [], lists.get(name), revision, members);
    if (content !== undefined) contents.push([keys, content]);
    else if (group) writer.write(keys, group.emptied);
  }
  for (const setting of settings) {
    const { of, to } = setting;
    const keys = keysOf(setting);
    // A form says nothing of a slot that has nodes, unless it would put data there.
    if (of === undefined || (of === "form" && isBlank(writer.read(keys)))) writer.write(keys, to);
    else if (of === "form" && !isBlank(to)) failRoom(keys);
  }
  for (const [keys, content] of contents) {
    const found = writer.read(keys);
    if (!isBlank(found) && !(groups.has(nameOf(keys)) && found === valueAt(node, keys))) failRoom(keys);
    writer.write(keys, content);
  }
  for (const setting of settings)
    if (setting.of === "order") writer.sort(keysOf(setting).slice(0, -1), setting.to as string[]);
  if (id !== null && settings.length + arrivals.length > 0)
    expectChildren(layoutOf(schema, writer.root), id, members);
  return writer.root;
}

/** The nodes of a subtree that change once some descendants have left it, by id; and the ids of those that left. */
export function prune(
  schema: Schema,
  top: Node,
  isLeaving: (id: Name) => boolean,
): [Map<unknown, Node>, Name[]] {
  const pruned = new Map<unknown, Node>();
  const left: Name[] = [];
  const leaves = (id: Name): boolean => isLeaving(id) && left.push(id) > 0;
  for (const layout of layoutsBeneath(schema, top, leaves).reverse())
    if (left.length > 0 && childrenOf(layout).some(([id]) => isLeaving(id) || pruned.has(id)))
      pruned.set(layout.id, revise(schema, layout, { isLeaving, nodeFor: (id) => pruned.get(id) }));
  return [pruned, left];
}

function slotKeysOf({ slot }: Place): readonly string[] {
  return slot === null ? TOP_KEYS : (toList(slot) as string[]);
}

/** The new content of one slot, or `undefined` if it holds nothing. Its nodes are added to `all`. */
function fill(
  schema: Schema,
  layout: Layout,
  keys: readonly string[],
  arrivals: readonly Arrival[],
  list: SetChange | undefined,
  { isLeaving, nodeFor, wrappers }: Revision,
  all: Name[],
): unknown {
  const group = layout.groups.get(nameOf(keys));
  const staying = [...(group?.nodes.keys() ?? [])].filter((id) => !isLeaving(id));
  const members = arrivals.length > 0 ? placeAmong(staying, arrivals) : staying;
  for (const id of members) all.push(id);
  const nodeOf = (id: Name): Node => nodeFor(id) ?? group!.nodes.get(id)!;
  const spares = wrappers?.get(nameOf(keys));
  const isSingle =
    (staying.length > 0 && !group!.isList) ||
    arrivals.some(({ to }) => to.after === undefined && to.before === undefined);
  let contents: unknown[];
  if (!group?.items && !list && !spares) contents = members.map(nodeOf);
  else {
    const ours = group?.items ?? itemsIn(schema, layout, keys);
    // A list that is set has a place for each arrival. In ours, one that moves within it must give up its old place.
    const items = list
      ? withOurMeta(list.to as Item[], itemsIn(schema, layout, keys), ours)
      : fitItems(ours, staying, []);
    contents = fitItems(items, members, [...ours, ...(spares ?? [])]).map(({ value, nodes }) => {
      const writer = new Writer({ value });
      for (const { id, keys } of nodes) writer.write(["value", ...keys], nodeOf(id));
      return writer.root.value;
    });
  }
  if (isSingle && contents.length > 1) failRoom(keys);
  return isSingle || contents.length === 0 ? contents[0] : contents;
}

/** A delta holds no meta, so each wrapper that it leaves as it was is taken from our list. */
function withOurMeta(items: readonly Item[], stripped: readonly Item[], ours: readonly Item[]): Item[] {
  const [plain, whole] = [stripped, ours].map(byNode);
  return items.map((item) => {
    const id = item.nodes[0]?.id;
    return isSame(plain.get(id), item) ? whole.get(id)! : item;
  });
}

/**
 * Puts each arrival after its `after` if that is there, else before its `before`, else last. The list is linked, so
 * that any number of arrivals take linear time.
 */
function placeAmong(staying: readonly Name[], arrivals: readonly Arrival[]): Name[] {
  // It is a ring, in which `null` stands for both ends.
  const [next, previous] = [0, 1].map(() => new Map<Name | null, Name | null>([[null, null]]));
  const linkAfter = (left: Name | null, id: Name): void => {
    const right = next.get(left) as Name | null;
    next.set(left, id).set(id, right);
    previous.set(right, id).set(id, left);
  };
  for (const id of staying) linkAfter(previous.get(null)!, id);
  // In a run of arrivals, each `before` but the last is yet to come. So all go by the last one's.
  const ends = new Map<Name | null, Name | null>();
  for (const {
    id,
    to: { before = null },
  } of [...arrivals].reverse())
    ends.set(id, ends.has(before) ? ends.get(before)! : before);
  for (const {
    id,
    to: { after = null, before = null },
  } of arrivals) {
    const end = next.has(before) ? before : ends.get(id)!;
    if (after !== null && next.has(after)) linkAfter(after, id);
    else if (next.has(end)) linkAfter(previous.get(end)!, id);
    else linkAfter(after === null ? null : previous.get(null)!, id);
  }
  const ids: Name[] = [];
  for (let id = next.get(null) as Name | null; id !== null; id = next.get(id) as Name | null) ids.push(id);
  return ids;
}

/** Settings may change what is a slot, so a node that was put in may have become data, and data a node. */
function expectChildren(layout: Layout, id: Name, members: readonly Name[]): void {
  if (layout.id !== id) fail("invalid-field", `The change would give the node ${show(id)} another id.`);
  const found = new Set(childrenOf(layout).map(([child]) => child));
  const stray = members.find((member) => !found.delete(member)) ?? [...found][0];
  if (stray !== undefined)
    fail("bad-place", `The node ${show(id)} would have no slot for the node ${show(stray)}.`);
}

function failRoom(keys: Path): never {
  const slot = keys[0] === TOP_KEYS[0] ? "root's place" : `slot ${formatPath(keys)}`;
  fail("bad-place", `The ${slot} would have no room for all that goes into it.`);
}

/** Writes beneath a record of its own. It copies each record or list on the way once, and makes those that are missing. */
export class Writer {
  private readonly copies = new Set<unknown>();

  constructor(readonly root: Container) {}

  read(keys: Path): unknown {
    return valueAt(this.root, keys);
  }

  /** `undefined` takes the key away. */
  write(keys: Path, value: unknown): void {
    if (!Object.is(value, this.read(keys))) putOrDelete(this.holderOf(keys), `${keys.at(-1)}`, value);
  }

  /** Orders some keys of a record among themselves. Its other keys keep their places. */
  sort(keys: Path, order: readonly string[]): void {
    if (keys.length > 0 && !isPlainRecord(this.read(keys))) return;
    const record = this.holderOf([...keys, ""]);
    const sorted = new Set(order.filter((key) => hasOwn(record, key)));
    const queue = [...sorted].reverse();
    reorder(
      record,
      Object.keys(record).map((key) => (sorted.has(key) ? queue.pop()! : key)),
    );
  }

  private holderOf(keys: Path): Container {
    let holder = this.root;
    for (let at = 0; at < keys.length - 1; at++) {
      let inner = own(holder, keys[at]);
      if (typeof keys[at + 1] === "number")
        inner = this.copies.has(inner) ? inner : Array.isArray(inner) && [...inner];
      else if (isPlainRecord(inner)) inner = this.copies.has(inner) ? inner : copyRecord(inner);
      else inner = isBlank(inner) && {};
      if (!inner) failRoom(keys);
      this.copies.add(inner);
      putOrDelete(holder, `${keys[at]}`, inner);
      holder = inner as Container;
    }
    return holder;
  }
}
