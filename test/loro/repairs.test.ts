// What peers show after edits that were each valid alone: one test or more for each row of the table of repairs.
import { defineTree, describeTree, t } from "kindtree";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { fails } from "../support/laws";
import { edit, joiner, peer, peers, send, sync } from "../support/peers";

const kinds = {
  box: { text: t.string().default(""), items: t.children(), cap: t.child().optional() },
  pair: { items: t.children().min(2).max(3) },
  one: { of: t.child() },
  range: { low: t.number(), high: t.number(), text: t.string().default("") },
  name: { text: t.string().check((text) => text.length <= 6, "at most 6 letters") },
  menu: { items: t.children("name") },
  limits: { style: t.from(z.object({ a: z.number(), b: z.number() }).refine(({ a, b }) => a + b < 10)) },
};
const options = {
  id: "id",
  mergeBy: { text: "text", style: "key" },
  checks: {
    range: ({ low, high }) => low <= high || "low is above high",
    menu: ({ items }) => new Set(items.map(({ text }) => text)).size === items.length || "a name repeats",
  },
};
const T = defineTree(kinds, options);
const box = (id, ...items) => T.make.box({ id, items });
const pair = (id, ...items) => T.make.pair({ id, items });
const one = (id, of) => T.make.one({ id, of });
const name = (id, text) => T.make.name({ id, text });

function shape({ id, items = [], cap, of }) {
  const children = [...items, cap, of].filter(Boolean);
  return children.length ? `${id}(${children.map(shape).join(" ")})` : id;
}
const hidden = ({ conflicts }) =>
  conflicts().map(({ type, id, parent, slot }) => `${type} ${id} in ${parent}.${slot}`);

/** Two peers each make one edit, unaware of the other. */
function cross(initial, ours, theirs, more?) {
  const [a, b] = peers(T, initial, 2, more);
  edit(a, ours);
  edit(b, theirs);
  return [a, b];
}

describe("an overfilled slot shows the first", () => {
  const captions = () =>
    cross(
      box("r"),
      ...["x", "y"].map((id) => (tree) => T.insert(tree, box(id, box(`${id}1`)), { into: "r", slot: "cap" })),
    );

  test("a single slot", () => {
    const [a, b] = captions();
    expect(shape(sync(a, b))).toBe("r(x(x1))");
    expect(a.conflicts()).toEqual([
      { type: "overfilled", id: "y", parent: "r", slot: "cap", value: box("y", box("y1")) },
    ]);
  });

  test("a list with a max", () => {
    const [a, b] = cross(
      pair("r", box("a"), box("b")),
      ...["x", "y"].map((id) => (tree) => T.insert(tree, box(id), { into: "r" })),
    );
    expect([shape(sync(a, b)), hidden(a)]).toEqual(["r(a b x)", ["overfilled y in r.items"]]);
  });

  test("reading writes nothing, but what an update built on stays hidden until it is inserted again", () => {
    const [a, b] = captions();
    const written = a.doc.version().get("1");
    sync(a, b);
    expect(a.doc.version().get("1")).toBe(written);
    edit(a, (tree) => T.remove(tree, "x"));
    expect([shape(sync(a, b)), hidden(b)]).toEqual(["r", ["overfilled y in r.cap"]]);
    for (const one of [a, b])
      edit(one, (tree) => T.insert(tree, one.conflicts()[0].value, { into: "r", slot: "items" }));
    expect([shape(sync(a, b)), hidden(a)]).toEqual(["r(y(y1))", []]);
  });

  test("or until it is dismissed", () => {
    const [a, b] = captions();
    sync(a, b);
    b.dismiss("y");
    a.history.undo();
    expect([shape(sync(a, b)), hidden(a)]).toEqual(["r", []]);
    fails(() => a.dismiss("y"), "not-found", /no conflict with the id "y"/);
  });
});

