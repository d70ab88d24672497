import { defineTree, structuredCopy, t } from "kindtree";
import { describe, expect, test } from "vitest";
import { clone, fails, failure, leavingAlone } from "../support/laws";
import { Doc, Expr, Md, page, sample, text } from "../support/worlds";
const faults = (result) => result.issues.map(({ code, path }) => `${code} ${path.join("/")}`);

describe("parse", () => {
  test("lists each fault with its path, up to 100", () => {
    const input = clone(sample());
    input.children[0].children[1].kind = "video";
    input.children[1].colour = "red";
    input.children[2].id = "a1";
    expect(faults(leavingAlone(input, () => Doc.safeParse(input)))).toEqual([
      "unknown-kind children/0/children/1",
      "unknown-field children/1/colour",
      "duplicate-id children/2",
    ]);
    expect(failure(() => Doc.parse({ ...page(), children: Array(500).fill(1) })).issues).toHaveLength(100);
    expect(failure(() => Doc.parse({ ...page(), children: Array(500).fill(text("a")) })).issues).toHaveLength(
      100,
    );
  });

  test("a cycle is an issue, through slots or through data", () => {
    const input = clone(sample());
    input.children[0].title = 1;
    input.children[1].children.push(input.children[1]);
    expect(faults(Doc.safeParse(input))).toEqual([
      "invalid-field children/0/title",
      "cycle children/1/children/1",
    ]);
    const ast = { type: "root", children: [{ type: "text" }] };
    ast.children[0].parent = ast;
    expect(faults(Md.safeParse(ast))).toEqual(["cycle children/0/parent"]);
  });

  test("gives an immutable tree back as it is, and checks the root's kind", () => {
    const tree = sample();
    expect(Doc.safeParse(tree, { root: "page" }).value).toBe(tree);
    fails(() => Doc.parse(tree, { root: "block" }), "wrong-kind", /"page"; expected "block"/);
    fails(() => Doc.parse(structuredCopy({ kind: "text" })), "missing-field");
  });

  test("a tree type is a Standard Schema, and so a field of another", () => {
    expect(Doc["~standard"].validate(clone(sample()))).toEqual({ value: sample() });
    const Cell = defineTree({ cell: { formula: t.from(Expr) } });
    expect(faults(Cell.safeParse({ kind: "cell", formula: { kind: "neg", of: { kind: "num" } } }))).toEqual([
      "invalid-field formula/of/value",
    ]);
  });
});
