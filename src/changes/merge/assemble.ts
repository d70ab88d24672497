// Builds the tree that some edits make of the base. Only the parts that they touch, and those above, are new.

import { admitAfter } from "../../edit/admit-tree";
import { show } from "../../error";
import type { Occurrence } from "../../pair/occurrence";
import type { Node } from "../../shape/node";
import { append } from "../../value/list";
import { putOrDelete, reorder } from "../../value/object";
import type { OurMeta } from "../meta";
import { EditedTree, Rejection, rejectionOf, type Child } from "./edited-tree";
import { EmptyCarrier, isEmpty, shellValue, type Edit, type Setting } from "./edits";
import type { KeyOrders } from "./key-order";

/** What a merged tree is made from. */
export interface Start {
  readonly root: Occurrence;
  /** The result shares what it can with this tree. */
  readonly like: Node;
  readonly ourMeta: OurMeta | undefined;
  readonly keyOrders: KeyOrders | undefined;
}

/** The base with some edits applied, if that is a valid tree that shows them all. */
export function assemble(
  { root, like, ourMeta, keyOrders }: Start,
  edits: readonly Edit[],
): Node | Rejection {
  const edited = new EditedTree(root);
  edited.add(edits);
  edited.touch([...(ourMeta?.changed ?? []), ...(keyOrders?.keys() ?? [])]);
  const tops = edited.childrenOf(undefined);
  if (tops.length !== 1) return new Rejection("schema", `The tree would have ${tops.length} roots.`);
  const built =
    edited.findLoss(edits) ?? build(edited, tops[0].item, (item) => edited.isDirty(item), ourMeta, keyOrders);
  if (built instanceof Rejection) return built;
  let tree!: Node;
  return rejectionOf(() => (tree = admitAfter(root.schema, like, built, "as stored"))) ?? tree;
}

/** An item that is in the tree, as the edits leave it, unchecked. Those that `isRebuilt` passes over stay as they came. */
export function build(
  edited: EditedTree,
  top: Occurrence,
  isRebuilt: (item: Occurrence) => boolean,
  ourMeta?: OurMeta,
  keyOrders?: KeyOrders,
): unknown {
  const contents = new Map<Occurrence, Child[]>();
  const todo = [top];
  for (const item of todo) {
    if (!isRebuilt(item)) continue;
    contents.set(item, edited.childrenOf(item));
    for (const child of contents.get(item)!) todo.push(child.item);
  }

  const built = new Map<Occurrence, Node>();
  const result = (item: Occurrence): Node => built.get(item) ?? (ourMeta ? ourMeta.nodeFor(item) : item.node);
  for (const [item, children] of [...contents].reverse()) {
    const node = buildPart(item, edited.settings.get(item) ?? [], children, result);
    if (node instanceof Rejection) return node;
    ourMeta?.stamp(item, node);
    reorder(node, keyOrders?.get(item) ?? []);
    built.set(item, node);
  }
  return result(top);
}

function buildPart(
  item: Occurrence,
  settings: readonly Setting[],
  children: readonly Child[],
  result: (item: Occurrence) => Node,
): Node | Rejection {
  const changesKind = settings.some((setting) => setting.changesKind);
  const chosen = new Map<string, Setting>();
  for (const setting of settings) {
    const yields =
      chosen.get(setting.key)?.overrides || (setting.isForm && (changesKind || chosen.has(setting.key)));
    if (!yields) chosen.set(setting.key, setting);
  }
  const valueOf = (key: string): unknown => {
    const setting = chosen.get(key);
    if (!setting) return shellValue(item, key);
    return setting.joined && settings.includes(setting.joined.other) ? setting.joined.value : setting.value;
  };

  const bySlot = new Map<string, Child[]>();
  for (const child of children) {
    const { key } = child.occurrence.via;
    const mayGo = child.item.isFixed && (child.item instanceof EmptyCarrier || chosen.get(key)?.isForm);
    if (!chosen.get(key)?.overrides && !(mayGo && isEmpty(result(child.item)))) append(bySlot, key, child);
  }

  // Slots that keep children are written once, so that the keys of a record stay in their order.
  let node = item.kind.copy(item.node);
  for (const slot of item.slots) {
    const isOmitted = slot.isOmittedAt(0) && item.childrenIn(slot.key).length > 0;
    if (!bySlot.has(slot.key)) node = slot.store(node, isOmitted ? undefined : valueOf(slot.key));
  }
  for (const key of chosen.keys()) if (!bySlot.has(key)) putOrDelete(node, key, valueOf(key));
  for (const [key, members] of bySlot) {
    const isList = members.every(({ occurrence }) => occurrence.at !== undefined);
    if (!isEmpty(valueOf(key)) || (!isList && members.length > 1)) return noRoom(key);
    const parts = members.map((member) => result(member.item));
    node = members[0].occurrence.via.store(node, isList ? parts : parts[0]);
  }
  const kind = item.schema.kindIn(item.via, node);
  for (const [key, [{ occurrence }]] of bySlot) {
    if (kind.slotFor(key)?.pathsBelow !== occurrence.via.pathsBelow) return noRoom(key);
  }
  return node;
}

function noRoom(key: string): Rejection {
  return new Rejection("schema", `The slot ${show(key)} would have no room for all of its nodes.`);
}
