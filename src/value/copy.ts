import type { Key } from "../error";
import { mustWait, workOff, type Agenda } from "./agenda";
import { collect, copyAtom, itemsOf } from "./built-ins";
import { counterparts } from "./counterparts";
import { failCycle, lookout } from "./cycle";
import { baseOf, isDraft, isModified, origins, peekRecord } from "./draft";
import { HEAVY, isMarked, markImmutable } from "./marks";
import {
  hasOwn,
  isObject,
  isPlain,
  isShallowEqual,
  opensLoc,
  own,
  put,
  read,
  sortOf,
  type Container,
  type Sort,
} from "./object";

export interface CopyOptions {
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
  readonly copies?: Map<object, object>;
}

/** A thawed part that stands in several places is copied for each, unless it takes this many objects. */
const THAW_SHARES_FROM = 250_000;

/** The one deep copy: behind `structuredCopy`, `thaw`, `isImmutable` and the data fields of nodes. */
export function copyValue(root: unknown, options: CopyOptions = {}): unknown {
  return isObject(root) ? new Copier(root, options).run() : root;
}

/** Whether a value is deeply frozen plain data. Once a value has been seen, this costs what changed since. */
export function isImmutable(value: object): boolean {
  return Object.isFrozen(value) && (isMarked(value) || copyValue(value, { mode: "probe" }) === value);
}

// The recursive methods bind the calls that they put off, as a closure would cost an allocation on every call.
class Copier {
  private readonly agenda: Agenda = [];
  /** By depth, the object in hand and its ancestors, and their keys. */
  private readonly sources: object[] = [];
  private readonly keys: Key[] = [];
  /** The depth of the `loc` that holds the object in hand, or -1. */
  private locDepth = -1;

  // Running totals. What an object holds is the difference between leaving it and entering it.
  /** The objects that will not do as their own results. */
  private changes = 0;
  private drafts = 0;
  /** The work that no mark or memo would spare a second time. */
  private work = 0;

  private readonly thaws: boolean;
  private readonly probes: boolean;
  private readonly omit: ReadonlySet<string> | undefined;
  /** False beneath a root that is known to be immutable, which spares asking each object. */
  private readonly mayHoldDrafts: boolean;
  /** Whether there may be writable copies. Outside a recipe, asking each object would be wasted. */
  private isInRecipe: boolean;
  private readonly literalsInherit = inheritsKeys();
  private copies: Map<object, object> | undefined;

  constructor(
    private readonly root: Container,
    private readonly options: CopyOptions,
  ) {
    this.thaws = options.mode === "thaw";
    this.probes = options.mode === "probe";
    this.omit = options.omit;
    this.mayHoldDrafts = !this.thaws || !isMarked(root);
    this.isInRecipe = origins.has(root);
    this.copies = options.copies;
  }

  run(): unknown {
    const { previous, field = "" } = this.options;
    const result = workOff(this.agenda, this.enter(field, this.root, previous, 0));
    return this.probes && this.changes > 0 ? undefined : result;
  }

  /** The result for `holder[key]`. If that must wait, this gives a stand-in, and stores the result later. */
  private visit(holder: object, key: Key, source: Container, previous: unknown, depth: number): unknown {
    const { agenda } = this;
    if (source === previous) return source;
    if (mustWait(agenda, depth)) agenda.push(this.enter.bind(this, key, source, previous, depth));
    else {
      const result = this.enter(key, source, previous, depth);
      if (agenda.length === 0) return result;
    }
    agenda.push(store.bind(undefined, holder as Container, key));
    return source;
  }

  private enter(key: Key, source: Container, previous: unknown, depth: number): unknown {
    this.work++;
    if (source === previous || (this.probes && this.changes > 0)) return source;
    const isFrozen = !this.thaws && Object.isFrozen(source);
    if (isFrozen && !this.omit && isMarked(source)) return source;
    this.place(key, source, depth);
    if (!isFrozen && this.mayHoldDrafts && isDraft(source)) return this.enterDraft(source, previous, depth);
    if (this.isInRecipe) previous = this.baseFor(origins.get(source)) ?? previous;
    if (Array.isArray(source)) return this.open(source, "list", source, previous, depth, !isFrozen);
    if (Object.getPrototypeOf(source) === Object.prototype && !this.literalsInherit)
      return this.open(source, "record", source, previous, depth, !isFrozen);
    return this.enterOther(source, previous, depth, isFrozen);
  }

  private place(key: Key, source: object, depth: number): void {
    this.sources[depth] = source;
    this.keys[depth] = key;
    if (this.locDepth >= depth) this.locDepth = -1;
    if (
      key === "loc" &&
      this.locDepth < 0 &&
      (depth === 0 || opensLoc(this.sources[depth - 1], key, this.isRoot(depth - 1)))
    )
      this.locDepth = depth;
  }

  private isRoot(depth: number): boolean {
    return depth === 0 && this.options.field === undefined;
  }

