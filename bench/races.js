// Each race sets kindtree beside others on one job. `setUp` gives the runners: `ours` makes one from a set of
// tree types, which are compiled in a second turn if the race `compiles`. A runner is a function, or
// `{ run, prepare, runs, result }`: `prepare` is not timed, `runs` fixes the number of runs where preparing is
// slow, and `result` makes the output comparable.
import { replaceEqualDeep } from "@tanstack/query-core";
import { scope } from "arktype";
import { walk as estreeWalk } from "estree-walker";
import deepEqual from "fast-deep-equal";
import jsonPatch from "fast-json-patch";
import { produce } from "immer";
import { fromJS } from "immutable";
import * as jsondiffpatch from "jsondiffpatch";
import { structuredCopy, thaw } from "kindtree";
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
  markdown,
  oddDocument,
  parseScript,
  targetsIn,
  text,
  wide,
} from "./inputs.js";
import { editThenFind, editThenRefs, editThenRows, twentyInTurn, twentyRewrites } from "./skipping.js";

const HAND = "hand-written";

/** Runners that are there for scale, and are no library that one might choose instead. */
export const NO_PEERS = /^(hand-written|ours)/;

const follow = (tree, path) => path.reduce((holder, key) => holder[key], tree);
const embolden = (node) => void (node.bold = true);
const renew = (node) => (node.value === "old" ? { ...node, value: "new" } : undefined);

/** Gives a runner its own turn through the targets of a tree. */
function atTargets(tree) {
  const targets = targetsIn(tree);
  return (runner, next = cycle(targets)) => ({ ...runner, run: () => (runner.run ?? runner)(next()) });
}

const counting = (walk) => () => {
  let count = 0;
  walk(() => void count++);
  return count;
};

function editAtPath(input) {
  const [tree, frozen, each] = [Doc.parse(input), hand.deepFreeze(klona(input)), atTargets(input)];
  return {
    ours: ({ Doc }) => each(({ path }) => Doc.edit(tree, path, embolden)),
    immer: each(({ path }) => produce(frozen, (draft) => embolden(follow(draft, path)))),
    mutative: each(({ path }) => create(input, (draft) => embolden(follow(draft, path)))),
  };
}

/** A known tree is one that an earlier call gave. Any other we must first copy and check, and that is timed. */
const rewriting = (name, input, rules, isKnown = true) => ({
  ours: ({ [name]: Type }, tree = isKnown ? Type.parse(input) : input) => ({
    run: () => Type.rewrite(tree, rules),
    result: thaw,
  }),
  zimmerframe: { run: () => zimmerframe(input, null, rules), result: thaw },
});

const walking = (name, input) => ({
  ours: ({ [name]: Type }) => counting((enter) => Type.walk(input, enter)),
  "estree-walker": counting((enter) => estreeWalk(input, { enter })),
});

const comparing = (name, a, b) => ({
  ours:
    ({ [name]: Type }) =>
    () =>
      Type.equals(a, b),
  "fast-deep-equal": () => deepEqual(a, b),
});

const copying = (input, clone = klona) => ({
  ours: () => () => structuredCopy(input),
  "klona, then deep freeze": () => hand.deepFreeze(clone(input)),
});

function thawing(name, input) {
  const frozen = structuredCopy(input);
  return {
    ours:
      ({ [name]: Type }, tree = Type.parse(input)) =>
      () =>
        Type.thaw(tree),
    klona: () => klona(frozen),
  };
}

function parsing(name, input, tag, id, children) {
  const object = (kind, fields) => z.strictObject({ [tag]: z.literal(kind), [id]: z.string(), ...fields });
  const zod = z.discriminatedUnion(tag, [
    object("section", { title: z.string(), [children]: z.array(z.lazy(() => zod)) }),
    object("text", { value: z.string(), bold: z.boolean() }),
    object("image", { src: z.string() }),
  ]);
  const { node: ark } = scope({
    node: "section | text | image",
    section: { [tag]: "'section'", [id]: "string", title: "string", [children]: "node[]" },
    text: { [tag]: "'text'", [id]: "string", value: "string", bold: "boolean" },
    image: { [tag]: "'image'", [id]: "string", src: "string" },
  }).export();
  return {
    ours:
      ({ [name]: Type }) =>
      () =>
        Type.parse(input),
    zod: () => zod.parse(input),
    "arktype (makes no copy)": () => ark.assert(input),
  };
}

/** 1,000 edits in one recipe, beside the same edits one after another. */
function inRecipe(edit) {
  const tree = Doc.parse(document());
  const ids = targetsIn(tree).map(({ id }) => id);
  return {
    ours: () => () => Doc.produce(tree, (draft) => void ids.forEach((id) => edit(draft, id))),
    "ours, outside a recipe": () => ids.reduce((version, id) => edit(version, id), tree),
  };
}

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

