import fc from "fast-check";
import { getEventListeners } from "node:events";
import { setImmediate as tick } from "node:timers/promises";
import { produce } from "immer";
import { describeTree, hash, REMOVE } from "kindtree";
import { arbitrary } from "kindtree/testing";
import { expect, test } from "vitest";
import { clone, expectPlainAndFrozen, fails } from "../support/laws";
import { Doc, page, sample, text } from "../support/worlds";

const wide = (count) => page(...Array.from({ length: count }, (_, at) => text(`n${at}`)));
const outcomeOf = async (action) => {
  try {
    return { tree: await action() };
  } catch ({ code }) {
    return { code };
  }
};

test("gives what rewrite gives, in whatever order the rules end", async () => {
  const seen = { tree: 0, code: 0 };
  const options = fc.record({
    order: fc.constantFrom("bottom-up", "top-down"),
    repeat: fc.boolean(),
    maxPasses: fc.constant(4),
  });
  await fc.assert(
    fc.asyncProperty(
      arbitrary(Doc, { root: "page" }),
      options,
      fc.nat(),
      fc.integer({ min: 1, max: 5 }),
      fc.scheduler(),
      async (tree, given, salt, concurrency, scheduler) => {
        const choiceOf = (node, cursor) => hash([node, cursor.path, salt]);
        const rule = (node, cursor) =>
          cursor.parent &&
          [REMOVE, node.children, { ...node, id: `${node.id}'` }, [node, text(`${node.id}+`)], node][
            choiceOf(node, cursor) % 12
          ];
        const late = (node, cursor) =>
          choiceOf(node, cursor) % 5
            ? scheduler.schedule(Promise.resolve(rule(node, cursor)))
            : rule(node, cursor);
        const expected = await outcomeOf(() => Doc.rewrite(tree, rule, given));
        const actual = await scheduler.waitFor(
          outcomeOf(() => Doc.rewriteAsync(tree, late, { ...given, concurrency })),
        );
        expect(actual).toEqual(expected);
        expect(actual.tree === tree).toBe(expected.tree === tree);
        seen[Object.keys(actual)[0]]++;
      },
    ),
  );
  expect(Math.min(seen.tree, seen.code)).toBeGreaterThan(0);
});

test.each([[1], [3], [undefined, 16], [Infinity, 40]])(
  "keeps to a concurrency of %s",
  async (concurrency, expected = concurrency) => {
    let [running, most] = [0, 0];
    const rule = async () => {
      most = Math.max(most, ++running);
      await tick();
      running--;
    };
    await Doc.rewriteAsync(wide(40), rule, { concurrency });
    expect(most).toBe(expected);
  },
);

// Vitest fails the run on any rejection that nobody handles.
test("the first failure rejects, later ones are dropped, and no rule starts after it", async () => {
  let started = 0;
  const rule = async ({ id }) => {
    started++;
    await tick();
    throw new Error(id);
  };
  await expect(Doc.rewriteAsync(wide(40), rule, { concurrency: 4 })).rejects.toThrow("n0");
  await tick();
  expect(started).toBe(4);
});

test("a signal rejects at once, even while a rule hangs, and keeps no listener", async () => {
  const controller = new AbortController();
  const { signal } = controller;
  await Doc.rewriteAsync(sample(), async () => {}, { signal });
  const hanging = Doc.rewriteAsync(sample(), () => new Promise(() => {}), { signal });
  controller.abort("enough");
  await expect(hanging).rejects.toBe("enough");
  await expect(Doc.rewriteAsync(sample(), expect.unreachable, { signal })).rejects.toBe("enough");
  expect(getEventListeners(signal, "abort")).toEqual([]);
});

test.each(["bottom-up", "top-down"])("takes any depth, %s", async (order) => {
  let tree = clone(text("last"));
  for (let level = 0; level < Number(process.env.SIZE ?? 20_000); level++)
    tree = { kind: "section", id: `s${level}`, children: [tree] };
  const rules = {
    text: async (node) => ({ ...node, bold: true }),
    section: ({ id }) => (id.endsWith("000") ? Promise.resolve() : undefined),
  };
  expect(Doc.get(await Doc.rewriteAsync(tree, rules, { order }), "last").bold).toBe(true);
});

test("works on a forest with wrappers, and shows the caller's own cursors", async () => {
  const Calls = describeTree({ n: [["args", "*", "expression"]] }, { forest: true });
  const [drop, keep] = [{ kind: "n" }, { kind: "n", name: "keep" }];
  const forest = [{ kind: "n", args: [{ expression: drop }, { expression: keep }] }, drop];
  const result = await Calls.rewriteAsync(forest, async (_, { node }) =>
    node === drop ? REMOVE : undefined,
  );
  expect(result).toEqual([{ kind: "n", args: [{ expression: keep }] }]);
  expectPlainAndFrozen(result);
});

test("bad input rejects, and a promise from a plain rule names this function", async () => {
  const codeOf = async (promise) => (await outcomeOf(() => promise)).code;
  expect(await codeOf(Doc.rewriteAsync(sample(), {}, { concurrency: 0 }))).toBe("bad-argument");
  expect(await codeOf(Doc.rewriteAsync(sample(), { text: async () => text("same") }))).toBe("duplicate-id");
  let inRecipe;
  produce(sample(), (draft) => void (inRecipe = Doc.rewriteAsync(draft, {})));
  expect(await codeOf(inRecipe)).toBe("bad-recipe");
  fails(() => Doc.rewrite(sample(), async () => {}), "bad-argument", /rewriteAsync/);
});
