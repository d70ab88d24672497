import type { Name, Node, Schema } from "../shape/schema";
import { rootCursor, type Cursor } from "../traverse/cursor";
import { isObject } from "../value/object";

/** Stands for a `null` in a list of a described tree, so that it is matched and counted like a child. */
export const HOLE: Node = /* @__PURE__ */ Object.freeze({});

/** A position in one of two trees that are being matched. Only the parts that differ are ever unfolded. */
export class Spot {
  readonly node: Node;
  readonly id: Name | undefined;
  /** The same node in the other tree. */
  partner: Spot | undefined;
  /** Whether the partner's subtree is equal, so that nothing beneath needs a look. */
  isWhole = false;
  /** For a spot with no partner: whether a descendant has one. */
  holdsMatch = false;
  /** Absent until `unfold`. */
  children: Spot[] | undefined;

  constructor(
    readonly schema: Schema,
    readonly cursor: Cursor,
    /** Whether this is the later of the two trees. */
    readonly isLater: boolean,
    readonly parent?: Spot,
    /** The position among all of the parent's children. */
    readonly order = 0,
  ) {
    this.node = cursor.node;
    this.id = schema.idOf(cursor.node);
  }

  unfold(): Spot[] {
    if (this.children) return this.children;
    const { schema, cursor, isLater } = this;
    const children: Spot[] = (this.children = []);
    cursor.kind.slots.forEach(({ name }, slotAt) => {
      const add = (node: Node, index?: number): unknown =>
        children.push(new Spot(schema, cursor.child(node, slotAt, index), isLater, this, children.length));
      const content = this.node[name];
      if (!Array.isArray(content)) return isObject(content) && add(content);
      for (let at = 0; at < content.length; at++) add(isObject(content[at]) ? content[at] : HOLE, at);
    });
    return children;
  }

  childrenIn(slot: string | undefined): Spot[] {
    const children = this.unfold();
    const { slots } = this.cursor.kind;
    return slots.length === 1 && slots[0].name === slot
      ? children
      : children.filter(({ cursor }) => cursor.slot === slot);
  }
}

/** The tree need not be valid yet: a node of an unknown kind is a leaf. */
export function rootSpot(schema: Schema, tree: unknown, isLater: boolean): Spot {
  return new Spot(schema, rootCursor(schema.lenient(), tree), isLater);
}
