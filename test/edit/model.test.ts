// Random sequences of edits, against a naive mutable tree. scripts/check-matrix.js runs them on other builds.
import fc from "fast-check";
import { produce } from "immer";
import * as kindtree from "kindtree";
import { arbitrary } from "kindtree/testing";
import { expect, test } from "vitest";
import { clone } from "../support/laws";
import { checkModel } from "../support/model/run.js";
import { documentSuites, shapeSuites } from "../support/model/suites.js";
import { FUZZ_RUNS, outcomeOf } from "../support/mutate";
import { Doc, docWorld, isValid, nodesOf, placesOf } from "../support/worlds";

const { numRuns: RUNS } = fc.readConfigureGlobal();

// Heavy trees are slow and the shapes are many, so they get a part of the runs.
test.each([
  ...documentSuites.map((suite) => [suite.name, suite, suite.options.size ? RUNS / 2 : RUNS, 0.15]),
  ...shapeSuites.map((suite) => [suite.name, suite, RUNS / 8, 0]),
])("%s agree with the model", (_, { options, counts }, runs, leastPerRun) => {
  const host = { produce, freezes: true };
  const tally = checkModel({ kindtree, host, numRuns: Math.ceil(runs), ...options });
  for (const count of counts) expect(tally[count], count).toBeGreaterThan(runs * leastPerRun);
});

test("a repeated id is found wherever it stands, in a new tree and in a successor", () => {
  const changes = fc.array(fc.tuple(fc.nat(), fc.nat(12)), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(arbitrary(Doc, { maxNodes: 10 }), changes, (tree, renames) => {
      const rename = (root) => {
        const nodes = nodesOf(docWorld, root);
        for (const [at, id] of renames) nodes[at % nodes.length].id = `n${id}`;
      };
      const model = clone(tree);
      rename(model);
      const expected = isValid(docWorld, model) ? model : undefined;
      expect(outcomeOf(() => Doc.parse(model))).toEqual(expected);
      expect(outcomeOf(() => Doc.produce(tree, rename))).toEqual(expected);
      for (const { node, path } of placesOf(docWorld, tree))
        expect(Doc.cursor(tree, node.id).path).toEqual(path);
    }),
    { numRuns: FUZZ_RUNS / 2 },
  );
});
