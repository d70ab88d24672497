// The fields that merge as text. An update gives only a field's new string, so this file works out which
// characters were typed and which deleted. What it guesses decides how they merge with another peer's typing.

import type { ContainerID, LoroDoc, LoroMap, LoroText } from "loro-crdt";
import { diffWords } from "../pair/words";
import { changedRange } from "../value/list";
import { isObject } from "../value/object";
import { NONE } from "./cell";
import { pathIn, TEXT, TEXT_ID, type StoredMap } from "./format";
import { using } from "./handles";

/** A text's new value, with what is known of how it came about. */
export interface Typing {
  readonly text: string;
  /** What the writer saw in the field before. That need not be what the document has. */
  readonly seen: unknown;
  /** Where the caret stands in `text`. */
  readonly caret: number | undefined;
  readonly peer: string;
}

/** Lends the LoroText under a key. It gives `undefined` if there is none. */
export function withText<R>(map: LoroMap, key: string, use: (text: LoroText) => R): R | undefined {
  return using(map.get(key), (value) => (isText(value) ? use(value) : undefined));
}

function isText(value: unknown): value is LoroText {
  return isObject(value) && typeof value.kind === "function" && value.kind() === "Text";
}

/**
 * Sets a text field. Only characters that the writer saw may be kept. Had "do not ship" been cleared, and "do not
 * merge" kept its first two words, then another peer who fills the field meanwhile would delete them. Says whether
 * the field had no text before.
 */
export function writeText(map: LoroMap, key: string, { text, seen, caret, peer }: Typing): boolean {
  const isThere = withText(map, key, () => true);
  if (!isThere && map.get(key) !== undefined) map.delete(key);
  using(map.ensureMergeableText(key), (stored) => {
    if (!isThere || typeof seen !== "string") return void stored.splice(0, stored.length, text);
    // After a repair the two differ. Each peer who builds on it then makes the same deletions.
    retype(stored, seen, undefined, peer);
    retype(stored, text, caret, peer);
  });
  return !isThere;
}

/** Empties a text whose key is about to go. Whatever it holds after that was typed by a peer who had not heard. */
export function clearText(map: LoroMap, key: string): void {
  withText(map, key, (text) => {
    text.delete(0, text.length);
    map.set(TEXT_ID + key, text.id);
  });
}

/** The texts that have characters, although a clearing or an undo has taken their key from a map. */
export function strandedTexts(doc: LoroDoc, map: StoredMap): readonly [key: string, text: string][] {
  const found: [string, string][] = [];
  for (const flag of Object.keys(map).filter((key) => key.startsWith(TEXT_ID))) {
    const [key, id] = [flag.slice(flag.indexOf(TEXT)), String(map[flag])];
    if (key in map || found.some(([other]) => other === key)) continue;
    if (key[0] !== TEXT || !pathIn(key) || !/^cid:root-.+:Text$/s.test(id)) continue;
    const text = using(doc.getContainerById(id as ContainerID), (text) => isText(text) && text.toString());
    if (text) found.push([key, text]);
  }
  return found.length > 0 ? found.sort() : NONE;
}

/** Whether the text under a key, if there is one, has a character that some other peer typed. */
export function hasOtherTypist(map: LoroMap, key: string, peer: string): boolean {
  const isOthers = (text: LoroText): boolean => {
    for (let at = 0; at < text.length; at++) if ((text.getEditorOf(at) ?? peer) !== peer) return true;
    return false;
  };
  return withText(map, key, isOthers) ?? false;
}

/** Beyond this many changed words, a text is replaced in one piece. Finding them takes the square of their number. */
const MOST_EDITS = 200;

/** How far an insertion with no caret may slide in search of its typist's last character. */
const MOST_SLIDE = 64;

/** Edits a text by splices that leave alone what it keeps, so that what others type there stays in its place. */
function retype(text: LoroText, after: string, caret: number | undefined, peer: string): void {
  const before = text.toString();
  if (before === after) return;
  const splitsPair = (at: number): boolean => (before.charCodeAt(at) & 0xfc00) === 0xdc00;
  let [start, oldEnd, newEnd] = changedRange(before, after);

  // A space typed before a space looks like one typed after it. The range is now as far right as it can be.
  if (start === oldEnd || start === newEnd) {
    let room = 0;
    while (room < start && before[oldEnd - room - 1] === after[newEnd - room - 1]) room++;
    let slide = caret === undefined ? 0 : Math.max(0, Math.min(room, newEnd - caret));
    // With no caret, the best guess is that a typist goes on after a character of their own.
    if (caret === undefined && start === oldEnd && room > 0 && room <= MOST_SLIDE) {
      const isOwn = (at: number): boolean => at > 0 && !splitsPair(at) && text.getEditorOf(at - 1) === peer;
      while (slide <= room && !isOwn(start - slide)) slide++;
      if (slide > room) slide = 0;
    }
    if (splitsPair(start - slide) && slide < room) slide++;
    [start, oldEnd, newEnd] = [start - slide, oldEnd - slide, newEnd - slide];
  }
  if (splitsPair(start)) start--;
  if (splitsPair(oldEnd)) [oldEnd, newEnd] = [oldEnd + 1, newEnd + 1];

  const [olds, news] = [wordsIn(before.slice(start, oldEnd)), wordsIn(after.slice(start, newEnd))];
  let next = 0;
  for (const { from, to, start: first, end } of diffWords(olds, news, MOST_EDITS)) {
    start += news.slice(next, first).join("").length;
    text.splice(start, olds.slice(from, to).join("").length, news.slice(first, end).join(""));
    next = first;
  }
}

function wordsIn(text: string): string[] {
  return text.match(/[\p{L}\p{N}]+|[^]/gu) ?? [];
}
