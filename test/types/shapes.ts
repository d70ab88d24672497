// Compiled, never run. Shapes, on the types that their owners publish.
import type { Data, Slot } from "@puckeditor/core";
import type * as swc from "@swc/core";
import type { JSONContent } from "@tiptap/core";
import type { JSONSchema7 } from "json-schema";
import {
  defineTree,
  describeTree,
  t,
  type Cursor,
  type NodeOf,
  type Path,
  type Place,
  type TreeOf,
} from "kindtree";
import { applyPatch, diff, merge } from "kindtree/changes";
import { arbitrary } from "kindtree/testing";
import type {
  SerializedEditorState,
  SerializedElementNode,
  SerializedRootNode,
  SerializedTextNode,
} from "lexical";
import type * as mdast from "mdast";
import type {
  MdxJsxAttribute,
  MdxJsxAttributeValueExpression,
  MdxJsxExpressionAttribute,
} from "mdast-util-mdx";
import type { Descendant } from "slate";
import type { Leaf, Link } from "./slate.js";
import { exactly } from "./support.js";

// A file explorer: a forest with no tag.
interface Item {
  id: string;
  name: string;
  children?: Item[];
}
const Files = describeTree<Item>()({ item: ["children"] }, { untagged: "item", id: "id", forest: true });
declare const items: Item[];
const item = exactly<Item>()(Files.make.item({ name: "" }));
exactly<Item[]>()(null! as TreeOf<typeof Files>);
exactly<Item[]>()(Files.parse(0, { root: "item" }));
exactly<Item[]>()(Files.insert([], item, { into: [] }));
exactly<Item[]>()(Files.set(items, "a", { name: "" }));
exactly<Item[]>()(Files.rewrite(items, { item: (node) => ({ ...node, name: "" }) }));
exactly<Item[]>()(Files.produce(items, (draft) => void draft.push(item)));
exactly<Item[]>()(Files.produce((draft) => void draft.pop())(items));
exactly<Item[]>()(applyPatch(Files, items, diff(Files, items, [])));
exactly<Item[]>()(merge(Files, items, items, items).tree);
exactly<Item[]>()(Files.findAll(item, "item"));
exactly<Item>()(Files.duplicate(item));
exactly<Item[]>()(Files.duplicate(items));
exactly<Cursor<Item> | undefined>()(Files.cursor(items, [0]));
const count = Files.fold<number>({
  item: (node) => exactly<number[] | undefined>()(node.children)?.[0] ?? 1,
});
exactly<number[]>()(count(items));
exactly<number>()(count(item));
// @ts-expect-error An edit takes the whole forest.
Files.remove(item, "a");
// @ts-expect-error There is one kind.
Files.find(items, "folder");

const Sorted = describeTree<Item>()(
  { folder: ["children"], file: [] },
  { untagged: (node) => (exactly<Item>()(node).children ? "folder" : "file") },
);
exactly<readonly ("folder" | "file")[]>()(Sorted.kinds);
// @ts-expect-error The table lacks `file`.
Sorted.method<number>({ folder: () => 0 });

// A defined forest.
const Rows = defineTree({ row: { children: t.children() }, rule: {} }, { forest: true });
type Row = NodeOf<typeof Rows, "row">;
const rows = exactly<Row[]>()(Rows.parse([], { root: "row" }));
exactly<Row[]>()(Rows.remove(rows, [0]));
exactly<NodeOf<typeof Rows>[]>()(Rows.insert(rows, Rows.make.rule(), { into: [] }));
exactly<NodeOf<typeof Rows>[]>()(Rows.replace(rows, [0], Rows.make.rule()));
Rows.extend({ gap: {} }).parse([]).length satisfies number;
Rows.produce(rows, (draft) => void (Rows.get(draft, [0], "row")!.children = []));
// @ts-expect-error Outside a recipe, a node is readonly.
Rows.get(rows, [0], "row")!.children = [];
arbitrary(Rows, { root: "row" }).map(exactly<Row[]>());

