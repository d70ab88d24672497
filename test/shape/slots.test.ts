// The rules of each shape, by example. The model test and the properties of changes run over them too.
import { defineTree, describeTree, REMOVE, structuredCopy, t } from "kindtree";
import { describe, expect, test } from "vitest";
import { clone, deepFreeze, expectPlainAndFrozen, fails, lawful, refused } from "../support/laws";

const n = (id, fields?) => ({ type: "n", id, ...fields });
const options = { tag: "type", id: "id" };
const world = { tag: "type", slots: [] };

/** Checks an edit by the six guarantees, and that it leaves no copy of a node that it did not change. */
function gives(Type, before, edit, after) {
  const tree = Type.parse(before);
  const result = lawful(world, tree, edit);
  expect(result).toStrictEqual(after);
  for (const { node, path } of Type.cursors(result)) {
    expect(path.reduce((holder, key) => holder[key], after)).toEqual(node);
    const old = node.id && Type.get(tree, node.id);
    if (JSON.stringify(old) === JSON.stringify(node)) expect(node).toBe(old);
    if (node.id) expect(Type.cursor(result, node.id).path).toEqual(path);
  }
}
const placesIn = (Type, tree) =>
  [...Type.cursors(tree)].map(({ node, slot, index, depth, parent }) => [
    node.id,
    slot,
    index,
    depth,
    parent?.node.id,
  ]);

describe("a slot as a path", () => {
  const Page = describeTree({ _: [["props", "items"], "aside", ["props", "deep", "one"]] }, options);
  const tree = n("r", {
    props: { gap: 1, items: [n("a"), n("b", { props: null })], deep: { one: n("c") } },
    aside: n("d"),
  });

  test("cursors see nodes alone", () => {
    expect(placesIn(Page, tree)).toEqual([
      ["r", undefined, undefined, 0, undefined],
      ["a", ["props", "items"], 0, 1, "r"],
      ["b", ["props", "items"], 1, 1, "r"],
      ["c", ["props", "deep", "one"], undefined, 1, "r"],
      ["d", "aside", undefined, 1, "r"],
    ]);
    const [a, b, c, d] = Page.cursor(tree, []).children;
    expect([a.previous, b.next.node, c.next.node, d.previous.node, c.previous.node, d.next]).toEqual([
      undefined,
      c.node,
      d.node,
      c.node,
      b.node,
      undefined,
    ]);
    expect([Page.get(tree, ["props"]), Page.cursor(tree, ["props", "deep"])]).toEqual([undefined, undefined]);
    expect(Page.print(tree).split("\n")[3]).toBe('  props.deep.one: n id="c"');
  });

  test("a fold has its results where the nodes were", () => {
    const fold = { _: (folded, { id }) => (id === "r" ? folded : id) };
    for (const run of [Page.fold(fold), Page.memoFold(fold)])
      expect(run(tree)).toEqual(
        n("r", { props: { gap: 1, items: ["a", "b"], deep: { one: "c" } }, aside: "d" }),
      );
  });

  test("inserting makes the records on the way, and an emptied list stays", () => {
    const slot = ["props", "items"];
    for (const props of [{}, { props: null }, { props: {} }])
      gives(
        Page,
        n("r", props),
        (root) => Page.insert(root, n("a"), { into: "r", slot }),
        n("r", { props: { items: [n("a")] } }),
      );
    gives(
      Page,
      n("r", { props: { items: [n("a")] } }),
      (root) => Page.remove(root, "a"),
      n("r", { props: { items: [] } }),
    );
    gives(
      Page,
      n("r", { aside: n("a") }),
      (root) => Page.move(root, "a", { into: "r", slot }),
      n("r", { aside: null, props: { items: [n("a")] } }),
    );
  });

  test("`set` replaces a record on the way whole, and its ids are checked", () => {
    gives(
      Page,
      tree,
      (root) => Page.set(root, "r", { props: { gap: 2 } }),
      n("r", { props: { gap: 2 }, aside: n("d") }),
    );
    refused(Page.parse(tree), (root) => Page.set(root, "a", { props: { items: [n("d")] } }), "duplicate-id");
  });

  test("what cannot be a way is refused, and never flattened", () => {
    const place = { into: "r", slot: ["props", "items"] };
    for (const props of ["text", [1]])
      refused(
        Page.parse(n("r", { props })),
        (root) => Page.insert(root, n("a"), place),
        "bad-place",
        /on the way/,
      );
    refused(
      Page.parse(tree),
      (root) => Page.insert(root, n("x"), { into: "r", slot: "props" }),
      "bad-place",
      /props\.items.*list of keys/,
    );
    fails(() => Page.parse(n("r", { props: new Date() })), "wrong-kind", /At props: found a Date/);
    fails(() => Page.parse(n("r", { props: { items: [n("a"), 1] } })), "wrong-kind", /At props.items\[1\]/);
  });
});

