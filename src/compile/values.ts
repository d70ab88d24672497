// Generates the comparing and thawing of a defined tree, whose fields are known by name.

import { MAX_RECURSION } from "../read/traverse";
import type { Kernels } from "../shape/kernels";
import type { Kind } from "../shape/kind";
import type { Name, Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { fastCopy } from "../value/fast-copy";
import { eachKind, evaluate, literal, loadFields } from "./source";

/** A shared subtree counts for each place here, so past this many nodes the general code, which knows better, starts again. */
const BUDGET = 4_000_000;

const SPENT = {};

/** A kernel that leaves the work to the general code if it fails. That tells any error with its whole path. */
function orGeneral<Args extends unknown[], R>(
  kernel: ((...args: Args) => R) | undefined,
  general: (...args: Args) => R,
): typeof kernel {
  if (!kernel) return undefined;
  return (...args) => {
    try {
      return kernel(...args);
    } catch {
      return general(...args);
    }
  };
}

/** Each function gives the path of a difference backwards. A pair that is in any way unusual goes to `general`. */
export function differenceKernel(schema: Schema): Kernels["difference"] {
  const tagKey = literal(schema.tagKey!);
  const compareKind = (kind: Kind): string => {
    const { index, fields } = kind;
    const keys = fields!.map(({ name }) => literal(name));
    // Only the general code knows what `loc` means for the instances in it.
    if (fields!.some(({ name, isSlot }) => name === "loc" && (isSlot || !schema.meta?.names.has(name))))
      return `const compare${index} = compareAny;`;
    const loads = ["a", "b"].map((side) => loadFields(kind, side, "compareAny(a, b, room)"));
    const steps = fields!.map(({ name, isSlot }, at) =>
      schema.meta?.names.has(name)
        ? ""
        : `if (!Object.is(a${at}, b${at}) && (path = ${isSlot ? "compareSlot" : "compareAny"}(a${at}, b${at}, room - 1, ${!isSlot}))) return (path.push(${keys[at]}), path);`,
    );
    return `function compare${index}(a, b, room) { ${loads.join("\n")} let path; ${steps.join("\n")} }`;
  };
  const kernel = evaluate<NonNullable<Kernels["difference"]>>(
    schema,
    { SPENT },
    `let general, budget;
    function compareAny(a, b, room, isData) {
      // In a list, a value is no root.
      return (room === ${MAX_RECURSION} ? general(a, b) : general([a], [b], isData)?.slice(1))?.slice().reverse();
    }
    ${eachKind(schema, compareKind)}
    function compare(a, b, room) {
      if (--budget < 0) throw SPENT;
      if (room > 0 && typeof a === "object" && a !== null && typeof b === "object" && b !== null && a[${tagKey}] === b[${tagKey}]) {
        switch (kindOf(a)?.index) {
          ${eachKind(schema, ({ index }) => `case ${index}: return compare${index}(a, b, room);`)}
        }
      }
      return compareAny(a, b, room);
    }
    function compareSlot(a, b, room) {
      if (!Array.isArray(a) || !Array.isArray(b)) return compare(a, b, room);
      if (a.length !== b.length) return [];
      const left = readable(a), right = readable(b);
      if (mayHoldObjects(left) !== mayHoldObjects(right)) return compareAny(a, b, room - 1);
      for (let at = 0, path; at < left.length; at++) if (left[at] !== right[at] && (path = compare(left[at], right[at], room))) return (path.push(at), path);
    }
    return (a, b, given) => {
      const outer = general;
      [general, budget] = [given, ${BUDGET}];
      try { return compare(a, b, ${MAX_RECURSION})?.reverse(); } finally { general = outer; }
    };`,
  );
  return orGeneral(kernel, (a, b, general) => general(a, b));
}

export function thawKernel(schema: Schema): Kernels["thaw"] {
  const general = (value: unknown, field?: string): unknown => fastCopy(value, { mode: "thaw", field });
  // Going by the node's own keys keeps their order. Spreading a frozen node takes twice as long.
  const thawKind = (kind: Kind, tag: Name): string => {
    const cases = kind.fields!.map(({ name }) => {
      const [key, slot] = [literal(name), kind.slotFor(name)];
      const thawed = slot
        ? `${slot.allows(true) ? "thawAll" : "thaw"}(value, room - 1)`
        : `general(value, ${key})`;
      return `case ${key}: value = node[${key}]; copy[${key}] = typeof value === "object" && value !== null ? ${thawed} : value; break;`;
    });
    const tagKey = literal(schema.tagKey!);
    return `function thaw${kind.index}(node, room) {
      const copy = {};
      let value;
      for (const key in node) switch (key) { case ${tagKey}: copy[${tagKey}] = ${literal(tag)}; break; ${cases.join("\n")} }
      return copy;
    }`;
  };
  const kernel = evaluate<(tree: Node) => unknown>(
    schema,
    { general, SPENT },
    `let budget;
    ${eachKind(schema, thawKind)}
    function thaw(node, room) {
      if (--budget < 0) throw SPENT;
      switch (room > 0 && kindOf(node).index) {
        ${eachKind(schema, ({ index }) => `case ${index}: return thaw${index}(node, room);`)}
        default: return general(node);
      }
    }
    function thawAll(list, room) {
      const copy = [...list];
      if (mayHoldObjects(copy)) for (let at = 0; at < copy.length; at++) copy[at] = thaw(copy[at], room);
      return copy;
    }
    return (tree) => ((budget = ${BUDGET}), Array.isArray(tree) ? thawAll(tree, ${MAX_RECURSION}) : thaw(tree, ${MAX_RECURSION}));`,
  );
  return orGeneral(kernel, (tree) => general(tree));
}
