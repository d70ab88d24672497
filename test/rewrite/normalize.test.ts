import fc from "fast-check";
import { defineTree, describeTree, REMOVE, t } from "kindtree";
import * as core from "kindtree/core";
import { arbitrary } from "kindtree/testing";
import { describe, expect, test } from "vitest";
import {
  clone,
  expectPlainAndFrozen,
  fails,
  lawful,
  leavingAlone,
  refused,
  watchedBallast,
} from "../support/laws";
import { RUNS } from "../support/samples";
import { forEachShape } from "../support/shapes";
import { Doc, docWorld, outline, page, sample, section, text } from "../support/worlds";

const Logic = defineTree({
  atom: { n: t.number() },
  not: { of: t.child() },
  and: { left: t.child(), right: t.child() },
  or: { left: t.child(), right: t.child() },
});
const { atom, not, and } = Logic.make;

/** De Morgan's laws. `build` makes each new node. */
const deMorgan = (build) => ({
  not: ({ of }) =>
    of.kind === "not"
      ? of.of
      : of.kind === "atom"
        ? undefined
        : build(of.kind === "and" ? "or" : "and", {
            left: build("not", { of: of.left }),
            right: build("not", { of: of.right }),
          }),
});
const literal = (kind, fields) => ({ kind, ...fields });
const terms = (count) =>
  Array.from({ length: count }, (_, n) => atom({ n })).reduce((right, left) => and({ left, right }));

describe("normal forms", () => {
  test.each([Logic.create, literal])("agree with a recursion that pushes negation down (%#)", (build) => {
    const push = (node, isNegated) =>
      node.kind === "not"
        ? push(node.of, !isNegated)
        : node.kind === "atom"
          ? isNegated
            ? { kind: "not", of: node }
            : node
          : {
              kind: (node.kind === "and") !== isNegated ? "and" : "or",
              left: push(node.left, isNegated),
              right: push(node.right, isNegated),
            };
    const normalize = Logic.normalizer(deMorgan(build));
    fc.assert(
      fc.property(arbitrary(Logic), (tree) => {
        const normal = normalize(tree);
        expect(normal).toEqual(push(tree, false));
        expectPlainAndFrozen(normal);
        expect(Logic.normalizer(deMorgan(build))(normal)).toBe(normal);
      }),
    );
  });

  test("De Morgan's rule on 1,001 terms takes a few calls for each", () => {
    let calls = 0;
    const rule = deMorgan(literal).not;
    const normal = Logic.normalizer((node) => (calls++, node.kind === "not" ? rule(node) : undefined))(
      not({ of: terms(1001) }),
    );
    expect(["or", "not", "and"].map((kind) => Logic.findAll(normal, kind).length)).toEqual([1000, 1001, 0]);
    expect(calls).toBeLessThan(6 * 1001);
  });

  test("a rule gets only the node, and may splice or remove; what it gave is normalized too", () => {
    const normalize = Doc.normalizer({
      image: (node, ...more) => (expect(more).toEqual([]), [section("s", node.caption), text("c2", "c")]),
      text: (node) => (node.value === "c" ? REMOVE : undefined),
      section: (node) => (node.children.length === 1 ? node.children : undefined),
    });
    expect(outline(lawful(docWorld, sample(), normalize, { visitsAll: true }))).toBe(
      "root(a(a1 a2 a3) b11 cap)",
    );
  });

  test("an equal result is no change, and a fresh id is one", () => {
    const tree = sample();
    for (const copy of [clone, (node) => [Doc.parse(clone(node))]])
      expect(Doc.normalizer(copy)(tree)).toBe(tree);
    const fresh = Doc.normalizer({ text: ({ value }) => Doc.make.text({ value }) }, { maxSteps: 50 });
    expect(refused(tree, fresh, "no-fixpoint", '"text"').path).toEqual(["children", 0, "children", 0]);
  });

  test("a described tree's meta object is compared by identity", () => {
    const Located = describeTree({ _: [] }, { meta: ["loc"] });
    const tree = Located.parse({ kind: "a", loc: { line: 1 } });
    expect(Located.normalizer((node) => ({ ...node }))(tree)).toBe(tree);
    fails(() => Located.normalizer(clone, { maxSteps: 9 })(tree), "no-fixpoint");
  });

  test("only the final tree must be valid, and a rule's own objects are left alone", () => {
    const broken = { kind: "atom", n: "none" };
    const breaks = { atom: ({ n }) => (n === 1 ? broken : undefined) };
    const mends = Logic.normalizer({
      ...breaks,
      and: ({ left, right }) => (left.n === "none" ? right : undefined),
    });
    expect(leavingAlone(broken, () => mends(terms(2)))).toEqual(atom({ n: 0 }));
    // It has now remembered the invalid result, which must not pass for a valid one.
    const tree = not({ of: atom({ n: 1 }) });
    for (const attempt of [1, 2])
      expect(fails(() => mends(tree), "invalid-field").path, `${attempt}`).toEqual(["of", "n"]);
    fails(() => mends(tree.of), "invalid-field");
  });

  test("what would be invalid is refused", () => {
    const twice = Doc.normalizer({ image: () => text("c") });
    expect(twice(page(text("d"))).children.length).toBe(1);
    refused(sample(), twice, "duplicate-id");
    refused(sample(), Doc.normalizer({ page: () => REMOVE }), "bad-place");
    refused(sample(), Doc.normalizer({ text: () => null }), "wrong-kind");
    refused(sample(), Doc.normalizer({ text: async () => {} }), "bad-argument");
    refused(sample(), Doc.normalizer({}, { root: "block" }), "wrong-kind");
    fails(() => Doc.normalizer({ txet: () => {} }), "bad-table");
    fails(() => Doc.normalizer({}, { root: "blok" }), "unknown-kind", 'Did you mean "block"');
    fails(() => Doc.normalizer({}, { maxSteps: -1 }), "bad-argument");
    fails(() => Doc.normalizer({})({ kind: "text" }), "missing-field");
  });

  test("it writes through a draft, and both ways round a new root that the refusal names work", () => {
    const normalize = Logic.normalizer(deMorgan(literal));
    const tree = and({ left: not({ of: not({ of: atom({ n: 1 }) }) }), right: atom({ n: 0 }) });
    fails(() => Logic.produce(tree, (draft) => void normalize(draft.left)), "bad-place", "a copy from parse");
    for (const recipe of [normalize, (draft) => (draft.left = normalize(Logic.parse(draft.left)))])
      expect(Logic.produce(tree, (draft) => void recipe(draft))).toEqual(terms(2));
  });

  test("several nodes that it remembers for one in a list do not go into a single slot", () => {
    const Loose = describeTree({ _: ["items", "head"] });
    const pair = Loose.make.pair();
    const split = Loose.normalizer({ pair: () => [{ kind: "a" }, { kind: "b" }] });
    expect(split(Loose.make.box({ items: [pair] })).items.length).toBe(2);
    fails(() => split(Loose.make.box({ head: pair })), "bad-place");
  });
});

