/** A draft, or a writable copy in one, seen from the outside. Neither part is ours to change or freeze. */
export interface View {
  /** What it was made from. */
  readonly base: object;
  /** What it holds now. That is `base` while nothing in it has been touched. */
  readonly latest: object;
}

/** All that the lower layers know of drafts. `draft/` supplies it. */
export interface Drafts {
  isDraft(value: unknown): boolean;
  /** A draft has a value under one of these. */
  readonly keys: readonly symbol[];
  /** For a writable copy in a draft, the frozen object that it was made from. */
  readonly origins: WeakMap<object, object>;
  /** What a draft was made from, and what it holds now. Each gives any other value back. */
  baseOf<T>(value: T): T;
  latest<T>(value: T): T;
  /** For a value that goes by reference: a draft's base if nothing in it has changed, else a snapshot. */
  current(value: object): unknown;
  /** `undefined` for an object that stands for no other. */
  viewOf(value: object): View | undefined;
  /** Gives the copy of an instance its class, if that is one made for drafting. */
  keepClass(copy: object, source: object): void;
}
