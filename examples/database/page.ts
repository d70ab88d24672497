// The document that the server and its clients share: a page of blocks, each with its id and children under `props`.
import { describeTree } from "kindtree";

export type Page = { type: "page"; props: { id: string; content: Block[] } };
export type Block =
  | { type: "columns"; props: { id: string; left: Block[]; right: Block[] } }
  | { type: "text"; props: { id: string; text: string } };

export const Pages = describeTree<Page | Block>()(
  {
    page: [["props", "content"]],
    columns: [
      ["props", "left"],
      ["props", "right"],
    ],
    text: [],
  },
  { tag: "type", id: ["props", "id"], root: "page", mergeBy: { text: "text" } },
);

export const text = (id: string, text: string): Block => ({ type: "text", props: { id, text } });
