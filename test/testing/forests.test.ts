import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { defineTree, hash, t } from "kindtree";
import { arbitrary, equalPair, unequalPair, versions } from "kindtree/testing";
import { expect, test } from "vitest";
import { clone, expectPlainAndFrozen, fails, objectsIn } from "../support/laws";

const Files = defineTree(
  {
    folder: { items: t.children() },
    file: { size: t.number({ min: 0, integer: true }) },
    link: { to: t.ref() },
  },
  { id: "id", forest: true, groups: { real: ["folder", "file"] } },
);

const nodesOf = (forest) => forest.flatMap((node) => [node, ...nodesOf(node.items ?? [])]);
const levelsOf = (forest) => Math.max(0, ...forest.map((node) => 1 + levelsOf(node.items ?? [])));
const nameless = (value) =>
  JSON.parse(JSON.stringify(value, (key, item) => (key === "id" ? undefined : item)));
const smallest = (samples, holds, options) =>
  nameless(fc.check(fc.property(samples, holds), { numRuns: 500, ...options }).counterexample[0]);
const seeds = Array.from({ length: 20 }, (_, at) => at + 1);
const file = (size) => ({ kind: "file", size });

test.each([arbitrary, equalPair, unequalPair, versions])(
  "every sample and shrink of %o is a valid forest, within the budget and with the roots asked for",
  (make) => {
    const samples = make(Files, { root: "real", maxNodes: 12, maxDepth: 3 });
    const seen = [];
    const holds = (value) => (seen.push(...(make === arbitrary ? [value] : value)), hash(value) % 8 > 0);
    for (const seed of seeds) fc.check(fc.property(samples, holds), { seed });
    for (const forest of seen) {
      const nodes = nodesOf(forest);
      expect(Files.parse(clone(forest))).toStrictEqual(forest);
      expectPlainAndFrozen(forest);
      expect(nodes.length <= 12 && levelsOf(forest) <= 3).toBe(true);
      expect(forest.filter(({ kind }) => kind === "link")).toEqual([]);
      expect(nodes.filter(({ to }) => to && !nodes.some(({ id }) => id === to))).toEqual([]);
    }
    expect(seen.map(({ length }) => length)).toEqual(expect.arrayContaining([0, 1, 2, 3]));
  },
);

test("forests are empty, wide and deep, and the same for one seed", () => {
  const forests = fc.sample(arbitrary(Files), 500);
  const empty = forests.filter(({ length }) => length === 0).length;
  expect(empty > 10 && empty < 75).toBe(true);
  expect(forests.filter(({ length }) => length >= 15).length).toBeGreaterThan(5);
  expect(forests.filter((forest) => levelsOf(forest) >= 10).length).toBeGreaterThan(5);
  expect(fc.sample(arbitrary(Files), 500)).toEqual(forests);
});

test("a budget that leaves only the empty forest is refused", () => {
  fails(() => arbitrary(Files, { maxNodes: 0 }), "cannot-generate", /maxNodes/);
});

test("a forest shrinks to nothing, or to the nodes that fail, hoisted to the top", () => {
  for (const seed of seeds) {
    expect(smallest(arbitrary(Files), () => false, { seed })).toEqual([]);
    const isSmall = (forest) => nodesOf(forest).every(({ size = 0 }) => size < 7);
    expect(smallest(arbitrary(Files), isSmall, { seed })).toEqual([file(7)]);
    expect(smallest(arbitrary(Files, { root: "file" }), ({ length }) => length < 2, { seed })).toEqual([
      file(0),
      file(0),
    ]);
  }
});

test("an example shrinks, unless a top-level node has another kind", () => {
  const { make } = Files;
  const example = [make.file({ size: 1 }), make.folder({ items: [make.file({ size: 900 })] })];
  const holds = (forest) => nodesOf(forest).every(({ size = 0 }) => size < 500);
  const options = { examples: [[example]], numRuns: 1 };
  expect(smallest(arbitrary(Files), holds, options)).toEqual([file(500)]);
  expect(smallest(arbitrary(Files, { root: "file" }), holds, options)).toEqual(nameless(example));
});

test("equal forests share nothing, and unequal ones differ in more than ids", () => {
  for (const [a, b] of fc.sample(equalPair(Files), 200)) {
    expect(b).toStrictEqual(a);
    expect(objectsIn([a, b]).size).toBe(objectsIn(a).size + objectsIn(b).size + 1);
  }
  const pairs = fc.sample(unequalPair(Files), 200).map(nameless);
  expect(pairs.filter(([a, b]) => isDeepStrictEqual(a, b))).toEqual([]);
});

test("versions add to, take from, reorder and move nodes to the top level, and shrink around the edit", () => {
  const idsOf = (forest) => forest.map(({ id }) => id);
  const edits = {
    fill: (a, b) => a.length === 0 && b.length === 1,
    empty: (a, b) => a.length === 1 && b.length === 0,
    reorder: (a, b) => `${idsOf(a)}` !== `${idsOf(b)}` && `${idsOf(a).sort()}` === `${idsOf(b).sort()}`,
    hoist: (a, b) => b.length > a.length && nodesOf(a).length === nodesOf(b).length,
  };
  const pairs = fc.sample(versions(Files, { count: 2, maxNodes: 8 }), 500);
  for (const isEdit of Object.values(edits)) expect(pairs.some(([a, b]) => isEdit(a, b))).toBe(true);
  for (const seed of seeds) {
    const [before] = smallest(versions(Files, { count: 2 }), ([a, b]) => !edits.reorder(a, b), { seed });
    expect(nodesOf(before).length).toBe(2);
  }
});

test("unequal pairs differ in more than meta", () => {
  const Lines = defineTree(
    { word: { line: t.number(), text: t.string() } },
    { meta: ["line"], forest: true },
  );
  const texts = (forest) => forest.map(({ text }) => text);
  for (const [a, b] of fc.sample(unequalPair(Lines), 200)) expect(texts(a)).not.toEqual(texts(b));
});
