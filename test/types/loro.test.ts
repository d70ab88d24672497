import { expect, test } from "vitest";
import { compile } from "../support/compile";

test("the types follow the tree type", () => {
  const source = `
    import { defineTree, describeTree, t, type NodeOf } from "kindtree";
    import * as core from "kindtree/core";
    import { bind, type LiveTree } from "kindtree/loro";
    import { LoroDoc } from "loro-crdt";
    const doc = new LoroDoc();
    const Doc = defineTree({ page: { rows: t.children("row") }, row: { text: t.string() } }, { id: "id" });
    export const live = bind(Doc, doc, { initial: Doc.make.page() });
    live.get().rows[0].text satisfies string;
    live.update((tree) => Doc.move(tree, "a", { into: "b" }));
    live.update((tree) => tree, { caret: { id: "a", field: ["props", "text"], offset: 1 }, origin: "system" });
    // @ts-expect-error: a caret needs its offset
    live.update((tree) => tree, { caret: { id: "a", field: "text" } });
    // @ts-expect-error: the root of this tree is a page
    live.update(() => Doc.make.row({ text: "" }));
    // @ts-expect-error: an update gives a tree
    live.update(() => {});
    // @ts-expect-error: no such node
    bind(Doc, doc, { initial: { kind: "other" } });
    const empty: LiveTree<typeof Doc> = bind(Doc, doc);
    // @ts-expect-error: it may not be seeded yet
    empty.get().kind;
    for (const conflict of live.conflicts())
      if (conflict.type === "orphan") conflict.value satisfies NodeOf<typeof Doc>;
      // @ts-expect-error: other values are unchecked
      else conflict.value.kind;
    interface Item { id: string; children: Item[] }
    const Files = describeTree<Item>()({ item: ["children"] }, { untagged: "item", id: "id", forest: true });
    const files = bind(Files, doc, { initial: [], repair: () => [] });
    files.update((forest) => Files.insert(forest, { id: "a", children: [] }, { into: [] }));
    files.get()[0].children satisfies Item[];
    const Loose = describeTree({ _: ["kids"] }, { tag: "type", id: "id" });
    bind(Loose, doc, { initial: { type: "a", id: "a" } }).update((tree) => Loose.remove(tree, "b"));
    const Core = core.defineTree({ row: { text: core.t.string(), rows: core.t.children() } }, { id: "id" });
    bind(Core, doc).update((tree) => core.set(Core, tree, "a", "row", { text: tree.text }));
  `;
  expect(compile({ ".cache/live.ts": source }).errorsIn(".cache/live.ts")).toEqual([]);
});
