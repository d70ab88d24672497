// How well nodes without ids are matched, as seen in the size of a patch.
import { describeTree, structuredCopy } from "kindtree";
import { applyPatch, diff } from "kindtree/changes";
import { expect, test } from "vitest";
import { clone } from "../support/laws";

const Tree = describeTree({ _: ["items"] });
const leaf = (name, more?) => ({ kind: "leaf", name, ...more });
const box = (name, ...items) => ({ kind: "box", name, items });
const leaves = (names) => [...names].map((name) => leaf(name));
const [abc, xyz] = [box("p", ...leaves("abc")), box("q", ...leaves("xyz"))];

test.each([
  [
    "a changed node beside a new one",
    [leaf("a", { n: 1, m: 1 })],
    [leaf("new"), leaf("a", { n: 2, m: 1 })],
    ["add /items/0", "replace /items/1/n"],
  ],
  [
    "a changed node beside a removed one",
    [leaf("gone"), leaf("a", { n: 1 })],
    [leaf("a", { n: 2 })],
    ["replace /items/1/n", "remove /items/0"],
  ],
  [
    "a renamed node, by its children",
    [xyz, abc],
    [{ ...abc, name: "r" }],
    ["replace /items/1/name", "remove /items/0"],
  ],
  [
    "changed nodes in separate gaps",
    leaves("a-b"),
    leaves("c-d"),
    ["replace /items/0/name", "replace /items/2/name"],
  ],
  ["a node of another kind is another node", [leaf("a")], [box("a")], ["add /items/0", "remove /items/1"]],
  ["a reorder", leaves("abcd"), leaves("dabc"), ["move /items/0"]],
  [
    "a leaf that moved to another parent",
    [abc, xyz],
    [box("p", ...leaves("ab")), box("q", ...leaves("xyzc"))],
    ["move /items/1/items/3"],
  ],
  [
    "a subtree that moved out of a removed node",
    [box("gone", box("too", abc)), xyz],
    [xyz, { kind: "new", items: [abc] }],
    ["add /items/2", "move /items/2/items/0", "remove /items/0"],
  ],
  [
    "a small equal leaf deep in a new node is chance",
    [leaf("a")],
    [{ kind: "new", items: [leaf("a")] }],
    ["add /items/0", "remove /items/1"],
  ],
  [
    "a change far down, after equal siblings",
    [abc, box("r", abc, xyz)],
    [abc, box("r", abc, box("q", ...leaves("xy!")))],
    ["replace /items/1/items/1/items/2/name"],
  ],
])("%s", (_, olds, news, expected) => {
  const [a, b] = [olds, news].map((items) => clone(box("root", ...items)));
  const patch = diff(Tree, a, b);
  expect(patch.map(({ op, path }) => `${op} ${path}`)).toEqual(expected);
  expect(applyPatch(Tree, a, patch)).toEqual(b);
});

test("a node that wraps another of its kind is no version of it", () => {
  const a = structuredCopy(box("root", abc));
  const b = Tree.replace(a, ["items", 0], (old) => box("p", old));
  expect(diff(Tree, a, b).map(({ op }) => op)).toEqual(["add", "move"]);
});
