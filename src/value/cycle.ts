// Finding and reporting a cycle in what should be a tree.

import { fail, formatPath, type Path } from "../error";
import { isObject } from "./object";

/**
 * The depth of the one ancestor to compare an object with, in order to find any cycle (Brent's method).
 * A descent into a cycle repeats itself, so it soon meets the object at the last power of two; this
 * spares each traversal a set of all ancestors.
 */
export function checkpointDepth(depth: number): number {
  return depth < 2 ? 0 : 1 << (31 - Math.clz32(depth - 1));
}

/** Reports a cycle that `path` runs into, perhaps several times round, at the place where it first closes. */
export function failCycle(root: unknown, path: Path): never {
  const depths = new Map<unknown, number>();
  let value = root;
  let depth = 0;
  while (depth < path.length && isObject(value) && !depths.has(value)) {
    depths.set(value, depth);
    value = value[path[depth++]];
  }
  const start = depths.get(value);
  fail(
    "cycle",
    `found a cycle${start === undefined ? "" : ` back to ${formatPath(path.slice(0, start))}`}; expected a tree. ` +
      "Use the functions of a tree type that has the field as `parent` or `meta`, or leave it out: `omit` in structuredCopy, `ignore` in equals and hash.",
    start === undefined ? path : path.slice(0, depth),
  );
}

/** The same ancestor for the children of an object, in a traversal that hands it down in place of keeping a stack. */
export function checkpointBelow<T>(depth: number, object: T, itsCheckpoint: T): T {
  return (depth & (depth - 1)) === 0 ? object : itsCheckpoint;
}
