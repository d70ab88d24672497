import type { StandardSchemaV1 } from "@standard-schema/spec";
import { fail, show } from "../error";
import type { Rule } from "../shape/rule";
import { isJsonScalar, isObject } from "../value/object";
import type { Field, FieldBuilders } from "./builder-types";

/** Every rule has every key, in this order, so that the checking loop sees one shape. */
export function ruleOf(type: Rule["type"], details?: Partial<Rule>): Rule {
  return {
    type,
    optional: false,
    nullable: false,
    fallback: undefined,
    checks: [],
    min: -Infinity,
    max: Infinity,
    integer: false,
    choices: [],
    item: undefined,
    standard: undefined,
    ...details,
  };
}

export function isSlot({ type }: Rule): boolean {
  return type === "child" || type === "children";
}

/** The runtime side of `Field` and `Slot`. Each modifier returns a new builder. */
export class Builder {
  constructor(readonly rule: Rule) {
    if (!(rule.min <= rule.max))
      fail("bad-schema", `Found bounds ${rule.min} to ${rule.max}; expected min ≤ max.`);
    Object.freeze(this);
  }

  optional(): Builder {
    return this.with({ optional: true, fallback: undefined });
  }

  nullable(): Builder {
    return this.with({ nullable: true });
  }

  default(fallback: unknown): Builder {
    if (fallback === undefined) fail("bad-schema", "Found undefined as a default; use .optional() instead.");
    return this.with({ optional: false, fallback });
  }

  check(test: (value: never) => unknown, message: string): Builder {
    if (typeof test !== "function" || typeof message !== "string") {
      fail(
        "bad-schema",
        `Found .check(${show(test)}, ${show(message)}); expected a predicate and a message.`,
      );
    }
    return this.with({ checks: [...this.rule.checks, { test, message }] });
  }

  min(min: number): Builder {
    return this.with({ min: this.count(min) });
  }

  max(max: number): Builder {
    return this.with({ max: this.count(max) });
  }

  private count(bound: number): number {
    if (this.rule.type === "children" && Number.isInteger(bound) && bound >= 0) return bound;
    fail(
      "bad-schema",
      `Found the bound ${show(bound)} on t.${this.rule.type}(); expected a count, on t.children().`,
    );
  }

  private with(details: Partial<Rule>): Builder {
    return build(this.rule.type, { ...this.rule, ...details });
  }
}

/** Whether a value is a builder, of this build of the library or the other. */
export function isBuilder(value: unknown): value is Builder {
  return isObject(value) && isObject(value.rule) && typeof value.optional === "function";
}

function build(type: Rule["type"], details?: Partial<Rule>): Builder {
  return new Builder(ruleOf(type, details));
}

/** The builders of a declaration: fields hold data, and slots (`child`, `children`) hold nodes. */
export const t = /* @__PURE__ */ Object.freeze({
  string: () => build("string"),
  number: ({ min = -Infinity, max = Infinity, integer = false } = {}) =>
    build("number", { min, max, integer }),
  boolean: () => build("boolean"),
  oneOf(...choices: unknown[]): Builder {
    if (choices.length && choices.every(isJsonScalar)) return build("oneOf", { choices });
    fail(
      "bad-schema",
      `Found t.oneOf(${choices.map(show).join(", ")}); expected strings, numbers, booleans or null.`,
    );
  },
  list(item: Field<unknown>): Builder {
    if (isBuilder(item) && !isSlot(item.rule) && !item.rule.optional)
      return build("list", { item: item.rule });
    fail("bad-schema", "t.list() takes a field that is not optional. For a list of nodes, use t.children().");
  },
  json: () => build("json"),
  unknown: () => build("unknown"),
  ref: () => build("ref"),
  from(standard: StandardSchemaV1): Builder {
    const isSchema = (isObject(standard) || typeof standard === "function") && "~standard" in standard;
    return isSchema
      ? build("from", { standard })
      : fail("bad-schema", `Found t.from(${show(standard)}); expected a Standard Schema.`);
  },
  child: (...choices: string[]) => build("child", { choices }),
  children: (...choices: string[]) => build("children", { choices, min: 0, fallback: Object.freeze([]) }),
}) as unknown as FieldBuilders;
