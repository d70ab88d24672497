// How we step through a node's slots. A cursor links to its parent's, so the chain of cursors is the
// explicit stack of every traversal.

import { fail, type Key, type Path } from "../error";
import { slotIndex, type Kind, type Node, type Schema, type SlotRule } from "../schema/schema";
import { failCycle } from "../value/cycle";
import { isObject, toList } from "../value/shape";

/** Where a node stands, or once stood. */
export interface Position {
  readonly node: Node;
  readonly parent: Position | undefined;
  readonly slot: string | undefined;
  /** Absent for the root and for the node of a single slot. */
  readonly index: number | undefined;
}

/** The runtime side of the public `Cursor`. */
export class Cursor implements Position {
  declare readonly node: Node;
  declare readonly parent: Cursor | undefined;
  declare readonly slot: string | undefined;
  declare readonly index: number | undefined;
  declare readonly depth: number;
  readonly #schema: Schema;
  readonly #kind: Kind;
  readonly #slotAt: number;
  /** The ancestor at the last depth that is a power of two. A descent into a cycle soon meets it again. */
  readonly #lookout: Node;

  constructor(schema: Schema, node: Node, parent?: Cursor, slotAt = 0, index?: number) {
    const depth = parent ? parent.depth + 1 : 0;
    this.node = node;
    this.parent = parent;
    this.slot = parent && parent.#kind.slots[slotAt].name;
    this.index = index;
    this.depth = depth;
    this.#schema = schema;
    this.#slotAt = slotAt;
    this.#kind = schema.kindOf(node, this);
    this.#lookout = depth & (depth - 1) ? parent!.#lookout : node;
    if (parent && parent.#lookout === node) failCycle(lineage(this)[0].node, this.path);
  }

  get kind(): Kind {
    return this.#kind;
  }

  /** The rule of the slot that holds this node. */
  get slotRule(): SlotRule | undefined {
    return this.parent && this.parent.#kind.slots[this.#slotAt];
  }

  get path(): Path {
    return pathOf(this);
  }

  get first(): Cursor | undefined {
    return this.#seek(0, 0);
  }

  get next(): Cursor | undefined {
    return this.parent && this.parent.#seek(this.#slotAt, (this.index ?? 0) + 1);
  }

  get previous(): Cursor | undefined {
    const { parent } = this;
    if (!parent) return undefined;
    for (let slotAt = this.#slotAt; slotAt >= 0; slotAt--) {
      const content = parent.node[parent.#kind.slots[slotAt].name];
      const items = toList(content);
      let index = slotAt === this.#slotAt ? (this.index ?? 0) : items.length;
      while (--index >= 0) if (isObject(items[index])) return parent.#seek(slotAt, index);
    }
    return undefined;
  }

  get children(): Cursor[] {
    const children: Cursor[] = [];
    for (let child = this.first; child; child = child.next) children.push(child);
    return children;
  }

  /** The cursor that `node` has, or would have, in a slot of this node. */
  child(node: Node, slotAt: number, index: number | undefined): Cursor {
    return new Cursor(this.#schema, node, this, slotAt, index);
  }

  /** The cursor that `node` would have in this one's place, or `offset` places after it. */
  standIn(node: Node, offset = 0): Cursor {
    const index = this.index === undefined ? undefined : this.index + offset;
    return new Cursor(this.#schema, node, this.parent, this.#slotAt, index);
  }

  /** The first child at or after a position. */
  #seek(slotAt: number, index: number): Cursor | undefined {
    for (const { slots } = this.#kind; slotAt < slots.length; slotAt++, index = 0) {
      const content = this.node[slots[slotAt].name];
      if (Array.isArray(content)) {
        for (; index < content.length; index++) {
          const item: unknown = content[index];
          if (isObject(item)) return this.child(item, slotAt, index);
        }
      } else if (index === 0 && isObject(content)) return this.child(content, slotAt, undefined);
    }
    return undefined;
  }
}

export function rootCursor(schema: Schema, tree: unknown): Cursor {
  return isObject(tree) ? new Cursor(schema, tree) : fail("wrong-kind", schema.explainKind(tree));
}

/** The cursor at a path, if the path leads through slots to a node. */
export function follow(root: Cursor, path: Path): Cursor | undefined {
  let cursor = root;
  for (let at = 0; at < path.length;) {
    const slotAt = slotIndex(cursor.kind, path[at]);
    if (slotAt < 0) return undefined;
    let content = cursor.node[path[at++]];
    let index: number | undefined;
    if (Array.isArray(content)) {
      const key = path[at++];
      if (typeof key !== "number") return undefined;
      content = content[(index = key)];
    }
    if (!isObject(content)) return undefined;
    cursor = cursor.child(content, slotAt, index);
  }
  return cursor;
}

export function pathOf(position: Position): Path {
  const path: Key[] = [];
  for (let at = position; at.parent; at = at.parent) {
    if (at.index !== undefined) path.push(at.index);
    path.push(at.slot!);
  }
  return path.reverse();
}

/** The cursors from the root down to this one. */
export function lineage(cursor: Cursor): Cursor[] {
  const line = new Array<Cursor>(cursor.depth + 1);
  for (let at: Cursor | undefined = cursor; at; at = at.parent) line[at.depth] = at;
  return line;
}
