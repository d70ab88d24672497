// npm run example examples/calculus/main.ts
import { TreeError } from "kindtree";
import { Calculus, differentiate, evaluate, integrate, polynomial, show, simplify } from "./functions.js";

const { power, rational, composed, integral } = Calculus.make;

const ratio = rational({ numerator: polynomial(0, 1), denominator: polynomial(1, 0, 1) });
const shifted = composed({ outer: polynomial(0, 0, 1), inner: polynomial(1, 2) });
for (const fn of [ratio, shifted]) {
  console.log(`f = ${show(fn)}; f(2) = ${evaluate(fn, 2)}; f' = ${show(simplify(differentiate(fn)))}`);
}

try {
  Calculus.set(ratio, ["denominator"], "polynomial", { coefficients: [0] });
} catch (error) {
  if (!(error instanceof TreeError)) throw error;
  console.log(`Refused: ${error.message}`);
}

// Both integrals hold the very same function. Neither owns it, and neither needs a copy.
const square = power({ base: polynomial(0, 1), exponent: 2 });
const [first, second] = [1, 2].map((to) => integral({ of: square, from: 0, to }));
const cubed = Calculus.set(second, ["of"], "power", { exponent: 3 });
console.log(`The integrals share one function: ${first.of === second.of}`);
for (const each of [first, second, cubed]) console.log(`${show(each)} = ${integrate(each).toFixed(4)}`);
