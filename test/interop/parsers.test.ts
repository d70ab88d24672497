// Each parser's own output goes through `rewrite` and back to its own printer, with nothing but a declaration.
import { generate } from "@babel/generator";
import { parse as parseBabel } from "@babel/parser";
import * as babel from "@babel/types";
import {
  AST_NODE_TYPES,
  parse as parseTs,
  simpleTraverse,
  type TSESTree,
} from "@typescript-eslint/typescript-estree";
import { visitorKeys } from "@typescript-eslint/visitor-keys";
import { generate as astring } from "astring";
import { Linter, type Rule } from "eslint";
import { KEYS } from "eslint-visitor-keys";
import type * as estree from "estree";
import * as graphql from "graphql";
import { QueryDocumentKeys } from "graphql/language/ast.js";
import type * as hast from "hast";
import { describeTree, REMOVE, type AnyTreeType, type TreeOf } from "kindtree";
import { diff, merge } from "kindtree/changes";
import type * as mdast from "mdast";
import { readFileSync } from "node:fs";
import * as parse5 from "parse5";
import * as prettier from "prettier";
import * as recast from "recast";
import rehypeParse from "rehype-parse";
import rehypeSlug from "rehype-slug";
import rehypeStringify from "rehype-stringify";
import remarkParse from "remark-parse";
import remarkRehype from "remark-rehype";
import remarkStringify from "remark-stringify";
import { unified } from "unified";
import { describe, expect, test } from "vitest";

const read = (file: string) => readFileSync(`node_modules/${file}`, "utf8");
const script = read("acorn/dist/acorn.mjs");
const typescript = read("zod/src/v4/core/schemas.ts");
const markdown = ["micromark", "unified", "remark-rehype"]
  .map((name) => read(`${name}/readme.md`))
  .join("\n");
const html = String(unified().use(remarkParse).use(remarkRehype).use(rehypeStringify).processSync(markdown));

type Print<T extends AnyTreeType> = (tree: TreeOf<T>) => string | Promise<string>;

/** A rewrite with no rules, and one that makes each node anew, both print what the parser's own tree prints. */
async function expectUnchanged<T extends AnyTreeType>(
  Type: T,
  parsed: TreeOf<T>,
  print: Print<T>,
  { thaw = false } = {},
) {
  const results: TreeOf<T>[] = [Type.rewrite(parsed, {}), Type.rewrite(parsed, (node) => ({ ...node }))];
  const printed = [];
  for (const tree of results) {
    expect(Type.equals(tree, parsed)).toBe(true);
    printed.push(await print(thaw ? Type.thaw(tree) : tree));
  }
  // Last, since a printer may write to it.
  const expected = await print(parsed);
  expect(expected.length).toBeGreaterThan(5_000);
  for (const text of printed) expect(text).toBe(expected);
}

const positions = ["start", "end", "loc", ["extra", "parenStart"], ["extra", "trailingComma"]] as const;

describe("Babel", () => {
  const Babel = describeTree<babel.Node>()(babel.VISITOR_KEYS, {
    tag: "type",
    groups: babel.FLIPPED_ALIAS_KEYS,
    meta: [...positions, "comments"],
  });
  const print = (node: babel.Node) => generate(node).code;

  test.each([
    ["JavaScript", script],
    ["TypeScript", typescript],
  ])("prints a large file of %s as it was", (_, code) =>
    expectUnchanged(Babel, parseBabel(code, { sourceType: "module", plugins: ["typescript"] }), print),
  );

  test.each([
    ["JavaScript", script],
    ["TypeScript", typescript],
  ])("a line added to a large file of %s is one operation", (_, code) => {
    const parse = (text: string) => parseBabel(text, { sourceType: "module", plugins: ["typescript"] });
    const patch = diff(Babel, parse(`a();\n${code}`), parse(`/* New. */ first();\na();\n${code}`));
    expect(patch.map(({ op, path }) => [op, path])).toEqual([["add", "/program/body/0"]]);
  });

  test("comments that two sides add merge, and each is printed once", () => {
    const file = (first: string, last: string) =>
      parseBabel(`${first}(a)([1,]);\n// Old.\nb();\nc();\n${last}`);
    const { tree, conflicts } = merge(Babel, file("", ""), file("// Ours.\n", ""), file("", "// Theirs."));
    expect([conflicts, print(tree)]).toEqual([[], "// Ours.\na([1]);\n// Old.\nb();\nc(); // Theirs."]);
  });

  test("prints each comment once after an edit", () => {
    const file = Babel.rewrite(parseBabel("a();\n// between\nb(function () { debugger; });"), {
      Identifier: (node) => ({ ...node, name: node.name.toUpperCase() }),
      DebuggerStatement: (_, cursor) => (cursor.closest("Function") ? REMOVE : undefined),
    });
    expect(print(file)).toBe("A();\n// between\nB(function () {});");
  });
});

