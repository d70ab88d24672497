import { fail } from "../../error";
import { copyValue, type CopyOptions } from "../../value/copy";
import type { Drafts, View } from "../../value/drafts";
import { quickCopy } from "../../value/fast-copy";
import { isPlain, keysOfBoth, own, same } from "../../value/object";
import { baseOf, isDraft, latest, origins, STATE_KEYS, viewOf } from "./read";

const IMMERABLE = /* @__PURE__ */ Symbol.for("immer-draftable");

type Symbols = Record<symbol, unknown>;

/** How the lower layers see through drafts. */
export const DRAFTS: Drafts = {
  isDraft,
  keys: STATE_KEYS,
  origins,
  baseOf,
  latest,

  current(value) {
    const view = viewOf(value);
    return !view ? value : isChanged(view) ? copyValue(value, {}, DRAFTS) : view.base;
  },

  viewOf(value) {
    const view = viewOf(value);
    if (!view) {
      const base = origins.get(value);
      // The copy may be part of a result by now.
      return base && !Object.isFrozen(value) ? { base, latest: value } : undefined;
    }
    const { base, latest: copy } = view;
    // In a nested recipe, an untouched draft shows the outer one.
    if (copy === base) return isDraft(base) ? DRAFTS.viewOf(base) : view;
    if (Array.isArray(base)) return view;
    for (const key of Object.getOwnPropertySymbols(copy)) {
      if ((copy as Symbols)[key] !== (base as Symbols)[key])
        fail("bad-recipe", "Found a write to a symbol key, which is no data; expected a string key.");
    }
    // An instance goes by reference, so one that was only read must not be copied.
    return isPlain(base) || isChanged(view) ? view : { base, latest: base };
  },

  keepClass(copy, source) {
    if (!((source as Symbols)[IMMERABLE] || (source.constructor as unknown as Symbols)?.[IMMERABLE])) return;
    if (Object.hasOwn(source, IMMERABLE)) (copy as Symbols)[IMMERABLE] = true;
    Object.setPrototypeOf(copy, Object.getPrototypeOf(source));
  },
};

function isChanged({ base, latest }: View): boolean {
  const differs = (key: string): boolean => {
    const view = viewOf(own(latest, key));
    return view ? view.base !== own(base, key) || isChanged(view) : !same(own(latest, key), own(base, key));
  };
  return isDraft(base) || (base !== latest && [...keysOfBoth(base, latest)].some(differs));
}

/** An immutable copy of a value that may be, or hold, drafts. It shares all that they have not changed. */
export function snapshot(value: unknown, options?: CopyOptions): unknown {
  return quickCopy(value, options, DRAFTS);
}

/** A snapshot of a draft. Any other value is left as it is. */
export function undrafted(value: unknown): unknown {
  return isDraft(value) ? snapshot(value) : value;
}
