// The fast path of `admit`, for what nearly all input is: a valid tree that was just loaded, of which no node
// is frozen, a draft or very deep. At anything else it gives up, and `admit` starts again.

import { fail, issuesOf } from "../error";
import type { Kind } from "../shape/kind";
import { seal, type Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { opaqueScopeOf } from "../shape/scope";
import type { Slot } from "../shape/slot";
import { byReference } from "../value/copy";
import { viewOf } from "../value/drafts";
import { fastCopy } from "../value/fast-copy";
import { dense, mayHoldObjects } from "../value/list";
import { HEAVY } from "../value/marks";
import { isRecord } from "../value/object";
import type { Scope } from "../value/scope";
import { dataOptions, fieldTaker, type Intake, type Meter } from "./intake";
import { prove, proveHeavy } from "./proof";
import { emptyFault, lengthFault, takesScalar } from "./slot";

/** The levels that it takes of the native stack. */
export const MAX_DEPTH = 500;

/** The admitted tree, or `undefined` if it gave up. */
export function fastAdmit(schema: Schema, tree: unknown, meter: Meter | undefined): Node | undefined {
  let root: Node | undefined;
  if (schema.hasCarriers || schema.untagged) return undefined;
  const [fast, kernel] = [new FastAdmission(schema, meter), schema.kernels().admit];
  issuesOf(() => (root = kernel ? kernel(fast, tree, schema.top, 1) : fast.take(tree, schema.top, 1)));
  return root && prove(root, schema.schema);
}

class FastAdmission implements Intake {
  readonly fillsDefaults = true;
  readonly report = fail;
  private readonly copies = new Map<object, object>();
  private readonly heavy = new Set<object>();
  /** That of the node whose fields are being taken. */
  private depth = 1;
  /** Generated code reaches this, `take`, `open` and `close` by name. */
  work = 0;

  constructor(
    readonly schema: Schema,
    private readonly meter: Meter | undefined,
  ) {}

  takeData(field: string, value: object, _previous: unknown, scope?: Scope): unknown {
    this.meter?.count(this.depth, value, scope);
    return fastCopy(value, dataOptions(this.schema, { field, copies: this.copies, scope }));
  }

  takeMeta(value: object): unknown {
    return byReference(value);
  }

  take(source: unknown, slot: Slot, depth: number): Node | undefined {
    const { schema } = this;
    if (!isRecord(source) || depth > MAX_DEPTH || Object.isFrozen(source) || viewOf(source)) return undefined;
    const tag = schema.tagOf(source);
    const kind = schema.kindFor(tag);
    if (!kind || (slot.accepts && !slot.accepts.has(tag))) return undefined;
    const work = this.open(depth);
    const node = fieldTaker(schema)(this, kind, source, undefined, false, opaqueScopeOf(schema));
    for (const inner of kind.slotsOf(node)) if (!this.takeSlot(node, inner, depth + 1)) return undefined;
    return this.close(source, node, kind, depth, work);
  }

  /** Counts a node whose fields are about to be taken, and gives the work so far. */
  open(depth: number): number {
    this.depth = depth;
    this.meter?.count(depth);
    return this.work++;
  }

  /** Finishes the copy of a node, given what `open` gave. */
  close(source: Node, node: Node, kind: Kind, depth: number, work: number): Node | undefined {
    const { schema } = this;
    seal(schema, node, kind, depth === 1);
    if (kind.check?.(node) !== undefined) return undefined;
    if (this.work - work < HEAVY) return node;
    // A heavy node that stands twice may stand for exponentially many.
    if (this.heavy.has(source)) return undefined;
    this.heavy.add(source);
    this.work = work + 1;
    return proveHeavy(schema, node);
  }

  private takeSlot(node: Node, slot: Slot, depth: number): unknown {
    const content = slot.content(node);
    if (content === undefined || content === null) return !emptyFault(slot, content);
    const list = slot.asList(content);
    if (!slot.allows(list !== undefined)) return false;
    if (!list) {
      const child = this.take(content, slot, depth);
      return child ? slot.store(node, child) : takesScalar(this.schema, slot, content);
    }
    if (lengthFault(slot, list.length)) return false;
    this.meter?.list(list);
    const items = [...dense(list)];
    const mayHoldNodes = mayHoldObjects(items);
    for (let at = 0; at < items.length; at++) {
      const child = mayHoldNodes && this.take(items[at], slot, depth);
      if (child) items[at] = child;
      else if (!takesScalar(this.schema, slot, items[at])) return false;
    }
    this.work += items.length >> 3;
    return slot.storeList(node, items);
  }
}
