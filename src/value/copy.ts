import { isDraft, isModified } from "immer";
import type { Key } from "../error";
import { counterparts } from "./counterparts";
import { failCycle, lookout } from "./cycle";
import { baseOf, peekList, peekRecord } from "./draft";
import { HEAVY, isMarked, markImmutable } from "./marks";
import { hasOwn, isObject, isPlain, opensLoc, own, put, same, shapeOf } from "./shape";
import type { Container, Shape } from "./shape";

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
  readonly copies?: Map<object, unknown>;
}

/** A thawed part that stands in several places is copied for each, unless it takes this many objects. */
const THAW_SHARES_FROM = 250_000;

/** A container whose children are being copied. */
interface Frame {
  readonly source: Container;
  readonly shape: Shape;
  readonly copy: Container;
  readonly previous: Container | undefined;
  /** `previous`, with a list's items lined up with those of `source`. */
  readonly aligned: object | undefined;
  readonly inLoc: boolean;
  /** This frame's keys are those of `pending` from `first` on; `next` is the one in progress. */
  readonly first: number;
  next: number;
  /** Whether `source` itself will not do as the result. */
  changed: boolean;
  holdsDraft: boolean;
  weight: number;
}

/** The one deep copy: behind `structuredCopy`, `thaw`, `isImmutable` and the data fields of nodes. */
export function copyValue(root: unknown, options: CopyOptions = {}): unknown {
  const { mode = "freeze", omit, field } = options;
  const thaws = mode === "thaw";
  const trustsMarks = !thaws && !omit;
  const stack: Frame[] = [];
  const pending: Key[] = [];
  let { copies, previous } = options;
  let value = root;
  let inLoc = field === "loc";

  for (;;) {
    // Going down: `value` is either finished at once, or opened as a frame.
    let result = value;
    let holdsDraft = false;
    let weight = 1;
    let frame: Frame | undefined;
    enter: if (isObject(value) && value !== previous) {
      let source = value;
      const frozen = Object.isFrozen(source);
      if (frozen && trustsMarks && isMarked(source)) break enter;
      let drafted = !frozen && isDraft(source);
      if (drafted) {
        if (mode === "probe") return undefined;
        if ((holdsDraft = options.keepDrafts === true)) break enter;
        const base = baseOf(source);
        if (base !== previous) previous = trustsMarks && isImmutable(base) ? base : undefined;
        if (!isModified(source)) [result, source, drafted] = [base, base, false];
        if (source === previous) break enter;
      }
      const known = copies?.get(source);
      if (known !== undefined) {
        result = known;
        break enter;
      }
      const shape = shapeOf(source, inLoc || (field === undefined && stack.length === 0));
      if (shape === "opaque") break enter;
      const isBuiltIn = shape !== "record" && shape !== "list";
      if (isBuiltIn && !thaws && isMarked(source)) break enter;
      const changed = thaws || !frozen || isBuiltIn || (shape === "record" && !isPlain(source));
      if (changed && mode === "probe") return undefined;
      if (isBuiltIn && shape !== "Map" && shape !== "Set") {
        result = copyAtom(source, shape);
        if (!thaws) markImmutable(result as object);
        break enter;
      }
      if (stack[lookout(stack.length)]?.source === source) {
        if (mode === "probe") return undefined;
        failCycle(
          root,
          stack.map(({ next }) => pending[next]),
        );
      }

      const first = pending.length;
      let copy: Container;
      let omitted = false;
      if (shape === "record") {
        const fields = drafted ? peekRecord(source) : source;
        copy = {};
        for (const key in fields) {
          if (!hasOwn(fields, key)) continue;
          if (omit?.has(key)) omitted = true;
          else {
            const item = fields[key];
            put(copy, key, item);
            if (isObject(item)) pending.push(key);
          }
        }
      } else {
        const items = itemsOf(source, shape);
        for (let at = 0; at < items.length; at++) if (isObject(items[at])) pending.push(at);
        weight += items.length >> 3;
        copy = items as unknown as Container;
      }
      const old =
        isObject(previous) && !isBuiltIn && shapeOf(previous, false) === shape ? previous : undefined;
      frame = {
        source,
        shape,
        copy,
        previous: old,
        aligned: Array.isArray(old) ? counterparts(copy as unknown as unknown[], old) : old,
        inLoc,
        first,
        next: first,
        changed: changed || omitted,
        holdsDraft,
        weight,
      };
      stack.push(frame);
    }

    // Going up: hand the result to its holder, and finish each frame that has no child left.
    for (;;) {
      if (!frame) {
        if (stack.length === 0) return result;
        frame = stack[stack.length - 1];
        const key = pending[frame.next++];
        if (result !== frame.copy[key]) {
          // The key is an own property by now, so even `__proto__` is plain data here.
          frame.copy[key] = result;
          frame.changed = true;
        }
        frame.holdsDraft ||= holdsDraft;
        frame.weight += weight;
      }
      if (frame.next < pending.length) break;
      stack.pop();
      // Setting `length` calls into the runtime; popping does not.
      while (pending.length > frame.first) pending.pop();
      ({ holdsDraft, weight } = frame);
      result = finish(frame, thaws);
      if (weight >= (thaws ? THAW_SHARES_FROM : HEAVY)) {
        if (!thaws && !holdsDraft) markImmutable(result as object);
        if (result !== frame.source || omit) (copies ??= new Map()).set(frame.source, result);
        weight = 1;
      }
      frame = undefined;
    }
    const key = pending[frame.next];
    value = frame.copy[key];
    previous = frame.aligned && own(frame.aligned, key);
    inLoc = frame.inLoc || opensLoc(frame.copy, key, field === undefined && stack.length === 1);
  }
}