describe("where removals empty a slot, the child removed last comes back", () => {
  test("a list with a min", () => {
    const [a, b] = peers(T, pair("r", box("a"), box("b", box("b1")), box("c")));
    edit(a, (tree) => T.remove(tree, "a"));
    edit(b, (tree) => T.set(tree, "c", { text: "first" }));
    edit(b, (tree) => T.remove(tree, "b"));
    expect([shape(sync(a, b)), hidden(a)]).toEqual(["r(b(b1) c)", []]);
    edit(a, (tree) => T.insert(tree, box("d"), { into: "r" }));
    expect(shape(sync(a, b))).toBe("r(b(b1) c d)");
  });

  test("a required slot", () => {
    const [a, b] = cross(
      box("r", one("o", box("old")), box("x")),
      (tree) => T.replace(T.remove(tree, "x"), "old", box("x")),
      (tree) => T.set(tree, "x", { text: "first" }),
    );
    edit(b, (tree) => T.remove(tree, "x"));
    expect([shape(sync(a, b)), hidden(a)]).toEqual(["r(o(x))", []]);
  });
});

describe("where moves empty a slot", () => {
  const out = (id) => (tree) => T.move(tree, id, { into: "r", slot: "items" });

  test("a child comes back, if its new slot can spare it", () => {
    const [a, b] = cross(box("r", pair("p", box("a"), box("b"), box("c"))), out("a"), out("b"));
    expect([shape(sync(a, b)), hidden(a)]).toEqual(["r(p(c a) b)", []]);
    edit(b, (tree) => T.insert(tree, box("d"), { into: "p" }));
    expect(shape(sync(a, b))).toBe("r(p(c a d) b)");
  });

  test("otherwise the parent is hidden and reported, with what it still holds", () => {
    const wrap = (id) => (tree) =>
      T.insert(T.remove(tree, id), one(`around ${id}`, T.get(tree, id)), { into: "r", slot: "items" });
    const [a, b] = cross(box("r", pair("p", box("a"), box("b"), box("c"))), wrap("a"), wrap("b"));
    expect(shape(sync(a, b))).toBe("r(around a(a) around b(b))");
    expect(a.conflicts()).toMatchObject([
      {
        type: "emptied",
        id: "p",
        parent: "r",
        slot: "items",
        value: { items: [box("c")] },
        issues: [{ path: ["items"] }],
      },
    ]);
  });

  test("of two moves that would close a cycle, the dropped one leaves its node in its own slot", () => {
    const initial = T.make.box({ id: "r", items: [box("a")], cap: box("b") });
    const [a, b] = cross(
      initial,
      (tree) => T.move(tree, "a", { into: "b", slot: "items" }),
      (tree) => T.move(tree, "b", { into: "a", slot: "items" }),
    );
    expect(sync(a, b)).toMatchObject({ items: [], cap: box("b", box("a")) });
  });
});

describe("where a whole-node check fails", () => {
  test("the last writer's fields show, all of them", () => {
    const initial = box("r", T.make.range({ id: "x", low: 0, high: 9 }));
    const [a, b] = cross(
      initial,
      (tree) => T.set(tree, "x", { low: 7 }),
      (tree) => T.set(tree, "x", { high: 3 }),
    );
    expect([sync(a, b).items[0], hidden(a)]).toMatchObject([{ low: 0, high: 3 }, []]);
    edit(a, (tree) => T.set(tree, "x", { high: 8 }));
    expect(sync(a, b).items[0]).toMatchObject({ low: 0, high: 8 });
  });

  test("if its children are the cause, only those that break it are hidden", () => {
    const add =
      (...items) =>
      (tree) =>
        T.insert(tree, items, { into: "r" });
    const [a, b] = cross(
      T.make.menu({ id: "r" }),
      add(name("a", "tea"), name("b", "pie")),
      add(name("c", "tea"), name("d", "jam")),
    );
    expect([
      sync(a, b)
        .items.map(({ text }) => text)
        .sort(),
      hidden(a),
    ]).toEqual([["jam", "pie", "tea"], ["check c in r.items"]]);
  });
});

