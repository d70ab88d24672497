import { describeTree } from "kindtree";
import * as core from "kindtree/core";
import { expect, test } from "vitest";
import { fails } from "../support/laws";
import { RUNS } from "../support/samples";
import { forEachShape } from "../support/shapes";
import { Doc, sample } from "../support/worlds";

test("methodOf needs handlers for just its kinds, and binds recursion late", () => {
  const ids = Doc.methodOf("block")((self) => ({
    section: (node, mark) => node.children.flatMap((child) => self(child, mark)),
    text: (node, mark) => [mark + node.id],
    image: () => [],
  }));
  expect(ids(sample().children[0], "#")).toEqual(["#a1", "#a2", "#a3"]);
  fails(
    () => Doc.methodOf("block")({ section: () => 0, text: () => 0 }),
    "bad-table",
    'no handler for "image"',
  );
});

test("methodOf refuses another node, even if its table has a handler for it", () => {
  for (const table of [{ _: () => 0 }, { block: () => 0, page: () => 0 }])
    fails(() => Doc.methodOf("block")(table)(sample()), "wrong-kind", 'kind "page"; expected "block"');
  fails(() => Doc.methodOf("text")({ text: () => 0 })(null), "wrong-kind");
  fails(() => Doc.methodOf("blok"), "unknown-kind", 'Did you mean "block"');
  fails(() => Doc.methodOf(), "unknown-kind");
});

test("in a described tree, a gap is refused when its kind is met", () => {
  const Loose = describeTree({ _: [] }, { groups: { pair: ["a", "b"] } });
  const name = Loose.methodOf("pair")({ a: () => "A" });
  expect(name({ kind: "a" })).toBe("A");
  fails(() => name({ kind: "b" }), "bad-table");
  fails(() => name({ kind: "c" }), "wrong-kind");
});

test("on random shapes, methodOf takes just the nodes of its kinds", () => {
  forEachShape({}, RUNS, ({ Type, model, shape, tree }) => {
    const last = shape.kinds.at(-1).name;
    const methods = [
      Type.methodOf("last")({ _: (node) => node }),
      core.methodOf(Type, last)({ [last]: (node) => node }),
    ];
    for (const method of methods)
      for (const node of model.nodesOf(tree()))
        if (model.kindOf(node) === last) expect(method(node)).toBe(node);
        else fails(() => method(node), "wrong-kind");
  });
});
