// The options of a described tree that change what a slot is.
import { describeTree } from "kindtree";
import { describe, expect, test } from "vitest";
import { fails } from "../support/laws";
import { edit, peers, sync } from "../support/peers";

const n = (id, fields?) => ({ type: "n", id, ...fields });
const typeWith = (slots, options?) => describeTree({ _: slots }, { tag: "type", id: "id", ...options });

function cross(T, initial, ...changes) {
  const all = peers(T, initial);
  changes.forEach((change, at) => edit(all[at], change));
  return [sync(...all), all[0].conflicts().map(({ type, id }) => `${type} ${id}`)];
}

describe('"auto"', () => {
  const T = typeWith("auto");
  const set = (x) => (tree) => T.set(tree, "r", { x });

  test("keeps the order of the slots, and the scalars beside nodes", () => {
    const initial = n("r", { z: n("a"), tags: ["t"], list: [n("b"), null, "s"], data: {}, a: n("c") });
    const [tree] = cross(T, initial, (tree) => T.insert(tree, n("d"), { after: "b" }));
    expect(T.findAll(tree, "n").map(({ id }) => id)).toEqual(["r", "a", "b", "d", "c"]);
    expect(tree).toEqual({ ...initial, list: [n("b"), n("d"), null, "s"] });
  });

  test.each([[{ k: 1 }], [[{ k: 1 }]], [["s"]], [2]])(
    "a node where another put the data %j is a conflict",
    (x) => {
      expect(cross(T, n("r", { x: [] }), set([n("a")]), set(x))).toEqual([n("r", { x }), ["overfilled a"]]);
    },
  );
});

test("a slot that two peers empty between them is omitted, and an empty list that was given stays", () => {
  const T = typeWith(["kids", "rest"], { omitEmpty: true });
  const initial = n("r", { kids: [n("a"), n("b")], rest: [] });
  const remove = (id) => (tree) => T.remove(tree, id);
  expect(cross(T, initial, remove("a"), remove("b"))).toEqual([n("r", { rest: [] }), []]);
});

test("a single slot takes one of two nodes", () => {
  const T = typeWith(["not"], { single: ["not"] });
  const put = (id) => (tree) => T.insert(tree, n(id), { into: "r" });
  expect(cross(T, n("r"), put("a"), put("b"))).toEqual([n("r", { not: n("a") }), ["overfilled b"]]);
});

test("a node of a kind without ids is refused", () => {
  const T = typeWith(["kids"], { withoutId: ["mention"] });
  const [a] = peers(T, n("r"), 1);
  const mention = (tree) => T.insert(tree, { type: "mention", id: "ann" }, { into: "r" });
  expect(fails(() => a.update(mention), "bad-schema", /withoutId/).path).toEqual(["kids", 0]);
});
