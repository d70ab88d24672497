// Fields that `mergeBy` names as "text" merge by lines, as in diff3. Only a stretch of lines that both sides
// changed is merged by words. Words alone would not do: the lines of a checklist have most of theirs in common,
// so a tick could land on any of them.

import { align } from "../../pair/by-content/align";
import { diffWords, findWithin, type Stretch } from "../../pair/words";
import { changedRange } from "../../value/list";
import { mergeWords, MOST_EDITS, splitWords } from "./by-words";

/** The most pairs of an old and a new line that are weighed, to tell which line of a change became which. */
const MOST_PAIRS = 1024;

type Side = "ours" | "theirs";

/** What a side put in place of the base's lines from `from` up to `to`. */
interface Hunk {
  readonly side: Side;
  readonly from: number;
  readonly to: number;
  /** Absent for lines that are "loose": see `looseLines`. */
  readonly lines?: readonly string[];
}

/** Both sides' changes to a text. If some clash, `pick` is asked once whose stay. */
export function mergeText(base: string, ours: string, theirs: string, pick: () => Side): string {
  let winner: Side | undefined;
  const olds = base.split("\n");
  const hunks = [...hunksOf(olds, ours, "ours"), ...hunksOf(olds, theirs, "theirs")];
  // The sort is stable, so at one point ours come first.
  hunks.sort((a, b) => a.from - b.from || a.to - b.to);
  const merged: Hunk[] = [];
  for (let at = 0; at < hunks.length;) {
    const { side, from } = hunks[at];
    const overlapping: Hunk[] = [];
    let [to, looseEnd] = [from, -1];
    // An insert also belongs with another at its point, and with loose lines that it touches.
    const joins = (hunk: Hunk): boolean =>
      hunk.from < to ||
      hunk.to === from ||
      hunk.to === looseEnd ||
      (hunk.from === from && (!hunk.lines || overlapping.length === 0));
    for (; at < hunks.length && joins(hunks[at]); at++) {
      overlapping.push(hunks[at]);
      to = Math.max(to, hunks[at].to);
      if (!hunks[at].lines) looseEnd = to;
    }
    merged.push({
      side,
      from,
      to,
      lines: mergeStretch(olds, from, to, overlapping, () => (winner ??= pick())),
    });
  }
  return applied(olds, 0, olds.length, merged).join("\n");
}

/** The lines for a stretch of the base, from the hunks that overlap in it. */
function mergeStretch(
  olds: readonly string[],
  from: number,
  to: number,
  all: readonly Hunk[],
  pick: () => Side,
): readonly string[] {
  const hunks = all.filter(({ lines }) => lines);
  const sides = ["ours", "theirs"].map((name) => hunks.filter(({ side }) => side === name));
  if (sides.some(({ length }) => length === 0)) return applied(olds, from, to, hunks);
  const [ours, theirs] = sides.map((side) => applied(olds, from, to, side));
  const [start, ourEnd, theirEnd] = changedRange(ours, theirs);
  if (start === ourEnd && start === theirEnd) return ours;
  if (
    hunks.every((hunk) => hunk.from === hunks[0].from && hunk.to === hunk.from) &&
    isAlike(all.filter(({ lines }) => !lines))
  ) {
    // Two inserts are one where the longer has all of the other.
    return findWithin(ours, theirs)
      ? theirs
      : findWithin(theirs, ours)
        ? ours
        : applied(olds, from, to, hunks);
  }
  const removals = hunks.filter(({ lines }) => lines!.length === 0).length;
  if (removals === all.length) return [];
  // One side removed a line that the other changed or inserted beside, or a change could stand in two places.
  if (removals > 0 || hunks.length < all.length) return pick() === "ours" ? ours : theirs;
  return [mergeWords(olds.slice(from, to).join("\n"), ours.join("\n"), theirs.join("\n"), pick)];
}

/** Whether the two sides have hunks over the same lines. */
function isAlike(hunks: readonly Hunk[]): boolean {
  const [ours, theirs] = ["ours", "theirs"].map((name) =>
    hunks.flatMap(({ side, from, to }) => (side === name ? [from, to] : [])),
  );
  return `${ours}` === `${theirs}`;
}

