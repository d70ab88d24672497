// What goes by identity after `share` and `merge`: Babel's comments, and nodes with `once`.
import { generate } from "@babel/generator";
import { parse } from "@babel/parser";
import { VISITOR_KEYS } from "@babel/types";
import { describeTree } from "kindtree";
import { merge } from "kindtree/changes";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

const Babel = describeTree(VISITOR_KEYS, {
  tag: "type",
  meta: ["start", "end", "loc", ["extra", "parenStart"], ["extra", "trailingComma"]],
});
const js = (code) => Babel.parse(parse(code, { sourceType: "module" }));
const commentsIn = (code) =>
  parse(code, { sourceType: "module" }).comments.map(({ value }) => value.replace(/\s+/g, " "));
const printed = (tree) => commentsIn(generate(tree).code);

test.each([
  ["a();\n// N\nb();", "a(1);\n// N\nb();"],
  ["a();\n// N\nb();", "a();\n// N\nb(1);"],
  ["a();\n// N\nb();", "a();\n// N\nx();\n// N\nb();"],
  ["a();\n// N\nx();\n// N\nb();", "a();\n// N\nb();"],
])("share from %j to %j prints each comment once", (before, after) => {
  expect(printed(Babel.share(js(before), js(after)))).toEqual(commentsIn(after));
});

test("share keeps the node that did not change", () => {
  const before = js("a();\n// N\nb();");
  expect(Babel.share(before, js("a(1);\n// N\nb();")).program.body[1]).toBe(before.program.body[1]);
});

test("a real file keeps its comments through share and merge", () => {
  const code = readFileSync("node_modules/estree-walker/src/sync.js", "utf8");
  const [base, ours, theirs] = [
    code,
    code.replaceAll("= false;", "= 0;"),
    code.replaceAll("if (node) {", "first(); if (node) {").replace("if (this.enter)", "if (this.come)"),
  ].map(js);
  expect(commentsIn(code).length).toBeGreaterThan(10);
  expect(printed(Babel.share(base, theirs))).toEqual(printed(theirs));
  expect(printed(merge(Babel, base, ours, theirs).tree)).toEqual(printed(theirs));
  expect(printed(merge(Babel, base, theirs, ours).tree)).toEqual(printed(theirs));
});

test("a comment beside their insert is printed once, whichever side is ours", () => {
  const [base, ours, theirs] = ["// N\na();\nb();", "// N\na();\nb(1);", "x();\n// N\na();\nb();"].map(js);
  expect(
    [merge(Babel, base, ours, theirs), merge(Babel, base, theirs, ours)].map(({ tree }) => printed(tree)),
  ).toEqual([[" N"], [" N"]]);
});

test.each(["", "z();", "z(1);"])(
  "removing what stands between equal comments leaves one, beside %j",
  (end) => {
    const code = (middle, last) => `a();\n// N\n${middle}b();\nc();\n${last}`;
    const [base, other, removed] = [
      code("x();\n// N\n", "z();"),
      code("x();\n// N\n", end),
      code("", "z();"),
    ].map(js);
    expect(printed(merge(Babel, base, other, removed).tree)).toEqual([" N"]);
    expect(printed(merge(Babel, base, removed, other).tree)).toEqual([" N"]);
  },
);

test("with once, no node stands twice, and the first place keeps the old one", () => {
  const Slate = describeTree({ text: [], _: ["children"] }, { tag: "type", untagged: "text", forest: true });
  const block = (type) => ({ type, children: [{ text: "" }] });
  const before = Slate.parse([block("p")]);
  const next = [block("p"), block("p"), block("h1")];
  const count = (tree) => new Set(Slate.findAll(tree, () => true)).size;
  const [shared, once] = [Slate.share(before, next), Slate.share(before, next, { once: true })];
  expect([count(shared), count(once), once]).toEqual([3, 6, next]);
  expect(once[0]).toBe(before[0]);
  expect(Slate.share(once, next, { once: true })).toBe(once);
});
