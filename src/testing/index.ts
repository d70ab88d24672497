export { arbitrary, equalPair, unequalPair, versions } from "./arbitraries";
export { treeMatchers } from "./matchers";

export type { ArbitraryOptions } from "./arbitraries";
export type { TreeMatchers } from "./matchers";
