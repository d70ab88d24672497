import { BlockNoteEditor } from "@blocknote/core";
import { createHeadlessEditor } from "@lexical/headless";
import { $createHeadingNode, HeadingNode } from "@lexical/rich-text";
import { Render, walkTree, type Config, type Data, type Slot } from "@puckeditor/core";
import { generateText, getSchema, type JSONContent } from "@tiptap/core";
import { Mention } from "@tiptap/extension-mention";
import { generateUniqueIds, UniqueID } from "@tiptap/extension-unique-id";
import { EditorState } from "@tiptap/pm/state";
import { StarterKit } from "@tiptap/starter-kit";
import { Ajv } from "ajv";
import type { JSONSchema7 } from "json-schema";
import { describeTree } from "kindtree";
import { commit, createHistory, diff, packHistory, undo, unpackHistory } from "kindtree/changes";
import {
  $createLineBreakNode,
  $createParagraphNode,
  $createTextNode,
  $getRoot,
  type SerializedElementNode,
  type SerializedLineBreakNode,
  type SerializedTextNode,
} from "lexical";
import { createElement } from "react";
import { renderToStaticMarkup } from "react-dom/server";
import { createEditor, Editor, Node, Transforms, type Descendant } from "slate";
import { expect, test } from "vitest";
import type {} from "../types/slate.js";
import { editAndMerge } from "./support.js";

const Slate = describeTree<Descendant>()(
  { text: [], _: ["children"] },
  { tag: "type", untagged: "text", forest: true },
);

test("Slate", () => {
  const { paragraph, text } = Slate.make;
  const editor = createEditor();
  for (const [at, words] of ["One", "Two", "Three"].entries())
    Transforms.insertNodes(editor, { type: "paragraph", children: [{ text: words }] }, { at: [at] });

  const merged = editAndMerge(
    Slate,
    editor.children,
    (value) => Slate.set(value, [1, "children", 0], "text", { bold: true }),
    (value) =>
      Slate.insert(
        Slate.move(value, [2], { before: [0] }),
        paragraph({ children: [text({ text: "Four" })] }),
        { into: [] },
      ),
  );
  editor.children = merged;
  Editor.normalize(editor, { force: true });
  expect(editor.children).toBe(merged);
  expect(editor.children.map(Node.string)).toEqual(["Three", "One", "Two", "Four"]);
  expect(Node.leaf(editor, [2, 0])).toEqual({ text: "Two", bold: true });

  // Slate edits the frozen value in turn, and its edit is one operation to us.
  Transforms.insertText(editor, "!", { at: Editor.end(editor, [1]) });
  expect(diff(Slate, merged, editor.children)).toEqual([
    { op: "replace", path: "/1/children/0/text", value: "One!" },
  ]);
});

// slate-react keeps each node's key and path in WeakMaps, so one object in two places would be one node to it.
test("a Slate block that is duplicated is made of new objects", () => {
  const value = Slate.parse([{ type: "paragraph", children: [{ text: "One" }] }]);
  const inserted = Slate.insert(value, Slate.duplicate(value[0]), { after: [0] });
  const ways = [
    inserted,
    Slate.rewrite(value, { paragraph: (block) => [block, Slate.duplicate(block)] }),
    Slate.produce(value, (draft) => void draft.push(Slate.duplicate(value[0]))),
    Slate.share(value, structuredClone(inserted), { once: true }),
  ];
  for (const children of ways) {
    const editor = Object.assign(createEditor(), { children });
    expect(new Set(Array.from(Node.descendants(editor), ([node]) => node)).size).toBe(4);
    Transforms.insertText(editor, "!", { at: Editor.end(editor, [1]) });
    expect(editor.children.map(Node.string)).toEqual(["One", "One!"]);
  }
});

