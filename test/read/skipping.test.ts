// Searches that skip, `measure` and `refs`, against naive models. The trees are large enough to have summaries.
import { Immer } from "immer";
import { defineTree, describeTree, REMOVE, SKIP, STOP, t } from "kindtree";
import { compile } from "kindtree/compile";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { clone, deepFreeze, fails } from "../support/laws";
import { RUNS } from "../support/samples";
import { forEachShape, valueAt } from "../support/shapes";
import { Doc, Js, page, parseJs, section, text } from "../support/worlds";

const same = assert.deepEqual;
const foreign = new Immer();

/** Runs a check on versions that branch from one another, each in several forms, and goes back to old ones. */
function forEachVersion(filter, runs, check) {
  forEachShape(filter, runs, (sample) => {
    const { dice, model, edited, linked } = sample;
    const Type = dice.chance(0.3) ? compile(sample.Type) : sample.Type;
    const versions = [Type.parse(sample.tree(300))];
    for (let step = 0; step < 6; step++) {
      if (dice.chance(0.7)) versions.push(edited(dice.pick(versions), 1 + dice.below(2)));
      const known = dice.chance(0.7) ? versions.at(-1) : dice.pick(versions);
      const run = (tree) => check({ ...sample, Type, tree, known, places: model.placesOf(known) });
      run(known);
      dice.pick([
        () => run(linked(known)),
        () => run(deepFreeze(clone(known))),
        () => void foreign.produce(known, (draft) => void run(draft)),
      ])();
    }
  });
}

const someKinds = ({ dice, shape }) => dice.some(shape.kinds, 1, 2).map(({ name }) => name);
const tableOf = (kinds, handler) => Object.fromEntries(kinds.map((kind) => [kind, handler]));
const placeOf = ({ path, depth, index, parent }) => [path, depth, index, parent?.path];

