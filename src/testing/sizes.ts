import type { Schema } from "../shape/schema";
import type { Slot } from "../shape/slot";

/** The kinds that a place takes; `undefined` for all. */
export type Accepts = ReadonlySet<unknown> | undefined;

/** The fewest nodes that a tree of each kind needs, within a number of levels. `Infinity` if none fits. */
export class Sizes {
  /** By levels. It ends where one more level would save nothing. */
  private readonly rows: Map<unknown, number>[] = [new Map()];

  constructor(private readonly schema: Schema) {
    for (let levels = 0, isFinal = false; !isFinal; levels++) {
      const row = new Map<unknown, number>();
      for (const [name, { slots }] of schema.kinds) row.set(name, 1 + this.toFill(slots, levels));
      isFinal = schema.names.every((name) => row.get(name) === this.of(name, levels));
      this.rows.push(row);
    }
  }

  of(kind: unknown, levels: number): number {
    return this.rows[Math.min(levels, this.rows.length - 1)]?.get(kind) ?? Infinity;
  }

  /** The fewest nodes that some slots need. */
  toFill(slots: readonly Slot[], levels: number): number {
    return slots.reduce(
      (sum, { minCount, accepts }) => sum + (minCount && minCount * this.cheapest(accepts, levels)),
      0,
    );
  }

  kindsIn(accepts: Accepts): unknown[] {
    return [...(accepts ?? this.schema.names)];
  }

  cheapest(accepts: Accepts, levels: number): number {
    return this.kindsIn(accepts).reduce<number>(
      (least, kind) => Math.min(least, this.of(kind, levels)),
      Infinity,
    );
  }
}
