// The deep copy. It copies what is mutable, shares what is immutable already, and sees through drafts.

import { attempt, type Key } from "../error";
import { counterparts } from "./counterparts";
import { checkpointDepth, failCycle } from "./cycle";
import { isDraft, keepDraftableClass, unchangedBase, viewOf } from "./drafts";
import { HEAVY, isMarked, markedScope, markImmutable } from "./marks";
import { hasOwn, isObject, isShallowEqual, own, put, read, type Container } from "./object";
import { copyHidden, plainIn, type Scope } from "./scope";
import { mustDefer, runDeferred, type Trampoline } from "./trampoline";
import {
  collect,
  copyAtom,
  goesByReference,
  isPlain,
  isSubclassed,
  itemsOf,
  opensLoc,
  valueTypeOf,
  type ValueType,
} from "./value-type";

/** A thawed part that stands in several places is copied for each, unless it takes this many objects. */
export const THAW_SHARES_FROM = 250_000;

export interface CopyOptions {
  /** `"thaw"` makes a mutable copy that shares nothing, where the default is an immutable one. */
  readonly mode?: "thaw";
  /** An immutable value that this one replaces. Its unchanged parts are reused. */
  readonly previous?: unknown;
  readonly omit?: ReadonlySet<string>;
  /** Leaves drafts in place and their holders unfrozen, so that their recipe can still finish them. */
  readonly keepDrafts?: boolean;
  /** The name of the node's field that holds the value, if it is not a root. */
  readonly field?: string;
  /** What its tree type says of the value. A node that has a mark says that itself, wherever it stands. */
  readonly scope?: Scope;
  /** Picks objects that are copied just once, wherever they stand. */
  readonly isShared?: (record: object) => boolean;
  /** Copies of heavy objects, to be shared among several calls. */
  readonly copies?: Map<object, object>;
}

/** The one deep copy: behind `structuredCopy`, `thaw`, `isImmutable` and the data fields of nodes. */
export function copyValue(root: unknown, options: CopyOptions = {}): unknown {
  if (!isObject(root)) return root;
  const copier = new Copier(options, mayHoldDrafts(root, options));
  return runDeferred(copier.deferred, copier.enter(options.field ?? "", root, options.previous, 0));
}

/** Whether a copy must look out for drafts. Beneath a root that is known to be immutable, that would be wasted. */
export function mayHoldDrafts(root: object, { mode }: CopyOptions): boolean {
  return !mode || !isMarked(root);
}

/** A value that goes by reference, as a result may hold it. A draft would be revoked, so it gives way to its base or a copy. */
export function byReference(value: object): unknown {
  return unchangedBase(value) ?? copyValue(value);
}

/** Whether a value is deeply frozen plain data. Once a value has been seen, this costs what changed since. */
export function isImmutable(value: object): boolean {
  return Object.isFrozen(value) && (isMarked(value) || attempt(() => copyValue(value)) === value);
}

/** An object in hand, with the running totals as they were on entering it. One serves each depth. */
interface Level {
  key: Key;
  source: object;
  type: ValueType;
  previous: Container | undefined;
  /** Whether it is a plain record or list of this realm, as nearly all are. */
  isLiteral: boolean;
  /** Whether an instance counts as a record here, as it does beneath a node's `loc`. */
  inLoc: boolean;
  scope: Scope | undefined;
  /** The source or, for an instance that its scope takes for a record, its plain copy. */
  fields: Container;
  changes: number;
  kept: number;
  work: number;
}

// The recursive methods bind the calls that they put off, as a closure would cost an allocation on every call.
class Copier {
  readonly deferred: Trampoline = [];
  private readonly levels: Level[] = [];
  /** The objects that will not do as their own results. */
  private changes = 0;
  /** The drafts that were left in place. */
  private kept = 0;
  /** The work that no mark or memo would spare a second time. */
  private work = 0;

  private readonly thaws: boolean;
  private readonly omit: ReadonlySet<string> | undefined;
  private readonly literalsInherit = inheritsKeys();
  private copies: Map<object, object> | undefined;

  constructor(
    private readonly options: CopyOptions,
    private readonly mayHoldDrafts: boolean,
  ) {
    this.thaws = options.mode === "thaw";
    this.omit = options.omit;
    this.copies = options.copies;
  }

  /** The result for `holder[key]`. If that must wait, this gives a stand-in, and stores the result later. */
  private visit(holder: object, key: Key, source: object, previous: unknown, depth: number): unknown {
    const { deferred } = this;
    if (source === previous) return source;
    if (mustDefer(deferred, depth)) deferred.push(this.enter.bind(this, key, source, previous, depth));
    else {
      const result = this.enter(key, source, previous, depth);
      if (deferred.length === 0) return result;
    }
    deferred.push(store.bind(undefined, holder as Container, key));
    return source;
  }

