// Writes the JSON Schema of a defined tree type, with one definition for each kind that the root can reach.

import { checkField } from "../../check/field";
import { lengthFault } from "../../check/slot";
import { expectedOneOf, fail, issuesOf, show } from "../../error";
import { kindTest } from "../../read/predicate";
import { buildNode } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import type { Slot } from "../../shape/slot";
import { hasRefs, type Spec } from "../../shape/spec";
import { copyValue } from "../../value/copy";
import { jsonExtentOf } from "../../value/limits";
import { hasOwn, type Container } from "../../value/object";
import { inputSchemaOf, referrersIn } from "./foreign";
import { makeStrict, takesNull } from "./strict";

const DIALECTS = {
  "draft-2020-12": { uri: "https://json-schema.org/draft/2020-12/schema", keyword: "$defs" },
  "draft-07": { uri: "http://json-schema.org/draft-07/schema#", keyword: "definitions" },
} as const;

export type Target = keyof typeof DIALECTS;

/** The JSON Schema of a defined tree type's input. The result shares nothing with the type, or with another result. */
export function jsonSchemaOf(schema: Schema, options: Container, isStrict = false): Container {
  if (schema.isDescribed)
    fail("bad-argument", "Found a described tree, which declares no fields; expected one from defineTree.");
  const { root = schema.root, target = "draft-2020-12" } = options;
  if (typeof target !== "string" || !hasOwn(DIALECTS, target))
    fail(
      "bad-argument",
      `Found ${show(target)} as the target; ${expectedOneOf(target, Object.keys(DIALECTS))}`,
    );
  const isRoot = root === undefined ? () => true : kindTest(schema, root);
  return new Writer(schema, target as Target, isStrict).document(
    schema.names.filter((name) => isRoot(buildNode(schema, name, {}))),
  );
}

class Writer {
  /** By what they define, and only for what the root can reach. Each is written later, so kinds may be recursive. */
  private readonly definitions = new Map<unknown, { name: string; write: (ref: string) => Container }>();
  private readonly names = new Set(["__proto__"]);

  constructor(
    private readonly schema: Schema,
    private readonly target: Target,
    /** See strict.ts. */
    private readonly isStrict: boolean,
  ) {}

  document(roots: readonly unknown[]): Container {
    const { uri, keyword } = DIALECTS[this.target];
    // The top is spelt out: draft-07 ignores what stands beside a `$ref`, and many APIs look for `type` there.
    const forest = this.schema.isForest && { type: "array", items: this.choice(roots) };
    const top = this.isStrict
      ? objectOf([["tree", forest || this.choice(roots), true]])
      : forest || (roots.length === 1 ? this.kind(roots[0]) : { type: "object", ...this.union(roots) });
    const written: Container = {};
    for (const { name, write } of this.definitions.values()) written[name] = write(this.pointerTo(name));
    return { $schema: uri, ...top, ...(this.definitions.size > 0 && { [keyword]: written }) };
  }

  private pointerTo(name: string): string {
    return `#/${DIALECTS[this.target].keyword}/${name}`;
  }

  /** Names are cut down to what needs no escape in a pointer or a URI, since validators differ over those. */
  private refer(subject: unknown, label: string, write: (ref: string) => Container): Container {
    if (!this.definitions.has(subject)) {
      const stem = label.replace(/[^\w.-]/g, "_") || "_";
      let name = stem;
      for (let count = 2; this.names.has(name); count++) name = `${stem}_${count}`;
      this.names.add(name);
      this.definitions.set(subject, { name, write });
    }
    return { $ref: this.pointerTo(this.definitions.get(subject)!.name) };
  }

  /** A node of one of some kinds. All kinds, and each group, are listed just once. */
  private choice(kinds: readonly unknown[]): Container {
    const { names, groups } = this.schema;
    if (kinds.length === 1) return this.refer(kinds[0], String(kinds[0]), () => this.kind(kinds[0]));
    for (const [name, group] of groups) {
      if (group.size === kinds.length && kinds.every((kind) => group.has(kind)))
        return this.refer(group, String(name), () => this.union(kinds));
    }
    return kinds.length === names.length
      ? this.refer(names, "node", () => this.union(kinds))
      : this.union(kinds);
  }

  private union(kinds: readonly unknown[]): Container {
    return kinds.length > 0 ? { anyOf: kinds.map((kind) => this.choice([kind])) } : { not: {} };
  }

  private kind(name: unknown): Container {
    const { schema } = this;
    const kind = schema.kinds.get(name)!;
    // A model cannot be trusted to make unique ids, so it makes them only where it must refer to them.
    const lacksId = this.isStrict && !hasRefs(schema);
    const fields = kind.fields!.filter((field) => !lacksId || field.name !== schema.idPath[0]);
    const properties = fields.map((field): Property => {
      const [slot, label] = [kind.slotFor(field.name), `${name}.${field.name}`];
      return slot
        ? this.property(field.name, field.spec, this.slot(slot, label), needsContent(slot))
        : this.field(field.name, field.spec, label);
    });
    // The tag comes first, so that a validator leaves a wrong branch before it descends.
    return objectOf([[schema.tagKey!, { type: "string", const: name }, true], ...properties]);
  }

