import { defineTree, describeTree, t } from "kindtree";
import { UndoManager } from "loro-crdt";
import { describe, expect, test } from "vitest";
import { edit, joiner, peers, send, sync } from "../support/peers";

const T = defineTree(
  {
    note: { text: t.string(), size: t.number().default(0), notes: t.children() },
    quote: { text: t.string(), of: t.child() },
  },
  { id: "id", mergeBy: { text: "text" } },
);
const note = (id, ...notes) => T.make.note({ id, text: "", notes });
const set = (id, fields) => (tree) => T.set(tree, id, fields);
const append = (node) => (tree) => T.insert(tree, node, { into: [] });
const listed = (one) => one.conflicts().map(({ type, id, parent }) => `${type} ${id} in ${parent}`);

/** Two peers, after the first has inserted a node. */
function inserted(node) {
  const [a, b] = peers(T, note("r", note("maps")));
  edit(a, append(node));
  sync(a, b);
  const step = (one, change) => (
    typeof change === "string" ? one.history[change]() : edit(one, change),
    sync(a, b)
  );
  return { a, b, step };
}

describe("the undo of an insertion that another peer has written in", () => {
  test.each([[{ text: "a paragraph" }], [{ size: 2 }]])("is a conflict, until a redo: %j", (fields) => {
    const { a, b, step } = inserted(note("x"));
    const value = T.get(step(b, set("x", fields)), "x");
    expect(T.get(step(a, "undo"), "x")).toBe(undefined);
    const conflicts = [{ type: "orphan", id: "x", parent: "r", slot: "notes", value }];
    expect([b.conflicts(), joiner(a, "shallow-snapshot").conflicts()]).toEqual([conflicts, conflicts]);
    expect([T.get(step(a, "redo"), "x"), b.conflicts()]).toEqual([value, []]);
  });

  test("has the whole subtree as its value, which can be inserted, and that undone", () => {
    const { a, b, step } = inserted(T.make.quote({ id: "q", text: "", of: note("x", note("y"), note("z")) }));
    const value = T.get(
      step(b, (tree) => T.set(T.set(tree, "q", { text: "Q" }), "z", { text: "Z" })),
      "q",
    );
    step(a, "undo");
    expect(b.conflicts()).toMatchObject([{ type: "orphan", id: "q", value }]);
    expect([T.get(step(b, append(value)), "q"), listed(a)]).toEqual([value, []]);
    step(b, "undo");
    expect(listed(a)).toEqual(["orphan q in r"]);
    a.dismiss("q");
    expect([sync(a, b), listed(b)]).toEqual([note("r", note("maps")), []]);
  });

  test("keeps words that the undoer had deleted and brought back", () => {
    const { a, b, step } = inserted(note("x"));
    step(b, set("x", { text: "theirs" }));
    for (const change of [set("x", { text: "" }), "undo", "undo"]) step(a, change);
    expect(b.conflicts()).toMatchObject([{ value: { text: "theirs" } }]);
  });

  test("comes up again for typing that arrives after it was ended", () => {
    const { a, b, step } = inserted(note("x"));
    step(b, set("x", { text: "one" }));
    edit(b, set("x", { text: "one two" }));
    a.history.undo();
    a.dismiss("x");
    send(b, a);
    expect(a.conflicts()).toMatchObject([{ value: { text: "one two" } }]);
  });

  test("keeps the scalars and wrappers that they wrote", () => {
    const S = describeTree({ _: ["kids", ["tabs", "*", "kids"]] }, { id: "id", scalars: true });
    const n = (id, fields?) => ({ kind: "n", id, ...fields });
    const [a, b] = peers(S, n("r", { kids: [], tabs: [] }));
    edit(a, (tree) => S.set(tree, "r", { kids: [n("x", { kids: ["a"] })], tabs: [{ name: "", kids: [] }] }));
    sync(a, b);
    edit(b, (tree) =>
      S.set(S.set(tree, "x", { kids: ["a", "b"] }), "r", { tabs: [{ name: "B", kids: [] }] }),
    );
    a.history.undo();
    sync(a, b);
    expect(a.conflicts().map(({ type, value }) => [type, value])).toEqual([
      ["orphan", n("x", { kids: ["a", "b"] })],
      ["emptied", { name: "B", kids: [] }],
    ]);
  });
});

