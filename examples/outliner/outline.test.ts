// What the outliner does without a page. test/browser/ has the rest.
import fc from "fast-check";
import { defineTree, t } from "kindtree";
import { bind } from "kindtree/loro";
import { LoroDoc } from "loro-crdt";
import { expect, test } from "vitest";
import { outermost, range } from "./lines.js";
import { applied, numbered, Outline, trip, type Root, type Row } from "./outline.js";

const fold = (tree: Root, id: string, isFolded = true) => applied(tree, { type: "folded", id, isFolded });

test("a sample has just so many rows, in the order of their numbers", () => {
  for (const count of [1, 10, 11, 1234]) {
    const texts = Outline.findAll(numbered(count), "row").map(({ text }) => text);
    expect(texts).toEqual(Array.from({ length: count }, (_, at) => `Row ${at + 1}`));
  }
});

test("a range has the outermost of the shown rows between its ends", () => {
  const shown = (rows: readonly Row[], above: string[] = []): { id: string; above: string[] }[] =>
    rows.flatMap(({ id, folded, children }) => [
      { id, above },
      ...(folded ? [] : shown(children, [...above, id])),
    ]);
  const sample = numbered(300);
  const law = fc.property(fc.array(fc.integer({ min: 1, max: 300 })), fc.nat(), fc.nat(), (folds, a, b) => {
    const tree = folds.reduce((tree, at) => fold(tree, `Row ${at}`), sample);
    const all = shown(tree.children);
    const [from, to] = [a % all.length, b % all.length];
    const rows = all.slice(Math.min(from, to), Math.max(from, to) + 1);
    const ids = rows.map(({ id }) => id);
    const expected = rows.filter(({ above }) => !above.some((id) => ids.includes(id))).map(({ id }) => id);
    expect(range(tree, all[from].id, all[to].id)).toEqual(expected);
    expect(outermost(tree, ids.toReversed()).map(({ node }) => node.id)).toEqual(expected);
  });
  fc.assert(law, { seed: 1 });
});

test("an outline that was stored with no `folded` field opens, alone and live", () => {
  const Earlier = defineTree(
    {
      outline: { children: t.children("row").min(1) },
      row: { text: t.string().default(""), children: t.children("row") },
    },
    { id: "id", mergeBy: { text: "text" } },
  );
  const initial = Earlier.decode(Outline.encode(trip), { root: "outline" });
  const [stored, doc] = [new LoroDoc(), new LoroDoc()];
  const earlier = bind(Earlier, stored, { initial });
  earlier.update((tree) => Earlier.set(tree, "Maps", "row", { text: "Charts" }));
  expect(Outline.decode(Earlier.encode(earlier.get()))).toStrictEqual(earlier.get());

  // A page that seeds its own document before it hears of the stored one must not make a rival seed.
  const live = bind(Outline, doc, { initial: trip });
  doc.import(stored.export({ mode: "snapshot" }));
  expect([live.get(), live.conflicts()]).toStrictEqual([earlier.get(), []]);
  live.update((tree) => fold(tree, "Pack"));
  expect(live.get().children[0].folded).toBe(true);
  live.update((tree) => fold(tree, "Pack", false));
  expect(live.get()).toStrictEqual(earlier.get());
});