describe("maxSteps", () => {
  const countDown = { atom: ({ n }) => (n > 0 ? { kind: "atom", n: n - 1 } : undefined) };

  test("counts the changes that rules make in one call", () => {
    const normalize = Logic.normalizer(countDown, { maxSteps: 5 });
    for (const n of [5, 5]) expect(normalize(atom({ n })).n).toBe(0);
    fails(() => normalize(atom({ n: 6 })), "no-fixpoint", "maxSteps");
  });

  test("a call that failed fails again", () => {
    const normalize = Logic.normalizer(countDown, { maxSteps: 5 });
    const tree = and({ left: atom({ n: 3 }), right: atom({ n: 3 }) });
    for (let count = 0; count < 3; count++) fails(() => normalize(tree), "no-fixpoint");
  });

  test("is by default 100,000 and 100 for each node, also for those that the rules have not reached", () => {
    const tree = (n) => and({ left: atom({ n }), right: atom({ n: 0 }) });
    expect(Logic.normalizer(countDown)(tree(100_300)).left.n).toBe(0);
    fails(() => Logic.normalizer({ atom: (of) => ({ kind: "not", of }) })(tree(0)), "no-fixpoint");
  });
});

describe("what it remembers", () => {
  const embolden = () => {
    const seen = [];
    return {
      seen,
      normalize: Doc.normalizer(
        (node) => (seen.push(node.id), node.bold === false ? { ...node, bold: true } : undefined),
      ),
    };
  };

  test("after an edit of its input or its result, the rules see only the change", () => {
    const { seen, normalize } = embolden();
    const tree = sample();
    const normal = normalize(tree);
    for (const version of [tree, normal]) {
      seen.length = 0;
      const next = normalize(Doc.set(version, "b11", { value: "new", bold: false }));
      expect(seen).toEqual(["b11", "b11", "b1", "b", "root"]);
      expect(next.children[0]).toBe(normal.children[0]);
      expect(Doc.get(next, "b11")).toMatchObject({ value: "new", bold: true });
    }
    expect([normalize(tree), normalize(normal)].map((result) => result === normal)).toEqual([true, true]);
  });

  test("nor do the checks of the result look at the rest", () => {
    const { watch, ballast } = watchedBallast();
    const normalize = Doc.normalizer({
      section: (node) => (node.id.endsWith("3") && node.id.length > 13 ? REMOVE : undefined),
    });
    const tree = Doc.insert(sample(), ballast, { into: [] });
    const grown = (id) => normalize(Doc.insert(tree, text(id), { into: "a" }));
    // The id index first goes to and fro between input and result, until each has one.
    for (let at = 0; at < 40; at++) grown(`new${at}`);
    watch.reads = 0;
    expect(Doc.get(grown("z"), "z").id).toBe("z");
    expect(watch.reads).toBeLessThan(100);
  });

  test("it finishes on a tree doubled 60 times", () => {
    let tree = not({ of: not({ of: atom({ n: 1 }) }) });
    for (let count = 0; count < 60; count++) tree = and({ left: tree, right: tree });
    expect(Logic.get(Logic.normalizer(deMorgan(literal))(tree), Array(60).fill("right")).kind).toBe("atom");
  });

  test("a node that is inserted again gets a fresh id again", () => {
    const normalize = Doc.normalizer({ section: () => Doc.make.text({ value: "new" }) });
    const template = Doc.parse(section("s"));
    let tree = page();
    for (let count = 0; count < 3; count++) tree = normalize(Doc.insert(tree, template, { into: [] }));
    expect(new Set(tree.children.map(({ id }) => id)).size).toBe(3);
  });

  test("a mutable tree that has changed since is read anew", () => {
    const { normalize } = embolden();
    const tree = clone(sample());
    normalize(tree);
    tree.children[0].children.pop();
    expect(outline(normalize(tree).children[0])).toBe("a(a1 a2)");
  });
});

