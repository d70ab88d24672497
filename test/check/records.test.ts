// `t.object()`.
import fc from "fast-check";
import { defineTree, t } from "kindtree";
import { arbitrary } from "kindtree/testing";
import { expect, test } from "vitest";
import { expectPlainAndFrozen, failure, fails, leavingAlone } from "../support/laws";

const link = t.object({ to: t.ref(), label: t.string().optional(), tags: t.list(t.string()).default([]) });
const Doc = defineTree(
  { n: { links: t.list(link).default([]), main: link.nullable().optional(), items: t.children() } },
  { id: "id" },
);
const { n } = Doc.make;

test("a record is checked, gets its defaults and is frozen", () => {
  const fields = { id: "a", links: [{ to: "a" }] };
  const node = leavingAlone(fields, () => n(fields));
  expect(node.links).toStrictEqual([{ to: "a", tags: [] }]);
  expectPlainAndFrozen(node);
  expect(Doc.set(node, "a", { main: node.links[0] }).main).toBe(node.links[0]);
  const { issues } = failure(() => n({ links: [{ lable: "x" }, []], main: { to: "a", tags: null } }));
  expect(issues.map(({ code, path }) => `${code} ${path}`)).toEqual([
    "missing-field links,0,to",
    "unknown-field links,0,lable",
    "invalid-field links,1",
    "invalid-field main,tags",
  ]);
});

test("its references are followed, and its other strings are not", () => {
  const tree = n({
    id: "a",
    links: [{ to: "b", label: "b" }],
    main: { to: "gone" },
    items: [n({ id: "b" })],
  });
  expect(Doc.refs(tree).map(({ field, id }) => [field, id])).toEqual([
    ["links", "b"],
    ["main", "gone"],
  ]);
  const copy = Doc.duplicate(tree);
  expect([copy.links, copy.main]).toEqual([[{ to: copy.items[0].id, label: "b", tags: [] }], tree.main]);
});

test("random trees have records whose references lead somewhere", () => {
  const trees = fc.sample(arbitrary(Doc), { numRuns: 20, seed: 1 });
  expect(trees.flatMap((tree) => Doc.refs(tree)).length).toBeGreaterThan(0);
  expect(trees.flatMap((tree) => Doc.refs(tree, { dangling: true }))).toEqual([]);
});

test.each([
  () => t.object({ child: t.child() }),
  () => t.object({ constructor: t.string() }),
  () => t.object([]),
  () => defineTree({ n: { link } }),
  () => defineTree({ n: { box: t.object({ size: t.number().default("big") }) } }),
])("a bad declaration is refused (%#)", (declare) => {
  fails(declare, "bad-schema");
});
