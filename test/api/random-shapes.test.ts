// Random shapes go through every function of every entry, against the naive model of test/support/shapes/.
// To add a function, add a row to CHECKS. The first test fails until it has one.
import { Ajv } from "ajv";
import * as fc from "fast-check";
import jsonPatch from "fast-json-patch";
import { Immer } from "immer";
import * as kindtree from "kindtree";
import * as changes from "kindtree/changes";
import * as core from "kindtree/core";
import * as formats from "kindtree/formats";
import * as loro from "kindtree/loro";
import * as testing from "kindtree/testing";
import assert from "node:assert/strict";
import { expect, test } from "vitest";
import { clone, deepFreeze, fails, failure, objectsIn } from "../support/laws";
import { joiner, peers, send } from "../support/peers";
import { RUNS, SEED } from "../support/samples";
import { asJson, forEachShape, forEachShapeAsync, valueAt } from "../support/shapes";
import { assertPlainAndFrozen, guardedType } from "../support/shapes/guarantees";

const { REMOVE, SKIP, STOP, equals, hash, structuredCopy, thaw } = kindtree;
const same = assert.deepEqual;
const foreign = new Immer({ autoFreeze: false });
const isJson = (traits) => !traits.negativeZero;

/**
 * What a check gets, beside all of a sample:
 * - `T`, the functions of one entry, which check guarantees 1 and 2; and `Type`, that entry's tree type;
 * - `given`, a mutable tree; `places`, the model's view of it; and `base`, the same tree parsed;
 * - `anyForm(tree)`, that tree as it is, or as mutable data, or made of class instances;
 * - `sameTree`, an assertion that counts the order of the keys under a "*" too; and `sameButMeta`.
 */
function sceneOf(sample) {
  const { model, dice } = sample;
  const { T, Type } = guardedType(sample, dice.pick(["main", "core", "compile"]));
  const given = sample.tree();
  const sameTree = (actual, expected) => {
    same(actual, expected);
    same(model.orderOf(actual), model.orderOf(expected));
  };
  return {
    ...sample,
    T,
    Type,
    given,
    places: model.placesOf(given),
    base: T.parse(given),
    anyForm: (tree) => dice.pick([() => tree, () => tree, sample.linked, sample.asParsed])(tree),
    sameTree,
    sameButMeta: (actual, expected) => sameTree(model.withoutMeta(actual), model.withoutMeta(expected)),
    /** A version some edits away. */
    later(tree, count, only?) {
      for (let step = 0; step < count; step++) tree = sample.edit(tree, only)?.apply(T, tree) ?? tree;
      return tree;
    },
  };
}

/** Guarantee 3: the nodes at some paths of a result are objects of the earlier tree. */
function assertKept(model, before, after, paths) {
  const olds = new Set(model.nodesOf(before));
  same(
    paths.filter((path) => !olds.has(valueAt(after, path))),
    [],
    "Some nodes are needless copies.",
  );
  if (model.isSame(before, after)) assert.ok(after === before, "No change gave a new root.");
}

/** A rule that takes some nodes out and rewords others, and the tree that it should give. */
function rewriting({ model, dice, given, takeOut }) {
  const after = clone(given);
  const places = model.placesOf(after);
  const fates = new Map(
    places.map(({ path }) => [String(path), dice.pick(["keep", "keep", "keep", "reword", "remove"])]),
  );
  for (const { node, path, slot } of places) {
    if (path.length === 0 || slot?.spec.holds === "required") fates.set(String(path), "reword");
    if (fates.get(String(path)) === "reword") node.text += "!";
  }
  takeOut(
    after,
    places.flatMap(({ node, path }) => (fates.get(String(path)) === "remove" ? node : [])),
  );
  const rule = (node, { path }) =>
    ({ remove: REMOVE, reword: { ...node, text: `${node.text}!` } })[fates.get(String(path))];
  return { rule, after };
}

