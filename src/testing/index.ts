// The entry kindtree/testing: fast-check generators of valid trees, and matchers for `expect`.

export { arbitrary, equalPair, unequalPair, versions } from "./arbitraries";
export { treeMatchers } from "./matchers";

export type { ArbitraryOptions } from "./space";
export type { TreeMatchers } from "./matchers";