// Slate, with the types that an application declares for it.
const Slate = describeTree<Descendant>()(
  { text: [], _: ["children"] },
  { tag: "type", untagged: "text", forest: true },
);
declare const value: Descendant[];
exactly<Leaf[]>()(Slate.findAll(value, "text"));
exactly<Link[]>()(Slate.findAll(value, "link"));
exactly<Descendant[]>()(Slate.set(value, [0], "text", { bold: true }));
exactly<Leaf>()(Slate.make.text({ text: "" }));
Slate.fold<string>({
  text: (leaf) => leaf.text,
  link: (link) => link.url + exactly<string[]>()(link.children).join(""),
  paragraph: (paragraph) => paragraph.children.join(""),
});
// @ts-expect-error The table lacks `text`.
Slate.method<number>({ paragraph: () => 0, link: () => 0 });
// @ts-expect-error Some members lack the tag, so `untagged` must name their kind.
describeTree<Descendant>()({ _: ["children"] }, { tag: "type" });

// Slate's own types, which declare no tag.
type Plain = { children: Plain[] } | { text: string };
const Bare = describeTree<Plain>()(
  { text: [], _: ["children"] },
  { tag: "type", untagged: "text", forest: true },
);
exactly<Plain[]>()(Bare.findAll([], "paragraph"));

// Puck: slots and ids in `props`.
type Components = { Heading: { title: string }; Columns: { gap: number; items: Slot } };
type Component = Data<Components>["content"][number];
const Page = describeTree<Component>()(
  { Columns: [["props", "items"]], _: [] },
  { tag: "type", id: ["props", "id"], forest: true },
);
declare const data: Data<Components>;
const heading = Page.make.Heading({ props: { title: "" } });
exactly<string>()(heading.props.id);
data.content = Page.insert(data.content, heading, { into: "a", slot: ["props", "items"] });
exactly<string | readonly ["props", "items"] | undefined>()(Page.cursor(data.content, "a")?.slot);
Page.move(data.content, Page.cursor(data.content, "a")!, { into: "b", slot: Page.cursor(heading, [])?.slot });
Page.fold<string>({
  Heading: ({ props }) => props.title,
  Columns: ({ props }) => exactly<number>()(props.gap) + exactly<string[]>()(props.items).join(""),
});
declare const path: Path;
declare const place: Place<Component>;
Page.move(data.content, "a", { into: "b", slot: path });
Page.move(data.content, "a", place);
// @ts-expect-error No kind has this slot.
Page.move(data.content, "a", { into: "b", slot: ["props", "itmes"] });
// @ts-expect-error The slot is a path.
Page.move(data.content, "a", { into: "b", slot: "items" });
// @ts-expect-error A heading needs its title.
Page.make.Heading({ props: {} });

const LoosePage = describeTree(
  { Columns: [["props", "items"]], _: [] },
  { tag: "type", id: ["props", "id"], forest: true },
);
data.content = LoosePage.move(data.content, "a", { into: "b", slot: ["props", "items"] });
exactly<string | Path | undefined>()(LoosePage.cursor(data.content, "a")?.slot);
exactly<string | undefined>()(describeTree({ _: ["children"] }).cursor({ kind: "a" }, [])?.slot);
describeTree({ _: ["children"] }, { untagged: (node) => (node.children ? "folder" : "file") }).walk(
  item,
  () => {},
);

// Tiptap: any tag, and an index signature that a list and a mark both fit.
const Tip = describeTree<JSONContent>()({ _: ["content"] }, { tag: "type", id: ["attrs", "id"] });
declare const json: JSONContent;
exactly<JSONContent>()(Tip.insert(json, Tip.create("paragraph"), { into: [], slot: "content" }));
exactly<JSONContent[]>()(Tip.findAll(json, "paragraph"));
Tip.fold<string>({
  text: (node) => exactly<JSONContent["marks"]>()(node.marks)?.[0].type ?? node.text ?? "",
  _: (node) => (exactly<string[] | undefined>()(node.content) ?? []).join(""),
});
// @ts-expect-error A handler gives a string.
Tip.fold<string>({ text: () => 0 });

// Lexical: its children are typed as the base of all nodes, and its tags as strings.
type Lexical = SerializedElementNode | SerializedTextNode;
const Lex = describeTree<Lexical>()({ _: ["children"] }, { tag: "type" });
declare const state: SerializedEditorState;
exactly<SerializedRootNode>()(Lex.remove(state.root, ["children", 0]));
Lex.fold<string>({ _: (node) => ("text" in node ? node.text : exactly<string[]>()(node.children).join("")) });

