// How we step through a node's slots. A cursor links to its parent's, so the chain of cursors is the
// explicit stack of every traversal.

import { fail, typeName, type Key, type Path } from "../error";
import { slotIndex, type Kind, type Node, type Schema, type SlotRule } from "../shape/schema";
import { failCycle } from "../value/cycle";
import { isObject, read, toList } from "../value/object";

/** Where a node stands, or once stood. */
export interface Position {
  readonly node: Node;
  readonly parent: Position | undefined;
  readonly slot: string | undefined;
  /** Absent for the root and for the node of a single slot. */
  readonly index: number | undefined;
}

/**
 * One slot of one node, shared by the cursors in it, which keeps each small and its `next` quick. It is a
 * class because V8 would put all objects of a literal in old space once a caller had kept many of them.
 */
class Row {
  declare readonly schema: Schema;
  declare readonly parent: Cursor | undefined;
  declare readonly slotAt: number;
  declare readonly rule: SlotRule | undefined;
  declare readonly list: readonly unknown[] | undefined;
  /** The ancestor at the last depth that is a power of two. A descent into a cycle soon meets it again. */
  declare readonly lookout: Node | undefined;

  constructor(schema: Schema, parent?: Cursor, slotAt = 0, content?: unknown, lookout?: Node) {
    this.schema = schema;
    this.parent = parent;
    this.slotAt = slotAt;
    this.rule = parent?.kind.slots[slotAt];
    this.list = Array.isArray(content) ? content : undefined;
    this.lookout = lookout;
  }
}

// Not private fields: stores wrap what they hold in proxies, through which those cannot be read.
const KIND = /* @__PURE__ */ Symbol();
const ROW = /* @__PURE__ */ Symbol();

/** The runtime side of the public `Cursor`. */
export class Cursor implements Position {
  declare readonly node: Node;
  declare readonly parent: Cursor | undefined;
  declare readonly slot: string | undefined;
  declare readonly index: number | undefined;
  declare readonly depth: number;
  declare private readonly [KIND]: Kind;
  /** What all children of the parent's slot have in common. */
  declare private readonly [ROW]: Row;

  constructor(row: Row, node: Node, index?: number) {
    const { parent } = row;
    this.node = node;
    this.parent = parent;
    this.slot = row.rule?.name;
    this.index = index;
    this.depth = parent ? parent.depth + 1 : 0;
    this[ROW] = row;
    this[KIND] = row.schema.kindOf(node, this);
    if (row.lookout === node) failCycle(lineage(this)[0].node, this.path);
  }

  /** By this, Vue leaves a cursor unwrapped, and either build of the library knows the other's. */
  get [Symbol.toStringTag](): string {
    return "Cursor";
  }

  /** The entry of the node's kind in the schema. */
  get kind(): Kind {
    return this[KIND];
  }

  /** The rule of the slot that holds this node. */
  get slotRule(): SlotRule | undefined {
    return this[ROW].rule;
  }

  get path(): Path {
    return pathOf(this);
  }

  get first(): Cursor | undefined {
    return this.kind.slots.length === 0 ? undefined : this.firstFrom(0);
  }

  get next(): Cursor | undefined {
    const row = this[ROW];
    return (row.list && inList(row, row.list, this.index! + 1)) ?? this.parent?.firstFrom(row.slotAt + 1);
  }

  get last(): Cursor | undefined {
    return this.lastBefore(this.kind.slots.length - 1, Infinity);
  }

  get previous(): Cursor | undefined {
    return this.parent?.lastBefore(this[ROW].slotAt, this.index ?? 0);
  }

  get children(): Cursor[] {
    const children: Cursor[] = [];
    for (let child = this.first; child; child = child.next) children.push(child);
    return children;
  }

  /** The cursor of a child. */
  child(node: Node, slotAt: number, index: number | undefined): Cursor {
    return new Cursor(this.rowAt(slotAt), node, index);
  }

  /** The cursor that `node` would have in a slot of this node. It may be an ancestor's object, and is no cycle. */
  guest(node: Node, slotAt: number, index: number | undefined): Cursor {
    return new Cursor(new Row(this[ROW].schema, this, slotAt), node, index);
  }

  /** Likewise in this one's place, or `offset` places after it. */
  standIn(node: Node, offset = 0): Cursor {
    const { schema, parent, slotAt } = this[ROW];
    return new Cursor(
      new Row(schema, parent, slotAt),
      node,
      this.index === undefined ? undefined : this.index + offset,
    );
  }

  /** The cursor at a path from this node, if the path leads through slots to a node. */
  follow(path: Path): Cursor | undefined {
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    let cursor: Cursor | undefined = this;
    for (let at = 0; cursor && at < path.length;) {
      const slotAt = slotIndex(cursor.kind, path[at++]);
      if (slotAt < 0) return undefined;
      const row: Row = cursor.rowAt(slotAt);
      const index = row.list && path[at++];
      if (row.list && typeof index !== "number") return undefined;
      const node: unknown = row.list ? row.list[index as number] : cursor.node[row.rule!.name];
      cursor = isObject(node) ? new Cursor(row, node, index as number | undefined) : undefined;
    }
    return cursor;
  }

  /** The first child in a slot or a later one. */
  private firstFrom(slotAt: number): Cursor | undefined {
    for (const { slots } = this.kind; slotAt < slots.length; slotAt++) {
      const content = read(this.node, slots[slotAt].name);
      if (!isObject(content)) continue;
      const row = this.rowAt(slotAt, content);
      const child = row.list ? inList(row, row.list, 0) : new Cursor(row, content);
      if (child) return child;
    }
    return undefined;
  }

  /** The last child before an index of a slot, or in an earlier slot. */
  private lastBefore(slotAt: number, end: number): Cursor | undefined {
    for (; slotAt >= 0; slotAt--, end = Infinity) {
      const content = this.node[this.kind.slots[slotAt].name];
      const items = toList(content);
      for (let at = Math.min(end, items.length) - 1; at >= 0; at--) {
        const item = items[at];
        if (isObject(item)) return this.child(item, slotAt, items === content ? at : undefined);
      }
    }
    return undefined;
  }

  private rowAt(slotAt: number, content = read(this.node, this.kind.slots[slotAt].name)): Row {
    const { schema, lookout } = this[ROW];
    return new Row(schema, this, slotAt, content, this.depth & (this.depth - 1) ? lookout : this.node);
  }
}

/** The first node of a list at or after an index. */
function inList(row: Row, list: readonly unknown[], index: number): Cursor | undefined {
  for (; index < list.length; index++) {
    const item = list[index];
    if (isObject(item)) return new Cursor(row, item, index);
  }
  return undefined;
}

export function isCursor(value: unknown): value is Cursor {
  return typeName(value) === "Cursor";
}

export function rootCursor(schema: Schema, tree: unknown): Cursor {
  if (!isObject(tree)) fail("wrong-kind", schema.explainKind(tree));
  return new Cursor(new Row(schema), tree);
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

/** The deepest place that is, or lies above, both of two in one tree. One object may stand in several places. */
export function commonAncestor(a: Cursor, b: Cursor): Cursor {
  while (a.depth > b.depth) a = a.parent!;
  while (b.depth > a.depth) b = b.parent!;
  let common = a;
  for (; a.parent; a = a.parent, b = b.parent!)
    if (a.slot !== b.slot || a.index !== b.index) common = a.parent;
  return common;
}
