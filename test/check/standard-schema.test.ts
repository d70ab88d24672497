// Fields that zod, valibot or arktype check.
import { type } from "arktype";
import { defineTree, t } from "kindtree";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { expectPlainAndFrozen, fails, leavingAlone } from "../support/laws";
const faults = (result) => result.issues.map(({ code, path }) => `${code} ${path.join("/")}`);

describe("Standard Schema fields", () => {
  const withField = (schema) => defineTree({ list: { items: t.children() }, item: { size: t.from(schema) } });
  const holding = (size) => ({ kind: "list", items: [{ kind: "item", size }] });

  test.each([
    z.object({ sides: z.array(z.number().positive()) }),
    v.object({ sides: v.array(v.pipe(v.number(), v.minValue(1))) }),
    type({ sides: "(number > 0)[]" }),
  ])("report their issues under the right path (%#)", (schema) => {
    const Type = withField(schema);
    const input = holding({ sides: [1, 2] });
    expect(leavingAlone(input, () => Type.parse(input))).toEqual(input);
    expectPlainAndFrozen(Type.parse(input));
    expect(faults(Type.safeParse(holding({ sides: [1, -2] })))).toEqual([
      "invalid-field items/0/size/sides/1",
    ]);
    expect(faults(Type.safeParse(holding(undefined)))).toEqual(["missing-field items/0/size"]);
  });

  test("a node holds the output, which must pass in turn", () => {
    expect(withField(z.string().trim().default("x")).parse(holding(" a ")).items[0].size).toBe("a");
    expect(withField(z.string().default("x")).make.item({}).size).toBe("x");
    expect(
      defineTree({ a: { tags: t.list(t.from(z.string().trim())) } }).make.a({ tags: [" b"] }).tags,
    ).toEqual(["b"]);
    fails(
      () => withField(z.string().transform(Number)).parse(holding("1")),
      "bad-schema",
      /could not be loaded again/,
    );
  });

  test("an index in an issue's path is a number", () => {
    const { issues } = withField(z.object({ sides: z.array(z.number()) })).safeParse(
      holding({ sides: ["a"] }),
    );
    expect(issues[0].path).toEqual(["items", 0, "size", "sides", 0]);
  });

  test("an output that would change on each load is refused", () => {
    fails(() => withField(z.number().transform((n) => n + 1)).parse(holding(1)), "bad-schema");
  });

  test("an output that equals an immutable input leaves that in place", () => {
    const size = Object.freeze({ width: 1 });
    expect(withField(z.object({ width: z.number() })).make.item({ size }).size).toBe(size);
  });

  test("an output that is a class instance goes by reference", () => {
    class Size {
      width = 1;
    }
    const size = new Size();
    const schema = z.union([z.instanceof(Size), z.literal("small").transform(() => size)]);
    expect(withField(schema).make.item({ size: "small" }).size).toBe(size);
  });

  test.each([
    z.string().refine(async () => true),
    v.pipeAsync(
      v.string(),
      v.checkAsync(async () => Promise.reject(new Error())),
    ),
  ])("an async one is refused (%#)", (schema) =>
    fails(() => withField(schema).parse(holding("a")), "bad-schema", /"size" is async/),
  );
});
