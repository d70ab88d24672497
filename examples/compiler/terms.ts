// The language that the passes work on. It has no patterns, and each function has one parameter.
import { defineTree, t, type NodeOf } from "kindtree";
import type { Operator } from "./syntax.js";

export const Terms = defineTree({
  num: { value: t.number() },
  variable: { name: t.string() },
  fun: { param: t.string(), body: t.child() },
  call: { fn: t.child(), arg: t.child() },
  binary: { op: t.oneOf("+", "-", "*", "<", "="), left: t.child(), right: t.child() },
  if: { test: t.child(), yes: t.child(), no: t.child() },
  pair: { first: t.child(), second: t.child() },
  pick: { side: t.oneOf("first", "second"), of: t.child() },
  wrong: {},
});
export type Term = NodeOf<typeof Terms>;

/** `undefined` is the value of a fault, such as a sum of two functions or a match that no arm takes. */
export type Value = number | { first: Value; second: Value } | ((argument: Value) => Value) | undefined;

export const OPERATIONS: Record<Operator, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "<": (a, b) => Number(a < b),
  "=": (a, b) => Number(a === b),
};

export const evaluate = Terms.method<Value, [bindings: ReadonlyMap<string, Value>]>((self) => ({
  num: ({ value }) => value,
  variable: ({ name }, bindings) => bindings.get(name),
  fun:
    ({ param, body }, bindings) =>
    (argument) =>
      self(body, new Map(bindings).set(param, argument)),
  call: ({ fn, arg }, bindings) => {
    const callee = self(fn, bindings);
    return typeof callee === "function" ? callee(self(arg, bindings)) : undefined;
  },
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
  wrong: () => undefined,
}));

/** Text that `parse` takes. */
export const print = Terms.fold<string>({
  num: ({ value }) => (value < 0 ? `(0 - ${-value})` : `${value}`),
  variable: ({ name }) => name,
  fun: ({ param, body }) => `(fun ${param} -> ${body})`,
  call: ({ fn, arg }) => `(${fn} ${arg})`,
  binary: ({ op, left, right }) => `(${left} ${op} ${right})`,
  if: ({ test, yes, no }) => `(if ${test} then ${yes} else ${no})`,
  pair: ({ first, second }) => `(${first}, ${second})`,
  pick: ({ side, of }) => `(${side} ${of})`,
  wrong: () => "(match 0 with end)",
});

export const size = Terms.memoFold<number>((sizes) => sizes.reduce((a, b) => a + b, 1));

/** A name like this one that is not taken. */
export const fresh = (name: string, taken: readonly string[]): string =>
  taken.includes(name) ? fresh(`${name}'`, taken) : name;
