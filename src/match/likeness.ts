import { slotIndex, type Node } from "../shape/schema";
import { isObject } from "../value/object";
import { HOLE, type Spot } from "./spot";

/** A number that is the same for equal subtrees, of the earlier tree or the later. */
export type ContentOf = (node: Node, isLater: boolean) => number;

/** How many siblings ahead are weighed as the earlier version of a changed node that has no id. */
const WINDOW = 8;

/** How many children go into a node's features. */
const SAMPLE = 32;

/**
 * Pairs the changed nodes of one slot that have no ids. A node's earlier version is looked for in the
 * same gap between matched siblings, among those of its kind; the one with most in common wins.
 */
export function pairByLikeness(
  olds: readonly Spot[],
  news: readonly Spot[],
  contentOf: ContentOf,
  pair: (old: Spot, next: Spot) => void,
): void {
  let features: Map<Spot, Set<unknown>> | undefined;
  const featuresOf = (spot: Spot): Set<unknown> => {
    if (!(features ??= new Map()).has(spot)) features.set(spot, describe(spot, contentOf));
    return features.get(spot)!;
  };
  const likeness = (old: Spot, next: Spot): number => {
    const [a, b] = [featuresOf(old), featuresOf(next)];
    const common = [...a].filter((feature) => b.has(feature)).length;
    return common / (a.size + b.size - common);
  };

  let from = 0;
  news.forEach((next, at) => {
    const candidates = next.partner ? [] : gap(olds, from).filter((old) => mayBeSame(old, next));
    if (candidates.length > 0) {
      const best = candidates.reduce((a, b) => (likeness(b, next) > likeness(a, next) ? b : a));
      const isBetter = (rival: Spot): boolean =>
        mayBeSame(best, rival) && likeness(best, rival) > likeness(best, next);
      if (!gap(news, at + 1).some(isBetter)) pair(best, next);
    }
    const place = next.partner && next.partner.order - olds[0]?.order;
    if (place !== undefined && olds[place] === next.partner) from = place + 1;
  });
}

function gap(spots: readonly Spot[], from: number): Spot[] {
  let end = from;
  while (end < spots.length && end < from + WINDOW && !spots[end].partner) end++;
  return spots.slice(from, end);
}

/** A node that wraps the other is no version of it. */
function mayBeSame(old: Spot, next: Spot): boolean {
  const { tag } = old.schema;
  const wraps = ({ cursor, node }: Spot, inner: Spot): boolean =>
    cursor.kind.slots.some(
      ({ name }) =>
        node[name] === inner.node || (Array.isArray(node[name]) && node[name].includes(inner.node)),
    );
  const isNameless = old.id === undefined && next.id === undefined && old.node !== HOLE;
  return isNameless && old.node[tag] === next.node[tag] && !wraps(old, next) && !wraps(next, old);
}

/** A node's scalar fields, and the content of its first children. It leaves the spot folded. */
function describe(spot: Spot, contentOf: ContentOf): Set<unknown> {
  const { cursor, node } = spot;
  const features = new Set<unknown>();
  for (const [key, value] of Object.entries(node)) {
    if (!isObject(value) && slotIndex(cursor.kind, key) < 0) features.add(`${key}=${String(value)}`);
  }
  for (let child = cursor.first, count = 0; child && count < SAMPLE; child = child.next, count++) {
    features.add(contentOf(child.node, spot.isLater));
  }
  return features;
}
