// Copying and comparing put their calls off every 64 levels. Nothing may depend on where that falls.
import { isDeepStrictEqual } from "node:util";
import { produce } from "immer";
import { equals, structuredCopy, thaw } from "kindtree";
import { treeMatchers } from "kindtree/testing";
import { describe, expect, test } from "vitest";
import { clone, deepFreeze, expectPlainAndFrozen, fails, leavingAlone, objectsIn } from "../support/laws";

class Position {
  line = 1;
}

/** Wraps a value in records and lists by turns, each with an object before and after it. */
function bury(value, depth) {
  for (let level = depth; level > 0; level--)
    value = level % 2 ? { before: { level }, in: value, after: { level } } : [{ level }, value, { level }];
  return value;
}

const pathTo = (depth) => Array.from({ length: depth }, (_, at) => (at % 2 ? 1 : "in"));
const dig = (value, depth) => pathTo(depth).reduce((holder, key) => holder[key], value);

describe.each([61, 62, 63, 64, 65, 127, 128, 129])("at %i levels", (depth) => {
  const awkward = () => ({
    ["__proto__"]: { a: [1] },
    map: new Map([["key", { b: [2] }]]),
    set: new Set([{ c: [3] }]),
    date: new Date(4),
  });

  test("a copy has the same contents, in the same order", () => {
    const input = bury(awkward(), depth);
    for (const copy of [structuredCopy(input), thaw(input)]) {
      expect(isDeepStrictEqual(copy, input)).toBe(true);
      expect(JSON.stringify(copy)).toBe(JSON.stringify(input));
      expect(dig(copy, depth).map.get("key")).not.toBe(dig(input, depth).map.get("key"));
      expect(equals(copy, input)).toBe(true);
    }
  });

  test("a mutable leaf makes its frozen ancestors new, and nothing else", () => {
    const leaf = {};
    const input = bury(leaf, depth);
    for (const object of objectsIn(input)) if (object !== leaf) Object.freeze(object);
    const copy = leavingAlone(input, () => structuredCopy(input));
    expectPlainAndFrozen(copy);
    const olds = objectsIn(input);
    expect([...objectsIn(copy)].filter((object) => !olds.has(object)).length).toBe(depth + 1);
    expect(structuredCopy(deepFreeze(input))).toBe(input);
  });

  test("a draft is copied as it stands", () => {
    produce(deepFreeze(bury({ n: 1 }, depth)), (draft) => {
      dig(draft, depth).n = 2;
      expect(structuredCopy(draft)).toEqual(bury({ n: 2 }, depth));
    });
  });

  test("an instance is a record under `loc`, and only there", () => {
    const make = (other) => bury({ type: "a", loc: { start: new Position() }, other: [other] }, depth);
    const other = new Position();
    const node = dig(structuredCopy(make(other)), depth);
    expect(node.loc).toStrictEqual({ start: { line: 1 } });
    expect(node.other[0]).toBe(other);
    expect([equals(make(other), make(other)), equals(make(other), make(new Position()))]).toEqual([
      true,
      false,
    ]);
  });

  test("the first difference is the first in document order", () => {
    const a = bury({ first: { n: 1 }, second: 1 }, depth);
    const b = clone(a);
    Object.assign(dig(b, depth), { first: { n: 2 }, second: 2 });
    b.after = 0;
    expect(treeMatchers.toEqualTree(a, b).message()).toMatch(/\.first\.n\n/);
  });

  test("a difference after a deep part is found", () => {
    const a = bury(1, depth);
    expect(treeMatchers.toEqualTree(a, { ...clone(a), after: 0 }).message()).toMatch(/differ at after\n/);
  });

  test("a cycle is named where it closes", () => {
    const looped = () => {
      const root = bury({}, depth);
      dig(root, depth).back = root;
      return root;
    };
    for (const action of [structuredCopy, thaw, (root) => equals(root, looped())])
      expect(fails(() => action(looped()), "cycle").path).toEqual([...pathTo(depth), "back"]);
  });
});

test("what a program has added to Object.prototype is neither copied nor compared", () => {
  let copies, isEqual;
  Object.prototype.added = { n: 1 };
  try {
    copies = [structuredCopy({ a: {} }), thaw({ a: {} })];
    isEqual = equals({ added: Object.prototype.added }, {});
  } finally {
    delete Object.prototype.added;
  }
  expect(copies).toStrictEqual([{ a: {} }, { a: {} }]);
  expect(isEqual).toBe(false);
});
