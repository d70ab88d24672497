// The main entry's tree types: those of `kindtree/core`, with each function bound to them.

import * as functions from "./functions";
import { defineCore, describeCore } from "./core-type";
import { brand, schemaOf } from "./schema/brand";
import type { Options } from "./schema/options";

export function defineTree(kinds: unknown, options?: Options): object {
  return bind(defineCore(kinds, options));
}

export function describeTree(...args: [slots?: unknown, options?: Options]): object {
  return args.length === 0 ? describeTree : bind(describeCore(args[0], args[1]));
}

/** The runtime side of a tree type from `defineCore`. */
interface Derivable {
  extend?(...args: unknown[]): object;
  without?(...args: unknown[]): object;
}

function bind(core: object & Derivable): object {
  const schema = schemaOf(core);
  const type: Record<string, unknown> = { ...core };
  for (const [name, action] of Object.entries(functions) as [string, (...args: unknown[]) => unknown][])
    // Beside the plain functions of those names, `equals`, `hash` and `thaw` need a prefix. Here they do not.
    type[name.replace(/^tree./, (start) => start[4].toLowerCase())] = action.bind(undefined, core);
  for (const name of ["extend", "without"] as const)
    if (core[name]) type[name] = (...args: unknown[]) => bind(core[name]!(...args));
  type["~standard"] = Object.freeze({
    version: 1,
    vendor: "kindtree",
    validate(value: unknown) {
      const result = functions.safeParse(core, value);
      return result.ok ? { value: result.value } : { issues: result.issues };
    },
  });
  return brand(schema, type);
}
