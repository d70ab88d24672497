import type { Spot } from "../match/spot";

/**
 * The children, of one slot of a later spot, that did not move: the longest run that came from the same
 * slot in the same order. All others are what moved, so there are as few moves as can be. O(n log n).
 */
export function stayers(news: readonly Spot[]): Set<Spot> {
  /** For each length, the end of the run of that length whose last item came earliest. */
  const ends: Spot[] = [];
  const before = new Map<Spot, Spot | undefined>();
  for (const spot of news) {
    if (!isFromHere(spot)) continue;
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (ends[middle].partner!.order < spot.partner!.order) low = middle + 1;
      else high = middle;
    }
    before.set(spot, low > 0 ? ends[low - 1] : undefined);
    ends[low] = spot;
  }
  const run = new Set<Spot>();
  for (let spot = ends.at(-1); spot; spot = before.get(spot)) run.add(spot);
  return run;
}

function isFromHere({ partner, parent, cursor }: Spot): boolean {
  if (!partner || partner.parent !== parent!.partner || !partner.parent) return false;
  return (
    partner.cursor.slot === cursor.slot &&
    (partner.cursor.index === undefined) === (cursor.index === undefined)
  );
}
