// The tests in this folder use other packages' trees as they are. test/types.test.ts type-checks them too.
import jsonPatch from "fast-json-patch";
import type { AnyTreeType, TreeOf } from "kindtree";
import { applyPatch, diff, merge } from "kindtree/changes";
import { expect } from "vitest";

type Edit<T extends AnyTreeType> = (tree: TreeOf<T>) => TreeOf<T>;

/**
 * Loads a package's value, edits it in two ways and merges the results. Checks on the way that nothing is added
 * to the value or taken from it, that another library can apply each patch, and that the merge is both edits.
 */
export function editAndMerge<T extends AnyTreeType>(
  Type: T,
  value: TreeOf<T>,
  ourEdit: Edit<T>,
  theirEdit: Edit<T>,
): TreeOf<T> {
  const stored = JSON.stringify(value);
  const base = Type.parse(value);
  expect(JSON.stringify(base)).toBe(stored);

  const [ours, theirs] = [ourEdit(base), theirEdit(base)];
  for (const version of [ours, theirs]) {
    const patch = diff(Type, base, version);
    expect(patch).not.toEqual([]);
    expect(applyPatch(Type, base, patch)).toEqual(version);
    const patched = jsonPatch.applyPatch(JSON.parse(stored), JSON.parse(JSON.stringify(patch)), true);
    expect(patched.newDocument).toEqual(version);
  }

  const { tree, conflicts } = merge(Type, base, ours, theirs);
  expect(conflicts).toEqual([]);
  expect(tree).toEqual(theirEdit(ours));
  expect([JSON.stringify(value), Object.isFrozen(value)]).toEqual([stored, false]);
  return tree;
}

/** How many objects with a string under `tag` a value holds, counted with no tree type. */
export function countTagged(value: unknown, tag: string, skipped: readonly string[] = []): number {
  let count = 0;
  JSON.stringify(value, (key, part) => {
    if (skipped.includes(key)) return undefined;
    if (key === tag && typeof part === "string") count++;
    return typeof part === "bigint" ? undefined : part;
  });
  return count;
}