/** By the functions that it covers: the shapes that a check takes, the check, and its share of the runs. */
const CHECKS = {
  "defineTree describeTree parse safeParse": [
    {},
    ({ T, given, base, asParsed, linked, sameTree }) => {
      for (const tree of [base, T.parse(asParsed(given)), T.safeParse(linked(given)).value])
        sameTree(tree, given);
      sameTree(T.parse(deepFreeze(clone(given))), given);
      assert.ok(T.parse(base) === base);
    },
  ],

  "parse, with its options": [
    {},
    ({ T, define, shape, model, given, base, places, anyForm, linked, sameTree }) => {
      sameTree(define(kindtree)["~standard"].validate(anyForm(base)).value, given);
      const deepest = Math.max(...places.map(({ depth }) => depth));
      if (deepest > 0) fails(() => T.parse(clone(given), { maxDepth: deepest }), "limit");
      if (shape.traits.ids === "some") {
        const takesId = (node) => !shape.withoutId.includes(model.kindOf(node));
        const ids = model
          .nodesOf(T.parse(anyForm(base), { newIds: true }))
          .filter(takesId)
          .map(model.idOf);
        same(new Set([undefined, ...ids]).size, 1 + model.nodesOf(given).filter(takesId).length);
      }
      const { name } = shape.kinds.at(-1);
      const migrated = T.parse(linked(base), { migrate: { [name]: (node) => ({ ...node, text: "new" }) } });
      for (const { node } of places) if (model.kindOf(node) === name) node.text = "new";
      sameTree(migrated, given);
    },
  ],

  "extend without": [
    { defined: true },
    ({ Type, model, given, base }) => {
      same(core.parse(Type.extend({ more: {} }), base), given);
      const hasPair = model.nodesOf(given).some((node) => model.kindOf(node) === "pair");
      same(core.safeParse(Type.without("pair"), base).ok, !hasPair);
    },
    0.3,
  ],

  describeShape: [
    { defined: false },
    ({ shape, given, asParsed, sameTree }) =>
      sameTree(core.parse(core.describeShape(shape.table, shape.options), asParsed(given)), given),
  ],

  "encode decode": [
    isJson,
    ({ T, given, base, places, sameTree }) => {
      const text = T.encode(base);
      same(text, JSON.stringify(base));
      sameTree(T.decode(new TextEncoder().encode(text)), given);
      if (places.length > 1) fails(() => T.decode(text, { maxNodes: places.length - 1 }), "limit");
    },
  ],

  "create has is": [
    {},
    ({ T, Type, shape, model, node, sameTree }) => {
      const made = node();
      const kind = model.kindOf(made);
      assert.ok(T.is(made, kind));
      same(T.is(made, "last"), kind === shape.kinds.at(-1).name);
      if (!Type.kinds.includes(kind)) return;
      assert.ok(T.has(kind));
      // A constructor fills in an id.
      if (shape.idPath && valueAt(made, shape.idPath) === undefined) return;
      sameTree(T.create(kind, made), made);
      sameTree(Type.make[kind](made), made);
    },
  ],

  "get cursor cursors find findAll walk print": [
    {},
    ({ T, shape, model, dice, base, anyForm }) => {
      const [tree, places] = [anyForm(base), model.placesOf(base)];
      const nodes = places.map(({ path }) => valueAt(tree, path));
      const sameNodes = (actual, expected) =>
        same(
          actual.map((node) => nodes.indexOf(node)),
          expected.map((place) => places.indexOf(place)),
        );
      same(
        [...T.cursors(tree)].map(({ path, depth, slot, index, children }) => [
          path,
          depth,
          slot && [slot].flat(),
          index,
          children.length,
        ]),
        places.map(({ path, depth, slot, index, children }) => [
          path,
          depth,
          slot?.keys,
          index,
          children.length,
        ]),
      );
      for (const [at, { node, path }] of places.entries()) {
        assert.ok(T.get(tree, path) === nodes[at]);
        same(T.cursor(tree, model.idOf(node) ?? nodes[at]).path, path);
      }
      const { name } = dice.pick(shape.kinds);
      const matches = places.filter(({ node }) => model.kindOf(node) === name);
      sameNodes(T.findAll(tree, name), matches);
      sameNodes([T.find(tree, name) ?? []].flat(), matches.slice(0, 1));
      const [entered, left] = [[], []];
      T.walk(tree, (node, { depth }) => (entered.push(node), depth === 1 && SKIP));
      sameNodes(
        entered,
        places.filter(({ depth }) => depth < 2),
      );
      T.walk(tree, {}, (node) => (left.push(node), STOP));
      sameNodes(left, places.filter(({ children }) => children.length === 0).slice(0, 1));
      same(T.print(base).split("\n").filter(Boolean).length, places.length);
    },
  ],

  // These six have closer models of their own, in test/read/ and test/rewrite/.
  "children inherit methodOf": [
    {},
    ({ T, shape, model, base, anyForm }) => {
      const tree = anyForm(base);
      const depthAt = T.inherit(0, (depth) => depth + 1);
      const textOf = T.methodOf("last")({ _: (node) => node.text });
      for (const { node, path, depth, children } of model.placesOf(base)) {
        const given = valueAt(tree, path);
        same([depthAt(tree, path), T.children(given).length], [depth, children.length]);
        if (model.kindOf(node) === shape.kinds.at(-1).name) same(textOf(given), node.text);
      }
    },
    0.5,
  ],

  measure: [
    {},
    ({ T, base, places, anyForm }) => {
      const rows = T.measure(() => 1).between(anyForm(base), 0, Infinity);
      same(
        rows.map(({ cursor, start }) => [cursor.path, start]),
        places.map(({ path }, at) => [path, at]),
      );
    },
    0.3,
  ],

  "mapChildren normalizer": [
    {},
    ({ T, shape, model, given, base, anyForm, sameTree }) => {
      const mark = (node) => (node.text.endsWith("!") ? node : { ...node, text: `${node.text}!` });
      const recur = (node) => mark(T.mapChildren(node, recur));
      for (const node of model.nodesOf(given)) node.text = mark(node).text;
      const normal = T.normalizer(mark)(anyForm(base));
      assertPlainAndFrozen(shape, normal);
      sameTree(normal, given);
      sameTree(shape.traits.forest ? anyForm(base).map(recur) : recur(anyForm(base)), given);
    },
    0.5,
  ],

  "method match fold memoFold": [
    {},
    ({ T, shape, model, base, later }) => {
      const table = Object.fromEntries(shape.kinds.map(({ name }) => [name, () => name]));
      const method = T.method(table);
      for (const node of model.nodesOf(base))
        same([method(node), T.match(node, table)], [model.kindOf(node), model.kindOf(node)]);
      // Each handler gets results where the node has children, and gives all the texts beneath it.
      const texts = (folded, node) => [
        node.text,
        ...model.placesOf(node)[0].children.flatMap(({ path }) => valueAt(folded, path)),
      ];
      const [fold, memoFold] = [T.fold({ _: texts }), T.memoFold({ _: texts })];
      for (const tree of [base, later(base, 1)]) {
        const expected = model.nodesOf(tree).map(({ text }) => text);
        same([fold(tree).flat(), memoFold(tree).flat()], [expected, expected]);
      }
    },
  ],

  refs: [
    { defined: true, ids: "all" },
    ({ T, model, base, places }) => {
      const ids = places.map(({ node }) => model.idOf(node));
      const links = places.flatMap(({ node }) => node.link ?? []);
      const idsOf = (options?) => T.refs(base, options).map(({ id }) => id);
      same([idsOf(), idsOf({ dangling: true })], [links, links.filter((id) => !ids.includes(id))]);
    },
  ],

  "treeEquals treeHash treeThaw equals hash thaw structuredCopy": [
    {},
    ({ T, shape, model, given, base, anyForm, linked, later, sameTree }) => {
      for (const other of [
        T.parse(model.withoutMeta(given)),
        later(base, 1),
        later(base, 1, ["set", "setInCarrier"]),
      ]) {
        const isEqual = model.equals(base, other);
        same(T.equals(anyForm(base), anyForm(other)), isEqual);
        same(T.hash(anyForm(base)) === T.hash(anyForm(other)), isEqual);
      }
      const thawed = T.thaw(base);
      // The root has no link to restore.
      for (const top of [thawed].flat()) if (shape.parent && !top[shape.parent]) delete top[shape.parent];
      same(thawed, linked(given));
      assert.ok(![...objectsIn(thawed)].some((object) => Object.isFrozen(object) && !("line" in object)));

      // The plain functions know our nodes wherever they stand.
      const state = structuredCopy({ tree: base, selection: [0] });
      assert.ok(state.tree === base);
      sameTree(thaw(state).tree, given);
      assert.ok(equals(state, { tree: given, selection: [0] }));
      same(hash(state), hash({ tree: given, selection: [0] }));
    },
  ],

  "set edit insert remove replace move removeAll moveAll canInsert canMove canMoveAll produce": [
    {},
    ({ T, shape, model, dice, base, anyEdit, anyForm, sameTree }) => {
      for (let [tree, step] = [base, 0]; step < 5; step++) {
        const edit = anyEdit(tree);
        if (!edit) continue;
        const { name, args, after, apply, kept } = edit;
        const can = { insert: "canInsert", move: "canMove", moveAll: "canMoveAll" }[name];
        if (can) same(T[can](tree, ...args), after !== undefined);
        const ways = [
          () => apply(T, anyForm(tree)),
          () => T.produce(tree, (draft) => void apply(T, draft)),
          () => foreign.produce(tree, (draft) => void apply(T, draft)),
        ];
        if (!after) {
          // Guarantee 6.
          failure(dice.pick(ways));
          continue;
        }
        sameTree(dice.pick(ways)(), after);
        const next = apply(T, tree);
        sameTree(next, after);
        assertKept(model, tree, next, kept());
        for (const { node, path } of shape.idPath ? model.placesOf(after) : [])
          if (model.idOf(node) !== undefined) same(T.cursor(next, model.idOf(node)).path, path);
        tree = next;
      }
    },
    2,
  ],

  duplicate: [
    {},
    ({ T, shape, model, given, base, anyForm, sameTree }) => {
      const newId = (id) => (shape.hasNumberIds ? id + 1000 : `${id}'`);
      const nodes = model.nodesOf(given);
      const ids = nodes.map(model.idOf).filter((id) => id !== undefined);
      for (const node of nodes) {
        if (ids.includes(node.link)) node.link = newId(node.link);
        if (model.idOf(node) !== undefined)
          valueAt(node, shape.idPath.slice(0, -1))[shape.idPath.at(-1)] = newId(model.idOf(node));
      }
      const copy = T.duplicate(anyForm(base), { newId });
      sameTree(copy, given);
      if (shape.traits.defined) return;
      // The owner of a described tree may know a node by its identity.
      assert.ok(
        !model.nodesOf(copy).some((node) => model.nodesOf(base).includes(node)),
        "A copy is its original.",
      );
    },
  ],

  "rewrite rewriteAsync": [
    {},
    async (scene) => {
      const { T, shape, base, anyForm, sameTree } = scene;
      const { rule, after } = rewriting(scene);
      sameTree(T.rewrite(anyForm(base), rule), after);
      sameTree(
        foreign.produce(base, (draft) => void T.rewrite(draft, rule)),
        after,
      );
      const promised = await T.rewriteAsync(anyForm(base), async (node, cursor) => rule(node, cursor));
      sameTree(promised, after);
      assertPlainAndFrozen(shape, promised);
      for (const order of ["bottom-up", "top-down"])
        assert.ok(T.rewrite(base, (node) => ({ ...node }), { order, repeat: true }) === base);
      const shout = (node) => (node.text.endsWith("?") ? node : { ...node, text: `${node.text}?` });
      sameTree(T.rewrite(anyForm(base), shout, { order: "top-down", repeat: true }), T.rewrite(base, shout));
    },
  ],

  filter: [
    { defined: false },
    ({ T, dice, given, base, places, takeOut, anyForm, sameTree }) => {
      const wanted = new Set(places.filter(() => dice.chance(0.3)).map(({ path }) => String(path)));
      const stays = ({ path, children }) =>
        path.length === 0 || wanted.has(String(path)) || children.some(stays);
      takeOut(
        given,
        places.flatMap((place) => (stays(place) ? [] : place.node)),
      );
      sameTree(
        T.filter(anyForm(base), (_, { path }) => wanted.has(String(path))),
        given,
      );
    },
  ],

  share: [
    {},
    ({ T, model, base, edit, linked, sameButMeta }) => {
      assert.ok(T.share(base, linked(base)) === base);
      const { after, kept } = edit(base) ?? { after: clone(base), kept: () => [] };
      const shared = T.share(base, linked(after));
      sameButMeta(shared, after);
      const hasId = (path) => model.idOf(valueAt(after, path)) !== undefined;
      assertKept(model, base, shared, kept().filter(hasId));
      const once = T.share(base, linked(after), { once: true });
      sameButMeta(once, after);
      same(new Set(model.nodesOf(once)).size, model.nodesOf(after).length);
    },
  ],

  "diff applyPatch": [
    {},
    ({ T, shape, model, dice, base, tree, anyForm, later, sameButMeta }) => {
      const next = dice.chance(0.1) ? T.parse(tree()) : later(base, 1 + dice.below(4));
      const patch = T.diff(anyForm(base), anyForm(next), { guard: dice.chance(0.3) });
      sameButMeta(T.applyPatch(anyForm(base), patch), next);
      // A draft can hold no root of another kind.
      if (shape.traits.forest || model.kindOf(base) === model.kindOf(next))
        sameButMeta(
          foreign.produce(base, (draft) => void T.applyPatch(draft, patch)),
          next,
        );
      const { newDocument } = jsonPatch.applyPatch(
        asJson(model.withoutMeta(base)),
        asJson(patch),
        false,
        true,
        false,
      );
      assert.ok(model.equals(newDocument, next), "Another library reads the patch differently.");
      same(T.diff(base, model.withoutMeta(base)), []);
    },
    2,
  ],

  merge: [
    {},
    ({ T, shape, model, dice, base, places, anyForm, later, sameButMeta }) => {
      const merged = (...trees) => T.merge(...[base, ...trees].map(anyForm));
      const [ours, theirs] = [later(base, 2), later(base, 2)];
      for (const sides of [
        [ours, base],
        [base, ours],
        [ours, ours],
      ]) {
        const { tree, conflicts } = merged(...sides);
        same(conflicts, []);
        sameButMeta(tree, ours);
      }
      assert.ok(model.isValid(merged(ours, theirs).tree));
      if (places.length < 2 || shape.traits.ids !== "all") return;
      const [one, other] = dice.some(places, 2, 2).map(
        ({ path }) =>
          (tree) =>
            T.set(tree, path, { text: `at ${path}` }),
      );
      const { tree, conflicts } = merged(one(base), other(base));
      same(conflicts, []);
      sameButMeta(tree, one(other(base)));
    },
  ],

  "createHistory commit undo redo packHistory unpackHistory": [
    isJson,
    ({ T, base, later, sameButMeta }) => {
      let history = changes.createHistory(base);
      for (let step = 0; step < 3; step++) history = changes.commit(history, later(history.present, 1));
      assert.ok(changes.redo(changes.undo(history)).present === history.present);
      history = changes.undo(history);
      const versionsOf = ({ past, present, future }) => [...past, present, ...future];
      const opened = versionsOf(T.unpackHistory(asJson(T.packHistory(history))));
      same(opened.length, versionsOf(history).length);
      versionsOf(history).forEach((version, at) => sameButMeta(opened[at], version));
    },
  ],

  "delta applyDelta": [
    { ids: "all" },
    ({ T, dice, base, anyForm, later, sameButMeta }) => {
      const next = later(base, 1 + dice.below(3));
      const { tree, conflicts } = T.applyDelta(anyForm(base), T.delta(anyForm(base), anyForm(next)));
      same(conflicts, []);
      sameButMeta(tree, next);
    },
  ],

  rebase: [
    {},
    ({ T, base, anyForm, later, sameButMeta }) => {
      const history = changes.commit(changes.createHistory(base), later(base, 1));
      const theirs = later(history.present, 1);
      const { past, present } = T.rebase(history, anyForm(theirs));
      sameButMeta(present, theirs);
      for (const version of past) sameButMeta(version, T.merge(history.present, theirs, base).tree);
    },
    0.5,
  ],

  "toRows fromRows changedRows": [
    { ids: "all" },
    ({ T, model, dice, given, base, places, anyForm, later }) => {
      const rows = T.toRows(anyForm(base));
      same(
        rows.map(({ id, parent, slot, index }) => [id, parent, slot && [slot].flat(), index]),
        places.map(({ node, parent, slot, index }) => [
          model.idOf(node),
          parent ? model.idOf(parent.node) : null,
          slot?.keys ?? null,
          index ?? null,
        ]),
      );
      // Rows do not record the order of a record's keys.
      same(T.fromRows(rows), given);
      const next = later(base, 1 + dice.below(3));
      const table = new Map(rows.map((row) => [row.id, row]));
      const { upsert, remove } = T.changedRows(anyForm(base), anyForm(next));
      for (const row of upsert) table.set(row.id, row);
      for (const id of remove) assert.ok(table.delete(id));
      same(T.fromRows(dice.shuffled([...table.values()])), next);
    },
  ],

  "toJsonSchema standardSchema": [
    { defined: true },
    ({ T, given, places, dice }) => {
      const fits = new Ajv().compile(T.toJsonSchema({ target: "draft-07" }));
      assert.ok(fits(given));
      same(T.standardSchema()["~standard"].validate(given), { value: given });
      if (places.length === 0) return;
      dice.pick(places).node.text = 1;
      same([fits(given), T.safeParse(given).ok], [false, false]);
    },
    0.1,
  ],

  "arbitrary equalPair unequalPair versions treeMatchers": [
    { defined: true },
    ({ Type, shape, model, dice }) => {
      const draw = (name) =>
        fc.sample(testing[name](Type, { maxNodes: 12 }), { seed: SEED + dice.below(1e6), numRuns: 1 })[0];
      for (const tree of [draw("arbitrary"), ...draw("versions")]) {
        assert.ok(model.isValid(tree));
        assertPlainAndFrozen(shape, tree);
      }
      const [equal, unequal] = [draw("equalPair"), draw("unequalPair")];
      same([model.equals(...equal), model.equals(...unequal)], [true, false]);
      const passes = (pair) => testing.treeMatchers.toEqualTree.call({}, ...pair).pass;
      same([passes(equal), passes(unequal)], [true, false]);
    },
    0.3,
  ],

  bind: [
    (traits) => traits.ids === "all" && isJson(traits),
    ({ Type, shape, model, given, later }) => {
      // Of the keys under a "*", only those that hold children keep their order.
      const sameNodes = (actual, expected) => {
        same(actual, expected);
        if (!shape.traits.auto) same(model.pathsOf(actual), model.pathsOf(expected));
      };
      const [one, other] = peers(Type, given);
      sameNodes(joiner(one).get(), given);
      for (const peer of [one, other]) {
        peer.update((tree) => later(tree, 2));
        sameNodes(joiner(peer).get(), peer.get());
      }
      send(one, other);
      send(other, one);
      sameNodes(one.get(), other.get());
      assert.ok(model.isValid(one.get()));
      assertPlainAndFrozen(shape, one.get());
    },
    0.3,
  ],
};