describe("where a merged field fails its check", () => {
  const typed = () =>
    cross(
      box("r", name("n", "Ann")),
      ...["MsAnn", "Annie"].map((text) => (tree) => T.set(tree, "n", { text })),
    );

  test("the last writer's text shows, and the merged one is a conflict", () => {
    const [a, b] = typed();
    const conflicts = [{ type: "field", id: "n", parent: "r", slot: "text", value: "MsAnnie" }];
    expect([sync(a, b).items[0].text, a.conflicts()]).toEqual(["Annie", conflicts]);
    edit(a, (tree) => T.set(tree, "n", { text: "Anni" }));
    expect([sync(a, b).items[0].text, a.conflicts()]).toEqual(["Anni", conflicts]);
    b.dismiss("n");
    expect([sync(a, b).items[0].text, a.conflicts()]).toEqual(["Anni", []]);
  });

  test("two peers who dismiss it at once keep the text", () => {
    const [a, b] = typed();
    sync(a, b);
    for (const one of [a, b]) one.dismiss("n");
    expect([sync(a, b).items[0].text, a.conflicts()]).toEqual(["Annie", []]);
  });

  test("likewise a record that merges by key", () => {
    const initial = T.make.limits({ id: "r", style: { a: 0, b: 0 } });
    const [a, b] = cross(
      initial,
      ...[
        { a: 6, b: 0 },
        { a: 0, b: 6 },
      ].map((style) => (tree) => T.set(tree, "r", { style })),
    );
    expect([sync(a, b).style, a.conflicts()[0].value]).toEqual([
      { a: 0, b: 6 },
      { a: 6, b: 6 },
    ]);
  });
});

describe("one id that was inserted twice", () => {
  test("shows twice, once under a derived id, which then stays", () => {
    const [a, b] = cross(
      box("r"),
      ...["ours", "theirs"].map(
        (text) => (tree) => T.insert(tree, name("x", text), { into: "r", slot: "items" }),
      ),
    );
    expect(sync(a, b).items).toEqual([name("x", "ours"), name("x~0@2", "theirs")]);
    edit(a, (tree) => T.remove(tree, "x"));
    expect(sync(a, b).items).toEqual([name("x~0@2", "theirs")]);
  });

  test("a number gives a number", () => {
    const N = defineTree({ n: { items: t.children() } }, { id: "id", common: { id: t.number() } });
    const all = peers(N, N.make.n({ id: 1 }));
    for (const one of all) edit(one, (tree) => N.insert(tree, N.make.n({ id: 2 }), { into: [] }));
    expect(sync(...all).items.map(({ id }) => id)).toEqual([2, expect.any(Number)]);
  });
});

describe("what a newer peer adds is hidden, and outlives an older one's edits", () => {
  const Newer = defineTree(
    {
      ...kinds,
      box: { ...kinds.box, colour: t.string().default("grey"), notes: t.children() },
      star: { items: t.children() },
    },
    options,
  );
  const versions = (initial) => {
    const old = peer(T, 1, { initial });
    return [old, peer(Newer, 2, {}, old.doc.export({ mode: "snapshot" }))];
  };

  test("kinds, fields and slots", () => {
    const [old, newer] = versions(box("r", box("a"), box("b")));
    edit(newer, (tree) =>
      Newer.produce(tree, (draft) => {
        Newer.insert(draft, Newer.make.star({ id: "s" }), { after: "a" });
        Newer.set(draft, "a", { colour: "red", notes: [Newer.make.box({ id: "note" })] });
      }),
    );
    send(newer, old);
    expect([old.get(), hidden(old).sort()]).toEqual([
      box("r", box("a"), box("b")),
      ["unknown note in a.notes", "unknown s in r.items"],
    ]);
    edit(old, (tree) => T.move(T.set(tree, "a", { text: "A" }), "a", { into: "b", slot: "items" }));
    send(old, newer);
    expect(shape(newer.get())).toBe("r(s b(a))");
    expect(Newer.get(newer.get(), "a")).toMatchObject({ text: "A", colour: "red", notes: [{ id: "note" }] });
    expect(newer.conflicts()).toEqual([]);
  });

  test("a parent that needs such a child is hidden with it, for the older peer alone", () => {
    const [old, newer] = versions(box("r", one("o", box("a"))));
    edit(newer, (tree) => Newer.replace(tree, "a", Newer.make.star({ id: "s" })));
    send(newer, old);
    expect(old.conflicts()).toMatchObject([
      { type: "unknown", id: "o", issues: [{ code: "unknown-kind", path: ["of"] }] },
    ]);
    edit(old, (tree) => T.insert(tree, box("b"), { into: "r", slot: "items", index: 0 }));
    send(old, newer);
    expect([shape(newer.get()), hidden(newer)]).toEqual(["r(b o(s))", []]);
  });
});

