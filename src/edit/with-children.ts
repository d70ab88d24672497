import type { Node } from "../shape/node";
import { spliced } from "../shape/splice";
import type { Cursor } from "../traverse/cursor";
import { copyRecord } from "../value/object";
import { spliceAt } from "./rebuild";

/** What takes the place of one child. */
export interface Swap {
  readonly cursor: Cursor;
  readonly nodes: readonly unknown[];
}

export function withChildren(node: Node, swaps: readonly Swap[]): Node {
  return Object.freeze(
    swaps.length
      ? spliced(
          swaps[0].cursor.holder!.kind,
          node,
          swaps.map(({ cursor, nodes }) => spliceAt(cursor, nodes)),
        )
      : copyRecord(node),
  );
}
