// Rows as other programs write them.
import { Editor, Element, Frame, useEditor, useNode } from "@craftjs/core";
import { defineTree, describeTree, t } from "kindtree";
import * as core from "kindtree/core";
import { changedRows, fromRows, toRows } from "kindtree/formats";
import { createElement as h } from "react";
import { renderToString } from "react-dom/server";
import { describe, expect, test } from "vitest";
import { fails } from "../../support/laws";
import { Doc, outline } from "../../support/worlds";

const Any = describeTree({ n: ["children"], two: ["left", "right"], leaf: [] }, { id: "id" });
const row = (id, parent, more?) => ({ id, parent, data: { kind: "n" }, ...more });
const root = (data?) => row("r", null, { data: { kind: "n", ...data } });
const indexed = (...indexes) => [root(), ...indexes.map((index, at) => row("abc"[at], "r", { index }))];

test.each([
  ["none", [undefined, undefined, undefined], "r(a b c)"],
  ["positions", [2, 0, 1], "r(b c a)"],
  ["gaps and fractions", [10, -1, 9.5], "r(b c a)"],
  ["ties", [1, 0, 1], "r(b a c)"],
  ["fractional keys", ["a1", "Zz", "a0V"], "r(b c a)"],
  ["numerals with one order", ["3", "1", "2"], "r(b c a)"],
  ["bigints", [2n ** 60n + 1n, 5, 2n ** 60n], "r(b c a)"],
  ["dates", [new Date(3e12), new Date(1e12), new Date(2e12)], "r(b c a)"],
])("siblings are sorted by index: %s", (_, indexes, expected) => {
  expect(outline(fromRows(Any, indexed(...indexes)))).toBe(expected);
});

test("in a described tree, a null index marks a single slot; a defined one goes by its declaration", () => {
  expect(fromRows(Any, indexed(null)).children).toEqual({ kind: "n", id: "a" });
  const rows = [
    row("r", null, { data: { kind: "page" } }),
    row("i", "r", { index: null, data: { kind: "image", src: "" } }),
    row("cap", "i", { index: 0, data: { kind: "text", value: "" } }),
  ];
  expect(fromRows(Doc, rows)).toStrictEqual({
    kind: "page",
    id: "r",
    title: "",
    children: [
      { kind: "image", id: "i", src: "", caption: { kind: "text", id: "cap", value: "", bold: false } },
    ],
  });
});

test("a forest may have no rows, and a core tree type serves as well", () => {
  const Files = core.defineTree({ file: { items: core.t.children() } }, { id: "id", forest: true });
  expect([fromRows(Files, []), toRows(Files, [])]).toEqual([[], []]);
  const read = ([id, parent]) => ({ id, parent, data: { kind: "file" } });
  const forest = fromRows(
    Files,
    new Map([
      ["b", "a"],
      ["a", null],
      ["c", undefined],
    ]),
    { read },
  );
  expect(toRows(Files, forest).map(({ id, parent, index }) => [id, parent, index])).toEqual([
    ["a", null, 0],
    ["b", "a", 0],
    ["c", null, 1],
  ]);
  expect(changedRows(Files, forest, []).remove).toEqual(["c", "b", "a"]);
});

test("ids such as __proto__ are plain data", () => {
  const rows = [row("__proto__", null), row("constructor", "__proto__"), row("", "constructor"), row(0, "")];
  expect(outline(fromRows(Any, rows))).toBe("__proto__(constructor((0)))");
});

