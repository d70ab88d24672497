// The laws of `delta`, `applyDelta` and `rebase`, on random shapes and against their naive model.
import { applyDelta, commit, createHistory, delta, merge, rebase, redo, undo } from "kindtree/changes";
import { expect, test } from "vitest";
import { clone, failure } from "../../support/laws";
import { RUNS } from "../../support/samples";
import { asJson, forEachShape, valueAt } from "../../support/shapes";

const WITH_IDS = { ids: "all" };
const PLAIN = { ids: "all", wrappers: false, stars: false, holes: false, scalars: false, auto: false };
const STRUCTURAL = ["set", "insert", "remove", "move"];

/** A delta cannot name a hole or a scalar at a forest's top level. */
const hasLooseTop = (...trees) =>
  trees.some((tree) => Array.isArray(tree) && tree.some((item) => typeof item !== "object" || item === null));

const idsOf = (model, tree) => model.nodesOf(tree).map(model.idOf);

function expectSame(model, found, wanted) {
  const [a, b] = [found, wanted].map(model.withoutMeta);
  expect(a).toEqual(b);
  expect(model.pathsOf(a)).toEqual(model.pathsOf(b));
}

test("on `a` a delta gives `b`, also as JSON, and its inverse leads back", () => {
  forEachShape(WITH_IDS, RUNS, ({ Type, model, shape, tree, edited, dice }) => {
    const a = Type.parse(tree());
    const b = dice.chance(0.1) ? Type.parse(tree()) : edited(a, 1 + dice.below(5));
    if (hasLooseTop(a, b)) return;
    const stored = shape.traits.negativeZero ? clone : asJson;
    for (const [from, to] of [
      [a, b],
      [b, a],
    ]) {
      const changes = delta(Type, from, to);
      const result = applyDelta(Type, from, stored(changes));
      expect(result.conflicts).toEqual([]);
      expectSame(model, result.tree, to);
      // It depends on no object that the versions share.
      expect(delta(Type, from, clone(to))).toEqual(changes);
    }
    expect(delta(Type, a, clone(a))).toEqual({ version: 1, changes: [] });
  });
});

test("a delta names the nodes that came and went, and no sibling that only shifted", () => {
  forEachShape(PLAIN, RUNS, ({ Type, model, tree, edit }) => {
    const a = Type.parse(tree());
    const step = edit(a, ["insert", "remove", "move"]);
    if (!step || !["insert", "remove", "move"].includes(step.name)) return;
    const b = step.apply(Type, a);
    const [olds, news] = [a, b].map((version) => idsOf(model, version));
    const changes = delta(Type, a, b).changes.filter(({ type }) => type !== "set");
    const named = (type) =>
      changes.filter((change) => change.type === type).flatMap(({ node }) => idsOf(model, node));
    expect(named("insert").sort()).toEqual(news.filter((id) => !olds.includes(id)).sort());
    expect(named("remove").sort()).toEqual(olds.filter((id) => !news.includes(id)).sort());
    expect(changes.filter(({ type }) => type === "move").length).toBeLessThanOrEqual(+(step.name === "move"));
  });
});

test("on another version the result is valid, and no node comes or goes without a change or a conflict to say so", () => {
  forEachShape(WITH_IDS, RUNS, ({ Type, model, tree, edited, dice }) => {
    const base = Type.parse(tree());
    const [ours, theirs] = [0, 1].map(() => edited(base, 1 + dice.below(3)));
    if (hasLooseTop(base, ours, theirs)) return;
    const winner = dice.pick(["ours", "theirs"]);
    const result = applyDelta(Type, ours, delta(Type, base, theirs), { resolve: () => winner });
    expect(model.isValid(Type.parse(clone(result.tree)))).toBe(true);
    const [inBase, inOurs, inTheirs, found] = [base, ours, theirs, result.tree].map((version) =>
      idsOf(model, version),
    );
    expect(found.filter((id) => !inOurs.includes(id) && inBase.includes(id))).toEqual([]);
    if (!result.conflicts.some((conflict) => conflict.type === "remove" && conflict.winner === "theirs"))
      expect(
        inOurs.filter((id) => !found.includes(id) && (inTheirs.includes(id) || !inBase.includes(id))),
      ).toEqual([]);
    if (result.conflicts.length > 0) return;
    expect(inTheirs.filter((id) => !found.includes(id) && !inBase.includes(id))).toEqual([]);
    expect(found.filter((id) => inBase.includes(id) && !inTheirs.includes(id))).toEqual([]);
  });
});

