// `t`, with which a declaration says what each field and slot holds.

import type { StandardSchemaV1 } from "@standard-schema/spec";
import { checkSpelling, fail, show } from "../error";
import { isSlot, specOf, type Spec } from "../shape/spec";
import { isJsonScalar, isObject } from "../value/object";
import type { Field, FieldBuilders } from "./builder-types";
import { checkFieldName, entriesOf } from "./options";

/** The runtime side of `Field` and `Slot`. Each modifier returns a new builder. */
export class Builder {
  constructor(readonly spec: Spec) {
    if (!(spec.min <= spec.max))
      fail("bad-schema", `Found bounds ${spec.min} to ${spec.max}; expected min ≤ max.`);
    Object.freeze(this);
  }

  optional(): Builder {
    return this.with({ optional: true, defaultValue: undefined });
  }

  nullable(): Builder {
    return this.with({ nullable: true });
  }

  default(defaultValue: unknown): Builder {
    if (defaultValue === undefined)
      fail("bad-schema", "Found undefined as a default; use .optional() instead.");
    return this.with({ optional: false, defaultValue });
  }

  check(test: (value: never) => unknown, message: string): Builder {
    if (typeof test !== "function" || typeof message !== "string") {
      fail(
        "bad-schema",
        `Found .check(${show(test)}, ${show(message)}); expected a predicate and a message.`,
      );
    }
    return this.with({ checks: [...this.spec.checks, { test, message }] });
  }

  describe(description: string): Builder {
    return this.with({ description });
  }

  min(min: number): Builder {
    return this.with({ min: this.count(min) });
  }

  max(max: number): Builder {
    return this.with({ max: this.count(max) });
  }

  private count(bound: number): number {
    if (this.spec.type === "children" && Number.isInteger(bound) && bound >= 0) return bound;
    fail(
      "bad-schema",
      `Found the bound ${show(bound)} on t.${this.spec.type}(); expected a count, on t.children().`,
    );
  }

  private with(details: Partial<Spec>): Builder {
    return build(this.spec.type, { ...this.spec, ...details });
  }
}

/** Whether a value is a builder, of this build of the library or the other. */
export function isBuilder(value: unknown): value is Builder {
  return isObject(value) && isObject(value.spec) && typeof value.optional === "function";
}

function build(type: Spec["type"], details?: Partial<Spec>): Builder {
  return new Builder(specOf(type, details));
}

/** The builders of a declaration: fields hold data, and slots (`child`, `children`) hold nodes. */
export const t = /* @__PURE__ */ Object.freeze({
  string: () => build("string"),
  number: (options: { min?: number; max?: number; integer?: boolean } = {}) => {
    checkSpelling(options, ["min", "max", "integer"]);
    const { min = -Infinity, max = Infinity, integer = false } = options;
    return build("number", { min, max, integer });
  },
  boolean: () => build("boolean"),
  oneOf(...choices: unknown[]): Builder {
    if (choices.length && choices.every(isJsonScalar)) return build("oneOf", { choices });
    fail(
      "bad-schema",
      `Found t.oneOf(${choices.map(show).join(", ")}); expected strings, numbers, booleans or null.`,
    );
  },
  list(item: Field<unknown>): Builder {
    if (isBuilder(item) && !isSlot(item.spec) && !item.spec.optional)
      return build("list", { item: item.spec });
    fail("bad-schema", "t.list() takes a field that is not optional. For a list of nodes, use t.children().");
  },
  object: (fields: unknown) =>
    build("record", {
      fields: entriesOf(fields, []).map(([name, field]) => {
        checkFieldName(name, [name]);
        return isBuilder(field) && !isSlot(field.spec)
          ? [name, field.spec]
          : fail("bad-schema", "t.object() takes fields, and no slots.", [name]);
      }),
    }),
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
  children: (...choices: string[]) => build("children", { choices, min: 0, defaultValue: Object.freeze([]) }),
}) as unknown as FieldBuilders;
