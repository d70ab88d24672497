// The one way into a tree. To admit a value is to check it, copy what is mutable in it and freeze the result,
// all in one pass. Given the version that the value replaces, only what differs is looked at.
//
// The pass keeps its own stack of frames, one for each part in progress, so any depth will do.

import { isFull, issuesOf, show, TreeError, type ErrorCode, type Issue, type Path } from "../error";
import type { Kind } from "../shape/kind";
import { copyFault, seal, type Node } from "../shape/node";
import { explainKind, type Schema } from "../shape/schema";
import { opaqueScopeOf } from "../shape/scope";
import type { Slot } from "../shape/slot";
import { byReference, copyValue } from "../value/copy";
import { counterparts } from "../value/counterparts";
import { checkpointDepth, failCycle } from "../value/cycle";
import { isDraft, latest, viewOf } from "../value/drafts";
import { dense } from "../value/list";
import { HEAVY, isMarked, noteOf } from "../value/marks";
import { differsInScalar, isObject, isShallowEqual } from "../value/object";
import { copyHidden, type Scope } from "../value/scope";
import { isPlain, valueTypeOf } from "../value/value-type";
import { dataOptions, fieldTaker, type AdmitMemo, type AdmitOptions, type Intake } from "./intake";
import { proofOf, prove, proveHeavy } from "./proof";
import { emptyFault, kindFault, lengthFault, takesScalar } from "./slot";

/**
 * Turns any value into a valid, deeply frozen node, or throws with every fault. It is the one door into
 * a tree: constructors, recipes, edits, `parse` and patches all pass through it. Mutable parts are copied
 * and immutable ones shared. Whether ids are unique is a property of a whole tree, and left to the caller.
 */
export function admit(schema: Schema, value: unknown, options: AdmitOptions = {}): Node {
  return new Admission(schema, value, options).run();
}

/** Stands for the result of a part that has been opened as a frame. */
const OPENED: object = {};

/** A part whose children are being admitted. */
interface Frame {
  readonly source: Node;
  /** The source, until something calls for a copy. */
  node: Node;
  readonly kind: Kind;
  readonly slots: readonly Slot[];
  readonly previous: Node | undefined;
  /** Only where meta goes by reference. */
  readonly scope: Scope | undefined;
  /** A frozen part to give back if the result holds the very same values: a draft's base, else `previous`. */
  readonly reusable: Node | undefined;
  /** The running totals on entering it. */
  readonly issues: number;
  readonly kept: number;
  readonly work: number;
  slotAt: number;
  /**
   * If the slot in progress holds a list: what that holds (not its draft, which is slow to read), the new items,
   * their counterparts, the position, and `kept` on entering it.
   */
  given: readonly unknown[] | undefined;
  items: unknown[] | undefined;
  olds: readonly unknown[] | undefined;
  at: number;
  keptBeforeList: number;
}

/** One run of `admit`. */
export class Admission implements Intake {
  readonly fillsDefaults: boolean;
  /**
   * `true` once a scalar or a length has differed from the one in the same place of `previous`. `false` if a part
   * was paired with one from another place before that: two may have traded both their places and their fields.
   */
  isChanged: boolean | undefined = undefined;
  private readonly issues: Issue[] = [];
  private readonly stack: Frame[] = [];
  /** The drafts that were left in place. */
  private kept = 0;
  /** The work that no proof would spare a second time. */
  private work = 0;
  private readonly memo: AdmitMemo;

  constructor(
    readonly schema: Schema,
    private readonly root: unknown,
    private readonly options: AdmitOptions,
  ) {
    this.fillsDefaults = !options.noDefaults;
    this.memo = options.memo ?? {};
  }

  run(): Node {
    const { stack, options } = this;
    let result = this.enter(this.root, options.previous, options.slot);
    while (stack.length > 0) {
      const frame = stack[stack.length - 1];
      if (result !== OPENED) {
        if (frame.items) frame.items[frame.at] = result;
        else store(frame, result);
      }
      result = this.advance(frame);
    }
    if (this.issues.length > 0) throw new TreeError(this.issues);
    return result as Node;
  }

