import { arbitrary, treeMatchers } from "kindtree/testing";
import { Doc } from "./consumer.mjs";

export const pages = arbitrary(Doc, { root: "page" });
export const matchers = treeMatchers;
