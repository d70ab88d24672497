// Generates the depth-first traversals: that of all nodes, behind `fold` and callbacks, and that for some
// kinds, behind the tests and tables of `find`, `walk` and `rewrite` where a tree has no summary.

import { Cursor, type Siblings } from "../read/cursor";
import type { TagTest } from "../read/predicate";
import { SKIP, STOP } from "../read/signals";
import { visitDeep } from "../read/traverse";
import type { Kernels } from "../shape/kernels";
import type { Kind } from "../shape/kind";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import type { Slot } from "../shape/slot";
import { eachKind, evaluate, literal } from "./source";

/** `traverse` as a recursion. */
export function traverseKernel(schema: Schema): Kernels["traverse"] {
  return evaluate(
    schema,
    { Cursor, SKIP, STOP, visitDeep },
    `${descent(schema)}
    function visitParts(node, cursor, kind, enter, leave, room) {
      for (let part = cursor.firstPart; part; part = part.nextPart) if (visit(part, enter, leave, room)) return true;
      return false;
    }
    function visitItem(siblings, node, at, enter, leave, room) {
      return visit(siblings.checkpoint === node ? siblings.cursor(node, at) : new Cursor(siblings, node, at, kindOf(node)), enter, leave, room);
    }
    function visit(cursor, enter, leave, room) {
      if (room === 0) return visitDeep(cursor, enter, leave);
      const { node } = cursor;
      const onEnter = enter?.(node, cursor);
      if (onEnter !== undefined && onEnter === STOP) return true;
      if ((onEnter === undefined || onEnter !== SKIP) && descend(node, cursor, cursor.kind, enter, leave, room)) return true;
      const onLeave = leave?.(node, cursor);
      return onLeave !== undefined && onLeave === STOP;
    }
    return visit;`,
  );
}

/** What one search wants. */
interface Wanted {
  readonly test: TagTest;
  /** The verdict on each kind that has an index. */
  readonly byIndex: readonly boolean[];
  /** It grows while over a quarter of the nodes are wanted. Nearly all then need cursors, and `traverse` is quicker. */
  surplus: number;
}

/** Stands in for the cursor of a part in progress, and for the siblings in one of its slots, until a node beneath it is wanted. */
class LazyCursor {
  private slot: Slot | undefined = undefined;
  private list: readonly unknown[] | undefined = undefined;
  private siblings: Siblings | undefined = undefined;

  constructor(
    readonly wanted: Wanted,
    private readonly above: LazyCursor | undefined,
    private readonly node: Node,
    private readonly at: number | undefined,
    private readonly kind: Kind,
    public made: Cursor | undefined,
  ) {}

  make(): Cursor {
    return (this.made ??= this.above!.cursor(this.node, this.at, this.kind));
  }

  siblingsAt(slot: Slot, list: readonly unknown[] | undefined): this {
    this.slot = slot;
    this.list = list;
    this.siblings = undefined;
    return this;
  }

  cursor(child: Node, at: number | undefined, kind?: Kind): Cursor {
    const siblings = this.siblings ?? this.open();
    return siblings.checkpoint === child ? siblings.cursor(child, at) : new Cursor(siblings, child, at, kind);
  }

  private open(): Siblings {
    return (this.siblings = this.make().siblingsAt(this.slot!, this.list));
  }
}

