import type { Occurrence } from "./occurrence";

/**
 * The children, of one slot of a later occurrence, that did not move: the longest run that came from the same
 * slot in the same order. All others are what moved, so there are as few moves as can be. O(n log n).
 */
export function unmoved(
  news: readonly Occurrence[],
): Pick<ReadonlySet<Occurrence | undefined>, "size" | "has"> {
  const follows = (child: Occurrence, at: number): boolean =>
    isFromHere(child) && (at === 0 || news[at - 1].partner!.order < child.partner!.order);
  // Mostly all have stayed. That needs no Set, as they stand in a row among their holder's children.
  if (news.length > 0 && news.every(follows))
    return {
      size: news.length,
      has: (child) => child !== undefined && news[child.order - news[0].order] === child,
    };
  /** For each length, the end of the run of that length whose last item came earliest. */
  const ends: Occurrence[] = [];
  const before = new Map<Occurrence, Occurrence | undefined>();
  for (const occurrence of news) {
    if (!isFromHere(occurrence)) continue;
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (ends[middle].partner!.order < occurrence.partner!.order) low = middle + 1;
      else high = middle;
    }
    before.set(occurrence, low > 0 ? ends[low - 1] : undefined);
    ends[low] = occurrence;
  }
  const run = new Set<Occurrence>();
  for (let occurrence = ends.at(-1); occurrence; occurrence = before.get(occurrence)) run.add(occurrence);
  return run;
}

function isFromHere({ partner, holder, via, at }: Occurrence): boolean {
  if (!partner?.holder || partner.holder !== holder!.partner) return false;
  return partner.via.key === via.key && (partner.at === undefined) === (at === undefined);
}
