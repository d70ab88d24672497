// The tree type option `root`.
import fc from "fast-check";
import { produce } from "immer";
import { defineTree, describeTree, t } from "kindtree";
import { applyDelta, applyPatch, delta, merge, unpackHistory } from "kindtree/changes";
import { fromRows, toJsonSchema, toRows } from "kindtree/formats";
import { arbitrary } from "kindtree/testing";
import { expect, test } from "vitest";
import { fails } from "../support/laws";
import * as worlds from "../support/worlds";

const kinds = { page: { items: t.children() }, box: { items: t.children() }, text: {} };
const Doc = defineTree(kinds, { id: "id", root: "page" });
const { page, box, text } = Doc.make;
const [leaf, tree] = [text({ id: "t" }), page({ id: "p", items: [box({ id: "b" })] })];

test("it is the loaders' default", () => {
  fails(() => Doc.parse(leaf), "wrong-kind");
  fails(() => Doc.extend({ more: {} }).decode(JSON.stringify(leaf)), "wrong-kind");
  fails(() => fromRows(Doc, toRows(Doc, leaf)), "wrong-kind");
  fails(
    () => unpackHistory(Doc, { version: 1, present: leaf, past: [], future: [], limit: null, group: null }),
    "wrong-kind",
  );
  expect(Doc.parse(leaf, { root: "text" })).toBe(leaf);
  expect(toJsonSchema(Doc).properties.kind.const).toBe("page");
  expect(new Set(fc.sample(arbitrary(Doc), 20).map(({ kind }) => kind))).toEqual(new Set(["page"]));
});

test.each([
  (root) => Doc.replace(root, [], leaf),
  (root) => Doc.set(root, [], { kind: "text", items: undefined }),
  (root) => Doc.produce(root, () => leaf),
  (root) => Doc.rewrite(root, { [root.kind]: () => leaf }),
  (root) => applyPatch(Doc, root, [{ op: "replace", path: "", value: leaf }]),
  (root) => merge(Doc, root, root, leaf).tree,
])("an operation keeps it, but a subtree can be edited on its own (%#)", (edit) => {
  fails(() => edit(tree), "wrong-kind");
  expect(edit(tree.items[0]).kind).toBe("text");
});

test("a delta that would change it is a conflict", () => {
  expect(applyDelta(Doc, tree, delta(Doc, tree, { ...leaf }))).toMatchObject({
    tree,
    conflicts: [{ type: "schema" }, { type: "schema" }],
  });
});

test("in a forest it holds for each top-level node, also through a draft", () => {
  const Forest = describeTree(
    { page: ["items"], box: ["items"] },
    { id: "id", forest: true, groups: { top: ["page"] }, root: "top" },
  );
  const pages = Forest.parse([tree]);
  fails(() => Forest.move(pages, "b", { after: "p" }), "wrong-kind");
  expect(Forest.canMove(pages, "b", { after: "p" })).toBe(false);
  expect(
    produce(pages, (draft) => void fails(() => Forest.move(draft, "b", { after: "p" }), "wrong-kind")),
  ).toEqual(pages);
});

test("it must name a kind or a group", () => {
  fails(() => defineTree(kinds, { root: "pgae" }), "bad-schema", 'Did you mean "page"');
  fails(() => Doc.without("page"), "bad-schema");
});

test("`applyPatch` takes one too, and tells a stale test from a bad patch", () => {
  const { Doc, sample, text } = worlds;
  fails(
    () => applyPatch(Doc, sample(), [{ op: "replace", path: "", value: text("t") }], { root: "page" }),
    "wrong-kind",
  );
  for (const path of ["/children/9", "/children/9/id", "/title/x"]) {
    fails(() => applyPatch(Doc, sample(), [{ op: "test", path, value: 1 }]), "test-failed");
    fails(() => applyPatch(Doc, sample(), [{ op: "replace", path, value: 1 }]), "bad-patch");
  }
});