test("each function of each entry has a check", () => {
  const covered = [
    "compile",
    "t",
    "TreeError",
    "REMOVE",
    "SKIP",
    "STOP",
    ...Object.keys(CHECKS).join(" ").split(/,? /),
  ];
  const exported = [core, changes, formats, loro, testing].flatMap(Object.keys);
  expect(exported.filter((name) => !covered.includes(name))).toEqual([]);
});

test.each(Object.entries(CHECKS))("against the model: %s", (_, [filter, check, share = 1]) =>
  forEachShapeAsync(filter, (RUNS / 5) * share, async (sample) => check(sceneOf(sample))),
);

test("guarantee 4: a change does not look into a large sibling", () =>
  forEachShape({ forest: true, meta: false, parent: false }, RUNS / 10, (sample) => {
    const { Type } = guardedType(sample, sample.dice.pick(["main", "compile"]));
    const { model, node, nest } = sample;
    let reads = 0;
    const watched = (node) => new Proxy(deepFreeze(node), { get: (target, key) => (reads++, target[key]) });
    // A frozen subtree is verified down to the nearest marks, so only what lies beneath those is watched.
    const ballast = deepFreeze(nest(nest(node(0), 10, watched), 100));
    const change = (tree, text) => {
      const next = Type.set(tree, model.idOf(tree[2]) ?? [2], { text });
      same([Type.equals(tree, next), Type.hash(tree) === Type.hash(next)], [false, false]);
      return changes.applyPatch(Type, tree, changes.diff(Type, tree, next));
    };
    reads = 0;
    const seen = change(Type.parse([node(), ballast, node()]), "once");
    assert.ok(seen[1] === ballast && reads > 0);
    reads = 0;
    change(seen, "twice");
    same(reads, 0);
  }));

