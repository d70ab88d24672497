// Trees that are made of classes: what becomes of each as it is, and the conversion that the docs give.
import { describeTree, REMOVE } from "kindtree";
import { diff } from "kindtree/changes";
import * as math from "mathjs/number";
import postcss from "postcss";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { CST, isMap, isPair, isSeq, parseDocument, Parser } from "yaml";

describe("PostCSS", () => {
  const Css = describeTree({ _: ["nodes"] }, { tag: "type", meta: ["source"], parent: "parent" });
  const sheet = (color: string) =>
    `/* Top. */\n@import "a";\n@media print {\n  a,b { color : ${color} !important; --x:1 }\n}\n`;

  test("loads as it is, and `fromJSON` gives its classes back", () => {
    const edited = Css.rewrite(Css.parse(postcss.parse(sheet("red"))), {
      decl: (decl) => (decl.prop === "color" ? { ...decl, value: "blue" } : decl),
    });
    expect(postcss.fromJSON(edited).toString()).toBe(sheet("blue"));
    expect(
      diff(Css, edited, Css.parse(postcss.parse(`\n${sheet("green")}`)))
        .map(({ path }) => path)
        .sort(),
    ).toEqual(["/nodes/0/raws", "/nodes/2/nodes/0/nodes/0/value"]);
  });

  test("a rule that reads a getter is refused", () => {
    const Typed = describeTree<postcss.AnyNode>()(
      { _: ["nodes"] },
      { tag: "type", meta: ["source"], parent: "parent" },
    );
    const root = postcss.parse(sheet("red"));
    expect(Typed.find(root, "rule")?.selectors).toEqual(["a", "b"]);
    expect(() => Typed.rewrite(root, { rule: (rule) => (rule.selectors ? REMOVE : rule) })).toThrow(
      /selectors/,
    );
  });
});

describe("mathjs", () => {
  const text = "f(x) = x ^ 2; a = { b: abs(x), c: x > 1 ? -x : 0 }; a.b + a.c + f(x)";

  test("its copies keep their tags, but have no methods", () => {
    const Plain = describeTree({ _: "auto" }, { tag: "type" });
    const copy = Plain.parse(math.parse("x + 1"));
    expect(Plain.findAll(copy, () => true).map(({ type }) => type)).toEqual([
      "OperatorNode",
      "SymbolNode",
      "ConstantNode",
    ]);
    expect("evaluate" in copy).toBe(false);
  });

  test("its JSON has every node, and revives", () => {
    const Formula = describeTree(
      { ObjectNode: [["properties", "*"]], BlockNode: [["blocks", "*", "node"]], _: "auto" },
      { tag: "mathjs" },
    );
    const parsed = math.parse(text);
    const formula = Formula.decode(JSON.stringify(parsed, math.replacer));
    const renamed = Formula.rewrite(formula, {
      SymbolNode: (node) => (node.name === "x" ? { ...node, name: "y" } : node),
    });
    const revived: math.MathNode = JSON.parse(Formula.encode(renamed), math.reviver);
    expect(String(revived)).toBe(String(parsed).replace(/(?<!^f\()\bx\b/g, "y"));
    expect(revived.evaluate({ y: 3 }).entries).toEqual([9]);
  });
});

describe("TypeScript", () => {
  const parse = (code: string) => ts.createSourceFile("a.ts", code, ts.ScriptTarget.Latest, true);

  test("is read in place, and a rule that reads `text` is refused", () => {
    const Ts = describeTree({ _: "auto" }, { meta: ["pos", "end"], parent: "parent" });
    const statement: unknown = parse("f(x);").statements[0];
    const given = statement as Parameters<typeof Ts.print>[0];
    expect(Ts.findAll(given, ts.SyntaxKind.Identifier).map(({ text }) => text)).toEqual(["f", "x"]);
    expect(() => Ts.rewrite(given, (node) => (node.text === "x" ? REMOVE : node))).toThrow(/text/);
  });

  test("converts, and then compares by its syntax", () => {
    type Syntax = { kind: string; text?: string; children: Syntax[] };
    function toSyntax(node: ts.Node): Syntax {
      const children = node.getChildren().map(toSyntax);
      return { kind: ts.SyntaxKind[node.kind], text: children.length ? undefined : node.getText(), children };
    }
    const Ts = describeTree<Syntax>()({ _: ["children"] });
    const changes = (a: string, b: string) => diff(Ts, toSyntax(parse(a)), toSyntax(parse(b)));
    expect(changes("let a: T = f(x)", "let a:T=f( y )")).toMatchObject([{ op: "replace", value: "y" }]);
    for (const [a, b] of [
      ["let a", "const a"],
      ["-a", "+a"],
      ["a + b", "a - b"],
      ["import type { A } from 'a'", "import { A } from 'a'"],
    ])
      expect(changes(a, b), a).not.toEqual([]);
  });
});

describe("yaml", () => {
  const text = "# Top.\na:   b # Why.\nc:\n  - d\n  - { e: f }\n";

  test("a document, whose kinds are classes, is refused", () => {
    const Doc = describeTree(
      { map: ["items"], seq: ["items"], pair: ["key", "value"], scalar: [] },
      { untagged: (node) => (isMap(node) ? "map" : isSeq(node) ? "seq" : isPair(node) ? "pair" : "scalar") },
    );
    expect(() => Doc.parse(parseDocument(text).contents)).toThrow(/Convert each node/);
  });

  test("its concrete syntax tree is edited, and keeps the formatting", () => {
    const Yaml = describeTree<CST.Token>()(
      {
        document: ["value"],
        _: [
          ["items", "*", "key"],
          ["items", "*", "value"],
        ],
      },
      { tag: "type", meta: ["offset"], forest: true },
    );
    const loud = Yaml.rewrite([...new Parser().parse(text)], {
      scalar: (node) => ({ ...node, source: node.source.toUpperCase() }),
    });
    expect(loud.map(CST.stringify).join("")).toBe("# Top.\nA:   B # Why.\nC:\n  - D\n  - { E: F }\n");
  });
});
