// Pairs that `equals` and `hash` might confuse, and hashes that they might remember wrongly.
import { defineTree, describeTree, equals, hash, structuredCopy, t, thaw } from "kindtree";
import { diff } from "kindtree/changes";
import { describe, expect, test } from "vitest";
import { fails } from "../support/laws";

const rows = (n = 0) => Array.from({ length: 50 }, (_, at) => ({ type: "row", at, n }));

class Point {
  x = 1;
}

describe("equals", () => {
  test.each([
    [{ x: 1 }, new Point()],
    [{ type: undefined }, new Date(1)],
    [{ type: undefined, x: 1 }, new Point()],
    [[1], { 0: 1, length: 1 }],
  ])("tells %o from %o in a field", (a, b) => {
    expect([equals({ v: a }, { v: b }), equals({ v: b }, { v: a })]).toEqual([false, false]);
  });

  test("pairs a Map's equal keys by their values", () => {
    const [a, b] = [{}, {}];
    const mapOf = (...keys) => new Map(keys.map((key, at) => [key, at]));
    expect(equals(mapOf(a, b), mapOf(b, a))).toBe(true);
  });

  test("takes Map keys nested 200 deep, and refuses many more", () => {
    const nested = (depth) => Array.from({ length: depth }).reduce((key) => new Map([[key, 1]]), 1);
    expect(equals(nested(200), nested(200))).toBe(true);
    fails(() => equals(nested(210), nested(210)), "limit");
  });

  test("does not take a part that stands again, deeper down, for a cycle", () => {
    const ladder = () => {
      const shared = rows();
      return Array.from({ length: 200 }).reduce((rest) => ({ shared, rest }), null);
    };
    expect(equals(ladder(), ladder())).toBe(true);
  });
});

describe("hash", () => {
  test("depends on the order of a list, and on bytes that are no text", () => {
    expect(hash([1, 2])).not.toBe(hash([2, 1]));
    expect(hash(Buffer.of(0xfe))).not.toBe(hash(Buffer.of(0xff)));
  });

  test("of what goes by reference stays the same when that changes", () => {
    let count = 0;
    for (const held of [new Point(), () => {}]) {
      held.toString = () => `${count++}`;
      expect(hash({ held })).toBe(hash({ held }));
    }
  });

  test("of a large mutable value follows its changes", () => {
    const value = { rows: rows() };
    const before = hash(value);
    value.rows[7].n = 1;
    expect(hash(value)).not.toBe(before);
  });

  test("of a large immutable value goes by the names that each call ignores", () => {
    const value = structuredCopy(rows());
    for (const ignore of [[], ["n"], ["at"], []])
      expect(hash(value, { ignore })).toBe(hash(rows(), { ignore }));
  });

  test("of a large immutable tree goes by the meta of the type that is asked", () => {
    const types = ["n", "at"].map((name) => describeTree({ _: ["items"] }, { tag: "type", meta: [name] }));
    const tree = structuredCopy({ type: "table", items: rows() });
    for (const Type of types) expect(Type.hash(tree)).toBe(Type.hash(thaw(tree)));
    expect(hash(tree)).toBe(hash(thaw(tree)));
  });
});

test("the plain hash counts the meta of a loaded tree", () => {
  const Ast = describeTree({ _: ["items"] }, { tag: "type", meta: ["start"] });
  expect(hash(Ast.parse({ type: "a", start: 1 }))).toBe(hash({ type: "a", start: 1 }));
});

test("a slot that is a getter counts, in an instance that has its own tag", () => {
  const Ast = describeTree({ _: ["items"] }, { tag: "type" });
  class Block {
    type = "block";
    get items() {
      return [{ type: "leaf" }];
    }
  }
  const plain = { type: "block", items: [{ type: "leaf" }] };
  expect(Ast.equals(new Block(), plain)).toBe(true);
  expect(Ast.hash(new Block())).toBe(Ast.hash(plain));
});

describe("an edit of meta alone", () => {
  test("is no change if a defined tree's meta is equal", () => {
    const Word = defineTree({ word: { at: t.unknown() } }, { meta: ["at"] });
    const word = Word.make.word({ at: { date: new Date(1) } });
    expect(Word.set(word, [], { at: { date: new Date(1) } })).toBe(word);
  });

  test("is a change if it adds a record that holds only meta", () => {
    const Ast = describeTree({ _: ["items"] }, { tag: "type", meta: [["extra", "paren"]] });
    const before = Ast.parse({ type: "a" });
    const after = Ast.set(before, [], { extra: { paren: 4 } });
    expect(after).toEqual({ type: "a", extra: { paren: 4 } });
    expect(diff(Ast, before, after)).toEqual([]);
  });
});

test("a cycle through a Map is refused, with a path into that Map", () => {
  const value = { map: new Map() };
  value.map.set("back", value);
  for (const look of [structuredCopy, hash]) expect(fails(() => look(value), "cycle").path[0]).toBe("map");
});