  enter(key: Key, source: object, previous: unknown, depth: number): unknown {
    const { levels, thaws, changes } = this;
    this.work++;
    if (source === previous) return source;
    const isFrozen = !thaws && Object.isFrozen(source);
    if (isFrozen && !this.omit && isMarked(source)) return source;
    if (!isFrozen && this.options.keepDrafts && isDraft(source)) return (this.kept++, this.changes++, source);
    const view = isFrozen || !this.mayHoldDrafts ? undefined : viewOf(source);
    if (view) {
      const { base, latest } = view;
      if (base !== previous && !thaws && !this.omit && isImmutable(base)) previous = base;
      if (latest === base) return (this.changes++, this.enter(key, base, previous, depth));
      source = latest;
    }

    const above = depth > 0 ? levels[depth - 1] : undefined;
    const { field } = this.options;
    const inLoc =
      above?.inLoc ||
      (key === "loc" && (!above || opensLoc(above.source, key, depth === 1 && field === undefined)));
    const scope =
      markedScope(view?.base ?? source) ??
      (above ? above.scope?.within(key, above.fields, source) : this.options.scope);
    const fields = plainIn(scope, source as Container);
    const prototype: unknown = Object.getPrototypeOf(source);
    const isLiteral = prototype === Object.prototype || prototype === Array.prototype;
    let type: ValueType = Array.isArray(source) ? "list" : "record";
    if (!isLiteral) {
      type = valueTypeOf(fields, inLoc || view !== undefined || (!above && field === undefined));
      if (goesByReference(source, type) || (!thaws && isMarked(source))) return source;
      if (type === "Date" || type === "RegExp" || type === "bytes") return this.copyAtom(source, type);
      if (type !== "list" && !isPlain(source)) this.changes++;
    }
    if (above && levels[checkpointDepth(depth)].source === source)
      failCycle(levels[0].source, [...levels.slice(1, depth).map((level) => level.key), key]);
    const known = this.copies?.get(source);
    if (known) return this.reuse(source, known);
    if (!isFrozen) this.changes++;

    const level = (levels[depth] ??= {} as Level);
    level.key = key;
    level.source = source;
    level.type = type;
    level.previous =
      isObject(previous) && valueTypeOf(previous, false) === type && !goesByReference(previous, type)
        ? previous
        : undefined;
    level.isLiteral = isLiteral;
    level.inLoc = inLoc;
    level.scope = scope;
    level.fields = fields;
    level.changes = changes;
    level.kept = this.kept;
    level.work = this.work;
    const copy =
      type === "record"
        ? this.copyFields(fields, !isLiteral || this.literalsInherit, level, depth + 1)
        : this.copyItems(itemsOf(source, type), level, depth + 1);
    if (this.deferred.length === 0) return this.leave(copy, level);
    return this.deferred.push(this.leave.bind(this, copy, level));
  }

  /** What cannot be frozen is marked instead, once it is our own copy. */
  private copyAtom(source: object, type: ValueType): object {
    const copy = copyAtom(source, type);
    this.changes++;
    if (!this.thaws) markImmutable(copy);
    return copy;
  }

  /** After one dictionary has been through this loop, V8 makes a call of each test for an own key. */
  private copyFields(
    source: Container,
    inherits: boolean,
    { previous, scope }: Level,
    depth: number,
  ): object {
    const copy: Container = {};
    for (const key in source) {
      if (inherits && !hasOwn(source, key)) continue;
      if (this.omit?.has(key)) {
        this.changes++;
        continue;
      }
      let value = read(source, key);
      if (isObject(value))
        value =
          scope?.opaque && scope.isMeta(key, source)
            ? this.keepMeta(value)
            : this.visit(copy, key, value, previous && own(previous, key), depth);
      put(copy, key, value);
    }
    if (scope?.opaque) copyHidden(scope.opaque, copy, source);
    return copy;
  }

  private keepMeta(value: object): unknown {
    if (!isDraft(value)) return value;
    this.changes++;
    return this.options.keepDrafts ? (this.kept++, value) : byReference(value);
  }

  private copyItems(items: unknown[], { previous, type }: Level, depth: number): object {
    const olds =
      previous && counterparts(items, type === "list" ? (previous as never) : itemsOf(previous, type));
    this.work += items.length >> 3;
    for (let at = 0; at < items.length; at++) {
      const item = items[at];
      if (isObject(item)) items[at] = this.visit(items, at, item, olds?.[at], depth);
    }
    return items;
  }

  private leave(copy: object, level: Level): object {
    const { source, type, previous, changes, kept, work } = level;
    const isFinal = !this.thaws && this.kept === kept;
    const isCollection = type === "Map" || type === "Set";
    let result: object;
    if (this.changes === changes) result = source;
    else if (isCollection)
      result =
        previous && isShallowEqual(copy, itemsOf(previous, type))
          ? previous
          : collect(copy as unknown[], type);
    else {
      if (!level.isLiteral) keepClass(copy, source);
      result = !isFinal
        ? copy
        : previous &&
            isShallowEqual(copy, previous) &&
            isSameClass(copy, previous) &&
            !level.scope?.isReordered(previous, copy as Container)
          ? previous
          : Object.freeze(copy);
    }
    const isHeavy = this.work - work >= (this.thaws ? THAW_SHARES_FROM : HEAVY);
    if (isFinal && (isHeavy || (!level.isLiteral && !isPlain(result)))) markImmutable(result);
    if (isHeavy) this.work = work;
    else if (!this.options.isShared?.(source)) return result;
    if (result !== source || this.omit) (this.copies ??= new Map()).set(source, result);
    return result;
  }

  private reuse(source: object, copy: object): object {
    if (copy !== source) this.changes++;
    if (this.options.keepDrafts && !Object.isFrozen(copy) && !isMarked(copy)) this.kept++;
    return copy;
  }
}

/** Gives a copy its source's class, if that is a list's or is made for drafting. Other records are nodes or positions, which become plain. */
function keepClass(copy: object, source: object): void {
  if (!Array.isArray(source)) keepDraftableClass(copy, source);
  else if (isSubclassed(source)) Object.setPrototypeOf(copy, Object.getPrototypeOf(source));
}

function isSameClass(a: object, b: object): boolean {
  return Object.getPrototypeOf(a) === Object.getPrototypeOf(b) || (isPlain(a) && isPlain(b));
}

/** The key is an own property by now, so even `__proto__` is plain data here. */
function store(holder: Container, key: Key, result: unknown): void {
  holder[key] = result;
}

/** Whether a program has added to `Object.prototype`. */
export function inheritsKeys(): boolean {
  for (const _ in {}) return true;
  return false;
}
