// Random sequences of steps, against a naive mutable tree. It takes the library as an argument and needs no
// test runner, so that it can try any build.
import assert from "node:assert/strict";
import { isDeepStrictEqual, types } from "node:util";
import fc from "fast-check";
import { copyOf, grow, isCollection, listOf, nodesOf, partsOf, placesOf } from "./layout.js";
import { Refusal, sceneOf } from "./scene.js";

/** Outside any recipe, in one of ours, and in one of the host's. */
const HOWS = ["plain", "ours", "foreign"];

/**
 * @typedef {object} Host Another library's recipes.
 * @property {(base: object, recipe: (draft: object) => void) => object} produce
 * @property {boolean} freezes Whether its results are deeply frozen.
 * @property {boolean} [draftsMaps] Whether a recipe may write into a Map or a Set.
 * @property {boolean} [losesNestedDrafts] With `enableArrayMethods`, immer itself leaves a revoked draft in its
 *   result after `list[0] = { of: list[0] }; list.reverse()`. Its recipes are spared that; ours are not.
 */

/**
 * Throws if the library and the model ever disagree, and otherwise counts what happened.
 * `steps` has functions by name (see steps.js), `size` bounds the nodes of the first tree, and `hows` says
 * where steps run. The other parameters are fast-check's.
 */
export function checkModel({ kindtree, host, layout, steps, size = [0, 60], hows = HOWS, ...parameters }) {
  const choice = fc.noBias(fc.nat(9999));
  const move = fc.record({
    name: fc.constantFrom(...Object.keys(steps)),
    at: choice,
    to: choice,
    relation: fc.constantFrom("before", "after", "into"),
    by: fc.constantFrom("id", "path", "node", "cursor"),
    number: fc.nat(11),
  });
  const batch = fc.record({
    from: fc.nat(),
    how: fc.constantFrom(...hows),
    looksBetween: fc.boolean(),
    moves: fc.array(move, { minLength: 1, maxLength: 6 }),
  });
  const setting = { kindtree, host, layout, steps, Type: layout.define(kindtree) };
  const tally = { done: 0, refused: 0, invalidOurs: 0, invalidForeign: 0 };
  const cases = fc.tuple(
    fc.array(batch, { minLength: 1, maxLength: 8 }),
    fc.array(choice, { minLength: size[0], maxLength: size[1], size: "max" }),
  );
  const run = ([batches, choices]) =>
    new Trial(setting, tally).run(grow(layout, layout.root([]), "n", choices), batches);
  // Shrinking a heavy case to the end can take many minutes.
  fc.assert(fc.property(fc.limitShrink(cases, 300), run), parameters);
  return tally;
}

/** One first tree, and the versions that come from it. */
class Trial {
  /** Every id so far, so that those which are gone are looked up too. */
  ids = new Set();

  constructor(setting, tally) {
    Object.assign(this, setting, { setting, tally });
  }

  run(first, batches) {
    // `isSettled` says that nothing in a tree needs copying, so that an edit owes it maximal sharing.
    const versions = [{ tree: this.Type.parse(copyOf(first)), model: first, isSettled: true }];
    for (const batch of batches) {
      const next = this.runBatch(versions[batch.from % versions.length], batch);
      if (next) versions.push(next);
    }
    for (const { tree, model, isSettled } of versions) {
      this.expectTree(tree, model, isSettled);
      this.expectLookups(tree, model);
    }
  }

  /** The next version, unless it came out invalid. */
  runBatch(base, { how, moves, looksBetween }) {
    const { Type, host, layout, tally } = this;
    if (how === "plain") return moves.reduce((version, move) => this.stepOutside(version, move), base);

    const state = {
      model: base.model,
      draftsMaps: how === "foreign" && host.draftsMaps,
      losesNestedDrafts: how === "foreign" && host.losesNestedDrafts,
      departed: new Set(),
    };
    let hasEnded = false;
    const recipe = (draft) => {
      for (const move of moves) {
        this.stepInside(draft, state, move);
        // In a draft, each id that is absent costs as much as all changes so far, so only the latest are tried.
        if (looksBetween && layout.isValid(state.model))
          this.expectLookups(draft, state.model, [...state.departed].slice(-3));
      }
      hasEnded = true;
    };

    if (how === "foreign") {
      const tree = host.produce(base.tree, recipe);
      // A Map cannot be frozen, so the next edit must copy one that is not known to be the library's own.
      const known = new Set(partsOf(base.tree));
      const hasNewMaps = partsOf(tree).some((part) => isCollection(part) && !known.has(part));
      const isSettled = base.isSettled && host.freezes && !hasNewMaps;
      this.expectTree(tree, state.model, isSettled);
      if (layout.isValid(state.model)) return { tree, model: state.model, isSettled };
      tally.invalidForeign++;
      return void this.expectNoTrust(tree, base, moves[0]);
    }

    const outcome = this.outcomeOf(() => Type.produce(base.tree, recipe));
    if (!hasEnded) throw outcome.error;
    if (!this.expectOutcome(outcome, state.model)) return void tally.invalidOurs++;
    // A node that is taken out and made anew counts as changed, even if it comes out equal.
    const isRemade = nodesOf(layout, state.model).some((node) => state.departed.has(layout.idOf(node)));
    if (base.isSettled && !isRemade && !state.touchesMaps) this.expectSharing(base.tree, outcome.tree);
    return { tree: outcome.tree, model: state.model, isSettled: true };
  }

