import { Ajv } from "ajv";
import fc from "fast-check";
import { defineTree, t } from "kindtree";
import { standardSchema, toJsonSchema } from "kindtree/formats";
import { expect, test } from "vitest";
import { z } from "zod";
import { fails } from "../../support/laws";
import { RUNS } from "../../support/samples";
import { Doc, sample } from "../../support/worlds";

const target = { target: "draft-07" };
const strictOf = (Type, root?) => standardSchema(Type, { strict: true, root })["~standard"];

const kinds = {
  box: {
    items: t.children().max(2),
    head: t.child("leaf").optional().describe("On top."),
    tail: t.child().nullable(),
  },
  leaf: {
    size: t.number({ min: 1, max: 5, integer: true }).default(2),
    note: t.string().nullable().optional(),
    mode: t.oneOf("a", 1, null).default("a"),
    points: t.list(t.object({ x: t.number().optional(), on: t.boolean().default(true) })).optional(),
    color: t.from(z.object({ name: z.enum(["red", "blue"]) }).optional()),
  },
};

/** A value that fits a strict schema, by a naive reading of it. */
function valueFor(schema, document, below, depth = 0) {
  const of = (inner) => valueFor(inner, document, below, depth + 1);
  const pick = (items) => (depth > 14 ? items.at(-1) : items[below(items.length)]);
  if (schema.$ref) return of(document.definitions[schema.$ref.split("/")[2]]);
  if (schema.anyOf) return of(pick(schema.anyOf));
  if (schema.enum) return pick(schema.enum);
  if (schema.type === "object") {
    expect([schema.required, schema.additionalProperties]).toEqual([Object.keys(schema.properties), false]);
    return Object.fromEntries(Object.entries(schema.properties).map(([key, inner]) => [key, of(inner)]));
  }
  if (schema.type === "array") return Array.from({ length: below(3) }, () => of(schema.items));
  return (
    schema.const ??
    { null: null, string: "s", boolean: false, number: 0.5, integer: schema.maximum }[schema.type]
  );
}

test.each([{}, { id: "id" }, { id: "id", forest: true }])(
  "what fits the strict schema loads (%j)",
  (options) => {
    const Type = defineTree(kinds, options);
    const { jsonSchema, validate } = strictOf(Type);
    const document = jsonSchema.input(target);
    const [fits, fitsOutput] = [document, jsonSchema.output(target)].map((schema) =>
      new Ajv({ allowUnionTypes: true }).compile(schema),
    );
    fc.assert(
      fc.property(fc.infiniteStream(fc.nat()), (numbers) => {
        const given = valueFor(document, document, (count) => numbers.next().value % count);
        const { value, issues } = validate(given);
        expect([fits(given), issues, fitsOutput(value)]).toEqual([true, undefined, true]);
      }),
      { numRuns: RUNS },
    );
  },
);

test("`null` stands for absent only where it is no value", () => {
  const tree = {
    kind: "leaf",
    size: null,
    note: null,
    mode: null,
    points: [{ x: null, on: null }],
    color: null,
  };
  expect(strictOf(defineTree(kinds)).validate({ tree })).toStrictEqual({
    value: { kind: "leaf", size: 2, note: null, mode: null, points: [{ on: true }] },
  });
});

test("ids are left out unless the type has references", () => {
  const Linked = defineTree({ n: { link: t.object({ to: t.ref() }) } }, { id: "id" });
  expect(strictOf(Doc, "text").jsonSchema.input(target).definitions.text.required).toEqual([
    "kind",
    "value",
    "bold",
  ]);
  expect(strictOf(Linked).jsonSchema.input(target).definitions.n.required).toEqual(["kind", "id", "link"]);
  expect(strictOf(Linked).validate({ tree: { kind: "n", link: { to: "a" } } }).issues).toMatchObject([
    { path: ["tree", "id"] },
  ]);
});

test.each([
  t.json(),
  t.list(t.unknown()),
  t.from(z.date()),
  t.from(z.record(z.string(), z.string())),
  t.from(z.object({ x: z.number().optional() })),
  t.from(z.tuple([z.string()])),
])("a field that strict mode cannot express is refused by name, if the root can reach it (%#)", (field) => {
  const Type = defineTree({ odd: { box: t.object({ field }) }, plain: {} });
  fails(() => strictOf(Type), "bad-schema", '"odd.box.field"');
  expect(strictOf(Type, "plain").validate({ tree: { kind: "plain" } })).toEqual({ value: { kind: "plain" } });
});

test("without `strict`, it is `toJsonSchema` and `safeParse`", () => {
  const { jsonSchema, validate } = standardSchema(Doc, { root: "page" })["~standard"];
  expect(jsonSchema.input(target)).toEqual(toJsonSchema(Doc, { root: "page", ...target }));
  expect(validate(sample())).toEqual({ value: sample() });
  expect(validate(sample().children[0]).issues).toMatchObject([{ code: "wrong-kind" }]);
  expect(strictOf(Doc).validate(sample()).issues).toHaveLength(1);
});

test("a description is in both schemas", () => {
  const Type = defineTree(kinds);
  for (const { definitions } of [toJsonSchema(Type, target), strictOf(Type).jsonSchema.input(target)])
    expect(definitions.box.properties.head.description).toBe("On top.");
});

test("an `$id` or an `$anchor` in a field's schema may be used by several kinds", () => {
  const document = {
    type: "object",
    properties: {
      color: {
        $id: "urn:example:color",
        anyOf: [{ type: "string" }, { type: "array", items: { $ref: "#" } }],
      },
      size: { $anchor: "size", type: "number" },
      shade: { $ref: "urn:example:color" },
      width: { $ref: "#size" },
    },
  };
  const field = () =>
    t.from({
      "~standard": {
        version: 1,
        vendor: "test",
        validate: (value) => ({ value }),
        jsonSchema: { input: () => document },
      },
    });
  const fits = new Ajv().compile(
    toJsonSchema(defineTree({ dot: { style: field() }, line: { style: field() } }), target),
  );
  const styles = [{ shade: [["red"]], width: 1 }, { shade: [{}] }, { width: "1" }];
  expect(styles.map((style) => fits({ kind: "line", style }))).toEqual([true, false, false]);
});