  private enterDraft(draft: Container, given: unknown, depth: number): unknown {
    if (this.options.keepDrafts) return (this.drafts++, draft);
    if (this.probes) return (this.changes++, draft);
    const base = baseOf(draft);
    const previous = base === given ? base : this.baseFor(base);
    this.isInRecipe = true;
    if (!isModified(draft)) return (this.changes++, this.enter(this.keys[depth], base, previous, depth));
    const sort = sortOf(draft, true);
    const contents = sort === "record" ? peekRecord(draft) : itemsOf(draft, sort);
    return this.open(draft, sort, contents, previous, depth, true);
  }

  /** What a draft or a writable copy was made from, if its parts may be reused. */
  private baseFor(base: object | undefined): object | undefined {
    return base && !this.thaws && !this.omit && isImmutable(base) ? base : undefined;
  }

  /** What cannot be frozen is marked instead, once it is our own copy. */
  private enterOther(source: Container, previous: unknown, depth: number, isFrozen: boolean): unknown {
    const sort = sortOf(source, this.locDepth >= 0 || this.isRoot(depth));
    if (sort === "record")
      return this.open(source, sort, source, previous, depth, !isFrozen || !isPlain(source), true);
    if (sort === "opaque" || (!this.thaws && isMarked(source))) return source;
    if (this.probes) return (this.changes++, source);
    if (sort === "Map" || sort === "Set")
      return this.open(source, sort, itemsOf(source, sort), undefined, depth, true);
    this.changes++;
    const copy = copyAtom(source, sort);
    if (!this.thaws) markImmutable(copy);
    return copy;
  }

  /** `contents` is a record with the source's fields, or a list of its items. */
  private open(
    source: object,
    sort: Sort,
    contents: object,
    given: unknown,
    depth: number,
    isNew: boolean,
    inherits = false,
  ): unknown {
    const { changes, drafts, work } = this;
    const isCycle = depth > 0 && this.sources[lookout(depth)] === source;
    if (this.probes && (isNew || isCycle)) return (this.changes++, source);
    if (isCycle) failCycle(this.root, this.keys.slice(1, depth + 1));
    const known = this.copies?.get(source);
    if (known) return this.reuse(source, known);
    if (isNew) this.changes++;
    const previous = isObject(given) && sortOf(given, false) === sort ? given : undefined;
    const copy =
      sort === "record"
        ? this.copyFields(contents as Container, inherits, previous, depth + 1)
        : this.copyItems([...(contents as unknown[])], previous, depth + 1);
    if (this.agenda.length === 0) return this.leave(source, sort, copy, previous, changes, drafts, work);
    return this.agenda.push(this.leave.bind(this, source, sort, copy, previous, changes, drafts, work));
  }

  /** After one dictionary has been through this loop, V8 makes a call of each test for an own key. */
  private copyFields(
    source: Container,
    inherits: boolean,
    previous: Container | undefined,
    depth: number,
  ): object {
    const copy: Container = {};
    for (const key in source) {
      if (inherits && !hasOwn(source, key)) continue;
      if (this.omit?.has(key)) this.changes++;
      else {
        const value = read(source, key);
        put(
          copy,
          key,
          isObject(value) ? this.visit(copy, key, value, previous && own(previous, key), depth) : value,
        );
      }
    }
    return copy;
  }

  private copyItems(items: unknown[], previous: unknown, depth: number): object {
    const olds = Array.isArray(previous) ? counterparts(items, previous) : undefined;
    this.work += items.length >> 3;
    for (let at = 0; at < items.length; at++) {
      const item = items[at];
      if (isObject(item)) items[at] = this.visit(items, at, item, olds?.[at], depth);
    }
    return items;
  }

  /** Finishes a container, given the totals as they were on entering it. */
  private leave(
    source: object,
    sort: Sort,
    copy: object,
    previous: object | undefined,
    changes: number,
    drafts: number,
    work: number,
  ): object {
    const isFinal = !this.thaws && this.drafts === drafts;
    const isCollection = sort === "Map" || sort === "Set";
    let result = copy;
    if (this.changes === changes) result = source;
    else if (isCollection) result = collect(copy as unknown[], sort);
    else if (isFinal) result = previous && isShallowEqual(copy, previous) ? previous : Object.freeze(copy);
    const isHeavy = this.work - work >= (this.thaws ? THAW_SHARES_FROM : HEAVY);
    if (isFinal && (isHeavy || isCollection)) markImmutable(result);
    if (!isHeavy) return result;
    this.work = work;
    if (result !== source || this.omit) (this.copies ??= new Map()).set(source, result);
    return result;
  }

  private reuse(source: object, copy: object): object {
    if (copy !== source) this.changes++;
    if (this.options.keepDrafts && !isMarked(copy)) this.drafts++;
    return copy;
  }
}

/** The key is an own property by now, so even `__proto__` is plain data here. */
function store(holder: Container, key: Key, result: unknown): void {
  holder[key] = result;
}

/** Whether a program has added to `Object.prototype`. */
function inheritsKeys(): boolean {
  for (const _ in {}) return true;
  return false;
}
