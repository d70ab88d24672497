// A fast-check generator for each data field, made from its spec or given by the user.

import * as fc from "fast-check";
import { checkField } from "../check/field";
import { fail, issuesOf, show, type Path } from "../error";
import type { FieldSpec } from "../shape/kind";
import type { Schema } from "../shape/schema";
import { holdsRefs, type Spec } from "../shape/spec";

/** How one data field of one kind gets its values. */
export interface FieldSource {
  readonly name: string;
  readonly spec: Spec;
  readonly arbitrary: fc.Arbitrary<unknown>;
  /** Shrinks a value that was not drawn, as in a user's example. It may be longer than any that is. */
  readonly shrinker: fc.Arbitrary<unknown>;
  /** Whether its values are numbers that stand for ids, which are known only as a tree grows. */
  readonly picksIds: boolean;
}

/** After this many invalid values in a row, a generator counts as unable to satisfy its field. */
const MAX_MISSES = 2000;

const SHORT = { maxLength: 4 };

/** `given` is the user's own generator for the field, if there is one. */
export function sourceOf(
  schema: Schema,
  kind: unknown,
  { name, spec }: FieldSpec,
  given: unknown,
): FieldSource {
  const path: Path = [String(kind), name];
  const giveUp = (why: string): never =>
    fail(
      "cannot-generate",
      `${why} Give a generator of valid values: fields: { ${show(kind)}: { ${show(name)}: … } }.`,
      path,
    );
  const picksIds = given === undefined && holdsRefs(spec);

  // fast-check's own filter would try for ever.
  const onlyValid = (values: fc.Arbitrary<unknown>, by: Spec): fc.Arbitrary<unknown> => {
    let misses = 0;
    return values.filter((value) => {
      if (value === undefined && by.defaultValue !== undefined) return true;
      const [issue] = issuesOf(() => checkField(schema, by, value, [name], fail));
      misses = issue ? misses + 1 : 0;
      if (misses >= MAX_MISSES) giveUp(`${MAX_MISSES} values in a row were refused (${issue.message})`);
      return !issue;
    });
  };
  const valuesOf = (of: Spec, isShort: boolean): fc.Arbitrary<unknown> => {
    let values = of.fields
      ? fc.record(Object.fromEntries(of.fields.map(([key, inner]) => [key, valuesOf(inner, isShort)])), {
          requiredKeys: of.fields.filter(([, inner]) => !inner.optional).map(([key]) => key),
          noNullPrototype: true,
        })
      : of.item
        ? fc.array(valuesOf(of.item, isShort), isShort ? SHORT : {})
        : scalars(of, isShort);
    if (!values) return giveUp(`found a t.${of.type}() field, of which no value can be made up.`);
    if (of.checks.length > 0 && !holdsRefs(of)) values = onlyValid(values, of);
    if (of.nullable) values = fc.option(values, { nil: null, freq: 4 });
    const mayBeLeftOut = of === spec && (of.optional || (of.defaultValue !== undefined && !picksIds));
    return mayBeLeftOut ? fc.option(values, { nil: undefined, freq: 4 }) : values;
  };

  if (given === undefined)
    return { name, spec, arbitrary: valuesOf(spec, true), shrinker: valuesOf(spec, false), picksIds };
  if (typeof (given as fc.Arbitrary<unknown> | null)?.generate !== "function")
    fail("bad-argument", `found ${show(given)} in \`fields\`; expected a fast-check arbitrary.`, path);
  const arbitrary = onlyValid(given as fc.Arbitrary<unknown>, spec);
  return { name, spec, arbitrary, shrinker: arbitrary, picksIds };
}

function scalars(spec: Spec, isShort: boolean): fc.Arbitrary<unknown> | undefined {
  switch (spec.type) {
    case "string":
      return strings(isShort);
    case "number":
      return numbers(spec.min, spec.max, spec.integer);
    case "boolean":
      return fc.boolean();
    case "oneOf":
      return fc.constantFrom(...spec.choices);
    case "json":
      // Going through text turns -0 into 0.
      return isShort ? fc.json({ maxDepth: 2 }).map((text): unknown => JSON.parse(text)) : anyJson();
    case "ref":
      return fc.nat(9999);
    default:
      return undefined;
  }
}

function strings(isShort: boolean): fc.Arbitrary<string> {
  if (!isShort) return mostly(fc.string(), fc.string({ unit: "binary" }));
  // Each character tries a printable one as it shrinks, where it would otherwise end as an invisible U+0000.
  const one = { minLength: 1, maxLength: 1 };
  const unit = fc.oneof({ withCrossShrink: true }, fc.string(one), fc.string({ ...one, unit: "binary" }));
  return mostly(fc.string(), fc.string({ unit, ...SHORT }));
}

/** Unlike `fc.jsonValue`, it knows JSON of any depth and alphabet as its own, and so can shrink it. */
function anyJson(): fc.Arbitrary<unknown> {
  const text = strings(false);
  const scalar = fc.oneof(fc.boolean(), numbers(-Infinity, Infinity, false)!, text);
  return fc.letrec((tie) => ({
    json: fc.option(fc.oneof(scalar, fc.array(tie("json")), fc.dictionary(text, tie("json")))),
  })).json;
}

/** Mostly small integers, so that values repeat and counterexamples read well. */
function numbers(min: number, max: number, integer: boolean): fc.Arbitrary<number> | undefined {
  const low = Math.max(Math.ceil(min), Number.MIN_SAFE_INTEGER) + 0;
  const high = Math.min(Math.floor(max), Number.MAX_SAFE_INTEGER) + 0;
  // Adding zero turns -0 into 0, as JSON would.
  const any = integer
    ? undefined
    : fc
        .double({ min: Math.max(min, -Number.MAX_VALUE), max: Math.min(max, Number.MAX_VALUE), noNaN: true })
        .map(
          (x) => x + 0,
          (x) => x as number,
        );
  if (low > high) return any;
  const centre = Math.max(low, Math.min(high, 0));
  const small = fc.integer({ min: Math.max(low, centre - 10), max: Math.min(high, centre + 10) });
  return mostly(small, any ?? fc.integer({ min: low, max: high }));
}

function mostly<T>(common: fc.Arbitrary<T>, rare: fc.Arbitrary<T>): fc.Arbitrary<T> {
  return fc.oneof(
    { withCrossShrink: true },
    { arbitrary: common, weight: 4 },
    { arbitrary: rare, weight: 1 },
  );
}
