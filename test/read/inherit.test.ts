import * as core from "kindtree/core";
import { expect, test } from "vitest";
import { clone, fails, leavingAlone } from "../support/laws";
import { RUNS } from "../support/samples";
import { forEachShape } from "../support/shapes";
import { Doc, sample } from "../support/worlds";

const counting = () => {
  const calls = [];
  const trail = Doc.inherit("", (above, node, child) => (calls.push(child.node.id), `${above}/${node.id}`));
  return { calls, trail };
};

test("a value comes from the ancestors alone, and a kind with no handler passes its own on", () => {
  const depth = Doc.inherit(0, { section: (above) => above + 1 });
  expect(["root", "b", "b1", "b11", "cap", "absent"].map((id) => depth(sample(), id))).toEqual([
    0,
    0,
    1,
    2,
    0,
    undefined,
  ]);
  expect([...Doc.cursors(sample(), "section")].map(depth)).toEqual([0, 0, 1]);
  // The root is whatever the traversal began at.
  expect(depth(Doc.get(sample(), "b1"), "b11")).toBe(1);
});

test("a handler may give undefined, and may ask for another cursor's value", () => {
  const none = Doc.inherit(1, { section: () => undefined, image: (value) => value + 1 });
  expect([none(sample(), "b11"), none(sample(), "cap")]).toEqual([undefined, 2]);
  const offset = Doc.inherit(0, (above, _, { previous }) => (previous ? offset(previous) + 1 : above * 10));
  expect(offset(sample(), "cap")).toBe(30);
});

test("in one traversal a handler runs once for each child", async () => {
  const traversals = [
    (trail) =>
      Doc.walk(
        sample(),
        (_, cursor) => trail(cursor),
        (_, cursor) => trail(cursor),
      ),
    (trail) => [...Doc.cursors(sample())].reverse().forEach((cursor) => trail(cursor)),
    (trail) => Doc.rewrite(clone(sample()), (node, cursor) => ({ ...node, id: trail(cursor) + node.id })),
    (trail) => Doc.rewriteAsync(sample(), async (_, cursor) => void (await trail(cursor))),
    (trail) => {
      const recur = (_, cursor) => (trail(cursor), Doc.mapChildren(cursor, recur));
      Doc.mapChildren(clone(sample()), recur);
    },
  ];
  for (const traverse of traversals) {
    const { calls, trail } = counting();
    await traverse(trail);
    expect(calls.sort()).toEqual("a a1 a2 a3 b b1 b11 c cap i".split(" "));
  }
});

test("a value at a position costs the depth, also on a draft", () => {
  const { calls, trail } = counting();
  expect([trail(sample(), "b11"), calls]).toEqual(["/root/b/b1", ["b", "b1", "b11"]]);
  Doc.produce(sample(), (draft) => {
    Doc.move(draft, "b11", { into: "a" });
    expect(trail(draft, "b11")).toBe("/root/a");
  });
});

test("it takes the cursors of a derived type", () => {
  const Less = Doc.without("page");
  const depth = Doc.inherit(0, { section: (above) => above + 1 });
  expect(depth(Less.cursor(Doc.get(sample(), "b"), "b11"))).toBe(2);
});

test("a cursor that a store has frozen still has its value, and two values do not mix", () => {
  const [depth, { trail }] = [Doc.inherit(0, (above) => above + 1), counting()];
  const cursor = Doc.cursor(sample(), "b11");
  Object.freeze(cursor.parent);
  expect([depth(cursor), trail(cursor), depth(cursor.parent), trail(cursor.parent.parent)]).toEqual([
    3,
    "/root/b/b1",
    2,
    "/root",
  ]);
});

test("bad arguments are refused", () => {
  fails(() => Doc.inherit(0, { secton: () => 1 }), "bad-table", 'Did you mean "section"');
  fails(() => Doc.inherit(0), "bad-table");
  fails(() => Doc.inherit(0, {})(sample()), "bad-argument", "position");
});

test("on random shapes, a value is a reduction over the ancestors", () => {
  forEachShape({}, RUNS, ({ Type, define, model, shape, tree }) => {
    const last = shape.kinds.at(-1).name;
    const step = (above, node, path) => [...above, [node.text, path]];
    const table = { last: (above, node, child) => step(above, node, child.path) };
    const valueOf = ({ parent, path }) =>
      !parent
        ? []
        : model.kindOf(parent.node) === last
          ? step(valueOf(parent), parent.node, path)
          : valueOf(parent);
    const input = tree();
    const places = model.placesOf(input);
    const [bound, first] = [Type.inherit([], table), core.inherit(define(core), [], table)];
    leavingAlone(input, () => {
      expect([...Type.cursors(input)].map(bound)).toEqual(places.map(valueOf));
      expect(places.map(({ path }) => first(input, path))).toEqual(places.map(valueOf));
    });
  });
});

test("the two arguments of a callback are refused, as they would always give the seed", () => {
  const depth = Doc.inherit(0, (above) => above + 1);
  for (const traversal of [Doc.walk, Doc.rewrite])
    fails(() => traversal(clone(sample()), { text: depth }), "bad-argument", "the cursor alone");
});
