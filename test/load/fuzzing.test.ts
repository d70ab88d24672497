// Damaged input gives a valid tree or a TreeError.
import fc from "fast-check";
import { equals, REMOVE } from "kindtree";
import { arbitrary } from "kindtree/testing";
import { describe, expect, test } from "vitest";
import { expectPlainAndFrozen } from "../support/laws";
import { mutate, mutations, outcomeOf } from "../support/mutate";
import { FUZZ_RUNS } from "../support/samples";
import { isValid, worlds } from "../support/worlds";

const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

describe.each(worlds)("fuzzing ($name)", (world) => {
  const trees = arbitrary(world.Type, { maxNodes: 8 });
  const expectSound = (tree) => {
    expect(isValid(world, tree)).toBe(true);
    expectPlainAndFrozen(tree);
  };

  test("parse gives a valid tree or a TreeError", () => {
    fc.assert(
      fc.property(
        trees,
        mutations,
        fc.constantFrom(undefined, { _: () => REMOVE }),
        (tree, changes, migrate) => {
          const parsed = outcomeOf(() => world.Type.parse(mutate(tree, changes), { migrate }));
          if (parsed) expectSound(parsed);
        },
      ),
      { numRuns: FUZZ_RUNS },
    );
  });

  test("decode agrees with JSON.parse, or gives a TreeError", () => {
    const splice = fc.tuple(
      fc.nat(),
      fc.nat(3),
      fc.oneof(
        fc.uint8Array({ maxLength: 2 }),
        fc.constantFrom(...'{}[]",:\\01e.- /', '"__proto__":{},', "null"),
      ),
    );
    fc.assert(
      fc.property(trees, fc.array(splice, { minLength: 1, maxLength: 2 }), (tree, splices) => {
        const input = splices.reduce(
          (old, [at, count, more]) =>
            bytes(old.subarray(0, at % old.length), more, old.subarray((at % old.length) + count)),
          bytes(JSON.stringify(tree)),
        );
        const loaded = outcomeOf(() => world.Type.decode(input));
        if (!loaded) return;
        expectSound(loaded);
        expect(equals(loaded, world.Type.parse(JSON.parse(input.toString())))).toBe(true);
      }),
      { numRuns: FUZZ_RUNS },
    );
  });
});
