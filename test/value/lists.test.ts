// The work on lists that edits and patches rest on.
import fc from "fast-check";
import { describeTree } from "kindtree";
import { applyPatch, diff } from "kindtree/changes";
import { expect, test } from "vitest";

const List = describeTree({ _: ["items"] }, { tag: "type", id: "id" });
const item = (id) => ({ type: "item", id });
const listOf = (ids) => List.parse({ type: "list", id: "list", items: ids.map(item) });
const range = (length) => Array.from({ length }, (_, at) => at);

/** The length of the longest increasing subsequence, in quadratic time. */
function longestRun(numbers) {
  const ending = [];
  for (const number of numbers)
    ending.push(1 + Math.max(0, ...ending.filter((_, at) => numbers[at] < number)));
  return Math.max(...ending);
}

test("a patch for a new order has the fewest moves", () => {
  const ids = range(12);
  const before = listOf(ids);
  fc.assert(
    fc.property(fc.shuffledSubarray(ids, { minLength: ids.length }), (order) => {
      const patch = diff(List, before, listOf(order));
      expect(patch).toHaveLength(ids.length - longestRun(order));
      expect(applyPatch(List, before, patch)).toEqual(listOf(order));
    }),
  );
});

test("more nodes than fit on the call stack take the place of one", () => {
  const Plain = describeTree({ _: ["items"] }, { tag: "type" });
  const [first, middle, last, added] = ["first", "middle", "last", "added"].map((type) =>
    Plain.parse({ type }),
  );
  const before = Plain.parse({ type: "list", items: [first, middle, last] });
  const { items } = Plain.replace(before, ["items", 1], Array(150_000).fill(added));
  expect(items).toHaveLength(150_002);
  expect([items.lastIndexOf(first), items.indexOf(middle), items.indexOf(last)]).toEqual([0, -1, 150_001]);
});
