// The races in which kindtree skips what the peers must visit, and the memory that this takes.
import assert from "node:assert/strict";
import { walk as estreeWalk } from "estree-walker";
import { defineTree, t, thaw } from "kindtree";
import { walk as zimmerframe } from "zimmerframe";
import { cycle, Doc, document, kinds, parseScript, targetsIn, types, Unindexed, wide } from "./inputs.js";
import { heapUsed } from "./measure.js";
import { digits } from "./report.js";

/** Twenty of the kinds in a tree, evenly spaced from the commonest to the rarest. */
function twentyKinds(input) {
  const counts = new Map();
  estreeWalk(input, { enter: ({ type }) => void counts.set(type, (counts.get(type) ?? 0) + 1) });
  const ranked = [...counts.keys()].sort((a, b) => counts.get(b) - counts.get(a));
  return Array.from({ length: 20 }, (_, at) => ranked[Math.floor((at * ranked.length) / 20)]);
}

/** Changes about one node in 1,000. */
const touch = (node) => (node.start % 1000 === 1 ? { ...node, end: 0 } : undefined);

/** With `next`, zimmerframe goes on beneath a match, as we do. */
const theirPass = (tree, kind) =>
  zimmerframe(tree, null, {
    [kind](node, { next }) {
      const changed = next();
      return touch(changed ?? node) ?? changed;
    },
  });

/** A tree's changed nodes. Comparing twenty large trees whole would take longer than the race. */
const touched = (tree) =>
  types.Js.findAll(tree, ({ end }) => end === 0).map(({ type, start }) => [type, start]);

/** Each pass starts from the same tree, which has been searched before. */
export function twentyRewrites(input) {
  const twenty = twentyKinds(input);
  const result = (trees) => trees.map(touched);
  return {
    ours: ({ Js }, tree = Js.parse(input)) => ({
      run: () => twenty.map((kind) => Js.rewrite(tree, { [kind]: touch })),
      result,
    }),
    zimmerframe: { run: () => twenty.map((kind) => theirPass(input, kind)), result },
  };
}

/** Each pass takes the result of the last, and the first a tree that was just parsed. So all summarizing is timed. */
export function twentyInTurn(input) {
  const twenty = twentyKinds(input);
  return {
    ours: ({ Js }) => ({
      prepare: () => Js.parse(input),
      runs: 2,
      run: (first) => twenty.reduce((tree, kind) => Js.rewrite(tree, { [kind]: touch }), first),
      result: touched,
    }),
    zimmerframe: { run: () => twenty.reduce(theirPass, input), result: touched },
  };
}

/** We rename an identifier, at a new place each time. The peer is spared the edit. */
export function editThenFind(input, kind) {
  const names = [...types.Js.cursors(input, "Identifier")];
  const next = cycle(Array.from({ length: 1000 }, (_, at) => names[(at * 7919) % names.length].path));
  const result = (nodes) => nodes.map(({ start }) => start);
  let count = 0;
  return {
    ours: ({ Js }, tree = Js.parse(input)) => ({
      run: () => Js.findAll((tree = Js.set(tree, next(), { name: `n${count++}` })), kind),
      result,
    }),
    "estree-walker": {
      run() {
        const found = [];
        estreeWalk(input, { enter: (node) => void (node.type === kind && found.push(node)) });
        return found;
      },
      result,
    },
  };
}

/** A `set` by id with a query after it, beside the `set` alone. `query` gets the new version and the edit's target. */
function afterEdit(Type, first, query) {
  const editing = (then) => {
    const next = cycle(targetsIn(first));
    let [tree, count] = [Type.parse(thaw(first)), 0];
    return () => {
      const { id } = next();
      then((tree = Type.set(tree, id, { value: `v${count++}` })), id);
      return tree;
    };
  };
  return { ours: () => editing(query), "ours, the edit alone": editing(() => {}) };
}

export function editThenRows(input) {
  const rows = Doc.measure(() => 1);
  const all = Doc.findAll(input, () => true);
  const from = cycle(Array.from({ length: 1000 }, (_, at) => (at * 7919) % (all.length - 40)));
  assert.deepEqual(
    rows.between(input, 5000, 5040).map(({ cursor }) => cursor.node),
    all.slice(5000, 5040),
  );
  return afterEdit(Doc, input, (tree, _, start = from()) => rows.between(tree, start, start + 40));
}

/** Each text refers to another, and three to nothing. */
export function editThenRefs(optionsFor, count) {
  const Linked = defineTree({ ...kinds, text: { ...kinds.text, link: t.ref() } }, { tag: "type", id: "id" });
  const input = document();
  const texts = Doc.findAll(input, "text");
  texts.forEach(
    (node, at) => (node.link = at % 30_000 === 500 ? "gone" : texts[(at + 12_345) % texts.length].id),
  );
  assert.equal(Linked.refs(Linked.parse(input), optionsFor(texts[0].id)).length, count);
  return afterEdit(Linked, input, (tree, id) => Linked.refs(tree, optionsFor(id)));
}

/** The heap that summaries and one `measure` take, beside that of the tree. Strings and the id index are left out. */
export function summaries() {
  const shares = (Type, input, kind) => {
    const start = heapUsed();
    const tree = Type.parse(input);
    const parsed = heapUsed();
    for (let turn = 0; turn < 3; turn++) Type.findAll(tree, kind);
    const searched = heapUsed();
    const rows = Type.measure(() => 1);
    rows.total(tree);
    const measured = heapUsed();
    assert.equal(rows.total(tree), Type.findAll(input, () => true).length);
    return [searched - parsed, measured - searched].map(
      (more) => `${digits((100 * more) / (parsed - start))}%`,
    );
  };
  return [
    ["Added to a tree's memory", "By searches", "By a `measure`"],
    ["The document", ...shares(Unindexed, document(6), "image")],
    ["acorn", ...shares(types.Js, parseScript("typescript/lib/typescript.js"), "Super")],
    ["1,000,000 siblings", ...shares(Unindexed, wide(1_000_000), "image")],
  ];
}
