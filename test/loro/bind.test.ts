import { readFileSync } from "node:fs";
import { defineTree, describeTree, t } from "kindtree";
import * as core from "kindtree/core";
import { bind } from "kindtree/loro";
import { LoroDoc, LoroText } from "loro-crdt";
import { describe, expect, test, vi } from "vitest";
import { expectPlainAndFrozen, fails, leavingAlone } from "../support/laws";
import { edit, joiner, peer, peers, send, sync } from "../support/peers";
import { scaled } from "../support/samples";

const T = defineTree(
  {
    row: {
      text: t.string().default(""),
      data: t.unknown().optional(),
      style: t.json().optional(),
      children: t.children(),
    },
  },
  { id: "id", mergeBy: { text: "text", style: "key" } },
);
const row = (id, ...children) => T.make.row({ id, children });
const sample = () => row("r", row("a", row("a1"), row("a2")), row("b", row("b1")), row("c"));
const set = (id, fields) => (tree) => T.set(tree, id, fields);
const loroNode = (doc, id) =>
  doc
    .getTree("kindtree")
    .getNodes()
    .find(({ data }) => data.get('["id"]') === JSON.stringify(id));

/** Checks that an action is refused, and that it writes nothing. */
function writesNothing({ doc }, action, code, message?) {
  const before = doc.frontiers();
  const error = fails(action, code, message);
  expect([doc.frontiers(), doc.getPendingTxnLength()]).toEqual([before, 0]);
  return error;
}

describe("binding", () => {
  test("takes a core tree type too", () => {
    const Core = core.defineTree({ row: { children: core.t.children() } }, { id: "id" });
    const one = peer(Core, 1, { initial: Core.make.row({ id: "r" }) });
    const next = edit(one, (tree) => core.insert(Core, tree, Core.make.row(), { into: "r" }));
    expect(joiner(one).get()).toEqual(next);
  });

  test("there is no tree until one is seeded or synced, and then `initial` is ignored", () => {
    const [a, b] = [peer(T, 1, { initial: sample() }), peer(T, 2)];
    expect([b.get(), b.conflicts()]).toEqual([undefined, []]);
    writesNothing(b, () => b.update((tree) => tree), "not-found", /Pass `initial`/);
    send(a, b);
    expect(bind(T, b.doc, { initial: row("other") }).get()).toEqual(sample());
    expect(b.get()).toEqual(sample());
  });

  test("equal seeds are one, whatever the order of their keys, and a transport hears of them", () => {
    const [a, doc, sent] = [
      peer(T, 1, { initial: T.set(sample(), "a", { data: { x: 1, y: 2 } }) }),
      new LoroDoc(),
      [],
    ];
    const own = doc.peerIdStr;
    doc.subscribeLocalUpdates((bytes) => sent.push(bytes));
    doc.getTree("kindtree").enableFractionalIndex(4);
    const initial = structuredClone(T.set(sample(), "a", { data: { y: 2, x: 1 } }));
    leavingAlone(initial, () => bind(T, doc, { initial }));
    expect([doc.frontiers(), doc.peerIdStr, sent.length]).toEqual([a.doc.frontiers(), own, 1]);
    expect(doc.exportJsonUpdates()).toEqual(a.doc.exportJsonUpdates());
  });

  test("of rival seeds one shows, with its own ids, and the other is a conflict", () => {
    const seeds = [sample(), row("r", row("a"))];
    const all = seeds.map((initial, at) => peer(T, at + 1, { initial }));
    const tree = sync(...all);
    const [{ type, value }] = all[0].conflicts();
    expect([type, [tree, value]]).toEqual(["seed", expect.arrayContaining(seeds)]);
    all[1].dismiss("r");
    expect([sync(...all), all[0].conflicts()]).toEqual([tree, []]);
  });

  test("equal seeds on different histories do not share operations", () => {
    const all = [1, 2].map((number) => {
      const doc = new LoroDoc();
      doc.getText("title").insert(0, "x".repeat(number));
      return { ...bind(T, doc, { initial: sample() }), doc, Type: T };
    });
    expect([sync(...all), all[0].conflicts().length]).toEqual([sample(), 1]);
  });

  test("a document holds several trees by name", () => {
    const doc = new LoroDoc();
    const [a, b] = ["left", "right"].map((name) => bind(T, doc, { initial: sample(), name }));
    const before = b.get();
    a.update(set("a", { text: "A" }));
    expect([b.get() === before, Object.keys(doc.toJSON()).sort()]).toEqual([true, ["left", "right"]]);
  });

  test("bad arguments are refused", () => {
    const doc = new LoroDoc();
    fails(() => bind(defineTree({ a: {} }), doc), "bad-schema", /needs ids/);
    fails(() => bind(T, {}), "bad-argument", /expected a LoroDoc/);
    fails(() => bind(T, doc, { inital: sample() }), "bad-argument", /initial/);
    fails(() => bind(T, doc, { repair: 1 }), "bad-argument");
    fails(() => bind(T, doc, { name: "a/b" }), "bad-argument");
    fails(() => bind(T, doc).subscribe(), "bad-argument");
    writesNothing({ doc }, () => bind(T, doc, { initial: { kind: "rwo" } }), "unknown-kind");
    const Loose = describeTree({ _: ["kids"] }, { id: "id" });
    const initial = { kind: "n", id: 1, kids: [{ kind: "n" }] };
    writesNothing(
      { doc },
      () => bind(Loose, doc, { initial }),
      "missing-field",
      /At kids\[0\]: found a node with no id/,
    );
    const Fickle = describeTree(
      { leaf: [], branch: ["of"] },
      { id: "id", untagged: ({ of }) => (of ? "branch" : "leaf") },
    );
    writesNothing(
      { doc },
      () => bind(Fickle, doc, { initial: { id: 1, of: { id: 2 } } }),
      "bad-schema",
      /could not be read back/,
    );
  });
});

