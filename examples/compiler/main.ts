// npm run example examples/compiler/main.ts ["PROGRAM"]
import { desugar } from "./desugar.js";
import { parse } from "./parse.js";
import { resolve } from "./scopes.js";
import { simplify } from "./simplify.js";
import { evaluate, print, size } from "./terms.js";

const SAMPLE = `
  let scale = fun by (x, y) -> (by * x, by * y) in
  let sum = fun p -> match p with | (0, y) -> y | (x, y) -> x + y end in
  sum (scale (1 + 1) (3, 4))`;

try {
  const terms = resolve(desugar(parse(process.argv[2] ?? SAMPLE)));
  const simple = simplify(terms);
  console.log(`Desugared, ${size(terms)} nodes: ${print(terms)}\n`);
  console.log(`Simplified, ${size(simple)} nodes: ${print(simple)}\n`);
  console.log("Value:", evaluate(simple, new Map()));
} catch (error) {
  if (!(error instanceof SyntaxError || error instanceof ReferenceError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
