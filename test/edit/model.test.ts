// Random sequences of edits, against a naive mutable tree. scripts/check-matrix.js runs them on other builds.
import { produce } from "immer";
import * as kindtree from "kindtree";
import { expect, test } from "vitest";
import { checkModel } from "../support/model/run.js";
import { documentSuites, shapeSuites } from "../support/model/suites.js";
import { RUNS } from "../support/samples";

// Heavy trees are slow and the shapes are many, so they get a part of the runs.
test.each([
  ...documentSuites.map((suite) => [suite.name, suite, suite.options.size ? RUNS / 2 : RUNS, 0.15]),
  ...shapeSuites.map((suite) => [suite.name, suite, RUNS / 8, 0]),
])("%s agree with the model", (_, { options, counts }, runs, leastPerRun) => {
  const host = { produce, freezes: true };
  const tally = checkModel({ kindtree, host, numRuns: Math.ceil(runs), ...options });
  for (const count of counts) expect(tally[count], count).toBeGreaterThan(runs * leastPerRun);
});
