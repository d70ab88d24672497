// The option `migrate`: rules that bring stored nodes up to date before they are checked.

import { replacing, withReplacements } from "../edit/wrappers";
import { fail, show } from "../error";
import { rootCursor } from "../read/cursor";
import { REMOVE } from "../read/signals";
import { copyNode, isName, type Node } from "../shape/node";
import { lenientView, type Schema } from "../shape/schema";
import { toList } from "../value/list";
import { isObject, isPromise, isRecord, own, putOrDelete, type Container } from "../value/object";
import { gettersOf, isPlain } from "../value/value-type";

/**
 * Runs each stored node through its rule, parents first, since only the result says where the children
 * are. Nodes that a rule made are searched for stored ones but meet no rule, so a wrap or a split ends.
 * The input must be free of cycles and within the limits.
 */
export function migrate(schema: Schema, root: unknown, table: unknown): unknown {
  if (!isObject(table) || Object.values(table).some((rule) => typeof rule !== "function")) {
    fail(
      "bad-table",
      `Found ${show(table)} as \`migrate\`; expected an object of functions, by stored kind.`,
    );
  }
  const stored = objectsIn(schema, root);
  /** `origin` is the stored node whose rule made this one. It does not meet that rule again in here. */
  const todo: [copy: Node, origin: Node | undefined][] = [];
  const made = new Map<Node, Node>();

  const expand = (values: readonly unknown[], outer: Node | undefined): unknown[] => {
    const results: unknown[] = [];
    const pending = values.map((value) => [value, outer] as const).reverse();
    for (let item: (typeof pending)[number] | undefined; (item = pending.pop());) {
      const [value, origin] = item;
      if (!isRecord(value)) {
        results.push(value);
        continue;
      }
      const isDue = stored.has(value) && value !== origin;
      const outcome = isDue ? ruleFor(schema, table, value)?.(value) : undefined;
      if (isPromise(outcome))
        fail(
          "bad-table",
          `The \`migrate\` rule for ${show(schema.tagOf(value))} is async; expected a synchronous one.`,
        );
      if (outcome === undefined) {
        // A node that a rule made is copied once, so that a cycle in it stays one, for `admit` to name.
        const copy = made.get(value) ?? copyNode(schema, value);
        if (!made.has(value)) todo.push([copy, stored.has(value) ? undefined : origin]);
        if (!stored.has(value)) made.set(value, copy);
        results.push(copy);
      } else if (outcome !== REMOVE)
        for (const node of [...toList(outcome)].reverse()) pending.push([node, value]);
    }
    return results;
  };

  const roots = expand(schema.isForest ? toList(root) : [root], undefined);
  if (!schema.isForest && roots.length !== 1)
    fail("bad-place", `\`migrate\` turned the root into ${roots.length} nodes; expected one.`);
  const lenient = lenientView(schema);
  for (const [copy, origin] of todo) {
    const parent = rootCursor(lenient, copy);
    const splices = parent.children.flatMap((child) => replacing(child, expand([child.node], origin)));
    for (const { slot, at, items } of splices) {
      if (!slot.spec && at === undefined && items.length > 1)
        fail(
          "bad-place",
          `\`migrate\` gave ${items.length} nodes for the slot ${show(slot.key)}, which holds one; expected one.`,
        );
    }
    // Its parent holds the copy already, so that takes on the new children.
    const next = withReplacements(parent, splices);
    for (const key of splices.length > 0 ? Object.keys(copy) : []) putOrDelete(copy, key, own(next, key));
  }
  return schema.isForest && Array.isArray(root) ? roots : roots[0];
}

function ruleFor(schema: Schema, table: Container, node: Node): ((node: Node) => unknown) | undefined {
  const tag = schema.tagOf(node);
  if (!isName(tag)) return undefined;
  const rule = own(table, tag) ?? (schema.kindFor(tag) ? undefined : own(table, "_"));
  return rule as ((node: Node) => unknown) | undefined;
}

function objectsIn(schema: Schema, root: unknown): Set<object> {
  const objects = new Set<object>();
  for (const todo = [root]; todo.length > 0;) {
    const value = todo.pop();
    if (!isObject(value) || objects.has(value)) continue;
    if (isPlain(value) || schema.tagOf(value) !== undefined) objects.add(value);
    else if (!Array.isArray(value)) continue;
    // An instance may have its children behind getters, and be of a kind that is gone.
    const inherited = gettersOf(value).filter((key) =>
      [...schema.kinds.values(), schema.defaultKind].some((kind) => kind?.essential.includes(key)),
    );
    for (const item of [...Object.values(value), ...inherited.map((key) => value[key])])
      if (isObject(item)) todo.push(item);
  }
  return objects;
}
