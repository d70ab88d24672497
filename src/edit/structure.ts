import { admit } from "../check/admit";
import { isRequired } from "../check/slot";
import { DraftEditor, mayKeepDrafts } from "../draft/editor";
import { startCopy } from "../draft/start";
import { failDraftRoot } from "../draft/write-back";
import { fail, issuesOf } from "../error";
import type { Node, Schema } from "../shape/schema";
import { commonAncestor, type Cursor } from "../traverse/cursor";
import { isSame } from "../value/equals";
import { toList } from "../value/object";
import { replacing, type Change, type Editor } from "./editor";
import { checkFit, resolvePlace, type Gap } from "./place";
import { settleAfter } from "./settle";

export function insert(editor: Editor, values: unknown, place: unknown): Node {
  const { schema } = editor;
  const gap = resolvePlace(editor, place);
  const { parent, slot, slotAt, index } = gap;
  const keepDrafts = editor instanceof DraftEditor && mayKeepDrafts(values, parent);
  const arrivals = Array.from(toList(values), (value, at) => {
    const last = index === undefined ? [] : [index + at];
    const where = {
      get path() {
        return [...parent.path, slot.name, ...last];
      },
    };
    return parent.guest(admit(schema, value, { where, keepDrafts }), slotAt, last[0]);
  });
  if (arrivals.length === 0) return editor.root;
  const nodes = arrivals.map(({ node }) => node);
  if (index === undefined && nodes.length > 1) failCrowded(arrivals[0], nodes.length);
  checkFit(schema, parent, slot, nodes, gap.length + nodes.length);
  editor.exchange(undefined, arrivals);
  return editor.commit(filling(gap, nodes));
}

export function remove(editor: Editor, at: unknown): Node {
  return substitute(editor, editor.locate(at), []);
}

export function replace(editor: Editor, at: unknown, replacement: unknown): Node {
  const where = editor.locate(at);
  const values = toList(typeof replacement === "function" ? replacement(where.node, where) : replacement);
  if (values.length === 1 && values[0] === where.node) return editor.root;
  const options =
    editor instanceof DraftEditor
      ? { where, keepDrafts: mayKeepDrafts(values, where.parent) }
      : { where, previous: where.node };
  const nodes = Array.from(values, (value) => admit(editor.schema, value, options));
  return nodes.length === 1 && isSame(nodes[0], where.node) ? editor.root : substitute(editor, where, nodes);
}

export function move(editor: Editor, at: unknown, place: unknown): Node {
  const from = editor.locate(at);
  const gap = resolvePlace(editor, place, from);
  if (commonAncestor(from, gap.parent).depth === from.depth) {
    fail(
      "bad-place",
      "found a move of this node into itself or a descendant; expected a place outside it.",
      from.path,
    );
  }
  if (gap.isHome && passesOnlyTwins(from, gap.index)) return editor.root;
  if (!gap.isHome) checkSubstitute(editor.schema, from, []);
  checkFit(editor.schema, gap.parent, gap.slot, [from.node], gap.length + 1);
  editor.relocate(gap.parent.guest(from.node, gap.slotAt, gap.index));
  return editor.commit(replacing(from, []), filling(gap, [from.node]));
}

/** Whether a move within one slot changes nothing, as all that it would pass are the same as the node. */
function passesOnlyTwins({ node, parent, slot, index = 0 }: Cursor, to = 0): boolean {
  const items = toList(parent!.node[slot!]);
  for (let at = to; at !== index; at += at < index ? 1 : -1) if (!isSame(items[at], node)) return false;
  return true;
}

/** Whether an edit would succeed. A tree that is itself invalid is still an error. */
export function succeeds(schema: Schema, tree: unknown, edit: (editor: Editor) => Node): boolean {
  const editor = startCopy(schema, tree);
  return issuesOf(() => edit(editor)).length === 0;
}

/** Puts admitted nodes in the place of another, and commits. `keepsIds` says that they hold the same ids. */
export function substitute(editor: Editor, old: Cursor, nodes: readonly Node[], keepsIds = false): Node {
  const { schema } = editor;
  checkSubstitute(schema, old, nodes);
  if (!old.parent)
    return editor instanceof DraftEditor ? failDraftRoot() : settleAfter(schema, old.node, nodes[0]);
  if (!keepsIds)
    editor.exchange(
      old,
      nodes.map((node, at) => old.standIn(node, at)),
    );
  return editor.commit(replacing(old, nodes));
}

export function checkSubstitute(schema: Schema, old: Cursor, nodes: readonly Node[]): void {
  const { parent, slotRule, index } = old;
  if (index === undefined && nodes.length > 1) failCrowded(old, nodes.length);
  if (index === undefined && nodes.length === 0 && (!slotRule || isRequired(slotRule))) {
    const what = slotRule ? "the node of a required slot" : "the root";
    fail(
      "bad-place",
      `Found an edit that takes away ${what}; expected a node to stay. Use replace.`,
      old.path,
    );
  }
  if (!parent) return;
  const length = index === undefined ? 1 : (parent.node[old.slot!] as unknown[]).length;
  checkFit(schema, parent, slotRule!, nodes, length - 1 + nodes.length);
}

function filling({ parent, slot, index }: Gap, nodes: readonly Node[]): Change {
  return { parent, slot, index, count: 0, nodes };
}

export function failCrowded(where: Cursor, count: number): never {
  fail("bad-place", `Found ${count} nodes for a place that holds one; expected one node.`, where.path);
}