describe("typescript-estree", () => {
  const Ts = describeTree<TSESTree.Node>()(visitorKeys, {
    tag: "type",
    meta: ["loc", "range"],
    parent: "parent",
  });
  function parse(code: string): TSESTree.Program {
    const program = parseTs(code, { loc: true, range: true, comment: true });
    simpleTraverse(program, { enter() {} }, true);
    return program;
  }
  /** It has no printer of its own; Prettier prints its trees. */
  function print(code: string, tree: TSESTree.Node): Promise<string> {
    const parser: prettier.Parser<TSESTree.Node> = {
      astFormat: "estree",
      parse: () => tree,
      locStart: ({ range }) => range[0],
      locEnd: ({ range }) => range[1],
    };
    return prettier.format(code, { parser: "given", plugins: [{ parsers: { given: parser } }] });
  }

  test("prints a large file as it was", () =>
    expectUnchanged(Ts, parse(typescript), (tree) => print(typescript, tree), { thaw: true }));

  test("prints an edit, and thaws with its links", async () => {
    const code = "// Loose.\nlet a: any = 1;";
    const program = Ts.rewrite(parse(code), {
      TSAnyKeyword: (node) => ({ ...node, type: AST_NODE_TYPES.TSUnknownKeyword }),
    });
    const thawed = Ts.thaw(program);
    expect(Ts.find(thawed, "VariableDeclarator")?.parent.parent).toBe(thawed);
    expect(await print(code, thawed)).toBe("// Loose.\nlet a: unknown = 1;\n");
  });
});

describe("an ESLint rule", () => {
  const Es = describeTree<estree.Node>()(KEYS, {
    tag: "type",
    meta: ["start", "end", "loc", "range", "tokens"],
    parent: "parent",
  });
  const lint = (code: string, rule: Rule.RuleModule) =>
    new Linter().verifyAndFix(code, {
      plugins: { ours: { rules: { rule } } },
      rules: { "ours/rule": "error" },
    });

  test("prints a large file as it was", async () => {
    const programs: estree.Node[] = [];
    lint(script, { create: () => ({ Program: (node) => void programs.push(node) }) });
    await expectUnchanged(Es, programs[0], (tree) => astring(tree));
  });

  test("edits of two statements are two operations, and merge", () => {
    const programOf = (code: string) => {
      const programs: estree.Node[] = [];
      lint(code, { create: () => ({ Program: (node) => void programs.push(node) }) });
      return programs[0];
    };
    const [base, ours, theirs, both] = ["a(); b();", "a(1); b();", "a(); b(2);", "a(1); b(2);"].map((code) =>
      programOf(`${code} // Note.`),
    );
    expect(diff(Es, base, both)).toHaveLength(2);
    const { tree, conflicts } = merge(Es, base, ours, theirs);
    expect([conflicts, astring(tree)]).toEqual([[], astring(both)]);
  });

  test("reports on ESLint's own nodes, and fixes them by a rewrite", () => {
    const isPower = (node: estree.CallExpression) => astring(node.callee) === "Math.pow";
    const { output, messages } = lint("// Area.\nconst a = Math.pow(Math.pow(x,2), y + 1);", {
      meta: { fixable: "code" },
      create: (context) => ({
        Program(program) {
          const [node] = Es.findAll(program, "CallExpression").filter(isPower);
          if (!node) return;
          const fixed = Es.rewrite(node, {
            CallExpression(call) {
              const [left, right] = call.arguments.filter(
                (operand): operand is estree.Expression => operand.type !== "SpreadElement",
              );
              return isPower(call) ? Es.make.BinaryExpression({ operator: "**", left, right }) : call;
            },
          });
          context.report({
            node,
            message: "Use **.",
            fix: (fixer) => fixer.replaceText(node, astring(fixed)),
          });
        },
      }),
    });
    expect([output, messages]).toEqual(["// Area.\nconst a = (x ** 2) ** (y + 1);", []]);
  });
});

describe("recast", () => {
  const Recast = describeTree<babel.Node>()(babel.VISITOR_KEYS, {
    tag: "type",
    meta: [...positions, "original", "tokens"],
  });
  const parser = { parse: (code: string) => parseBabel(code, { sourceType: "module", tokens: true }) };
  const parse = (code: string): babel.File => recast.parse(code, { parser });
  const print = (tree: babel.Node) => recast.print(tree).code;

  test("prints a large file as it was", () => expectUnchanged(Recast, parse(script), print, { thaw: true }));

  test("keeps the comments and the formatting round an edit", () => {
    const code = (name: string) =>
      `// Head.\nif (  a  ) {\n    f( ${name},  'b' ) // Tail.\n}\n\n\ng( 0x10 )\n`;
    const file = Recast.rewrite(parse(code("old")), {
      Identifier: (node) => (node.name === "old" ? { ...node, name: "fresh" } : node),
    });
    expect(print(Recast.thaw(file))).toBe(code("fresh"));
  });
});