test("guarantee 5: nothing overflows the stack", () =>
  forEachShape(isJson, RUNS / 50, (sample) => {
    const { Type } = guardedType(sample, sample.dice.pick(["main", "compile"]));
    const chain = sample.nest({ ...sample.node(0), text: "deepest" }, 4000);
    const base = Type.parse(sample.shape.traits.forest ? [chain] : chain);
    const [deepest] = Type.cursors(base, ({ text }) => text === "deepest");
    same(deepest.depth, 4000);
    const next = Type.set(base, deepest, { text: "changed" });
    const loaded = Type.decode(Type.encode(next));
    const ways = [
      Type.rewrite(base, (node) => (node.text === "deepest" ? { ...node, text: "changed" } : node)),
      Type.normalizer((node) => (node.text === "deepest" ? { ...node, text: "changed" } : node))(base),
      Type.thaw(next),
      Type.share(base, loaded),
      changes.applyPatch(Type, base, changes.diff(Type, base, loaded)),
      changes.merge(Type, base, loaded, next).tree,
      ...(sample.shape.traits.ids === "all"
        ? [changes.applyDelta(Type, base, changes.delta(Type, base, loaded)).tree]
        : []),
      ...(sample.shape.traits.ids === "all" ? [formats.fromRows(Type, formats.toRows(Type, next))] : []),
    ];
    for (const tree of ways) same([Type.equals(tree, next), Type.equals(tree, base)], [true, false]);
    same(Type.hash(loaded), Type.hash(next));
  }));
