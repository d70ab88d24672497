import { createHeadlessEditor } from "@lexical/headless";
import { $createHeadingNode, HeadingNode } from "@lexical/rich-text";
import { Render, walkTree, type Config, type Data, type Slot } from "@puckeditor/core";
import { generateText, getSchema, type JSONContent } from "@tiptap/core";
import { generateUniqueIds, UniqueID } from "@tiptap/extension-unique-id";
import { EditorState } from "@tiptap/pm/state";
import { StarterKit } from "@tiptap/starter-kit";
import { describeTree } from "kindtree";
import { diff } from "kindtree/changes";
import {
  $createParagraphNode,
  $createTextNode,
  $getRoot,
  type SerializedElementNode,
  type SerializedTextNode,
} from "lexical";
import { createElement } from "react";
import { renderToStaticMarkup } from "react-dom/server";
import { createEditor, Editor, Node, Transforms, type Descendant } from "slate";
import { expect, test } from "vitest";
import type {} from "../types/slate.js";
import { editAndMerge } from "./support.js";

test("Slate", () => {
  const Slate = describeTree<Descendant>()(
    { text: [], _: ["children"] },
    { tag: "type", untagged: "text", forest: true },
  );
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

test("Tiptap and ProseMirror, with ids in attrs", () => {
  let count = 0;
  const extensions = [
    StarterKit,
    UniqueID.configure({ types: ["heading", "paragraph", "blockquote"], generateID: () => `n${count++}` }),
  ];
  const schema = getSchema(extensions);
  const Tiptap = describeTree<JSONContent>()({ _: ["content"] }, { tag: "type", id: ["attrs", "id"] });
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

test("Lexical", () => {
  const Lexical = describeTree<SerializedElementNode | SerializedTextNode>()(
    { _: ["children"] },
    { tag: "type" },
  );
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
