import Ajv07 from "ajv";
import Ajv2020 from "ajv/dist/2020";
import { type } from "arktype";
import fc from "fast-check";
import { defineTree, t } from "kindtree";
import * as core from "kindtree/core";
import { toJsonSchema } from "kindtree/formats";
import { arbitrary } from "kindtree/testing";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { clone, fails, objectsIn } from "../../support/laws";
import { seededDice } from "../../support/rows";
import { Doc, Expr, Form, Js } from "../../support/worlds";

const nested = z.object({ default: z.lazy(() => nested).optional(), $ref: z.literal("#").optional() });

/** Each sort of field and slot, with each modifier, under names that a pointer or a URI would have to escape. */
const kinds = {
  node: {
    mode: t.oneOf("a", 1, true, null),
    size: t.oneOf("s", "m").nullable().default("m"),
    grid: t.list(t.list(t.number({ min: -1 }).nullable())).optional(),
    any: t.unknown(),
    json: t.json().nullable(),
    to: t.ref().optional(),
    items: t.children().max(3).nullable(),
  },
  "a/b~c": {
    only: t.child("a b%c", "constructor").optional().nullable(),
    pair: t.children("é\ud800", "node").min(2),
  },
  "a b%c": { flag: t.boolean(), gone: t.children("old") },
  "é\ud800": { count: t.from(z.number().int().min(0).default(1)), nest: t.from(nested).default({}) },
  constructor: { word: t.from(type("string > 1")).nullable(), maybe: t.from(z.string().optional()) },
  old: {},
};
const options = { id: "id", newId: () => 1, groups: { odd: ["a/b~c", "a b%c"] } };
const fields = {
  node: { any: fc.constantFrom(undefined, 1, [null]) },
  "é\ud800": { count: fc.nat(3), nest: fc.constantFrom({}, { default: { default: {}, $ref: "#" } }) },
  constructor: { word: fc.constantFrom(null, "ab"), maybe: fc.constantFrom(undefined, "") },
};

const cases = [
  ["Doc", Doc],
  ["a page", Doc, { root: "page" }],
  ["a block", Doc, { root: "block" }],
  ["Expr", Expr],
  ["Form", Form],
  ["every field", defineTree(kinds, options).without("old"), { fields }],
  ["a forest", defineTree(kinds, { ...options, forest: true }).without("old"), { fields, root: "odd" }],
];

const VALUES = [null, true, 0, 1, -2, 0.25, 9.5, 10, "", "s", "word", [], [null], [[1]], {}];

/** A copy with one thing taken out, added, or put in another's place. */
function damaged(tree, { pick, below }) {
  const copy = clone(tree);
  const objects = [...objectsIn(copy)];
  const [holder, donor] = [pick(objects), pick(objects)];
  const value = clone(pick([pick(VALUES), donor, pick(Object.values(donor)) ?? null]));
  const key = pick(Object.keys(holder));
  const how = key === undefined ? 0 : below(5);
  if (how === 0)
    holder[Array.isArray(holder) ? holder.length : pick(["extra", ...Object.keys(donor)])] = value;
  else if (how > 2) holder[key] = value;
  else if (Array.isArray(holder)) holder.splice(Number(key), 1);
  else delete holder[key];
  return below(40) ? copy : value;
}

describe.each([
  ["draft-2020-12", Ajv2020],
  ["draft-07", Ajv07],
])("%s", (target, Ajv) => {
  const validatorOf = (Type, root?) =>
    new Ajv({ strict: true }).compile(JSON.parse(JSON.stringify(toJsonSchema(Type, { root, target }))));

  test.each(cases)(
    "ajv and parse agree on generated and damaged trees: %s",
    (_, Type, { root, fields } = {}) => {
      const validate = validatorOf(Type, root);
      const verdicts = { true: 0, false: 0 };
      fc.assert(
        fc.property(arbitrary(Type, { root, fields, maxNodes: 10 }), fc.integer(), (tree, seed) => {
          expect(validate(tree)).toBe(true);
          for (let dice = seededDice(seed), round = 0; round < 20; round++) {
            const value = damaged(tree, dice);
            const { ok, issues } = Type.safeParse(value, { root });
            // JSON Schema cannot express these two.
            if (issues?.every(({ code }) => code === "check-failed" || code === "duplicate-id")) continue;
            expect(validate(value), JSON.stringify({ value, issues })).toBe(ok);
            verdicts[ok]++;
          }
        }),
      );
      expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(20);
    },
  );

  test("what JSON Schema cannot say passes it", () => {
    const Type = defineTree(
      {
        n: {
          even: t.number().check((n) => n % 2 === 0, "even"),
          a: t.from(v.string()),
          b: t.from(z.date()),
          c: t.children(),
        },
      },
      { id: "id" },
    );
    const node = { kind: "n", id: "x", even: 1, a: 1, b: 1 };
    expect(validatorOf(Type)({ ...node, c: [node] })).toBe(true);
    expect(validatorOf(Type)({ ...node, a: undefined })).toBe(false);
  });
});

test("it is plain, names each kind and group once, and has only what the root reaches", () => {
  const Type = core.defineTree(
    {
      page: { title: t.string().default(""), body: t.children("block").min(1) },
      text: { at: t.unknown().default(new Date(0)) },
      rule: {},
      unused: {},
    },
    { groups: { block: ["text", "rule"] } },
  );
  const kind = (name, properties?, ...required) => ({
    type: "object",
    properties: { kind: { type: "string", const: name }, ...properties },
    required: ["kind", ...required],
    additionalProperties: false,
  });
  expect(toJsonSchema(Type, { root: "page" })).toStrictEqual({
    $schema: "https://json-schema.org/draft/2020-12/schema",
    ...kind(
      "page",
      {
        title: { type: "string", default: "" },
        body: { type: "array", items: { $ref: "#/$defs/block" }, minItems: 1 },
      },
      "body",
    ),
    $defs: {
      block: { anyOf: [{ $ref: "#/$defs/text" }, { $ref: "#/$defs/rule" }] },
      text: kind("text", { at: {} }),
      rule: kind("rule"),
    },
  });
});

test("it grows in step with the number of kinds", () => {
  const sizeAt = (length) => {
    const Type = defineTree(
      Object.fromEntries(Array.from({ length }, (_, at) => [`k${at}`, { all: t.children() }])),
    );
    return JSON.stringify(toJsonSchema(Type)).length;
  };
  expect(sizeAt(200) / sizeAt(100)).toBeLessThan(2.1);
});

test("bad arguments are refused", () => {
  fails(() => toJsonSchema(Js), "bad-argument", /described/);
  fails(() => toJsonSchema(Doc, { target: "draft-7" }), "bad-argument", /"draft-07"/);
  fails(() => toJsonSchema(Doc, { root: "pgae" }), "unknown-kind");
  fails(() => toJsonSchema(Doc, { roots: "page" }), "bad-argument", /"root"/);
});
