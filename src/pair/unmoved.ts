// Which children of a pair kept their place. All others count as moved, in a patch and in a merge alike.

import { longestIncreasing } from "../value/list";
import type { Occurrence } from "./occurrence";

/**
 * Given the children in one slot of a later part, a test for those that did not move: the most that came from
 * the same slot in the same order. So from `a b c` to `b c a`, only `a` moved. O(n log n).
 */
export function unmoved(news: readonly Occurrence[]): (child: Occurrence | undefined) => boolean {
  const flags = longestIncreasing(news.map((child) => (isFromHere(child) ? child.partner!.order : -1)));
  const first = news[0]?.order;
  return (child) =>
    child !== undefined && news[child.order - first] === child && flags[child.order - first] === 1;
}

function isFromHere({ partner, holder, via, at }: Occurrence): boolean {
  if (!partner?.holder || partner.holder !== holder!.partner) return false;
  return partner.via.key === via.key && (partner.at === undefined) === (at === undefined);
}