  report(code: ErrorCode, message: string, inner: Path = []): void {
    const path = [...(this.options.where?.path ?? []), ...this.here(), ...inner];
    this.issues.push({ code, path, message });
    if (isFull(this.issues)) throw new TreeError(this.issues);
  }

  takeData(field: string, value: object, previous: unknown, scope?: Scope): unknown {
    if (value === previous) return value;
    const { keepDrafts, meter } = this.options;
    try {
      meter?.count(this.stack.length + 1, value, scope);
      const copies = (this.memo.values ??= new Map());
      const copy = copyValue(
        value,
        dataOptions(this.schema, { field, previous, keepDrafts, copies, scope }),
      ) as object;
      if (keepDrafts && (copy === value ? isDraft(copy) : !Object.isFrozen(copy) && !isMarked(copy)))
        this.kept++;
      return copy;
    } catch (error) {
      // The cycle may close on one of this field's ancestors, which the inner traversal knows nothing of.
      if (error instanceof TreeError && error.code === "cycle") this.failCycle([field, ...error.path]);
      throw error;
    }
  }

  takeMeta(value: object): unknown {
    if (!this.options.keepDrafts) return byReference(value);
    if (isDraft(value)) this.kept++;
    return value;
  }

  /** The path from the root to the value in hand. It is built only on failure. */
  private here(): Path {
    return this.stack.flatMap(({ slots, slotAt, items, at }) => slots[slotAt].keys(items && at));
  }

  /** Ends with the cycle as the last issue, less those that were found on the way round it. */
  private failCycle(inner: Path): never {
    const [cycle] = issuesOf(() => failCycle(this.root, [...this.here(), ...inner]));
    const path = [...(this.options.where?.path ?? []), ...cycle.path];
    const earlier = this.issues.filter((issue) => path.some((key, at) => key !== issue.path[at]));
    throw new TreeError([...earlier, { ...cycle, path }]);
  }

  /** Gives a value's result if that takes no descent, and else opens a frame for it. */
  private enter(value: unknown, old: unknown, slot: Slot | undefined): unknown {
    const { schema, stack, options } = this;
    if (value === old && value !== undefined) return value;
    if (stack.length > 0 && takesScalar(schema, slot!, value)) return value;
    const isKept = options.keepDrafts === true && isDraft(value);
    const view = isKept || !isObject(value) ? undefined : viewOf(value);
    if (view && view.latest === view.base) return this.enter(view.base, old, slot);
    const source = (view ? view.latest : value) as Node;
    const kind = this.recognise(source, slot);
    if (isKept) this.kept++;
    if (!kind || isKept) return value;

    const work = this.work++;
    const isFrozen = !view && Object.isFrozen(source);
    // A carrier's validity depends on where it stands, so none but a forest has a proof.
    const known =
      kind.isCarrier && stack.length > 0
        ? undefined
        : isFrozen && proofOf(schema, source)
          ? source
          : this.memo.nodes?.get(source);
    if (known) {
      options.meter?.skip();
      options.findPrevious?.();
      return isObject(old) && canStandFor(kind, old, known) ? old : known;
    }
    if (!kind.isList) options.meter?.count(stack.length + 1);
    if (stack.length > 0 && stack[checkpointDepth(stack.length)].source === source) this.failCycle([]);

    const previous = this.earlier(source, kind, old, slot);
    if (previous !== old) this.isChanged ??= false;
    const frame: Frame = {
      source,
      node: source,
      kind,
      slots: kind.slotsOf(source),
      previous,
      scope: this.scopeOf(source, kind),
      reusable:
        view && view.base !== previous && this.mayKeep(view.base, kind) ? (view.base as Node) : previous,
      issues: this.issues.length,
      kept: this.kept,
      work,
      slotAt: -1,
      given: undefined,
      items: undefined,
      olds: undefined,
      at: 0,
      keptBeforeList: 0,
    };
    frame.node = fieldTaker(schema)(
      this,
      kind,
      source,
      previous,
      isFrozen && this.mayKeep(source, kind),
      frame.scope,
    );
    // A draft's copy has only what its base lists.
    if (view && kind.hidden) copyHidden(kind.hidden, frame.node, view.base);
    if (frame.slots.length === 0) return this.finish(frame);
    stack.push(frame);
    return OPENED;
  }

