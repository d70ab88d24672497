// The limits `maxNodes` and `maxDepth` on input that is not trusted, and how a value counts towards them.

import { fail, failAs, show, type Path } from "../error";
import { isJsonScalar } from "./object";
import { reduce, type Memo, type Reducer } from "./reduce";
import type { Scope } from "./scope";
import type { ValueType } from "./value-type";

/** Bounds on a tree that comes from outside. Objects inside fields count like nodes. */
export interface Limits {
  /** The most levels; a lone root is one level. The default is 2,000,000. */
  readonly maxDepth?: number;
  /** The most nodes, counting a shared one for each place where it stands. The default is 10,000,000. */
  readonly maxNodes?: number;
}

/** How many nodes and levels a value takes when written out. A list counts only as an item of a list. */
export interface Extent {
  readonly nodes: number;
  readonly depth: number;
  readonly isList: boolean;
  /** The room that its lists take: a cell for each item, and some for the list itself. */
  readonly cells: number;
}

/** What a list takes beside its items. */
export const LIST_CELLS = 4;

const NOTHING: Extent = { nodes: 0, depth: 0, isList: false, cells: 0 };

export function toLimits(options: Limits | undefined): Required<Limits> {
  return {
    maxDepth: toLimit("maxDepth", options?.maxDepth, 2_000_000),
    maxNodes: toLimit("maxNodes", options?.maxNodes, 10_000_000),
  };
}

export function toLimit(name: string, given: number | undefined, standard: number): number {
  if (given === undefined) return standard;
  if (typeof given === "number" && given >= 0) return given;
  failAs(given, name, "a number from 0 up");
}

export function failLimit(name: string, limit: number, path?: Path): never {
  fail("limit", `The input is over the limit ${name} (${limit}). Raise that option if you trust it.`, path);
}

/**
 * Lists do not count as nodes, but each node that is allowed brings room for them, far more than ordinary
 * data needs. Near the default that grows more slowly, so that many sparse lists cannot fill the heap.
 */
export function enforceLimits(limits: Required<Limits>, nodes: number, depth: number, cells = 0): void {
  const room = Math.min(1024 * limits.maxNodes + 2 ** 15, 16 * limits.maxNodes + 2 ** 26);
  if (nodes > limits.maxNodes || cells > room) failLimit("maxNodes", limits.maxNodes);
  if (depth > limits.maxDepth) failLimit("maxDepth", limits.maxDepth);
}

/** Takes time in proportion to the distinct objects, however many they stand for. The meta of a scope or, with `followsMarks`, of a mark does not count. */
export function extentOf(value: unknown, memo?: Memo<Extent>, scope?: Scope, followsMarks?: boolean): Extent {
  return reduce(value, { leaf: () => NOTHING, branch: sumExtents, scope, followsMarks }, memo);
}

/** Like `extentOf`, but refuses what JSON would lose. */
export function jsonExtentOf(value: unknown, isField: boolean): Extent {
  return reduce(value, { ...jsonReducer(NOTHING, isField), branch: sumExtents });
}

/** Refuses what JSON would lose, and gives one result for all else. */
export function jsonReducer<R>(result: R, isField: boolean): Reducer<R> {
  return {
    leaf: (item, _, path) => (isJsonScalar(item) ? result : failNotJson(item, path())),
    branch: () => result,
    isField,
    collectionsAreLeaves: true,
  };
}

export function failNotJson(value: unknown, path: Path): never {
  const found = show(value).replace(/^an object$/, "a class instance");
  fail("not-json", `found ${found}, which JSON would lose; expected JSON data.`, path);
}

function sumExtents(type: ValueType, parts: Extent[]): Extent {
  const isList = type === "list";
  let nodes = 0;
  let depth = 0;
  let cells = isList ? LIST_CELLS + parts.length : 0;
  for (const part of parts) {
    const nested = isList && part.isList ? 1 : 0;
    nodes += part.nodes + nested;
    cells += part.cells;
    depth = Math.max(depth, part.depth + nested);
  }
  return isList ? { nodes, depth, isList, cells } : { nodes: nodes + 1, depth: depth + 1, isList, cells };
}
