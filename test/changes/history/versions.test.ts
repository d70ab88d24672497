// The options of `unpackHistory`.
import { defineTree, REMOVE, t } from "kindtree";
import { commit, createHistory, packHistory, undo, unpackHistory } from "kindtree/changes";
import { expect, test } from "vitest";
import { fails } from "../../support/laws";
import { RUNS } from "../../support/samples";
import { asJson, forEachShape } from "../../support/shapes";
import { Doc, sample, text } from "../../support/worlds";

const historyOf = (first, ...rest) =>
  rest.reduce((history, tree) => commit(history, tree), createHistory(first));
const versionsOf = ({ past, present, future }) => [...past, present, ...future];

test("each version is what `parse` makes of it", () => {
  forEachShape({ negativeZero: false }, RUNS / 2, ({ Type, model, tree, edited }) => {
    let history = createHistory(Type.parse(tree()));
    for (let step = 0; step < 3; step++) history = commit(history, edited(history.present, 2));
    history = undo(history);
    const shout = (node) => ({ ...node, text: `${node.text}!` });
    const migrate = [{ leaf: shout }, { leaf: shout, box: shout }];
    const wanted = versionsOf(history).map((version) => model.withoutMeta(Type.parse(version, { migrate })));
    for (const data of [packHistory(Type, history), history].map(asJson)) {
      const before = JSON.stringify(data);
      const opened = unpackHistory(Type, data, { migrate });
      expect(JSON.stringify(data)).toBe(before);
      expect(versionsOf(opened).map(model.withoutMeta)).toEqual(wanted);
    }
  });
});

test("migrated versions share structure, and a shared subtree meets its rule once", () => {
  const first = sample();
  const packed = asJson(packHistory(Doc, historyOf(first, Doc.set(first, "c", { value: "new" }))));
  const met = [];
  const migrate = { text: (node) => (met.push(node.id), { ...node, bold: true }), image: () => REMOVE };
  const { past, present } = unpackHistory(Doc, packed, { migrate });
  expect(past[0].children[0]).toBe(present.children[0]);
  expect(met.sort()).toEqual(["a1", "a2", "a3", "b11", "c", "c"]);
});

test("a node that a step brings back gets a new default", () => {
  const Aligned = defineTree(
    {
      page: { title: t.string(), children: t.children() },
      text: { value: t.string(), bold: t.boolean(), align: t.string().default("left") },
    },
    { id: "id" },
  );
  const before = Doc.make.page({ id: "p", children: [text("a")] });
  const packed = asJson(packHistory(Doc, historyOf(before, Doc.remove(before, "a"))));
  expect(unpackHistory(Aligned, packed).past).toEqual([Aligned.parse(before)]);
});

test("with `newIds`, a node that is shared or edited in place has one id throughout", () => {
  const kinds = { n: { text: t.string(), items: t.children() } };
  const [Bare, Named] = [defineTree(kinds), defineTree(kinds, { id: "id" })];
  const n = (text, ...items) => Bare.make.n({ text, items });
  const first = n("top", n("a", n("a1")), n("b"));
  const second = Bare.set(first, ["items", 1], { text: "B" });
  const history = historyOf(first, second, Bare.insert(second, n("c", n("c1")), { before: ["items", 0] }));
  const opened = unpackHistory(Named, asJson(packHistory(Bare, history)), { newIds: true });
  const [a, b, c] = versionsOf(opened).map((version) => Named.findAll(version).map(({ id }) => id));
  expect(a).toEqual(b);
  expect(c.toSpliced(1, 2)).toEqual(b);
  fails(() => unpackHistory(Bare, packHistory(Bare, history), { newIds: true }), "bad-argument");
});

test("`root` and the limits hold for each version", () => {
  const history = historyOf(text("t"), sample());
  for (const data of [packHistory(Doc, history), asJson(history)]) {
    expect(fails(() => unpackHistory(Doc, data, { root: "page" }), "wrong-kind").path).toEqual(["past", 0]);
    expect(fails(() => unpackHistory(Doc, data, { maxNodes: 5 }), "limit").path).toEqual(["present"]);
  }
  const shrunk = historyOf(sample(), text("t"));
  for (const data of [packHistory(Doc, shrunk), asJson(shrunk)])
    for (const limits of [{ maxNodes: 5 }, { maxDepth: 2 }])
      expect(fails(() => unpackHistory(Doc, data, limits), "limit").path.slice(0, 2)).toEqual(["past", 0]);
});