describe('"*" over a record', () => {
  const Schema = describeTree({ _: [["properties", "*"], "items"] }, options);
  const object = (properties) => n("r", { properties });
  const into = (key) => ({ into: "r", slot: ["properties", key] });

  test("a new key takes one node, a list makes a list, and a removal takes the key", () => {
    gives(
      Schema,
      n("r"),
      (root) => Schema.insert(root, n("a"), into("valueOf")),
      object({ valueOf: n("a") }),
    );
    gives(Schema, object({}), (root) => Schema.insert(root, [n("a")], into("x")), object({ x: [n("a")] }));
    gives(
      Schema,
      object({ x: n("a"), y: [n("b")] }),
      (root) => Schema.remove(Schema.remove(root, "a"), "b"),
      object({ y: [] }),
    );
    gives(Schema, object({ x: n("a") }), (root) => Schema.move(root, "a", into("y")), object({ y: n("a") }));
    gives(Schema, object({ x: n("a") }), (root) => Schema.filter(root, () => false), object({}));
    const tree = Schema.parse(object({ x: n("a") }));
    refused(tree, (root) => Schema.insert(root, n("b"), into("x")), "bad-place", /taken/);
    refused(tree, (root) => Schema.insert(root, n("b"), into("__proto__")), "bad-place");
    refused(tree, (root) => Schema.insert(root, n("b"), { after: "a" }), "bad-place", /in no list/);
  });

  test("a stored key __proto__ is a slot like any other", () => {
    const tree = Schema.decode('{"type":"n","properties":{"__proto__":{"type":"n","id":"a"}}}');
    expect(Schema.encode(Schema.set(tree, "a", { v: 1 }))).toBe(
      '{"type":"n","properties":{"__proto__":{"type":"n","id":"a","v":1}}}',
    );
    expect(Schema.remove(tree, "a").properties).toStrictEqual({});
  });

  test("it passes over the tag and the id", () => {
    const Any = describeTree({ _: [["*"]] }, options);
    expect(placesIn(Any, n("r", { x: n("a") }))[1]).toEqual(["a", ["x"], undefined, 1, "r"]);
    const Props = describeTree({ _: [["props", "*"]] }, { tag: "type", id: ["props", "id"] });
    expect(
      Props.cursor(Props.parse({ type: "n", props: { id: 1, x: { type: "n", props: { id: 2 } } } }), 2).path,
    ).toEqual(["props", "x"]);
  });
});

