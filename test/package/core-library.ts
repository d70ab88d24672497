// As library.ts, for a library that imports kindtree/core alone.
import * as core from "kindtree/core";

export const Doc = core.defineTree({ row: { children: core.t.children() }, rule: {} });
export const Loose = core.describeTree({ _: ["children"] });
export const functions = [{ ...Doc }, { ...Loose }, { ...core }] as const;
export const tree = core.parse(Doc, 0);
export const cursor = core.cursor(Doc, tree, []);
export const Shape = core.describeShape({ _: ["children"] });
export const found = core.find(Shape, core.parse(Shape, 0), "row");
