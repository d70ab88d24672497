import { collect, copyAtom, itemsOf } from "./built-ins";
import { counterparts } from "./counterparts";
import { failCycle, lookout } from "./cycle";
import { baseOf, isDraft, isModified, peekRecord } from "./draft";
import { HEAVY, isMarked, markImmutable } from "./marks";
import { isObject, isPlain, isShallowEqual, opensLoc, own, put, shapeOf } from "./shape";
import type { Container, Shape } from "./shape";

interface CopyOptions {
  /** `"freeze"` (the default) makes an immutable copy, `"thaw"` a mutable one; `"probe"` gives up where it would copy. */
  readonly mode?: "freeze" | "thaw" | "probe";
  /** An immutable value that this one replaces. Its unchanged parts are reused. */
  readonly previous?: unknown;
  readonly omit?: ReadonlySet<string>;
  /** Leaves drafts in place and their holders unfrozen, so that immer can still finalise them. */
  readonly keepDrafts?: boolean;
  /** The name of the node's field that holds the value, if it is not a root. */
  readonly field?: string;
  /** Copies of heavy objects, to be shared among several calls. */
  readonly copies?: Map<object, unknown>;
}

/** A thawed part that stands in several places is copied for each, unless it takes this many objects. */
const THAW_SHARES_FROM = 250_000;

/** A container whose children are being copied. */
interface Frame {
  readonly source: Container;
  readonly shape: Shape;
  /** A record, or else the items of a list, a Map or a Set. */
  readonly copy: Container;
  readonly previous: Container | undefined;
  /** `previous`, with a list's items lined up with those of `source`. */
  readonly aligned: object | undefined;
  readonly inLoc: boolean;
  /** For a record, its keys that hold objects are those of `Copier.keys` from here on. */
  readonly first: number;
  /** The position of the child in progress, among those keys or among the items. */
  at: number;
  /** Whether `source` itself will not do as the result. */
  changed: boolean;
  holdsDraft: boolean;
  weight: number;
}

/** Stands for the result of a container that has been opened as a frame. */
export const OPENED: object = {};

/** The one deep copy: behind `structuredCopy`, `thaw`, `isImmutable` and the data fields of nodes. */
export function copyValue(root: unknown, options: CopyOptions = {}): unknown {
  return isObject(root) ? new Copier(root, options).run() : root;
}

// The methods are kept small, and free of closures, because V8 stops optimising `for…in` otherwise.
class Copier {
  private readonly stack: Frame[] = [];
  private readonly keys: string[] = [];
  private readonly thaws: boolean;
  private readonly probes: boolean;
  private readonly omit: ReadonlySet<string> | undefined;
  private copies: Map<object, unknown> | undefined;
  /** Of the latest result: whether it holds a draft, and the unremembered work beneath it. */
  private holdsDraft = false;
  private weight = 1;
  private omitted = false;

  constructor(
    private readonly root: Container,
    private readonly options: CopyOptions,
  ) {
    this.thaws = options.mode === "thaw";
    this.probes = options.mode === "probe";
    this.omit = options.omit;
    this.copies = options.copies;
  }

  /** A probe gives `undefined` as soon as it would have to copy. */
  run(): unknown {
    const { stack } = this;
    const { previous, field } = this.options;
    let result = this.enter(this.root, previous, field === "loc", field === undefined);
    while (stack.length > 0 && result !== undefined) {
      const frame = stack[stack.length - 1];
      if (result !== OPENED) this.accept(frame, result);
      result = this.advance(frame);
    }
    return result;
  }

  /** Gives an object's result if that takes no descent, and else opens a frame for it. */
  private enter(source: Container, previous: unknown, inLoc: boolean, isRoot: boolean): unknown {
    this.holdsDraft = false;
    this.weight = 1;
    if (source === previous) return source;
    const isFrozen = !this.thaws && Object.isFrozen(source);
    if (isFrozen && !this.omit && isMarked(source)) return source;
    if (!isFrozen && isDraft(source)) return this.enterDraft(source, previous, inLoc, isRoot);
    const isList = Array.isArray(source);
    const isOrdinary = isList || isPlain(source);
    const shape = isList ? "list" : isOrdinary ? "record" : shapeOf(source, inLoc || isRoot);
    if (shape !== "record" && !isList) return this.enterOther(source, shape);
    const changed = !isFrozen || !isOrdinary;
    return changed && this.probes ? undefined : this.open(source, source, shape, previous, inLoc, changed);
  }

  private enterDraft(draft: Container, given: unknown, inLoc: boolean, isRoot: boolean): unknown {
    if (this.probes) return undefined;
    if ((this.holdsDraft = this.options.keepDrafts === true)) return draft;
    const base = baseOf(draft);
    const previous = base === given || (!this.thaws && !this.omit && isImmutable(base)) ? base : undefined;
    if (!isModified(draft)) return this.enter(base, previous, inLoc, isRoot);
    const shape = shapeOf(draft, true);
    return this.open(draft, shape === "record" ? peekRecord(draft) : draft, shape, previous, inLoc, true);
  }