test("where neither finds a conflict, each node has the parent and the fields that `merge` gives it", () => {
  forEachShape(PLAIN, RUNS, ({ Type, model, tree, edited }) => {
    const base = Type.parse(tree());
    const [ours, theirs] = [0, 1].map(() => edited(base, 2, STRUCTURAL));
    const results = [merge(Type, base, ours, theirs), applyDelta(Type, ours, delta(Type, base, theirs))];
    if (results.some(({ conflicts }) => conflicts.length > 0)) return;
    const [merged, applied] = results.map(
      ({ tree }) =>
        new Map(
          model
            .placesOf(model.withoutMeta(tree))
            .map(({ node, parent, slot }) => [
              model.idOf(node),
              [parent && model.idOf(parent.node), slot?.keys, node.text, node.size, node.data],
            ]),
        ),
    );
    expect(applied).toEqual(merged);
  });
});

test("a damaged delta is refused with a path, or gives a valid tree", () => {
  const junk = [undefined, null, 0, "", "x", "__proto__", true, [], {}, [[]], ["*"], { id: "x" }, NaN];
  forEachShape(WITH_IDS, RUNS, ({ Type, tree, edited, dice }) => {
    const a = Type.parse(tree());
    const b = edited(a, 3);
    if (hasLooseTop(a, b)) return;
    for (let round = 0; round < 6; round++) {
      const damaged = clone(delta(Type, a, b));
      const paths = [[]];
      for (const path of paths) {
        const value = valueAt(damaged, path);
        if (typeof value === "object" && value !== null && path.length < 6)
          paths.push(...Object.keys(value).map((key) => [...path, key]));
      }
      const [path, other] = [0, 1].map(() => dice.pick(paths.slice(1)));
      valueAt(damaged, path.slice(0, -1))[path.at(-1)] = clone(
        dice.chance(0.5) ? dice.pick(junk) : valueAt(damaged, other),
      );
      const apply = () => applyDelta(Type, a, damaged, { resolve: () => "theirs" }).tree;
      let result;
      try {
        result = apply();
      } catch {
        expect(["version", "changes"]).toContain(failure(apply).path[0]);
        continue;
      }
      expect(Type.safeParse(clone(result)).ok).toBe(true);
    }
  });
});

test("after `rebase`, each version has the other's new nodes and lacks those that they removed", () => {
  forEachShape(PLAIN, RUNS, ({ Type, model, tree, edited, dice }) => {
    let history = createHistory(Type.parse(tree()));
    for (let step = 0; step < 4; step++) history = commit(history, edited(history.present, 1, STRUCTURAL));
    for (let steps = dice.below(3); steps > 0; steps--) history = undo(history);
    expect(rebase(Type, history, history.present)).toEqual(history);

    const theirs = edited(history.present, 1, STRUCTURAL);
    if (theirs === history.present) return;
    const rebased = rebase(Type, history, theirs);
    expect(rebased.present).toBe(theirs);
    expect(rebased.past.length).toBeLessThanOrEqual(history.past.length);
    expect(rebased.future.length).toBeLessThanOrEqual(history.future.length);
    if (rebased.past.length > 0) expect(redo(undo(rebased)).present).toBe(theirs);

    const byId = (version) => new Map(model.nodesOf(version).map((node) => [model.idOf(node), node]));
    const [before, after] = [history.present, theirs].map(byId);
    const versions = [...rebased.past, rebased.present, ...rebased.future];
    versions.forEach((version, at) => {
      expect(model.isValid(version)).toBe(true);
      if (at > 0)
        expect(model.isSame(model.withoutMeta(version), model.withoutMeta(versions[at - 1]))).toBe(false);
      const nodes = byId(version);
      for (const id of before.keys()) if (!after.has(id)) expect(nodes.has(id)).toBe(false);
      for (const [id, node] of after) {
        if (!before.has(id)) expect(nodes.has(id)).toBe(true);
        else if (node.size !== before.get(id).size) expect(nodes.get(id).size).toBe(node.size);
      }
    });
  });
});
