import { show, TreeError, type Key, type Path } from "../error";
import type { Kind, Node, Schema, SlotRule } from "../shape/schema";
import { copyValue } from "../value/copy";
import { counterparts } from "../value/counterparts";
import { lookout } from "../value/cycle";
import { freezeRoot, HEAVY, markImmutable } from "../value/marks";
import { isObject, isPlain, isShallowEqual, put, read } from "../value/object";
import { Intake, type AdmitOptions } from "./intake";
import { proofOf, prove } from "./proof";
import { kindFault, lengthFault } from "./slot";

/**
 * Turns any value into a valid, deeply frozen node, or throws with every fault. It is the one door into
 * a tree: constructors, recipes, edits, `parse` and patches all pass through it. Mutable parts are copied
 * and immutable ones shared. Whether ids are unique is a property of a whole tree, and left to the caller.
 */
export function admit(schema: Schema, value: unknown, options: AdmitOptions = {}): Node {
  const admission = new Admission(schema, value, options);
  const node = admission.run();
  if (admission.issues.length) throw new TreeError(admission.issues);
  return node as Node;
}

/** Stands for the result of a node that has been opened as a frame. */
const OPENED: object = {};

/** A node whose children are being admitted. */
interface Frame {
  readonly source: Node;
  readonly copy: Node;
  readonly kind: Kind;
  readonly previous: Node | undefined;
  /** The number of issues before this node. Its checks run only if it has added none. */
  readonly issues: number;
  slotAt: number;
  /** If the slot in progress holds a list: the new items, their counterparts, and the position. */
  items: unknown[] | undefined;
  olds: readonly unknown[] | undefined;
  index: number;
  itemsChanged: boolean;
  itemsHoldDraft: boolean;
  /** Whether `source` itself will not do as the result. */
  changed: boolean;
  holdsDraft: boolean;
  weight: number;
}

class Admission extends Intake {
  private readonly stack: Frame[] = [];
  /** The unremembered work beneath the latest result. */
  private weight = 1;
  /** Results for heavy nodes that had to be copied, in case they stand in several places. */
  private results: Map<object, Node> | undefined;

  run(): unknown {
    const { stack } = this;
    let result = this.enter(this.root, this.options.previous, undefined);
    while (stack.length > 0) {
      const frame = stack[stack.length - 1];
      if (result !== OPENED) this.accept(frame, result);
      result = this.advance(frame);
    }
    return result;
  }

  protected here(): Path {
    const path: Key[] = [];
    for (const { kind, slotAt, items, index } of this.stack) {
      path.push(kind.slots[slotAt].name);
      if (items) path.push(index);
    }
    return path;
  }

  /** Gives a value's result if that takes no descent, and else opens a frame for it. */
  private enter(value: unknown, old: unknown, slot: SlotRule | undefined): unknown {
    const { schema, stack } = this;
    this.weight = 1;
    this.holdsDraft = false;
    if (value === old && value !== undefined) return value;
    const tag = isObject(value) ? read(value, schema.tag) : undefined;
    const kind = schema.kindFor(tag);
    if (!kind) {
      this.report(isObject(value) ? "unknown-kind" : "wrong-kind", schema.explainKind(value));
      return value;
    }
    const fault = slot && kindFault(slot, tag);
    if (fault) this.report("wrong-kind", fault);

    let source = value as Node;
    const { keepDrafts } = this.options;
    if ((this.holdsDraft = keepDrafts === true && schema.drafts.isDraft(source))) return source;
    if (!Object.isFrozen(source) && schema.drafts.viewOf(source)) {
      source = copyValue(source, { keepDrafts }, schema.drafts) as Node;
      if (source === old) return old;
    }
    const isFrozen = Object.isFrozen(source);
    const known = isFrozen && proofOf(schema, source) ? source : this.results?.get(source);
    if (known) {
      this.countAll();
      if (this.options.ids) this.options.ids.mayRepeat = true;
      return isObject(old) && isShallowEqual(known, old) ? old : known;
    }
    this.count(1, stack.length + 1);
    if (stack.length > 0 && stack[lookout(stack.length)].source === source) this.failCycle([]);

    const issues = this.issues.length;
    const earlier = this.earlier(source, old);
    const previous = isObject(earlier) && read(earlier, schema.tag) === tag ? earlier : undefined;
    const copy = this.takeFields(source, kind, previous, stack.length + 1);
    const changed = this.changed || !isFrozen || !isPlain(source);
    if (kind.slots.length === 0) return this.finish(source, copy, kind, previous, changed, issues);
    stack.push({
      source,
      copy,
      kind,
      previous,
      issues,
      slotAt: -1,
      items: undefined,
      olds: undefined,
      index: 0,
      itemsChanged: false,
      itemsHoldDraft: false,
      changed,
      holdsDraft: this.holdsDraft,
      weight: 1,
    });
    return OPENED;
  }

