import { isDeepStrictEqual } from "node:util";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { enableMapSet, produce } from "immer";
import { equals, hash, structuredCopy, thaw } from "kindtree";
import { describe, expect, test } from "vitest";
import {
  clone,
  deepFreeze,
  expectPlainAndFrozen,
  fails,
  leavingAlone,
  objectsIn,
  watchedBallast,
} from "../support/laws";
import { FUZZ_RUNS } from "../support/samples";
import { parseJs } from "../support/worlds";

// Few distinct values, so that equal pairs are common.
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(0, -0, 1, NaN, "", "1", null, undefined, true, 1n),
    fc.array(tie("value"), { maxLength: 2 }),
    fc.dictionary(fc.constantFrom("a", "b", "__proto__", "constructor"), tie("value"), {
      maxKeys: 3,
      noNullPrototype: true,
    }),
  ),
}));

/** The naive model of equality: one canonical text for each value. */
function canonical(item, ignore = []) {
  if (Array.isArray(item)) return `[${item.map((part) => canonical(part, ignore))}]`;
  if (typeof item !== "object" || item === null) return `${typeof item} ${item}`;
  const entries = Object.entries(item).filter(([key, part]) => part !== undefined && !ignore.includes(key));
  return `{${entries.map(([key, part]) => `${key}:${canonical(part, ignore)}`).sort()}}`;
}

function doubled(times, leaf = 1) {
  let node = { kind: "num", value: leaf };
  for (let count = 0; count < times; count++) node = { kind: "add", left: node, right: node };
  return node;
}

describe("against naive models", () => {
  test("equals and hash", () => {
    let equalPairs = 0;
    fc.assert(
      fc.property(value, value, fc.subarray(["a", "b"]), fc.boolean(), (a, b, ignore, isFrozen) => {
        if (isFrozen) deepFreeze([a, b]);
        const expected = canonical(a, ignore) === canonical(b, ignore);
        equalPairs += Number(expected);
        expect(equals(a, b, { ignore })).toBe(expected);
        expect(hash(a, { ignore }) === hash(b, { ignore })).toBe(expected);
        expect(equals(a, clone(a))).toBe(true);
        expect(Number.isSafeInteger(hash(a))).toBe(true);
      }),
      { numRuns: FUZZ_RUNS },
    );
    expect(equalPairs).toBeGreaterThan(0);
  });

  test("structuredCopy shares the deeply frozen parts and copies the rest", () => {
    fc.assert(
      fc.property(value, fc.infiniteStream(fc.boolean()), (input, coins) => {
        for (const object of objectsIn(input)) if (coins.next().value) Object.freeze(object);
        const copy = structuredCopy(input);
        expect(isDeepStrictEqual(copy, input)).toBe(true);
        expectPlainAndFrozen(copy);
        const kept = objectsIn(copy);
        for (const object of objectsIn(input))
          expect(kept.has(object)).toBe([...objectsIn(object)].every(Object.isFrozen));
        expect(structuredCopy(copy)).toBe(copy);
      }),
      { numRuns: FUZZ_RUNS / 2 },
    );
  });

  test("thaw shares and freezes nothing", () => {
    fc.assert(
      fc.property(value, (input) => {
        const copy = thaw(structuredCopy(input));
        expect(isDeepStrictEqual(copy, input)).toBe(true);
        expect([...objectsIn(copy)].some(Object.isFrozen)).toBe(false);
      }),
    );
  });

  test("omit", () => {
    fc.assert(
      fc.property(value, fc.boolean(), (input, isCopied) => {
        const copy = structuredCopy(isCopied ? structuredCopy(input) : input, { omit: ["a"] });
        expect(canonical(copy)).toBe(canonical(input, ["a"]));
      }),
    );
  });
});

