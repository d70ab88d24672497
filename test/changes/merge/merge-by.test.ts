import fc from "fast-check";
import jsonPatch from "fast-json-patch";
import { defineTree, describeTree, t } from "kindtree";
import { applyPatch, diff, merge } from "kindtree/changes";
import * as rfc6902 from "rfc6902";
import { describe, expect, test } from "vitest";
import { clone, expectPlainAndFrozen, fails } from "../../support/laws";
import { scaled } from "../../support/samples";

const mergeBy = { props: "key", value: "text" };
const kinds = {
  box: { props: t.json().optional(), value: t.string().optional(), other: t.json().optional() },
};
const Box = defineTree(kinds, { mergeBy });
const box = (fields) => ({ kind: "box", ...fields });

function mergeField(Type, field, versions, resolve?) {
  const { tree, conflicts } = merge(
    Type,
    ...versions.map((value) => box(value === undefined ? {} : { [field]: value })),
    { resolve },
  );
  expectPlainAndFrozen(tree);
  expect(JSON.parse(JSON.stringify(conflicts))).toEqual(conflicts);
  return { value: tree[field], conflicts };
}

describe.each([
  ["defined", Box],
  ["described", describeTree({ box: [] }, { mergeBy })],
])("in a %s tree", (_, Type) => {
  test.each([
    [
      { a: 1, b: { c: 1, d: 1 } },
      { a: 2, b: { c: 2, d: 1 } },
      { b: { c: 1 }, a: 1, e: 1 },
      { a: 2, b: { c: 2 }, e: 1 },
    ],
    [undefined, { a: { b: 1 } }, { a: { c: 1 } }, { a: { b: 1, c: 1 } }],
    [{ a: [1] }, { a: [1, 2], b: 1 }, { a: [1, 2] }, { a: [1, 2], b: 1 }],
    [{}, JSON.parse('{"__proto__":{"a":1}}'), { b: 1 }, JSON.parse('{"__proto__":{"a":1},"b":1}')],
  ])("changes to different keys both stay (%#)", (base, ours, theirs, value) => {
    expect(mergeField(Type, "props", [base, ours, theirs])).toEqual({ value, conflicts: [] });
  });

  test("a clash loses only its key, and each is decided on its own", () => {
    const versions = [
      { style: { color: "red", size: 1 }, tags: [] },
      { style: { color: "blue", size: 1 }, tags: ["a"] },
      { style: { size: 2 }, tags: ["b"] },
    ];
    const change = { type: "set", path: [], field: "props" };
    const { value, conflicts } = mergeField(Type, "props", versions);
    expect(value).toEqual({ style: { color: "blue", size: 2 }, tags: ["a"] });
    expect(conflicts.map(({ type, ours, theirs }) => [type, ...ours, ...theirs])).toStrictEqual([
      ["field", { ...change, keys: ["tags"], value: ["a"] }, { ...change, keys: ["tags"], value: ["b"] }],
      [
        "field",
        { ...change, keys: ["style", "color"], value: "blue" },
        { ...change, keys: ["style", "color"] },
      ],
    ]);
    const byKey = ({ ours }) => (ours[0].keys[0] === "tags" ? "ours" : "theirs");
    expect(mergeField(Type, "props", versions, byKey).value).toEqual({ style: { size: 2 }, tags: ["a"] });
    expect(mergeField(Type, "props", versions, () => ({ value: { all: 1 } }))).toMatchObject({
      value: { all: 1 },
      conflicts: [{ winner: "resolved" }, { winner: "resolved" }],
    });
  });

  test.each([
    ["the quick fox", "the slow fox", "the quick dog", "the slow dog"],
    ["a b c", "b c", "a c", "c"],
    ["a b c", "a c", "a b", "a"],
    ["a b", "a", "a x b", "a x"],
    ["a b", "a x b", "a y b", "a x y b"],
    ["a", "x a", "y a", "x y a"],
    ["a b", "a x b!", "a x b", "a x b!"],
    ["f(a b)", "f(b)", "f(a c)", "f(c)"],
    ["a\nb c d", "a\nc d", "a\nb d", "a\nd"],
    ["a b c", "a\nb c", "a B c", "a\nB c"],
    ["世界和平", "你世界和平", "好世界太平", "你好世界太平"],
    ["😀😀", "😁😀", "😀😂", "😁😂"],
    [undefined, "one ", "two", "one two"],
  ])("changes to different words both stay: %j, %j, %j", (base, ours, theirs, value) => {
    expect(mergeField(Type, "value", [base, ours, theirs])).toEqual({ value, conflicts: [] });
  });

  test.each([
    ["a b c d", "a X c d", "a Y Z d e", "a X Z d e", "a Y Z d e"],
    ["a b c", "a c", "A b2 c", "A c", "A b2 c"],
    ["a b c", "a x y z", "a b n c", "a x y z", "a b n c"],
    ["x 😀", "x 😁", "y 😂", "y 😁", "y 😂"],
    ["👍 x", "👍🏽 x", "👍🏿 y", "👍🏽 y", "👍🏿 y"],
    ["a b", "a\nb", "a\tb c", "a\nb c", "a\tb c"],
  ])("a clash loses only those words: %j, %j, %j", (base, ours, theirs, ourWay, theirWay) => {
    expect(mergeField(Type, "value", [base, ours, theirs])).toMatchObject({
      value: ourWay,
      conflicts: [{ type: "field", ours: [{ field: "value", value: ours }], theirs: [{ value: theirs }] }],
    });
    expect(mergeField(Type, "value", [base, ours, theirs], () => "theirs").value).toBe(theirWay);
    expect(mergeField(Type, "value", [base, ours, theirs], () => ({ value: "new" })).value).toBe("new");
  });

  test("other fields, and values of another sort, are whole", () => {
    for (const [field, ...versions] of [
      ["other", {}, { a: 1 }, { b: 1 }],
      ["props", { a: 1 }, undefined, { a: 2 }],
      ["value", "a b", undefined, "a c"],
    ]) {
      const { value, conflicts } = mergeField(Type, field, versions);
      expect([value, conflicts.length, conflicts[0].theirs[0].keys]).toEqual([versions[1], 1, undefined]);
    }
  });
});

