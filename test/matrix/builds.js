// The libraries whose recipes the matrix runs in, and the file that each of their builds must run from.

const IMMER_9 = {
  // Its one ES module is minified, and asks for NODE_ENV itself.
  esm: { development: "immer.esm.mjs", production: "immer.esm.mjs" },
  cjs: { development: "immer.cjs.development.js", production: "immer.cjs.production.min.js" },
};

export const IMMER = {
  esm: { development: "immer.mjs", production: "immer.production.mjs" },
  cjs: { development: "cjs/immer.cjs.development.js", production: "cjs/immer.cjs.production.js" },
};

const TOOLKIT_1 = {
  esm: {
    development: "redux-toolkit.modern.development.js",
    production: "redux-toolkit.modern.production.min.js",
  },
  cjs: { development: "redux-toolkit.cjs.development.js", production: "redux-toolkit.cjs.production.min.js" },
};

const TOOLKIT_2 = {
  esm: { development: "redux-toolkit.modern.mjs", production: "redux-toolkit.browser.mjs" },
  cjs: {
    development: "cjs/redux-toolkit.development.cjs",
    production: "cjs/redux-toolkit.production.min.cjs",
  },
};

const MUTATIVE = {
  esm: { development: "mutative.esm.mjs", production: "mutative.esm.production.min.mjs" },
  cjs: { development: "mutative.cjs.development.js", production: "mutative.cjs.production.min.js" },
};

const MAPS = ["enableMapSet"];
const BOTH = ["enableMapSet", "enableArrayMethods"];

/**
 * `files` lie in the package's dist folder, and `immer` are those of the immer that it depends on. One with
 * `install` is no dev dependency, and goes in a scratch folder.
 */
export const libraries = {
  "immer 9": { package: "immer9", version: "9.", files: IMMER_9, plugins: MAPS },
  "immer 10": { package: "immer10", version: "10.", files: IMMER, plugins: MAPS },
  "immer 11.0": {
    package: "immer11",
    install: "npm:immer@11.0.1",
    version: "11.0.",
    files: IMMER,
    plugins: MAPS,
  },
  "immer 11": { package: "immer", version: "11.", files: IMMER, plugins: BOTH },
  "Redux Toolkit 1.9": {
    package: "@reduxjs/toolkit",
    install: "1.9",
    version: "1.9.",
    files: TOOLKIT_1,
    immer: IMMER_9,
    plugins: MAPS,
  },
  "Redux Toolkit 2": {
    package: "@reduxjs/toolkit",
    version: "2.",
    files: TOOLKIT_2,
    immer: IMMER,
    plugins: BOTH,
  },
  mutative: { package: "mutative", version: "2.", files: MUTATIVE, plugins: [] },
};
