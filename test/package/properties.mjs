// In fast-check 5, `check` returns a promise.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { defineTree, equals, t } from "kindtree";
import { arbitrary, equalPair, unequalPair, versions } from "kindtree/testing";

assert.match(fc.__version, new RegExp(`^${process.argv[2]}\\.`));
const Expr = defineTree({
  num: { value: t.number(), note: t.string().optional(), data: t.json().optional() },
  div: { left: t.child(), right: t.child() },
});
const check = (values, holds) => fc.check((fc.property ?? fc.asyncProperty)(values, holds), { seed: 1 });

const zero = { kind: "num", value: 0 };
assert.deepEqual((await check(arbitrary(Expr), (tree) => !Expr.find(tree, "div"))).counterexample, [
  { kind: "div", left: zero, right: zero },
]);
assert.equal((await check(equalPair(Expr), ([a, b]) => equals(a, b))).failed, false);
for (const pairs of [unequalPair(Expr), versions(Expr, { count: 2 })])
  assert.equal((await check(pairs, ([a, b]) => !equals(a, b))).failed, false);
