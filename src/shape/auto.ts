// The kind of a node whose slots were declared as `"auto"`: they are found by what its fields hold.

import { toList } from "../value/list";
import { isRecord, own } from "../value/object";
import { copiesOf, STAR, type SetUpSlot } from "./carriers";
import { Kind } from "./kind";
import { isName, type Node } from "./node";
import type { Schema } from "./schema";
import { linkSlots, Slot } from "./slot";

/** A field that is a slot only while it holds nodes. */
class AutoSlot extends Slot {
  constructor(
    key: string,
    private readonly schema: Schema,
  ) {
    super(key);
    this.isAuto = true;
  }

  /**
   * A tagged object or a list with one, and `undefined` for data. What holds nothing (`null`, `[]`, `[null]`) counts
   * as a slot too, so that a first node comes into it as into any other.
   */
  override content(holder: Node): unknown {
    const content = own(holder, this.key);
    const isNode = (item: unknown): boolean => isRecord(item) && isName(this.schema.tagOf(item));
    const items = toList(content);
    return items.some(isNode) || items.every((item) => item === null) ? content : undefined;
  }
}

export class AutoKind extends Kind {
  constructor(
    private readonly schema: Schema,
    /** The kind with no slots but the way to the id. */
    base: Kind,
    /** The keys of the tag, the id and the meta. */
    private readonly reserved: readonly string[],
    private readonly setUp: SetUpSlot,
  ) {
    super(base.index, base.slots);
    for (const slot of base.slots) slot.position = -1;
    this.essential = base.essential;
    this.declared = [[STAR]];
  }

  override slotsOf(part: Node): readonly Slot[] {
    const found = Object.keys(part).flatMap((key) =>
      typeof part[key] !== "object" || super.slotFor(key) ? [] : (this.slotIn(part, key) ?? []),
    );
    return linkSlots([...copiesOf(this.slots), ...found]);
  }

  /** A place may name any field. */
  override slotFor(key: unknown): Slot | undefined {
    return (
      super.slotFor(key) ??
      (this.isFree(key) && !(key in Object.prototype) ? this.setUp(new Slot(key)) : undefined)
    );
  }

  override slotIn(part: Node, key: unknown): Slot | undefined {
    const named = super.slotFor(key);
    if (named || !this.isFree(key)) return named;
    const slot = this.setUp(new AutoSlot(key, this.schema));
    return slot.content(part) !== undefined || own(part, key) === undefined ? slot : undefined;
  }

  private isFree(key: unknown): key is string {
    return typeof key === "string" && !this.reserved.includes(key);
  }
}
