// A library that exports tree types, and so needs a name for each type in their declarations.
import { defineTree, describeTree, t, type NodeOf } from "kindtree";
import { createHistory, diff, merge } from "kindtree/changes";

export const Doc = defineTree(
  {
    page: { children: t.children("block") },
    text: { value: t.string(), data: t.json().optional() },
    box: { children: t.children("block") },
  },
  { groups: { block: ["text", "box"] }, id: "id" },
);
export type Doc = NodeOf<typeof Doc>;
export const Rich = Doc.extend({ video: { url: t.string() } }, { groups: { block: ["video"] } });
export const Plain = Rich.without("box");
export const Loose = describeTree({ _: ["children"] });
export const Typed = describeTree<{ kind: "a" } | { kind: "b"; of: { kind: "a" } }>()({ a: [], b: ["of"] });

export const { text, box } = Doc.make;
export const page = Doc.make.page({ children: [box({ children: [text({ value: "" })] })] });
export const edited = Doc.produce(page, (draft) => void draft.children.push(box()));
export const size = Doc.fold<number>({ text: ({ value }) => value.length, _: () => 0 });
export const cursor = Doc.cursor(page, []);
export const history = createHistory(page);
export const patch = diff(Doc, page, edited);
export const merged = merge(Doc, page, page, edited);

// @ts-expect-error A page is no block.
box({ children: [page] });
