import fc from "fast-check";
import { arbitrary } from "kindtree/testing";
import { expect, test } from "vitest";
import { clone } from "../support/laws";
import { outcomeOf } from "../support/mutate";
import { FUZZ_RUNS } from "../support/samples";
import { Doc, docWorld, isValid, nodesOf, placesOf } from "../support/worlds";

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