describe("structuredCopy", () => {
  test("copies a shallowly frozen input, whose later changes then go unseen", () => {
    const input = Object.freeze({ kind: "box", items: [{ n: 1 }] });
    const copy = leavingAlone(input, () => structuredCopy(input));
    const before = hash(input);
    input.items[0].n = 2;
    expect(copy.items[0].n).toBe(1);
    expect(hash(input)).not.toBe(before);
  });

  test("with a recipe, shares what is untouched and leaves assigned values alone", () => {
    const first = structuredCopy({ a: { n: 1 }, b: { n: 2 }, list: [{ n: 3 }, { n: 4 }] });
    const given = { n: 5 };
    const second = leavingAlone(given, () =>
      structuredCopy(first, (draft) => void draft.list.unshift(given)),
    );
    expect(second.list).toEqual([{ n: 5 }, { n: 3 }, { n: 4 }]);
    expect(second.a).toBe(first.a);
    expect(second.list[2]).toBe(first.list[1]);
    expectPlainAndFrozen(second);
    expect(structuredCopy(first, () => ({ ...first, b: { n: 9 } })).a).toBe(first.a);
  });

  test("a change that is taken back is no change", () => {
    const first = structuredCopy({ a: { n: 1 }, b: { n: 2 } });
    const there = (draft) => void ([draft.a.n, draft.a.n] = [7, 1]);
    expect(structuredCopy(first, there)).toBe(first);
    expect(structuredCopy(first, (draft) => void (there(draft), draft.b.n++)).a).toBe(first.a);
  });

  test("items that were changed back keep their identity, in place or shifted", () => {
    const first = structuredCopy({ list: ["a", "b", "c"].map((name) => ({ name, tags: [name] })), n: 0 });
    const touch = (draft) => draft.list.forEach((item) => item.tags.push(item.tags.pop()));
    expect(structuredCopy(first, (draft) => void (touch(draft), draft.n++)).list).toBe(first.list);
    const { list } = structuredCopy(first, (draft) => void (touch(draft), draft.list.reverse().shift()));
    expect(list.map((item) => first.list.indexOf(item))).toEqual([1, 0]);
  });

  test("a value that has been seen is not looked into again", () => {
    const { watch, ballast } = watchedBallast();
    const first = structuredCopy({ ballast, n: 0 });
    hash(first);
    watch.reads = 0;
    const second = produce(first, (draft) => void draft.n++);
    expect([structuredCopy(second) === second, equals(first, second), hash(first) === hash(second)]).toEqual([
      true,
      false,
      false,
    ]);
    expect(watch.reads).toBeLessThan(10);
  });

  test("refuses bad recipes and options, and lets the recipe's own error through", () => {
    fails(() => structuredCopy({}, async () => {}), "bad-recipe", /async/);
    fails(() => structuredCopy({}, async () => Promise.reject(new Error("late"))), "bad-recipe");
    fails(() => structuredCopy({ n: 1 }, (draft) => draft.n++), "bad-recipe", /braces/);
    fails(() => structuredCopy(1, () => {}), "bad-recipe");
    fails(() => structuredCopy({}, { omit: "parent" }), "bad-argument", /omit/);
    expect(() => structuredCopy({}, () => JSON.parse("{"))).toThrow(SyntaxError);
  });

  test("takes a snapshot of a draft", () => {
    const base = structuredCopy({ a: { n: 1 }, list: [{ n: 2 }, { n: 3 }] });
    let snapshot;
    produce(base, (draft) => {
      expect(structuredCopy(draft)).toBe(base);
      draft.list[0].n = 5;
      snapshot = structuredCopy(draft);
      expect(hash(draft)).toBe(hash(snapshot));
      expect(equals(draft, snapshot)).toBe(true);
      expect(thaw(draft)).toEqual(snapshot);
      draft.list[0].n = 6;
    });
    expect(snapshot).toEqual({ a: { n: 1 }, list: [{ n: 5 }, { n: 3 }] });
    expect(snapshot.a).toBe(base.a);
    expect(snapshot.list[1]).toBe(base.list[1]);
  });

  test("turns acorn's instances into plain objects, and edits each place of a node on its own", () => {
    const ast = parseJs("import { a } from 'm'; x = [/r/giu, 10n, , a];", { locations: true });
    const specifier = ast.body[0].specifiers[0];
    expect(specifier.local).toBe(specifier.imported);
    const copy = leavingAlone(ast, () =>
      structuredCopy(ast, (draft) => void (draft.body[0].specifiers[0].local.name = "b")),
    );
    expectPlainAndFrozen(copy);
    expect(copy.body[0].specifiers[0].imported.name).toBe("a");
    const [regex, big, hole] = copy.body[1].expression.right.elements;
    expect([regex.value, big.value, hole]).toEqual([/r/giu, 10n, null]);
    expect(regex.value).not.toBe(ast.body[1].expression.right.elements[0].value);
    expect(equals(structuredCopy(ast), ast)).toBe(true);
    expect(hash(structuredCopy(ast))).toBe(hash(ast));
  });
});