describe("where no valid root is left", () => {
  const Root = defineTree({ ...kinds, root: { left: t.children().min(1), right: t.children() } }, options);
  const initial = Root.make.root({ id: "r", left: [box("a"), box("b")] });
  function ruined(more?) {
    const all = peers(Root, initial, 2, more);
    for (const [at, id] of ["a", "b"].entries())
      edit(all[at], (tree) =>
        Root.insert(Root.remove(tree, id), one(`o${id}`, box(id)), { into: "r", slot: "right" }),
      );
    return all;
  }

  test("reading and updating throw, until the document is valid again", () => {
    const [a, b] = ruined();
    send(b, a);
    for (const action of [a.get, () => a.update((tree) => tree)])
      fails(action, "invalid-field", /At left: found 0 children/);
    a.history.undo();
    expect(sync(a, b).left).toEqual([box("a")]);
  });

  test("`repair` gives the tree, and an update records it", () => {
    const calls = [];
    const repair = (raw, issues) => (calls.push(issues), { ...raw, left: [box("filler")] });
    const [a, b] = ruined({ repair });
    const tree = sync(a, b);
    expect([tree.left, tree.right.map(shape), calls[0][0].path]).toEqual([
      [box("filler")],
      ["oa(a)", "ob(b)"],
      ["left"],
    ]);
    expect(a.get()).toBe(tree);
    const next = edit(a, (tree) => Root.remove(tree, "ob"));
    expect([joiner({ ...a, options: {} }).get(), hidden(a)]).toEqual([next, []]);
  });
});

describe("a node that is put into a parent which another peer takes away is an orphan", () => {
  test("by a removal, whose undo brings both back", () => {
    const [a, b] = cross(
      box("r", box("p", box("q"))),
      (tree) => T.remove(tree, "p"),
      (tree) => T.insert(tree, box("x"), { into: "q", slot: "items" }),
    );
    expect([shape(sync(a, b)), hidden(a)]).toEqual(["r", ["orphan x in q.items"]]);
    a.history.undo();
    expect([shape(sync(a, b)), hidden(a)]).toEqual(["r(p(q(x)))", []]);
  });

  test.each([
    [
      "inserted again",
      (one) => edit(one, (tree) => T.insert(tree, one.conflicts()[0].value, { into: "r", slot: "items" })),
      "r(x(y))",
    ],
    ["dismissed", (one) => one.dismiss("x"), "r"],
  ])("by undoing its insertion; it can be %s", (_, settle, expected) => {
    const [a, b] = peers(T, box("r", box("x", box("y"))));
    edit(a, (tree) => T.insert(tree, box("p"), { into: "r", slot: "items" }));
    sync(a, b);
    edit(b, (tree) => T.move(tree, "x", { into: "p", slot: "items" }));
    a.history.undo();
    expect([shape(sync(a, b)), hidden(a)]).toEqual(["r", ["orphan x in p.items"]]);
    settle(b);
    expect([shape(sync(a, b)), hidden(a)]).toEqual([expected, []]);
  });

  test("but one that was moved out stays", () => {
    const [a, b] = cross(
      box("r", box("p", box("q"))),
      (tree) => T.remove(tree, "p"),
      (tree) => T.move(tree, "q", { after: "p" }),
    );
    expect([shape(sync(a, b)), hidden(a)]).toEqual(["r(q)", []]);
  });
});

