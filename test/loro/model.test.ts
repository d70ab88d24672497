// Three peers edit, undo and sync at random. Each node is born with a number of its own, by which it is
// looked for in plain data, with no help from the library.
import fc from "fast-check";
import { defineTree, describeTree, t, TreeError } from "kindtree";
import { expect, test } from "vitest";
import { expectPlainAndFrozen, objectsIn } from "../support/laws";
import { joiner, peer, send } from "../support/peers";
import { RUNS } from "../support/samples";

const common = { born: t.number() };
const mergeBy = { text: "text", style: "key" };

/** `node` makes a node from `base`, which has an id and a birth number, and `sub`, which makes a child. */
const worlds = {
  outline: {
    Type: defineTree(
      {
        doc: { children: t.children("row", "note").min(1) },
        row: { text: t.string(), style: t.json().optional(), children: t.children("row", "note") },
        note: { text: t.string(), done: t.boolean().default(false), children: t.children("row", "note") },
      },
      { id: "id", common, mergeBy },
    ),
    root: (base, sub) => ({ kind: "doc", ...base, children: [sub(), sub(), sub()] }),
    node: (base, sub, { times }) => ({ kind: "row", ...base, text: "", children: times(2, sub) }),
    slots: () => undefined,
    recast: ({ kind, id, born, text, children }) => ({
      kind: kind === "row" ? "note" : "row",
      id,
      born,
      text,
      children,
    }),
    keepsText: true,
  },
  "required slots and checks": {
    Type: defineTree(
      {
        sheet: { items: t.children("expr").max(6) },
        num: {
          low: t.number(),
          high: t.number(),
          text: t.string().check((text) => text.length < 4, "short"),
        },
        neg: { of: t.child("expr"), hint: t.child("expr").optional() },
        add: { left: t.child("expr"), right: t.child("expr") },
        call: { args: t.children("expr").min(2).max(3) },
      },
      {
        id: "id",
        common,
        mergeBy,
        groups: { expr: ["num", "neg", "add", "call"] },
        checks: {
          num: ({ low, high }) => low <= high || "low is above high",
          sheet: ({ items }) => items.filter(({ kind }) => kind === "neg").length < 3 || "too many",
        },
      },
    ),
    root: (base, sub) => ({
      kind: "sheet",
      ...base,
      items: [
        {
          ...sub(),
          kind: "num",
          low: 0,
          high: 9,
          text: "",
          of: undefined,
          left: undefined,
          right: undefined,
          args: undefined,
        },
        sub(),
        sub(),
      ],
    }),
    node: (base, sub, { pick }, isLeaf) =>
      pick(
        [
          () => ({ kind: "num", ...base, low: 0, high: 9, text: "" }),
          () => ({ kind: "neg", ...base, of: sub() }),
          () => ({ kind: "add", ...base, left: sub(), right: sub() }),
          () => ({ kind: "call", ...base, args: [sub(), sub()] }),
        ].slice(isLeaf ? 0 : 1, isLeaf ? 1 : 4),
      )(),
    slots: ({ kind }) => (kind === "neg" ? "hint" : undefined),
    fields: ({ kind }, { pick, below }) => kind === "num" && { [pick(["low", "high"])]: below(10) },
  },
  "paths, in a forest": {
    Type: describeTree(
      { _: [["props", "items"], ["props", "deep", "one"], "aside"] },
      { tag: "type", id: ["props", "id"], forest: true, mergeBy },
    ),
    root: (_, sub) => [sub(), sub(), sub()],
    node: ({ id, born }, sub, { times, below }) => ({
      type: "box",
      born,
      text: "",
      props: { id, items: below(2) ? times(2, sub) : undefined },
    }),
    slots: (_, { pick }) => pick([["props", "items"], ["props", "deep", "one"], "aside"]),
    idOf: (node) => node.props.id,
    recast: (node) => ({ ...node, type: node.type === "box" ? "card" : "box" }),
    keepsText: true,
  },
  "stars, wrappers, rows, holes and scalars": {
    Type: describeTree(
      { leaf: [], _: [["named", "*"], ["args", "*", "value"], ["rows", "*"], "kids"] },
      { tag: "type", id: "id", untagged: "leaf", scalars: true, mergeBy },
    ),
    root: (base, sub) => ({
      type: "n",
      ...base,
      named: { z: sub(), a: sub() },
      args: [{ spread: true, value: sub() }, null],
      rows: [[sub(), 1], []],
      kids: ["a", sub(), null, "a"],
    }),
    node: (base, sub, { pick, times }) =>
      pick([
        () => ({ ...base, text: "" }),
        () => ({ type: "n", ...base, args: times(2, () => ({ spread: false, value: sub() })) }),
        () => ({ type: "n", ...base, rows: [times(2, sub)], kids: [true, ...times(1, sub)] }),
      ])(),
    slots: (_, { pick }) => pick([["named", pick(["a", "b", "__proto__"])], ["rows", 0], "kids"]),
    fields: ({ kids, rows }, { below, pick }) =>
      pick([
        Array.isArray(kids) && { kids: kids.toSpliced(below(kids.length + 1), 0, pick(["a", "b", null, 2])) },
        Array.isArray(kids) && { kids: kids.toSpliced(below(kids.length + 1), 1) },
        rows && { rows: rows.toReversed() },
        rows && { rows: [...rows, []] },
      ]),
    keepsText: true,
  },
};