describe("slots that are paths", () => {
  const Paths = describeTree(
    {
      n: [
        ["rows", "*"],
        ["args", "*", "value"],
        ["props", "*"],
      ],
    },
    { id: ["props", "id"] },
  );
  const n = (id) => ({ kind: "n", props: { id } });
  const at = (id, slot, index?) => row(id, "r", { slot, index });

  test("the records, lists and wrappers that the data lacks are made", () => {
    const rows = [
      root(),
      at("a", ["args", 1, "value"]),
      at("b", ["args", 0, "value"]),
      at("c", ["rows", 1]),
      at("d", ["rows", 0], 0),
    ];
    expect(fromRows(Paths, rows)).toStrictEqual({
      ...n("r"),
      args: [{ value: n("b") }, { value: n("a") }],
      rows: [[n("d")], n("c")],
    });
  });

  test.each([
    [
      [root(), at("a", ["args", 1e9, "value"])],
      /"a" cannot go in the slot args\[1000000000\].value.*no position/,
    ],
    [[root({ args: [{}] }), at("a", ["args", 0, "value"]), at("b", ["args", 2, "value"])], /leave out/],
    [[root(), at("a", ["rows", 1])], /positions the rows leave out or repeat/],
    [[root(), at("a", ["rows", 0]), at("b", ["rows", 0])], /positions the rows leave out or repeat/],
    [[root({ rows: [] }), at("a", ["rows", "length"], 0)], /no position "length"/],
    [[root({ rows: ["x"] }), at("a", ["rows", 0], 0)], /has "x" there, and no list/],
    [[root({ rows: "x" }), at("a", ["rows", 0], 0)], /has "x" on the way/],
    [[root(), at("a", ["props", "id"])], /no node under the key "id"/],
    [[root(), at("a", ["props", 0])], /no node under the key 0/],
    [[root(), at("a", '["props","x"]')], /lacks.*Give a path as a list of keys/],
    [[root(), at("a", undefined)], /names no slot/],
  ])("a place that does not fit the data is refused (%#)", (rows, message) => {
    fails(() => fromRows(Paths, rows), "bad-place", message);
  });

  test("what stands on the way to the id is never overwritten", () => {
    fails(() => fromRows(Paths, [root({ props: '{"gap":1}' })]), "invalid-field", /on the way to the id/);
  });
});

describe("kinds without a tag", () => {
  test("`untagged` sees a node with its children", () => {
    const untagged = (node) => (node.children.length > 0 ? "folder" : "file");
    const Files = describeTree({ folder: ["children"], file: [] }, { id: "id", untagged });
    const tree = { id: 1, children: [{ id: 2, children: [] }] };
    expect(fromRows(Files, toRows(Files, tree))).toStrictEqual(tree);
  });

  test("where the slot decides the kind, rows must name it", () => {
    const untagged = (node) => node.is ?? ("a" in node ? "a" : "b" in node ? "b" : "leaf");
    const Two = describeTree({ a: ["a"], b: ["b"], leaf: [] }, { id: "id", untagged });
    const rows = (data, slot?) => [row(1, null, { data }), row(2, 1, { data: {}, slot })];
    expect(fromRows(Two, rows({}, "b"))).toStrictEqual({ id: 1, b: [{ id: 2 }] });
    expect(fromRows(Two, rows({ is: "b" }))).toStrictEqual({ id: 1, is: "b", b: [{ id: 2 }] });
    fails(() => fromRows(Two, rows({})), "ambiguous", /row 1 has children that fit no one kind/);
    fails(() => fromRows(Two, rows({}, "c")), "bad-place", /expected one of "a", "b"/);
    fails(() => fromRows(Two, rows({ is: "leaf" }, "a")), "bad-place", /has no slots/);
    fails(() => fromRows(Two, rows({ is: "odd" }, "a")), "unknown-kind", /in the row 1/);
    fails(() => fromRows(Two, rows({ a: "x" }, "a")), "bad-place", /has "x" there already/);
  });
});

