import * as fc from "fast-check";
import { arbitrary } from "kindtree/testing";
import { expect, test } from "vitest";
import { desugar } from "./desugar.js";
import { parse } from "./parse.js";
import { resolve, substitute } from "./scopes.js";
import { simplify } from "./simplify.js";
import { Syntax, type Expr, type Pattern } from "./syntax.js";
import { evaluate, OPERATIONS, print, size, Terms, type Term, type Value } from "./terms.js";

type Bindings = ReadonlyMap<string, Value>;

/** Whether a pattern takes a value, or `undefined` if it compares a number with something else. It fills `bound`. */
const takes = Syntax.methodOf("pat")<boolean | undefined, [value: Value, bound: Map<string, Value>]>(
  (self) => ({
    any: () => true,
    name: ({ name }, value, bound) => bound.set(name, value).size > 0,
    literal: (node, value) => (typeof value === "number" ? value === node.value : undefined),
    both: ({ first, second }, value, bound) => {
      const pair = typeof value === "object" ? value : undefined;
      const verdicts = [self(first, pair?.first, bound), self(second, pair?.second, bound)];
      return verdicts.includes(undefined) ? undefined : !verdicts.includes(false);
    },
  }),
);

function choose(arms: { pattern: Pattern; body: Expr }[], value: Value, bindings: Bindings): Value {
  for (const { pattern, body } of arms) {
    const bound = new Map(bindings);
    const verdict = takes(pattern, value, bound);
    if (verdict !== false) return verdict && interpret(body, bound);
  }
}

/** The value of a program, straight from its syntax. */
const interpret: (node: Expr, bindings: Bindings) => Value = Syntax.methodOf("expr")<Value, [Bindings]>(
  (self) => ({
    num: ({ value }) => value,
    variable: ({ name }, bindings) => bindings.get(name),
    fun:
      ({ params: [pattern, ...params], body }, bindings) =>
      (value) =>
        choose(
          [{ pattern, body: params.length ? Syntax.make.fun({ params, body }) : body }],
          value,
          bindings,
        ),
    call: ({ fn, args }, bindings) =>
      args.reduce(
        (f, arg) => (typeof f === "function" ? f(self(arg, bindings)) : undefined),
        self(fn, bindings),
      ),
    binary: ({ op, left, right }, bindings) => {
      const [a, b] = [self(left, bindings), self(right, bindings)];
      return typeof a === "number" && typeof b === "number" ? OPERATIONS[op](a, b) : undefined;
    },
    if: ({ test, yes, no }, bindings) => {
      const verdict = self(test, bindings);
      return typeof verdict === "number" ? self(verdict ? yes : no, bindings) : undefined;
    },
    pair: ({ first, second }, bindings) => ({ first: self(first, bindings), second: self(second, bindings) }),
    pick: ({ side, of }, bindings) => {
      const pair = self(of, bindings);
      return typeof pair === "object" ? pair[side] : undefined;
    },
    let: (node, bindings) => choose([node], self(node.value, bindings), bindings),
    match: ({ subject, arms }, bindings) => choose(arms, self(subject, bindings), bindings),
  }),
);

/** A value as data. A function shows what it gives for 7. */
const observe = (value: Value): unknown =>
  typeof value === "function"
    ? [observe(value(7))]
    : typeof value === "object"
      ? { first: observe(value.first), second: observe(value.second) }
      : value;

const valueOf = (term: Term, bindings: Bindings = new Map()) => observe(evaluate(term, bindings));

// Few names, so that they often hide and capture each other. `it` is the one that `desugar` would like to use.
const name = fc.constantFrom("x", "y", "it");
const value = fc.nat(2);
const fields = { variable: { name }, name: { name }, num: { value }, literal: { value } };
const prelude = parse("let (x, (y, it)) = (1, ((2, 0), fun n -> n + 1)) in 0");
// A random call or pick mostly goes wrong, so half of the programs have none of their own.
const bodies = fc.oneof(
  arbitrary(Syntax, { root: "expr", maxNodes: 25, fields }),
  arbitrary(Syntax.without("call", "pick"), { root: "expr", maxNodes: 25, fields }),
);
const programs = bodies.map((body) =>
  Syntax.parse(Syntax.replace(prelude, ["body"], body), { root: "expr" }),
);

const passes: Record<string, (term: Term) => Term> = {
  desugaring: (term) => term,
  "resolving scopes": resolve,
  simplifying: simplify,
  "printing and parsing": (term) => desugar(parse(print(term))),
};

test.each(Object.keys(passes))("%s keeps a program's value", (pass) => {
  const values = new Set<string>();
  fc.assert(
    fc.property(programs, (program) => {
      const expected = observe(interpret(program, new Map()));
      values.add(JSON.stringify(expected));
      expect(JSON.stringify(valueOf(passes[pass](desugar(program))))).toBe(JSON.stringify(expected));
    }),
    { numRuns: 300 },
  );
  // A test of programs that all go wrong would show nothing.
  expect(values.size).toBeGreaterThan(30);
});

test("substituting a term is binding the name to its value", () => {
  const terms = arbitrary(Terms.without("wrong"), {
    maxNodes: 12,
    fields: { variable: { name }, fun: { param: name }, num: { value } },
  });
  const bindings = new Map<string, Value>([
    ["x", 10],
    ["y", 20],
    ["it", 30],
  ]);
  fc.assert(
    fc.property(terms, name, terms, (term, free, other) => {
      const bound = new Map(bindings).set(free, evaluate(other, bindings));
      expect(valueOf(substitute(term, free, other), bindings)).toEqual(valueOf(term, bound));
    }),
    { numRuns: 300 },
  );
  const constant = Terms.make.fun({ param: "y", body: Terms.make.variable({ name: "x" }) });
  expect(print(substitute(constant, "x", Terms.make.variable({ name: "y" })))).toBe("(fun y' -> y)");
});

test("after resolving, no parameter hides another", () => {
  fc.assert(
    fc.property(programs, (program) =>
      [...Terms.cursors(resolve(desugar(program)), "fun")].every(
        ({ node, parent }) => !parent?.closest((above) => above.kind === "fun" && above.param === node.param),
      ),
    ),
  );
});

test("a simplified program is no larger, and stays as it is", () => {
  fc.assert(
    fc.property(programs.map(desugar), (term) => {
      const simple = simplify(term);
      expect(simplify(Terms.thaw(simple))).toEqual(simple);
      return size(simple) <= size(term);
    }),
  );
});

test("a fault in the text is named", () => {
  expect(() => parse("let x 1")).toThrow("Found 1; expected =.");
  expect(() => parse("fun (a, a) -> a")).toThrow("a twice");
  expect(() => resolve(desugar(parse("fun a -> b")))).toThrow("b is not bound");
});
