// Compiled, never run. Parsers' trees, on the types that the parsers publish.
import { parse as parseBabel } from "@babel/parser";
import * as babel from "@babel/types";
import { AST_NODE_TYPES, type TSESTree } from "@typescript-eslint/typescript-estree";
import { visitorKeys } from "@typescript-eslint/visitor-keys";
import * as graphql from "graphql";
import { QueryDocumentKeys } from "graphql/language/ast.js";
import type * as hast from "hast";
import { describeTree, REMOVE, type Cursor } from "kindtree";
import type { DefaultTreeAdapterTypes as html } from "parse5";
import { exactly } from "./support.js";

const Babel = describeTree<babel.Node>()(babel.VISITOR_KEYS, {
  tag: "type",
  groups: babel.FLIPPED_ALIAS_KEYS,
});
const file = parseBabel("");
exactly<typeof file>()(Babel.rewrite(file, { DebuggerStatement: () => REMOVE, Function: (node) => node }));
exactly<babel.Node>()(Babel.rewrite(babel.identifier("a"), {}));
exactly<babel.Identifier[]>()(Babel.findAll(file, "Identifier"));
exactly<babel.Node[]>()(Babel.findAll(file, "Expression"));
Babel.walk(file, {
  Identifier: (node) => exactly<babel.Identifier>()(node),
  Loop: (node) => exactly<babel.Node>()(node),
});
Babel.fold<number>({ BinaryExpression: (node) => node.left + node.right, _: () => 0 });

// Tags that are members of an enum go by those members and by their values.
const Ts = describeTree<TSESTree.Node>()(visitorKeys, {
  tag: "type",
  meta: ["loc", "range"],
  parent: "parent",
  groups: { loop: ["ForStatement", AST_NODE_TYPES.WhileStatement] },
});
declare const program: TSESTree.Program;
exactly<TSESTree.Identifier[]>()(Ts.findAll(program, "Identifier"));
exactly<TSESTree.Identifier[]>()(Ts.findAll(program, AST_NODE_TYPES.Identifier));
exactly<(TSESTree.ForStatement | TSESTree.WhileStatement)[]>()(Ts.findAll(program, "loop"));
Ts.kinds satisfies readonly AST_NODE_TYPES[];
Ts.walk(program, { [AST_NODE_TYPES.Identifier]: (node) => node.name, Literal: (node) => node.raw });
// @ts-expect-error There is no such kind.
Ts.findAll(program, "Identifer");
// @ts-expect-error There is no such kind.
describeTree<TSESTree.Node>()(visitorKeys, { tag: "type", groups: { loop: ["ForStatment"] } });

const Gql = describeTree<graphql.ASTNode>()(QueryDocumentKeys);
const query = graphql.parse("");
exactly<graphql.DocumentNode>()(Gql.rewrite(query, { Field: (node) => ({ ...node, alias: node.name }) }));
exactly<graphql.FieldNode[]>()(Gql.findAll(query, graphql.Kind.FIELD));
exactly<graphql.NameNode>()(Gql.create(graphql.Kind.NAME, { value: "" }));
Gql.produce(query, (draft) => void (Gql.find(draft, "Name")!.value = ""));

const Hast = describeTree<hast.Nodes>()({ _: ["children"] }, { tag: "type" });
declare const root: hast.Root;
exactly<hast.Root>()(Hast.rewrite(root, { element: (node) => node.children }));

// An element's tag is any string, and the other nodes' are literals.
const Html = describeTree<html.Node>()(
  { template: ["content"], _: ["childNodes"] },
  { tag: "nodeName", parent: "parentNode", meta: ["sourceCodeLocation"] },
);
declare const page: html.Document;
exactly<html.Node>()(Html.parse(0));
exactly<html.TextNode[]>()(Html.findAll(page, "#text"));
exactly<html.Element[]>()(Html.findAll(page, "a"));
exactly<html.Node[]>()(Html.findAll(page, String()));
exactly<html.Document>()(
  Html.rewrite(page, {
    "#text": (node) => exactly<html.TextNode>()(node),
    a: (node) => exactly<html.Element>()(node),
    _: (node) => exactly<html.Node>()(node),
  }),
);
// @ts-expect-error A handler gives a string.
Html.method<string>({ a: () => 0 });
exactly<html.TextNode>()(Html.make["#text"]({ value: "" }));
exactly<html.Document>()(Html.thaw(page));

// A link to the parent is no slot.
exactly<TSESTree.Program>()(Ts.rewrite(program, {}));
Ts.fold<number>({
  // @ts-expect-error It is dropped.
  Identifier: (node) => node.parent,
  _: () => 0,
});

// A test as a list, and the way up.
type Functions = babel.FunctionDeclaration | babel.ArrowFunctionExpression;
exactly<Functions[]>()(Babel.findAll(file, ["FunctionDeclaration", "ArrowFunctionExpression"]));
const [cursor] = Babel.cursors(file, ["FunctionDeclaration", "ArrowFunctionExpression"]);
exactly<Cursor<babel.Node, Functions>>()(cursor);
exactly<Cursor<babel.Node>[]>()(cursor.ancestors);
exactly<Functions | undefined>()(cursor.closest(["FunctionDeclaration", "ArrowFunctionExpression"])?.node);
exactly<babel.Node | undefined>()(cursor.closest("Loop")?.node);
exactly<babel.Loop | undefined>()(cursor.closest((node): node is babel.Loop => babel.isLoop(node))?.node);
exactly<TSESTree.Program | undefined>()(Ts.cursor(program, [])?.closest("Program")?.node);
cursor satisfies Cursor<object>;
// @ts-expect-error There is no such kind.
Ts.findAll(program, ["Literal", "Identifer"]);

exactly<Promise<hast.Root>>()(
  Hast.rewriteAsync(
    root,
    { text: async (node) => node, comment: () => REMOVE, element: async () => REMOVE },
    { signal: AbortSignal.abort() },
  ),
);
graphql.print(Gql.thaw(query));