describe("faults", () => {
  test.each([
    [[], "not-found", /no rows/],
    [[root(), row("a", "x")], "not-found", /row "a" has the parent "x", which is no row's id. Add that row/],
    [[root(), row("s", null)], "bad-place", /row "s" is a second root, beside "r"/],
    [[root(), row("a", "r"), row("a", "r")], "duplicate-id", /row "a" comes twice.*rows\[2\]/],
    [
      [root(), row("c", "a"), row("a", "b"), row("b", "a")],
      "cycle",
      /row "a" is its own ancestor \("a" → "b" → "a"\)/,
    ],
    [[row("a", "a")], "cycle", /\("a" → "a"\)/],
    [{ r: root() }, "bad-argument", /Object.entries/],
    [[root(), null], "bad-argument", /null as rows\[1\]/],
    [[Promise.resolve(root())], "bad-argument", /promise/],
    [[{ key: 1 }], "missing-field", /id of rows\[0\].*`read`/],
    [[row(NaN, null)], "invalid-field", /NaN as the id/],
    [[{ id: 1, parent_id: null, data: {} }], "missing-field", /row 1 has no `parent`/],
    [[row(1, 2n)], "invalid-field", /2n as its parent/],
    [[row(1, null, { slot: 3 })], "invalid-field", /3 as its slot/],
    [[{ id: 1, parent: null }], "missing-field", /undefined as its data/],
    [[row(1, null, { data: '{"kind":"n"}' })], "invalid-field", /Parse JSON text/],
    [[root({ id: "s" })], "invalid-field", /has the id "s" in its data/],
    [[root({ kind: "odd" }), row("a", "r")], "unknown-kind", /in the row "r"/],
    [[root({ kind: "leaf" }), row("a", "r")], "bad-place", /parent "r", which has no slots/],
    [[root({ kind: "two" }), row("a", "r")], "bad-place", /names no slot.*"left", "right"/],
    [[root(), row("a", "r", { slot: "childen" })], "bad-place", /Did you mean "children"/],
    [
      indexed(null, null),
      "bad-place",
      /"b" is in the same single slot of "r" as the row "a".*an index for each/,
    ],
    [indexed(0, "1"), "invalid-field", /"b" has the index "1", and its sibling "a" has 0/],
    [indexed(0, undefined), "invalid-field", /indexes of one type/],
    [indexed(0, NaN), "invalid-field", /the index NaN/],
    [[root({ children: [null] }), row("a", "r", { index: 10 })], "bad-place", /exact positions/],
    [[root({ children: ["a"] }), row("a", "r", { index: 0 })], "wrong-kind", /in the row "r", found "a"/],
  ])("bad rows are refused by id (%#)", (rows, code, message) => {
    fails(() => fromRows(Any, rows), code, message);
  });

  test("bad options are refused", () => {
    fails(() => fromRows(Any, [root()], { read: "id" }), "bad-argument", /`read`/);
    fails(() => fromRows(Any, [root()], { raed: () => {} }), "bad-argument", /"raed"/);
  });

  test("each fault of the data names its row and its path", () => {
    const rows = [
      row("r", null, { data: { kind: "page" } }),
      row("a", "r", { data: { kind: "text", value: 1 } }),
      row("b", "r", { data: { kind: "page" } }),
    ];
    expect(fails(() => fromRows(Doc, rows), "invalid-field").issues).toMatchObject([
      { path: ["children", 0, "value"], message: 'in the row "a", found 1; expected a string.' },
      {
        path: ["children", 1],
        message: expect.stringMatching(/^in the row "b", found a node of kind "page"/),
      },
    ]);
  });
});

describe("a CSV file", () => {
  const Org = defineTree({ team: { teams: t.children() } }, { id: "id", common: { id: t.number() } });
  const lines = ["7,,", "8,7,10", "9,7,9"].map((line) => line.split(","));
  const load = (toId, toParent, toIndex) =>
    fromRows(Org, lines, {
      read: ([id, parent, index]) => ({
        id: toId(id),
        parent: toParent(parent),
        index: toIndex(index),
        data: { kind: "team" },
      }),
    });
  const orNull = (convert) => (cell) => (cell === "" ? null : convert(cell));

  test("each cell that is still text has an error that names the cause", () => {
    fails(() => load(Number, String, Number), "not-found", /parent "".*empty string for null/);
    fails(
      () => load(Number, orNull(String), Number),
      "not-found",
      /parent "7".*the id 7, but that is a number and this a string/,
    );
    fails(
      () => load(String, orNull(Number), Number),
      "not-found",
      /parent 7.*the id "7", but that is a string/,
    );
    fails(() => load(Number, orNull(Number), String), "ambiguous", /"9", which comes after "10" as text/);
    fails(() => load(String, orNull(String), Number), "invalid-field", /in the row "7".*written as a string/);
    fails(() => fromRows(Any, indexed("")), "invalid-field", /index "".*empty string for null/);
  });

  test("converted, it loads", () => {
    expect(load(Number, orNull(Number), Number).teams.map(({ id }) => id)).toEqual([9, 8]);
  });
});

test("a Craft.js map loads through `read`, and goes back to Craft.js after an edit", () => {
  const Text = ({ text }) => h("p", null, text);
  const Box = ({ children }) => h("div", { "data-id": useNode().id }, children);
  const Card = () => h(Element, { id: "body", is: Box, canvas: true }, h(Text, { text: "linked" }));
  /** Renders a page in an editor, and gives that editor's map and the page's text. */
  function inCraft(frame) {
    let query;
    const Spy = () => (({ query } = useEditor()), null);
    const html = renderToString(h(Editor, { resolver: { Text, Box, Card } }, frame, h(Spy)));
    return { map: JSON.parse(query.serialize()), words: html.match(/(?<=<p>)\w+/g) };
  }
  const { map, words } = inCraft(
    h(
      Frame,
      null,
      h(Element, { is: Box, canvas: true }, h(Text, { text: "one" }), h(Card), h(Text, { text: "two" })),
    ),
  );
  expect(words).toEqual(["one", "linked", "two"]);

  const Craft = describeTree({ node: ["nodes", ["linkedNodes", "*"]] }, { untagged: "node", id: "id" });
  const fromCraft = (map) =>
    fromRows(Craft, Object.entries(map).reverse(), {
      read([id, { parent, ...node }]) {
        const data = { ...node, nodes: [], linkedNodes: {} };
        if (!parent) return { id, parent, data };
        const { nodes = [], linkedNodes = {} } = map[parent] ?? {};
        if (nodes.includes(id)) return { id, parent, slot: "nodes", index: nodes.indexOf(id), data };
        const names = Object.keys(linkedNodes).filter((key) => linkedNodes[key] === id);
        return { id, parent, slot: ["linkedNodes", ...names], data };
      },
    });
  const tree = fromCraft(map);
  const toMap = (version) =>
    Object.fromEntries(
      Array.from(Craft.cursors(version), ({ node: { id, nodes, linkedNodes, ...rest }, parent }) => [
        id,
        {
          ...rest,
          ...(parent && { parent: parent.node.id }),
          nodes: nodes.map((child) => child.id),
          linkedNodes: Object.fromEntries(
            Object.entries(linkedNodes).map(([name, child]) => [name, child.id]),
          ),
        },
      ]),
    );
  expect(toMap(tree)).toStrictEqual(map);
  const [one, card] = tree.nodes;
  const moved = Craft.move(tree, one, { into: card.linkedNodes.body, slot: "nodes" });
  expect(inCraft(h(Frame, { data: JSON.stringify(toMap(moved)) })).words).toEqual(["linked", "one", "two"]);

  // Craft.js shows no node whose parent is gone or does not list it, so neither may come back as a child.
  const stray = (parent) => ({ ...map, stray: { ...map[one.id], parent } });
  expect(inCraft(h(Frame, { data: JSON.stringify(stray("ROOT")) })).words).toEqual(words);
  fails(() => fromCraft(stray("gone")), "not-found", /"stray".*"gone"/);
  fails(() => fromCraft(stray("ROOT")), "bad-place", /"stray"/);
});
