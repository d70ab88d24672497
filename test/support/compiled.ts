// Stands in for the main entry, so that the whole suite can run on compiled types.
import { compile } from "../../src/compile/index";
import * as main from "../../src/index";

export * from "../../src/index";

export const defineTree = (...args) => compile(main.defineTree(...args));
export const describeTree = (...args) => (args.length ? compile(main.describeTree(...args)) : describeTree);
