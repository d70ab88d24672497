// Generates the fast path of `parse` for a defined tree.

import { MAX_DEPTH } from "../check/fast-admit";
import { fitsScalar } from "../check/field";
import { takeField } from "../check/intake";
import { emptyFault, lengthFault } from "../check/slot";
import type { Kernels } from "../shape/kernels";
import type { Kind } from "../shape/kind";
import type { Name } from "../shape/node";
import type { Schema } from "../shape/schema";
import type { Slot } from "../shape/slot";
import type { Spec } from "../shape/spec";
import { DRAFT_KEYS, origins } from "../value/drafts";
import { dense } from "../value/list";
import { eachKind, evaluate, literal, loadFields } from "./source";

/**
 * `FastAdmission.take`, with a function for each kind of a defined tree. A node with a field of another
 * name goes back to that method, before any has been taken. A copy starts empty, as V8 would put the objects
 * of a filled literal in old space.
 */
export function admitKernel(schema: Schema): Kernels["admit"] {
  // Written out for each kind, this test is all but free.
  const isDraft = DRAFT_KEYS.map((_, at) => `v[draftKeys[${at}]] !== undefined`).join(" || ");
  const takeKind = (kind: Kind, name: Name): string => {
    const { index, fields = [] } = kind;
    const keys = fields.map((field) => literal(field.name));
    const fills = fields.map(({ spec }, at) =>
      spec.defaultValue === undefined
        ? ""
        : `if (v${at} === undefined) v${at} = kind.fields[${at}].spec.defaultValue;`,
    );
    const data = fields.map(({ spec, isSlot }, at) =>
      isSlot
        ? ""
        : `if (!(${fitsAtOnce(spec, at)})) v${at} = takeField(fast, kind.fields[${at}], v${at}, undefined);`,
    );
    const slots = kind.slots.map((slot) =>
      takeSlot(slot, `v${fields.findIndex(({ name }) => name === slot.key)}`),
    );
    // A leaf is never heavy, so without a check all that is left to do is to freeze it.
    const isBare = slots.length === 0 && !kind.check;
    return `function take${index}(fast, v, slot, depth) {
      if (${isDraft} || origins.has(v) || Object.isFrozen(v)) return undefined;
      const kind = kinds[${index}];
      ${loadFields(kind, "v", "fast.take(v, slot, depth)")}
      if (slot.accepts && !slot.accepts.has(${literal(name)})) return undefined;
      const work = fast.open(depth);
      ${[...fills, ...data, ...slots].join("\n")}
      const node = {};
      node[${literal(schema.tagKey!)}] = ${literal(name)};
      ${keys.map((key, at) => `if (v${at} !== undefined) node[${key}] = v${at};`).join("\n")}
      return ${isBare ? "depth > 1 ? Object.freeze(node) : " : ""}fast.close(v, node, kind, depth, work);
    }`;
  };
  return evaluate(
    schema,
    { draftKeys: DRAFT_KEYS, dense, origins, fitsScalar, takeField, emptyFault, lengthFault },
    `${eachKind(schema, takeKind)}
    function take(fast, source, slot, depth) {
      if (typeof source === "object" && source !== null && depth <= ${MAX_DEPTH}) switch (kindOf(source)?.index) {
        ${eachKind(schema, ({ index }) => `case ${index}: return take${index}(fast, source, slot, depth);`)}
      }
    }
    function takeAll(fast, list, slot, depth) {
      if (!Array.isArray(list) || lengthFault(slot, list.length)) return undefined;
      const items = [...dense(list)];
      if (items.length > 0 && !mayHoldObjects(items)) return undefined;
      for (let at = 0; at < items.length; at++) if (!(items[at] = take(fast, items[at], slot, depth))) return undefined;
      fast.work += items.length >> 3;
      return Object.freeze(items);
    }
    return take;`,
  );
}

function takeSlot(slot: Slot, value: string): string {
  const [self, take] = [`kind.slots[${slot.position}]`, slot.allows(true) ? "takeAll" : "take"];
  return `if (${value} === undefined || ${value} === null ? emptyFault(${self}, ${value}) : !(${value} = ${take}(fast, ${value}, ${self}, depth + 1))) return undefined;`;
}

/** A test that the value of a field needs no more than a look at its type. */
function fitsAtOnce({ type, checks }: Spec, at: number): string {
  if (checks.length > 0) return "false";
  return type === "string" || type === "boolean"
    ? `typeof v${at} === "${type}"`
    : `fitsScalar(schema, kind.fields[${at}].spec, v${at})`;
}