describe("a search by kinds", () => {
  test("finds what the model does", () =>
    forEachVersion({}, RUNS / 5, (sample) => {
      const { Type, model, tree, places } = sample;
      const kinds = someKinds(sample);
      const wanted = places.filter(({ node }) => kinds.includes(model.kindOf(node)));
      same([...Type.cursors(tree, kinds)].map(placeOf), wanted.map(placeOf));
      const found = Type.findAll(tree, kinds);
      same(found.length, wanted.length);
      assert.ok(wanted.every(({ path }, at) => found[at] === valueAt(tree, path)));
      assert.ok(Type.find(tree, kinds) === found[0]);
    }));

  test("calls a walk's handlers in the model's order, with SKIP and STOP", () =>
    forEachVersion({}, RUNS / 5, (sample) => {
      const { Type, model, dice, tree, places } = sample;
      const [entering, leaving] = [someKinds(sample), dice.chance(0.7) ? someKinds(sample) : []];
      const skipped = new Set(places.filter(() => dice.chance(0.1)).map(({ path }) => String(path)));
      const limit = dice.chance(0.3) ? 1 + dice.below(60) : Infinity;
      const expected = [];
      const visit = ({ node, path, children }) => {
        const enters = entering.includes(model.kindOf(node));
        if (enters) expected.push(["enter", path]);
        if (!enters || !skipped.has(String(path))) children.forEach(visit);
        if (leaving.includes(model.kindOf(node))) expected.push(["leave", path]);
      };
      places.filter(({ parent }) => !parent).forEach(visit);
      const calls = [];
      const handler =
        (event) =>
        (_, { path }) =>
          calls.push([event, path]) === limit ? STOP : skipped.has(String(path)) ? SKIP : undefined;
      Type.walk(tree, tableOf(entering, handler("enter")), tableOf(leaving, handler("leave")));
      same(calls, expected.slice(0, limit));
    }));

  test("rewrites and filters as a function of every node does", () =>
    forEachVersion({}, RUNS / 5, (sample) => {
      const { Type, model, dice, tree, known, places } = sample;
      if (!Object.isFrozen(tree)) return;
      const kinds = someKinds(sample);
      const isWanted = (node) => kinds.includes(model.kindOf(node));
      const fates = new Map(places.map(({ path }) => [String(path), dice.below(20)]));
      const options = { order: dice.pick(["bottom-up", "top-down"]) };
      const outcomeOf = (rulesFor) => {
        const calls = [];
        const rule = (node, { path, index, depth }) => {
          calls.push([path, JSON.stringify(node).length]);
          const fate = fates.get(String(path));
          if (fate === 0 && depth > 0 && index !== undefined) return REMOVE;
          return fate < 3 ? { ...node, text: "new" } : undefined;
        };
        return [Type.rewrite(tree, rulesFor(rule), options), calls];
      };
      same(
        outcomeOf((rule) => tableOf(kinds, rule)),
        outcomeOf((rule) => (node, cursor) => (isWanted(node) ? rule(node, cursor) : undefined)),
      );
      for (const descendants of [false, true])
        same(Type.filter(tree, kinds, { descendants }), Type.filter(known, isWanted, { descendants }));
    }));

  test("writes a rewrite through a draft", () =>
    forEachVersion({}, RUNS / 20, ({ Type, model, shape, known }) => {
      const { name } = shape.kinds[0];
      const expected = clone(known);
      for (const node of model.nodesOf(expected)) if (model.kindOf(node) === name) node.text = "new";
      const rules = { [name]: (node) => ({ ...node, text: "new" }) };
      same(
        foreign.produce(known, (draft) => void Type.rewrite(draft, rules)),
        expected,
      );
    }));

  test("finds each kind of a real AST, before and after a rewrite", () => {
    const tree = Js.parse(parseJs(readFileSync("node_modules/estree-walker/src/sync.js", "utf8")));
    const renamed = Js.rewrite(tree, { ThisExpression: ({ start, end }) => ({ type: "Super", start, end }) });
    for (const version of [tree, renamed]) {
      const nodes = Js.findAll(version, () => true);
      for (const kind of Js.kinds)
        same(
          Js.findAll(version, kind),
          nodes.filter(({ type }) => type === kind),
        );
    }
  });

  /** A type that counts how often it is asked for a node's kind or children. */
  function watched() {
    const count = { looks: 0 };
    const Type = describeTree({ _: ["children"] }, { untagged: (node) => (count.looks++, node.role) });
    const grow = (levels) =>
      levels === 0
        ? { role: "leaf" }
        : { role: "box", children: Array.from({ length: 10 }, () => grow(levels - 1)) };
    const looksOf = (action) => ((count.looks = 0), action(), count.looks);
    const tree = Type.insert(Type.parse(grow(4)), { role: "rare" }, { into: ["children", 7, "children", 7] });
    return { Type, tree, looksOf };
  }

  test.each([
    ["find", (Type, tree) => Type.find(tree, "rare")],
    ["findAll", (Type, tree) => Type.findAll(tree, "rare")],
    ["cursors", (Type, tree) => [...Type.cursors(tree, "rare")]],
    ["walk", (Type, tree) => Type.walk(tree, { rare() {} })],
    ["rewrite", (Type, tree) => Type.rewrite(tree, { rare: (node) => ({ ...node, seen: true }) })],
    ["filter", (Type, tree) => Type.filter(tree, "rare")],
  ])("%s looks only at what changed, once a document has been searched twice", (_, run) => {
    const { Type, tree, looksOf } = watched();
    const edit = (version, at) => Type.set(version, ["children", at, "children", 0], { note: at });
    expect(looksOf(() => run(Type, tree))).toBeGreaterThan(7000);
    const second = edit(tree, 0);
    run(Type, second);
    const third = edit(second, 5);
    expect(looksOf(() => run(Type, third))).toBeLessThan(1000);
  });

  test("a first search stops as soon as it can", () => {
    const { Type, tree, looksOf } = watched();
    expect(looksOf(() => Type.find(tree, "leaf"))).toBeLessThan(50);
  });

  const thrice = (action) => [action(), action(), action()];

  test("gives all the nodes beneath one ancestor the same cursor for it", () => {
    const tree = page(section("s", ...Array.from({ length: 300 }, (_, at) => text(`t${at}`))));
    const parentsIn = (cursors) => new Set(cursors.map(({ parent }) => parent)).size;
    expect(thrice(() => parentsIn([...Doc.cursors(tree, "text")]))).toEqual([1, 1, 1]);
    const { between } = Doc.measure(() => 1);
    foreign.produce(tree, (draft) => {
      expect(parentsIn(between(draft, 2, 99).map(({ cursor }) => cursor))).toBe(1);
    });
  });

  test("goes by groups, by number tags in either spelling, and past 1,023 kinds", () => {
    const Type = describeTree({ 7: ["of"], _: ["of"] }, { groups: { some: [7, "k1500"] } });
    const leaves = Array.from({ length: 2000 }, (_, at) => ({ kind: `k${at}` }));
    const tree = Type.parse({ kind: "top", of: [...leaves, { kind: 7 }, { kind: "7", of: [{ kind: 8 }] }] });
    const kindsOf = (table) => {
      const kinds = [];
      Type.walk(
        tree,
        tableOf(table, ({ kind }) => void kinds.push(kind)),
      );
      return kinds;
    };
    for (const kinds of thrice(() => kindsOf(["some"]))) expect(kinds).toEqual(["k1500", 7, "7"]);
    expect(kindsOf([8, "k5", "k1021"])).toEqual(["k5", "k1021", 8]);
    expect(Type.findAll(tree, "k1999")).toEqual([{ kind: "k1999" }]);
    expect(Type.findAll(tree, 7)).toEqual([{ kind: 7 }]);
    expect(Type.findAll(tree, "7")).toHaveLength(1);
  });

  test("sees beneath any depth, and a subtree that was summarized alone", () => {
    let tree = section("wide", ...Array.from({ length: 50 }, (_, at) => text(`t${at}`)));
    for (let level = 0; level < 700; level++) {
      tree = section(`s${level}`, text(`a${level}`), tree);
      if (level === 150) thrice(() => Doc.findAll(tree, "image"));
    }
    for (const found of thrice(() => Doc.findAll(tree, "text"))) expect(found).toHaveLength(750);
    const changed = Doc.rewrite(tree, {
      text: (node) => (node.id === "t49" ? { ...node, bold: true } : node),
    });
    expect(changed).toEqual(Doc.set(tree, "t49", { bold: true }));
  });

  test.each([10, 40])("tells a node from the same object as a carrier, with %i children", (length) => {
    const Type = describeTree({ top: ["main", ["props", "b"]], box: ["a"], _: [] });
    const many = (kind) => Array.from({ length }, () => ({ kind }));
    const both = Type.parse({ kind: "box", a: many("x"), b: many("y") });
    const tree = Type.parse({ kind: "top", main: both, props: both });
    expect(tree.props).toBe(tree.main);
    for (const kind of ["x", "y", "x", "y"]) expect(Type.findAll(tree, kind)).toHaveLength(length);
    const { total } = Type.measure(({ kind }) => ({ x: 1, y: 100 })[kind] ?? 0);
    expect(thrice(() => total(tree))).toEqual(Array(3).fill(101 * length));
  });
});

