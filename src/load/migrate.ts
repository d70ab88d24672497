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

/** For the nodes whose rules made the one in hand, the next step that each is to meet. */
type Progress = ReadonlyMap<unknown, number>;

/**
 * Runs each stored node through the steps in order, parents first, since only the result says where the children
 * are. What a step makes meets only later steps, so a wrap or a split ends. The input must be free of cycles and
 * within the limits.
 *
 * For several versions of a tree, pass one `firstSteps`, and a `reuse` that remembers what a stored node became.
 */
export function migrate(
  schema: Schema,
  root: unknown,
  tables: unknown,
  firstSteps = new Map<unknown, number>(),
  reuse?: (stored: unknown, run: () => unknown[]) => unknown[],
): unknown {
  const steps = [...toList(tables)] as Container[];
  for (const table of steps)
    if (!isRecord(table) || Object.values(table).some((rule) => typeof rule !== "function"))
      fail(
        "bad-table",
        `Found ${show(table)} as \`migrate\`; expected an object of functions, by stored kind.`,
      );
  markNew(schema, root, firstSteps, 0);
  const todo: [copy: Node, progress: Progress | undefined][] = [];
  const made = new Map<Node, Node>();

  /**
   * Notes that what a rule made is to meet the steps from `step` on. A copy of a child looks like a new node, so it
   * would miss the earlier steps that its original has yet to meet, and is refused.
   */
  const takeOutcome = (node: Node, outcome: unknown, step: number): void => {
    const [fresh, kept] = markNew(schema, outcome, firstSteps, step);
    const inner = fresh.filter((part) => part !== outcome);
    if (step === 1 || inner.length === 0) return;
    const tags = new Set(inner.map((part) => schema.tagOf(part)));
    for (const part of objectsIn(schema, node, (part) => !kept.has(part))) {
      if (part === node || !tags.has(schema.tagOf(part))) continue;
      if (steps.slice(firstSteps.get(part), step - 1).some((table) => ruleFor(schema, table, part)))
        fail(
          "ambiguous",
          `The \`migrate\` rule for ${show(schema.tagOf(node))} replaces a ${show(schema.tagOf(part))} that has yet to meet an earlier step. Change that node in a rule of its own.`,
        );
    }
  };

  const expand = (start: unknown, outer?: Progress): unknown[] => {
    const results: unknown[] = [];
    const pending = [[start, outer] as const];
    for (let item: (typeof pending)[number] | undefined; (item = pending.pop());) {
      const [value, progress] = item;
      if (!isRecord(value)) {
        results.push(value);
        continue;
      }
      const isStored = firstSteps.get(value) === 0;
      let step = progress?.get(value) ?? firstSteps.get(value)!;
      let outcome: unknown;
      while (outcome === undefined && step < steps.length)
        outcome = ruleFor(schema, steps[step++], value, step === steps.length)?.(value);
      if (isPromise(outcome))
        fail(
          "bad-table",
          `The \`migrate\` rule for ${show(schema.tagOf(value))} is async; expected a synchronous one.`,
        );
      if (outcome === undefined) {
        // A node that a rule made is copied once, so that a cycle in it stays one, for `admit` to name.
        const copy = made.get(value) ?? copyNode(schema, value);
        if (!made.has(value)) todo.push([copy, isStored ? undefined : progress]);
        if (!isStored) made.set(value, copy);
        results.push(copy);
      } else if (outcome !== REMOVE) {
        takeOutcome(value, outcome, step);
        const next = new Map(isStored ? [] : progress).set(value, step);
        for (const node of [...toList(outcome)].reverse()) pending.push([node, next]);
      }
    }
    return results;
  };
  const resultsFor = (value: unknown, progress?: Progress): unknown[] =>
    reuse && (progress?.get(value) ?? firstSteps.get(value)) === 0
      ? reuse(value, () => expand(value))
      : expand(value, progress);

  const roots = (schema.isForest ? toList(root) : [root]).flatMap((top) => resultsFor(top));
  if (!schema.isForest && roots.length !== 1)
    fail("bad-place", `\`migrate\` turned the root into ${roots.length} nodes; expected one.`);
  const lenient = lenientView(schema);
  for (const [copy, progress] of todo) {
    const parent = rootCursor(lenient, copy);
    const splices = parent.children.flatMap((child) => replacing(child, resultsFor(child.node, progress)));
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

function ruleFor(
  schema: Schema,
  table: Container,
  node: Node,
  isLast?: boolean,
): ((node: Node) => unknown) | undefined {
  const tag = schema.tagOf(node);
  if (!isName(tag)) return undefined;
  const rule = own(table, tag) ?? (isLast && !schema.kindFor(tag) ? own(table, "_") : undefined);
  return rule as ((node: Node) => unknown) | undefined;
}

/** Gives the first step that they are to meet to the objects in a value that have none yet. It returns those, and the older ones that they hold. */
function markNew(
  schema: Schema,
  root: unknown,
  firstSteps: Map<unknown, number>,
  step: number,
): [fresh: Node[], kept: Set<Node>] {
  const kept = new Set<Node>();
  const fresh = objectsIn(schema, root, (value) => !(firstSteps.has(value) && kept.add(value)));
  for (const value of fresh) firstSteps.set(value, step);
  return [fresh, kept];
}

/** The records and nodes in a value, each once. It passes over what `enters` refuses, with all that is in there. */
function objectsIn(schema: Schema, root: unknown, enters: (value: Node) => boolean): Node[] {
  const found = new Set<Node>();
  for (const todo = [root]; todo.length > 0;) {
    const value = todo.pop();
    if (!isObject(value) || found.has(value) || !enters(value)) continue;
    if (isPlain(value) || schema.tagOf(value) !== undefined) found.add(value);
    else if (!Array.isArray(value)) continue;
    // An instance may have its children behind getters, and be of a kind that is gone.
    const inherited = gettersOf(value).filter((key) =>
      [...schema.kinds.values(), schema.defaultKind].some((kind) => kind?.essential.includes(key)),
    );
    for (const item of [...Object.values(value), ...inherited.map((key) => value[key])])
      if (isObject(item)) todo.push(item);
  }
  return [...found];
}