describe("built-in and foreign objects", () => {
  const cases = {
    Date: (n) => new Date(n),
    RegExp: (n) => new RegExp("a", n ? "g" : ""),
    Map: (n) =>
      new Map([
        ["k", { n }],
        ["j", 1],
      ]),
    "Map key": (n) => new Map([[`k${n}`, 1]]),
    "Map with object keys": (n) =>
      new Map([
        [{ k: 1 }, n],
        [{ k: 2 }, 5],
      ]),
    Set: (n) => new Set([n, "x"]),
    "Set size": (n) => new Set([0, n]),
    "Set of one object": (n) => new Set([{ n }]),
    "Set of objects": (n) => new Set([{ n }, { n: 7 }]),
    Float64Array: (n) => Float64Array.of(NaN, n),
    "typed array's type": (n) => (n ? Uint8Array : Int8Array).of(1, n),
    Buffer: (n) => Buffer.from([n]),
  };
  test.each(Object.entries(cases))("%s goes by content", (_, make) => {
    const input = { field: make(0) };
    for (const copy of [structuredCopy(input), thaw(input)]) {
      expect(copy.field).not.toBe(input.field);
      expect(copy.field).toEqual(input.field);
      expect([equals(copy, input), hash(copy) === hash(input)]).toEqual([true, true]);
    }
    const copy = structuredCopy(input);
    expect(structuredCopy(copy)).toBe(copy);
    expect(equals(input, { field: make(1) })).toBe(false);
    expect(hash(input)).not.toBe(hash({ field: make(1) }));
  });

  test("the order of a Map or a Set does not count, but the type of a typed array does", () => {
    const entries = [
      [{ a: 1 }, 1],
      [{ a: 2 }, 2],
      ["k", 3],
    ];
    for (const Collection of [Map, Set]) {
      const [a, b] = [new Collection(entries), new Collection(clone(entries).reverse())];
      expect([equals(a, b), hash(a) === hash(b)]).toEqual([true, true]);
    }
    expect(equals(Uint8Array.of(1), Int8Array.of(1))).toBe(false);
    expect(equals([1], { 0: 1, length: 1 })).toBe(false);
  });

  test("a Map can be edited through a draft", () => {
    enableMapSet();
    const first = structuredCopy({ map: new Map([["k", { n: 1 }]]) });
    const second = structuredCopy(first, (draft) => void draft.map.get("k").n++);
    expect([first, second].map(({ map }) => map.get("k").n)).toEqual([1, 2]);
  });

  test("functions and untagged instances go by reference", () => {
    class Point {
      x = 1;
    }
    const input = { point: new Point(), run() {}, view: new DataView(new ArrayBuffer(1)) };
    const copy = structuredCopy(input);
    expect(copy.point).toBe(input.point);
    expect(Object.isFrozen(input.point)).toBe(false);
    expect([equals(copy, input), hash(copy) === hash(input)]).toEqual([true, true]);
    expect(equals(input, { ...input, point: new Point() })).toBe(false);
    expect(structuredCopy(new Point())).toStrictEqual({ x: 1 });
  });

  test("an untagged instance is a record only at the root and under a node's loc", () => {
    class Spot {
      line = 1;
    }
    const holders = [
      (spot) => spot,
      (spot) => ({ loc: spot }),
      (spot) => [{ type: "a", loc: { ends: [spot] } }],
      (spot) => [{ loc: spot }],
      (spot) => ({ type: "a", at: spot }),
    ];
    holders.forEach((hold, at) => {
      const [value, plain] = [hold(new Spot()), hold({ line: 1 })];
      expect([
        equals(value, plain),
        hash(value) === hash(plain),
        isDeepStrictEqual(structuredCopy(value), plain),
      ]).toEqual(Array(3).fill(at < 3));
    });
  });

  test("a __proto__ key is data, and inherited keys are none", () => {
    const input = JSON.parse('{ "__proto__": { "n": 1 }, "b": { "__proto__": 2 } }');
    for (const copy of [structuredCopy(input), thaw(input)])
      expect(JSON.stringify(copy)).toBe(JSON.stringify(input));
    const heir = Object.assign(Object.create({ inherited: 1 }), { own: 2 });
    expect([structuredCopy(heir), equals(heir, { own: 2 }), equals({ own: 2 }, heir)]).toEqual([
      { own: 2 },
      true,
      true,
    ]);
  });

  test("records are compared by their own keys, in any order and from either side", () => {
    const withKeys = (prototype, entries) =>
      Object.assign(Object.create(prototype), Object.fromEntries(entries));
    const entries = fc.uniqueArray(
      fc.tuple(fc.constantFrom("type", "id", "children", "n", "toString"), fc.constantFrom(1, 2, undefined)),
      { selector: ([key]) => key },
    );
    const prototypes = fc.constantFrom(null, Object.prototype, { type: 1, id: 1, children: 1, n: 1 });
    const defined = (list) => new Map(list.filter(([, value]) => value !== undefined));
    const pairs = fc.oneof(
      fc.tuple(entries, entries),
      entries.chain((list) => fc.tuple(fc.shuffledSubarray(list), fc.shuffledSubarray(list))),
    );
    fc.assert(
      fc.property(pairs, prototypes, prototypes, ([left, right], one, other) => {
        expect(equals(withKeys(one, left), withKeys(other, right))).toBe(
          isDeepStrictEqual(defined(left), defined(right)),
        );
      }),
      { numRuns: 1000 },
    );
  });

  test("a hidden key does not stand in for a listed one of another value", () => {
    const hidden = Object.defineProperty({ type: "a" }, "n", { value: 1 });
    const listed = { type: "a", n: 2 };
    expect([equals(hidden, listed), equals(listed, hidden)]).toEqual([false, false]);
  });

  test("undefined counts as absent, and the keys of a record or a Map count", () => {
    expect([
      equals({ a: 1, b: undefined }, { a: 1 }),
      hash({ a: 1, b: undefined }) === hash({ a: 1 }),
    ]).toEqual([true, true]);
    expect([equals({ a: 1 }, { b: 1 }), equals({ a: 1, b: 2 }, { a: 1 })]).toEqual([false, false]);
    expect(
      hash(
        new Map([
          ["a", 1],
          ["b", 2],
        ]),
      ),
    ).not.toBe(
      hash(
        new Map([
          ["a", 2],
          ["b", 1],
        ]),
      ),
    );
  });

  test("objects of another realm, or with no prototype, are records", () => {
    const other = runInNewContext("({ a: [{ n: 1 }], when: new Date(5) })");
    const bare = Object.assign(Object.create(null), { a: [{ n: 1 }], when: new Date(5) });
    expect(equals({ field: other }, { field: bare })).toBe(true);
    expect(structuredCopy({ field: other }).field.a[0]).not.toBe(other.a[0]);
  });

  test("a hash is the same in every process", () => {
    expect(hash({ kind: "text", value: "Hi", marks: [1, null] })).toMatchInlineSnapshot(`7641075993899870`);
  });
});

