// Rules that each make a term smaller, so that they must come to an end.
import { freeIn, substitute } from "./scopes.js";
import { OPERATIONS, Terms } from "./terms.js";

export const simplify = Terms.normalizer({
  binary: ({ op, left, right }) => {
    if (left.kind !== "num" || right.kind !== "num") return;
    const value = OPERATIONS[op](left.value, right.value);
    if (Number.isSafeInteger(value)) return Terms.make.num({ value });
  },
  if: ({ test, yes, no }) => (test.kind !== "num" ? undefined : test.value ? yes : no),
  pick: ({ side, of }) => (of.kind === "pair" ? of[side] : undefined),
  // An argument goes into the body only if that copies no more than a leaf.
  call: ({ fn, arg }) => {
    if (fn.kind !== "fun") return;
    const uses = freeIn(fn.body).filter((name) => name === fn.param).length;
    if (uses <= 1 || Terms.children(arg).length === 0) return substitute(fn.body, fn.param, arg);
  },
});
