import fc from "fast-check";
import { defineTree, t } from "kindtree";
import { commit, createHistory, packHistory, undo, unpackHistory } from "kindtree/changes";
import { versions } from "kindtree/testing";
import { expect, test } from "vitest";
import { expectPlainAndFrozen, fails, leavingAlone } from "../../support/laws";
import { mutate, mutations, outcomeOf } from "../../support/mutate";
import { FUZZ_RUNS, scaled } from "../../support/samples";
import { Doc, docWorld, isValid, page, sample, section, text, worlds } from "../../support/worlds";

const stored = (value) => JSON.parse(JSON.stringify(value));
const historyOf = ([first, ...rest], undone = 0) => {
  let history = rest.reduce((history, tree) => commit(history, tree), createHistory(first));
  while (undone-- > 0) history = undo(history);
  return history;
};
const edits = () => historyOf([sample(), Doc.remove(sample(), "a1"), Doc.remove(sample(), "a")], 1);

test.each(worlds)("a history comes back as it was, packed or stored whole ($name)", ({ Type }) => {
  fc.assert(
    fc.property(versions(Type, { count: 6, maxNodes: 15 }), fc.nat(5), (trees, undone) => {
      const history = stored(historyOf(trees, undone));
      const packed = leavingAlone(history, () => packHistory(Type, history));
      for (const data of [stored(packed), history]) {
        const opened = leavingAlone(data, () => unpackHistory(Type, data));
        expect(opened).toEqual(history);
        expectPlainAndFrozen(opened);
      }
    }),
    { numRuns: scaled(60) },
  );
});

test("the stored form", () => {
  const form =
    '{"version":1,"present":{"kind":"text","id":"t","value":"b","bold":false},"past":[[{"op":"replace","path":"/value","value":"a"}]],"future":[[{"op":"replace","path":"/value","value":"c"}]],"limit":null,"group":null}';
  const history = historyOf(
    [..."abc"].map((value) => text("t", value)),
    1,
  );
  expect(JSON.stringify(packHistory(Doc, history))).toBe(form);
  expect(unpackHistory(Doc, JSON.parse(form))).toEqual(history);
});

test("100 small steps add a fifth to a document of 59 kB, and its versions share structure", () => {
  const texts = (at) =>
    Array.from({ length: 20 }, (_, index) => text(`t${at * 20 + index}`, "Some words of one line."));
  let history = createHistory(
    page(...Array.from({ length: 38 }, (_, at) => section(`s${at}`, ...texts(at)))),
    { limit: 100 },
  );
  expect(Math.round(JSON.stringify(history.present).length / 1000)).toBe(59);
  for (let step = 0; step < 100; step++)
    history = commit(history, Doc.set(history.present, `t${step * 7}`, { value: `Step ${step}` }), {
      group: step,
    });
  const packed = packHistory(Doc, history);
  expect(JSON.stringify(packed).length).toBeLessThan(70_000);
  for (const data of [packed, history]) {
    const opened = unpackHistory(Doc, stored(data));
    expect([opened.past.length, opened.limit, opened.group]).toEqual([100, 100, 99]);
    expect(opened.past[0].children[37]).toBe(opened.present.children[37]);
  }
});

test.each([
  [(data) => (data.version = 2), "bad-argument", ["version"]],
  [(data) => delete data.past, "bad-argument", ["past"]],
  [(data) => (data.future = {}), "bad-argument", ["future"]],
  [(data) => (data.limit = -1), "bad-argument", ["limit"]],
  [(data) => (data.group = {}), "bad-argument", ["group"]],
  [(data) => delete data.present, "wrong-kind", ["present"]],
  [(data) => (data.present.title = 1), "invalid-field", ["present", "title"]],
  [(data) => (data.past[0] = null), "bad-patch", ["past", 0]],
  [(data) => (data.future[0][0].path = "/children/9"), "bad-patch", ["future", 0, "children", 9]],
  [(data) => (data.past[0][0].value.id = "c"), "duplicate-id", ["past", 0, "children", 2]],
  [(data) => delete data.version, "unknown-kind", ["past", 0]],
])("damage is refused with its path (%#)", (damage, code, path) => {
  const data = stored(packHistory(Doc, edits()));
  damage(data);
  expect(fails(() => unpackHistory(Doc, data), code).path.slice(0, path.length)).toEqual(path);
});

test("any damage gives valid versions, or a TreeError", () => {
  const packed = packHistory(Doc, edits());
  fc.assert(
    fc.property(mutations, (changes) => {
      const opened = outcomeOf(() => unpackHistory(Doc, mutate(packed, changes)));
      for (const tree of opened ? [...opened.past, opened.present, ...opened.future] : [])
        expect(isValid(docWorld, tree)).toBe(true);
    }),
    { numRuns: FUZZ_RUNS / 2 },
  );
  for (const value of [null, "{}", []]) fails(() => unpackHistory(Doc, value), "bad-argument");
});

test("what JSON would lose is refused", () => {
  const Cell = defineTree({ cell: { value: t.unknown() } });
  const history = historyOf([new Date(0), 1].map((value) => Cell.make.cell({ value })));
  expect(fails(() => packHistory(Cell, history), "not-json").path).toEqual(["past", 0, 0, "value"]);
});