describe("shared parts and cycles", () => {
  test("a value doubled 60 times", () => {
    const [a, b] = [doubled(60), doubled(60)];
    const copy = structuredCopy(a);
    expect([equals(copy, b), equals(a, doubled(60, 2))]).toEqual([true, false]);
    expect(hash(copy)).toBe(hash(b));
    expect(hash(a)).not.toBe(hash(doubled(60, 2)));
    expect(equals(structuredCopy(copy, { omit: ["value"] }), b, { ignore: ["value"] })).toBe(true);
  });

  test("thaw gives each place of a node its own copy", () => {
    const copy = thaw(doubled(8));
    expect(objectsIn(copy).size).toBe(511);
  });

  const looped = () => {
    const root = { type: "a", body: [{ type: "b" }] };
    root.body[0].parent = root;
    return root;
  };

  test.each([structuredCopy, thaw, hash, (root) => equals(root, looped())])(
    "a cycle is named where it closes",
    (action) => {
      const error = fails(() => action(looped()), "cycle", /back to the root.*`omit`.*`ignore`/);
      expect(error.path).toEqual(["body", 0, "parent"]);
    },
  );

  test("omit and ignore get past a cycle, also a frozen one", () => {
    expect(structuredCopy(looped(), { omit: ["parent"] })).toEqual({ type: "a", body: [{ type: "b" }] });
    const ignore = ["parent"];
    expect(equals(looped(), looped(), { ignore })).toBe(true);
    expect(hash(deepFreeze(looped()), { ignore })).toBe(hash(looped(), { ignore }));
  });

  test("a cycle through Sets is an error too", () => {
    const knot = () => {
      const set = new Set([{ n: 1 }]);
      return set.add({ set });
    };
    fails(() => structuredCopy(knot()), "cycle");
    fails(() => equals(knot(), knot()), "limit");
  });
});