  /** The kind of a value that stands in a slot. It reports one that is no part, or that the slot does not take. */
  private recognise(value: unknown, slot: Slot | undefined): Kind | void {
    const { schema } = this;
    if (!isObject(value)) return this.report("wrong-kind", explainKind(schema, value));
    const carrier = slot?.carrierKind?.(value);
    // With no tag to vouch for it, a Date or a promise must not pass for an empty record.
    if ((carrier || schema.untagged) && !Array.isArray(value) && valueTypeOf(value, true) !== "record")
      return this.report(
        "wrong-kind",
        `found ${show(value)}; expected ${carrier ? "an object or a list" : "a node"}.`,
      );
    if (carrier) return carrier;
    if (Array.isArray(value))
      return this.report(
        schema.kindFor(schema.tagOf(value)) ? "wrong-kind" : "unknown-kind",
        explainKind(schema, value),
      );
    const tag = schema.tagOf(value);
    const kind = schema.kindFor(tag);
    if (!kind) return this.report("unknown-kind", explainKind(schema, value));
    const fault = slot && kindFault(slot, tag);
    if (fault) this.report("wrong-kind", fault);
    return kind;
  }

  private scopeOf(part: Node, kind: Kind): Scope | undefined {
    const above = kind.isCarrier ? this.stack.at(-1) : undefined;
    if (!above) return opaqueScopeOf(this.schema);
    return above.scope?.within(above.items ? above.at : above.slots[above.slotAt].key, above.source, part);
  }

  /** Whether a part can stand in a result as it is, if all that it holds can. */
  private mayKeep(part: object, kind: Kind): boolean {
    const scope = opaqueScopeOf(this.schema);
    if (scope && !kind.isCarrier) return noteOf(part)?.scope === scope;
    return Object.isFrozen(part) && (kind.isList || isPlain(part));
  }

  /** The version of a part to compare it with: the one with its id, else the one in its place, if that is of its kind. */
  private earlier(source: Node, kind: Kind, old: unknown, slot: Slot | undefined): Node | undefined {
    const { schema } = this;
    const { findPrevious } = this.options;
    if (kind.isCarrier) return isObject(old) && slot!.carrierKind!(old) === kind ? old : undefined;
    if (findPrevious && !(isObject(old) && Object.is(schema.readId(old), schema.readId(source)))) {
      const id = schema.idOf(source);
      if (id !== undefined) old = findPrevious(id) ?? old;
    }
    return isObject(old) && schema.tagOf(old) === schema.tagOf(source) ? old : undefined;
  }

  /** Enters the frame's next child, or finishes the frame if it has none left. */
  private advance(frame: Frame): unknown {
    const { slots, previous } = frame;
    for (;;) {
      const { items, olds } = frame;
      if (items) {
        while (++frame.at < items.length) {
          const item = items[frame.at];
          const old = olds?.[frame.at];
          if (!Object.is(item, old) || item === undefined) return this.enter(item, old, slots[frame.slotAt]);
        }
        this.closeList(frame, items);
      }
      if (++frame.slotAt === slots.length) return this.leave(frame);
      const slot = slots[frame.slotAt];
      const content = slot.content(frame.node);
      const old = previous && slot.content(previous);
      const list = slot.asList(content);
      if (content === undefined || content === null) {
        const fault = emptyFault(slot, content);
        if (fault) this.report(content === null ? "invalid-field" : "missing-field", fault);
      } else if (content === old) continue;
      else if (list && slot.allows(true)) this.openList(frame, slot, list, slot.asList(old));
      else if (slot.allows(false)) return this.enter(content, slot.asList(old) ? undefined : old, slot);
      else this.report("invalid-field", `found ${show(content)}; expected a list of nodes.`);
    }
  }