function chance(seed) {
  const below = (count) =>
    Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * count);
  return {
    below,
    pick: (items) => items[below(items.length)],
    times: (most, make) => Array.from({ length: below(most + 1) }, () => make()),
  };
}

const nodesIn = (value) => [...objectsIn(value)].filter((object) => "born" in object);
const birthsIn = (value) => new Set(nodesIn(value).map(({ born }) => born));
const outcome = (one) => ({ tree: one.get(), conflicts: one.conflicts() });

function run(world, seed, tally) {
  const { Type, idOf = (node) => node.id } = world;
  const random = chance(seed);
  const { below, pick } = random;
  let births = 0;
  let letter = 0x4e00;
  const base = () => ({ id: `n${++births}`, born: births });
  const grow = (depth, sub = () => grow(depth - 1), given = base()) =>
    world.node(given, sub, depth > 0 ? random : { ...random, times: () => [] }, depth <= 0);
  const initial = world.root(base(), () => grow(2));
  const all = [1, 2, 3].map((number) => ({ ...peer(Type, number, { initial }), made: new Set(), typed: [] }));
  const [alive, removed] = [birthsIn(initial), new Set()];

  const edits = (tree, one) => {
    const nodes = nodesIn(tree);
    const [a, b] = [pick(nodes) ?? grow(0), pick(nodes) ?? grow(0)];
    const place = () =>
      pick([{ before: idOf(b) }, { after: idOf(b) }, { into: idOf(b), slot: world.slots(b, random) }]);
    const spare = grow(0);
    return [
      () => Type.insert(tree, grow(1), nodes.length ? place() : { into: [] }),
      () => Type.insert(tree, grow(0, undefined, { ...base(), id: "twin" }), place()),
      () => Type.remove(tree, idOf(a)),
      () => Type.replace(tree, idOf(a), grow(1)),
      () => Type.move(tree, idOf(a), place()),
      () => Type.move(tree, idOf(a), place()),
      () => Type.insert(Type.replace(tree, idOf(a), spare), a, place()),
      () => Type.replace(Type.replace(Type.replace(tree, idOf(a), spare), idOf(b), a), idOf(spare), b),
      () =>
        Type.replace(
          tree,
          idOf(a),
          grow(
            1,
            (
              (first) => () =>
                first.pop() ?? grow(0)
            )([a]),
          ),
        ),
      () => Type.replace(tree, idOf(a), Type.cursor(tree, idOf(a))?.children[0]?.node ?? a),
      () => Type.replace(tree, idOf(a), world.recast?.(a) ?? a),
      () =>
        Type.set(
          tree,
          idOf(a),
          world.fields?.(a, random) || {
            style: { ...a.style, [pick(["x", "y"])]: pick([1, { z: below(3) }, undefined]) },
          },
        ),
      () =>
        Type.insert(
          tree,
          pick(one.conflicts().filter(({ type }) => type !== "field"))?.value ?? spare,
          place(),
        ),
      ...Array(2).fill(() => {
        const [at, char] = [below((a.text?.length ?? 0) + 1), String.fromCharCode(letter++)];
        if (a.text === undefined) return tree;
        const next = Type.set(tree, idOf(a), { text: a.text.slice(0, at) + char + a.text.slice(at) });
        one.typed.push([a.born, char]);
        return next;
      }),
    ];
  };

  for (let turn = 0; turn < 40; turn++) {
    const one = pick(all);
    const [action, before] = [below(20), outcome(one)];
    if (action < 13) {
      const tree = before.tree;
      let next;
      try {
        next = pick(edits(tree, one))();
      } catch (error) {
        if (error instanceof TreeError) continue;
        throw error;
      }
      if (!Array.isArray(tree) && next.id !== tree.id) continue;
      one.update(() => next);
      expect(one.get()).toBe(next);
      const [had, has] = [birthsIn(tree), birthsIn(next)];
      for (const born of had) if (!has.has(born)) removed.add(born);
      // To insert a hidden node's id is to insert that node again, in a new version.
      const arrived = nodesIn(next).filter(({ born }) => !had.has(born));
      for (const node of nodesIn(before.conflicts))
        if (arrived.some((other) => idOf(other) === idOf(node) && other.born !== node.born))
          removed.add(node.born);
      for (const born of has) {
        if (!alive.has(born)) one.made.add(born);
        alive.add(born);
      }
    } else if (action < 16) {
      const other = pick(all.filter((other) => other !== one));
      send(other, one);
      // What is equal in both versions is the same object, unless two nodes have had its id.
      const olds = new Map(nodesIn(before.tree).map((node) => [node.born, node]));
      for (const node of nodesIn(one.get()))
        if (JSON.stringify(olds.get(node.born)) === JSON.stringify(node) && !removed.has(node.born))
          expect(node).toBe(olds.get(node.born));
    } else if (action < 19) {
      one.history[action < 18 ? "undo" : "redo"]();
      // An undo may remove what this peer made, and take back its typing.
      const has = birthsIn(outcome(one));
      for (const born of one.made) if (!has.has(born)) removed.add(born);
      one.typed = [];
    } else if (before.conflicts.length > 0) {
      const { id } = pick(before.conflicts);
      one.dismiss(id);
      expect(one.conflicts().filter((conflict) => conflict.id === id)).toEqual([]);
      for (const born of birthsIn(before.conflicts.filter((conflict) => conflict.id === id)))
        removed.add(born);
    }
    // What has been kept up step by step is what reading the document afresh gives.
    if (below(4) === 0) expect(outcome(one)).toEqual(outcome(joiner(one)));
  }

  for (const from of all) for (const to of all) send(from, to);
  const final = outcome(joiner(all[0]));
  for (const one of all) expect(outcome(one)).toEqual(final);
  expect(Type.parse(structuredClone(final.tree))).toEqual(final.tree);
  expectPlainAndFrozen(final.tree);
  const found = new Map(nodesIn(final).map((node) => [node.born, node]));
  expect([...alive].filter((born) => !removed.has(born) && !found.has(born))).toEqual([]);
  for (const [born, char] of world.keepsText ? all.flatMap(({ typed }) => typed) : [])
    if (!removed.has(born)) expect(found.get(born).text).toContain(char);
  for (const type of new Set(final.conflicts.map(({ type }) => type))) tally[type] = (tally[type] ?? 0) + 1;
  for (const handle of all.flatMap(({ history, doc }) => [history, doc])) handle.free();
}

test.each(Object.keys(worlds))("three peers and a late joiner agree, and lose nothing: %s", (name) => {
  const tally = {};
  fc.assert(
    fc.property(fc.noShrink(fc.noBias(fc.nat())), (seed) => run(worlds[name], seed, tally)),
    { numRuns: Math.ceil(RUNS / 4) },
  );
  if (process.env.TALLY) console.log(name, tally);
  expect(tally.orphan).toBeGreaterThan(0);
});
