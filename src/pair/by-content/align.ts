// The best alignment of two lists in order (Needleman-Wunsch), with the links that came close to it.

/** Two alignments whose scores are closer than this are a toss-up. */
const MARGIN = 0.1;

/** Two items, by index, and those that would have done about as well for either. */
export interface Link {
  readonly old: number;
  readonly next: number;
  readonly rivals: readonly (readonly [old: number, next: number])[];
}

/**
 * Links the items of two lists, in order, for the highest sum of `scores[old][next]`. A score of 0 rules a
 * link out. It costs the product of the lengths.
 */
export function align(scores: readonly (readonly number[])[]): Link[] {
  const [rows, columns] = [scores.length, scores[0].length];
  const before = bestSums(rows, columns, (old, next) => scores[old][next]);
  const reversed = bestSums(rows, columns, (old, next) => scores[rows - 1 - old][columns - 1 - next]);
  const after = (old: number, next: number): number => reversed[rows - old][columns - next];
  const isClose = (old: number, next: number): boolean =>
    scores[old][next] > 0 &&
    before[old][next] + scores[old][next] + after(old + 1, next + 1) > after(0, 0) - MARGIN;

  const links: Link[] = [];
  for (let [old, next] = [0, 0]; old < rows && next < columns;) {
    const score = scores[old][next];
    if (score > 0 && score + after(old + 1, next + 1) >= after(old, next)) {
      const rivals: [number, number][] = [];
      for (let at = 0; at < rows; at++) if (at !== old && isClose(at, next)) rivals.push([at, next]);
      for (let at = 0; at < columns; at++) if (at !== next && isClose(old, at)) rivals.push([old, at]);
      links.push({ old: old++, next: next++, rivals });
    } else if (after(old + 1, next) >= after(old, next + 1)) old++;
    else next++;
  }
  return links;
}

/** The best sum for each two prefixes, by their lengths. */
function bestSums(rows: number, columns: number, score: (old: number, next: number) => number): number[][] {
  const sums = Array.from({ length: rows + 1 }, () => new Array<number>(columns + 1).fill(0));
  for (let old = 0; old < rows; old++) {
    const [above, row] = [sums[old], sums[old + 1]];
    for (let next = 0; next < columns; next++)
      row[next + 1] = Math.max(above[next + 1], row[next], above[next] + score(old, next));
  }
  return sums;
}
