// In fast-check 5, `assert` returns a promise.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { defineTree, equals, t } from "kindtree";
import { arbitrary, equalPair, unequalPair, versions } from "kindtree/testing";

assert.match(fc.__version, new RegExp(`^${process.argv[2]}\\.`));
const Expr = defineTree({
  num: { value: t.number(), note: t.string().optional(), data: t.json().optional() },
  div: { left: t.child(), right: t.child() },
});
const holdsFor = async (values, holds) => fc.assert(fc.property(values, holds), { seed: 1 });

let smallest;
await assert.rejects(
  holdsFor(arbitrary(Expr), (tree) => !Expr.find(tree, "div") || ((smallest = tree), false)),
);
const zero = { kind: "num", value: 0 };
assert.deepEqual(smallest, { kind: "div", left: zero, right: zero });

const one = { kind: "num", value: 1, note: "é", data: { deep: [1.5] } };
const example = { kind: "div", left: { kind: "div", left: one, right: one }, right: one };
for (const [values, given] of [
  [arbitrary(Expr), example],
  [unequalPair(Expr), [example, { ...example, right: zero }]],
]) {
  const lacksDivision = (value) =>
    !Expr.find([value].flat()[0], "div") || (([smallest] = [value].flat()), false);
  await assert.rejects(async () => fc.assert(fc.property(values, lacksDivision), { examples: [[given]] }));
  assert.deepEqual(smallest, { kind: "div", left: zero, right: zero });
}

await holdsFor(equalPair(Expr), ([a, b]) => equals(a, b));
for (const pairs of [unequalPair(Expr), versions(Expr, { count: 2 })])
  await holdsFor(pairs, ([a, b]) => !equals(a, b));
