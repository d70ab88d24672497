import { REMOVE } from "kindtree";
import * as core from "kindtree/core";
import { describe, expect, test } from "vitest";
import {
  clone,
  deepFreeze,
  expectMaximalSharing,
  expectPlainAndFrozen,
  fails,
  leavingAlone,
  watchedBallast,
} from "../support/laws";
import { RUNS } from "../support/samples";
import { forEachShape } from "../support/shapes";
import { Doc, docWorld, Expr, Js, outline, page, parseJs, sample, text } from "../support/worlds";

const { num, neg, add, call } = Expr.make;
const one = num({ value: 1 });

describe("mapChildren", () => {
  test("gives only the children to the rules, which return what those of rewrite do", () => {
    const tree = sample();
    const result = Doc.mapChildren(tree, { section: (node) => node.children, text: () => REMOVE });
    expect(outline(result)).toBe("root(a1 a2 a3 b1(b11) i(cap))");
    expectPlainAndFrozen(result);
    expectMaximalSharing(docWorld, tree, result);
  });

  test("an immutable node comes back itself if nothing changed", () => {
    const rebuilt = add({ left: neg({ of: num({ value: 1 }) }), right: one });
    for (const node of [add({ left: neg({ of: one }), right: one }), deepFreeze(clone(rebuilt))])
      for (const rule of [
        () => {},
        (child) => child,
        (child) => [child],
        clone,
        (_, { slot }) => rebuilt[slot],
      ])
        expect(Expr.mapChildren(node, rule)).toBe(node);
  });

  test("the node and the result are checked, and a fault has its path in the cursor's tree", () => {
    const tree = add({ left: one, right: call({ name: "min", args: [one] }) });
    const at = Expr.cursor(tree, ["right"]);
    expect(fails(() => Expr.mapChildren(at, () => REMOVE), "invalid-field").path).toEqual(["right", "args"]);
    expect(fails(() => Expr.mapChildren(at, () => null), "wrong-kind").path).toEqual(["right", "args", 0]);
    fails(() => Expr.mapChildren(tree, () => REMOVE), "invalid-field");
    fails(() => Expr.mapChildren(tree, () => ({ kind: "num" })), "missing-field");
    fails(() => Expr.mapChildren(tree, async () => {}), "bad-argument", "promise");
    fails(() => Expr.mapChildren({ kind: "neg" }, {}), "missing-field");
    fails(() => Expr.mapChildren(one, { nun: () => {} }), "bad-table", 'Did you mean "num"');
    fails(() => Expr.mapChildren(one), "bad-table");
    fails(() => Expr.mapChildren(undefined, {}), "wrong-kind");
    fails(() => Expr.mapChildren([one], {}), "unknown-kind", "a list");
    // A child that one tree type has admitted is not valid for another.
    fails(() => Expr.mapChildren(tree, (child) => Doc.mapChildren(child, {})), "unknown-kind");
  });

  test("the ids of a result are checked once it is used as a tree", () => {
    const twice = Doc.mapChildren(sample(), { text: (node) => [node, node] });
    fails(() => Doc.set(twice, "a1", { bold: true }), "duplicate-id");
  });

  test("a cursor continues its chain, and leads to the caller's own objects", () => {
    const ast = parseJs("f(a + 1, [, b])");
    const [seen, walked] = [[], []];
    const recur = (_, cursor) => (seen.push(cursor), Js.mapChildren(cursor, recur));
    expect(leavingAlone(ast, () => Js.mapChildren(ast, recur))).toEqual(ast);
    Js.walk(ast, (_, cursor) => walked.push(cursor));
    expect(seen.map(({ path }) => path)).toEqual(walked.slice(1).map(({ path }) => path));
    expect(seen.filter(({ node }, at) => node !== walked[at + 1].node)).toEqual([]);
    Js.mapChildren(walked[2].node, (_, cursor) => expect(cursor.depth).toBe(1) && undefined);
  });

  test("it reads a draft and leaves it alone", () => {
    const result = Doc.produce(sample(), (draft) => {
      draft.children[0].title = "New";
      const emptied = Doc.mapChildren(draft.children[0], () => REMOVE);
      expect([emptied.title, draft.children[0].children.length]).toEqual(["New", 3]);
      draft.children[0] = emptied;
    });
    expect(outline(result)).toBe("root(a b(b1(b11)) c i(cap))");
  });

  test("the children that it keeps of a draft stay drafts, also through a recursion or a second call", () => {
    const sum = (a, b) => neg({ of: call({ name: "min", args: [num({ value: a }), num({ value: b })] }) });
    const recur = (node) => (node.value === 2 ? num({ value: 3 }) : Expr.mapChildren(node, recur));
    for (const pass of [recur, (node) => recur(recur(node))])
      for (const isHeld of [true, false]) {
        const result = Expr.produce(neg({ of: sum(1, 2) }), (draft) => {
          const held = isHeld && draft.of.of.args[0];
          expect(Expr.mapChildren(draft.of, {})).toBe(draft.of);
          draft.of = pass(draft.of);
          (held || draft.of.of.args[0]).value = 7;
        });
        expect(result.of).toEqual(sum(7, 3));
        expectPlainAndFrozen(result);
      }
  });

  test("a plain child of a draft is checked, even if it is frozen", () => {
    Expr.produce(neg({ of: one }), (draft) => {
      draft.of = Object.freeze({ kind: "neg" });
      fails(() => Expr.mapChildren(draft, (child) => Expr.mapChildren(child, {})), "missing-field");
      draft.of = one;
    });
  });

  test("it does not look beneath the children of a known node", () => {
    const { watch, ballast } = watchedBallast();
    const tree = Doc.insert(page(text("a")), ballast, { into: [] });
    watch.reads = 0;
    Doc.mapChildren(tree, { text: (node) => ({ ...node, bold: true }) });
    expect(watch.reads).toBeLessThan(10);
  });

  test.each(["mutable", "frozen"])("a recursion on a %s tree reads each node a few times", (state) => {
    let reads = 0;
    const seal = state === "frozen" ? Object.freeze : (node) => node;
    let tree = one;
    for (let level = 0; level < 500; level++)
      tree = seal({
        get kind() {
          return (reads++, "neg");
        },
        of: tree,
      });
    const recur = (node) => (node.kind === "num" ? num({ value: 2 }) : Expr.mapChildren(node, recur));
    expect(Expr.find(recur(tree), "num").value).toBe(2);
    expect(reads).toBeLessThan(20 * 500);
  });
});

