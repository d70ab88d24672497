// Where exactly `maxNodes` and `maxDepth` begin to refuse.
import { describeTree } from "kindtree";
import { expect, test } from "vitest";
import { fails } from "../support/laws";

const Plain = describeTree({ _: ["items"] }, { tag: "type" });
const holding = (data) => ({ type: "a", data });

test("a limit may be 0, but no less", () => {
  fails(() => Plain.parse(holding(1), { maxNodes: 0 }), "limit");
  fails(() => Plain.parse(holding(1), { maxNodes: -1 }), "bad-argument");
});

test.each([
  ["maxNodes", [[[]], [], {}], 5],
  ["maxDepth", [[[{}]], []], 4],
])("a list in a list counts towards %s", (limit, data, needed) => {
  expect(Plain.parse(holding(data), { [limit]: needed })).toEqual(holding(data));
  fails(() => Plain.parse(holding(data), { [limit]: needed - 1 }), "limit", limit);
});

test("lists have room for 32,768 items and 1,024 for each node, and count as four themselves", () => {
  const tree = (length) => holding({ list: Array(length).fill(0) });
  const most = 32_768 + 2 * 1024 - 4;
  expect(Plain.parse(tree(most), { maxNodes: 2 }).data.list).toHaveLength(most);
  fails(() => Plain.parse(tree(most + 1), { maxNodes: 2 }), "limit", "maxNodes");
});
