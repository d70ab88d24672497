// One document through three versions of its schema, in each form that it can be stored in.
import { defineTree, REMOVE, t } from "kindtree";
import { commit, createHistory, packHistory, undo, unpackHistory } from "kindtree/changes";
import { fromRows, toRows } from "kindtree/formats";
import { bind } from "kindtree/loro";
import { LoroDoc } from "loro-crdt";
import { expect, test } from "vitest";
import { fails } from "../support/laws";

const options = { id: "id", root: "page" };
const page = { blocks: t.children() };
const TYPES = [
  defineTree(
    {
      page: { items: t.children() },
      para: { words: t.string() },
      photo: { url: t.string(), label: t.child("para").optional() },
    },
    options,
  ),
  // A slot and a kind are renamed, and a field with a default is added.
  defineTree(
    {
      page,
      text: { words: t.string(), align: t.string().default("left") },
      photo: { url: t.string(), label: t.child("text").optional() },
    },
    options,
  ),
  // Fields go into a record, a kind is split in two, and a single slot becomes a list.
  defineTree(
    {
      page,
      text: { words: t.string(), style: t.object({ align: t.string(), size: t.number().default(12) }) },
      figure: { image: t.child("image"), captions: t.children("text") },
      image: { url: t.string() },
    },
    options,
  ),
];
const steps = [
  { page: ({ items, ...rest }) => ({ ...rest, blocks: items }), para: (node) => ({ ...node, kind: "text" }) },
  {
    text: ({ align = "left", ...rest }) => ({ ...rest, style: { align } }),
    photo: ({ id, url, label }) => ({
      kind: "figure",
      id,
      image: { kind: "image", id: `${id}-image`, url },
      captions: label ? [label] : [],
    }),
  },
];

const para = (id, words) => ({ kind: "para", id, words });
const first = (words) =>
  TYPES[0].parse({
    kind: "page",
    id: "top",
    items: [para("a", words), { kind: "photo", id: "p", url: "u", label: para("c", "Cap") }],
  });
const text = (id, words) => ({ kind: "text", id, words, style: { align: "left", size: 12 } });
const last = (words) => ({
  kind: "page",
  id: "top",
  blocks: [
    text("a", words),
    {
      kind: "figure",
      id: "p",
      image: { kind: "image", id: "p-image", url: "u" },
      captions: [text("c", "Cap")],
    },
  ],
});
const stored = (value) => JSON.parse(JSON.stringify(value));
const history = undo(
  ["Hi", "Hey"].reduce(
    (sofar, words) => commit(sofar, first(words)),
    createHistory(TYPES[0].remove(first("Ho"), "p")),
  ),
);

/** For each form: the first document, the last, and how to store one with a type and load it with another. */
const FORMS = {
  JSON: [first("Hi"), last("Hi"), (From, To, tree, migrate) => To.decode(From.encode(tree), { migrate })],
  rows: [
    first("Hi"),
    last("Hi"),
    (From, To, tree, migrate) => fromRows(To, stored(toRows(From, tree)).reverse(), { migrate }),
  ],
  "ranked rows": [
    first("Hi"),
    last("Hi"),
    (From, To, tree, migrate) => fromRows(To, stored(toRows(From, tree, { ranks: true })), { migrate }),
  ],
  "a packed history": [
    history,
    {
      past: [{ ...last("Ho"), blocks: [text("a", "Ho")] }],
      present: last("Hi"),
      future: [last("Hey")],
      limit: null,
      group: null,
    },
    (From, To, versions, migrate) => unpackHistory(To, stored(packHistory(From, versions)), { migrate }),
  ],
  Loro: [
    first("Hi"),
    last("Hi"),
    (From, To, tree, migrate) => {
      const reopened = (doc) => LoroDoc.fromSnapshot(doc.export({ mode: "snapshot" }));
      const old = new LoroDoc();
      bind(From, old, { initial: tree, name: "old" }).dispose();
      const doc = reopened(old);
      bind(To, doc, { name: "new", initial: To.parse(bind(From, doc, { name: "old" }).get(), { migrate }) });
      const live = bind(To, reopened(doc), { name: "new" });
      expect(live.conflicts()).toEqual([]);
      return live.get();
    },
  ],
};

test.each(Object.entries(FORMS))("as %s", (_, [start, wanted, convert]) => {
  const second = convert(TYPES[0], TYPES[1], start, steps.slice(0, 1));
  const third = convert(TYPES[1], TYPES[2], second, steps.slice(1));
  expect(third).toStrictEqual(wanted);
  expect(convert(TYPES[0], TYPES[2], start, steps)).toStrictEqual(wanted);
  expect(convert(TYPES[2], TYPES[2], third, steps.slice(2))).toStrictEqual(wanted);
});

const Any = defineTree({ n: { log: t.string().default(""), items: t.children() } });
const logging = (mark) => ({ n: (node) => ({ ...node, log: (node.log ?? "") + mark }) });

test("what a step makes meets only later steps, and what it wraps goes on where it was", () => {
  const wrapping = { n: (node) => ({ kind: "n", log: "w", items: [{ kind: "n", log: "x" }, node] }) };
  const tree = Any.parse({ kind: "n" }, { migrate: [logging("1"), wrapping, logging("3")] });
  expect(Any.findAll(tree).map(({ log }) => log)).toEqual(["w3", "x3", "13"]);
});

test("only the last step's `_` runs", () => {
  const migrate = [
    { _: () => REMOVE },
    { old: () => ({ kind: "n", log: "old" }), _: () => ({ kind: "n", log: "other" }) },
  ];
  const tree = Any.parse({ kind: "n", items: [{ kind: "old" }, { kind: "odd" }] }, { migrate });
  expect(tree.items.map(({ log }) => log)).toEqual(["old", "other"]);
  fails(() => Any.parse(tree, { migrate: [{}, undefined] }), "bad-table");
});

test("a later step's copy of a child does not skip an earlier step in silence", () => {
  const Doc = defineTree({ page: { items: t.children() }, price: { amount: t.number() } });
  const stored = { kind: "page", items: [{ kind: "price", amount: 300 }] };
  const euros = { price: (node) => ({ ...node, amount: node.amount / 100 }) };
  const withItems = (change) => ({ page: (node) => ({ ...node, items: change(node.items) }) });
  const amounts = (...migrate) => Doc.parse(stored, { migrate }).items.map(({ amount }) => amount);
  const copying = withItems((items) => items.map((item) => ({ ...item })));
  fails(() => amounts(euros, copying), "ambiguous");
  expect(amounts(copying, euros)).toEqual([3]);
  const adding = withItems((items) => [...items, { kind: "price", amount: 5 }]);
  expect(amounts(euros, adding)).toEqual([3, 5]);
});

test("an orphan is not lost in a slot that its new parent was not stored with", () => {
  const Doc = defineTree({ box: { blocks: t.children() } }, { id: "id" });
  const row = (id, parent, slot, kind = "box") => ({ id, parent, slot, index: 0, data: { kind } });
  const migrate = { list: ({ items, ...rest }) => ({ ...rest, kind: "box", blocks: items }) };
  const load = (slot) =>
    fromRows(Doc, [row("a", null, null, "list"), row("b", "a", "items"), row("c", "gone", slot)], {
      migrate,
      orphan: () => "a",
    });
  fails(() => load("blocks"), "ambiguous");
  expect(load("items").blocks.map(({ id }) => id)).toEqual(["b", "c"]);
});