test("Puck", () => {
  type Components = { Heading: { title: string }; Columns: { gap: number; items: Slot } };
  const config: Config<Components> = {
    components: {
      Heading: {
        fields: { title: { type: "text" } },
        render: ({ title }) => createElement("h1", null, title),
      },
      Columns: {
        fields: { gap: { type: "number" }, items: { type: "slot" } },
        render: ({ gap, items }) => createElement("section", { "data-gap": gap }, createElement(items)),
      },
    },
  };
  const Page = describeTree<Data<Components>["content"][number]>()(
    { Columns: [["props", "items"]], _: [] },
    { tag: "type", id: ["props", "id"], forest: true },
  );
  const data: Data<Components> = {
    root: { props: {} },
    content: [
      { type: "Heading", props: { id: "top", title: "Top" } },
      {
        type: "Columns",
        props: { id: "columns", gap: 1, items: [{ type: "Heading", props: { id: "left", title: "Left" } }] },
      },
    ],
  };

  // One side changes a prop, and the other a slot in the same `props`.
  const content = editAndMerge(
    Page,
    data.content,
    (page) => Page.edit(page, "columns", "Columns", ({ props }) => void (props.gap = 2)),
    (page) => Page.move(page, "top", { into: "columns", slot: ["props", "items"] }),
  );
  const copy = Page.duplicate(content, { newId: (id) => `${id}2` });
  const result: Data<Components> = { ...data, content: Page.insert(content, copy, { into: [] }) };

  const columns = '<section data-gap="2"><h1>Left</h1><h1>Top</h1></section>';
  const html = renderToStaticMarkup(createElement(Render<typeof config>, { config, data: result }));
  expect(html.replace(/<\/?div.*?>/g, "")).toBe(columns + columns);
  const ids: string[] = [];
  walkTree(result, config, (items) => void ids.push(...items.map(({ props }) => props.id)));
  expect(ids.sort()).toEqual(["columns", "columns2", "left", "left2", "top", "top2"]);
});

const Tiptap = describeTree<JSONContent>()(
  { _: ["content"] },
  { tag: "type", id: ["attrs", "id"], withoutId: ["mention"] },
);

test("Tiptap and ProseMirror, with ids in attrs", () => {
  let count = 0;
  const extensions = [
    StarterKit,
    UniqueID.configure({ types: ["heading", "paragraph", "blockquote"], generateID: () => `n${count++}` }),
  ];
  const schema = getSchema(extensions);
  const block = (type: string, words: string) => schema.node(type, null, schema.text(words));
  const blocks = [
    block("heading", "Title"),
    block("paragraph", "One"),
    schema.node("blockquote", null, block("paragraph", "Two")),
  ];
  const json = generateUniqueIds(schema.node("doc", null, blocks).toJSON(), extensions);
  const added = Tiptap.make.paragraph({
    content: [{ type: "text", text: "New", marks: [{ type: "bold" }] }],
  });

  const merged = editAndMerge(
    Tiptap,
    json,
    (doc) => Tiptap.edit(doc, "n0", (heading) => void (heading.attrs!.level = 2)),
    (doc) => Tiptap.insert(Tiptap.move(doc, "n0", { into: "n2", index: 0 }), added, { after: "n1" }),
  );
  const doc = schema.nodeFromJSON(merged);
  doc.check();
  expect(doc.toString()).toBe(
    'doc(paragraph("One"), paragraph(bold("New")), blockquote(heading("Title"), paragraph("Two")))',
  );
  expect([doc.child(2).child(0).attrs, doc.child(1).attrs]).toEqual([
    { id: "n0", level: 2 },
    { id: expect.stringMatching(/^\w{20}$/) },
  ]);
  expect(generateText(merged, extensions)).toMatch(/^One\s+New\s+Title\s+Two$/);

  // A transaction's result is matched by its ids.
  const typed: JSONContent = EditorState.create({ doc }).tr.insertText("!", 4).doc.toJSON();
  expect(diff(Tiptap, merged, typed)).toEqual([
    { op: "replace", path: "/content/0/content/0/text", value: "One!" },
  ]);
});

test("Tiptap may mention one user twice, and a copy mentions the same user", () => {
  const extensions = [StarterKit, Mention, UniqueID.configure({ types: ["paragraph"] })];
  const schema = getSchema(extensions);
  const line = () =>
    schema.node("paragraph", null, [schema.text("Hi "), schema.node("mention", { id: "u1" })]);
  const json = generateUniqueIds(schema.node("doc", null, [line(), line()]).toJSON(), extensions);
  const copy = Tiptap.duplicate(json.content![0]);

  const merged = editAndMerge(
    Tiptap,
    json,
    (doc) => Tiptap.edit(doc, ["content", 1, "content", 1], ({ attrs }) => void (attrs!.id = "u2")),
    (doc) => Tiptap.insert(doc, copy, { into: [] }),
  );
  expect(generateText(merged, extensions)).toBe("Hi @u1\n\nHi @u2\n\nHi @u1");
  expect(Tiptap.get(merged, "u1")).toBeUndefined();
});

