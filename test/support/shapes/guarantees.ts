// A sample's tree type as each entry gives it, with guarantees 1 and 2 checked around every call.
import * as kindtree from "kindtree";
import * as changes from "kindtree/changes";
import { compile } from "kindtree/compile";
import * as core from "kindtree/core";
import * as formats from "kindtree/formats";
import assert from "node:assert/strict";
import { types } from "node:util";
import { clone, objectsIn } from "../laws";

/** The functions that give a tree or a node of their own making, and where it is in their result. */
const TREES = {
  ...Object.fromEntries(
    `create parse decode produce edit set insert remove replace move removeAll moveAll duplicate rewrite filter
     mapChildren share applyPatch fromRows`
      .split(/\s+/)
      .map((name) => [name, (tree) => tree]),
  ),
  safeParse: ({ value }) => value,
  merge: ({ tree }) => tree,
  applyDelta: ({ tree }) => tree,
  rebase: ({ present, past, future }) => Object.freeze([present, ...past, ...future]),
  unpackHistory: ({ present, past, future }) => Object.freeze([present, ...past, ...future]),
};

const CORE_NAMES = { equals: "treeEquals", hash: "treeHash", thaw: "treeThaw" };

/** Every function that takes a tree type first, or that a tree type holds, as `T.name(...args)`. */
export function guardedType({ shape, Type: main, define }, entry) {
  const Type = { main: () => main, core: () => define(core), compile: () => compile(define(kindtree)) }[
    entry
  ]();
  const find = (name) => {
    const typeFirst = changes[name] ?? formats[name] ?? (entry === "core" && core[CORE_NAMES[name] ?? name]);
    return typeFirst ? (...args) => typeFirst(Type, ...args) : Type[name];
  };
  const guard =
    (name) =>
    (...args) => {
      const result = leavingAlone(args, () => find(name)(...args));
      if (name in TREES && !types.isProxy(args[0])) assertPlainAndFrozen(shape, TREES[name](result));
      return result;
    };
  return { Type, T: new Proxy({}, { get: (_, name) => guard(name) }) };
}

/** Guarantee 2. Unlike its namesake in laws.ts it takes `parent` links, and drafts, which it lets change. */
function leavingAlone(args, action) {
  if (types.isProxy(args[0])) return action();
  const objects = [...objectsIn(args)].filter((object) => !Object.isFrozen(object));
  const state = () => objects.map((object) => [Object.isFrozen(object), ...Object.entries(object).flat()]);
  const before = state();
  try {
    return action();
  } finally {
    const isKept = (now, at) =>
      now.length === before[at].length && now.every((item, step) => Object.is(item, before[at][step]));
    assert.ok(state().every(isKept), "The input was changed or frozen.");
  }
}

/** Guarantee 1, and the frozen half of 2. A position, `{ line }`, is meta, which may go by reference. */
export function assertPlainAndFrozen({ traits }, tree) {
  for (const object of objectsIn(tree)) {
    if (!traits.defined && "line" in object) continue;
    const prototype = Array.isArray(object) ? Array.prototype : Object.prototype;
    const isSound =
      Object.isFrozen(object) && !types.isProxy(object) && Object.getPrototypeOf(object) === prototype;
    if (!isSound) assert.fail(`Not plain and frozen: ${JSON.stringify(clone(object))}`);
  }
}
