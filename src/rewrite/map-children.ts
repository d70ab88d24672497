// `mapChildren`: one level of a rewrite, from which users build recursions of their own.

import { admit } from "../check/admit";
import { isUnchanged } from "../edit/admit-tree";
import type { TreeSplice } from "../edit/rebuild";
import { replacing, withReplacements } from "../edit/wrappers";
import { follow, isCursor, rootCursor, type Cursor } from "../read/cursor";
import { pathOf } from "../read/position";
import { checkEntries, handlerFor, type AnyHandler } from "../read/table";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { isDraft } from "../value/drafts";
import { guardGetters } from "./getters";
import { nodesFrom } from "./pass";

// A recursion comes back here with the very child that it was given, and mostly returns what it gets. What one
// level has found out is left for the next in these variables, as few nodes have a proof. They only spare work.

/** The child whose rule is running, which has been admitted, and the cursor that the rule got for it. */
let handed: Cursor | undefined;
let shown: Cursor | undefined;
/** What a call on that child gave, which is either the child or a change. */
let mapped: Node | undefined;

export function mapChildren(schema: Schema, given: unknown, rules: unknown): Node {
  const table = typeof rules === "function" ? undefined : checkEntries(schema, rules);
  const outer = handed;
  const outerShown = shown;
  const isHanded = outer?.schema === schema && (given === outer.node || given === outerShown);
  const top = (isHanded ? given === outerShown : isCursor(given))
    ? (given as Cursor)
    : rootCursor(schema, given);
  // Drafts stay in place, as in `make`, so that a later write to a child that was kept still counts.
  let node = isHanded
    ? outer.node
    : guardGetters(schema, admit(schema, top.node, { where: top, keepDrafts: true }), top.node);
  const holder = node === top.node && top.schema === schema ? top : rootCursor(schema, node);
  const splices: TreeSplice[] = [];
  let differs = false;
  try {
    for (const child of childrenOf(holder)) {
      // As in `rewrite`, the cursor leads to the caller's own object, of which the node may be a copy.
      const cursor = holder === top ? child : (follow(top, pathOf(child)) ?? child);
      // What a draft holds has not been admitted.
      handed = isDraft(node) ? undefined : child;
      shown = cursor;
      mapped = undefined;
      const rule = table ? handlerFor(schema, table, child.tag) : (rules as AnyHandler);
      const outcome = rule?.(child.node, cursor);
      const nodes = nodesFrom({}, outcome, child.node, cursor);
      if (!nodes) continue;
      splices.push(...replacing(child, nodes));
      differs ||= outcome === mapped;
    }
  } finally {
    handed = outer;
    shown = outerShown;
    mapped = undefined;
  }
  // What `guardGetters` gave is not frozen, and must be copied even if nothing changed. A draft comes back itself.
  const previous = Object.isFrozen(node) ? node : undefined;
  if (splices.length > 0 || !(previous || isDraft(node))) {
    const next = admit(schema, withReplacements(holder, splices), { previous, where: top, keepDrafts: true });
    // To compare at each level would cost the depth of the change each time.
    if (differs || !previous || !isUnchanged(schema, next, node)) node = next;
  }
  if (isHanded) mapped = node;
  return node;
}

/** `cursor.children`, which is quicker found where no carrier can be among the parts. */
export function childrenOf(cursor: Cursor): Cursor[] {
  return cursor.schema.hasCarriers ? cursor.children : cursor.parts;
}
