// Pairing by place, the last resort for a changed node. A "gap" is what lies unpaired between two children
// that did not move. Its old and new nodes are aligned in order, by their kind and by how alike they are.

import { changedRange } from "../../value/list";
import type { Occurrence } from "../occurrence";
import { unpairedWithoutIds } from "../pairer";
import { fieldsOf } from "../parts";
import { unmoved } from "../unmoved";
import { align } from "./align";
import type { Candidates } from "./candidates";
import type { Sides } from "./equal-subtrees";
import { overlap, wordsOf, type Traits } from "./traits";

/** A longer gap is aligned in pieces of so many nodes a side. */
const PIECE = 32;

/** What two nodes score for their kind and place alone. */
const CHANCE = 0.05;

export interface Proposal {
  readonly old: Occurrence;
  readonly next: Occurrence;
  /** Absent if the pair is sure. Otherwise the other nodes that would have done as well, which may be none. */
  readonly rivals: readonly Occurrence[] | undefined;
}

/** The unpaired nodes of one slot of a pair, in the runs that lie between the children that stayed. */
export function gapsOf(olds: readonly Occurrence[], news: readonly Occurrence[]): Sides[] {
  const isUnmoved = unmoved(news);
  const gaps: Sides[] = [];
  let [oldAt, nextAt] = [0, 0];
  const close = (oldEnd: number, nextEnd: number): void => {
    if (oldEnd > oldAt && nextEnd > nextAt)
      gaps.push([
        unpairedWithoutIds(olds.slice(oldAt, oldEnd)),
        unpairedWithoutIds(news.slice(nextAt, nextEnd)),
      ]);
    [oldAt, nextAt] = [oldEnd + 1, nextEnd + 1];
  };
  news.forEach((next, at) => isUnmoved(next) && close(next.partner!.order - olds[0].order, at));
  close(olds.length, news.length);
  return gaps.filter((sides) => sides.every(({ length }) => length > 0));
}

/** Pairs for the nodes of one gap. */
export function propose([olds, news]: Sides, traits: Traits, candidates: Candidates | undefined): Proposal[] {
  if (olds.length > PIECE || news.length > PIECE) return proposeInPieces([olds, news], traits, candidates);
  const hasItsChildren = (old: Occurrence, next: Occurrence): boolean =>
    candidates?.byChildren.get(old)?.next === next;
  const isLone = olds.length + news.length === 2;
  const [oldFeatures, newFeatures] = [olds, news].map((side) =>
    isLone ? [] : side.map((member) => traits.features(member)),
  );
  const score = (old: Occurrence, next: Occurrence, row: number, column: number): number => {
    if (old.tag !== next.tag || (old.isScalar && old.node !== next.node)) return 0;
    if (isLone) return CHANCE;
    const likeness = overlap(oldFeatures[row], newFeatures[column]);
    const isEqual = likeness === 1 && traits.content(old) === traits.content(next);
    const isCandidate = hasItsChildren(old, next) || candidates?.byFields.get(old) === next;
    return CHANCE + likeness ** 2 + (isEqual ? 1 : isCandidate ? 0.5 : 0);
  };
  const links = align(olds.map((old, row) => news.map((next, column) => score(old, next, row, column))));
  return links.map((link) => {
    const [old, next] = [olds[link.old], news[link.next]];
    const rivals = link.rivals.flatMap(([row, column]) => [olds[row], news[column]]);
    const hasOtherCandidate = [old, next].some((member) => {
      const candidate = candidates?.byFields.get(member);
      return candidate && candidate !== old && candidate !== next;
    });
    // In a single slot, the place alone says which node it is.
    const isUnlike = old.at !== undefined && !hasItsChildren(old, next) && !isRewording(old, next);
    return { old, next, rivals: rivals.length > 0 || hasOtherCandidate || isUnlike ? rivals : undefined };
  });
}

function proposeInPieces(
  [olds, news]: Sides,
  traits: Traits,
  candidates: Candidates | undefined,
): Proposal[] {
  const isEqual = (old: Occurrence, at: number): boolean => traits.content(old) === traits.content(news[at]);
  if (olds.length === news.length && olds.filter(isEqual).length > olds.length / 2)
    return olds.flatMap((old, at) => propose([[old], [news[at]]], traits, candidates));

  const proposals: Proposal[] = [];
  let [oldAt, nextAt] = [0, 0];
  while (oldAt < olds.length && nextAt < news.length) {
    const piece: Sides = [olds.slice(oldAt, oldAt + PIECE / 2), news.slice(nextAt, nextAt + PIECE / 2)];
    // The end of a piece may belong with what follows it, so only the first links are kept.
    const found = propose(piece, traits, candidates).slice(0, (PIECE * 3) / 8);
    const last = found.at(-1);
    oldAt += last ? piece[0].indexOf(last.old) + 1 : piece[0].length;
    nextAt += last ? piece[1].indexOf(last.next) + 1 : piece[1].length;
    // What lies beyond the piece was not weighed, so all of the gap is one ambiguity.
    for (const { old, next } of found)
      proposals.push({ old, next, rivals: proposals.length > 0 ? [] : [...olds, ...news] });
  }
  return proposals;
}

/** Whether a node's texts read as edited, not as replaced. One must be like it was ("tea" and "green tea"), or be
 * unchanged and differ from the neighbours', since a text that all items have says nothing. */
function isRewording(old: Occurrence, next: Occurrence): boolean {
  const siblings = old.holder?.unfold() ?? [];
  const [before, after, ...neighbours] = [old, next, siblings[old.order - 1], siblings[old.order + 1]].map(
    (part) => new Map(part && fieldsOf(part).map(([keys, value]) => [`${keys}`, value])),
  );
  const texts = [...before].filter(([, value]) => typeof value === "string" && value !== "");
  return (
    texts.every(([key, value]) => after.get(key) === value) ||
    texts.some(([key, value]) => {
      const now = after.get(key);
      return now === value
        ? !neighbours.some((neighbour) => neighbour.get(key) === value)
        : typeof now === "string" && areAlike(value as string, now);
    })
  );
}

/** Whether one text holds the other, or they agree in half of the shorter one's words, or of its letters at the ends. */
function areAlike(first: string, second: string): boolean {
  const [a, b] = [first.toLowerCase(), second.toLowerCase()].sort((x, y) => x.length - y.length);
  if (b.includes(a)) return true;
  const [start, end] = changedRange(a, b);
  const [words, others] = [wordsOf(a), new Set(wordsOf(b))];
  const kept = words.filter((word) => others.has(word)).length;
  return end - start < a.length / 2 || (kept > 0 && kept >= words.length / 2);
}
