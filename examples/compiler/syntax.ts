// The language as it is written: a small ML with three sorts of node.
import { defineTree, t, type NodeOf } from "kindtree";

export const Syntax = defineTree(
  {
    num: { value: t.number() },
    variable: { name: t.string() },
    fun: { params: t.children("pat").min(1), body: t.child("expr") },
    call: { fn: t.child("expr"), args: t.children("expr").min(1) },
    binary: { op: t.oneOf("+", "-", "*", "<", "="), left: t.child("expr"), right: t.child("expr") },
    if: { test: t.child("expr"), yes: t.child("expr"), no: t.child("expr") },
    pair: { first: t.child("expr"), second: t.child("expr") },
    pick: { side: t.oneOf("first", "second"), of: t.child("expr") },
    let: { pattern: t.child("pat"), value: t.child("expr"), body: t.child("expr") },
    match: { subject: t.child("expr"), arms: t.children("arm") },

    arm: { pattern: t.child("pat"), body: t.child("expr") },

    name: { name: t.string() },
    literal: { value: t.number() },
    both: { first: t.child("pat"), second: t.child("pat") },
    any: {},
  },
  {
    groups: {
      expr: ["num", "variable", "fun", "call", "binary", "if", "pair", "pick", "let", "match"],
      pat: ["name", "literal", "both", "any"],
    },
  },
);
export type Expr = NodeOf<typeof Syntax, "expr">;
export type Pattern = NodeOf<typeof Syntax, "pat">;
export type Operator = NodeOf<typeof Syntax, "binary">["op"];

/** The names that a pattern binds. The table need cover only the four kinds of pattern. */
export const namesIn = Syntax.methodOf("pat")<string[]>((self) => ({
  name: ({ name }) => [name],
  both: ({ first, second }) => [...self(first), ...self(second)],
  literal: () => [],
  any: () => [],
}));