  /** What cannot be frozen is marked instead, once it is our own copy. */
  private enterOther(source: Container, shape: Shape): unknown {
    if (shape === "opaque" || (!this.thaws && isMarked(source))) return source;
    if (this.probes) return undefined;
    if (shape === "Map" || shape === "Set") return this.open(source, source, shape, undefined, false, true);
    const copy = copyAtom(source, shape);
    if (!this.thaws) markImmutable(copy);
    return copy;
  }

  private open(
    source: Container,
    contents: Container,
    shape: Shape,
    given: unknown,
    inLoc: boolean,
    isNew: boolean,
  ): unknown {
    const { stack, keys } = this;
    const first = keys.length;
    const previous = isObject(given) && shapeOf(given, false) === shape ? given : undefined;
    this.omitted = false;
    const record = shape === "record" ? this.copyFields(contents) : undefined;
    const changed = isNew || this.omitted;
    // Most objects are leaves, which need no frame.
    if (record && keys.length === first) return changed ? this.seal(record, previous) : source;

    const known = this.copies?.get(source);
    if (known) return (this.dropKeys(first), known);
    if (stack.length > 0 && stack[lookout(stack.length)].source === source)
      return this.probes ? undefined : this.failCycle();
    const items = record ? undefined : itemsOf(contents, shape);
    stack.push({
      source,
      shape,
      copy: record ?? (items as unknown as Container),
      previous,
      aligned: items && Array.isArray(previous) ? counterparts(items, previous) : previous,
      inLoc,
      first,
      at: record ? first - 1 : -1,
      changed,
      holdsDraft: false,
      weight: 1 + ((items?.length ?? 0) >> 3),
    });
    return OPENED;
  }

  private copyFields(source: Container): Container {
    const { omit } = this;
    const copy: Container = {};
    for (const key in source) {
      if (!Object.prototype.hasOwnProperty.call(source, key)) continue;
      if (omit?.has(key)) this.omitted = true;
      else {
        const item = source[key];
        put(copy, key, item);
        if (isObject(item)) this.keys.push(key);
      }
    }
    return copy;
  }

  /** Enters the frame's children until one opens, or finishes the frame if it has none left. */
  private advance(frame: Frame): unknown {
    const { copy, aligned, inLoc } = frame;
    if (frame.shape === "record") {
      if (++frame.at === this.keys.length) return this.close(frame);
      const key = this.keys[frame.at];
      const isRoot = this.stack.length === 1 && this.options.field === undefined;
      return this.enter(
        copy[key] as Container,
        aligned && own(aligned, key),
        inLoc || opensLoc(copy, key, isRoot),
        false,
      );
    }
    const items = copy as unknown as unknown[];
    while (++frame.at < items.length) {
      const item = items[frame.at];
      if (!isObject(item)) continue;
      const result = this.enter(item, (aligned as unknown[] | undefined)?.[frame.at], inLoc, false);
      if (result === OPENED || result === undefined) return result;
      this.accept(frame, result);
    }
    return this.close(frame);
  }

  private accept(frame: Frame, result: unknown): void {
    const { copy, at } = frame;
    frame.holdsDraft ||= this.holdsDraft;
    frame.weight += this.weight;
    // Keys and indexes each have their own accesses, which keeps those by index fast.
    if (frame.shape !== "record") {
      frame.changed ||= copy[at] !== result;
      copy[at] = result;
    } else {
      frame.changed ||= copy[this.keys[at]] !== result;
      // The key is an own property by now, so even `__proto__` is plain data here.
      copy[this.keys[at]] = result;
    }
  }

  private close({ source, shape, copy, previous, first, changed, holdsDraft, weight }: Frame): unknown {
    this.stack.pop();
    this.dropKeys(first);
    this.holdsDraft = holdsDraft;
    const isCollection = shape === "Map" || shape === "Set";
    const isHeavy = weight >= (this.thaws ? THAW_SHARES_FROM : HEAVY);
    const result = isCollection
      ? collect(copy as unknown as unknown[], shape)
      : changed
        ? this.seal(copy, previous)
        : source;
    if ((isHeavy || isCollection) && !this.thaws && !holdsDraft) markImmutable(result);
    if (isHeavy && (result !== source || this.omit)) (this.copies ??= new Map()).set(source, result);
    this.weight = isHeavy ? 1 : weight;
    return result;
  }

  private seal(copy: Container, previous: Container | undefined): Container {
    if (this.thaws || this.holdsDraft) return copy;
    return previous && isShallowEqual(copy, previous) ? previous : Object.freeze(copy);
  }

  /** Setting `length` calls into the runtime; popping does not. */
  private dropKeys(first: number): void {
    while (this.keys.length > first) this.keys.pop();
  }

  private failCycle(): never {
    failCycle(
      this.root,
      this.stack.map(({ shape, at }) => (shape === "record" ? this.keys[at] : at)),
    );
  }
}

/** Whether a value is deeply frozen plain data. Once a value has been seen, this costs what changed since. */
export function isImmutable(value: object): boolean {
  return Object.isFrozen(value) && (isMarked(value) || copyValue(value, { mode: "probe" }) === value);
}
