// Looking into a draft of any build of immer, or of mutative, without drafting what is read.
//
// A draft's state holds its base and, once it needs one, a copy. Minifiers rename both, differently in each
// release, and a program may hold several builds. So no name is assumed: the two are told by how that very
// draft behaves while a decoy stands in for each.

import { fail } from "../../error";
import type { View } from "../../value/drafts";
import { isObject, type Container } from "../../value/object";

const IMMER = /* @__PURE__ */ Symbol.for("immer-state");
const MUTATIVE = /* @__PURE__ */ Symbol.for("__MUTATIVE_PROXY_DRAFT__");

export const STATE_KEYS: readonly symbol[] = [IMMER, MUTATIVE];

const HEIRLOOM = {};
/** A draft takes its prototype from its base. */
const DECOY_BASE = /* @__PURE__ */ Object.create(HEIRLOOM) as object;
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
export function viewOf(draft: unknown): View | undefined {
  const state = stateOf(draft);
  if (!state) return undefined;
  const view = ownView(state) ?? verify(draft as object, state, names[0], names[1]);
  if (view && !(view.base instanceof Map || view.base instanceof Set)) return view;
  if (draft instanceof Map) return { base: draft, latest: new Map(draft) };
  if (draft instanceof Set) return { base: draft, latest: new Set(draft) };
  for (const base in state) {
    for (const copy in state)
      if (base !== copy && verify(draft as object, state, base, copy))
        return ((names = [base, copy]), viewOf(draft));
  }
  fail(
    "bad-recipe",
    "Found a draft that cannot be read; expected one of immer 9 to 11, with proxies, or of mutative.",
  );
}

/** Learns to know the drafts of an instance of immer, from one of an empty record. */
export function adopt(draft: object, immer: object): void {
  viewOf(draft);
  for (const [scope, value] of Object.entries(stateOf(draft)!))
    for (const [owner, held] of Object.entries(value ?? {}))
      if (held === immer) ours = { immer, scope, owner, base: names[0], copy: names[1] };
}

/** The drafts of our own recipes need no decoys, which would take longer than the rest of a look. */
function ownView(state: Container): View | undefined {
  if (!ours || (state[ours.scope] as Container | undefined)?.[ours.owner] !== ours.immer) return undefined;
  const base = state[ours.base];
  return { base, latest: state[ours.copy] ?? base } as View;
}

function verify(draft: object, state: Container, baseName: string, copyName: string): View | undefined {
  const base = state[baseName];
  const copy = state[copyName];
  if (!isObject(base) || (copy !== null && !isObject(copy))) return undefined;
  state[baseName] = DECOY_BASE;
  state[copyName] = DECOY_COPY;
  try {
    const holds = Object.getPrototypeOf(draft) === HEIRLOOM && " " in draft;
    return holds ? { base, latest: copy ?? base } : undefined;
  } finally {
    state[baseName] = base;
    state[copyName] = copy;
  }
}

/** What a draft was made from. Any other value is its own base. */
export function baseOf<T>(value: T): T {
  return (viewOf(value)?.base ?? value) as T;
}

/** What a draft holds now, to read from. Its parts may be drafts in turn. Any other value is given back. */
export function latest<T>(value: T): T {
  const view = viewOf(value);
  return view ? latest(view.latest as T) : value;
}