describe("shapes", () => {
  const S = describeTree(
    { _: [["props", "items"], ["args", "*", "value"], ["named", "*"], ["rows", "*"], "kids"] },
    { tag: "type", id: "id", scalars: true },
  );
  const n = (id, fields?) => ({ type: "n", id, ...fields });
  const merged = (initial, ...edits) => {
    const all = peers(S, initial);
    edits.forEach((change, at) => edit(all[at], change));
    return [sync(...all), hidden(all[0])];
  };
  const put = (id, slot) => (tree) => S.insert(tree, n(id), { into: "r", slot });

  test("two peers who make the same record on the way make one", () => {
    expect(
      merged(n("r"), put("a", ["props", "items"]), (tree) =>
        S.set(tree, "r", { props: { gap: 1, items: [n("b")] } }),
      ),
    ).toEqual([n("r", { props: { gap: 1, items: [n("a"), n("b")] } }), []]);
  });

  test("keys under a star keep their order, and one key takes one node", () => {
    const [tree, conflicts] = merged(
      n("r", { named: { z: n("z"), b: n("b") } }),
      put("x", ["named", "a"]),
      put("y", ["named", "a"]),
    );
    expect([Object.keys(tree.named), conflicts]).toEqual([["z", "b", "a"], ["overfilled y in r.named,a"]]);
  });

  test("a wrapper moves with its node, and takes another peer's change along", () => {
    const initial = n("r", {
      args: [
        { spread: false, value: n("a") },
        { spread: false, value: n("b") },
      ],
    });
    const spread = (tree) => S.produce(tree, (draft) => void (draft.args[0].spread = true));
    expect(merged(initial, (tree) => S.move(tree, "a", { after: "b" }), spread)[0].args).toEqual([
      { spread: false, value: n("b") },
      { spread: true, value: n("a") },
    ]);
  });

  test("a node that two peers wrap has one wrapper", () => {
    const wrap = (tree) => S.move(tree, "x", { after: "a" });
    expect(merged(n("r", { args: [{ value: n("a") }], kids: [n("x")] }), wrap, wrap)[0].args).toEqual([
      { value: n("a") },
      { value: n("x") },
    ]);
  });

  test("rows, scalars and holes keep their places among others' insertions", () => {
    const initial = n("r", { rows: [[n("a")], [n("b")]], kids: ["one", null, "two"] });
    const ours = (tree) => S.set(tree, "r", { rows: tree.rows.toReversed(), kids: [0, ...tree.kids] });
    const theirs = (tree) =>
      S.insert(S.insert(tree, n("c"), { after: "a" }), n("d"), { into: "r", slot: "kids", index: 2 });
    expect(merged(initial, ours, theirs)[0]).toEqual(
      n("r", { rows: [[n("b")], [n("a"), n("c")]], kids: [0, "one", null, n("d"), "two"] }),
    );
  });

  test("where one made a record and the other a list, the children that do not fit are reported", () => {
    const [tree, conflicts] = merged(n("r"), put("a", ["named", "key"]), (tree) =>
      S.set(tree, "r", { named: [n("b")] }),
    );
    expect([tree.named, conflicts]).toEqual([[n("b")], ["overfilled a in r.named,key"]]);
  });
});

describe("a node that two undos leave in a parent with no record of its slot", () => {
  test.each([
    ["takes the only slot", "pair", "r(p(x a b) q)", []],
    ["is an orphan where there are several", "box", "r(p(a b) q)", ["orphan x in p.undefined"]],
  ])("%s", (_, kind, expected, conflicts) => {
    const [a, b] = peers(
      T,
      box("r", T.create(kind, { id: "p", items: [box("a"), box("b")] }), box("q"), box("x")),
    );
    edit(a, (tree) => T.move(tree, "x", { before: "a" }));
    sync(a, b);
    edit(b, (tree) => T.move(tree, "x", { into: "q", slot: "items" }));
    for (const one of [a, b]) {
      sync(a, b);
      one.history.undo();
    }
    expect([shape(sync(a, b)), hidden(a)]).toEqual([expected, conflicts]);
  });
});

describe("a change of kind", () => {
  const recast = (node) => (tree) => T.replace(tree, "x", node);

  test("against another's edit that does not fit it shows the last writer's fields", () => {
    const initial = box("r", T.make.range({ id: "x", low: 0, high: 9, text: "" }));
    const [a, b] = cross(initial, recast(name("x", "")), (tree) =>
      T.set(tree, "x", { text: "far too long" }),
    );
    expect(T.get(sync(a, b), "x")).toEqual(name("x", ""));
    expect(a.conflicts()).toMatchObject([{ type: "field", id: "x", value: "far too long" }]);
  });

  test("hides a child for which the new kind has no slot, even once the kind is back", () => {
    const [a, b] = cross(box("r", box("x")), recast(name("x", "")), (tree) =>
      T.insert(tree, box("y"), { into: "x", slot: "items" }),
    );
    expect([shape(sync(a, b)), hidden(a)]).toEqual(["r(x)", ["unknown y in x.items"]]);
    edit(a, recast(box("x")));
    expect([shape(sync(a, b)), hidden(a)]).toEqual(["r(x)", ["orphan y in x.items"]]);
  });
});
