// Class instances, subclasses of built-ins, the order of a Map or a Set, and numbers too large for JSON.
import { defineTree, equals, hash, structuredCopy, t } from "kindtree";
import { applyPatch, commit, createHistory, diff, merge } from "kindtree/changes";
import { describe, expect, test } from "vitest";
import { fails } from "../support/laws";
import { Md } from "../support/worlds";

const Cell = defineTree({ cell: { value: t.unknown() } });
const cell = (value) => Cell.make.cell({ value });

describe("values", () => {
  class Secret {
    #value;
    constructor(value) {
      this.#value = value;
    }
    get value() {
      return this.#value;
    }
  }

  test.each([
    (n) => new URL(`https://example.com/${n}`),
    (n) => new Error(`${n}`),
    (n) => Object.assign(new Error(`${n}`), { type: "tagged" }),
    (n) => Uint8Array.of(n).buffer,
    (n) => new Secret(n),
  ])("an object whose keys do not show its state goes by reference, at the root too (%#)", (make) => {
    const value = make(1);
    expect([equals(value, make(2)), equals([value], [make(2)]), equals(value, value)]).toEqual([
      false,
      false,
      true,
    ]);
    expect(structuredCopy(value)).toBe(value);
    expect(cell(value).value).toBe(value);
  });

  test.each([Map, Set, Date, RegExp, Array])("an instance of a subclass of %o keeps its class", (Base) => {
    class Heir extends Base {}
    const value = Base === Date ? new Heir(0) : new Heir();
    expect(cell(value).value).toBeInstanceOf(Heir);
    expect(structuredCopy([value])[0]).toBeInstanceOf(Heir);
    if (Base === Array) return;
    const plain = Base === Date ? new Base(0) : new Base();
    expect(Cell.set(cell(plain), [], { value }).value).toBe(value);
    expect(Cell.set(cell(value), [], { value: plain }).value).not.toBeInstanceOf(Heir);
    expect(equals(value, Object.assign(plain, { zone: "Asia/Tokyo" }))).toBe(false);
  });

  test.each([(keys) => new Set(keys), (keys) => new Map([...keys].map((key) => [key, { key }]))])(
    "a new order of a Map or a Set is a change (%#)",
    (make) => {
      const [before, value] = [cell({ inner: make("ba") }), { inner: make("ab") }];
      const after = cell(value);
      for (const result of [
        Cell.set(before, [], { value }),
        Cell.produce(before, (draft) => void (draft.value = value)),
        Cell.replace(before, [], after),
        Cell.rewrite(before, () => after),
        Cell.share(before, after),
        structuredCopy(before, () => after),
        applyPatch(Cell, before, diff(Cell, before, after)),
        merge(Cell, before, before, after).tree,
        commit(createHistory(before), after).present,
      ])
        expect([...result.value.inner.keys()]).toEqual(["a", "b"]);
      expect(Cell.set(before, [], { value: { inner: make("ba") } })).toBe(before);
      expect([equals(before, after), hash(before) === hash(after)]).toEqual([true, true]);
    },
  );

  test.each(["1e400", "-1E+400", `1${"0".repeat(400)}.5`, "[17976931348623159e292]"])(
    "%s is no number",
    (number) => {
      fails(() => Md.decode(`{"type":"n","v":${number}}`), "invalid-json", /too large/);
      expect(Md.decode('{"type":"1e400","v":1e308}').v).toBe(1e308);
    },
  );
});