/** Whether a value is deeply frozen plain data. Once a value has been seen, this costs what changed since. */
export function isImmutable(value: object): boolean {
  return Object.isFrozen(value) && (isMarked(value) || copyValue(value, { mode: "probe" }) === value);
}

/** Whether two records, or two lists, hold the very same values. */
export function isShallowEqual(a: object, b: object): boolean {
  if (Array.isArray(a))
    return Array.isArray(b) && a.length === b.length && a.every((item, at) => same(item, b[at]));
  for (const key in a) if (!same(own(a, key), own(b, key))) return false;
  for (const key in b) if (own(b, key) !== undefined && !hasOwn(a, key)) return false;
  return true;
}

function finish({ source, shape, copy, previous, changed, holdsDraft }: Frame, thaws: boolean): unknown {
  if (!changed) return source;
  if (shape === "Map" || shape === "Set") {
    const collection = collect(copy as unknown as unknown[], shape);
    if (!thaws && !holdsDraft) markImmutable(collection);
    return collection;
  }
  if (thaws || holdsDraft) return copy;
  return previous && isShallowEqual(copy, previous) ? previous : Object.freeze(copy);
}

/** The contents of a list, a Set or a Map as a new list. A Map gives keys and values in turn. */
export function itemsOf(source: object, shape: Shape): unknown[] {
  if (shape === "list") return peekList(source as unknown[]);
  const items = [...(source as Iterable<unknown>)];
  return shape === "Map" ? items.flat() : items;
}

function collect(items: unknown[], shape: "Map" | "Set"): object {
  if (shape === "Set") return new Set(items);
  const map = new Map<unknown, unknown>();
  for (let at = 0; at < items.length; at += 2) map.set(items[at], items[at + 1]);
  return map;
}

function copyAtom(source: object, shape: Shape): object {
  if (shape === "Date") return new Date(source as Date);
  if (shape === "RegExp") return new RegExp(source as RegExp);
  // A Buffer's own `slice` would share its memory.
  return Uint8Array.prototype.slice.call(source);
}
