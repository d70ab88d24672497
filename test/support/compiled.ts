// Stands in for the main entry, so that the whole suite can run on compiled types.
import { compile } from "kindtree/compile";
import * as main from "../../dist/index.js";

export * from "../../dist/index.js";

export const defineTree = (...args) => compile(main.defineTree(...args));
export const describeTree = (...args) => (args.length ? compile(main.describeTree(...args)) : describeTree);
