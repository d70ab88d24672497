// `decode`: a tree from JSON text, refusing what `JSON.parse` would lose in silence.

import { fail } from "../error";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { enforceLimits, LIST_CELLS, toLimit, toLimits, type Limits } from "../value/limits";
import { hasOwn, isObject } from "../value/object";
import { diagnose, endOfString } from "./json-errors";
import { parseTree, type LoadOptions } from "./parse";
import { toText } from "./text";

export function decodeTree(
  schema: Schema,
  input: unknown,
  options: LoadOptions & { readonly maxBytes?: number } = {},
): Node {
  const text = toText(input, toLimit("maxBytes", options.maxBytes, 256 * 2 ** 20));
  const { keys, hasLongNumber } = survey(text, toLimits(options));
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    diagnose(text);
    // The text is JSON, so it is the engine that gave up. Hermes does at 512 levels.
    fail("limit", `Found JSON that this engine cannot parse (${error}); save the tree in parts, or as rows.`);
  }
  // JSON.parse keeps the last of a repeated key, and rounds a long integer, without a word.
  if (hasLongNumber || keys !== countKeys(value)) diagnose(text);
  return parseTree(schema, value, options);
}

/** Enforces the limits before JSON.parse builds anything. It counts as `measure` does. */
function survey(text: string, limits: Required<Limits>): { keys: number; hasLongNumber: boolean } {
  /** For each open bracket, whether it counts as a level. */
  const open: boolean[] = [];
  let [keys, nodes, depth, cells, digits, last] = [0, 0, 0, 0, 0, ""];
  let hasLongNumber = false;
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char >= "0" && char <= "9") {
      if (++digits === 16 && text[at - 16] !== ".") hasLongNumber = true;
      continue;
    }
    // An exponent of three digits may be past the largest number.
    if (digits > 0 && (char === "e" || char === "E"))
      hasLongNumber ||= /^\+?\d{3}/.test(text.slice(at + 1, at + 5));
    digits = 0;
    if (char <= " ") continue;
    if (char === '"') at = endOfString(text, at) - 1;
    else if (char === ":") keys++;
    else if (char === ",") cells++;
    else if (char === "}" || char === "]") depth -= Number(open.pop() ?? 0);
    else if (char === "{" || char === "[") {
      // A list that is a field's value belongs to its node, unless the text is no JSON and merely nests.
      const counts = char === "{" || last !== ":" || open.length > 2 * depth;
      open.push(counts);
      if (char === "[") cells += LIST_CELLS;
      if (counts) enforceLimits(limits, ++nodes, ++depth);
    }
    last = char;
  }
  // A comma that comes before no key comes before an item.
  enforceLimits(limits, 0, 0, cells - keys);
  return { keys, hasLongNumber };
}

function countKeys(root: unknown): number {
  let keys = 0;
  for (const todo = [root]; todo.length > 0;) {
    const value = todo.pop();
    if (Array.isArray(value)) {
      for (const item of value) if (isObject(item)) todo.push(item);
    } else if (isObject(value)) {
      for (const key in value) {
        if (!hasOwn(value, key)) continue;
        keys++;
        if (isObject(value[key])) todo.push(value[key]);
      }
    }
  }
  return keys;
}