describe('"*" over a list', () => {
  const Table = describeTree({ _: [["rows", "*"]] }, options);
  const Call = describeTree(
    {
      _: [
        "callee",
        ["args", "*", "expression"],
        ["elements", "*", "expression"],
        ["pairs", "*", "key"],
        ["pairs", "*", "value"],
      ],
    },
    options,
  );
  const spread = (id) => ({ spread: true, expression: n(id) });
  const call = (...args) => n("r", { args });

  test("each row is a slot", () => {
    const table = (...rows) => n("r", { rows });
    expect(placesIn(Table, table([n("a"), n("b")], n("c"))).slice(2)).toEqual([
      ["b", ["rows", 0], 1, 1, "r"],
      ["c", ["rows", 1], undefined, 1, "r"],
    ]);
    gives(
      Table,
      table([n("a")], [n("b")]),
      (root) => Table.move(root, "a", { into: "r", slot: ["rows", 1], index: 0 }),
      table([], [n("a"), n("b")]),
    );
    gives(
      Table,
      table([n("a")]),
      (root) => Table.insert(root, [n("b")], { into: "r", slot: ["rows", 1] }),
      table([n("a")], [n("b")]),
    );
    gives(
      Table,
      n("r"),
      (root) => Table.insert(root, [n("b")], { into: "r", slot: ["rows", 0] }),
      table([n("b")]),
    );
    gives(Table, table(n("a"), []), (root) => Table.remove(root, "a"), table([]));
    refused(
      Table.parse(table()),
      (root) => Table.insert(root, [n("b")], { into: "r", slot: ["rows", 1] }),
      "bad-place",
      /from 0 to 0/,
    );
  });

  test("a wrapper comes and goes with its node", () => {
    const tree = call(spread("a"), null, spread("b"));
    const bare = (id) => ({ expression: n(id) });
    gives(Call, tree, (root) => Call.remove(root, "a"), call(null, spread("b")));
    gives(
      Call,
      tree,
      (root) => Call.insert(root, [n("x"), n("y")], { after: "a" }),
      call(spread("a"), bare("x"), bare("y"), null, spread("b")),
    );
    gives(
      Call,
      tree,
      (root) => Call.insert(root, n("x"), { into: "r", slot: ["args", 1, "expression"] }),
      call(spread("a"), bare("x"), spread("b")),
    );
    gives(
      Call,
      tree,
      (root) => Call.replace(root, "b", [n("x"), n("y")]),
      call(spread("a"), null, spread("x"), bare("y")),
    );
    const rule = ({ id }) => ({ a: REMOVE, b: [n("x"), n("y")] })[id];
    gives(Call, tree, (root) => Call.rewrite(root, rule), call(null, spread("x"), bare("y")));
    expect(Call.parse(tree, { migrate: { n: rule } })).toEqual(call(null, spread("x"), bare("y")));
  });

  test("a move between like slots carries the wrapper", () => {
    const tree = call(spread("a"), spread("b"));
    const into =
      (...slot) =>
      (root) =>
        Call.move(root, "a", { into: "r", slot });
    gives(Call, tree, (root) => Call.move(root, "a", { after: "b" }), call(spread("b"), spread("a")));
    gives(Call, tree, into("args", 0, "expression"), tree);
    gives(
      Call,
      tree,
      into("elements", 0, "expression"),
      n("r", { args: [spread("b")], elements: [spread("a")] }),
    );
    gives(Call, tree, into("pairs", 0, "key"), n("r", { args: [spread("b")], pairs: [{ key: n("a") }] }));
  });

  test("a wrapper goes with the last of its nodes, also in one pass", () => {
    const tree = n("r", {
      pairs: [
        { key: n("a"), value: n("b") },
        { key: n("c"), value: n("d") },
      ],
    });
    const after = n("r", { pairs: [{ key: null, value: n("d") }] });
    gives(Call, tree, (root) => Call.rewrite(root, ({ id }) => (id < "d" ? REMOVE : undefined)), after);
    gives(Call, tree, (root) => Call.filter(root, ({ id }) => id === "d"), after);
  });

  test("a wrapper that holds another node stays", () => {
    const pairs = (...list) => n("r", { pairs: list });
    gives(
      Call,
      pairs({ key: n("a"), value: n("b") }),
      (root) => Call.remove(root, "a"),
      pairs({ key: null, value: n("b") }),
    );
    gives(
      Call,
      pairs({ key: n("a") }),
      (root) => Call.move(root, "a", { into: "r", slot: ["pairs", 0, "value"] }),
      pairs({ key: null, value: n("a") }),
    );
  });
});

