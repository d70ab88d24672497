import * as fc from "fast-check";
import { arbitrary, treeMatchers } from "kindtree/testing";
import { expect, test } from "vitest";
import { Calculus, differentiate, evaluate, integrate, simplify } from "./functions.js";

expect.extend(treeMatchers);

const fields = {
  polynomial: { coefficients: fc.array(fc.integer({ min: -2, max: 2 }), { maxLength: 3 }) },
  power: { exponent: fc.nat(2) },
};
const functions = arbitrary(Calculus, { root: "fn", maxNodes: 7, fields });
// With no division there is no pole to avoid.
const smooth = arbitrary(Calculus.without("rational"), { root: "fn", maxNodes: 5, fields });
const points = fc.constantFrom(-0.73, 0.19, 0.57);

const isNear = (a: number, b: number) => Math.abs(a - b) <= 1e-4 * Math.max(1, Math.abs(a));

test("simplifying gives one polynomial with the same values, and then changes nothing", async () => {
  await fc.assert(
    fc.property(smooth, points, (fn, x) => {
      const simple = simplify(fn);
      expect(simplify(simple)).toEqualTree(simple);
      return simple.kind === "polynomial" && isNear(evaluate(fn, x), evaluate(simple, x));
    }),
  );
});

test("the derivative is the slope", async () => {
  await fc.assert(
    fc.property(functions, points, (fn, x) => {
      fc.pre(Calculus.findAll(fn, "fn").every((part) => Math.abs(evaluate(part, x)) < 1e3));
      const slope = (evaluate(fn, x + 1e-7) - evaluate(fn, x - 1e-7)) / 2e-7;
      return isNear(evaluate(differentiate(fn), x), slope);
    }),
  );
});

test("integrating the derivative gives the difference", async () => {
  await fc.assert(
    fc.property(smooth, points, (fn, to) => {
      const area = integrate(Calculus.make.integral({ of: differentiate(fn), from: 0, to }));
      return isNear(area, evaluate(fn, to) - evaluate(fn, 0));
    }),
  );
});
