// Looking into a draft of any build of immer, or of mutative, without drafting what is read.
//
// A draft's state holds its base and, once it needs one, a copy. Minifiers rename both, differently in each
// release, and a program may hold several builds. So no name is assumed: the two are told by how that very
// draft behaves while a decoy stands in for each.

import { fail } from "../error";
import { isObject, keysOfBoth, own, type Container } from "./object";
import { isPlain } from "./value-type";

/** A draft, or a writable copy in one, seen from the outside. Neither part is ours to change or freeze. */
export interface DraftView {
  /** What it was made from. */
  readonly base: object;
  /** What it holds now. That is `base` while nothing in it has been touched. */
  readonly latest: object;
}

const IMMER = /* @__PURE__ */ Symbol.for("immer-state");
const MUTATIVE = /* @__PURE__ */ Symbol.for("__MUTATIVE_PROXY_DRAFT__");

/** A draft has a value under one of these. */
export const DRAFT_KEYS: readonly symbol[] = [IMMER, MUTATIVE];

const IMMERABLE = /* @__PURE__ */ Symbol.for("immer-draftable");

type Symbols = Record<symbol, unknown>;

const DECOY_PROTOTYPE = {};
/** A draft takes its prototype from its base. */
const DECOY_BASE = /* @__PURE__ */ Object.create(DECOY_PROTOTYPE) as object;
/** A draft takes its keys from its copy. */
const DECOY_COPY = { " ": 0 };

/** The names that served last. They are only the first guess. */
let names = ["", ""];

/** Our own instance of immer, the two keys that lead to it from a draft's state, and the names there. */
let ours: { immer: object; scope: string; owner: string; base: string; copy: string } | undefined;

/**
 * For each writable copy that an edit has put in a draft, the frozen object that it stands for. If nothing
 * in it changes, that object comes back, as it would from a draft.
 */
export const origins = /* @__PURE__ */ new WeakMap<object, object>();

function stateOf(value: unknown): Container | undefined {
  const holder = value as Record<symbol, Container | undefined>;
  return isObject(value) ? (holder[IMMER] ?? holder[MUTATIVE]) : undefined;
}

export function isDraft(value: unknown): boolean {
  return stateOf(value) !== undefined;
}

/** What a draft was made from and what it holds now, or `undefined` for any other value. */
function readDraft(draft: unknown): DraftView | undefined {
  const state = stateOf(draft);
  if (!state) return undefined;
  const view = ownView(state) ?? verify(draft as object, state, names[0], names[1]);
  if (view && !(view.base instanceof Map || view.base instanceof Set)) return view;
  if (draft instanceof Map) return { base: draft, latest: new Map(draft) };
  if (draft instanceof Set) return { base: draft, latest: new Set(draft) };
  for (const base in state) {
    for (const copy in state)
      if (base !== copy && verify(draft as object, state, base, copy))
        return ((names = [base, copy]), readDraft(draft));
  }
  fail(
    "bad-recipe",
    "Found a draft that cannot be read; expected one of immer 9 to 11, with proxies, or of mutative.",
  );
}

/** Learns to know the drafts of an instance of immer, from one of an empty record. */
export function adopt(draft: object, immer: object): void {
  readDraft(draft);
  for (const [scope, value] of Object.entries(stateOf(draft)!))
    for (const [owner, held] of Object.entries(value ?? {}))
      if (held === immer) ours = { immer, scope, owner, base: names[0], copy: names[1] };
}

/** The drafts of our own recipes need no decoys, which would take longer than the rest of a look. */
function ownView(state: Container): DraftView | undefined {
  if (!ours || (state[ours.scope] as Container | undefined)?.[ours.owner] !== ours.immer) return undefined;
  const base = state[ours.base];
  return { base, latest: state[ours.copy] ?? base } as DraftView;
}

function verify(draft: object, state: Container, baseName: string, copyName: string): DraftView | undefined {
  const base = state[baseName];
  const copy = state[copyName];
  if (!isObject(base) || (copy !== null && !isObject(copy))) return undefined;
  state[baseName] = DECOY_BASE;
  state[copyName] = DECOY_COPY;
  try {
    const holds = Object.getPrototypeOf(draft) === DECOY_PROTOTYPE && " " in draft;
    return holds ? { base, latest: copy ?? base } : undefined;
  } finally {
    state[baseName] = base;
    state[copyName] = copy;
  }
}

/** What a draft was made from. Any other value is its own base. */
export function baseOf<T>(value: T): T {
  return (readDraft(value)?.base ?? value) as T;
}

/** What a draft holds now, to read from. Its parts may be drafts in turn. Any other value is given back. */
export function latest<T>(value: T): T {
  const view = readDraft(value);
  return view ? latest(view.latest as T) : value;
}

/** The view of a draft, or of a writable copy in one. It is `undefined` for an object that stands for no other. */
export function viewOf(value: object): DraftView | undefined {
  const view = readDraft(value);
  if (!view) {
    const base = origins.get(value);
    // The copy may be part of a result by now.
    return base && !Object.isFrozen(value) ? { base, latest: value } : undefined;
  }
  const { base, latest: copy } = view;
  // In a nested recipe, an untouched draft shows the outer one.
  if (copy === base) return isDraft(base) ? viewOf(base) : view;
  if (Array.isArray(base)) return view;
  for (const key of Object.getOwnPropertySymbols(copy)) {
    if ((copy as Symbols)[key] !== (base as Symbols)[key])
      fail("bad-recipe", "Found a write to a symbol key, which is no data; expected a string key.");
  }
  // An instance goes by reference, so one that was only read must not be copied.
  return isPlain(base) || isChanged(view) ? view : { base, latest: base };
}

/** Gives the copy of an instance its class, if that is one made for drafting. */
export function keepDraftableClass(copy: object, source: object): void {
  if (!((source as Symbols)[IMMERABLE] || (source.constructor as unknown as Symbols)?.[IMMERABLE])) return;
  if (Object.hasOwn(source, IMMERABLE)) (copy as Symbols)[IMMERABLE] = true;
  Object.setPrototypeOf(copy, Object.getPrototypeOf(source));
}

/** Whether anything in or beneath a draft has changed. */
function isChanged({ base, latest }: DraftView): boolean {
  const differs = (key: string): boolean => {
    const view = readDraft(own(latest, key));
    return view
      ? view.base !== own(base, key) || isChanged(view)
      : !Object.is(own(latest, key), own(base, key));
  };
  return isDraft(base) || (base !== latest && [...keysOfBoth(base, latest)].some(differs));
}

/** What a draft was made from, if nothing in it has changed; else `undefined`. Any other value is given back. */
export function unchangedBase(value: object): object | undefined {
  const view = readDraft(value);
  return !view ? value : isChanged(view) ? undefined : view.base;
}
