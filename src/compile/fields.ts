import { takeDeclaredFields, takeField } from "../check/declared-fields";
import { fitsScalar } from "../check/field";
import type { TakeFields } from "../check/intake";
import type { Kind } from "../shape/kind";
import type { Name } from "../shape/node";
import type { Rule } from "../shape/rule";
import type { Schema } from "../shape/schema";
import { eachKind, evaluate, kindsOf, literal } from "./source";

/**
 * `takeDeclaredFields`, with a function for each kind. One that meets a field of another name hands the
 * node to the general code, before it has taken any. A copy starts empty, as V8 would put the objects of a
 * filled literal in old space.
 */
export function fieldsKernel(schema: Schema): TakeFields | undefined {
  const takeKind = ({ index, fields }: Kind, name: Name): string => {
    const steps = fields!.map(({ name: key, rule, isSlot }, at) => {
      const [value, field] = [`v${at}`, `kinds[${index}].fields[${at}]`];
      const fill =
        rule.fallback === undefined
          ? ""
          : `if (${value} === undefined && intake.fillsDefaults) { ${value} = ${field}.rule.fallback; mayKeep = false; }`;
      if (isSlot) return fill;
      return `${fill} if (!(${fitsAtOnce(rule, value, field)})) {
        const taken = takeField(intake, ${field}, ${value}, previous?.[${literal(key)}]);
        if (taken !== ${value}) { ${value} = taken; mayKeep = false; }
      }`;
    });
    const stores = fields!.map(
      ({ name: key }, at) => `if (v${at} !== undefined) copy[${literal(key)}] = v${at};`,
    );
    return `function take${index}(intake, kind, source, previous, mayKeep) {
      ${fields!.map(({ name: key }, at) => `let v${at} = source[${literal(key)}];`).join(" ")}
      const isLiteral = Object.getPrototypeOf(source) === Object.prototype;
      let present = 1 ${fields!.map((_, at) => `+ (v${at} !== undefined)`).join(" ")};
      for (const key in source) present--;
      if (present !== 0 || !isLiteral) return takeDeclaredFields(intake, kind, source, previous, mayKeep);
      ${steps.join("\n")}
      if (mayKeep) return source;
      const copy = {};
      copy[${literal(schema.tagKey!)}] = ${literal(name)};
      ${stores.join("\n")}
      return copy;
    }`;
  };
  return evaluate(
    { schema, kinds: kindsOf(schema), fitsScalar, takeField, takeDeclaredFields },
    `${eachKind(schema, takeKind)}
    return (intake, kind, source, previous, mayKeep) => {
      switch (kind.index) {
        ${eachKind(schema, ({ index }) => `case ${index}: return take${index}(intake, kind, source, previous, mayKeep);`)}
        default: return source;
      }
    };`,
  );
}

/** A test that a value needs no more than a look at its type. */
function fitsAtOnce({ type, checks }: Rule, value: string, field: string): string {
  if (checks.length > 0) return "false";
  return type === "string" || type === "boolean"
    ? `typeof ${value} === "${type}"`
    : `fitsScalar(schema, ${field}.rule, ${value})`;
}