test.each([
  ["only its maker wrote in it", ({ a, step }) => (step(a, set("x", { text: "A" })), step(a, "undo"))],
  ["the other took their typing back", ({ b, step }) => (step(b, set("x", { text: "B" })), step(b, "undo"))],
  [
    "the other removed it",
    ({ b, step }) => (step(b, set("x", { text: "B" })), step(b, (tree) => T.remove(tree, "x"))),
  ],
])("an undone insertion is no conflict if %s", (_, act) => {
  const world = inserted(note("x"));
  act(world);
  expect([T.get(world.step(world.a, "undo"), "x"), listed(world.b)]).toEqual([undefined, []]);
});

test.each([
  ["a node of the seed", "maps", (tree) => T.move(tree, "maps", { into: "x" })],
  ["one's own node", "y", (tree) => T.insert(tree, note("y", note("z")), { into: "x" })],
])("the undo of a restoring makes %s a conflict again", (_, id, put) => {
  const { a, b, step } = inserted(note("x"));
  edit(b, put);
  step(a, "undo");
  const [{ value }] = b.conflicts();
  step(b, append(value));
  step(b, "undo");
  expect(a.conflicts()).toMatchObject([{ type: "orphan", id, value }]);
  expect([T.get(step(a, append(value)), id), listed(b)]).toEqual([value, []]);
});

test.each([
  ["bot", ["orphan x in r"]],
  ["user", []],
])("an undone insertion is a conflict only if the undo left out an edit in it: %s", (origin, expected) => {
  const [a] = peers(T, note("r"), 1);
  const history = new UndoManager(a.doc, { mergeInterval: 0, excludeOriginPrefixes: ["bot"] });
  edit(a, append(note("x")));
  a.update(set("x", { size: 1 }), { origin: "user" });
  a.update(set("x", { text: "words" }), { origin });
  while (history.canUndo()) history.undo();
  expect([sync(a), listed(a)]).toEqual([note("r"), expected]);
});

test.each(["x", "y"])("a dismissed node is a conflict again if a peer wrote in %s meanwhile", (id) => {
  const [a, b] = peers(T, note("r", note("maps")));
  edit(a, (tree) => T.remove(tree, "maps"));
  edit(b, (tree) => T.insert(tree, note("x", note("y")), { into: "maps" }));
  sync(a, b);
  a.dismiss("x");
  edit(b, append(b.conflicts()[0].value));
  const value = T.get(edit(b, set(id, { text: "new words" })), "x");
  expect([sync(a, b), a.conflicts()]).toMatchObject([note("r"), [{ type: "orphan", value }]]);
  a.dismiss("x");
  expect([sync(a, b), listed(b)]).toEqual([note("r"), []]);
  a.history.undo();
  edit(a, append(a.conflicts()[0].value));
  expect([sync(a, b), listed(b)]).toEqual([note("r", value), []]);
});

test("a node that two peers removed comes back when it is inserted again", () => {
  const [a, b] = peers(T, note("r", note("x")));
  for (const one of [a, b]) edit(one, (tree) => T.remove(tree, "x"));
  sync(a, b);
  edit(a, append(note("x")));
  expect([sync(a, b), listed(b)]).toEqual([note("r", note("x")), []]);
});

test("a listener hears of a conflict that changes beneath an undone node", () => {
  const { a, b } = inserted(note("x"));
  a.history.undo();
  const heard = [];
  a.subscribe(() => heard.push(a.conflicts().map(({ value }) => value.text)));
  for (const change of [
    (tree) => T.insert(tree, note("y"), { into: "x" }),
    set("y", { text: "Y" }),
    (tree) => T.remove(tree, "y"),
  ]) {
    edit(b, change);
    send(b, a);
  }
  expect(heard).toEqual([[""], ["Y"], []]);
});
