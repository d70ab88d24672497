// How we know that a value is deeply immutable.
//
// A mark says so for good. Marking every object would be slow (a WeakSet takes seconds for a million
// keys, and a minute for three), so only some are marked: the roots that we build, heavy objects, and
// nodes whose meta goes by reference. Any other frozen object is verified by looking down as far as the nearest marks.

import type { Scope } from "./scope";

/**
 * A traversal remembers an object once this much unremembered work lies beneath it. That bounds both the
 * cost of looking again (HEAVY steps) and the number of entries (size / HEAVY), and it makes shared
 * subtrees cheap however often they are doubled.
 */
export const HEAVY = 32;

/** Most programs have no meta, and looking for it in each object would slow their `thaw` by a sixth. */
let isAnyScopeMarked = false;

const heavy = /* @__PURE__ */ new WeakSet<object>();

/**
 * What higher layers know of an object. Some compilers lower a private field to a hidden property,
 * which freezes with its object and shows through a draft. So the note is a box, and names its owner.
 */
export class Note {
  proof: unknown = undefined;

  constructor(
    readonly owner: object,
    /** What its tree type says of it, for the functions that are given no type. */
    readonly scope: Scope | undefined,
  ) {}
}

class Identity {
  constructor(target: object) {
    return target;
  }
}

/** Adds a private field to any object, which no reflection sees. It costs a tenth of a WeakMap entry. */
class Stamp extends Identity {
  readonly #note: Note;

  constructor(target: object, scope: Scope | undefined) {
    super(target);
    this.#note = new Note(target, scope);
  }

  static read(target: object): Note | undefined {
    const note = #note in target ? target.#note : undefined;
    return note?.owner === target ? note : undefined;
  }
}

/** Freezes and marks a new object whose parts are all immutable, but for its meta. */
export function freezeMarked<T extends object>(target: T, scope: Scope | undefined): T {
  new Stamp(target, scope);
  if (scope) isAnyScopeMarked = true;
  return Object.freeze(target);
}

/** The note of an object that `freezeMarked` froze. */
export function noteOf(value: object): Note | undefined {
  return Stamp.read(value);
}

/** The scope in a node's mark, if it has one. */
export function markedScope(value: object): Scope | undefined {
  return isAnyScopeMarked ? Stamp.read(value)?.scope : undefined;
}

export function markImmutable(value: object): void {
  heavy.add(value);
}

export function isMarked(value: object): boolean {
  return Stamp.read(value) !== undefined || heavy.has(value);
}