  /** The library's side of a move, and the model after it; no model if the step cannot be made at all. */
  plan({ model, draftsMaps }, move, stepFor = this.steps[move.name]) {
    const stepOn = (tree) => {
      const scene = sceneOf({ ...this.setting, draftsMaps }, tree, move);
      return scene && stepFor(scene);
    };
    const step = stepOn(model);
    if (!step) return {};
    const next = copyOf(model);
    try {
      const twin = stepOn(next);
      if (twin.model) twin.model();
      else twin.write(next);
      return { step, next };
    } catch (error) {
      if (error instanceof Refusal) return { step };
      throw error;
    }
  }

  stepOutside(base, move) {
    const { step, next } = this.plan(base, move);
    if (!step) return base;
    const outcome = this.outcomeOf(() =>
      step.edit ? step.edit(base.tree) : this.Type.produce(base.tree, (draft) => void step.write(draft)),
    );
    const isDone = this.expectOutcome(outcome, next);
    this.tally[isDone ? "done" : "refused"]++;
    if (!isDone) return base;
    if (base.isSettled && !step.touchesMaps) this.expectSharing(base.tree, outcome.tree);
    if (move.number % 2) this.expectLookups(outcome.tree, next);
    return { tree: outcome.tree, model: next, isSettled: true };
  }

  /**
   * Direct writes go unchecked until a recipe ends. So in a draft that they have spoiled, an edit may be
   * refused or made, and it need not notice a clash with an id that they brought. Either way the draft must
   * go on to equal the model.
   */
  stepInside(draft, state, move, stepFor) {
    const { layout } = this;
    const wasValid = layout.isValid(state.model);
    // An id that is repeated names no one node.
    const { step, next } = this.plan(state, wasValid ? move : { ...move, by: "path" }, stepFor);
    if (!step || (step.reorders && state.nestsDrafts && state.losesNestedDrafts)) return;
    const { error } = this.outcomeOf(() =>
      step.edit ? assert.ok(step.edit(draft) === draft, "An edit returns its draft.") : step.write(draft),
    );
    const isValid = next !== undefined && layout.isValid(next);
    this.tally[error ? "refused" : "done"]++;
    if (error && wasValid && (isValid || !step.edit)) throw error;
    if (error) return;
    assert.ok(next, `"${move.name}" should have been refused.`);
    assert.ok(isValid || !wasValid || !step.edit || state.hidesIds, `"${move.name}" spoiled a draft.`);

    const present = new Set(nodesOf(layout, next).map(layout.idOf));
    for (const id of nodesOf(layout, state.model).map(layout.idOf))
      if (!present.has(id)) state.departed.add(id);
    state.model = next;
    for (const flag of ["hidesIds", "touchesMaps", "nestsDrafts"]) state[flag] ||= step[flag];
    if (step.followUp) this.stepInside(draft, state, move, step.followUp);
  }

  outcomeOf(action) {
    try {
      return { tree: action() };
    } catch (error) {
      if (error instanceof this.kindtree.TreeError) return { error };
      throw error;
    }
  }

  /** The library gives the model if that is valid, and refuses if it is not. Says which. */
  expectOutcome({ tree, error }, model) {
    const isValid = model !== undefined && this.layout.isValid(model);
    if (isValid && error) throw error;
    if (isValid) this.expectTree(tree, model, true);
    else assert.ok(error, "The library gave a tree where it should have refused.");
    return isValid;
  }

  /** No door lets in an invalid tree, or an invalid part of it, whatever the doors before it remembered. */
  expectNoTrust(tree, base, { at, number }) {
    const { Type, layout } = this;
    const places = placesOf(layout, tree);
    const { node, path } = places[at % places.length] ?? { node: {}, path: [0] };
    const doors = [
      () => Type.parse(tree),
      () => Type.encode(tree),
      () => Type.set(tree, path, layout.textFields(node, "late")),
      () => Type.produce(tree, () => {}),
      () => Type.produce(base.tree, () => tree),
      () =>
        Type.insert(tree, layout.branch("late", []), { into: [], slot: listOf(layout, base.model).name() }),
    ];
    const turn = number % doors.length;
    for (const door of [...doors.slice(turn), ...doors])
      assert.ok(this.outcomeOf(door).error, `An invalid tree passed ${door}`);
    assert.equal(Type.safeParse(tree).ok, false);
    for (const { node } of places.filter((place) => place.parent && listOf(layout, place.node))) {
      const part = layout.isNode(base.model) ? node : [node];
      this.expectOutcome(
        this.outcomeOf(() => Type.parse(part)),
        copyOf(part),
      );
    }
  }

  expectTree(tree, model, isFrozen) {
    for (const part of partsOf(tree)) {
      assert.ok(!types.isProxy(part), "A draft is left in a result.");
      if (isCollection(part)) continue;
      assert.ok(!isFrozen || Object.isFrozen(part), "A result is not frozen.");
      if (Array.isArray(part)) continue;
      assert.equal(Object.getPrototypeOf(part), Object.prototype);
      assert.equal(Reflect.ownKeys(part).length, Object.keys(part).length);
    }
    assert.deepEqual(copyOf(tree), copyOf(model));
  }

  expectLookups(tree, model, others = this.ids) {
    const { Type, layout } = this;
    const paths = new Map(placesOf(layout, model).map(({ node, path }) => [layout.idOf(node), path]));
    for (const id of paths.keys()) this.ids.add(id);
    for (const id of new Set([...paths.keys(), ...others]))
      assert.deepEqual(Type.cursor(tree, id)?.path, paths.get(id), `The path of ${id}.`);
  }

  /** No new node equals the old one with its id. */
  expectSharing(before, after) {
    const { layout } = this;
    const olds = new Map(nodesOf(layout, before).map((node) => [layout.idOf(node), node]));
    for (const node of nodesOf(layout, after)) {
      const old = olds.get(layout.idOf(node));
      assert.ok(node === old || !isDeepStrictEqual(node, old), `${layout.idOf(node)} is a needless copy.`);
    }
  }
}
