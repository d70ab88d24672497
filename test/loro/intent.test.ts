// Three peers edit, undo and sync at random, on random shapes. What each added must be where they put it, or in
// conflicts(), unless someone took it away. The oracle reads plain data: each node gets a `size` of its own, each
// wrapper in a list a `label`, and each word is typed just once.
import { defineTree, TreeError } from "kindtree";
import { expect, test } from "vitest";
import { clone, objectsIn } from "../support/laws";
import { joiner, peer, send } from "../support/peers";
import { RUNS } from "../support/samples";
import { forEachShape, valueAt } from "../support/shapes";

const FIRST_MARK = 7_000_000;
const STRUCTURAL = ["insert", "insert", "insert", "move", "move", "moveAll", "remove", "replace"];

const outcome = (one) => ({ tree: one.get(), conflicts: one.conflicts() });
const wordsIn = (value) =>
  new Set(
    JSON.stringify(value)
      .match(/ ?<w\d+>/g)
      ?.map((word) => word.trim()),
  );
const marksIn = (value) =>
  new Set([...objectsIn(value)].map(({ size }) => size).filter((size) => size >= FIRST_MARK));
const less = (all, some) => [...all].filter((item) => !some.has(item));

/** The sample's type, or for a defined one that type with a check that merges often break. */
function withCheck({ shape, Type, model }, tree) {
  if (!shape.traits.defined) return Type;
  const most = model.nodesOf(tree).length + 1;
  const isSmall = (node) => model.nodesOf(node).length <= most || "too large";
  return defineTree(shape.table, { ...shape.options, checks: { box: isSmall, pair: isSmall } });
}

