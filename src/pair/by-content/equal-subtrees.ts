// Sorts the leftovers of two trees into groups of equal subtrees. It goes by a sketch of each first, and
// looks at all of a subtree only where both trees have that sketch.

import { getOrInsert } from "../../value/map";
import type { Occurrence } from "../occurrence";
import type { Traits } from "./traits";

/** Some occurrences of the earlier tree, and some of the later. */
export type Sides = [olds: Occurrence[], news: Occurrence[]];

/** The subtrees that have one sketch. */
interface Bucket {
  /** Whether the sketch left nothing out, so that they are all equal. */
  readonly isExact: boolean;
  /** Those that have not been sorted by content. */
  readonly waiting: Sides;
  byContent?: Map<number, Sides>;
  /** Whether the one on each side are equal, once that is known. */
  areEqual?: boolean;
}

export class EqualSubtrees {
  private readonly bySketch = new Map<number, Bucket>();
  private readonly buckets = new Map<Occurrence, Bucket>();
  private readonly groups = new Map<Occurrence, Sides>();

  constructor(
    private readonly traits: Traits,
    private readonly isEqual: (old: Occurrence, next: Occurrence) => boolean,
  ) {}

  add(occurrence: Occurrence): void {
    const sketch = this.traits.sketch(occurrence);
    const bucket = getOrInsert(this.bySketch, sketch, (): Bucket => ({
      waiting: [[], []],
      isExact: sketch >= 0,
    }));
    this.buckets.set(occurrence, bucket);
    bucket.waiting[+occurrence.isLater].push(occurrence);
  }

  /** All that equal an occurrence, itself included, if both trees have some. */
  of(occurrence: Occurrence): Sides | undefined {
    const bucket = this.buckets.get(occurrence);
    if (!bucket) return undefined;
    const [olds, news] = bucket.waiting;
    if (!bucket.byContent) {
      if (olds.length === 0 || news.length === 0) return undefined;
      if (bucket.isExact) return bucket.waiting;
      if (olds.length + news.length === 2 && !this.traits.positions) {
        bucket.areEqual ??= this.isEqual(olds[0], news[0]);
        return bucket.areEqual ? bucket.waiting : undefined;
      }
    }
    const byContent = (bucket.byContent ??= new Map<number, Sides>());
    for (const member of [...olds.splice(0), ...news.splice(0)]) {
      const group = getOrInsert(byContent, this.traits.content(member), (): Sides => [[], []]);
      this.groups.set(member, group);
      group[+member.isLater].push(member);
    }
    const group = this.groups.get(occurrence)!;
    return group[0].length > 0 && group[1].length > 0 ? group : undefined;
  }
}