describe("an update", () => {
  test("is one commit, and one step to undo", () => {
    const [a] = peers(T, sample(), 1);
    const [before, sent] = [a.get(), vi.fn()];
    a.doc.subscribeLocalUpdates(sent);
    edit(a, (tree) => T.remove(T.move(T.set(tree, "a", { text: "A" }), "c", { into: "a1" }), "b"));
    expect(sent).toHaveBeenCalledTimes(1);
    a.history.undo();
    expect(a.get()).toEqual(before);
  });

  test("takes a mutable result as a copy, and writes nothing for an equal one", () => {
    const [a] = peers(T, T.set(sample(), "a", { data: { x: [1] }, style: { y: {} } }), 1);
    const [before, frontiers] = [a.get(), a.doc.frontiers()];
    a.update((tree) => structuredClone(tree));
    expect(a.get()).toBe(before);
    edit(a, (tree) => T.parse(structuredClone(tree)));
    expect(a.doc.frontiers()).toEqual(frontiers);
    a.update((tree) => ({ ...tree, text: "R" }));
    expectPlainAndFrozen(a.get());
  });

  test.each([
    [{ data: new Date() }, "not-json", ["data"]],
    [{ data: { list: [1, NaN] } }, "not-json", ["data", "list", 1]],
    [{ data: [undefined] }, "not-json", ["data", 0]],
    [{ data: new Map() }, "not-json", ["data"]],
    [{ data: 1n }, "not-json", ["data"]],
    [{ data: new (class Point {})() }, "not-json", ["data"]],
    [{ text: "\ud83d" }, "invalid-field", ["text"]],
  ])("with a value that would be lost writes nothing (%#)", (fields, code, path) => {
    const [a] = peers(T, sample(), 1);
    const before = a.get();
    const change = (tree) =>
      T.set(T.move(T.set(tree, "r", { text: "R" }), "c", { before: "a" }), "b1", fields);
    expect(writesNothing(a, () => a.update(change), code).path).toEqual([
      "children",
      2,
      "children",
      0,
      ...path,
    ]);
    expect(a.get()).toBe(before);
  });

  test("that throws, or gives no valid tree, writes nothing", () => {
    const [a] = peers(T, sample(), 1);
    writesNothing(a, () => a.update((tree) => T.remove(T.remove(tree, "a"), "a")), "not-found");
    writesNothing(a, () => a.update(sample()), "bad-argument", /expected a function/);
    writesNothing(a, () => a.update(() => {}), "bad-recipe", /gave nothing/);
    writesNothing(a, () => a.update(async (tree) => tree), "bad-recipe", /a promise/);
    writesNothing(a, () => a.update((tree) => ({ ...tree, text: 1 })), "invalid-field");
    writesNothing(a, () => a.update((tree) => ({ ...tree, children: [row("x"), row("x")] })), "duplicate-id");
    writesNothing(a, () => a.update(() => row("other")), "invalid-field", /keep its id, "r"/);
    fails(
      () => a.update((tree) => (a.update(set("a", { text: "inner" })), T.remove(tree, "a"))),
      "bad-recipe",
      /changed while/,
    );
  });

  test("keeps awkward data as it is", () => {
    const data = JSON.parse(
      '{"__proto__":{"a":"\\ud800"},"":"cid:0@1:Map","2":[null,1e21,"🦜:x"],"\\udc00":{}}',
    );
    const all = peers(T, sample());
    edit(all[0], set("a", { data, style: data, text: '["a"]\0😀' }));
    expect(T.get(sync(...all), "a")).toMatchObject({ data, style: data, text: '["a"]\0😀' });
    expect(Object.hasOwn(T.get(all[1].get(), "a").style, "__proto__")).toBe(true);
  });

  test("stores meta that is JSON, like any field", () => {
    const Md = describeTree({ _: ["children"] }, { tag: "type", id: "id", meta: ["position"], parent: "up" });
    const all = peers(Md, {
      type: "root",
      id: 1,
      position: { line: 1 },
      children: [{ type: "text", id: 2, position: { line: 2 } }],
    });
    const position = { line: 3 };
    edit(all[0], (tree) => Md.set(tree, 2, { position }));
    edit(all[0], (tree) => Md.set(tree, 2, { value: "x" }));
    expect([sync(...all).children[0].position, Object.isFrozen(position)]).toEqual([position, false]);
  });
});

