// Each race sets kindtree beside its peers on one job. `setUp` gives the runners, ours first. A runner is a
// function, or `{ run, prepare, runs, result }`: `prepare` is not timed, `runs` fixes the number of runs
// where preparing is slow, and `result` makes the output comparable.
import { replaceEqualDeep } from "@tanstack/query-core";
import { scope } from "arktype";
import { walk as estreeWalk } from "estree-walker";
import deepEqual from "fast-deep-equal";
import jsonPatch from "fast-json-patch";
import { produce } from "immer";
import { fromJS } from "immutable";
import * as jsondiffpatch from "jsondiffpatch";
import { equals, structuredCopy, thaw } from "kindtree";
import { applyPatch, diff } from "kindtree/changes";
import { klona } from "klona/json";
import { klona as klonaAll } from "klona";
import { create } from "mutative";
import { match } from "ts-pattern";
import { walk as zimmerframe } from "zimmerframe";
import { z } from "zod";
import * as hand from "./by-hand.js";
import {
  asLoaded,
  cycle,
  deep,
  Doc,
  document,
  Js,
  markdown,
  Md,
  parseScript,
  targetsIn,
  text,
  Unindexed,
  wide,
} from "./inputs.js";

const HAND = "hand-written";
const follow = (tree, path) => path.reduce((holder, key) => holder[key], tree);
const embolden = (node) => void (node.bold = true);
const renew = (node) => (node.value === "old" ? { ...node, value: "new" } : undefined);

/** Gives each runner its own turn through the same targets. */
function atTargets(tree, runners) {
  const targets = targetsIn(tree);
  const bind = (runner, next = cycle(targets)) => ({ ...runner, run: () => (runner.run ?? runner)(next()) });
  return Object.fromEntries(Object.entries(runners).map(([name, runner]) => [name, bind(runner)]));
}

const counting = (walk) => () => {
  let count = 0;
  walk(() => void count++);
  return count;
};

function editAtPath(input) {
  const [tree, frozen] = [Doc.parse(input), hand.deepFreeze(klona(input))];
  return atTargets(tree, {
    kindtree: ({ path }) => Doc.edit(tree, path, embolden),
    immer: ({ path }) => produce(frozen, (draft) => embolden(follow(draft, path))),
    mutative: ({ path }) => create(input, (draft) => embolden(follow(draft, path))),
  });
}

function rewriting(Type, input, rules) {
  const tree = Type.parse(input);
  return { kindtree: () => Type.rewrite(tree, rules), zimmerframe: () => zimmerframe(input, null, rules) };
}

const walking = (Type, input) => ({
  kindtree: counting((enter) => Type.walk(input, enter)),
  "estree-walker": counting((enter) => estreeWalk(input, { enter })),
});

const comparing = (a, b) => ({ kindtree: () => equals(a, b), "fast-deep-equal": () => deepEqual(a, b) });

const copying = (input, clone = klona) => ({
  kindtree: () => structuredCopy(input),
  "klona, then deep freeze": () => hand.deepFreeze(clone(input)),
});

/** A copy that shares nothing, with one field changed, one node added and one removed. */
function revised(tree) {
  const [first, second, third] = targetsIn(tree).slice(500);
  return asLoaded(
    Doc.remove(
      Doc.insert(Doc.set(tree, first.id, { bold: true }), text("new"), { after: second.id }),
      third.id,
    ),
  );
}

const typescript = () => parseScript("typescript/lib/typescript.js");