function run(sample, tally) {
  const { shape, model, dice } = sample;
  const { below, pick, shuffled } = dice;
  let count = FIRST_MARK;

  /** The paths of the lists of wrappers or rows on the way to a node. */
  const listsAbove = ({ parent, slot }) =>
    (slot?.keys ?? []).flatMap((key, at) =>
      typeof key === "number" ? [[...parent.path, ...slot.keys.slice(0, at)]] : [],
    );
  const marks = new Set();
  function marked(tree) {
    const copy = clone(tree);
    for (const node of model.nodesOf(copy)) {
      if (!marks.has(node.size)) marks.add((node.size = count++));
      for (const { keys } of model.slotsOf(node))
        for (const [at, key] of keys.slice(0, -1).entries())
          if (typeof key === "number") valueAt(node, keys.slice(0, at + 1)).label ??= `wrapper ${count++}`;
    }
    return copy;
  }
  /** The nearest labelled wrapper or node above a node, and the keys from there, less the indexes. */
  function homeOf({ parent, slot }) {
    let [holder, home] = [parent?.node, `${parent?.node.size}`];
    for (const key of slot?.keys ?? []) {
      holder = holder[key];
      home = typeof key !== "number" ? `${home}.${key}` : (holder?.label ?? home);
    }
    return home;
  }

  const initial = marked(sample.tree(8));
  const Type = withCheck(sample, initial);
  const all = [1, 2, 3].map((number) => ({ ...peer(Type, number, { initial }), own: new Set() }));
  for (const one of all) {
    one.heard = outcome(one);
    one.subscribe(() => (one.heard = tryOutcome(one)));
  }
  /** By mark, each place where some peer put that node. By word, the mark of the node that it was typed in. */
  const [homes, words, removed] = [new Map(), new Map(), new Set()];
  const note = (tree, one?) => {
    for (const place of model.placesOf(tree)) {
      const { size } = place.node;
      if (!homes.has(size)) one?.own.add(size);
      homes.set(size, [...(homes.get(size) ?? []), homeOf(place)]);
    }
  };
  note(initial);

  function tryOutcome(one) {
    try {
      return outcome(one);
    } catch (error) {
      if (error instanceof TreeError) return undefined;
      throw error;
    }
  }

  /** Each gives the next tree, and perhaps the options of its update. */
  const edits = (tree, one, { node, path } = pick(model.placesOf(tree)) ?? {}) => {
    const structural = (only) => {
      const edit = sample.edit(tree, only);
      // A mutable tree has no objects in common with the last, so its wrappers are known by their content alone.
      const next = edit && marked(edit.after);
      return edit && [model.isSame(next, edit.after) && below(2) ? edit.apply(Type, tree) : next];
    };
    const type = () => {
      const [text = "", word] = [node.text, `<w${count++}>`];
      const at = pick([text.length, ...[...text.matchAll(/ <w/g)].map(({ index }) => index)]);
      const next = Type.set(tree, path, { text: `${text.slice(0, at)} ${word}${text.slice(at)}` });
      words.set(word, node.size);
      one.own.add(word);
      return [next, { caret: { id: model.idOf(node), field: "text", offset: at + word.length + 1 } }];
    };
    const reorder = () => {
      const list = pick(model.placesOf(tree).flatMap(listsAbove));
      const write = (draft) =>
        void (valueAt(draft, list.slice(0, -1))[list.at(-1)] = shuffled(valueAt(tree, list)));
      return list && [Type.produce(tree, write)];
    };
    const restore = () => {
      const conflict = pick(one.conflicts().filter(({ type, value }) => type !== "field" && value.size));
      const place = sample.edit(tree, ["insert"])?.args[1];
      return conflict && place && [marked(Type.insert(tree, conflict.value, place))];
    };
    const clear = () => !shape.traits.defined && [Type.set(tree, path, { text: undefined })];
    const reshape = () => structural(STRUCTURAL);
    return node ? [reshape, reshape, reshape, reshape, type, type, type, reorder, restore, clear] : [reshape];
  };

  for (let turn = 0; turn < 50; turn++) {
    const one = pick(all);
    const [action, before] = [below(20), tryOutcome(one)];
    if (action < 5 || !before) send(pick(all.filter((other) => other !== one)), one);
    else if (action < 15) {
      let next, options;
      try {
        [next, options] = pick(edits(before.tree, one))() || [];
        next &&= Type.parse(next);
      } catch (error) {
        if (error instanceof TreeError) continue;
        throw error;
      }
      if (!next) continue;
      one.update(() => next, options);
      expect(one.get()).toBe(next);
      for (const read of [marksIn, wordsIn])
        for (const item of less(read(before.tree), read(next))) removed.add(item);
      note(next, one);
    } else if (action < 19) {
      one.history[action < 18 ? "undo" : "redo"]();
      const after = tryOutcome(one);
      if (!after) return void (tally.rootless = (tally.rootless ?? 0) + 1);
      for (const read of [marksIn, wordsIn]) {
        const gone = less(read(before), read(after));
        // An undo may take away only what its peer added. A node's words from others outlast that.
        for (const item of gone.filter((item) => one.own.has(item))) removed.add(`undone ${item}`);
      }
    } else if (before.conflicts.length > 0) {
      const { id } = pick(before.conflicts);
      one.dismiss(id);
      const dropped = before.conflicts.filter((conflict) => conflict.id === id);
      for (const item of [...marksIn(dropped), ...wordsIn(dropped)]) removed.add(item);
    }
    const now = tryOutcome(one);
    expect(one.heard).toEqual(now);
    if (now && below(8) === 0) expect(outcome(joiner(one))).toEqual(now);
  }

  for (const from of all) for (const to of all) send(from, to);
  const final = tryOutcome(joiner(all[0]));
  for (const one of all) expect(tryOutcome(one)).toEqual(final);
  if (!final) return void (tally.rootless = (tally.rootless ?? 0) + 1);
  expect(model.isValid(final.tree)).toBe(true);

  const isKept = (item) => !removed.has(item) && !removed.has(`undone ${item}`);
  const places = model.placesOf(final.tree);
  expect(less(homes.keys(), marksIn(final)).filter(isKept)).toEqual([]);
  for (const place of places) expect(homes.get(place.node.size)).toContain(homeOf(place));
  const hiddenWords = wordsIn(final.conflicts);
  for (const [word, mark] of words) {
    if (!isKept(word) || removed.has(mark) || hiddenWords.has(word)) continue;
    expect(places.flatMap(({ node }) => (node.size === mark ? node.text : [])).join()).toContain(word);
    tally.words = (tally.words ?? 0) + 1;
  }
  for (const { type } of final.conflicts) tally[type] = (tally[type] ?? 0) + 1;
  for (const one of all)
    for (const free of [one.dispose, () => one.history.free(), () => one.doc.free()]) free();
}

test("what a peer added and nobody removed is where it was put, or is a conflict", () => {
  const tally = {};
  forEachShape({ ids: "all", mergeBy: true, negativeZero: false }, RUNS / 2, (sample) => run(sample, tally));
  if (process.env.TALLY) console.log(tally);
  expect(Math.min(tally.words, tally.orphan)).toBeGreaterThan(0);
});