describe("fields merge", () => {
  const merged = (start, ours, theirs) => {
    const all = peers(T, T.set(row("r"), "r", start));
    [ours, theirs].forEach((fields, at) => edit(all[at], set("r", fields)));
    return sync(...all);
  };

  test.each([
    ["red fish", "big red fish", "red fishes", "big red fishes"],
    ["one two three", "(one two three)", "one 2 three", "(one 2 three)"],
    ["😀 😀", "😁 😀", "😀 🈀", "😁 🈀"],
    ["", "a", "b", "ab"],
  ])("as text: %s", (...[start, ours, theirs, text]) => {
    expect(merged({ text: start }, { text: ours }, { text: theirs }).text).toBe(text);
  });

  test("a long text that changes all over is replaced", () => {
    const [before, after] = ["a", "b"].map((letter) =>
      Array.from({ length: 1000 }, (_, at) => letter + at).join(" "),
    );
    expect(merged({ text: before }, { text: after }, {}).text).toBe(after);
  });

  test("by key at any level, with lists and other fields whole", () => {
    const start = { font: { size: 1, face: "a" }, tabs: [1], old: 1 };
    const { style, data } = merged(
      { style: start, data: start },
      { style: { font: { size: 2, face: "a" }, tabs: [1, 2] }, data: { ours: 1 } },
      { style: { ...start, font: { size: 1, face: "b" }, tabs: [0, 1] }, data: { theirs: 1 } },
    );
    expect([style.font, "old" in style]).toEqual([{ size: 2, face: "b" }, false]);
    expect([
      [1, 2],
      [0, 1],
    ]).toContainEqual(style.tabs);
    expect([{ ours: 1 }, { theirs: 1 }]).toContainEqual(data);
  });
});

