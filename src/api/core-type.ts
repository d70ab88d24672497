// The tree types of `kindtree/core`, which hold no more than it takes to make nodes.

import { brand } from "../declare/brand";
import { define, type Blueprint } from "../declare/define";
import { declare, extend, without } from "../declare/derive";
import { describe } from "../declare/describe";
import { constructors } from "../declare/make";
import type { Options } from "../declare/options";
import type { Schema } from "../shape/schema";

export function defineCore(kinds: unknown, options?: Options): object {
  return defined(declare(kinds, options));
}

export function describeCore(...args: [slots?: unknown, options?: Options]): object {
  return args.length === 0 ? describeCore : coreOf(describe(args[0], args[1]));
}

function defined(blueprint: Blueprint): object {
  return coreOf(define(blueprint), {
    extend: (kinds: unknown, options?: Options) => defined(extend(blueprint, kinds, options)),
    without: (...kinds: string[]) => defined(without(blueprint, kinds)),
  });
}

function coreOf(schema: Schema, more?: object): object {
  return brand(schema, { make: constructors(schema), kinds: Object.freeze([...schema.names]), ...more });
}
