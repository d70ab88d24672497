// Drafts of other builds and libraries. The model test runs over many more builds, in scripts/.
import { createRequire } from "node:module";
import * as immer11 from "immer";
import * as immer10 from "immer10";
import * as immer9 from "immer9";
import { defineTree, describeTree, equals, hash, structuredCopy, t, thaw } from "kindtree";
import { commit, createHistory } from "kindtree/changes";
import { create } from "mutative";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { expectPlainAndFrozen, fails } from "../../support/laws";
import { Doc, outline, page, sample, section, text } from "../../support/worlds";

const require = createRequire(import.meta.url);
const minified = (name, file) =>
  require(join(dirname(require.resolve(`${name}/package.json`)), "dist", file));
const builds = {
  "immer 9": immer9,
  "immer 9, minified": minified("immer9", "immer.cjs.production.min.js"),
  "immer 10": immer10,
  "immer 10, minified": minified("immer10", "cjs/immer.cjs.production.js"),
  "immer 11": immer11,
  "immer 11, minified": minified("immer", "cjs/immer.cjs.production.js"),
  mutative: { produce: create },
};
for (const build of Object.values(builds)) {
  build.enableMapSet?.();
  build.enableArrayMethods?.();
}

const Cell = defineTree({ cell: { value: t.unknown().optional(), items: t.children() } }, { id: "id" });

describe.each(Object.entries(builds))("%s", (_, { produce }) => {
  const tree = sample();

  test("edits see each other, and direct writes", () => {
    const next = produce(tree, (draft) => {
      Doc.set(draft, "c", { value: "X" });
      Doc.edit(draft, "c", (node) => void (node.value += "!"));
      draft.children[2].value += "?";
      Doc.edit(draft, "c", (node) => void (node.value += "!"));
      Doc.replace(draft, "b", (old) => section("w", old));
      Doc.insert(draft, text("n"), { before: "w" });
    });
    expect(JSON.parse(JSON.stringify(next))).toEqual(next);
    expect(outline(next)).toBe("root(a(a1 a2 a3) n w(b(b1(b11))) c i(cap))");
    expect(Doc.get(next, "c").value).toBe("X!?!");
    expect(next.children[0]).toBe(tree.children[0]);
  });

  test("a commit keeps its step", () => {
    const history = produce(createHistory(tree), (draft) => {
      commit(draft, Doc.set(draft.present, "c", { bold: true }));
    });
    expect([history.past.length, history.past[0] === tree, history.present.children[2].bold]).toEqual([
      1,
      true,
      true,
    ]);
  });

  test("a snapshot shares what was only read, also through a nested recipe and a Map", () => {
    const base = Cell.make.cell({ value: new Map([["k", { n: 1 }]]), items: [Cell.make.cell()] });
    produce(base, (draft) => {
      expect([draft.value.get("k").n, draft.items[0].items.length]).toEqual([1, 0]);
      expect(structuredCopy(draft)).toBe(base);
      expect([equals(draft, base), hash(draft) === hash(base)]).toEqual([true, true]);
      new immer11.Immer({ autoFreeze: false }).produce(
        { draft },
        (inner) => void expect(structuredCopy(inner).draft).toBe(base),
      );
      draft.value.get("k").n = 2;
      expect(structuredCopy(draft).value.get("k").n).toBe(2);
      expect(structuredCopy(draft).items).toBe(base.items);
    });
    expect(base.value.get("k").n).toBe(1);
  });

  test("a hand-frozen wrapper round a draft leaves no revoked proxy", () => {
    const wrap = (old) =>
      Object.freeze({ kind: "section", id: "w", title: "", children: Object.freeze([old]) });
    const next = produce(tree, (draft) => void Doc.replace(draft, "c", wrap));
    expect(thaw(next).children[2].children).toEqual([tree.children[2]]);
  });
});

describe("our own recipes", () => {
  test("finish drafts under a frozen wrapper, and under one that the array methods shifted", () => {
    const tree = page(text("a"));
    const frozen = Doc.produce(tree, (draft) => {
      draft.children[0] = Object.freeze({ kind: "section", id: "w", children: [draft.children[0]] });
    });
    const shifted = Doc.produce(tree, (draft) => {
      Doc.replace(draft, "a", (old) => section("w", old));
      draft.children.splice(0, 0, text("n"));
    });
    expect([frozen, shifted].map(outline)).toEqual(["root(w(a))", "root(n w(a))"]);
    for (const next of [frozen, shifted]) {
      expectPlainAndFrozen(next);
      expect(Doc.get(next, "a")).toBe(tree.children[0]);
    }
    const value = structuredCopy({ a: { n: 1 } }, (draft) => void (draft.b = Object.freeze([draft.a])));
    expect(value.b[0]).toBe(value.a);
  });

  test("share a node that was a writable copy in an earlier recipe", () => {
    const first = immer11.produce(
      page(),
      (draft) => void Doc.set(Doc.insert(draft, text("a"), { into: [] }), "a", { bold: true }),
    );
    const second = Doc.produce(first, (draft) => void (draft.title = draft.children[0].id));
    expect(second.children[0]).toBe(first.children[0]);
  });

  test("refuse a write to a symbol key", () => {
    const write = (draft) => void (draft[Symbol()] = 1);
    fails(() => Doc.produce(sample(), write), "bad-recipe", /symbol key/);
    fails(() => Doc.edit(sample(), "c", write), "bad-recipe", /symbol key/);
    fails(() => structuredCopy({ a: {} }, (draft) => write(draft.a)), "bad-recipe", /symbol key/);
  });

  test("never write to a Map or a Set of a node that was added", () => {
    const added = Cell.make.cell({ id: "z", value: { map: new Map(), set: new Set() } });
    const next = Cell.produce(Cell.make.cell(), (draft) => {
      Cell.insert(draft, added, { into: [] });
      const { map, set } = Cell.get(draft, "z").value;
      map.set(1, 1);
      set.add(1);
    });
    expect([added, next.items[0]].map(({ value }) => value.map.size + value.set.size)).toEqual([0, 2]);
  });

  test("keep the class of an immerable instance", () => {
    class Money {
      [immer11.immerable] = true;
      amount = { cents: 1 };
    }
    class Tagged {
      static [immer11.immerable] = true;
      type = "EUR";
    }
    const base = Cell.make.cell({ value: { money: new Money(), tagged: new Tagged() } });
    expect(Cell.produce(base, (draft) => void draft.value.money.amount.cents)).toBe(base);
    const twice = [1, 2].reduce(
      (tree) => Cell.produce(tree, (draft) => void draft.value.money.amount.cents++),
      base,
    );
    expect([twice.value.money instanceof Money, twice.value.tagged instanceof Tagged]).toEqual([true, true]);
    expect([base, twice].map(({ value }) => value.money.amount.cents)).toEqual([1, 3]);
    expect(structuredCopy(new Money())).toBeInstanceOf(Money);
  });
});

test("a draft that cannot be read is refused", () => {
  const impostor = { kind: "n", [Symbol.for("immer-state")]: { base_: {}, copy_: null } };
  fails(() => describeTree({ n: [] }).set(impostor, [], { a: 1 }), "bad-recipe", /cannot be read/);
});