describe("an id as a path", () => {
  const Prose = describeTree({ _: ["content"] }, { tag: "type", id: ["attrs", "id"], newId: () => "new" });
  const p = (id, ...content) => ({ type: "p", attrs: { id, level: 1 }, content });

  test("finds, makes, renews and checks ids", () => {
    const tree = Prose.parse({ type: "doc", content: [p("a", { type: "text" }), p(null), p("b")] });
    expect(lawful(world, tree, (root) => Prose.move(root, "b", { into: "a" })).content[0].content[1]).toBe(
      tree.content[2],
    );
    const fields = deepFreeze({ attrs: { level: 2 } });
    expect([Prose.make.p(fields), Prose.make.p()]).toEqual([
      { type: "p", attrs: { level: 2, id: "new" } },
      { type: "p", attrs: { id: "new" } },
    ]);
    expect(Prose.duplicate(tree.content[0])).toEqual(p("new", { type: "text" }));
    refused(tree, (root) => Prose.edit(root, "a", (node) => void (node.attrs.id = "b")), "duplicate-id");
    refused(tree, (root) => Prose.set(root, "a", { attrs: { id: "b" } }), "duplicate-id");
  });
});

describe("nodes with no tag", () => {
  const Slate = describeTree({ text: [], _: ["children"] }, { tag: "type", untagged: "text" });
  const Files = describeTree(
    { file: [], folder: ["children"] },
    { untagged: (node) => ("children" in node ? "folder" : "file") },
  );

  test("get their kind from the option, and never a tag", () => {
    expect(Slate.make.p({ children: [Slate.make.text({ text: "a" })] })).toStrictEqual({
      type: "p",
      children: [{ text: "a" }],
    });
    const tree = Files.make.folder({ children: [Files.make.file({ kind: "folder" })] });
    expect(tree).toStrictEqual({ children: [{ kind: "folder" }] });
    expect(Files.fold({ file: () => 1, folder: ({ children }) => children })(tree)).toEqual([1]);
    expect([tree, tree.children[0], [], null].map((value) => Files.is(value, "file"))).toEqual([
      false,
      true,
      false,
      false,
    ]);
    fails(() => Files.make.folder({}), "wrong-kind");
  });

  test.each([[[]], [new Date()], [Promise.resolve()]])("%o is no such node", (value) => {
    expect(Files.safeParse({ children: [value] }).issues[0].path).toEqual(["children", 0]);
  });
});

test("scalars are carried, and not visited", () => {
  const Html = describeTree({ _: ["children", "alt"] }, { ...options, scalars: true });
  const tree = n("r", { alt: "x", children: ["one", n("a"), 2, false] });
  expect(Html.fold({ _: ({ children }) => children ?? "A" })(tree)).toEqual(["one", "A", 2, false]);
  gives(
    Html,
    tree,
    (root) => Html.insert(root, n("b"), { after: "a" }),
    n("r", { alt: "x", children: ["one", n("a"), n("b"), 2, false] }),
  );
  gives(
    Html,
    tree,
    (root) => Html.rewrite(root, ({ id }) => (id === "a" ? "A" : undefined)),
    n("r", { alt: "x", children: ["one", "A", 2, false] }),
  );
  gives(
    Html,
    n("r", { children: [n("a", { children: ["x", null, n("b")] })] }),
    (root) => Html.replace(root, "a", (old) => old.children),
    n("r", { children: ["x", null, n("b")] }),
  );
  refused(
    Html.parse(tree),
    (root) => Html.insert(root, n("b"), { into: "r", slot: "alt" }),
    "bad-place",
    /taken/,
  );
  fails(() => describeTree({ _: ["children"] }, options).parse(tree), "wrong-kind");
});

