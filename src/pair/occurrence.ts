// A part of a tree together with where it stands. The pairing of two trees is recorded on these.

import type { Path } from "../error";
import { lineage, pathOf, type Position } from "../read/position";
import { Kind } from "../shape/kind";
import type { Name, Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import type { Slot } from "../shape/slot";
import { checkpointBelow, failCycle } from "../value/cycle";
import { dense } from "../value/list";
import { groupBy } from "../value/map";
import { isObject } from "../value/object";

/** The kind of a hole or a scalar. */
const SCALAR = /* @__PURE__ */ new Kind(-1, []);

/**
 * A part at one position in one of two trees that are being paired. Only what differs is ever unfolded.
 * A hole or a scalar in a list is one too, so that it is paired and counted like a child.
 */
export class Occurrence implements Position {
  readonly kind: Kind;
  readonly id: Name | undefined;
  /** The same part in the other tree. */
  partner: Occurrence | undefined = undefined;
  /** Whether the partner's subtree is equal, so that nothing beneath needs a look. */
  isWhole = false;
  /** For one with no partner: whether a descendant has one. */
  holdsPaired = false;
  /** Absent until `unfold`. */
  children: Occurrence[] | undefined = undefined;
  private bySlot: Map<string, Occurrence[]> | undefined = undefined;
  private readonly level: number;
  /** The one ancestor to compare with, in order to find a cycle. See `checkpointDepth`. */
  private readonly checkpoint: Node | undefined;

  constructor(
    readonly schema: Schema,
    readonly node: Node,
    /** Whether this is the later of the two trees. */
    readonly isLater: boolean,
    readonly via: Slot = schema.top,
    readonly holder: Occurrence | undefined = undefined,
    readonly at: number | undefined = undefined,
    /** The position among all of the holder's children. */
    readonly order = 0,
  ) {
    this.kind = isObject(node) ? schema.kindIn(via, node) : SCALAR;
    this.id = this.isNode ? schema.idOf(node) : undefined;
    this.level = holder ? holder.level + 1 : 0;
    this.checkpoint = holder && checkpointBelow(holder.level, holder.node, holder.checkpoint);
    if (holder && this.checkpoint === node) failCycle(lineage<Occurrence>(this)[0].node, this.path);
  }

  get isScalar(): boolean {
    return this.kind === SCALAR;
  }

  get isNode(): boolean {
    return !this.isScalar && !this.kind.isCarrier;
  }

  /** Whether it is a carrier that is in no list. That belongs to its holder, and never moves without it. */
  get isFixed(): boolean {
    return this.kind.isCarrier && this.at === undefined;
  }

  /** A node's tag. For a carrier, a text that is the same for all that can stand for each other. */
  get tag(): unknown {
    const { kind, via } = this;
    if (kind.isCarrier) return `\0${[kind.slots[0]?.isKeyed !== false, via.holdsCarriers, via.pathsBelow]}`;
    return this.isScalar ? undefined : this.schema.tagOf(this.node);
  }

  /** Whether it has to be looked into: it differs from its partner, or has none and holds parts that do. */
  get hasChanges(): boolean {
    return this.partner ? !this.isWhole : this.holdsPaired;
  }

  get slots(): readonly Slot[] {
    return this.kind.slotsOf(this.node);
  }

  get path(): Path {
    return pathOf(this);
  }

  /** The children, which are made on the first call. Until then the occurrence is "folded". */
  unfold(): Occurrence[] {
    return (this.children ??= this.peek());
  }

  /** The children, or the first of each slot, made anew, for a look that leaves this occurrence folded. */
  peek(most = Infinity): Occurrence[] {
    const children: Occurrence[] = [];
    for (const slot of this.slots) {
      const add = (item: unknown, at?: number): unknown =>
        children.push(
          new Occurrence(this.schema, item as Node, this.isLater, slot, this, at, children.length),
        );
      const content = slot.content(this.node);
      const list = slot.asList(content);
      // `share` pairs a tree before it admits it.
      if (list && most === Infinity) dense(list);
      if (list) for (let at = 0; at < list.length && at < most; at++) add(list[at], at);
      else if (isObject(content)) add(content);
    }
    return children;
  }

  childrenIn(key: string): Occurrence[] {
    const children = this.unfold();
    if (children.length === 0) return [];
    // The children of one slot stand together.
    if (children[0].via === children[children.length - 1].via)
      return children[0].via.key === key ? children : [];
    return (this.bySlot ??= groupBy(children, ({ via }) => via.key)).get(key) ?? [];
  }
}

/** Some parts and their descendants, parents first. One that `isWanted` refuses is left out with all beneath it. */
export function subtreesOf(
  tops: readonly Occurrence[],
  isWanted: (part: Occurrence) => unknown,
): Occurrence[] {
  const parts = tops.filter(isWanted);
  for (const part of parts) for (const child of part.unfold()) if (isWanted(child)) parts.push(child);
  return parts;
}

/**
 * A value that each part derives from its holder's. It climbs to the nearest part in `known`, and adds those
 * on the way, so any number of calls take linear time together. Above the root the value is `undefined`.
 */
export function inherited<V>(
  known: Map<Occurrence, V>,
  start: Occurrence | undefined,
  derive: (above: V, part: Occurrence) => V,
): V {
  const line: Occurrence[] = [];
  for (; start && !known.has(start); start = start.holder) line.push(start);
  let value = known.get(start!) as V;
  for (const part of line.reverse()) known.set(part, (value = derive(value, part)));
  return value;
}
