import * as acorn from "acorn";
import { KEYS } from "eslint-visitor-keys";
import { applyPatch, diff, merge } from "kindtree/changes";
import { compile } from "kindtree/compile";
import { create, describeShape, findAll, parse, rewrite, set } from "kindtree/core";
import { fromRows, toRows } from "kindtree/formats";
import { expect, test } from "vitest";

const Js = describeShape()(KEYS, { tag: "type", meta: ["start", "end"] });
const js = (code) => acorn.parse(code, { ecmaVersion: "latest" });
const names = (Type, tree) => findAll(Type, tree, "Identifier").map(({ name }) => name);

test.each([Js, compile(Js)])("a shape has no constructors, yet reads, edits and merges (%#)", (Type) => {
  expect(Object.keys(Type)).toEqual(["kinds"]);
  const base = js("a(b)");
  const upper = rewrite(Type, base, { Identifier: (node) => ({ ...node, name: node.name.toUpperCase() }) });
  expect(names(Type, applyPatch(Type, base, diff(Type, base, upper)))).toEqual(["A", "B"]);
  expect(names(Type, merge(Type, base, js("x(b)"), js("a(y)")).tree)).toEqual(["x", "y"]);
  expect(create(Type, "Identifier", { name: "c" })).toEqual({ type: "Identifier", name: "c" });
});

test("a shape with ids goes to rows and back", () => {
  const Files = describeShape({ _: ["children"] }, { id: "id" });
  const tree = parse(Files, { kind: "folder", id: 1, children: [{ kind: "file", id: 2 }] });
  expect(fromRows(Files, toRows(Files, set(Files, tree, 2, { size: 3 })))).toEqual({
    kind: "folder",
    id: 1,
    children: [{ kind: "file", id: 2, size: 3 }],
  });
});