// SWC: each argument stands in a wrapper.
type SwcNode = swc.Program | swc.ModuleItem | swc.Expression;
const Swc = describeTree<SwcNode>()(
  {
    Module: ["body"],
    CallExpression: ["callee", ["arguments", "*", "expression"]],
    ArrayExpression: [["elements", "*", "expression"]],
    _: [],
  },
  { tag: "type" },
);
declare const module: swc.Module;
exactly<swc.Module>()(Swc.rewrite(module, { CallExpression: (call) => call.arguments[0].expression }));
Swc.move(module, [], { into: [], slot: ["arguments", 0, "expression"] });
Swc.fold<string>({
  CallExpression: ({ callee, arguments: [first] }) =>
    exactly<string>()(callee) + exactly<{ spread?: swc.Span; expression: string }>()(first).expression,
  ArrayExpression: ({ elements }) => exactly<string | undefined>()(elements[0]?.expression) ?? "",
  _: () => "",
});

// MDX: an attribute's value is a string or a node.
type MdxNode = mdast.Nodes | MdxJsxAttribute | MdxJsxExpressionAttribute | MdxJsxAttributeValueExpression;
const Mdx = describeTree<MdxNode>()(
  { mdxJsxAttribute: ["value"], _: ["attributes", "children"] },
  { tag: "type", scalars: true },
);
declare const root: mdast.Root;
exactly<mdast.Root>()(Mdx.rewrite(root, { mdxJsxAttribute: (node) => ({ ...node, value: "" }) }));
Mdx.rewrite(root, { mdxJsxAttributeValueExpression: (node) => node.value });
// @ts-expect-error Without `scalars`, a slot takes no string.
Swc.rewrite(module, { StringLiteral: (node) => node.value });
Mdx.fold<number>({
  mdxJsxAttribute: (node) => Number(exactly<number | string | null | undefined>()(node.value)),
  mdxJsxFlowElement: (node) => exactly<number[]>()(node.attributes)[0],
  text: (node) => exactly<string>()(node.value).length,
  _: () => 0,
});

// Blocks as BlockNote stores them: inline content is a list, or a table whose cells are lists.
type Inline = { type: "text"; text: string } | { type: "link"; href: string; content: Inline[] };
type TableContent = { type: "tableContent"; rows: { cells: Inline[][] }[] };
type Block =
  | { id: string; type: "paragraph"; content: Inline[]; children: Block[] }
  | { id: string; type: "table"; content: TableContent; children: Block[] };
const Blocks = describeTree<Block | Inline | TableContent>()(
  { tableContent: [["rows", "*", "cells", "*"]], _: ["content", "children"] },
  { tag: "type", id: "id", forest: true, groups: { block: ["paragraph", "table"] } },
);
exactly<Block[]>()(Blocks.parse([], { root: "block" }));
Blocks.make.paragraph({ content: [], children: [] });
Blocks.fold<number>({
  tableContent: (node) => exactly<{ cells: number[][] }[]>()(node.rows).length,
  table: (node) => exactly<number>()(node.content),
  _: () => 0,
});

// JSON Schema: `type` is no tag, and `true` and `false` are schemas too.
const Schema = describeTree<JSONSchema7>()(
  { schema: [["properties", "*"], "items", "anyOf"] },
  { untagged: "schema", scalars: true },
);
declare const schema: JSONSchema7;
declare const key: string;
exactly<JSONSchema7>()(Schema.insert(schema, { type: "string" }, { into: [], slot: ["properties", key] }));
exactly<JSONSchema7>()(Schema.set(schema, [], { type: ["string", "null"] }));
exactly<string | readonly ["properties", string | number] | undefined>()(Schema.cursor(schema, [])?.slot);
Schema.fold<number>({
  schema(node) {
    exactly<number | boolean | undefined>()(node.properties?.[key]);
    exactly<number | boolean | (number | boolean)[] | undefined>()(node.items);
    exactly<JSONSchema7["not"]>()(node.not);
    return 0;
  },
});

// A table that is not spelt out: each field that is typed as a node is taken for a slot.
declare const keys: Record<string, string[]>;
declare const paths: Record<string, (string | string[])[]>;
describeTree<JSONContent>()(keys, { tag: "type" }).fold<string>({
  _: (node) => exactly<string[] | undefined>()(node.content)?.[0] ?? "",
});
const Wide = describeTree<SwcNode>()(paths, { tag: "type" });
Wide.fold<string>({ CallExpression: (node) => exactly<string>()(node.arguments[0].expression), _: () => "" });
exactly<string | Path | undefined>()(Wide.cursor(module, [])?.slot);