describe.each([
  ["described", describeTree({ n: ["children"], m: [] }, { ...options, forest: true })],
  ["defined", defineTree({ n: { children: t.children().optional() }, m: {} }, { ...options, forest: true })],
])("a %s forest", (_, Files) => {
  const forest = [n("a", { children: [n("b")] }), n("c")];

  test("reads", () => {
    expect(placesIn(Files, forest)).toEqual([
      ["a", undefined, 0, 0, undefined],
      ["b", "children", 0, 1, "a"],
      ["c", undefined, 1, 0, undefined],
    ]);
    expect([
      Files.cursor(forest, "b").path,
      Files.cursor(forest, [0]).next.node.id,
      Files.get(forest, []),
    ]).toEqual([[0, "children", 0], "c", undefined]);
    const ids = Files.memoFold({ _: ({ id, children = [] }) => id + children });
    expect([ids(forest), ids(forest[0]), ids([])]).toEqual([["ab", "c"], "ab", []]);
    expect(Files.print(forest)).toBe('n id="a"\n  n id="b"\nn id="c"');
    expect(Files.duplicate(forest[1], { newId: () => "d" })).toEqual(n("d"));
  });

  test("edits", () => {
    gives(Files, [], (top) => Files.insert(top, n("a"), { into: [] }), [n("a")]);
    gives(Files, forest, (top) => Files.move(top, "b", { into: [], index: 0 }), [
      n("b"),
      n("a", { children: [] }),
      n("c"),
    ]);
    gives(Files, forest, (top) => Files.move(top, "a", { after: "c" }), [forest[1], forest[0]]);
    gives(Files, forest, (top) => Files.replace(top, "a", (old) => old.children), [n("b"), n("c")]);
    gives(Files, forest, (top) => Files.produce(top, (draft) => void draft.reverse()), [
      forest[1],
      forest[0],
    ]);
    gives(Files, forest, (top) => Files.rewrite(top, () => REMOVE), []);
    gives(Files, forest, (top) => Files.filter(top, ({ id }) => id === "b"), [forest[0]]);
    const tree = Files.parse(forest);
    for (const edit of [
      Files.remove,
      (top, at) => Files.set(top, at, {}),
      (top, at) => Files.replace(top, at, n("x")),
    ])
      refused(tree, (top) => edit(top, []), "not-found");
    refused(tree, (top) => Files.insert(top, n("b"), { into: [] }), "duplicate-id");
    fails(() => Files.remove(tree[0], "b"), "wrong-kind", /expected a list/);
  });

  test("loads", () => {
    const tree = Files.decode(Files.encode(forest), { root: "n", maxDepth: 3, migrate: { m: () => REMOVE } });
    expect(tree).toEqual(forest);
    expectPlainAndFrozen(tree);
    expect(
      [Files.parse(tree), structuredCopy(tree), Files.set(tree, "c", {})].every((same) => same === tree),
    ).toBe(true);
    fails(() => Files.parse([n("a"), { type: "m", id: "b" }], { root: "n" }), "wrong-kind", /^At \[1\]/);
    fails(() => Files.parse(clone(forest), { maxDepth: 1 }), "limit");
    expect(Files.parse(clone(forest), { maxDepth: 2, maxNodes: 3 })).toEqual(forest);
  });
});

test("a dotted name is one key, and a node that nests it is refused", () => {
  const Dotted = describeTree({ _: ["props.items"] }, { tag: "type", id: "attrs.id" });
  expect(
    Dotted.findAll(Dotted.parse(n("r", { "props.items": [n("a")], props: { items: 1 } })), "n"),
  ).toHaveLength(2);
  fails(
    () => Dotted.parse(n("r", { props: { items: [] } })),
    "bad-schema",
    /as the path \["props", "items"\]/,
  );
  fails(() => Dotted.set(n("r"), [], { attrs: { id: 1 } }), "bad-schema", /\["attrs", "id"\]/);
});

test.each([
  [{ a: [[]] }, {}],
  [{ a: [["b", 0]] }, {}],
  [{ a: ["b", ["b", "c"]] }, {}],
  [
    {
      a: [
        ["b", "*"],
        ["b", "c", "d"],
      ],
    },
    {},
  ],
  [{ a: ["attrs"] }, { id: ["attrs", "id"] }],
  [{ a: [["kind", "b"]] }, {}],
  [{ a: [] }, { id: ["*", "id"] }],
  [{ a: [] }, { untagged: "b" }],
  [{ a: [] }, { forest: "yes" }],
])("the declaration %j with %j is refused", (slots, given) =>
  fails(() => describeTree(slots, given), "bad-schema"),
);
