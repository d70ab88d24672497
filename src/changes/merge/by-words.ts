// Merges the lines of a text that both sides changed, word by word.
//
// Each token has the white space before it, and only words are aligned. So two edits never clash over the
// space between them.

import { diffWords, findWithin } from "../../pair/words";

/** Past so many words, or lines, added and removed, all from the first change to the last counts as one. */
export const MOST_EDITS = 2000;

/** Scripts that put no spaces between words go by the character. */
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;

// Each repeated group is bounded, since the engine keeps a stack entry for each turn.

/** A URL, less the punctuation after it. */
const URL = String.raw`(?:[a-zA-Z][\w+.-]{0,31}://|www\.)[!#-&*-;=?-Z_a-z~]*[\w/=#]`;

const EMAIL = String.raw`\w[\w.+-]{0,63}@[\w-]{1,63}(?:\.[\w-]{1,63}){1,8}`;

/** Such as `<=` or `+=`, less the sign of a number after it. */
const OPERATOR = String.raw`(?:[*/%<>=&|^!]|[-+](?!\p{Nd})){2,8}`;

/** A word with a digit, its sign, and all that is joined to it: `-1.5`, `1,500`, `2026-01-15`, `v2.0.0-rc.1`. */
const DIGITS = String.raw`[\w\p{Nd}]{0,64}`;
const NUMBER = String.raw`(?:(?<![\w)\]])[-+\u2212.])?(?:[a-zA-Z]{1,16}[-.]?)?\p{Nd}${DIGITS}(?:(?:[.:/+-]\w|[.,'\u066b\u066c]\p{Nd})${DIGITS}){0,32}`;

const LETTERS = String.raw`(?:(?![${UNSPACED}])[\p{L}\p{N}_]\p{M}{0,64}){1,1024}`;

/** A flag, or any other character with all that joins it. */
const SYMBOL = String.raw`\p{RI}{2}|\S(?:[\p{M}\p{EMod}\u{e0020}-\u{e007f}]|\u200d\S?){0,64}`;

/** White space, then a word or a piece of one, a symbol, or the end. */
const TOKEN = String.raw`(\s*)((${URL}|${EMAIL}|${NUMBER}|${LETTERS})|${OPERATOR}|${SYMBOL}|$)`;

interface Token {
  readonly space: string;
  /** Empty for the last token, which holds the white space at the end. */
  word: string;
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
  readonly spaces: Map<number, string>;
}

/** Both sides' changes to a text. If some are to the same words, `pick` says whose stay. */
export function mergeWords(
  base: string,
  ours: string,
  theirs: string,
  pick: () => "ours" | "theirs",
): string {
  const tokens = tokenize(base);
  const [mine, yours] = [ours, theirs].map((text) => revise(tokens, tokenize(text)));
  const [shared, clashing] = compare(mine.hunks, yours.hunks);
  for (const hunk of joinInserts(tokens, mine, yours.hunks, shared)) clashing.add(hunk);
  for (const hunk of [...findStranded(mine.hunks, yours.hunks), ...findStranded(yours.hunks, mine.hunks)])
    clashing.add(hunk);
  const disputed = [...mine.spaces].filter(([at, space]) => (yours.spaces.get(at) ?? space) !== space);
  const [winner, loser] =
    clashing.size + disputed.length > 0 && pick() === "theirs" ? [yours, mine] : [mine, yours];

  const lost = new Set(loser.hunks.filter((hunk) => clashing.has(hunk)));
  for (const { from, to } of lost) for (const at of [from, to]) loser.spaces.delete(at);
  // The sort is stable, so at one point ours come first.
  const hunks = [...mine.hunks, ...yours.hunks]
    .filter((hunk) => !lost.has(hunk) && !shared.has(hunk))
    .sort((a, b) => a.from - b.from || a.to - b.to);
  const text = write(tokens, hunks, new Map([...loser.spaces, ...winner.spaces]));
  return text.startsWith(" ") ? text.slice(1) : text;
}

let pattern: RegExp | undefined;

/** A space is put in front, so that the first word has one like the others. */
function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let isOpen = false;
  for (const [, space, word, piece] of ` ${text}`.matchAll((pattern ??= new RegExp(TOKEN, "gu")))) {
    if (isOpen && piece && !space) tokens.at(-1)!.word += piece;
    else tokens.push({ space, word });
    isOpen = piece !== undefined;
    if (word === "") break;
  }
  return tokens;
}

function wordsIn(tokens: readonly Token[]): string[] {
  return tokens.slice(0, -1).map(({ word }) => word);
}

/** The words and symbols of a text. */
export function splitWords(text: string): string[] {
  return wordsIn(tokenize(text));
}

function revise(olds: readonly Token[], news: readonly Token[]): Revision {
  const hunks: Hunk[] = [];
  const spaces = new Map<number, string>();
  const noteSpace = (at: number, { space }: Token): unknown =>
    space !== olds[at].space && spaces.set(at, space);
  const [a, b] = [olds, news].map(wordsIn);
  const last = { from: olds.length, to: olds.length, start: news.length, end: news.length };
  let kept = 0;
  for (const { from, to, start, end } of [...diffWords(a, b, MOST_EDITS), last]) {
    for (; kept < from; kept++) noteSpace(kept, news[kept + start - from]);
    const tokens = news.slice(start, end);
    // Word for word where that can be, so that a clash takes no more than its own word.
    const step = to > from && (tokens.length === 0 || tokens.length === to - from) ? 1 : 0;
    for (let at = from; step && at < to; at++) {
      const token = tokens[at - from];
      if (token) noteSpace(at, token);
      hunks.push({ from: at, to: at + 1, tokens: token ? [token] : [] });
    }
    if (!step && tokens.length > 0) {
      if (to > from) noteSpace(from, tokens[0]);
      hunks.push({ from, to, tokens });
    }
    kept = to;
  }
  return { hunks, spaces };
}