export const races = [
  { work: "`edit` at a path", targets: { immer: 2, mutative: 1.2 }, setUp: () => editAtPath(document()) },
  {
    work: "`set` at a path",
    targets: { "Immutable.js": 1 },
    setUp(input = document(), tree = Doc.parse(input), map = fromJS(input)) {
      const keys = new Map(targetsIn(tree).map(({ id, path }) => [id, [...path, "bold"]]));
      return atTargets(tree, {
        kindtree: ({ path }) => Doc.set(tree, path, { bold: true }),
        "Immutable.js": { run: ({ id }) => map.setIn(keys.get(id), true), result: (next) => next.toJS() },
        [HAND]: ({ path }) => hand.setAt(input, path, { bold: true }),
      });
    },
  },
  {
    work: "`edit` by id",
    targets: { "a search, then immer": 200 },
    setUp: (input = document(), tree = Doc.parse(input), frozen = hand.deepFreeze(klona(input))) =>
      atTargets(tree, {
        kindtree: ({ id }) => Doc.edit(tree, id, embolden),
        "a search, then immer": ({ id }) =>
          produce(frozen, (draft) => embolden(follow(draft, hand.pathTo(frozen, id)))),
      }),
  },
  {
    work: "`rewrite` of 3% of the nodes",
    targets: { zimmerframe: 2, immer: 40 },
    setUp: (input = document(), frozen = hand.deepFreeze(klona(input))) => ({
      ...rewriting(Doc, input, { text: renew }),
      immer: () =>
        produce(frozen, (draft) => hand.visit(draft, (node) => node.value === "old" && (node.value = "new"))),
      [HAND]: () => hand.mapTexts(input, renew),
    }),
  },
  {
    work: "`walk`",
    targets: { "estree-walker": 1.2 },
    setUp: (input = document()) => ({
      ...walking(Doc, input),
      [HAND]: counting((enter) => hand.visit(input, enter)),
    }),
  },
  {
    work: "`equals` of two separate copies",
    targets: { "fast-deep-equal": 1.5 },
    setUp: (a = document(), b = document()) => ({ ...comparing(a, b), [HAND]: () => hand.isEqual(a, b) }),
  },
  {
    work: "`structuredCopy` of a mutable tree",
    targets: { "klona, then deep freeze": 2 },
    setUp: (input = document()) => ({ ...copying(input), [HAND]: () => hand.copy(input, Object.freeze) }),
  },
  {
    work: "`method`, on each node",
    targets: { "ts-pattern": 15 },
    setUp(nodes = Doc.findAll(document(), () => true)) {
      const table = {
        section: (node) => node.title.length,
        text: (node) => node.value.length,
        image: (node) => node.src.length,
      };
      const total = (weigh) => () => {
        let sum = 0;
        for (let at = 0; at < nodes.length; at++) sum += weigh(nodes[at]);
        return sum;
      };
      return {
        kindtree: total(Doc.method(table)),
        "ts-pattern": total((node) =>
          match(node)
            .with({ type: "text" }, table.text)
            .with({ type: "section" }, table.section)
            .with({ type: "image" }, table.image)
            .exhaustive(),
        ),
        [HAND]: total(hand.weigh),
      };
    },
  },
  {
    work: "`parse`, with no id check",
    targets: { zod: 1.2 },
    setUp(input = document()) {
      const object = (type, fields) => z.strictObject({ type: z.literal(type), id: z.string(), ...fields });
      const zod = z.discriminatedUnion("type", [
        object("section", { title: z.string(), children: z.array(z.lazy(() => zod)) }),
        object("text", { value: z.string(), bold: z.boolean() }),
        object("image", { src: z.string() }),
      ]);
      const { node: ark } = scope({
        node: "section | text | image",
        section: { type: "'section'", id: "string", title: "string", children: "node[]" },
        text: { type: "'text'", id: "string", value: "string", bold: "boolean" },
        image: { type: "'image'", id: "string", src: "string" },
      }).export();
      return {
        kindtree: () => Unindexed.parse(input),
        zod: () => zod.parse(input),
        "arktype (makes no copy)": () => ark.assert(input),
      };
    },
  },
  {
    work: "`thaw`",
    targets: { klona: 1 },
    setUp: (tree = Doc.parse(document())) => ({
      kindtree: () => thaw(tree),
      klona: () => klona(tree),
      [HAND]: () => hand.copy(tree),
    }),
  },
  {
    work: "`memoFold` after one edit",
    targets: { "a full `fold`": 200 },
    setUp(tree = Doc.parse(document())) {
      const table = { section: ({ children }) => children.reduce((a, b) => a + b, 1), _: () => 1 };
      const next = cycle(targetsIn(tree));
      const after = (run) => ({ prepare: () => Doc.set(tree, next().path, { bold: true }), run });
      return {
        kindtree: after(Doc.memoFold(table)),
        "a full `fold`": after(Doc.fold(table)),
        [HAND]: after(hand.size),
      };
    },
  },
  {
    work: "`diff` of two separate copies",
    targets: { jsondiffpatch: 8 },
    setUp(a = Doc.parse(document()), b = Doc.parse(revised(a)), [plainA, plainB] = asLoaded([a, b])) {
      const differ = jsondiffpatch.create({ objectHash: ({ id }) => id });
      const result = (patch) => jsonPatch.applyPatch(asLoaded(a), patch).newDocument;
      return {
        kindtree: { run: () => diff(Doc, a, b), result },
        jsondiffpatch: {
          run: () => differ.diff(plainA, plainB),
          result: (delta) => differ.patch(asLoaded(a), delta),
        },
        "fast-json-patch": { run: () => jsonPatch.compare(plainA, plainB), result },
      };
    },
  },
  {
    work: "`applyPatch` of three ops",
    setUp: (tree = Doc.parse(document()), patch = diff(Doc, tree, revised(tree))) => ({
      kindtree: () => applyPatch(Doc, tree, patch),
      "fast-json-patch on an immer draft": () =>
        produce(tree, (draft) => void jsonPatch.applyPatch(draft, patch)),
    }),
  },
  {
    work: "`share`",
    targets: { "TanStack `replaceEqualDeep`": 2 },
    setUp: (tree = Doc.parse(document()), plain = asLoaded(tree), next = revised(tree)) => ({
      kindtree: () => Doc.share(tree, next),
      "TanStack `replaceEqualDeep`": () => replaceEqualDeep(plain, next),
    }),
  },
  {
    work: "`produce` that changes each text",
    targets: { immer: 1 / 1.5 },
    setUp(input = document(), tree = Doc.parse(input), frozen = hand.deepFreeze(input)) {
      const recipe = (draft) => hand.visit(draft, (node) => node.type === "text" && embolden(node));
      return { kindtree: () => Doc.produce(tree, recipe), immer: () => produce(frozen, recipe) };
    },
  },
  {
    work: "The first `edit` of a mutable tree",
    setUp(input = document(), { path } = targetsIn(input)[500]) {
      const [prepare, recipe] = [() => klona(input), (draft) => embolden(follow(draft, path))];
      return {
        kindtree: { prepare, runs: 5, run: (tree) => Doc.edit(tree, path, embolden) },
        "immer (freezes its input)": { prepare, runs: 5, run: (tree) => produce(tree, recipe) },
        "mutative (freezes nothing)": { prepare, runs: 5, run: (tree) => create(tree, recipe) },
      };
    },
  },

  { work: "acorn: `walk`", setUp: () => walking(Js, typescript()) },
  {
    work: "acorn: `rewrite` of one name",
    setUp: () =>
      rewriting(Js, thaw(typescript()), {
        Identifier: (node) => (node.name === "node" ? { ...node, name: "n" } : undefined),
      }),
  },
  { work: "acorn: `equals`", setUp: () => comparing(typescript(), typescript()) },
  { work: "acorn: `structuredCopy`", setUp: () => copying(thaw(typescript()), klonaAll) },
  { work: "mdast: `walk`", setUp: () => walking(Md, markdown()) },
  {
    work: "mdast: `rewrite` of each link",
    setUp: () => rewriting(Md, markdown(), { link: (node) => ({ ...node, url: "/" }) }),
  },
  { work: "mdast: `structuredCopy`", setUp: () => copying(markdown()) },
  { work: "1,000 levels: `edit` at a path", setUp: () => editAtPath(deep(1000)) },
  { work: "1,000 levels: `walk`", setUp: () => walking(Doc, deep(1000)) },
  { work: "100,000 siblings: `edit` at a path", setUp: () => editAtPath(wide(100_000)) },
  { work: "100,000 siblings: `rewrite`", setUp: () => rewriting(Doc, wide(100_000), { text: renew }) },
];