test("a BlockNote table is saved, with its history, and opens in the editor as it was", () => {
  const Blocks = describeTree(
    { tableContent: [["rows", "*", "cells", "*"]], _: ["content", "children"] },
    { tag: "type", id: "id", forest: true },
  );
  const fromEditor = (document: unknown[]) => Blocks.decode(JSON.stringify(document));
  const open = (saved: string) => BlockNoteEditor.create({ initialContent: JSON.parse(saved) }).document;
  const rows = [{ cells: ["A", "B"] }];
  const { document } = BlockNoteEditor.create({
    initialContent: [
      { type: "table", content: { type: "tableContent", columnWidths: [undefined, 80], rows } },
    ],
  });
  expect(() => Blocks.encode(Blocks.parse(document))).toThrow(/columnWidths/);

  const blocks = fromEditor(document);
  expect(open(Blocks.encode(blocks))).toEqual(document);
  const lower = Blocks.rewrite(blocks, {
    text: (node) => ({ ...node, text: String(node.text).toLowerCase() }),
  });
  expect(Blocks.findAll(fromEditor(open(Blocks.encode(lower))), "text").map(({ text }) => text)).toEqual([
    "a",
    "b",
  ]);
  const packed = JSON.stringify(packHistory(Blocks, commit(createHistory(blocks), lower)));
  expect(undo(unpackHistory(Blocks, JSON.parse(packed))).present).toEqual(blocks);
});

test("a JSON Schema stays one when `not` comes and goes", () => {
  const Schema = describeTree<JSONSchema7>()(
    { schema: [["properties", "*"], ["$defs", "*"], "items", "allOf", "anyOf", "oneOf", "not"] },
    { untagged: "schema", scalars: true, single: ["items", "not"], omitEmpty: true },
  );
  const accepted = (schema: JSONSchema7) => [1, 2, "a"].filter((value) => new Ajv().validate(schema, value));
  const schema = Schema.parse({ not: { const: 1 }, allOf: [{ type: "number" }] });
  const open = Schema.remove(schema, ["not"]);
  const moved = Schema.move(open, ["allOf", 0], { into: [], slot: "not" });
  expect([schema, open, moved].map(accepted)).toEqual([[2], [1, 2], ["a"]]);
  expect(moved).toStrictEqual({ not: { type: "number" } });
});

const Lexical = describeTree<SerializedElementNode | SerializedTextNode | SerializedLineBreakNode>()(
  { _: ["children"] },
  { tag: "type" },
);

test("a fold gives Lexical's text, line breaks included", () => {
  const words = Lexical.fold<string>({
    linebreak: () => "\n",
    _: (node) => ("text" in node ? node.text : "children" in node ? node.children.join("") : ""),
  });
  const editor = createHeadlessEditor();
  const lines = () => [$createTextNode("One"), $createLineBreakNode(), $createTextNode("Two")];
  editor.update(() => void $getRoot().append($createParagraphNode().append(...lines())), { discrete: true });
  expect(words(editor.getEditorState().toJSON().root)).toBe("One\nTwo");
});

test("Lexical", () => {
  const editor = createHeadlessEditor({
    nodes: [HeadingNode],
    onError(error) {
      throw error;
    },
  });
  const paragraph = (words: string) => $createParagraphNode().append($createTextNode(words));
  editor.update(
    () =>
      void $getRoot().append(
        $createHeadingNode("h1").append($createTextNode("Title")),
        paragraph("One"),
        paragraph("Two"),
      ),
    { discrete: true },
  );

  const root = editAndMerge(
    Lexical,
    editor.getEditorState().toJSON().root,
    (state) => Lexical.set(state, ["children", 1, "children", 0], { text: "First" }),
    (state) => Lexical.move(state, ["children", 2], { after: ["children", 0] }),
  );
  // Lexical types each tag as a string, so a node's fields tell what it is.
  if (!("children" in root)) expect.unreachable();
  editor.setEditorState(editor.parseEditorState({ root }));
  expect(editor.read(() => $getRoot().getTextContent())).toBe("Title\n\nTwo\n\nFirst");
  expect(editor.getEditorState().toJSON().root).toEqual(root);
});