describe("measure", () => {
  test("agrees with a list of all that shows", () => {
    const measures = new WeakMap();
    const size = (node) => node.text.length % 4;
    const descend = (node) => node.text.length % 7 !== 0;
    forEachVersion({}, RUNS / 5, ({ Type, dice, tree, places }) => {
      if (!measures.has(Type)) measures.set(Type, Type.measure(size, { descend }));
      const { total, startOf, seek, between } = measures.get(Type);
      const shows = ({ parent }) => !parent || (descend(parent.node) && shows(parent));
      let length = 0;
      const rows = places
        .filter(shows)
        .map(({ node, path }) => ({ path, start: length, end: (length += size(node)) }));
      const within = (from, to) =>
        rows
          .filter(({ start, end }) => Math.max(start, from) < Math.min(end, to))
          .map(({ path, start }) => [path, start]);
      const told = ({ cursor, start }) => (
        assert.ok(cursor.node === valueAt(tree, cursor.path)),
        [cursor.path, start]
      );
      same(total(tree), length);
      for (let turn = 0; turn < 4; turn++) {
        const [from, to] = [0, 0].map(() => dice.below(2 * length + 8) / 2 - 2);
        same(between(tree, from, to).map(told), within(from, to));
        same([seek(tree, from) ?? []].flat().map(told), within(from, from + 0.25));
        const place = places.length > 0 && dice.pick(places);
        if (place) same(startOf(tree, place.path), rows.find(({ path }) => path === place.path)?.start);
      }
      same(between(tree, -Infinity, Infinity).map(told), within(0, length));
    });
  });

  test("with fractions, each node covers its own start, and no offset falls in a gap", () =>
    forEachShape({}, RUNS / 10, ({ Type, tree }) => {
      const known = Type.parse(tree(200));
      const { total, startOf, seek, between } = Type.measure((node) => (node.text.length % 5) / 10);
      const all = between(known, 0, total(known));
      same(all.length, Type.findAll(known, (node) => node.text.length % 5).length);
      all.forEach(({ cursor, start }, at) => {
        same([startOf(known, cursor.path), seek(known, start).cursor.path], [start, cursor.path]);
        if (at > 0) same(seek(known, start * (1 - Number.EPSILON)).start, all[at - 1].start);
      });
      same(seek(known, total(known)), undefined);
    }));

  test("among 100,000 siblings that it has seen, a call asks for no size", () => {
    const tree = page(section("wide"));
    const children = Array.from({ length: 100_000 }, (_, at) => ({ kind: "text", id: `t${at}`, value: "" }));
    const wide = Doc.set(tree, "wide", { children });
    let calls = 0;
    const rows = Doc.measure(() => (calls++, 2));
    expect(rows.total(wide)).toBe(200_004);
    calls = 0;
    expect(rows.seek(wide, 140_005)).toMatchObject({ cursor: { index: 70_000 }, start: 140_004 });
    expect(rows.startOf(wide, "t99999")).toBe(200_002);
    expect(rows.between(wide, 1000, 1080)).toHaveLength(40);
    // Only the page is light, and is measured again.
    expect(calls).toBeLessThanOrEqual(6);
  });

  test("sees a mutable tree as it is now", () => {
    const tree = clone(page(...Array.from({ length: 50 }, (_, at) => text(`t${at}`, "ab"))));
    const { total } = Doc.measure((node) => node.value?.length ?? 0);
    expect(total(tree)).toBe(100);
    tree.children[7].value = "";
    expect(total(tree)).toBe(98);
  });

  test("refuses what is no size, function or offset", () => {
    const tree = page(section("a", text("b")));
    for (const size of [-1, NaN, Infinity, "1", undefined])
      fails(
        () => Doc.measure(({ id }) => (id === "b" ? size : 1)).total(tree),
        "bad-argument",
        /children\[0\]\.children\[0\].*size/,
      );
    fails(() => Doc.measure(() => 1, { descend: async () => false }).total(tree), "bad-argument", /async/);
    fails(() => Doc.measure({ _: () => 1 }), "bad-argument", /function/);
    fails(() => Doc.measure(() => 1, { descend: true }), "bad-argument", /function/);
    fails(() => Doc.measure(() => 1, { decend: () => true }), "bad-argument", /descend/);
    fails(() => Doc.measure(() => Number.MAX_VALUE).total(tree), "limit");
    const rows = Doc.measure(() => 1);
    fails(() => rows.seek(tree, NaN), "bad-argument", /offset/);
    fails(() => rows.between(tree, 0), "bad-argument", /offset/);
    expect(rows.startOf(tree, "absent")).toBeUndefined();
  });
});

