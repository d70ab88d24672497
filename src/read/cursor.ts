// A cursor is a node with its position. It links to its holder's, so a chain of cursors can serve a traversal
// as its stack.
//
// The members that speak of parts (`holder`, `firstPart`, `level`) see carriers too. Those that users know
// (`parent`, `children`, `depth`) skip them.

import { fail, typeName, type Path } from "../error";
import type { Kind } from "../shape/kind";
import type { Name, Node } from "../shape/node";
import { explainKind, type Schema } from "../shape/schema";
import { findSlot, type Slot } from "../shape/slot";
import { checkpointBelow, failCycle } from "../value/cycle";
import { isObject } from "../value/object";
import { lineage, pathOf, type Position } from "./position";
import { toPredicate } from "./predicate";

/**
 * One slot of one part, shared by the cursors in it, which keeps each small and its `nextPart` quick. It is a
 * class because V8 would put all objects of a literal in old space once a caller had kept many of them.
 */
export class Siblings {
  /** The nearest node above, and the number of nodes above. Carriers do not count. */
  readonly parent: Cursor | undefined;
  readonly depth: number;

  constructor(
    readonly schema: Schema,
    readonly holder: Cursor | undefined,
    readonly slot: Slot,
    readonly level: number,
    readonly list?: readonly unknown[],
    /** The one ancestor to compare with, in order to find a cycle. See `checkpointDepth`. */
    readonly checkpoint?: Node,
  ) {
    const parent = (this.parent = holder !== undefined && holder.kind.isCarrier ? holder.parent : holder);
    this.depth = parent === undefined ? 0 : parent.depth + 1;
  }

  /** The cursor of a part that stands here. What is rare has a method apart, so that V8 inlines the rest. */
  cursor(node: Node, at?: number, kind?: Kind): Cursor {
    const { schema, slot } = this;
    const isPlain = slot.carrierKind === undefined && !slot.isPath && this.checkpoint !== node;
    return isPlain
      ? new Cursor(this, node, at, kind ?? schema.kindFor(schema.tagOf(node)))
      : this.rareCursor(node, at);
  }

  private rareCursor(node: Node, at: number | undefined): Cursor {
    const cursor = new Cursor(this, node, at);
    if (this.slot.isPath) Object.assign(cursor, placeByPath(cursor), { [AT]: at });
    if (this.checkpoint === node) failCycle(lineage(cursor)[0].node, cursor.path);
    return cursor;
  }
}

// Not private fields: stores wrap what they hold in proxies, through which those cannot be read. They
// are registered, as one build's generated code may go on from the other's cursor.
const SIBLINGS = /* @__PURE__ */ Symbol.for("kindtree.siblings");
const KIND = /* @__PURE__ */ Symbol.for("kindtree.kind");
const AT = /* @__PURE__ */ Symbol.for("kindtree.at");

/** The runtime side of the public `Cursor`. */
export class Cursor implements Position {
  readonly node: Node;
  readonly parent: Cursor | undefined;
  readonly slot: string | undefined;
  readonly index: number | undefined;
  readonly depth: number;
  declare readonly [SIBLINGS]: Siblings;
  declare private readonly [KIND]: Kind;
  /** Only where `index` does not say it. */
  declare private readonly [AT]?: number;

  /** `kind` spares looking it up, where the caller knows it. */
  constructor(siblings: Siblings, node: Node, at?: number, kind?: Kind) {
    this.node = node;
    this.parent = siblings.parent;
    this.slot = siblings.parent && siblings.slot.key;
    this.index = at;
    this.depth = siblings.depth;
    this[SIBLINGS] = siblings;
    this[KIND] = kind ?? siblings.schema.kindIn(siblings.slot, node, this);
  }

  /** By this, Vue leaves a cursor unwrapped, and either build of the library knows the other's. */
  get [Symbol.toStringTag](): string {
    return "Cursor";
  }

  get path(): Path {
    return pathOf(this);
  }

  get next(): Cursor | undefined {
    return nodeBeside(this, 1);
  }

  get previous(): Cursor | undefined {
    return nodeBeside(this, -1);
  }

  get children(): Cursor[] {
    const children: Cursor[] = [];
    // Carriers may nest to any depth, as lists in lists.
    for (let todo = [this.firstPart], part; todo.length > 0;) {
      if (!(part = todo.pop())) continue;
      todo.push(part.nextPart);
      if (part.kind.isCarrier) todo.push(part.firstPart);
      else children.push(part);
    }
    return children;
  }

  get ancestors(): Cursor[] {
    const ancestors: Cursor[] = [];
    for (let above = this.parent; above; above = above.parent) ancestors.push(above);
    return ancestors;
  }

  closest(test: unknown): Cursor | undefined {
    const passes = toPredicate<Cursor>(this[SIBLINGS].schema, test);
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    for (let cursor: Cursor | undefined = this; cursor; cursor = cursor.parent)
      if (passes(cursor.node, cursor)) return cursor;
    return undefined;
  }

  get schema(): Schema {
    return this[SIBLINGS].schema;
  }

  get kind(): Kind {
    return this[KIND];
  }

  /** The name of the node's kind; `undefined` for a carrier. */
  get tag(): unknown {
    return this[KIND].isCarrier ? undefined : this[SIBLINGS].schema.tagOf(this.node);
  }

  get id(): Name | undefined {
    return this[KIND].isCarrier ? undefined : this[SIBLINGS].schema.idOf(this.node);
  }

  get holder(): Cursor | undefined {
    return this[SIBLINGS].holder;
  }

  get via(): Slot {
    return this[SIBLINGS].slot;
  }

