// The types that an application declares for Slate.
import type { Descendant } from "slate";

export type Paragraph = { type: "paragraph"; children: Descendant[] };
export type Link = { type: "link"; url: string; children: Descendant[] };
export type Leaf = { text: string; bold?: true };

declare module "slate" {
  interface CustomTypes {
    Element: Paragraph | Link;
    Text: Leaf;
  }
}