describe("unified", () => {
  const Mdast = describeTree<mdast.Nodes>()({ _: ["children"] }, { tag: "type", meta: ["position"] });
  const Hast = describeTree<hast.Nodes>()({ _: ["children"] }, { tag: "type", meta: ["position"] });
  const remark = unified().use(remarkParse).use(remarkStringify);
  const rehype = unified().use(rehypeParse).use(rehypeStringify);

  test("mdast prints a large file as it was", () =>
    expectUnchanged(Mdast, remark.parse(markdown), (tree) =>
      tree.type === "root" ? remark.stringify(tree) : "",
    ));

  test("hast prints a large file as it was", () =>
    expectUnchanged(Hast, rehype.parse(html), (tree) =>
      tree.type === "root" ? rehype.stringify(tree) : "",
    ));

  test("rewrites stand in a pipeline, before a plugin that mutates", async () => {
    const titleOf = async (url: string) => `About ${url}`;
    const result = await unified()
      .use(remarkParse)
      .use(
        () => (root: mdast.Root) =>
          Mdast.rewriteAsync(root, { link: async (link) => ({ ...link, title: await titleOf(link.url) }) }),
      )
      .use(remarkRehype)
      .use(
        () => (root: hast.Root) =>
          Hast.thaw(
            Hast.rewrite(root, { element: (node) => (node.tagName === "em" ? node.children : node) }),
          ),
      )
      .use(rehypeSlug)
      .use(rehypeStringify)
      .process("# A *fine* day\n\n[Go](/there)");
    expect(String(result)).toBe(
      '<h1 id="a-fine-day">A fine day</h1>\n<p><a href="/there" title="About /there">Go</a></p>',
    );
  });
});

describe("parse5", () => {
  type Node = parse5.DefaultTreeAdapterTypes.Node;
  const Html = describeTree<Node>()(
    { _: ["childNodes", "content"] },
    { tag: "nodeName", meta: ["sourceCodeLocation"], parent: "parentNode" },
  );
  const parse = (text: string) => parse5.parse(text, { sourceCodeLocationInfo: true });
  const print = (tree: Node) => ("childNodes" in tree ? parse5.serialize(tree) : "");

  test("prints a large file as it was", () => expectUnchanged(Html, parse(html), print, { thaw: true }));

  // The printer asks a text's parent whether to escape it.
  test("prints an edit, in a script and in a template too", () => {
    const page = Html.rewrite(
      parse("<script>a < b</script><template><b>a</b></template><p>a &lt; b<!-- c -->"),
      {
        "#comment": () => REMOVE,
        "#text": (text) => ({ ...text, value: text.value.replace("a", "z") }),
        b: (bold) => bold.childNodes,
      },
    );
    expect(print(Html.thaw(page))).toBe(
      "<html><head><script>z < b</script><template>z</template></head><body><p>z &lt; b</p></body></html>",
    );
  });
});

describe("graphql", () => {
  const Gql = describeTree<graphql.ASTNode>()(QueryDocumentKeys, {
    meta: ["loc"],
    single: ["alias", "name", "description", "defaultValue", "typeCondition", "selectionSet"],
  });

  test("an absent alias takes one node, and can go again", () => {
    const query = graphql.parse("{ name }");
    const [field] = Gql.cursors(query, "Field");
    const aliased = Gql.insert(query, Gql.make.Name({ value: "n" }), { into: field.path, slot: "alias" });
    const schema = graphql.buildSchema("type Query { name: String }");
    const run = (document: graphql.DocumentNode) =>
      graphql.executeSync({ schema, document, rootValue: { name: "a" } }).data;
    expect([graphql.print(aliased), run(aliased)]).toEqual(["{\n  n: name\n}", { n: "a" }]);
    expect(run(Gql.remove(aliased, [...field.path, "alias"]))).toEqual({ name: "a" });
  });

  test("prints its own introspection schema and query as they were", () => {
    const schema = graphql.printIntrospectionSchema(graphql.buildSchema("type Query { a: Int }"));
    return expectUnchanged(Gql, graphql.parse(schema + graphql.getIntrospectionQuery()), graphql.print);
  });

  test("prints an edit, which runs, and whose errors point into the source", () => {
    const typename = Gql.make.Field({ name: Gql.make.Name({ value: "__typename" }) });
    const query = Gql.rewrite(graphql.parse("{\n  me { name age }\n}"), {
      SelectionSet: (set, cursor) =>
        cursor.closest("Field") ? { ...set, selections: [...set.selections, typename] } : set,
    });
    expect(graphql.print(query)).toBe("{\n  me {\n    name\n    age\n    __typename\n  }\n}");
    const schema = graphql.buildSchema("type Query { me: User } type User { name: String }");
    expect(graphql.validate(schema, query).map(({ locations }) => locations)).toEqual([
      [{ line: 2, column: 13 }],
    ]);
    const { data } = graphql.executeSync({ schema, document: query, rootValue: { me: { name: "a" } } });
    expect(data).toEqual({ me: { name: "a", __typename: "User" } });
  });
});
