// The options of the loaders. Other entries import them, so like model.ts this file must import no other types of
// ours, and what it exports must be listed in api/exported-types.ts.

import type { REMOVE } from "../read/signals";
import type { Limits } from "../value/limits";

/** The options of `parse`, and of each other way to load a tree. */
export interface ParseOptions<Root> extends Limits {
  /** The kind or group that the root must be of; in a forest, each top-level node. */
  readonly root?: Root;
  /** Gives an id to each node that lacks one. */
  readonly newIds?: boolean;
  /**
   * Rules by stored kind, run on each stored node before it is checked, parents first. `_` takes the kinds
   * that the tree type does not know. A list of such tables is run in order, and only the last one's `_` counts.
   */
  readonly migrate?:
    | { readonly [storedKind: string]: Rule }
    // In a list of literals, the compiler gives each the keys of the others as `undefined`.
    | readonly { readonly [storedKind: string]: Rule | undefined }[];
}

// A tuple that is opened at once keeps an alias out of hovers and declaration files.
type Rule = [(node: Readonly<Record<string, unknown>>) => object | typeof REMOVE | undefined | void][0];
