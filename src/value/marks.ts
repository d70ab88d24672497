// How we know that a value is deeply immutable.
//
// A mark says so for good. Marking every object would be slow (a WeakSet takes seconds for a million
// keys, and a minute for three), so only two sorts are marked: the roots that we build, and heavy
// objects. Any other frozen object is verified by looking down as far as the nearest marks.

/**
 * A traversal remembers an object once this much unremembered work lies beneath it. That bounds both the
 * cost of looking again (HEAVY steps) and the number of entries (size / HEAVY), and it makes shared
 * subtrees cheap however often they are doubled.
 */
export const HEAVY = 32;

const heavy = /* @__PURE__ */ new WeakSet<object>();

class Identity {
  constructor(target: object) {
    return target;
  }
}

/** Adds a private field to any object, which no reflection sees. It costs a tenth of a WeakMap entry. */
class Stamp extends Identity {
  #note: object;

  constructor(target: object, note: object) {
    super(target);
    this.#note = note;
  }

  static read(target: object): object | undefined {
    return #note in target ? target.#note : undefined;
  }

  static write(target: object, note: object): void {
    (target as Stamp).#note = note;
  }
}

/** Freezes and marks a new root whose parts are all immutable, attaching a note for higher layers. */
export function freezeRoot<T extends object>(root: T, note: object): T {
  new Stamp(root, note);
  return Object.freeze(root);
}

/** The note that `freezeRoot` attached. */
export function noteOf(value: object): object | undefined {
  return Stamp.read(value);
}

/** Replaces the note of an object that has one. */
export function replaceNote(root: object, note: object): void {
  Stamp.write(root, note);
}

export function markImmutable(value: object): void {
  heavy.add(value);
}

export function isMarked(value: object): boolean {
  return Stamp.read(value) !== undefined || heavy.has(value);
}
