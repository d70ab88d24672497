// How cost grows with size. Each study gives a table, whose first row is its head.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { applyDelta, applyPatch, delta, diff, merge } from "kindtree/changes";
import { cycle, Doc, document, section, targetsIn, text, Unindexed, wide } from "./inputs.js";
import { heapUsed, time } from "./measure.js";
import { digits, duration } from "./report.js";

const count = (number) => number.toLocaleString("en");

/** Times the same runners at each size. The last column divides the last time by the first. */
function study(title, sizes, runnersFor) {
  const columns = sizes.map((size) => time(runnersFor(size)));
  const row = (name) => [
    name,
    ...columns.map((times) => duration(times[name])),
    `${digits(columns.at(-1)[name] / columns[0][name])}×`,
  ];
  return [[title, ...sizes.map(count), "Growth"], ...Object.keys(columns[0]).map(row)];
}

export const studies = {
  changes: () =>
    study("Nodes in the tree", [11_111, 111_111, 1_111_111], (size) => {
      const tree = Doc.parse(document(Math.floor(Math.log10(size))));
      const targets = targetsIn(tree);
      const [next, [a, b, c, d]] = [cycle(targets), targets.slice(500)];
      const ours = Doc.move(Doc.set(tree, a.id, { bold: true }), b.id, { after: c.id });
      const theirs = Doc.insert(Doc.remove(tree, d.id), text("new"), { before: a.id });
      return {
        "`edit` by id": () => Doc.edit(tree, next().id, (draft) => void (draft.bold = true)),
        "`insert` after an id": () => Doc.insert(tree, text("new"), { after: next().id }),
        "`diff`, two edits apart": () => diff(Doc, tree, ours),
        "`merge` of two edits a side": () => merge(Doc, tree, ours, theirs),
      };
    }),

  deltas: () =>
    study("Nodes in the tree", [11_111, 111_111, 1_111_111], (size) => {
      const tree = Doc.parse(document(Math.floor(Math.log10(size))));
      const [a, b, c] = targetsIn(tree).slice(500);
      const [set, moved] = [Doc.set(tree, a.id, { bold: true }), Doc.move(tree, b.id, { after: c.id })];
      const [setting, move] = [set, moved].map((version) =>
        JSON.parse(JSON.stringify(delta(Doc, tree, version))),
      );
      assert.ok(Doc.equals(applyDelta(Doc, tree, move).tree, moved));
      return {
        "`delta` of a `set`": () => delta(Doc, tree, set),
        "`delta` of a `move`": () => delta(Doc, tree, moved),
        "`applyDelta` of that `set`": () => applyDelta(Doc, tree, setting),
        "`applyDelta` of that `move`": () => applyDelta(Doc, tree, move),
      };
    }),

  nameless: () =>
    study("Nodes in a tree without ids", [11_111, 111_111, 1_111_111], (size) => {
      const tree = Unindexed.parse(document(Math.floor(Math.log10(size))));
      const [a, b] = [...Unindexed.cursors(tree, "text")]
        .filter((_, at) => at % 4999 === 500)
        .map(({ path }) => path);
      const ours = Unindexed.set(tree, a, { bold: true });
      const theirs = Unindexed.insert(tree, text("new"), { before: b });
      const emptied = Unindexed.insert(Unindexed.remove(tree, ["children", 0]), text("new"), { into: [] });
      return {
        "`diff`, one edit apart": () => diff(Unindexed, tree, ours),
        "`diff` of a large removal and an insert": () => diff(Unindexed, tree, emptied),
        "`share`, one edit apart": () => Unindexed.share(tree, ours),
        "`merge` of one edit a side": () => merge(Unindexed, tree, ours, theirs),
      };
    }),

  conflicts: () =>
    study("Conflicts in one merge", [100, 1000], (size) => {
      const merging = (...sides) => {
        const trees = [(a, b) => [section(a, []), section(b, [])], ...sides].map((childrenOf) => {
          const pairs = Array.from({ length: size }, (_, at) => childrenOf(`a${at}`, `b${at}`));
          return Doc.parse(section("root", pairs.flat()));
        });
        assert.equal(merge(Doc, ...trees).conflicts.length, size);
        return () => merge(Doc, ...trees);
      };
      return {
        "`cycle`": merging(
          (a, b) => [section(a, [section(b, [])])],
          (a, b) => [section(b, [section(a, [])])],
        ),
        "`schema`": merging(
          (a, b) => [section(a, [text(`${a}+`, "ours")]), section(b, [])],
          (a, b) => [section(a, []), section(b, [text(`${a}+`, "theirs")])],
        ),
      };
    }),

  recipes() {
    const tree = Doc.parse(document());
    const texts = Doc.findAll(tree, "text");
    return study("Edits in one recipe", [1000, 5000, 20_000], (size) => {
      const ids = Array.from({ length: size }, (_, at) => texts[(at * 7919) % texts.length].id);
      const each = (edit) => () => Doc.produce(tree, (draft) => ids.forEach((id) => edit(draft, id)));
      return {
        "`set` by id": each((draft, id) => Doc.set(draft, id, { bold: true })),
        "`insert` after an id": each((draft, id) => Doc.insert(draft, text(`${id}+`), { after: id })),
      };
    });
  },

  reversals: () =>
    study("Children reversed", [20_000, 200_000], (size) => {
      const a = Doc.parse(wide(size));
      const b = Doc.set(a, [], { children: a.children.toReversed() });
      const [patch, other] = [diff(Doc, a, b), Doc.set(a, "n1", { bold: true })];
      return {
        "`diff`": () => diff(Doc, a, b),
        "`applyPatch`": () => applyPatch(Doc, a, patch),
        "`merge`": () => merge(Doc, a, b, other),
      };
    }),

  whole() {
    const sizes = [111_112, 1_111_111, 2_999_998];
    const script = fileURLToPath(new URL("whole-tree.js", import.meta.url));
    const columns = sizes.map((size) =>
      JSON.parse(execFileSync(process.execPath, [...process.execArgv, script, String(size)])),
    );
    return [
      ["For each node, in a tree of", ...sizes.map(count)],
      ...Object.keys(columns[0]).map((name) => [name, ...columns.map((column) => column[name])]),
    ];
  },

  memory() {
    let tree = Doc.parse(document());
    const next = cycle(targetsIn(tree));
    const grow = (keep) => {
      const before = heapUsed();
      for (let at = 0; at < 10_000; at++) {
        const { id } = next();
        keep(
          (tree =
            at % 2
              ? Doc.remove(tree, "new")
              : Doc.insert(Doc.set(tree, id, { value: `${at}` }), text("new"), { after: id })),
        );
      }
      return `${digits(Math.max(0, heapUsed() - before) / 10_000)} bytes`;
    };
    const versions = [];
    grow(() => {});
    const [dropped, kept] = [grow(() => {}), grow((version) => versions.push(version))];
    return [
      ["Of 10,000 versions, index included", "Heap for each"],
      [`Kept (${count(versions.length)})`, kept],
      ["Dropped", dropped],
    ];
  },
};
