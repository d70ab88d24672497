// A tree with just one fault. Loading takes a quicker way while all seems well, and a second fault would hide a miss there.
import { defineTree, describeTree, t } from "kindtree";
import { describe, expect, test } from "vitest";
import { clone, deepFreeze, fails, failure } from "../support/laws";

const faults = (action) => failure(action).issues.map(({ code, path }) => `${code} ${path.join("/")}`);

const Box = defineTree(
  {
    box: { lid: t.child("leaf"), items: t.children("leaf", "box").max(2), data: t.unknown().optional() },
    leaf: { size: t.number().default(1) },
    other: {},
  },
  { checks: { leaf: ({ size }) => size !== 13 || "unlucky" } },
);
const leaf = (size = 1) => ({ kind: "leaf", size });
const box = (fields?) => ({ kind: "box", lid: leaf(), items: [], ...fields });

test.each([
  ["a kind that a slot does not take", { lid: { kind: "other" } }, "wrong-kind items/0/lid"],
  ["a kind that a list does not take", { items: [{ kind: "other" }] }, "wrong-kind items/0/items/0"],
  ["a failed check", { lid: leaf(13) }, "check-failed items/0/lid"],
  ["a missing child", { lid: undefined }, "missing-field items/0/lid"],
  ["null for a child", { lid: null }, "invalid-field items/0/lid"],
  ["a list for a child", { lid: [leaf()] }, "unknown-kind items/0/lid"],
  ["a child for a list", { items: leaf() }, "invalid-field items/0/items"],
  ["a list that is too long", { items: [leaf(), leaf(), leaf()] }, "invalid-field items/0/items"],
  ["a number in a list", { items: [leaf(), 1] }, "wrong-kind items/0/items/1"],
])("%s is found in a mutable tree and in a frozen one", (_, fields, fault) => {
  const tree = box({ items: [box(fields)] });
  expect(faults(() => Box.parse(tree))).toEqual([fault]);
  expect(faults(() => Box.parse(deepFreeze(clone(tree))))).toEqual([fault]);
});

test("a node that changes its kind has its fields checked again, though they stay the same", () => {
  const Value = defineTree({
    word: { value: t.string() },
    count: { value: t.number() },
    row: { of: t.child() },
  });
  const row = Value.make.row({ of: Value.make.word({ value: "one" }) });
  const retag = () => Value.produce(row, (draft) => void (draft.of.kind = "count"));
  expect(faults(retag)).toEqual(["invalid-field of/value"]);
});

test("a field's check sees only values of its type", () => {
  const seen = [];
  const Tags = defineTree({ tags: { all: t.list(t.string().check((tag) => seen.push(tag), "never")) } });
  expect(faults(() => Tags.make.tags({ all: ["a", 1] }))).toEqual(["invalid-field all/1"]);
  expect(seen).toEqual(["a"]);
});

test("a field's check is run on a scalar, and not on an absent value or null", () => {
  const Pet = defineTree({
    pet: {
      age: t.number({ max: 9 }).check((age) => age !== 4, "not 4"),
      toy: t.unknown().check(() => false, "none"),
    },
  });
  for (const toy of [undefined, null]) expect(Pet.make.pet({ age: 9, toy }).age).toBe(9);
  expect(faults(() => Pet.make.pet({ age: 4 }))).toEqual(["check-failed age"]);
});

test("a kind's check does not see a node with a fault", () => {
  const Name = defineTree(
    { name: { text: t.string() } },
    { checks: { name: ({ text }) => text.trim() !== "" || "blank" } },
  );
  expect(faults(() => Name.make.name({ text: 1 }))).toEqual(["invalid-field text"]);
});

test.each([
  [undefined, "missing-field data"],
  [
    new (class Point {
      x = 1;
    })(),
    "not-json data",
  ],
  [{ sizes: new Map([["a", 1]]) }, "not-json data/sizes"],
])("%o is no JSON data", (data, fault) => {
  expect(faults(() => defineTree({ box: { data: t.json() } }).make.box({ data }))).toEqual([fault]);
});

test("an inherited key is no field", () => {
  expect(Box.parse(Object.assign(Object.create({ colour: "red" }), leaf()))).toStrictEqual(leaf());
});

test("a class instance is no record for t.object", () => {
  const Spot = defineTree({ spot: { at: t.object({ x: t.number() }) } });
  const at = new (class Point {
    x = 1;
  })();
  expect(faults(() => Spot.make.spot({ at }))).toEqual(["invalid-field at"]);
});

test("an unknown key is a fault only if it has a value", () => {
  expect(Box.parse({ ...leaf(), colour: undefined })).toStrictEqual(leaf());
  expect(faults(() => Box.parse({ ...leaf(), colour: null }))).toEqual(["unknown-field colour"]);
});

test("nested fields are a fault only in a kind that declares their dotted name", () => {
  const Page = describeTree({ card: ["props.items"], text: [] }, { tag: "type", id: "id" });
  const props = { items: [] };
  expect(Page.parse({ type: "text", id: "a", props }).props).toEqual(props);
  fails(() => Page.parse({ type: "card", id: "a", props }), "bad-schema");
});

test("a constructor stops at 100 faults", () => {
  const Row = defineTree({ row: { items: t.children() } });
  expect(failure(() => Row.make.row({ items: Array(300).fill(1) })).issues).toHaveLength(100);
});

describe("a cycle", () => {
  test("through a field's data is named where it comes back to a node", () => {
    const tree = box({ items: [box({ data: {} })] });
    tree.items[0].data.back = tree;
    for (const load of [Box.parse, (root) => Box.set(root, [], {})])
      expect(faults(() => load(tree))).toEqual(["cycle items/0/data/back"]);
  });

  test("comes after the faults before it, each told once", () => {
    const tree = box({ items: [box({ lid: leaf("big"), items: [box()] })] });
    tree.items[0].items[0].items.push(tree);
    expect(faults(() => Box.parse(tree))).toEqual([
      "invalid-field items/0/lid/size",
      "cycle items/0/items/0/items/0",
    ]);
  });
});