test("children lists the nodes of all slots, and no holes", () => {
  expect(Js.children(parseJs("for (a; ; b) [c, , d];").body[0]).map(({ type }) => type)).toEqual([
    "Identifier",
    "Identifier",
    "ExpressionStatement",
  ]);
  expect(Js.children(parseJs("[c, , d]").body[0].expression).map(({ name }) => name)).toEqual(["c", "d"]);
  fails(() => Js.children(null), "wrong-kind");
  fails(() => Expr.children(Expr.cursor(one, [])), "bad-argument", "expected cursor.node");
});

test("on random shapes, children and a recursion by mapChildren agree with the model", () => {
  forEachShape({}, RUNS / 2, ({ Type, define, model, dice, tree, takeOut }) => {
    const Core = define(core);
    const input = tree();
    const parsed = Type.parse(input);
    for (const { node, children } of model.placesOf(parsed)) {
      expect(Type.children(node)).toEqual(children.map((child) => child.node));
      expect(core.mapChildren(Core, node, () => {})).toEqual(node);
      expect(Type.mapChildren(node, clone)).toEqual(node);
      expect(Type.mapChildren(node, () => {})).toBe(node);
    }

    const [top] = model.nodesOf(input);
    if (!top) return;
    const expected = clone(top);
    const fates = new Map(
      model
        .placesOf(expected)
        .slice(1)
        .map((place) => [`${place.path}`, [place, dice.pick(["stays", "stays", "changes", "goes"])]]),
    );
    const canGo = ({ slot }) => slot.spec.holds !== "required";
    const goes = (place) => place.parent && fates.get(`${place.path}`)[1] === "goes" && canGo(place);
    const isGone = (place) => place && (goes(place) || isGone(place.parent));
    const places = [...fates.values()].map(([place]) => place);
    for (const [{ node }, fate] of fates.values()) if (fate === "changes") node.text += "!";
    takeOut(
      expected,
      places.filter((place) => goes(place) && !isGone(place.parent)).map(({ node }) => node),
    );
    const recur = (_, cursor) => {
      const [place, fate] = fates.get(`${cursor.path}`);
      if (fate === "goes" && canGo(place)) return REMOVE;
      const node = Type.mapChildren(cursor, recur);
      return fate === "changes" ? { ...node, text: `${node.text}!` } : node;
    };
    for (const given of [top, model.nodesOf(parsed)[0]]) {
      const result = leavingAlone(given, () => Type.mapChildren(given, recur));
      expect(result).toEqual(expected);
      expect(model.nodesOf(result).every(Object.isFrozen)).toBe(true);
      const touched = [...fates.values()]
        .filter(([, fate]) => fate !== "stays")
        .map(([{ path }]) => `${path},`);
      const kept = model
        .placesOf(given)
        .filter(
          ({ path }) =>
            path.length > 0 &&
            !touched.some((other) => other.startsWith(`${path},`) || `${path},`.startsWith(other)),
        );
      if (given !== top) expect(kept.filter(({ node }) => !model.nodesOf(result).includes(node))).toEqual([]);
    }
  });
});