  get at(): number | undefined {
    return this.index ?? this[AT];
  }

  /** The number of parts above it. */
  get level(): number {
    return this[SIBLINGS].level;
  }

  get parts(): Cursor[] {
    const parts: Cursor[] = [];
    for (let part = this.firstPart; part; part = part.nextPart) parts.push(part);
    return parts;
  }

  get firstPart(): Cursor | undefined {
    const slots = this[KIND].slotsOf(this.node);
    return slots.length === 0 ? undefined : inSlots(this, slots[0], 1);
  }

  get nextPart(): Cursor | undefined {
    return partBeside(this, 1);
  }

  siblingsAt(slot: Slot, list: readonly unknown[] | undefined): Siblings {
    const { schema, checkpoint, level } = this[SIBLINGS];
    return new Siblings(schema, this, slot, level + 1, list, checkpointBelow(level, this.node, checkpoint));
  }
}

/** Forwards or backwards. */
type Step = 1 | -1;

/** The nearest part with the same holder, in one direction. */
function partBeside(cursor: Cursor, step: Step): Cursor | undefined {
  const siblings = cursor[SIBLINGS];
  const { holder, list } = siblings;
  const part = list && inList(siblings, list, cursor.at! + step, step);
  if (part || !holder) return part;
  let { slot } = siblings;
  // A step by key makes no slot but its own, as a record under a "*" may have thousands. Only this step needs the rest.
  if (slot.position < 0) slot = findSlot(holder.kind.slotsOf(holder.node), slot.key) ?? slot;
  return inSlots(holder, step > 0 ? slot.next : slot.previous, step);
}

/** The first part in or beyond a slot. */
function inSlots(holder: Cursor, slot: Slot | undefined, step: Step): Cursor | undefined {
  for (; slot !== undefined; slot = step > 0 ? slot.next : slot.previous) {
    const content = slot.content(holder.node);
    if (!isObject(content)) continue;
    const list = slot.asList(content);
    if (list === undefined) return holder.siblingsAt(slot, list).cursor(content);
    const part =
      list.length > 0 && inList(holder.siblingsAt(slot, list), list, step > 0 ? 0 : list.length - 1, step);
    if (part) return part;
  }
  return undefined;
}

/** The first part of a list at or beyond an index. */
function inList(siblings: Siblings, list: readonly unknown[], at: number, step: Step): Cursor | undefined {
  for (; at >= 0 && at < list.length; at += step) {
    const item = list[at];
    if (isObject(item)) return siblings.cursor(item, at);
  }
  return undefined;
}

/** The nearest node with the same parent, in one direction. */
function nodeBeside(cursor: Cursor, step: Step): Cursor | undefined {
  for (let part = partBeside(cursor, step); ;) {
    if (part && !part.kind.isCarrier) return part;
    // Into a carrier, or out of one that has no more.
    const carrier = part ?? cursor.holder;
    if (!carrier?.kind.isCarrier) return undefined;
    cursor = carrier;
    part =
      (part && inSlots(part, part.kind.slotsOf(part.node).at(step > 0 ? 0 : -1), step)) ??
      partBeside(cursor, step);
  }
}

/** What users see of a slot that was declared as a path. An index that a `"*"` reached belongs to the slot. */
function placeByPath(cursor: Cursor): { slot: Path; index: number | undefined } {
  const index = cursor.via.star === "here" && !cursor.via.isKeyed ? undefined : cursor.at;
  const keys = pathOf(cursor, cursor.parent);
  return { slot: index === undefined ? keys : keys.slice(0, -1), index };
}

/** A node itself, or the nodes that a carrier holds. */
export function nodesAt(cursor: Cursor): Cursor[] {
  return cursor.kind.isCarrier ? cursor.children : [cursor];
}

/** The part under a key of another. If that holds a list, `at` is its index, or finds one in the list. */
export function partUnder(holder: Cursor, key: unknown, at: unknown): Cursor | undefined {
  const slot = holder.kind.slotIn(holder.node, key);
  if (!slot) return undefined;
  const content = slot.content(holder.node);
  const list = slot.asList(content);
  const index = list && typeof at === "function" ? at(list) : at;
  const node = list ? typeof index === "number" && list[index] : content;
  return isObject(node) ? holder.siblingsAt(slot, list).cursor(node, list && index) : undefined;
}

/** The part at a path from another, if the path leads through slots to one. */
export function follow(top: Cursor, path: Path): Cursor | undefined {
  let cursor: Cursor | undefined = top;
  for (let step = 0; cursor && step < path.length;) {
    const key = cursor.kind.isList ? undefined : path[step++];
    cursor = partUnder(cursor, key, path[step]);
    if (cursor?.at !== undefined) step++;
  }
  return cursor;
}

/** The cursor that a part would have in a slot of another. It may be an ancestor's object, and is no cycle. */
export function wouldHold(holder: Cursor, slot: Slot, node: Node, at: number | undefined): Cursor {
  return new Siblings(holder.schema, holder, slot, holder.level + 1).cursor(node, at);
}

/** Likewise in another's place. */
export function standIn({ schema, holder, via, level, at }: Cursor, node: Node): Cursor {
  return new Siblings(schema, holder, via, level).cursor(node, at);
}

export function isCursor(value: unknown): value is Cursor {
  return typeName(value) === "Cursor";
}

/** The cursor of a tree. For a forest it is that of the list, which is a carrier. */
export function rootCursor(schema: Schema, tree: unknown): Cursor {
  if (!isObject(tree)) fail("wrong-kind", explainKind(schema, tree));
  return new Siblings(schema, undefined, schema.top, 0).cursor(tree);
}