function applied(
  olds: readonly string[],
  start: number,
  end: number,
  hunks: readonly Omit<Hunk, "side">[],
): string[] {
  const pieces = hunks.flatMap(({ from, lines }, at) => [
    olds.slice(hunks[at - 1]?.to ?? start, from),
    lines!,
  ]);
  return [...pieces, olds.slice(hunks.at(-1)?.to ?? start, end)].flat();
}

function hunksOf(olds: readonly string[], text: string, side: Side): Hunk[] {
  const news = text.split("\n");
  const stretches = diffWords(olds, news, MOST_EDITS);
  const changes = stretches
    .flatMap((stretch) => lineByLine(olds, news, stretch))
    .map(({ from, to, start, end }) => ({ side, from, to, lines: news.slice(start, end) }));
  return [...changes, ...looseLines(olds, news, stretches).map(([from, to]) => ({ side, from, to }))];
}

/**
 * The ranges of old lines that stayed, but might as well be other lines of the same text: from `}` to `} }`, either
 * may be the new one. They are those whose earliest and latest places differ, in the old text or in the new.
 */
function looseLines(
  olds: readonly string[],
  news: readonly string[],
  stretches: readonly Stretch[],
): [from: number, to: number][] {
  const kept = applied(
    olds,
    0,
    olds.length,
    stretches.map(({ from, to }) => ({ from, to, lines: [] })),
  );
  const [[oldFirst, oldLast], [newFirst, newLast]] = [olds, news].map((lines) => {
    let [first, last] = [-1, lines.length];
    const earliest = kept.map((line) => (first = lines.indexOf(line, first + 1)));
    return [
      earliest,
      [...kept]
        .reverse()
        .map((line) => (last = lines.lastIndexOf(line, last - 1)))
        .reverse(),
    ];
  });
  const ranges: [number, number][] = [];
  let isOpen = false;
  kept.forEach((_, at) => {
    const isLoose = oldFirst[at] !== oldLast[at] || newFirst[at] !== newLast[at];
    if (isLoose && !isOpen) ranges.push([oldFirst[at], 0]);
    if (isLoose) ranges.at(-1)![1] = oldLast[at] + 1;
    isOpen = isLoose;
  });
  return ranges;
}

/**
 * Cuts a change of several lines into lines that were edited, and the inserts and removals between them. It stays
 * whole if words crossed from one line to another, as when a paragraph is wrapped anew.
 */
function lineByLine(olds: readonly string[], news: readonly string[], whole: Stretch): Stretch[] {
  const [rows, columns] = [whole.to - whole.from, whole.end - whole.start];
  if (rows * columns <= 1 || (rows * columns > MOST_PAIRS && rows !== columns)) return [whole];
  const [before, after] = [olds.slice(whole.from, whole.to), news.slice(whole.start, whole.end)].map(
    (lines) => lines.map(splitWords),
  );
  const links =
    rows * columns > MOST_PAIRS
      ? before.map((_, at) => ({ old: at, next: at }))
      : align(likenesses(before, after));
  const kept = links.reduce((sum, { old, next }) => sum + countKept(before[old], after[next]), 0);
  if (kept < countKept(before.flat(), after.flat())) return [whole];

  const pieces: Stretch[] = [];
  let { from, start } = whole;
  const cutAt = (to: number, end: number): void => {
    if (to > from || end > start) pieces.push({ from, to, start, end });
    [from, start] = [to, end];
  };
  for (const { old, next } of links) {
    cutAt(whole.from + old, whole.start + next);
    cutAt(from + 1, start + 1);
  }
  cutAt(whole.to, whole.end);
  return pieces;
}

/** For each old and each new line, how many words they have in common. A single character counts for less. */
function likenesses(olds: readonly string[][], news: readonly string[][]): number[][] {
  const sets = news.map((words) => new Set(words));
  return olds.map((words) => {
    const weighed = Array.from(new Set(words), (word) => [word, word.length > 1 ? 2 : 1] as const);
    return sets.map((set) => weighed.reduce((sum, [word, weight]) => sum + (set.has(word) ? weight : 0), 0));
  });
}

function countKept(olds: readonly string[], news: readonly string[]): number {
  return diffWords(olds, news, MOST_EDITS).reduce((count, { from, to }) => count - (to - from), olds.length);
}
