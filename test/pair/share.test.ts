import fc from "fast-check";
import { describeTree, structuredCopy } from "kindtree";
import { arbitrary, versions } from "kindtree/testing";
import { fromMarkdown } from "mdast-util-from-markdown";
import { expect, test } from "vitest";
import { clone, expectPlainAndFrozen, fails, lawful, leavingAlone } from "../support/laws";
import { looseTrees } from "../support/loose";
import { Doc, docWorld, Md, nodesOf, page, sample, section, text, worlds } from "../support/worlds";

/** The naive model: any subtree of the result whose text `previous` has too must be one of its objects. */
function expectShared(world, previous, next) {
  const result = leavingAlone(next, () => world.Type.share(previous, next));
  expect(result).toStrictEqual(next);
  expectPlainAndFrozen(result);
  const olds = new Set(nodesOf(world, previous));
  const textOf = (node) =>
    JSON.stringify(node, (_, part) =>
      part?.constructor === Object
        ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
        : part,
    );
  const texts = new Set([...olds].map(textOf));
  expect(nodesOf(world, result).filter((node) => texts.has(textOf(node)) && !olds.has(node))).toEqual([]);
}

test.each(worlds)("each equal subtree is reused ($name)", (world) => {
  const pairs = fc.oneof(versions(world.Type), fc.tuple(arbitrary(world.Type), arbitrary(world.Type)));
  fc.assert(fc.property(pairs, (trees) => expectShared(world, trees[0], clone(trees.at(-1)))));
});

test.each([undefined, "id"])("also in a described tree with holes (id: %s)", (id) => {
  const world = {
    Type: describeTree({ a: ["x", "y"], b: ["y", "z"], c: [] }, { id }),
    tag: "kind",
    slots: ["x", "y", "z"],
  };
  fc.assert(
    fc.property(looseTrees, looseTrees, (previous, next) =>
      expectShared(world, structuredCopy(previous), next),
    ),
  );
});

test("1,000 children survive a prepend, a reorder and a move", () => {
  const previous = page(...Array.from({ length: 1000 }, (_, at) => section(`s${at}`, text(`t${at}`))));
  for (const children of [
    [text("new"), ...previous.children],
    [...previous.children].reverse(),
    [section("new", ...previous.children)],
  ]) {
    const kept = new Set(nodesOf(docWorld, Doc.share(previous, clone(page(...children)))));
    expect(previous.children.filter((child) => kept.has(child))).toHaveLength(1000);
  }
});

test("keeps the six guarantees", () => {
  const tree = sample();
  const next = clone(Doc.move(tree, "a", { into: "b1" }));
  expect(lawful(docWorld, tree, (doc) => Doc.share(doc, next), { visitsAll: true })).toEqual(next);
  expect(Doc.share(tree, clone(tree))).toBe(tree);
  fails(() => Doc.share(tree, { ...next, children: [{ kind: "video" }] }), "unknown-kind");
  fails(() => Doc.share(tree, { ...next, children: [next.children[0], next.children[0]] }), "duplicate-id");
  fails(() => Doc.share(tree, { ...next, children: [null, 1] }), "wrong-kind");
  fails(() => Doc.share(tree, null), "wrong-kind");
});

test("the finished blocks of a growing Markdown text keep their identity", () => {
  const source =
    "# Title\n\nSome *words* here.\n\n- one\n- two\n\n```js\ncode()\n```\n\nSome *words* here.\n\nThe end.";
  let tree = Md.parse(fromMarkdown(""));
  for (let length = 1; length <= source.length; length++) {
    const parsed = fromMarkdown(source.slice(0, length));
    const next = Md.share(tree, parsed);
    expect(next).toEqual(parsed);
    tree.children.slice(0, -2).forEach((block, at) => expect(next.children[at]).toBe(block));
    tree = next;
  }
  expect(tree.children).toHaveLength(6);
});
