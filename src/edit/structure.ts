// `set`, `insert`, `remove`, `replace` and `move`. Each works out some splices, checks that their slots take
// them, and has an editor commit them.

import { kindFault, lengthFault, takesScalar } from "../check/slot";
import { fail, failAs, type Path } from "../error";
import { indexAt } from "../ids/id-index";
import { repeatedIds } from "../ids/repeated-ids";
import { wouldHold, type Cursor } from "../read/cursor";
import { scopeFrom } from "../read/position";
import { snapshotOf, type Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { splicedList } from "../shape/splice";
import { isDraft, latest } from "../value/drafts";
import { dense, toList } from "../value/list";
import { HEAVY } from "../value/marks";
import { isJsonScalar, isObject, isRecord } from "../value/object";
import { isExact } from "../value/same";
import { isUnchanged, proveAfter } from "./admit-tree";
import { failNewRoot, nodeAt, type Editor, type IdEffect } from "./editor";
import { filling, resolvePlace, select } from "./place";
import { arrivalsOf, bySlot, isWithin, spliceAt, type TreeSplice } from "./rebuild";
import { dropEmptied, leavingPartOf, replacing } from "./wrappers";

export function set(editor: Editor, at: unknown, kind: unknown, fields: unknown): Node {
  if (!isRecord(fields)) failAs(fields, "the fields to set", "an object");
  return editor.assign(nodeAt(editor, at, kind), fields);
}

export function insert(editor: Editor, values: unknown, place: unknown): Node {
  const { schema } = editor;
  const gap = resolvePlace(editor, place, [], Array.isArray(values));
  const { holder, slot, at, way, makesList } = gap;
  const nodes = [...toList(values)].map((value, offset) => {
    const where = {
      get path() {
        return [
          ...holder.path,
          ...slot.keys(at === undefined || makesList ? at : at + offset),
          ...way,
          ...(makesList ? [offset] : []),
        ];
      },
    };
    return schema.hasScalars && isJsonScalar(value) && value !== null
      ? (value as Node)
      : editor.admit(value, where, holder);
  });
  if (nodes.length === 0) return editor.root;
  const splices = [filling(gap, nodes)];
  return commit(editor, splices, addsFreshIds(editor, splices) ? "moved" : "new");
}

/**
 * Whether an insert into an immutable tree brings only a few nodes, with ids that the tree lacks. The index
 * can then stay at this version, from which more may branch.
 */
function addsFreshIds({ schema, root }: Editor, splices: readonly TreeSplice[]): boolean {
  if (!schema.hasIds || isDraft(root)) return false;
  const index = indexAt(schema, root);
  let room = HEAVY;
  const isTooMany = (): boolean => --room < 0;
  return repeatedIds(arrivalsOf(splices), isTooMany, (id) => index.position(id)).length === 0 && room >= 0;
}

export function remove(editor: Editor, at: unknown): Node {
  return removeSelected(editor, [nodeAt(editor, at)]);
}

export function removeAll(editor: Editor, ats: unknown): Node {
  return removeSelected(editor, select(editor, ats));
}

function removeSelected(editor: Editor, selection: readonly Cursor[]): Node {
  if (selection.length === 0) return editor.root;
  if (!selection[0].holder) soleRoot([]);
  return commit(editor, dropEmptied(selection.map((cursor) => spliceAt(leavingPartOf(cursor), []))), "moved");
}

export function replace(editor: Editor, at: unknown, replacement: unknown, kind?: unknown): Node {
  const old = nodeAt(editor, at, kind);
  const values = toList(typeof replacement === "function" ? replacement(old.node, old) : replacement);
  if (values.length === 1 && values[0] === old.node) return editor.root;
  // Unwrapping a node hands on its holes and scalars too.
  const isScalar = (value: unknown): boolean =>
    old.holder !== undefined &&
    takesScalar(editor.schema, old.via, value) &&
    (value !== null || values.length > 1);
  const nodes = [...dense(values)].map((value) =>
    isScalar(value) ? (value as Node) : editor.admit(value, old, old.holder, old),
  );
  if (nodes.length === 1 && isExact(nodes[0], old.node, editor.schema.describedScope)) return editor.root;
  if (!old.holder) soleRoot(nodes);
  if (!old.holder && isDraft(editor.root)) failNewRoot();
  if (nodes.length === 1 && isObject(nodes[0])) return substitute(editor, old, nodes[0], "new");
  return commit(editor, replacing(old, nodes), "new");
}

export function move(editor: Editor, at: unknown, place: unknown): Node {
  return commit(editor, movingTo(editor, [nodeAt(editor, at)], place), "moved");
}

export function moveAll(editor: Editor, ats: unknown, place: unknown): Node {
  const selection = select(editor, ats);
  const splices = movingTo(editor, selection, place);
  if (selection.length === 0) return editor.root;
  const tree = commit(editor, dropEmptied(splices), "moved");
  // Equal nodes with no ids may trade places across slots.
  return selection.length > 1 && isUnchanged(editor.schema, tree, editor.root) ? editor.root : tree;
}

/** The splices that take some nodes out, and put them in a place. */
function movingTo(editor: Editor, selection: readonly Cursor[], place: unknown): TreeSplice[] {
  const leavingParts = selection.map(leavingPartOf);
  const leaving = editor.schema.hasStars ? [...new Set([...leavingParts, ...selection])] : selection;
  const gap = resolvePlace(editor, place, leaving, selection.length > 1);
  const moving = leavingParts.map((part, at) => {
    if (!isWithin(gap.holder, part)) return part;
    if (isWithin(gap.holder, selection[at]))
      fail(
        "bad-place",
        "found a move of this node into itself or a descendant; expected a place outside it.",
        selection[at].path,
      );
    // A wrapper stays if its node only changes slots in it.
    return selection[at];
  });
  const splices = moving.map((part) => spliceAt(part, []));
  const nodes = selection.map(({ node }) => node);
  splices.push(filling(gap, nodes, moving));
  return splices;
}

/** Puts a node's admitted successor in its place, and commits. It is not for the root of a draft. */
export function substitute(editor: Editor, old: Cursor, node: Node, ids: IdEffect): Node {
  if (!old.holder) return proveAfter(editor.schema, editor.root, node, ids);
  const splices = [spliceAt(old, [node])];
  // A node of the same kind fits where the old one did.
  if (editor.schema.tagOf(node) !== old.tag) checkFit(editor.schema, splices);
  return editor.commit(splices, ids);
}

/** The one node that takes the root's place. */
export function soleRoot(nodes: readonly unknown[]): unknown {
  if (nodes.length !== 1) failCount(nodes.length, "the root", []);
  return nodes[0];
}

function commit(editor: Editor, splices: readonly TreeSplice[], ids: IdEffect): Node {
  const { schema, root } = editor;
  const groups = bySlot(splices);
  if (ids === "moved" && splices[1] && !groups[1] && changesNothing(schema, groups[0])) return root;
  for (const group of groups) checkFit(schema, group);
  return editor.commit(splices, ids);
}

/** Whether a move within one slot ends where it began, or passes only nodes that are the same. */
function changesNothing(schema: Schema, splices: readonly TreeSplice[]): boolean {
  const [{ holder, slot, at }] = splices;
  if (at === undefined) return splices.length === 2;
  const items = latest(slot.items(holder.node));
  const next = splicedList(items, splices);
  // Reading a Map through a draft would need immer's plugin, which a snapshot does not.
  const isEqual = (item: unknown, index: number): boolean => {
    const old = items[index];
    if (!isObject(item) || !isObject(old) || item === old) return Object.is(item, old);
    if (schema.readId(item) !== schema.readId(old)) return false;
    const scope = scopeFrom(schema.describedScope, wouldHold(holder, slot, item, index));
    return isExact(snapshotOf(schema, item, false, scope), snapshotOf(schema, old, false, scope), scope);
  };
  return next.length === items.length && next.every(isEqual);
}

/** Refuses the splices of one slot if it does not take their nodes, or would have too few or too many. */
export function checkFit(schema: Schema, splices: readonly TreeSplice[]): void {
  const { holder, slot, at, items } = splices[0];
  if (at === undefined && (items.length > 1 || items.length < slot.minCount))
    failCount(items.length, "the node of a required slot", [...holder.path, slot.key]);
  if (!slot.spec) return;
  let length = slot.items(holder.node).length;
  for (const { count, items: nodes } of splices) {
    length += nodes.length - count;
    for (const node of slot.accepts ? nodes : []) {
      const fault = kindFault(slot, schema.tagOf(node as Node));
      if (fault) fail("wrong-kind", fault, [...holder.path, slot.key]);
    }
  }
  const fault = lengthFault(slot, length);
  if (fault) fail("invalid-field", `after this edit, ${fault}`, [...holder.path, slot.key]);
}

export function failCount(count: number, what: string, path: Path): never {
  fail(
    "bad-place",
    count
      ? `Found ${count} nodes for a place that holds one; expected one node.`
      : `Found an edit that takes away ${what}; expected a node to stay. Use replace.`,
    path,
  );
}
