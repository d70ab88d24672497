// Trees from outside, and to JSON text.

import { schemaOf } from "../declare/brand";
import { attempt, checkSpelling, TreeError } from "../error";
import { decodeTree } from "../load/decode";
import { encodeTree, type EncodeOptions } from "../load/encode";
import { PARSE_OPTIONS, parseTree, type LoadOptions } from "../load/parse";
import type { ModelOf, Names, Parsed, Readable } from "../types/arguments";
import type { ParseOptions } from "../types/load";
import type { CoreTreeType, Rooted, TreeShape } from "../types/model";

/** Checks all of an unknown value and gives the frozen tree. The error's `issues` lists each fault, up to 100. */
export function parse<T extends TreeShape, Root extends Names<T> | undefined = undefined>(
  type: T,
  value: unknown,
  options?: ParseOptions<Root>,
): Rooted<ModelOf<T>, NoInfer<Root>>;
export function parse(type: TreeShape, value: unknown, options?: LoadOptions): unknown {
  checkSpelling(options, PARSE_OPTIONS);
  return parseTree(schemaOf(type), value, options);
}

/** Like `parse`, but it returns the faults instead of throwing them. */
export function safeParse<T extends TreeShape, Root extends Names<T> | undefined = undefined>(
  type: T,
  value: unknown,
  options?: ParseOptions<Root>,
): Parsed<Rooted<ModelOf<T>, NoInfer<Root>>>;
export function safeParse(type: TreeShape, input: unknown, options?: LoadOptions): unknown {
  const schema = schemaOf(type);
  const value = attempt(() => (checkSpelling(options, PARSE_OPTIONS), parseTree(schema, input, options)));
  return value instanceof TreeError ? { ok: false, issues: value.issues } : { ok: true, value };
}

/** `parse`, from JSON text or a file's bytes in UTF-8 or UTF-16. `maxBytes` defaults to 256 MB. */
export function decode<T extends TreeShape, Root extends Names<T> | undefined = undefined>(
  type: T,
  input: string | ArrayBufferView | ArrayBuffer,
  options?: ParseOptions<Root> & { readonly maxBytes?: number },
): Rooted<ModelOf<T>, NoInfer<Root>>;
export function decode(type: TreeShape, input: unknown, options?: LoadOptions): unknown {
  checkSpelling(options, [...PARSE_OPTIONS, "maxBytes"]);
  return decodeTree(schemaOf(type), input, options);
}

/** JSON text, at any depth. What JSON would lose is an error with its path. */
export function encode<T extends TreeShape>(type: T, tree: Readable<T>, options?: EncodeOptions): string;
export function encode(type: TreeShape, tree: unknown, options?: EncodeOptions): string {
  checkSpelling(options, ["indent", "replacer"]);
  return encodeTree(schemaOf(type), tree, options);
}

/** These functions as a tree type of the main entry holds them. */
export interface LoadMethods extends CoreTreeType {
  /** Checks all of an unknown value and gives the frozen tree. The error's `issues` lists each fault, up to 100. */
  parse<Root extends Names<this> | undefined = undefined>(
    this: void,
    value: unknown,
    options?: ParseOptions<Root>,
  ): Rooted<ModelOf<this>, NoInfer<Root>>;
  /** Like `parse`, but it returns the faults instead of throwing them. */
  safeParse<Root extends Names<this> | undefined = undefined>(
    this: void,
    value: unknown,
    options?: ParseOptions<Root>,
  ): Parsed<Rooted<ModelOf<this>, NoInfer<Root>>>;
  /** `parse`, from JSON text or a file's bytes in UTF-8 or UTF-16. `maxBytes` defaults to 256 MB. */
  decode<Root extends Names<this> | undefined = undefined>(
    this: void,
    input: string | ArrayBufferView | ArrayBuffer,
    options?: ParseOptions<Root> & { readonly maxBytes?: number },
  ): Rooted<ModelOf<this>, NoInfer<Root>>;
  /** JSON text, at any depth. What JSON would lose is an error with its path. */
  encode(this: void, tree: Readable<this>, options?: EncodeOptions): string;
}

export const loadFunctions = { parse, safeParse, decode, encode };
