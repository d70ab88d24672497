// `normalizer`: rules applied innermost first, until none changes any node.
//
// A node's children are brought to normal form, and then its rule runs. What that gives is treated likewise.
// It mostly holds subtrees that are normal already, which the memo knows, so a step costs about what it built.

import { admit } from "../check/admit";
import { admitAfter, isUnchanged } from "../edit/admit-tree";
import type { TreeSplice } from "../edit/rebuild";
import { soleRoot } from "../edit/structure";
import { replacing, withReplacements } from "../edit/wrappers";
import { attempt, fail, show, TreeError } from "../error";
import { rootCursor, standIn, type Cursor } from "../read/cursor";
import { LIGHT_QUOTA, Memo } from "../read/memo";
import { handlerFinder } from "../read/table";
import { snapshotOf, type Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { opaqueScopeOf } from "../shape/scope";
import { extentOf, toLimit } from "../value/limits";
import { isObject } from "../value/object";
import { childrenOf } from "./map-children";
import { nodesFrom } from "./pass";

/** What stands in a node's place in the end: mostly one node, but a rule may give several or none. */
type Forms = readonly unknown[];

/** The work on one node. It yields each cursor whose forms it needs, so that depth takes none of the call stack. */
type Task = Generator<Cursor, Forms, Forms>;

/** How many more tasks may wait than the tree has nodes. Rules that nest for ever would else fill the heap first. */
const MAX_WAITING = 1_000_000;

/** Gives the function from an admitted tree to its normal form. */
export function normalizerOf(schema: Schema, rules: unknown, maxSteps?: number): (root: Node) => Node {
  const ruleOf = handlerFinder(schema, rules);
  const leastLimit = toLimit("maxSteps", maxSteps, 100_000);
  let results = new WeakMap<Node, Forms>();
  return function run(root: Node, isRetry?: boolean): Node {
    const memo = new Memo(results, LIGHT_QUOTA);
    let steps = 0;
    let size: number | undefined;
    let isValid = true;

    /**
     * An immutable version of a new node. Admitting it gives it a proof, so a later call that reuses it need not
     * check it. It may be invalid until a rule above mends it; from the first such, all is left to the final check.
     */
    const take = (value: Node, previous: Node): Node => {
      // What `guardGetters` gave is not frozen, and a copy would lose its guards.
      if (!Object.isFrozen(root)) return value;
      const node = isValid && attempt(() => admit(schema, value, { previous }));
      isValid = node !== false && !(node instanceof TreeError);
      return isValid ? (node as Node) : snapshotOf(schema, value);
    };

    /** The tree is measured only once that matters, as a call after an edit must not cost all of it. */
    const isPastLimit = (): boolean =>
      ++steps > leastLimit &&
      (maxSteps !== undefined ||
        steps > leastLimit + 100 * (size ??= extentOf(root, undefined, opaqueScopeOf(schema)).nodes) ||
        tasks.length > MAX_WAITING + size);

    function* normalize(cursor: Cursor): Task {
      const entered = memo.enter();
      const splices: TreeSplice[] = [];
      for (const child of childrenOf(cursor)) {
        const forms = results.get(child.node) ?? (yield child);
        // A remembered outcome may have been made for another sort of slot.
        const nodes = nodesFrom(
          {},
          forms.length === 1 && forms[0] !== undefined ? forms[0] : forms,
          child.node,
          child,
        );
        if (nodes) splices.push(...replacing(child, nodes));
      }
      let { node } = cursor;
      if (splices.length > 0) node = withReplacements(cursor, splices);
      if (cursor.kind.isCarrier) return [node];
      if (splices.length > 0) node = take(node, cursor.node);

      const outcome = nodesFrom({}, ruleOf(node)?.(node), node, cursor)?.map((item) =>
        isObject(item) ? take(item, node) : item,
      );
      const isNormal =
        !outcome || (outcome.length === 1 && isObject(outcome[0]) && isUnchanged(schema, outcome[0], node));
      const forms: unknown[] = isNormal ? [node] : [];
      if (!isNormal) {
        if (isPastLimit())
          fail(
            "no-fixpoint",
            `the rule for ${show(cursor.tag)} still applies past the limit maxSteps. Return nothing to keep a node.`,
            cursor.path,
          );
        for (const item of outcome)
          for (const form of isObject(item) ? (results.get(item) ?? (yield standIn(cursor, item))) : [item])
            forms.push(form);
      }
      if (memo.keeps(entered)) results.set(cursor.node, forms).set(node, forms);
      return forms;
    }

    let forms = results.get(root);
    const tasks = forms ? [] : [normalize(rootCursor(schema, root))];
    try {
      while (tasks.length > 0) {
        const step = tasks.at(-1)!.next(forms!);
        if (!step.done) tasks.push(normalize(step.value));
        else [forms] = [step.value, tasks.pop()];
      }
      return admitAfter(schema, root, soleRoot(forms!));
    } catch (error) {
      // Otherwise a call that ran out of steps would get further each time.
      results = new WeakMap();
      // A remembered result may have a fresh id that the tree holds by now, as when a template is inserted again.
      if (isRetry || (error as TreeError | undefined)?.code !== "duplicate-id") throw error;
      return run(root, true);
    }
  };
}