test("a blend that fails a check is a conflict, which either side can win", () => {
  const Short = defineTree(
    { box: { value: t.string().check(({ length }) => length < 6, "short") } },
    { mergeBy: { value: "text" } },
  );
  const versions = ["a b", "x a b", "a b y"];
  expect(mergeField(Short, "value", versions)).toMatchObject({
    value: "x a b",
    conflicts: [{ type: "schema", theirs: [{ value: "a b y" }] }],
  });
  expect(mergeField(Short, "value", versions, () => "theirs").value).toBe("a b y");
});

describe("as a property", () => {
  const { record } = fc.letrec((tie) => ({
    record: fc.dictionary(
      fc.constantFrom("a", "b", "x/~", "constructor"),
      fc.oneof({ maxDepth: 2 }, fc.constantFrom(0, 1, null, [0]), tie("record")),
      { noNullPrototype: true },
    ),
  }));

  test("a patch by key gives the same result everywhere", () => {
    fc.assert(
      fc.property(record, record, fc.boolean(), (before, after, guard) => {
        const [a, b] = [box({ props: before }), box({ props: after })];
        const patch = diff(Box, a, b, { guard });
        const target = clone(a);
        expect(rfc6902.applyPatch(target, clone(patch)).filter(Boolean)).toEqual([]);
        for (const result of [
          target,
          applyPatch(Box, a, patch),
          jsonPatch.applyPatch(clone(a), clone(patch.filter(({ op }) => op !== "test"))).newDocument,
        ])
          expect(JSON.parse(JSON.stringify(result))).toEqual(b);
      }),
    );
  });

  test("each changed key is in the result or in a conflict, and nothing else is", () => {
    const leaves = (value, path = "") =>
      typeof value === "object" && value && !Array.isArray(value)
        ? Object.entries(value).flatMap(([key, part]) => leaves(part, `${path}${key}.`))
        : [`${path}=${JSON.stringify(value)}`];
    fc.assert(
      fc.property(record, record, record, (base, ours, theirs) => {
        const { value, conflicts } = mergeField(Box, "props", [base, ours, theirs]);
        const [old, mine, yours, result] = [base, ours, theirs, value].map((version) => leaves(version));
        const isLost = (leaf) =>
          conflicts.some((conflict) => leaf.startsWith(`${conflict.theirs[0].keys.join(".")}.`));
        for (const leaf of new Set([...old, ...mine, ...yours, ...result])) {
          const isOurs = mine.includes(leaf) !== old.includes(leaf) || isLost(leaf);
          expect(result.includes(leaf), leaf).toBe((isOurs ? mine : yours).includes(leaf));
        }
      }),
    );
  });

  test("each changed word is in the result or in a conflict, in order", () => {
    const fates = fc.array(fc.constantFrom("keep", "keep", "keep", "drop", "swap", "add"), {
      minLength: 8,
      maxLength: 8,
    });
    const words = [..."01234567"].map((at) => `w${at}`);
    const revised = (fate, mark) =>
      words.flatMap(
        (word, at) => ({ keep: [word], drop: [], swap: [mark + at], add: [word, mark + at] })[fate[at]],
      );
    fc.assert(
      fc.property(fates, fates, (first, second) => {
        const [ours, theirs] = [revised(first, "o"), revised(second, "t")];
        const { value, conflicts } = mergeField(
          Box,
          "value",
          [words, ours, theirs].map((list) => list.join(" ")),
        );
        const result = value.split(" ").filter(Boolean);
        const isNew = (word) => !words.includes(word);
        const stays = (word) => isNew(word) || (ours.includes(word) && theirs.includes(word));
        expect(result.filter((word) => ours.includes(word) && stays(word))).toEqual(ours.filter(stays));
        expect(result.filter((word) => !isNew(word) && !ours.includes(word))).toEqual([]);
        if (conflicts.length > 0) return void expect(conflicts[0].theirs[0].value).toBe(theirs.join(" "));
        expect(result.filter((word) => theirs.includes(word))).toEqual(theirs.filter(stays));
        expect(result.join(" ")).toBe(value);
        expect(result.every((word) => ours.includes(word) || theirs.includes(word))).toBe(true);
      }),
      { numRuns: scaled(2000) },
    );
  });

  test("any text survives an edit at its end, and no surrogate pair is split", () => {
    const text = fc.string({
      unit: fc.constantFrom("a", "b", " ", "\n", ".", "😀", "😁", "𝒳", "\u200d", "\u0301", "世"),
    });
    fc.assert(
      fc.property(text, text, text, (base, ours, theirs) => {
        expect(mergeField(Box, "value", [base, ours, theirs]).value.isWellFormed()).toBe(true);
        const versions = [`${base} | old`, `${ours} | old`, `${base} | new`];
        expect(mergeField(Box, "value", versions)).toEqual({ value: `${ours} | new`, conflicts: [] });
      }),
      { numRuns: scaled(2000) },
    );
  });
});