const reactDom = () => parseScript("react-dom/cjs/react-dom-client.development.js");

const renaming = { Identifier: (node) => (node.name === "node" ? { ...node, name: "n" } : undefined) };
const relinking = { link: (node) => ({ ...node, url: "/" }) };

const headline = (work, setUp, compiles = false) => ({ work, setUp, compiles, isHeadline: true });
const row = (work, setUp, compiles = false) => ({ work, setUp, compiles });
const COMPILES = true;

export const races = [
  row("`edit` at a path", () => editAtPath(document()), COMPILES),
  row(
    "`set` at a path",
    (input = document(), tree = Doc.parse(input), map = fromJS(input), each = atTargets(tree)) => {
      const keys = new Map(targetsIn(tree).map(({ id, path }) => [id, [...path, "bold"]]));
      return {
        ours: () => each(({ path }) => Doc.set(tree, path, { bold: true })),
        "Immutable.js": each({
          run: ({ id }) => map.setIn(keys.get(id), true),
          result: (next) => next.toJS(),
        }),
        [HAND]: each(({ path }) => hand.setAt(input, path, { bold: true })),
      };
    },
  ),
  headline("`edit` by id", (input = document(), tree = Doc.parse(input), each = atTargets(tree)) => ({
    ours: () => each(({ id }) => Doc.edit(tree, id, embolden)),
    "a search, then mutative": each(({ id }) =>
      create(input, (draft) => embolden(follow(draft, hand.pathTo(input, id)))),
    ),
    "ours, at a path": each(({ path }) => Doc.edit(tree, path, embolden)),
  })),
  headline("acorn: 20 rewrites of one kind each", () => twentyRewrites(typescript()), COMPILES),
  row("The same on a smaller AST", () => twentyRewrites(reactDom()), COMPILES),
  row("Those in turn, summarizing included", () => twentyInTurn(reactDom()), COMPILES),
  headline("acorn: an edit, then `findAll` of a rare kind", () =>
    editThenFind(typescript(), "ClassExpression"),
  ),
  row("That on the smaller AST", () => editThenFind(reactDom(), "LabeledStatement")),
  row("An edit, then 40 rows by `measure`", () => editThenRows(document())),
  row("An edit, then `refs` to a node", () => editThenRefs((to) => ({ to }), 1)),
  row("An edit, then the dangling `refs`", () => editThenRefs(() => ({ dangling: true }), 3)),
  row("1,000 × `set` in a recipe", () => inRecipe((tree, id) => Doc.set(tree, id, { bold: true }))),
  row("1,000 × `insert` in a recipe", () =>
    inRecipe((tree, id) => Doc.insert(tree, text(`${id}+`), { after: id })),
  ),
  row(
    "The first `edit` of a mutable tree",
    (input = document(), { path } = targetsIn(input)[500]) => {
      const [prepare, recipe] = [() => klona(input), (draft) => embolden(follow(draft, path))];
      return {
        ours: ({ Doc }) => ({ prepare, runs: 3, run: (tree) => Doc.edit(tree, path, embolden) }),
        "immer (freezes its input)": { prepare, runs: 3, run: (tree) => produce(tree, recipe) },
        "mutative (freezes nothing)": { prepare, runs: 3, run: (tree) => create(tree, recipe) },
      };
    },
    COMPILES,
  ),
  row(
    "`produce` that changes each text",
    (input = document(), tree = Doc.parse(input), frozen = hand.deepFreeze(klona(input))) => {
      // Not `hand.visit`: once that has seen drafts, it is slow in the race for `walk`.
      const recipe = (node) => {
        if (node.type === "text") embolden(node);
        else if (node.type === "section") for (const child of node.children) recipe(child);
      };
      return {
        ours: () => () => Doc.produce(tree, recipe),
        immer: () => produce(frozen, recipe),
        mutative: () => create(input, recipe),
      };
    },
  ),
  row(
    "`rewrite` of 3% of the nodes",
    (input = document()) => ({
      ...rewriting("Doc", input, { text: renew }),
      [HAND]: () => hand.mapTexts(input, renew),
    }),
    COMPILES,
  ),
  row(
    "The same, as a tree's first search",
    (input = document()) => ({
      ...rewriting("Doc", input, { text: renew }),
      ours: ({ Doc }) => ({
        prepare: () => Doc.parse(input),
        runs: 3,
        run: (tree) => Doc.rewrite(tree, { text: renew }),
        result: thaw,
      }),
    }),
    COMPILES,
  ),
  headline(
    "`walk`",
    (input = document()) => ({
      ...walking("Doc", input),
      [HAND]: counting((enter) => hand.visit(input, enter)),
    }),
    COMPILES,
  ),
  row(
    "`equals` of two separate copies",
    (a = document(), b = document()) => ({ ...comparing("Doc", a, b), [HAND]: () => hand.isEqual(a, b) }),
    COMPILES,
  ),
  row(
    "`thaw`",
    (input = document()) => ({ ...thawing("Doc", input), [HAND]: () => hand.copy(input) }),
    COMPILES,
  ),
  row("`structuredCopy` of a mutable tree", (input = document()) => ({
    ...copying(input),
    [HAND]: () => hand.copy(input, Object.freeze),
  })),
  headline(
    "`parse`, with no id check",
    () => parsing("Unindexed", document(), "type", "id", "children"),
    COMPILES,
  ),
  row(
    "`method`, on each node",
    (nodes = Doc.findAll(document(), () => true)) => {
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
        ours: ({ Doc }) => total(Doc.method(table)),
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
    COMPILES,
  ),
  row("`memoFold` after one edit", (tree = Doc.parse(document())) => {
    const table = { section: ({ children }) => children.reduce((a, b) => a + b, 1), _: () => 1 };
    const next = cycle(targetsIn(tree));
    const after = (run) => ({ prepare: () => Doc.set(tree, next().path, { bold: true }), run });
    return {
      ours: () => after(Doc.memoFold(table)),
      "ours, a full `fold`": after(Doc.fold(table)),
      [HAND]: after(hand.size),
    };
  }),
  row(
    "`diff` of a known tree and a fresh one",
    (known = Doc.parse(document()), plain = asLoaded(known), fresh = revised(known)) => {
      const differ = jsondiffpatch.create({ objectHash: ({ id }) => id });
      const result = (patch) => jsonPatch.applyPatch(asLoaded(known), patch).newDocument;
      return {
        ours: ({ Doc }) => ({ run: () => diff(Doc, known, fresh), result }),
        "fast-json-patch": { run: () => jsonPatch.compare(plain, fresh), result },
        jsondiffpatch: {
          run: () => differ.diff(plain, fresh),
          result: (delta) => differ.patch(asLoaded(known), delta),
        },
      };
    },
    COMPILES,
  ),
  row(
    "`applyPatch` of three ops",
    (tree = Doc.parse(document()), patch = diff(Doc, tree, revised(tree))) => ({
      ours: () => () => applyPatch(Doc, tree, patch),
      "fast-json-patch on an immer draft": () =>
        produce(tree, (draft) => void jsonPatch.applyPatch(draft, patch)),
    }),
  ),
  row(
    "`share`",
    (tree = Doc.parse(document()), plain = asLoaded(tree), fresh = revised(tree)) => ({
      ours:
        ({ Doc }) =>
        () =>
          Doc.share(tree, fresh),
      "TanStack `replaceEqualDeep`": () => replaceEqualDeep(plain, fresh),
    }),
    COMPILES,
  ),

  row("acorn: `walk`", () => walking("Js", typescript()), COMPILES),
  row("acorn: `rewrite` of a known tree", () => rewriting("Js", typescript(), renaming), COMPILES),
  headline(
    "acorn: `rewrite` of the parser's own",
    () => rewriting("Js", typescript(), renaming, false),
    COMPILES,
  ),
  row("acorn: `parse`", (input = typescript(), plain = thaw(input)) => ({
    ...copying(plain, klonaAll),
    ours:
      ({ Js }) =>
      () =>
        Js.parse(input),
  })),
  row("acorn: `equals`", () => comparing("Js", typescript(), typescript())),
  row("acorn: `structuredCopy`", () => copying(thaw(typescript()), klonaAll)),
  row("mdast: `walk`", () => walking("Md", markdown()), COMPILES),
  row("mdast: `rewrite` of a known tree", () => rewriting("Md", markdown(), relinking), COMPILES),
  row("mdast: `rewrite` of the parser's own", () => rewriting("Md", markdown(), relinking, false), COMPILES),
  row("mdast: `structuredCopy`", () => copying(markdown())),
  row("Other names: `parse`", () => parsing("Odd", oddDocument(), "sort", "key", "parts"), COMPILES),
  row("Other names: `equals`", () => comparing("Odd", oddDocument(), oddDocument()), COMPILES),
  row("Other names: `thaw`", () => thawing("Odd", oddDocument()), COMPILES),
  row("Other names: `structuredCopy`", () => copying(oddDocument())),
  row("1,000 levels: `edit` at a path", () => editAtPath(deep(1000))),
  row("1,000 levels: `walk`", () => walking("Doc", deep(1000))),
  row("100,000 siblings: `edit` at a path", () => editAtPath(wide(100_000))),
  row("100,000 siblings: `rewrite`", () => rewriting("Doc", wide(100_000), { text: renew }), COMPILES),
];
