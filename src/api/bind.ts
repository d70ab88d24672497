// The main entry's tree types: those of `kindtree/core`, with each function bound to them.

import { brand, schemaOf } from "../declare/brand";
import type { Options } from "../declare/options";
import { defineCore, describeCore } from "./core-type";
import {
  canInsert,
  canMove,
  canMoveAll,
  create,
  cursor,
  cursors,
  decode,
  duplicate,
  edit,
  encode,
  filter,
  find,
  findAll,
  fold,
  get,
  has,
  insert,
  is,
  match,
  memoFold,
  method,
  move,
  moveAll,
  parse,
  print,
  produce,
  refs,
  remove,
  removeAll,
  replace,
  rewrite,
  rewriteAsync,
  safeParse,
  set,
  share,
  treeEquals,
  treeHash,
  treeThaw,
  walk,
} from "./functions";

export function defineTree(kinds: unknown, options?: Options): object {
  return bind(defineCore(kinds, options));
}

export function describeTree(...args: [slots?: unknown, options?: Options]): object {
  return args.length === 0 ? describeTree : bind(describeCore(args[0], args[1]));
}

// A literal, as a namespace object would keep bundlers from dropping the functions that `kindtree/core` shares with it.
const FUNCTIONS = {
  create,
  method,
  match,
  fold,
  memoFold,
  get,
  cursor,
  find,
  findAll,
  cursors,
  walk,
  print,
  insert,
  remove,
  replace,
  move,
  removeAll,
  moveAll,
  canMoveAll,
  canMove,
  canInsert,
  share,
  parse,
  safeParse,
  decode,
  encode,
  has,
  is,
  produce,
  edit,
  set,
  duplicate,
  rewrite,
  rewriteAsync,
  filter,
  refs,
  equals: treeEquals,
  hash: treeHash,
  thaw: treeThaw,
};

/** The runtime side of a tree type from `defineCore`. */
interface Derivable {
  extend?(...args: unknown[]): object;
  without?(...args: unknown[]): object;
}

function bind(core: object & Derivable): object {
  const schema = schemaOf(core);
  const type: Record<string, unknown> = { ...core };
  for (const [name, action] of Object.entries(FUNCTIONS) as [string, (...args: unknown[]) => unknown][])
    type[name] = action.bind(undefined, core);
  for (const name of ["extend", "without"] as const)
    if (core[name]) type[name] = (...args: unknown[]) => bind(core[name]!(...args));
  type["~standard"] = Object.freeze({
    version: 1,
    vendor: "kindtree",
    validate(value: unknown) {
      const result = safeParse(core, value);
      return result.ok ? { value: result.value } : { issues: result.issues };
    },
  });
  return brand(schema, type, bind);
}
