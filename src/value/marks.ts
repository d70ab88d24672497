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

/**
 * What higher layers have learnt of a root. Some compilers lower a private field to a hidden property,
 * which freezes with its object and shows through a draft. So the note is a box, and names its owner.
 */
export class Note {
  proof: unknown;

  constructor(readonly owner: object) {}
}

class Identity {
  constructor(target: object) {
    return target;
  }
}

/** Adds a private field to any object, which no reflection sees. It costs a tenth of a WeakMap entry. */
class Stamp extends Identity {
  readonly #note: Note;

  constructor(target: object) {
    super(target);
    this.#note = new Note(target);
  }

  static read(target: object): Note | undefined {
    return #note in target && target.#note.owner === target ? target.#note : undefined;
  }
}

/** Freezes and marks a new root whose parts are all immutable. */
export function freezeRoot<T extends object>(root: T): T {
  new Stamp(root);
  return Object.freeze(root);
}

/** The note of an object that `freezeRoot` froze. */
export function noteOf(value: object): Note | undefined {
  return Stamp.read(value);
}

export function markImmutable(value: object): void {
  heavy.add(value);
}

export function isMarked(value: object): boolean {
  return Stamp.read(value) !== undefined || heavy.has(value);
}
