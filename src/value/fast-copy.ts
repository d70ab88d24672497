// The fast path of the deep copy, for what nearly all input is: records and lists that are literals, not
// frozen, and in one place each. It hands each other object to the general copy.

import { issuesOf } from "../error";
import { copyValue, inheritsKeys, mayHoldDrafts, THAW_SHARES_FROM, type CopyOptions } from "./copy";
import { isDraft, viewOf } from "./drafts";
import { dense, mayHoldObjects } from "./list";
import { HEAVY, markedScope, markImmutable } from "./marks";
import { isObject, put, type Container } from "./object";
import { opensLoc } from "./value-type";

/** Copies an object that stands in a field of this name. */
type CopyOther = (value: object, field: string) => unknown;

/** The levels that it takes of the native stack. */
const MAX_DEPTH = 256;

/** `copyValue`, in less time. */
export function fastCopy(root: unknown, options: CopyOptions = {}): unknown {
  const { mode, field, previous, omit, keepDrafts, scope, isShared } = options;
  const isOrdinary = isObject(root) && previous === undefined && !omit && !keepDrafts && !inheritsKeys();
  // Meta lies only in what it hands on: objects that are shared, and nodes with a mark.
  if (isOrdinary && (!scope || (isShared && scope.isPlainData))) {
    const isDrafted = mayHoldDrafts(root, options) ? viewOf : undefined;
    const copier = new FastCopier(
      mode === "thaw",
      isShared ? (value) => isShared(value) || isDrafted?.(value) : isDrafted,
      (value, field) => copyValue(value, { ...options, field }),
    );
    let copy: unknown;
    if (copier.takes(root))
      issuesOf(() => (copy = copier.copy(root, field === "loc", 0, field === undefined)));
    if (copy && !copier.hasGivenUp) return copy;
  }
  return copyValue(root, options);
}

class FastCopier {
  /** Set once a heavy object has come up twice. The copy is then of no use, as it may take exponential time. */
  hasGivenUp = false;
  private work = 0;
  private heavy: Set<object> | undefined;

  constructor(
    private readonly thaws: boolean,
    /** Picks the literals that it must hand on too. */
    private readonly isOther: ((literal: object) => unknown) | undefined,
    private readonly copyOther: CopyOther,
  ) {}

  takes(value: object): boolean {
    const prototype: unknown = Object.getPrototypeOf(value);
    return (
      (prototype === Object.prototype || prototype === Array.prototype) &&
      (this.thaws ? !markedScope(value) : !Object.isFrozen(value)) &&
      !this.isOther?.(value)
    );
  }

  /** Copies an object that it `takes`. */
  copy(source: Container, inLoc: boolean, depth: number, isRoot = false): object {
    const work = this.work++;
    let copy: Container;
    if (Array.isArray(source)) {
      const items: unknown[] = [...dense(source)];
      if (mayHoldObjects(items))
        for (let at = 0; at < items.length; at++) {
          const item = items[at];
          if (isObject(item)) items[at] = this.visit(item, inLoc, depth);
        }
      this.work += items.length >> 3;
      copy = items as unknown as Container;
    } else {
      copy = {};
      for (const key in source) {
        const value = source[key];
        put(
          copy,
          key,
          isObject(value) ? this.visit(value, inLoc || opensLoc(source, key, isRoot), depth) : value,
        );
      }
    }
    if (!this.thaws) Object.freeze(copy);
    if (this.work - work >= (this.thaws ? THAW_SHARES_FROM : HEAVY)) {
      this.work = work;
      if ((this.heavy ??= new Set()).has(source)) this.hasGivenUp = true;
      this.heavy.add(source);
      if (!this.thaws) markImmutable(copy);
    }
    return copy;
  }

  private visit(value: Container, inLoc: boolean, depth: number): unknown {
    // What is deeper may be a cycle, whose path only the general copy can tell.
    if ((this.hasGivenUp ||= depth === MAX_DEPTH)) return undefined;
    return this.takes(value) ? this.copy(value, inLoc, depth + 1) : this.copyOther(value, inLoc ? "loc" : "");
  }
}

/** An immutable copy of a draft. Any other value is left as it is. */
export function undrafted(value: unknown): unknown {
  return isDraft(value) ? fastCopy(value) : value;
}