test("a patch by key names only the key, and its guards let other keys change", () => {
  const at = (color, size) => box({ props: { style: { color, size } } });
  expect(diff(Box, at("red", 1), at("blue", 1))).toEqual([
    { op: "replace", path: "/props/style/color", value: "blue" },
  ]);
  const patch = diff(Box, at("red", 1), at("blue", 1), { guard: true });
  expect(applyPatch(Box, at("red", 2), patch)).toEqual(at("blue", 2));
  fails(() => applyPatch(Box, at("green", 1), patch), "test-failed");
});

test("records of any depth, and long texts", () => {
  const nest = (props) => {
    for (let level = 0; level < 30_000; level++) props = { in: props };
    return box({ props });
  };
  const [base, ours, theirs] = [{}, { a: 1 }, { b: 1 }].map(nest);
  const { tree, conflicts } = merge(Box, base, ours, theirs);
  expect([conflicts, diff(Box, tree, nest({ a: 1, b: 1 })), diff(Box, base, ours).length]).toEqual([
    [],
    [],
    1,
  ]);

  const words = (mark) => Array.from({ length: 20_000 }, (_, at) => mark + at).join(" ");
  const versions = [`${words("a")} | x`, `${words("b")} | x`, `${words("a")} | y`];
  expect(mergeField(Box, "value", versions).value).toBe(`${words("b")} | y`);
});
