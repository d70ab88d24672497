// A rule gets a plain copy of each node, which lacks the getters of the node's class. On TypeScript's trees,
// `node.text === "x"` would then be false for every identifier, and a rename would do nothing without a word. So
// where a tree has such nodes, the rules get copies on which reading a lost getter is an error.

import { admitAfter } from "../edit/admit-tree";
import { fail, show } from "../error";
import { rootCursor, type Cursor } from "../read/cursor";
import { foldTree } from "../read/fold";
import { thawTree } from "../read/thaw";
import { KEPT_BY_COPIES, type Kind } from "../shape/kind";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { getOrInsert } from "../value/map";
import { gettersOf } from "../value/value-type";
import { viewOfOriginal } from "./original-cursors";

/** The admitted copy of a tree, with those errors put in. Mostly no class has getters, and that is `root` itself. */
export function guardGetters(schema: Schema, root: Node, original: unknown): Node {
  const view = schema.schema.hasMetGetters && viewOfOriginal(schema, root, original);
  if (!view) return root;
  const guards = new Map<Kind, Map<readonly string[], object>>();
  const guard = (copy: Node, cursor: Cursor): Node => {
    const names = gettersOf(view(cursor).node);
    if (names.length === 0) return copy;
    const known = getOrInsert(guards, cursor.kind, () => new Map<readonly string[], object>());
    return Object.setPrototypeOf(
      copy,
      getOrInsert(known, names, () => prototypeRefusing(names, cursor.kind)),
    );
  };
  const guarded = foldTree(rootCursor(schema, root), guard, { combineCarrier: guard });
  return guards.size === 0 ? root : (guarded as Node);
}

/** The plain tree for what a pass made of `guardGetters`'s result. */
export function unguard(schema: Schema, root: Node, guarded: Node, result: Node): Node {
  return guarded === root ? result : admitAfter(schema, root, thawTree(schema, result));
}

function prototypeRefusing(names: readonly string[], { essential }: Kind): object {
  const prototype = { [KEPT_BY_COPIES]: true };
  for (const name of new Set(names)) {
    if (essential.includes(name)) continue;
    Object.defineProperty(prototype, name, {
      get: () =>
        fail(
          "bad-argument",
          `Found a rule that reads ${show(name)}, which a node has from its class and its plain copy lacks; expected a field of its own. Read it from cursor.node, or convert the tree to plain objects first.`,
        ),
      set(this: Node, value: unknown): void {
        Object.defineProperty(this, name, { value, writable: true, enumerable: true, configurable: true });
      },
    });
  }
  return prototype;
}
