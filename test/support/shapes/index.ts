// Random shapes, with random trees, random edits and a naive model of each.
//
//   forEachShape({ ids: "all", scalars: false }, RUNS, ({ Type, model, tree, edited }) => {
//     const a = Type.parse(tree());
//     const b = edited(a, 3);
//     expect(model.withoutMeta(applyPatch(Type, a, diff(Type, a, b)))).toEqual(model.withoutMeta(b));
//   });
//
// The filter names traits (see `drawTraits` in declare.ts), or is a predicate of them. A failure prints the
// declaration, the trees and the edits of the smallest case that was found; `CASE=n` runs only that shape.
import * as kindtree from "kindtree";
import { inspect } from "node:util";
import { clone } from "../laws";
import { SEED } from "../samples";
import { drawShape, drawTraits } from "./declare";
import { diceOf } from "./dice";
import { editorOf } from "./edits";
import { growerOf } from "./grow";
import { modelOf } from "./model";

export { asJson, valueAt } from "./model";

/** About the most nodes in a tree. */
const SIZE = 16;

function sampleOf(shape, dice, size, log) {
  const model = modelOf(shape);
  const grower = growerOf(shape, model, dice);
  const editor = editorOf(shape, model, grower, dice);
  const logged =
    (label, draw) =>
    (...args) => {
      const value = draw(...args);
      log.push([label, label === "edit" ? value && [value.name, ...value.args] : clone(value)]);
      return value;
    };
  const define = (entry) =>
    entry[shape.traits.defined ? "defineTree" : "describeTree"](shape.table, shape.options);
  const Type = define(kindtree);
  const edit = logged("edit", editor.edit);
  return {
    /** Its `traits`, `table` and `options`, and the facts behind them: `tag`, `idPath`, `meta`, `kinds` and so on. */
    shape,
    /** The tree type, from the main entry. `define(core)` makes it from another. */
    Type,
    define,
    /** `placesOf`, `nodesOf`, `pathsOf`, `slotsOf`, `kindOf`, `idOf`, `withoutMeta`, `orderOf`, `isSame`, `equals` and `isValid`. */
    model,
    /** `below(n)`, `chance(odds)`, `pick(items)`, `some(items, least, most)` and `shuffled(items)`. */
    dice,
    /** A new valid tree, as plain mutable data. No two nodes of one sample get the same id. */
    tree: logged("tree", (budget = size) => grower.tree(budget)),
    /** Likewise one small subtree, also in a forest. */
    node: logged("node", grower.node),
    /** A mutable copy of a tree with its `parent` links; and one whose nodes are class instances too. */
    linked: grower.linked,
    asParsed: grower.asParsed,
    /** `takeOut(tree, nodes)` removes nodes from a mutable tree, as `removeAll` would. */
    takeOut: editor.takeOut,
    /** `nest(node, levels)` puts a node beneath a chain of new ones. */
    nest: editor.nest,
    /**
     * `edit(tree, only?)` gives `{ name, args, apply(Type, tree), after, kept }`, or nothing if none fits. `after`
     * is the model's result, and `kept()` gives the paths in it of the subtrees that did not change. `only` lists
     * makers of edits.ts, such as `["set", "insert", "remove", "move"]`.
     */
    edit,
    /** The same, but it may be one to refuse, which has no `after`. */
    anyEdit: logged("edit", editor.anyEdit),
    /** A tree after some random edits, made by the library, so that it shares structure with the first. */
    edited(tree, count = 1, only?) {
      for (let step = 0; step < count; step++) tree = edit(tree, only)?.apply(Type, tree) ?? tree;
      return tree;
    },
  };
}

function shapeOf(number, filter) {
  const dice = diceOf(SEED * 100_003 + number);
  const fits =
    typeof filter === "function"
      ? filter
      : (traits) => Object.entries(filter).every(([name, value]) => traits[name] === value);
  for (let tries = 0; tries < 10_000; tries++) {
    const traits = drawTraits(dice);
    if (fits(traits)) return drawShape(dice, traits);
  }
  throw new Error(`No shape has the traits ${inspect(filter)}.`);
}

/** The samples to run. Whoever runs one sends back `{ error }` if it failed, and then gets smaller ones. */
function* trials(filter, runs) {
  const numbers = process.env.CASE ? [Number(process.env.CASE)] : Array(Math.ceil(runs)).keys();
  for (const number of numbers) {
    const shape = shapeOf(number, filter);
    const attempt = function* (size, variant) {
      const log = [];
      const failure = yield sampleOf(shape, diceOf((SEED + number) * 7919 + variant), size, log);
      return failure && { ...failure, log };
    };
    let failure = yield* attempt(SIZE, 0);
    if (!failure) continue;
    const weight = ({ log }) => JSON.stringify(log).length;
    for (let variant = 1; variant < 100; variant++) {
      const other = yield* attempt(2 + (variant % 6), variant);
      if (other && weight(other) < weight(failure)) failure = other;
    }
    const show = (value) => inspect(value, { depth: null, breakLength: Infinity, compact: Infinity });
    const table = shape.traits.defined ? shape.kinds : shape.table;
    const lines = [["table", table], ["options", shape.options], ...failure.log];
    const story = lines.map(([label, value]) => `${label}: ${show(value)}`).join("\n");
    throw new Error(`SEED=${SEED} CASE=${number}\n${story}`, { cause: failure.error });
  }
}

/** Runs a check on `runs` random shapes that pass the filter. */
export function forEachShape(filter, runs, check) {
  const samples = trials(filter, runs);
  for (let step = samples.next(); !step.done;) {
    let failure;
    try {
      check(step.value);
    } catch (error) {
      failure = { error };
    }
    step = samples.next(failure);
  }
}

/** The same for a check that returns a promise. */
export async function forEachShapeAsync(filter, runs, check) {
  const samples = trials(filter, runs);
  for (let step = samples.next(); !step.done;)
    step = samples.next(
      await check(step.value).then(
        () => undefined,
        (error) => ({ error }),
      ),
    );
}
