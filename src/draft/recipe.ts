import { fail, show } from "../error";
import { Immer, isDraft, isDraftable, isModified } from "../value/draft";

/** A recipe as the runtime sees it. */
export type AnyRecipe = (draft: never) => unknown;

// A private instance: immer's own freezing would freeze the caller's objects, and its switches are global.
const immer = /* @__PURE__ */ new Immer({ autoFreeze: false });

/** Runs a recipe on an immutable base. What changed comes back unfrozen and unchecked. */
export function runRecipe(base: unknown, recipe: AnyRecipe): unknown {
  if (typeof recipe !== "function")
    fail("bad-recipe", `Found ${show(recipe)} as a recipe; expected a function.`);
  if (!isDraftable(base))
    fail("bad-recipe", `Found ${show(base)} to run a recipe on; expected an object or a list.`);
  return immer.produce(base, (draft: unknown) => {
    const returned = recipe(draft as never);
    if (returned instanceof Promise) {
      // The rest of the recipe will stumble on its revoked draft. That is this same fault, told once.
      returned.catch(() => {});
      fail("bad-recipe", "Found an async recipe; expected a synchronous one. Await first, then edit.");
    }
    if (returned !== undefined && returned !== draft && isDraft(draft) && isModified(draft)) {
      fail(
        "bad-recipe",
        `The recipe changed its draft and also returned ${show(returned)}; expected one or the other. ` +
          "Put braces round the body of an arrow function.",
      );
    }
    return returned as undefined;
  });
}
