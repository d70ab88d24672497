import type { Path } from "../error";
import type { CoreTreeType } from "../types/model";

/** One node of a tree, as a table holds it. */
export interface Row<Id = string | number, Slot = string | Path, Data = Readonly<Record<string, unknown>>> {
  readonly id: Id;
  /** `null` for the root, and at a forest's top level. */
  readonly parent: Id | null;
  /** As `cursor.slot`: the parent's field that holds the node, or the path to it. `null` where there is no parent. */
  readonly slot: Slot | null;
  /** The position in that slot, or at a forest's top level. `null` for a root, and in a single slot. */
  readonly index: number | null;
  /** The node less its id and its children. Holes, scalars, wrappers and empty lists stay in it. */
  readonly data: Data;
}

/** What `fromRows` takes as a row. Each `Row` is one. */
export interface RowInput {
  readonly id: string | number;
  /** `null` or `undefined` for a root. */
  readonly parent: string | number | null | undefined;
  /** It may be left out where the parent has one slot. */
  readonly slot?: string | Path | null | undefined;
  /** Siblings are sorted by it. Left out, they keep the order of the rows. */
  readonly index?: number | bigint | string | Date | null | undefined;
  /** It is checked, so any object will do. */
  readonly data: object;
}

/** The rows of a tree type. */
export type RowOf<T extends CoreTreeType> = Row<string | number, T["~model"]["slot"]>;