describe("a remote edit", () => {
  test("keeps each untouched subtree, and a moved one", () => {
    const [a, b] = peers(T, T.set(sample(), "b", { data: { big: [1] } }));
    const before = b.get();
    edit(a, (tree) => T.move(T.set(tree, "b", { text: "B" }), "a", { into: "c" }));
    send(a, b);
    for (const id of ["a", "b1"]) expect(T.get(b.get(), id)).toBe(T.get(before, id));
    expect(T.get(b.get(), "b").data).toBe(T.get(before, "b").data);
  });

  test("costs its depth, as a local one does, and a move takes few bytes", () => {
    let checks = 0;
    const Counted = defineTree(
      { n: { v: t.number().default(0), children: t.children() } },
      { id: "id", checks: { n: () => ++checks > 0 } },
    );
    const build = (id, level) =>
      Counted.make.n({
        id,
        children: Array.from({ length: level && 10 }, (_, at) => build(id + at, level - 1)),
      });
    const [a, b] = peers(Counted, build("n", 3));
    for (const one of [a, b]) {
      one.doc.setPeerId(2n ** 63n + one.doc.peerId);
      one.get();
    }
    const reads = vi.spyOn(Object.getPrototypeOf(a.doc.getTree("kindtree")), "getNodeByID");
    const scans = vi.spyOn(Object.getPrototypeOf(a.doc.getTree("kindtree")), "getNodes");
    checks = 0;
    const from = a.doc.version();
    edit(a, (tree) => Counted.move(tree, "n1", { into: "n23", index: 4 }));
    expect(a.doc.export({ mode: "update", from }).length).toBeLessThan(200);
    edit(a, (tree) => Counted.set(tree, "n555", { v: 1 }));
    send(a, b);
    expect(Counted.get(b.get(), "n555").v).toBe(1);
    expect([checks < 30, reads.mock.calls.length < 15, scans.mock.calls.length]).toEqual([true, true, 0]);
    vi.restoreAllMocks();
  });

  test("works at any depth, of nodes and of data", () => {
    let [tree, data] = [row("leaf"), {}];
    // This is slow, so only a full run goes past what recursion survives.
    const depth = scaled(12_000);
    for (let level = 0; level < depth; level++)
      [tree, data] = [{ kind: "row", id: `n${level}`, children: [tree] }, { data }];
    const a = peer(T, 1, { initial: tree });
    const b = joiner(a);
    b.get();
    a.update(set("leaf", { text: "deep", data, style: data }));
    send(a, b);
    expect(T.equals(a.get(), b.get())).toBe(true);
    a.update((tree) => T.remove(tree, `n${depth - 2}`));
    send(a, b);
    expect([b.get(), b.conflicts()]).toEqual([row(`n${depth - 1}`), []]);
  });

  test("reaches a peer that joined from a shallow snapshot", () => {
    const [a] = peers(T, sample(), 1);
    edit(a, (tree) => T.remove(tree, "a1"));
    const b = joiner(a, "shallow-snapshot");
    edit(a, (tree) => T.move(tree, "a", { into: "b" }));
    edit(b, (tree) => T.remove(T.move(tree, "b", { into: "a" }), "c"));
    send(a, b);
    send(b, a);
    expect(b.get()).toEqual(a.get());
  });

  test("a checkout shows the past, which cannot be written", () => {
    const [a] = peers(T, sample(), 1);
    const [past, frontiers] = [a.get(), a.doc.frontiers()];
    const present = edit(a, (tree) =>
      T.insert(T.move(tree, "c", { before: "a" }), row("x", row("y")), { into: "b" }),
    );
    a.doc.checkout(frontiers);
    expect([a.get(), a.conflicts(), T.get(a.get(), "a") === T.get(past, "a")]).toEqual([past, [], true]);
    writesNothing(a, () => a.update(set("a", { text: "A" })), "bad-argument", /attach\(\)/);
    a.doc.checkout([]);
    expect(a.get()).toBe(undefined);
    a.doc.attach();
    expect(a.get()).toEqual(present);
  });
});