/** The hunks that one of the other side makes needless, and the hunks of both that rule each other out. */
function compare(ours: readonly Hunk[], theirs: readonly Hunk[]): [shared: Set<Hunk>, clashing: Set<Hunk>] {
  const [shared, clashing] = [new Set<Hunk>(), new Set<Hunk>()];
  // What comes before the first word of a replacement is in `spaces`.
  const textOf = ({ from, to, tokens }: Hunk): string =>
    tokens.map(({ space, word }, at) => (at === 0 && to > from ? word : space + word)).join("");
  let first = 0;
  for (const mine of ours) {
    while (first < theirs.length && theirs[first].to < mine.from) first++;
    for (let at = first; at < theirs.length && theirs[at].from <= mine.to; at++) {
      const yours = theirs[at];
      if (mine.from === yours.from && mine.to === yours.to && textOf(mine) === textOf(yours))
        shared.add(yours);
      else if (mine.from === yours.to && mine.to === yours.from) {
        // Two inserts at one point are one where the longer has all of the other.
        const [a, b] = [mine, yours].map(({ tokens }) => tokens.map(({ word }) => word));
        if (a.length !== b.length && (findWithin(a, b) ?? findWithin(b, a)))
          shared.add(a.length < b.length ? mine : yours);
      } else if (mine.from < yours.to && yours.from < mine.to) clashing.add(mine).add(yours);
    }
  }
  return [shared, clashing];
}

/** Each insert between two words that the other side removed, and all of that removal. Alone, the insert says something else. */
function findStranded(hunks: readonly Hunk[], others: readonly Hunk[]): Hunk[] {
  const removals = new Map(
    others.filter(({ tokens }) => tokens.length === 0).map((hunk) => [hunk.from, hunk]),
  );
  const inserts = hunks.filter(({ from, to }) => from === to && removals.has(from - 1) && removals.has(from));
  const found = new Set(inserts);
  for (const { from } of inserts) {
    for (let at = from - 1; removals.has(at) && !found.has(removals.get(at)!); at--)
      found.add(removals.get(at)!);
    for (let at = from; removals.has(at) && !found.has(removals.get(at)!); at++) found.add(removals.get(at)!);
  }
  return [...found];
}

/**
 * Where both inserted at one point, the white space that we put after our words now comes before theirs. It gives
 * the inserts that would run together instead, as `f(b)` and `f(c)` would to `f(bc)`.
 */
function joinInserts(
  base: readonly Token[],
  ours: Revision,
  theirs: readonly Hunk[],
  shared: ReadonlySet<Hunk>,
): Hunk[] {
  const isOwnInsert = (hunk: Hunk): boolean => hunk.from === hunk.to && !shared.has(hunk);
  const points = new Map(ours.hunks.filter(isOwnInsert).map((hunk) => [hunk.from, hunk]));
  const glued: Hunk[] = [];
  for (const yours of theirs.filter(isOwnInsert)) {
    const { from, tokens } = yours;
    const mine = points.get(from);
    if (!mine) continue;
    const [old, { space, word }] = [base[from].space, tokens[0]];
    const after = ours.spaces.get(from) ?? old;
    const isTheirs = space !== old || (after === "" && from > 0);
    const between = !isTheirs ? after : after === old || after === space ? space : after + space;
    if (between === "" && runTogether(mine.tokens, word)) glued.push(mine, yours);
    else {
      tokens[0] = { space: between, word };
      ours.spaces.delete(from);
    }
  }
  return glued;
}

let unspaced: RegExp | undefined;

/** Whether a word cannot follow an insert with no space: the two would read as one, or both cling to what is before. */
function runTogether(insert: readonly Token[], word: string): boolean {
  const text = insert.at(-1)!.word + word;
  unspaced ??= new RegExp(String.raw`[${UNSPACED}\p{Extended_Pictographic}\p{RI}]`, "u");
  return splitWords(text)[0] !== insert.at(-1)!.word || (insert[0].space === "" && !unspaced.test(text));
}

function write(
  tokens: readonly Token[],
  hunks: readonly Hunk[],
  spaces: ReadonlyMap<number, string>,
): string {
  let text = "";
  let next = 0;
  /** New white space whose word the other side removed. It passes to the next word. */
  let orphan: string | undefined;
  const add = ([first, ...rest]: readonly Token[], space: string): void => {
    text += ((first.word ? orphan : undefined) ?? space) + first.word;
    for (const token of rest) text += token.space + token.word;
    orphan = undefined;
  };
  for (let at = 0; at < tokens.length;) {
    for (; hunks[next]?.from === at && hunks[next].to === at; next++)
      add(hunks[next].tokens, hunks[next].tokens[0].space);
    const hunk = hunks[next]?.from === at ? hunks[next++] : { to: at + 1, tokens: [tokens[at]] };
    if (hunk.tokens.length > 0) add(hunk.tokens, spaces.get(at) ?? tokens[at].space);
    else orphan ??= spaces.get(at);
    at = hunk.to;
  }
  return text;
}
