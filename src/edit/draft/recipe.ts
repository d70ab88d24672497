// Runs a recipe. This is the only file that calls immer.

import { Immer, isDraftable, isModified, nothing } from "immer";
import { fail, failAs, show } from "../../error";
import { adopt } from "../../value/drafts";
import { isPromise } from "../../value/object";

let immer: Immer | undefined;

/** A private instance: immer's own freezing would freeze the caller's objects, and its switches are global. */
function startImmer(): Immer {
  const instance = new Immer({ autoFreeze: false });
  instance.produce({}, (draft) => adopt(draft, instance));
  return instance;
}

/**
 * Runs a recipe on an immutable base, and gives what `take` makes of its outcome. That happens while the
 * drafts still live: immer's own result keeps revoked ones under a frozen holder, or after its array methods.
 */
export function runRecipe<R>(base: unknown, recipe: unknown, take: (outcome: unknown) => R): R {
  if (typeof recipe !== "function") failAs(recipe, "a recipe", "a function", "bad-recipe");
  if (!isDraftable(base))
    fail("bad-recipe", `Found ${show(base)} to run a recipe on; expected an object or a list.`);
  let result: R | undefined;
  const run = (draft: unknown): undefined => {
    const returned = recipe(draft);
    if (returned === undefined || returned === draft) return void (result = take(draft));
    if (isPromise(returned))
      fail("bad-recipe", "Found an async recipe; expected a synchronous one. Await first, then edit.");
    if (isModified(draft)) {
      fail(
        "bad-recipe",
        `The recipe changed its draft and also returned ${show(returned)}; expected one or the other. ` +
          "Put braces round the body of an arrow function.",
      );
    }
    result = take(returned === nothing ? undefined : returned);
    return undefined;
  };
  try {
    (immer ??= startImmer()).produce(base, run);
  } catch (error) {
    // Immer's own advice is of no use to a program that has called `enableMapSet` of another copy.
    if (!/^\[Immer].*('MapSet'|nr: 0\b)/.test((error as Error | undefined)?.message ?? "")) throw error;
    fail(
      "bad-recipe",
      "Found a Map or Set read through a draft. Call enableMapSet() of the immer that kindtree uses (see `npm ls immer`), or assign a new one.",
    );
  }
  return result as R;
}