  private openList(
    frame: Frame,
    slot: Slot,
    list: readonly unknown[],
    old: readonly unknown[] | undefined,
  ): void {
    const { schema } = this;
    const given = (frame.given = latest(list));
    const fault = lengthFault(slot, given.length);
    if (fault) this.report("invalid-field", fault);
    this.options.meter?.list(given);
    // Reading through a drafted list drafts its items, so that they stay writable in the copy.
    const items = (frame.items = [...dense(this.options.keepDrafts ? list : given)]);
    // A copy, for the reason that `readable` gives.
    old &&= [...old];
    frame.olds = old && counterparts(items, old, slot.carrierKind ? undefined : schema);
    if (frame.olds !== old) this.isChanged ??= items.length !== old!.length;
    frame.at = -1;
    frame.keptBeforeList = this.kept;
    this.work += items.length >> 3;
  }

  private closeList(frame: Frame, items: unknown[]): void {
    const slot = frame.slots[frame.slotAt];
    const { given, reusable } = frame;
    const old = reusable && slot.content(reusable);
    frame.items = undefined;
    if (this.kept > frame.keptBeforeList) store(frame, items);
    else if (isFrozenCopy(given, items)) store(frame, given);
    else if (isFrozenCopy(old, items)) store(frame, old);
    else frame.node = slot.storeList(writable(frame), items);
  }

  private leave(frame: Frame): Node {
    const { source, kind, kept, work } = this.stack.pop()!;
    const result = this.finish(frame);
    if (this.work - work < HEAVY || kind.isCarrier || this.kept > kept) return result;
    this.work = work + 1;
    if (result !== source) (this.memo.nodes ??= new Map()).set(source, result);
    return this.issues.length > 0 || this.options.isUnchecked ? result : proveHeavy(this.schema, result);
  }

  private finish(frame: Frame): Node {
    const { source, kind, previous, reusable } = frame;
    let { node } = frame;
    let isNewRoot = false;
    if (this.kept > frame.kept) node = writable(frame);
    else if (node !== source && reusable && canStandFor(kind, reusable, node)) node = reusable;
    else if (node !== source) {
      if (previous) this.isChanged ??= differsInScalar(node, previous) || undefined;
      // A root is marked before its check runs, so that what the check calls can use its caches.
      const { isUnchecked, isInner } = this.options;
      isNewRoot = this.stack.length === 0 && this.issues.length === 0 && !isUnchecked && !isInner;
      node = isUnchecked ? Object.freeze(node) : seal(this.schema, node, kind, isNewRoot);
    }
    if (this.schema.untagged && node !== source && !kind.isCarrier && this.issues.length === frame.issues) {
      const fault = copyFault(this.schema, source, node);
      if (fault) this.report("wrong-kind", fault);
    }
    const message = node !== previous && this.issues.length === frame.issues ? kind.check?.(node) : undefined;
    if (message !== undefined) this.report("check-failed", message);
    else if (isNewRoot) prove(node, this.schema.schema);
    return node;
  }
}

/** Puts a content in the slot in progress. */
function store(frame: Frame, content: unknown): void {
  const slot = frame.slots[frame.slotAt];
  if (slot.content(frame.node) !== content) frame.node = slot.store(writable(frame), content);
}

function writable({ node, source, kind }: Frame): Node {
  return node === source ? kind.copy(source) : node;
}

/** Whether an old part holds the very same values as a new one, and its children in the same order. */
function canStandFor(kind: Kind, old: Node, part: Node): boolean {
  return isShallowEqual(part, old) && !kind.isReordered?.(old, part);
}

function isFrozenCopy(list: unknown, items: unknown[]): boolean {
  return isObject(list) && Object.isFrozen(list) && isShallowEqual(items, list);
}
