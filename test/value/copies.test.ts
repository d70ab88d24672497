// What a copy shares with its source, for each sort of value, and what counts as a change to one.
import { runInNewContext } from "node:vm";
import { describeTree, equals, hash, structuredCopy, thaw } from "kindtree";
import { describe, expect, test } from "vitest";
import { expectPlainAndFrozen, objectsIn } from "../support/laws";

const { freeze } = Object;
const large = () => Array.from({ length: 50 }, (_, n) => ({ n }));
const Plain = describeTree({ _: ["items"] }, { tag: "type" });

class Point {
  x = 1;
}
class Path extends Array {}

describe("structuredCopy", () => {
  test("copies a frozen instance that has a tag", () => {
    const copy = structuredCopy(freeze({ node: freeze(Object.assign(new Point(), { type: "a" })) }));
    expect(copy).toStrictEqual({ node: { type: "a", x: 1 } });
  });

  test("shares a frozen record with no prototype, and a frozen list of a subclass", () => {
    for (const value of [Object.create(null), Path.of(1)]) expect(structuredCopy(freeze(value))).toBe(value);
  });

  test("makes plain what has no prototype or is of another realm", () => {
    expectPlainAndFrozen(structuredCopy(Object.assign(Object.create(null), { n: 1 })));
    expect(Object.getPrototypeOf(structuredCopy(runInNewContext("[1]")))).toBe(Array.prototype);
  });

  test("copies a frozen record that holds a date and a mutable list", () => {
    const source = freeze({ date: new Date(1), list: [1] });
    const copy = structuredCopy(source);
    source.date.setTime(2);
    source.list.push(2);
    expect(copy).toEqual({ date: new Date(1), list: [1] });
  });

  test("copies each frozen holder of one large mutable list", () => {
    const list = large();
    expectPlainAndFrozen(structuredCopy(freeze([freeze({ list }), freeze({ list })])));
  });

  test("with a recipe that returns a new value, shares what is equal to the old", () => {
    const before = structuredCopy({ same: { n: 1 }, bare: freeze(Object.create(null)), n: 1 });
    const after = structuredCopy(before, () => ({ same: { n: 1 }, bare: {}, n: 2 }));
    expect(after.same).toBe(before.same);
    expect(after.bare).toBe(before.bare);
  });

  test("takes a very long list with a few gaps", () => {
    const list = Array(2 ** 20 + 1).fill(0);
    list[5] = undefined;
    expect(structuredCopy(list).indexOf(undefined)).toBe(5);
  });

  test("with omit, shares each holder of one large list that loses nothing", () => {
    const list = structuredCopy(large());
    const source = structuredCopy({ first: { list }, second: { list }, secret: 1 });
    const copy = structuredCopy(source, { omit: ["secret"] });
    expect(copy.first).toBe(source.first);
    expect(copy.second).toBe(source.second);
  });
});

describe("thaw", () => {
  test("of a mutable value is mutable, and shares nothing", () => {
    const source = { list: [null, 1, { n: 1 }] };
    const copy = thaw(source);
    expect(copy).toEqual(source);
    const given = objectsIn(source);
    expect([...objectsIn(copy)].filter((object) => Object.isFrozen(object) || given.has(object))).toEqual([]);
  });

  test("gives a date that a later copy does not share", () => {
    const thawed = thaw(structuredCopy({ date: new Date(1) }));
    const copy = structuredCopy(thawed);
    thawed.date.setTime(2);
    expect(copy.date).toEqual(new Date(1));
  });

  test("gives a huge list that is not taken for immutable once its owner freezes it", () => {
    const list = Array(2_100_000).fill(0);
    list[0] = { n: 1 };
    for (const thawed of [thaw(list), thaw(new Map([[0, list]])).get(0)])
      expect(Object.isFrozen(structuredCopy(freeze(thawed))[0])).toBe(true);
  });

  test("gives a __proto__ key and hidden meta that can be changed and deleted", () => {
    const Recast = describeTree({ _: ["items"] }, { tag: "type", meta: ["original"] });
    const node = Object.defineProperty({ type: "a" }, "original", { value: { n: 1 } });
    const changeable = { writable: true, configurable: true };
    expect(Object.getOwnPropertyDescriptor(Recast.thaw(Recast.parse(node)), "original")).toMatchObject(
      changeable,
    );
    expect(Object.getOwnPropertyDescriptor(thaw(JSON.parse('{"__proto__":1}')), "__proto__")).toMatchObject(
      changeable,
    );
  });
});

describe.each([
  ["mutable", (value) => value],
  ["frozen", freeze],
])("an untagged instance under the loc of a %s record", (_, seal) => {
  const point = new Point();

  test("is a record if that is the root", () => {
    const source = seal({ loc: seal({ start: point }) });
    expect(structuredCopy(source)).toStrictEqual({ loc: { start: { x: 1 } } });
    expect(equals(source, { loc: { start: new Point() } })).toBe(true);
    expect(hash(source)).toBe(hash({ loc: { start: { x: 1 } } }));
  });

  test("goes by reference if that has no tag and stands lower", () => {
    const data = seal({ loc: point });
    expect(structuredCopy(seal({ data })).data.loc).toBe(point);
    expect(Plain.parse({ type: "a", data }).data.loc).toBe(point);
    expect(Plain.parse({ type: "a", data: seal({ data }) }).data.data.loc).toBe(point);
    expect(equals({ data }, { data: { loc: new Point() } })).toBe(false);
    expect(hash({ data })).not.toBe(hash({ data: { loc: { x: 1 } } }));
  });

  test("is a record if that is a node", () => {
    expect(Plain.parse(seal({ type: "a", loc: { start: point } })).loc).toStrictEqual({ start: { x: 1 } });
  });
});

describe("setting a field", () => {
  const holding = (value) => Plain.parse({ type: "a", value });

  test.each([
    [() => new Date(1), new Date(2)],
    [() => /a/, /a/g],
    [() => [1], new Set([1])],
    [() => ({ 0: 1 }), [1]],
    [() => [], {}],
    [() => ({}), new Map()],
    [() => ({ x: 1 }), new Point()],
  ])("to an equal value is no change, and to a look-alike is one (%#)", (make, other) => {
    const before = holding(make());
    expect(Plain.set(before, [], { value: make() })).toBe(before);
    expect(Plain.set(before, [], { value: other }).value).toStrictEqual(other);
    expect(Plain.set(holding(other), [], { value: make() }).value).toStrictEqual(make());
  });

  test("to a list of another class, along with a second field, takes that class", () => {
    expect(Plain.set(holding([1]), [], { value: Path.of(1), n: 1 }).value).toBeInstanceOf(Path);
    expect(Plain.set(holding(Path.of(1)), [], { value: [1], n: 1 }).value).not.toBeInstanceOf(Path);
  });

  test("to a Map keeps the values that are equal", () => {
    const sizes = (large) => new Map(Object.entries({ small: { px: 1 }, large: { px: large } }));
    const before = holding(sizes(2));
    expect(Plain.set(before, [], { value: sizes(3) }).value.get("small")).toBe(before.value.get("small"));
  });
});

test("a value 20,000 levels deep is copied, loaded and compared", () => {
  let tree = { type: "leaf" };
  for (let level = 0; level < 20_000; level++) tree = { type: "box", items: [tree] };
  expect(equals(structuredCopy(tree), Plain.parse(tree))).toBe(true);
});
