import { parseSync, printSync } from "@swc/core";
import { describeTree, REMOVE } from "kindtree";
import type { Nodes } from "mdast";
import type {
  MdxJsxAttribute,
  MdxJsxAttributeValueExpression,
  MdxJsxExpressionAttribute,
} from "mdast-util-mdx";
import { readFileSync } from "node:fs";
import remarkMdx from "remark-mdx";
import remarkParse from "remark-parse";
import remarkStringify from "remark-stringify";
import { unified } from "unified";
import { describe, expect, test } from "vitest";
import { Swc } from "../../examples/swc.js";
import { countTagged, editAndMerge } from "./support.js";

describe("SWC", () => {
  const parse = (code: string) => parseSync(code, { syntax: "typescript", tsx: true, decorators: true });

  test("arguments keep their wrappers through edits and a merge", () => {
    const merged = editAndMerge(
      Swc,
      parse("f(a, ...rest); g(1); class A { m(x) { debugger; return [x, , ...y]; } }"),
      (module) =>
        Swc.rewrite(module, {
          DebuggerStatement: () => REMOVE,
          Identifier: (node) => (node.value === "y" ? { ...node, value: "z" } : node),
        }),
      (module) => {
        const [rest] = Swc.cursors(module, (node) => node.type === "Identifier" && node.value === "rest");
        return Swc.move(module, rest, {
          before: ["body", 1, "expression", "arguments", 0, "expression"],
        });
      },
    );
    if (merged.type !== "Module") expect.unreachable();
    expect(printSync(merged, { minify: true }).code).toBe("f(a);g(...rest,1);class A{m(x){return[x,,...z]}}");
  });

  const rare = `
    import a, * as b from "a" with { type: "json" }; import c = require("c"); import d = a.b; export default class {}
    export * as e from "e"; export { c as f };
    @g class H<T> extends I<T> implements J { @k l: 1 = 1; #m = 2; static { n; } constructor(private o) { super(); } @p get q() {} #r(this: H) {} [s: string]: 1 }
    enum U { V = 1 } namespace W.X { let y: import("y").Z<1>, z: \`a\${1}\`; }
    function is(v): asserts v is 1 { w: for (const { a = 1, b: [c, ...d] } of tag<1>\`x\${y}\`) continue w; }
    ({ get a() {}, set a(v) {}, b() {}, [c]: 1n, ...d }), /x/g, import.meta, a?.(1)!, <a.b c:d="1" {...e}><>{f}</></a.b>;`;

  test.each([
    ["acorn", readFileSync("node_modules/acorn/dist/acorn.mjs", "utf8")],
    ["zod", readFileSync("node_modules/zod/src/v4/core/schemas.ts", "utf8")],
    ["rare syntax", rare],
  ])("each node of %s is reached, and prints as it did", (_, code) => {
    const module = parse(code);
    expect(Swc.findAll(module, () => true)).toHaveLength(countTagged(module, "type"));
    expect(printSync(Swc.rewrite(module, (node) => ({ ...node }))).code).toBe(printSync(module).code);
  });
});

test("MDX", () => {
  type Attribute = MdxJsxAttribute | MdxJsxExpressionAttribute | MdxJsxAttributeValueExpression;
  const Mdx = describeTree<Nodes | Attribute>()(
    { mdxJsxAttribute: ["value"], _: ["attributes", "children"] },
    { tag: "type", scalars: true },
  );
  const processor = unified().use(remarkParse).use(remarkMdx).use(remarkStringify);
  const root = processor.parse(
    '# Sales\n\n<Chart title="2024" year={2024} {...rest} wide>\n  Some *words*\n</Chart>\n',
  );
  expect(Mdx.findAll(root, () => true)).toHaveLength(countTagged(root, "type", ["data"]));

  const merged = editAndMerge(
    Mdx,
    root,
    (tree) =>
      Mdx.rewrite(tree, {
        mdxJsxAttributeValueExpression: (node) => node.value,
        emphasis: (node) => node.children,
      }),
    (tree) =>
      Mdx.insert(tree, Mdx.make.mdxJsxAttribute({ name: "id", value: "a" }), {
        into: ["children", 1],
        slot: "attributes",
        index: 0,
      }),
  );
  if (merged.type !== "root") expect.unreachable();
  expect(processor.stringify(merged)).toBe(
    '# Sales\n\n<Chart id="a" title="2024" year="2024" {...rest} wide>\n  Some words\n</Chart>\n',
  );
});