describe("listeners", () => {
  test("hear once of each update, import and undo, until they stop", () => {
    const [a, b] = peers(T, sample());
    const heard = [];
    const stop = a.subscribe(() => heard.push(T.get(a.get(), "a").text));
    a.update(set("a", { text: "1" }));
    a.update((tree) => tree);
    a.doc.getMap("other").set("x", 1);
    a.doc.commit();
    send(a, b);
    b.update(set("a", { text: "12" }));
    send(b, a);
    a.history.undo();
    a.history.undo();
    stop();
    a.update(set("a", { text: "3" }));
    expect(heard).toEqual(["1", "12", "2"]);
  });

  test("may update, and an earlier subscriber of the document reads the new tree", () => {
    const [a, b] = peers(T, sample());
    const seen = [];
    a.doc.subscribe(() => seen.push(a.get().text));
    a.subscribe(() => a.get().text === "ping" && a.update(set("r", { text: "pong" })));
    b.update(set("r", { text: "ping" }));
    send(b, a);
    expect([a.get().text, seen.length, seen.includes("")]).toEqual(["pong", 2, false]);
  });

  test("one that throws fails neither the update nor the others", () => {
    const [a] = peers(T, sample(), 1);
    const [error, second] = [new Error("listener"), vi.fn()];
    const reject = vi.spyOn(Promise, "reject").mockResolvedValue(undefined);
    a.subscribe(() => {
      throw error;
    });
    a.subscribe(second);
    a.update(set("a", { text: "A" }));
    const { calls } = reject.mock;
    reject.mockRestore();
    expect([calls, second.mock.calls.length]).toEqual([[[error]], 1]);
  });

  test("`dispose` ends them, and the live tree", () => {
    const [a, b] = peers(T, sample());
    const listener = vi.fn();
    a.subscribe(listener);
    a.dispose();
    b.update(set("a", { text: "A" }));
    send(b, a);
    expect(listener).not.toHaveBeenCalled();
    fails(a.get, "bad-argument", /disposed/);
  });
});

describe("foreign or damaged content", () => {
  test("another program's container is refused, and not seeded", () => {
    const [doc, other] = [new LoroDoc(), new LoroDoc()];
    const { id, data } = doc.getTree("kindtree").createNode();
    data.set("name", "theirs");
    other.getMap("kindtree").set("a", 1);
    for (const one of [doc, other]) one.commit();
    const use = () => bind(T, doc, { initial: sample(), repair: sample }).update(sample);
    expect(writesNothing({ doc }, use, "bad-encoding", /did not write/).path).toEqual(["kindtree", id]);
    writesNothing({ doc: other }, () => bind(T, other, { initial: sample() }), "bad-encoding", /a Loro Map/);
  });

  test("so is a later format", () => {
    const [a] = peers(T, sample(), 1, { repair: sample });
    loroNode(a.doc, "r").data.set("kindtree", 2);
    a.doc.commit();
    writesNothing(a, () => a.update(sample), "bad-encoding", /found format 2; expected 1/);
  });

  test.each([
    [(map) => map.set('["data"]', "{oops"), "bad-encoding", ["data"]],
    [(map) => map.set('["style","size"]', 12), "bad-encoding", ["style", "size"]],
    [(map) => map.setContainer('["data"]', new LoroText()).insert(0, "?"), "bad-encoding", ["data"]],
    [(map) => map.set('~["text"]', 5), "bad-encoding", ["text"]],
    [(map) => (map.delete('~["text"]'), map.set('["text"]', "5")), "invalid-field", ["text"]],
    [(map) => map.set('["children"]', '[{"kind":"row","id":"c"}]'), "bad-encoding", ["children"]],
    [(map) => map.delete('["id"]'), "missing-field", ["id"]],
    [(map) => map.delete('["kind"]'), "unknown-kind", []],
  ])("a damaged node is reported, and left as it is (%#)", (damage, code, path) => {
    const [a] = peers(T, sample(), 1);
    const { data } = loroNode(a.doc, "b1");
    damage(data);
    a.doc.commit();
    const stored = data.toJSON();
    expect(T.get(a.get(), "b").children).toEqual([]);
    edit(a, (tree) => T.insert(T.set(tree, "b", { text: "B" }), row("b1"), { into: "b" }));
    expect(a.conflicts()).toMatchObject([
      { type: "invalid", parent: "b", slot: "children", issues: [{ code, path }] },
    ]);
    expect(data.toJSON()).toEqual(stored);
  });

  test.each(["nonsense", "[1]", '["children"]', '["children","deeper",0]'])(
    "a node in the slot %s is reported",
    (slot) => {
      const [a] = peers(T, sample(), 1);
      const { data } = loroNode(a.doc, "b1");
      data.set(`@${loroNode(a.doc, "b").id}`, slot);
      data.set("[no path", "ignored");
      expect([T.get(a.get(), "b").children, a.conflicts()]).toMatchObject([
        [],
        [{ type: "unknown", value: row("b1") }],
      ]);
    },
  );

  test("a damaged root can be shown by `repair`, but not written", () => {
    const [a] = peers(T, sample(), 1, { repair: () => row("r") });
    loroNode(a.doc, "r").data.set('["data"]', "{oops");
    a.doc.commit();
    expect(fails(bind(T, a.doc).get, "bad-encoding").path).toEqual(["data"]);
    expect(a.get()).toEqual(row("r"));
    writesNothing(a, () => a.update(set("r", { text: "R" })), "bad-encoding");
  });

  test("a stray Loro node beside the tree is a conflict, and a forest is no tree", () => {
    const [a] = peers(T, sample(), 1);
    const { id } = a.doc.getTree("kindtree").createNode(undefined, 0);
    expect([a.get(), a.conflicts()]).toMatchObject([sample(), [{ type: "invalid", id }]]);
    const Forest = defineTree({ row: { children: t.children() } }, { id: "id", forest: true });
    fails(bind(Forest, a.doc).get, "wrong-kind", /expected a list of nodes/);
    fails(bind(T, peer(Forest, 1, { initial: [] }).doc).get, "wrong-kind", /expected a node/);
  });
});