/** A traversal that makes cursors only for the wanted nodes and their ancestors. What is unusual goes to `traverse`. */
export function searchKernel(schema: Schema, traverse: Kernels["traverse"]): Kernels["search"] {
  if (schema.tagKey === undefined) return undefined;
  return evaluate(
    schema,
    { LazyCursor, SKIP, STOP, traverse },
    `${descent(schema)}
    function visitParts(node, lazy, kind, enter, leave, room) {
      for (let part = lazy.make().firstPart; part; part = part.nextPart) if (traverse(part, enter, leave, room)) return true;
      return false;
    }
    function visitItem(above, node, at, enter, leave, room) {
      const kind = kindOf(node);
      const { wanted } = above;
      if (kind === undefined || room === 0 || wanted.surplus > 64) return traverse(above.cursor(node, at), enter, leave, room);
      wanted.surplus--;
      let cursor;
      let descends = !isLeaf[kind.index + 1];
      if (kind.index < 0 ? wanted.test(node[${literal(schema.tagKey)}]) : wanted.byIndex[kind.index]) {
        cursor = above.cursor(node, at, kind);
        wanted.surplus += 4;
        const onEnter = enter?.(node, cursor);
        if (onEnter !== undefined && onEnter === STOP) return true;
        if (onEnter !== undefined && onEnter === SKIP) descends = false;
      }
      if (descends) {
        const lazy = new LazyCursor(wanted, above, node, at, kind, cursor);
        if (descend(node, lazy, kind, enter, leave, room)) return true;
        cursor = lazy.made;
      }
      const onLeave = cursor && leave?.(node, cursor);
      return onLeave !== undefined && onLeave === STOP;
    }
    const isLeaf = [schema.defaultKind, ...kinds].map((kind) => kind?.declared.length === 0 && kind.slots.length === 0);
    return (root, test, enter, leave, room) => {
      const { node, kind } = root;
      const lazy = new LazyCursor({ test, byIndex: schema.names.map(test), surplus: 0 }, undefined, node, undefined, kind, root);
      const onEnter = enter?.(node, root);
      return onEnter === STOP || (onEnter !== SKIP && descend(node, lazy, kind, enter, leave, room)) || leave?.(node, root) === STOP;
    };`,
  );
}

/**
 * A function `descend`, with one for each kind that reads its slots by name. It gives each child to `visitItem`,
 * and a part with other slots than plain keys to `visitParts`. All say whether the traversal was stopped.
 */
function descent(schema: Schema): string {
  const visitSlots = (kind: Kind, name: string): string => {
    const slots = kind.slots.map(
      ({ key }, at) => `content = node[${literal(key)}];
        if (typeof content === "object" && content !== null && visitSlot(cursor, kind.slots[${at}], content, enter, leave, room)) return true;`,
    );
    return `function ${name}(node, cursor, kind, enter, leave, room) { let content; ${slots.join("\n")} return false; }`;
  };
  const isPlain = (kind: Kind): boolean =>
    kind.declared.every((slot) => typeof slot === "string") && schema.idPath.length < 2;
  const call = (kind: Kind, name: string): string =>
    kind.declared.length === 0 && isPlain(kind)
      ? "false"
      : `${isPlain(kind) ? name : "visitParts"}(node, cursor, kind, enter, leave, room - 1)`;
  const { defaultKind } = schema;
  return `${eachKind(schema, (kind) => visitSlots(kind, `visit${kind.index}`))}
    ${defaultKind ? visitSlots(defaultKind, "visitOther") : ""}
    function visitSlot(holder, slot, content, enter, leave, room) {
      if (!Array.isArray(content)) return visitItem(holder.siblingsAt(slot, undefined), content, undefined, enter, leave, room);
      const items = readable(content);
      if (!mayHoldObjects(items)) return false;
      const siblings = holder.siblingsAt(slot, content);
      for (let at = 0; at < items.length; at++) {
        const item = items[at];
        if (typeof item === "object" && item !== null && visitItem(siblings, item, at, enter, leave, room)) return true;
      }
      return false;
    }
    function descend(node, cursor, kind, enter, leave, room) {
      switch (kind.index) {
        ${eachKind(schema, (kind) => `case ${kind.index}: return ${call(kind, `visit${kind.index}`)};`)}
        default: return kind === schema.defaultKind ? ${defaultKind ? call(defaultKind, "visitOther") : "false"} : visitParts(node, cursor, kind, enter, leave, room - 1);
      }
    }`;
}