  /** The version of a node to compare it with: the one with its id, else the one in its place. */
  private earlier(source: Node, old: unknown): unknown {
    const { ids } = this.options;
    if (!ids) return old;
    const key = this.schema.id!;
    // Comparing the ids as they are spares a look into each string, which is seldom in the cache.
    if (isObject(old) && read(old, key) === read(source, key)) return old;
    const id = this.schema.idOf(source);
    if (id === undefined) return old;
    ids.mayRepeat = true;
    return ids.recall(id) ?? old;
  }

  /** Enters the frame's next child, or finishes the frame if it has none left. */
  private advance(frame: Frame): unknown {
    const { copy, kind, previous } = frame;
    for (;;) {
      if (frame.items) {
        const slot = kind.slots[frame.slotAt];
        while (++frame.index < frame.items.length) {
          const item = frame.items[frame.index];
          const old = frame.olds?.[frame.index];
          const isHole = item === null && !slot.rule;
          if (!isHole && (item !== old || item === undefined)) return this.enter(item, old, slot);
        }
        this.closeList(frame, slot.name, frame.items);
      }
      if (++frame.slotAt === kind.slots.length) break;
      const slot = kind.slots[frame.slotAt];
      const content = read(copy, slot.name);
      const old = previous && read(previous, slot.name);
      if (content === undefined || content === null) this.checkVacant(slot, content);
      else if (content === old) continue;
      else if (Array.isArray(content) && slot.rule?.type !== "child")
        this.openList(frame, slot, content, old);
      else if (slot.rule?.type !== "children") return this.enter(content, old, slot);
      else this.report("invalid-field", `found ${show(content)}; expected a list of nodes.`);
    }

    this.stack.pop();
    this.holdsDraft = frame.holdsDraft;
    const node = this.finish(frame.source, copy, kind, previous, frame.changed, frame.issues);
    this.weight = frame.weight;
    if (frame.weight >= HEAVY) {
      this.weight = 1;
      if (node !== frame.source) (this.results ??= new Map()).set(frame.source, node);
      if (
        !frame.holdsDraft &&
        this.issues.length === 0 &&
        !this.options.isUnchecked &&
        !proofOf(this.schema, node)
      ) {
        this.schema.proofs.set(node, this.schema);
        markImmutable(node);
      }
    }
    return node;
  }

  private accept(frame: Frame, child: unknown): void {
    frame.weight += this.weight;
    if (frame.items) {
      frame.itemsHoldDraft ||= this.holdsDraft;
      if (frame.items[frame.index] === child) return;
      frame.items[frame.index] = child;
      frame.itemsChanged = true;
    } else {
      frame.holdsDraft ||= this.holdsDraft;
      const { name } = frame.kind.slots[frame.slotAt];
      if (frame.copy[name] === child) return;
      frame.copy[name] = child;
      frame.changed = true;
    }
  }

  private checkVacant({ rule }: SlotRule, content: null | undefined): void {
    if (!rule || (content === null ? rule.nullable : rule.optional)) return;
    const wanted = `expected ${rule.type === "child" ? "a node" : "a list of nodes"}${rule.nullable ? " or null" : ""}.`;
    if (content === null) this.report("invalid-field", `found null; ${wanted}`);
    else this.report("missing-field", `found no value; ${wanted}`);
  }

  private openList(frame: Frame, slot: SlotRule, list: unknown[], old: unknown): void {
    const fault = lengthFault(slot, list.length);
    if (fault) this.report("invalid-field", fault);
    // Reading a drafted list drafts its items, so that they stay writable in the copy.
    frame.items = [...list];
    frame.olds = Array.isArray(old)
      ? counterparts(frame.items, old, this.schema.drafts, this.schema.id)
      : undefined;
    frame.index = -1;
    frame.itemsChanged = !Object.isFrozen(list);
    frame.itemsHoldDraft = false;
    frame.weight += list.length >> 3;
  }

  private closeList(frame: Frame, name: string, items: unknown[]): void {
    frame.items = undefined;
    if (!frame.itemsChanged && !frame.itemsHoldDraft) return;
    frame.changed = true;
    frame.holdsDraft ||= frame.itemsHoldDraft;
    const old = frame.previous && read(frame.previous, name);
    if (frame.itemsHoldDraft) put(frame.copy, name, items);
    else put(frame.copy, name, isObject(old) && isShallowEqual(items, old) ? old : Object.freeze(items));
  }

  private finish(
    source: Node,
    copy: Node,
    kind: Kind,
    previous: Node | undefined,
    changed: boolean,
    issues: number,
  ): Node {
    const isNew = changed && !this.holdsDraft;
    if (isNew && previous && isShallowEqual(copy, previous)) return previous;
    const node = changed || this.holdsDraft ? copy : source;
    const isRoot = this.stack.length === 0;
    // A root is marked before its check runs, so that what the check calls can use its caches.
    const isProvable = isNew && isRoot && this.issues.length === 0 && !this.options.isUnchecked;
    if (isProvable) freezeRoot(node);
    else if (isNew) Object.freeze(node);
    const message = this.issues.length === issues ? kind.check?.(node) : undefined;
    if (message !== undefined) this.report("check-failed", message);
    else if (isProvable) prove(node, this.schema);
    return node;
  }
}