  private property(name: string, spec: Spec, values: Container, isRequired: boolean): Property {
    const needsNull = this.isStrict && !isRequired && !takesNull(spec);
    return [name, this.described(spec, needsNull ? orNull(values) : values), isRequired || this.isStrict];
  }

  private described({ description }: Spec, values: Container): Container {
    return description === undefined ? values : this.annotated(values, { description });
  }

  /** Draft 7 ignores what stands beside a `$ref`. */
  private annotated(values: Container, annotations: Container): Container {
    return {
      ...("$ref" in values ? { [this.isStrict ? "anyOf" : "allOf"]: [values] } : values),
      ...annotations,
    };
  }

  private slot(slot: Slot, label: string): Container {
    const { spec, accepts } = slot;
    if (this.isStrict && accepts?.size === 0) failStrict(label, "no kind is left that it takes");
    const node = this.choice([...(accepts ?? this.schema.names)]);
    if (slot.allows(false)) return withNull(spec!, node);
    const { min, max } = spec!;
    return withNull(spec!, {
      type: "array",
      items: node,
      ...(min > 0 && { minItems: min }),
      ...(max < Infinity && { maxItems: max }),
    });
  }

  private field(name: string, spec: Spec, label: string): Property {
    let values = withNull(spec, this.values(spec, label));
    const { defaultValue } = spec;
    if (
      !this.isStrict &&
      defaultValue !== undefined &&
      issuesOf(() => jsonExtentOf(defaultValue, true)).length === 0
    )
      values = this.annotated(values, { default: copyValue(defaultValue, { mode: "thaw" }) });
    return this.property(name, spec, values, needsValue(this.schema, name, spec));
  }

  private values(spec: Spec, label: string): Container {
    const { type, min, max } = spec;
    switch (type) {
      case "string":
      case "boolean":
        return { type };
      case "number":
        return {
          type: spec.integer ? "integer" : "number",
          ...(min > -Infinity && { minimum: min }),
          ...(max < Infinity && { maximum: max }),
        };
      case "oneOf": {
        const [type, ...others] = new Set(
          spec.choices.map((choice) => (choice === null ? "null" : typeof choice)),
        );
        const choices = [...new Set(spec.choices)];
        if (others.length === 0) return { type, enum: choices };
        return this.isStrict ? { type: [type, ...others], enum: choices } : { enum: choices };
      }
      case "id":
      case "ref": {
        const types = this.schema.idTypes.map((idType) => ({ type: idType }));
        return types.length === 1 ? types[0] : { anyOf: types };
      }
      case "list":
        return {
          type: "array",
          items: this.described(spec.item!, withNull(spec.item!, this.values(spec.item!, label))),
        };
      case "record":
        return objectOf(spec.fields!.map(([name, inner]) => this.field(name, inner, `${label}.${name}`)));
      case "from": {
        const own = inputSchemaOf(spec.standard!, this.target) ?? {};
        const fault = this.isStrict && makeStrict(own);
        if (fault) failStrict(label, fault);
        const referrers = referrersIn(own);
        if (referrers.length === 0) return own;
        // It becomes a definition, and its references to itself must point there.
        return this.refer(spec.standard, label, (ref) => {
          for (const referrer of referrers) referrer.$ref = ref + (referrer.$ref as string).slice(1);
          return own;
        });
      }
      default:
        return this.isStrict ? failStrict(label, "it takes any value") : {};
    }
  }
}

type Property = readonly [name: string, values: Container, isRequired: boolean];

function objectOf(properties: readonly Property[]): Container {
  const required = properties.filter(([, , isRequired]) => isRequired).map(([name]) => name);
  return {
    type: "object",
    properties: Object.fromEntries(properties),
    required,
    additionalProperties: false,
  };
}

function failStrict(label: string, reason: string): never {
  fail(
    "bad-schema",
    `A strict schema cannot express the field ${show(label)}: ${reason}. Declare it otherwise, or leave \`strict\` off.`,
  );
}

function orNull(values: Container): Container {
  return { anyOf: [values, { type: "null" }] };
}

function withNull({ nullable }: Spec, values: Container): Container {
  return nullable && Object.keys(values).length > 0 ? orNull(values) : values;
}

/** A list that is left out starts empty, which its `min` may refuse. */
function needsContent(slot: Slot): boolean {
  const { optional, defaultValue } = slot.spec!;
  if (defaultValue === undefined) return !optional;
  const list = slot.asList(defaultValue);
  return list !== undefined && lengthFault(slot, list.length) !== undefined;
}

/** It asks the field's own check, as only that knows what a Standard Schema makes of no value. */
function needsValue(schema: Schema, name: string, spec: Spec): boolean {
  return (
    spec.defaultValue === undefined &&
    issuesOf(() => checkField(schema, spec, undefined, [name], fail)).length > 0
  );
}