describe("refs", () => {
  test("agrees with the model as versions branch", () =>
    forEachVersion({ defined: true, ids: "all" }, RUNS / 4, ({ Type, model, dice, tree, places }) => {
      const links = places.filter(({ node }) => node.link !== undefined);
      const idsIn = (place) => [model.idOf(place.node), ...place.children.flatMap(idsIn)];
      const check = (options, passes) =>
        same(
          Type.refs(tree, options).map(({ cursor, field, id }) => [cursor.path, field, id]),
          links.filter(({ node }) => passes(node.link)).map(({ node, path }) => [path, "link", node.link]),
        );
      const present = places.map(({ node }) => model.idOf(node));
      check({ dangling: true }, (id) => !present.includes(id));
      for (const place of dice.some(places, Math.min(3, places.length), Math.min(3, places.length))) {
        check({ to: place.path }, (id) => idsIn(place).includes(id));
        check({ to: place.path, dangling: true }, () => false);
      }
    }));

  const Net = defineTree({ node: { to: t.list(t.ref()).default([]), children: t.children() } }, { id: "id" });
  const node = (id, to = [], children = []) => Net.make.node({ id, to, children });
  const pairs = (refs) => refs.map(({ cursor, id }) => `${cursor.node.id}>${id}`);

  test("follows references that are changed, removed and put back, however often", () => {
    let tree = node("top", [], [node("a"), node("b"), node("c", ["a", "gone", "a"])]);
    expect(pairs(Net.refs(tree, { to: "a" }))).toEqual(["c>a", "c>a"]);
    const first = tree;
    for (let turn = 0; turn < 1500; turn++)
      tree = Net.insert(Net.removeAll(tree, turn ? [`n${turn - 1}`] : []), node(`n${turn}`, ["b"]), {
        before: "a",
      });
    expect(pairs(Net.refs(tree, { to: "b" }))).toEqual(["n1499>b"]);
    expect(pairs(Net.refs(Net.remove(tree, "b"), { dangling: true }))).toEqual(["n1499>b", "c>gone"]);
    expect(pairs(Net.refs(Net.set(tree, "c", { to: ["b"] }), { dangling: true }))).toEqual([]);
    expect(pairs(Net.refs(first, { dangling: true }))).toEqual(["c>gone"]);
    expect(pairs(Net.refs(Net.insert(first, node("gone"), { into: "b" }), { dangling: true }))).toEqual([]);
  });

  test("reads a tree whose ids repeat", () =>
    expect(pairs(Net.refs(node("a", ["x"], [node("a", ["a"])]), { dangling: true }))).toEqual(["a>x"]));

  test("finds a reference in a node that has no id", () => {
    // A version that another library made finds the index only of a large tree.
    const others = Array.from({ length: 500 }, (_, at) => node(`n${at}`));
    const tree = node("a", [], [node("b", ["a"]), ...others]);
    Net.refs(tree, { to: "a" });
    const odd = foreign.produce(
      tree,
      (draft) => void draft.children.push({ kind: "node", to: ["a"], children: [] }),
    );
    for (const version of [odd, deepFreeze(clone(odd))])
      expect(pairs(Net.refs(version, { to: "a" }))).toEqual(["b>a", "undefined>a"]);
  });

  test("after the first call, it does not look into what an edit left alone", () => {
    let reads = 0;
    const watched = new Proxy(deepFreeze(clone(node("w", ["x"]))), {
      get: (target, key) => (reads++, target[key]),
    });
    let ballast = deepFreeze({ kind: "node", id: "b", to: [], children: [watched] });
    for (let level = 0; level < 200; level++)
      ballast = deepFreeze({ kind: "node", id: `b${level}`, to: [], children: [ballast] });
    const tree = Net.parse({
      kind: "node",
      id: "top",
      children: [ballast, node("x"), node("y"), node("z", ["y"])],
    });
    Net.refs(tree, { dangling: true });
    expect(reads).toBeGreaterThan(0);
    reads = 0;
    expect(pairs(Net.refs(Net.set(tree, "x", { to: ["y"] }), { to: "y" }))).toEqual(["x>y", "z>y"]);
    expect(pairs(Net.refs(Net.remove(tree, "y"), { dangling: true }))).toEqual(["z>y"]);
    Net.produce(tree, (draft) => {
      Net.remove(draft, "y");
      const [{ cursor }] = Net.refs(draft, { dangling: true });
      expect(cursor.node).toBe(draft.children[2]);
    });
    expect(reads).toBe(0);
  });
});
