// Fields that `mergeBy` names as "text": their words are merged as a line-based merge does lines.
//
// Each word carries the white space before it, and only words are aligned. So two edits never clash over
// the space between them.

import { diffArrays } from "diff";

/** Past so many words added and removed, all from the first change to the last counts as one. */
const MOST_EDITS = 2000;

/** Scripts that put no spaces between words go by the character. */
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;

/** White space, then a word, a flag, or any other character with all that joins it; or the end. */
const TOKEN = String.raw`(\s*)((?:(?![${UNSPACED}])[\p{L}\p{N}_]\p{M}*)+|\p{RI}{2}|\S(?:[\p{M}\p{EMod}\u{e0020}-\u{e007f}]|\u200d\S?)*|$)`;

interface Token {
  readonly lead: string;
  /** Empty for the last token, which holds the white space at the end. */
  readonly word: string;
}

/** What a side put in place of the base's tokens from `from` up to `to`. */
interface Hunk {
  readonly from: number;
  readonly to: number;
  readonly tokens: Token[];
}

interface Revision {
  readonly hunks: readonly Hunk[];
  /** By the index of a token of the base, the new white space before it or before what replaced it. */
  readonly leads: Map<number, string>;
}

/** Both sides' changes to a text. If some are to the same words, `pick` says whose stay. */
export function mergeText(base: string, ours: string, theirs: string, pick: () => "ours" | "theirs"): string {
  const tokens = tokenize(base);
  const [mine, yours] = [ours, theirs].map((text) => revise(tokens, tokenize(text)));
  const [twins, clashing] = compare(mine.hunks, yours.hunks);
  joinInserts(
    tokens,
    mine,
    yours.hunks.filter((hunk) => !twins.has(hunk)),
  );
  const disputed = [...mine.leads].filter(([at, lead]) => (yours.leads.get(at) ?? lead) !== lead);
  const [winner, loser] =
    clashing.size + disputed.length > 0 && pick() === "theirs" ? [yours, mine] : [mine, yours];

  const lost = new Set(loser.hunks.filter((hunk) => clashing.has(hunk)));
  for (const { from, to } of lost) for (const at of [from, to]) loser.leads.delete(at);
  // The sort is stable, so at one point ours come first.
  const hunks = [...mine.hunks, ...yours.hunks]
    .filter((hunk) => !lost.has(hunk) && !twins.has(hunk))
    .sort((a, b) => a.from - b.from || a.to - b.to);
  const text = write(tokens, hunks, new Map([...loser.leads, ...winner.leads]));
  return text.startsWith(" ") ? text.slice(1) : text;
}

/** A space is put in front, so that the first word has one like the others. */
function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (const [, lead, word] of ` ${text}`.matchAll(new RegExp(TOKEN, "gu"))) {
    tokens.push({ lead, word });
    if (word === "") break;
  }
  return tokens;
}

function revise(olds: readonly Token[], news: readonly Token[]): Revision {
  const hunks: Hunk[] = [];
  const leads = new Map<number, string>();
  const noteLead = (at: number, { lead }: Token): unknown => lead !== olds[at].lead && leads.set(at, lead);
  let [from, start] = [0, 0];
  for (const [to, end] of keptWords(olds, news)) {
    const tokens = news.slice(start, end);
    // Word for word where that can be, so that a clash takes no more than its own word.
    const step = to > from && (tokens.length === 0 || tokens.length === to - from) ? 1 : 0;
    for (let at = from; step && at < to; at++) {
      const token = tokens[at - from];
      if (token) noteLead(at, token);
      hunks.push({ from: at, to: at + 1, tokens: token ? [token] : [] });
    }
    if (!step && tokens.length > 0) {
      if (to > from) noteLead(from, tokens[0]);
      hunks.push({ from, to, tokens });
    }
    noteLead(to, news[end]);
    [from, start] = [to + 1, end + 1];
  }
  return { hunks, leads };
}

/** The indexes, in both lists, of each word that stayed. The end of the text is always one. */
function keptWords(olds: readonly Token[], news: readonly Token[]): [number, number][] {
  const [a, b] = [olds, news].map((tokens) => tokens.map(({ word }) => word));
  const kept: [number, number][] = [];
  const shorter = Math.min(a.length, b.length);
  let [head, tail] = [0, 1];
  for (; head < shorter - 1 && a[head] === b[head]; head++) kept.push([head, head]);
  while (head + tail < shorter && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  let [old, next] = [head, head];
  const runs = diffArrays(a.slice(head, -tail), b.slice(head, -tail), { maxEditLength: MOST_EDITS }) ?? [];
  for (const { added, removed, count } of runs) {
    if (added) next += count;
    else if (removed) old += count;
    else for (let left = count; left > 0; left--) kept.push([old++, next++]);
  }
  for (; tail > 0; tail--) kept.push([a.length - tail, b.length - tail]);
  return kept;
}

/** Their hunks that we made too, and the hunks of both that rule each other out. */
function compare(ours: readonly Hunk[], theirs: readonly Hunk[]): [twins: Set<Hunk>, clashing: Set<Hunk>] {
  const [twins, clashing] = [new Set<Hunk>(), new Set<Hunk>()];
  // What comes before the first word of a replacement is in `leads`.
  const textOf = ({ from, to, tokens }: Hunk): string =>
    tokens.map(({ lead, word }, at) => (at === 0 && to > from ? word : lead + word)).join("");
  let first = 0;
  for (const mine of ours) {
    while (first < theirs.length && theirs[first].to < mine.from) first++;
    for (let at = first; at < theirs.length && theirs[at].from <= mine.to; at++) {
      const yours = theirs[at];
      if (mine.from === yours.from && mine.to === yours.to && textOf(mine) === textOf(yours))
        twins.add(yours);
      else if (mine.from < yours.to && yours.from < mine.to) clashing.add(mine).add(yours);
    }
  }
  return [twins, clashing];
}

/** Where both inserted at one point, the white space that we put after our words now comes before theirs. */
function joinInserts(base: readonly Token[], ours: Revision, theirs: readonly Hunk[]): void {
  const points = new Set(ours.hunks.filter(({ from, to }) => from === to).map(({ from }) => from));
  for (const { from, to, tokens } of theirs) {
    if (from !== to || !points.has(from)) continue;
    const [old, { lead, word }] = [base[from].lead, tokens[0]];
    const after = ours.leads.get(from) ?? old;
    const isTheirs = lead !== old || (after === "" && from > 0);
    tokens[0] = { lead: !isTheirs ? after : after === old || after === lead ? lead : after + lead, word };
    ours.leads.delete(from);
  }
}

function write(tokens: readonly Token[], hunks: readonly Hunk[], leads: ReadonlyMap<number, string>): string {
  let text = "";
  let next = 0;
  /** New white space whose word the other side removed. It passes to the next word. */
  let orphan: string | undefined;
  const add = ([first, ...rest]: readonly Token[], lead: string): void => {
    text += ((first.word ? orphan : undefined) ?? lead) + first.word;
    for (const token of rest) text += token.lead + token.word;
    orphan = undefined;
  };
  for (let at = 0; at < tokens.length;) {
    for (; hunks[next]?.from === at && hunks[next].to === at; next++)
      add(hunks[next].tokens, hunks[next].tokens[0].lead);
    const hunk = hunks[next]?.from === at ? hunks[next++] : { to: at + 1, tokens: [tokens[at]] };
    if (hunk.tokens.length > 0) add(hunk.tokens, leads.get(at) ?? tokens[at].lead);
    else orphan ??= leads.get(at);
    at = hunk.to;
  }
  return text;
}
