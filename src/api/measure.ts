// Laying the nodes of a tree end to end, as the rows of a list or the characters of a text.

import { schemaOf } from "../declare/brand";
import { checkSpelling, failAs } from "../error";
import { counterpartFinder } from "../read/counterpart";
import { rootCursor } from "../read/cursor";
import { Ruler, type Remembered, type Measured } from "../read/measure";
import { withMemo } from "../read/memo";
import type { Node as AnyNode } from "../shape/node";
import type { Measure, MeasureOptions, Node } from "../types/arguments";
import type { CoreTreeType, TreeShape } from "../types/model";
import { isDraft } from "../value/drafts";
import { cursorAt } from "./read";

/**
 * Lays the nodes end to end in document order, each as long as its `size`, and converts between nodes and offsets.
 * Both functions must depend on the node alone: sizes are remembered, so after an edit a call costs about the change.
 */
export function measure<T extends TreeShape>(
  type: T,
  size: (node: Node<T>) => number,
  options?: MeasureOptions<T>,
): Measure<T>;
export function measure(
  type: TreeShape,
  size: (node: AnyNode) => unknown,
  options?: { readonly descend?: (node: AnyNode) => unknown },
): unknown {
  checkSpelling(options, ["descend"]);
  const schema = schemaOf(type);
  const descend = options?.descend;
  if (typeof size !== "function") failAs(size, "the size", "a function of a node");
  if (descend !== undefined && typeof descend !== "function")
    failAs(descend, "descend", "a function of a node");
  const layouts = new WeakMap<AnyNode, Remembered>();
  const rulerOf = (tree: unknown): Ruler => new Ruler(...withMemo(schema, tree, layouts), size, descend);

  /** The cursors of a draft lead to its own nodes, as those of `cursors` do, and not to the snapshot's. */
  const overlapping = (tree: unknown, from: number, isEarly: (start: number) => boolean): Measured[] => {
    const found = rulerOf(tree).overlapping(from, isEarly);
    const inDraft = isDraft(tree) && counterpartFinder(() => rootCursor(schema, tree));
    return inDraft ? found.map(({ cursor, start }) => ({ cursor: inDraft(cursor)!, start })) : found;
  };

  return {
    total: (tree: unknown) => rulerOf(tree).total,
    startOf(tree: unknown, at: unknown) {
      const target = cursorAt(schema, tree, at);
      return target && rulerOf(tree).startOf(target);
    },
    seek(tree: unknown, offset: number) {
      checkOffsets(offset);
      return overlapping(tree, offset, (start) => start <= offset)[0];
    },
    between(tree: unknown, from: number, to: number) {
      checkOffsets(from, to);
      return overlapping(tree, from, (start) => start < to && from < to);
    },
  };
}

function checkOffsets(...offsets: unknown[]): void {
  for (const offset of offsets)
    if (typeof offset !== "number" || Number.isNaN(offset)) failAs(offset, "an offset", "a number");
}

/** This function as a tree type of the main entry holds it. */
export interface MeasureMethods extends CoreTreeType {
  /**
   * Lays the nodes end to end in document order, each as long as its `size`, and converts between nodes and offsets.
   * Both functions must depend on the node alone: sizes are remembered, so after an edit a call costs about the change.
   */
  measure(this: void, size: (node: Node<this>) => number, options?: MeasureOptions<this>): Measure<this>;
}

export const measureFunctions = { measure };
