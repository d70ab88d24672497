// npm run example examples/codemod.ts FILE: shows, as a diff, the file without its debugging and with `**` for Math.pow.
// recast prints each node that is still like its `original` as it was written, so comments and formatting stay.
import { parse } from "@babel/parser";
import * as babel from "@babel/types";
import { createPatch, FILE_HEADERS_ONLY } from "diff";
import { describeTree, REMOVE, type Cursor } from "kindtree";
import * as recast from "recast";
import { readWith } from "./script.js";

if (process.argv.length !== 3) {
  console.error("Usage: tsx examples/codemod.ts FILE");
  process.exit(1);
}

const Js = describeTree<babel.Node>()(babel.VISITOR_KEYS, {
  tag: "type",
  meta: ["start", "end", "loc", "original", "tokens"],
});

const parser = {
  parse: (code: string) =>
    parse(code, { sourceType: "unambiguous", allowReturnOutsideFunction: true, tokens: true }),
};
const { source, file } = readWith(process.argv[2], (source): { source: string; file: babel.File } => ({
  source,
  file: recast.parse(source, { parser }),
}));

/** recast keeps a node's comments in a field that Babel's types lack. */
function commentsOf(node: babel.Node): { comments: unknown } | undefined {
  return "comments" in node && node.comments ? { comments: node.comments } : undefined;
}

/** Whether a node is a call such as `console.log(…)`. */
function calls(node: babel.Node, name: string): boolean {
  return node.type === "CallExpression" && babel.matchesPattern(node.callee, name);
}

/** `if (x) debugger;` needs a statement in its place. In a list, recast prints an empty one as its comments alone. */
function drop({ node, index }: Cursor<babel.Node>): babel.Node | typeof REMOVE {
  const kept = commentsOf(node);
  if (index === undefined) return { ...babel.blockStatement([]), ...kept };
  return kept ? { ...babel.emptyStatement(), ...kept } : REMOVE;
}

const tidy = Js.rewrite(file, {
  DebuggerStatement: (_, cursor) => drop(cursor),
  ExpressionStatement: (node, cursor) => (calls(node.expression, "console.log") ? drop(cursor) : node),
  CallExpression(node) {
    const [left, right, ...more] = node.arguments;
    const isPower = calls(node, "Math.pow") && more.length === 0;
    if (!isPower || !babel.isExpression(left) || !babel.isExpression(right)) return node;
    return { ...babel.binaryExpression("**", left, right), ...commentsOf(node) };
  },
});

const { code } = recast.print(Js.thaw(tidy));
if (code !== source)
  process.stdout.write(
    createPatch(process.argv[2], source, code, undefined, undefined, { headerOptions: FILE_HEADERS_ONLY }),
  );