test("on random shapes, it agrees with rules that are run on a mutable tree until none applies", () => {
  forEachShape({}, RUNS / 2, ({ Type, define, model, tree, edited, takeOut }) => {
    // Texts get shorter step by step, and a leaf goes if its text ends up with two letters.
    const goes = (node) => model.kindOf(node) === "leaf" && node.text.length === 2;
    const rule = (node) =>
      goes(node) ? REMOVE : node.text.length > 3 ? { ...node, text: node.text.slice(2) } : undefined;
    const byModel = (given) => {
      const copy = clone(given);
      for (const node of model.nodesOf(copy)) while (node.text.length > 3) node.text = node.text.slice(2);
      const gone = model.placesOf(copy).filter(({ node }) => goes(node));
      if (gone.some(({ slot, path }) => path.length === 0 || slot?.spec.holds === "required"))
        return undefined;
      takeOut(
        copy,
        gone.map(({ node }) => node),
      );
      return copy;
    };
    const [normalize, fromCore] = [Type.normalizer(rule), core.normalizer(define(core), rule)];
    const input = tree();
    let version = Type.parse(input);
    if (byModel(input)) expect(leavingAlone(input, () => fromCore(input))).toEqual(byModel(input));
    for (let step = 0; step < 4; step++, version = edited(version)) {
      const expected = byModel(version);
      if (!expected) {
        expect(() => normalize(version)).toThrow(core.TreeError);
        continue;
      }
      const normal = normalize(version);
      expect(normal).toEqual(expected);
      const nodes = model.nodesOf(normal);
      expect(nodes.every(Object.isFrozen)).toBe(true);
      const unchanged = model
        .nodesOf(version)
        .filter((top) => model.nodesOf(top).every((node) => !rule(node)));
      expect(unchanged.filter((node) => !nodes.includes(node))).toEqual([]);
      expect(normalize(normal)).toBe(normal);
      if (step % 2) version = normal;
    }
  });
});