describe("format 1", () => {
  const Page = describeTree(
    { _: ["children", ["props", "aside"], ["args", "*", "value"]] },
    { tag: "type", id: "id", scalars: true, mergeBy: { text: "text", style: "key" } },
  );
  const n = (id, fields?) => ({ type: "n", id, ...fields });
  const initial = n("r", {
    text: "Hello",
    style: { font: { size: 1 } },
    children: [n("a", { children: [n("a1")] }), "words", n("b", { tags: ["x"] })],
    props: { gap: 2 },
    args: [{ spread: true, value: n("v") }],
  });
  /** The history in the stored snapshot: a move, a removal, typing, and a repair on record. */
  function history() {
    const [a, b] = peers(Page, initial);
    edit(a, (tree) => Page.set(Page.remove(tree, "a"), "r", { props: { gap: 2, aside: n("x") } }));
    edit(b, (tree) =>
      Page.set(Page.move(tree, "b", { before: "a" }), "r", {
        text: "Hello!",
        props: { gap: 3, aside: n("y") },
      }),
    );
    sync(a, b);
    edit(a, (tree) => Page.set(tree, "v", { done: true }));
    return a;
  }
  const stored = () => LoroDoc.fromSnapshot(readFileSync("test/loro/stored/live-format-1.loro"));

  test("a stored snapshot opens, and merges with today's seed of the same tree", () => {
    const live = peer(Page, 3, { initial });
    live.doc.import(stored().export({ mode: "update" }));
    expect(live.get()).toEqual({
      ...initial,
      text: "Hello!",
      children: [n("b", { tags: ["x"] }), "words"],
      props: { gap: 3, aside: n("y") },
      args: [{ spread: true, value: n("v", { done: true }) }],
    });
    expect(live.conflicts()).toEqual([
      { type: "overfilled", id: "x", parent: "r", slot: ["props", "aside"], value: n("x") },
    ]);
  });

  test("the same history is still written the same", () => {
    expect(history().doc.toJSON()).toEqual(stored().toJSON());
  });
});
