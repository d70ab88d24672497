// One cell of the matrix: node cell.js LIBRARY FORMAT PROJECT SEED RUNS [shapes], with NODE_ENV set.
// PROJECT is the folder that has the library installed. Plugins cannot be turned off, so each cell has a
// process of its own.
import assert from "node:assert/strict";
import { realpathSync } from "node:fs";
import { createRequire, register } from "node:module";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { types } from "node:util";
import { checkModel } from "../support/model/run.js";
import { documentSuites, shapeSuites } from "../support/model/suites.js";
import { IMMER, libraries } from "./builds.js";

const [name, format, project, seed, runs, trees] = process.argv.slice(2);
const suites = trees === "shapes" ? shapeSuites : documentSuites;
const library = libraries[name];
const require = createRequire(import.meta.url);
if (format === "esm") register("./hooks.js", import.meta.url);

const load = (file) => (format === "esm" ? import(pathToFileURL(file)) : require(file));
const buildIn = (folder, files) => join(folder, "dist", files[format][process.env.NODE_ENV]);
const immerOf = (folder) => dirname(require.resolve("immer/package.json", { paths: [folder] }));

/** Fails unless each of these files is on the stack while a recipe of `produce` runs. */
function expectToRunIn(produce, ...files) {
  Error.stackTraceLimit = 50;
  let stack;
  produce(() => void ({ stack } = new Error()));
  for (const file of files)
    assert.ok(stack.includes(file) || stack.includes(pathToFileURL(file)), `Not in ${file}: ${stack}`);
}

const kindtree = format === "esm" ? await import("kindtree") : require("kindtree");
const home = dirname(require.resolve("kindtree/package.json"));
expectToRunIn((recipe) => kindtree.structuredCopy({}, recipe), buildIn(immerOf(home), IMMER));
assert.throws(
  () => kindtree.defineTree(null),
  ({ stack }) =>
    new RegExp(`dist.[\\w-]+\\.${format === "esm" ? "js" : "cjs"}:`).test(stack.match(/^ +at .*/m)[0]),
);

const folder = realpathSync(join(project, "node_modules", library.package));
const { version } = require(join(folder, "package.json"));
assert.ok(version.startsWith(library.version), `Found ${name} at ${version}.`);
const files = [
  buildIn(folder, library.files),
  ...(library.immer ? [buildIn(immerOf(folder), library.immer)] : []),
];
const [main, immer = main] = await Promise.all(files.map(load));

/** The library's hosts in turn, each with one more thing turned on. */
function* hosts() {
  if (name === "mutative") {
    for (const freezes of [false, true]) {
      const produce = (base, recipe) => main.create(base, recipe, { enableAutoFreeze: freezes });
      yield [freezes ? "enableAutoFreeze" : "plain", { produce, freezes, draftsMaps: true }];
    }
    return;
  }
  const reducer = main.createReducer?.(null, (builder) =>
    builder.addCase("run", (draft, { recipe }) => recipe(draft)),
  );
  const produce = reducer ? (base, recipe) => reducer(base, { type: "run", recipe }) : main.produce;
  yield ["plain", { produce, freezes: true }];
  for (const plugin of library.plugins) {
    assert.ok(!IS_ON[plugin](produce), `${plugin} was on from the start.`);
    immer[plugin]();
    assert.ok(IS_ON[plugin](produce), `${plugin} had no effect.`);
    yield [
      plugin,
      { produce, freezes: true, draftsMaps: true, losesNestedDrafts: plugin === "enableArrayMethods" },
    ];
  }
}

const IS_ON = {
  enableMapSet(produce) {
    try {
      return produce({ map: new Map() }, ({ map }) => void map.set(1, 1)).map.has(1);
    } catch {
      return false;
    }
  },
  // With this plugin, a callback is given the items themselves.
  enableArrayMethods(produce) {
    let isOn;
    produce({ list: [{}] }, ({ list }) => void (isOn = list.some((item) => !types.isProxy(item))));
    return isOn;
  },
};

const totals = suites.map(() => ({}));
const labels = [];
for (const [label, host] of hosts()) {
  expectToRunIn((recipe) => host.produce({}, recipe), ...files);
  labels.push(label);
  for (const [at, suite] of suites.entries()) {
    const parameters = {
      seed: Number(seed) + labels.length,
      numRuns: Math.ceil(trees === "shapes" ? runs / 2 : runs),
      hows: ["ours", "foreign", "foreign"],
    };
    try {
      const tally = checkModel({ kindtree, host, ...suite.options, ...parameters });
      for (const count of suite.counts) totals[at][count] = (totals[at][count] ?? 0) + tally[count];
    } catch (cause) {
      throw new Error(`With ${label}, ${suite.name} disagree with the model.`, { cause });
    }
  }
}
const counts = totals.flatMap(Object.values);
assert.ok(!counts.includes(0), `A suite missed an outcome: ${JSON.stringify(totals)}`);
const steps = totals.reduce((sum, { done, refused }) => sum + done + refused, 0);
console.log(`${version}, ${steps} steps: ${labels.join(", ")}`);
