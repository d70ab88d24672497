import { Table } from "../dispatch/table";
import { isDraft } from "../draft/read";
import { snapshot } from "../draft/snapshot";
import type { Node, Schema } from "../shape/schema";
import { isImmutable } from "../value/copy";
import { HEAVY } from "../value/marks";
import { copyRecord } from "../value/object";
import { rootCursor, type Cursor } from "./cursor";
import { SKIP } from "./signals";
import { traverse } from "./walk";

/** How many light nodes one call remembers. A WeakMap slows sharply near a million keys; heavy nodes suffice. */
const LIGHT_QUOTA = 131_072;

export function fold(schema: Schema, table: unknown): (tree: unknown, ...args: unknown[]) => unknown {
  const handlers = new Table(schema, table, true);
  return (tree, ...args) =>
    foldTree(rootCursor(schema, tree), (folded, cursor) =>
      handlers.get(cursor.node, cursor.kind, cursor)(folded, cursor.node, ...args),
    );
}

export function memoFold(schema: Schema, table: unknown): (tree: unknown) => unknown {
  const handlers = new Table(schema, table, true);
  const lasting = new WeakMap<Node, unknown>();
  return (tree) => {
    const root = rootCursor(schema, isDraft(tree) ? snapshot(tree) : tree);
    // A mutable tree gets a memo for this call alone, which still spares its repeated subtrees.
    const memo = isImmutable(root.node) ? lasting : new Map<Node, unknown>();
    return foldTree(
      root,
      (folded, cursor) => handlers.get(cursor.node, cursor.kind, cursor)(folded, cursor.node),
      memo,
    );
  };
}

/** Folds bottom-up. `combine` gets a fresh copy of each node, with each child replaced by its result. */
export function foldTree(
  root: Cursor,
  combine: (folded: Node, cursor: Cursor) => unknown,
  memo?: WeakMap<Node, unknown>,
): unknown {
  /** For each node in progress, its copy (`undefined` if remembered) and the unremembered work beneath it. */
  const copies: (Node | undefined)[] = [];
  const weights: number[] = [];
  let quota = LIGHT_QUOTA;
  let result: unknown;
  traverse(
    root,
    (node, cursor) => {
      const isKnown = memo?.has(node);
      copies.push(isKnown ? undefined : copyWithLists(cursor));
      weights.push(1);
      return isKnown && SKIP;
    },
    (node, cursor) => {
      const { slot, index } = cursor;
      const folded = copies.pop();
      let weight = weights.pop()!;
      result = folded ? combine(folded, cursor) : memo!.get(node);
      if (memo && folded && (weight >= HEAVY || quota-- > 0 || cursor === root)) {
        memo.set(node, result);
        if (weight >= HEAVY) weight = 1;
      }
      if (cursor === root) return;
      weights[weights.length - 1] += weight;
      const holder = copies[copies.length - 1]!;
      if (index === undefined) holder[slot!] = result;
      else (holder[slot!] as unknown[])[index] = result;
    },
  );
  return result;
}

function copyWithLists({ node, kind }: Cursor): Node {
  const copy = copyRecord(node);
  for (const { name } of kind.slots) {
    const content = copy[name];
    if (Array.isArray(content)) copy[name] = [...content];
  }
  return copy;
}
