// npx tsx examples/codemod.ts FILE: prints the file without its debugging, and with `**` for Math.pow.
import type { AnyNode, Expression } from "acorn";
import { generate } from "astring";
import { REMOVE, type Cursor } from "kindtree";
import { Js, readScript } from "./script.js";

if (process.argv.length !== 3) {
  console.error("Usage: tsx examples/codemod.ts FILE");
  process.exit(1);
}

/** The arguments of a call such as `object.method(…)`. */
function argumentsOf(node: AnyNode, object: string, method: string): AnyNode[] | undefined {
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression" || node.callee.computed)
    return undefined;
  const isNamed = (part: AnyNode, name: string): boolean => part.type === "Identifier" && part.name === name;
  return isNamed(node.callee.object, object) && isNamed(node.callee.property, method)
    ? node.arguments
    : undefined;
}

/** A list can lose a statement, but `if (x) debugger;` needs one in its place. */
function drop({ node: { start, end }, index }: Cursor<AnyNode>): AnyNode | typeof REMOVE {
  return index === undefined ? Js.make.EmptyStatement({ start, end }) : REMOVE;
}

const tidy = Js.rewrite(readScript(process.argv[2]), {
  DebuggerStatement: (_, cursor) => drop(cursor),
  ExpressionStatement: (node, cursor) =>
    argumentsOf(node.expression, "console", "log") ? drop(cursor) : node,
  CallExpression(node) {
    const operands = argumentsOf(node, "Math", "pow");
    if (operands?.length !== 2 || operands.some(({ type }) => type === "SpreadElement")) return node;
    const [left, right] = operands as Expression[];
    return Js.make.BinaryExpression({ operator: "**", left, right, start: node.start, end: node.end });
  },
});

process.stdout.write(generate(tidy));
