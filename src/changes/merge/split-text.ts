// Text that one side spread over several nodes, or gathered into one. To make a word of "a small cat" bold, an
// editor cuts that leaf into "a ", "small" and " cat". The old leaf is paired with one of those, so a word that the
// other side typed at its end would land in the middle. Here the text is merged whole, and then cut again.

import type { Occurrence } from "../../pair/occurrence";
import { fieldsOf, modeOf } from "../../pair/parts";
import { diffWords } from "../../pair/words";
import { own } from "../../value/object";
import { MOST_EDITS } from "./by-words";
import {
  editsBy,
  holdsIds,
  type Clash,
  type Edit,
  type Leaves,
  type Placing,
  type Setting,
  type Split,
} from "./edits";

/** So many leaves on either side of one can be part of its split. */
const MOST_LEAVES = 64;

/**
 * Notes the splits behind the clashes of texts. One that cannot be merged stands or falls with all of its leaves:
 * where both sides made one, the field does not merge as text, or the other side changed a leaf that it gathered.
 */
export function noteSplits(clashes: readonly Clash[], ours: readonly Edit[], theirs: readonly Edit[]): void {
  const relevant = clashes.filter(({ type, isWhole }) => type === "remove" || (type === "field" && !isWhole));
  if (relevant.length === 0) return;
  const sides = [editsBy(ours, ownPart(theirs)), editsBy(theirs, ownPart(ours))];
  const splitIn = (side: number, setting: Setting): Split | undefined =>
    splitOf(setting, (part) => sides[side].has(part));
  const widen = (edits: Edit[], side: number, { before, after }: Split): void => {
    const parts = [...before.siblings, ...after.siblings];
    for (const edit of parts.flatMap((part) => sides[side].get(part) ?? []))
      if (!edits.includes(edit)) edits.push(edit);
  };
  for (const clash of relevant) {
    const lists = [clash.ours, clash.theirs];
    if (clash.type === "field") {
      const settings = lists.map(([setting]) => setting as Setting);
      const splits = settings.map((setting, side) => splitIn(side, setting));
      clash.isWhole =
        modeOf(clash.item, settings[0].key) === "text" ? splits.every(Boolean) : splits.some(Boolean);
      splits.forEach((split, side) =>
        clash.isWhole ? split && widen(lists[side], side, split) : (settings[side].split = split),
      );
      continue;
    }
    const side = Number(clash.ours[0].type !== "remove");
    const { occurrence: gone } = lists[side][0];
    for (const step of gone.at === undefined ? [] : [-1, 1]) {
      const siblings = gone.holder!.childrenIn(gone.via.key);
      let at = gone.at!;
      while (Math.abs(at - gone.at!) < MOST_LEAVES && siblings[at] && !siblings[at].partner) at += step;
      for (const edit of sides[side].get(siblings[at]?.partner as Occurrence) ?? []) {
        const split = edit.type === "set" && modeOf(edit.item, edit.key) === "text" && splitIn(side, edit);
        if (split) widen(lists[side], side, split);
      }
    }
  }
}

/**
 * Each leaf that one side joined to the sibling before it, and the other to the one after. Both removed it, but
 * its text would come twice. All that either side did to the children of its holder stands or falls with that.
 */
export function findRivalJoins(ours: readonly Edit[], theirs: readonly Edit[]): Clash[] {
  const [mine, yours] = [
    [ours, theirs],
    [theirs, ours],
  ].map(([edits, others]) => {
    const isOwn = ownPart(others);
    return editsBy(edits, (edit) =>
      isOwn(edit).length > 0 ? [edit.item.isLater ? (edit as Placing).holder : edit.item.holder] : [],
    );
  });
  const removed = editsBy(theirs, ({ type, item }) => (type === "remove" ? [item] : []));
  return ours.flatMap(({ type, item, occurrence }): Clash | [] => {
    const other = type === "remove" && item.at !== undefined && removed.get(item)?.[0].occurrence;
    if (!other || item.id !== undefined) return [];
    const isRival = [-1, 1].some((step) => isJoined(occurrence, step) && isJoined(other, -step));
    const [a, b] = [mine, yours].map((edits) => edits.get(item.holder!) ?? []);
    return isRival ? { type: "replace", item, ours: a, theirs: b } : [];
  });
}

/** Whether a removed leaf's text is now part of the sibling before it (-1) or after it (1). */
function isJoined(gone: Occurrence, step: number): boolean {
  const old = gone.holder!.childrenIn(gone.via.key)[gone.at! + step] as Occurrence | undefined;
  if (!old?.partner || old.isWhole) return false;
  const [was, is] = [old, old.partner].map(
    (part) => new Map(fieldsOf(part).map(([keys, value]) => [`${keys}`, value])),
  );
  return fieldsOf(gone).some(([keys, text]) => {
    const [before, after] = [was.get(`${keys}`), is.get(`${keys}`)];
    if (typeof text !== "string" || typeof before !== "string" || typeof after !== "string") return false;
    return text !== "" && after.includes(step < 0 ? before + text : text + before);
  });
}

/** For the edits that the other side lacks, where their side has the part. */
function ownPart(others: readonly Edit[]): (edit: Edit) => Occurrence[] {
  const shared = new Set(others);
  return (edit) => (shared.has(edit) ? [] : [edit.occurrence]);
}

/** What a setting of a text is part of, if the text came from its neighbours or went to them. */
function splitOf({ occurrence, key }: Setting, isOwn: (sibling: Occurrence) => boolean): Split | undefined {
  const old = occurrence.partner!;
  if (
    [old, occurrence].some(
      ({ id, at, node }) => id !== undefined || at === undefined || typeof own(node, key) !== "string",
    )
  )
    return undefined;
  const [before, after] = [leavesAround(old, key, () => true), leavesAround(occurrence, key, isOwn)];
  if (before.leaves.length + after.leaves.length === 2) return undefined;
  const [was, is] = [old, occurrence].map(({ node }) => node[key] as string);
  return distance(before.texts.join(""), after.texts.join("")) < distance(was, is)
    ? { before, after }
    : undefined;
}

function leavesAround(leaf: Occurrence, key: string, isWanted: (sibling: Occurrence) => boolean): Leaves {
  const list = leaf.holder!.childrenIn(leaf.via.key);
  const joins = (sibling?: Occurrence): boolean =>
    sibling !== undefined && !sibling.partner && !holdsIds(sibling) && isWanted(sibling);
  let [start, end] = [leaf.at!, leaf.at! + 1];
  while (leaf.at! - start < MOST_LEAVES && joins(list[start - 1])) start--;
  while (end - leaf.at! <= MOST_LEAVES && joins(list[end])) end++;
  const siblings = list.slice(start, end);
  const leaves: Occurrence[] = [];
  const todo = siblings.slice().reverse();
  for (let part; (part = todo.pop());) {
    if (part.partner && part !== leaf) continue;
    if (part.tag === leaf.tag && typeof own(part.node, key) === "string") leaves.push(part);
    else for (const child of part.unfold().slice().reverse()) todo.push(child);
  }
  return { leaves, siblings, texts: leaves.map(({ node }) => node[key] as string) };
}

/** Words and the spaces between them, which join to give the text again. */
function piecesOf(text: string): string[] {
  return text.split(/\b|(?=[^\w\udc00-\udfff])/);
}

/** How many characters came and went. */
function distance(a: string, b: string): number {
  const [olds, news] = [a, b].map(piecesOf);
  const changed = diffWords(olds, news, MOST_EDITS).flatMap(({ from, to, start, end }) => [
    olds.slice(from, to),
    news.slice(start, end),
  ]);
  return changed.flat().join("").length;
}

/** The text of the old leaves, with another text for the one that stayed. */
export function joinedWith({ before }: Split, text: string): string {
  return before.leaves.map((leaf, at) => (leaf.partner ? text : before.texts[at])).join("");
}

/** Cuts a merged text where the new leaves meet. What was typed at a cut goes to the leaf before it. */
export function cutLike({ after }: Split, merged: string): string[] {
  const [olds, news] = [after.texts.join(""), merged].map(piecesOf);
  const [oldOffsets, newOffsets] = [olds, news].map((pieces) => {
    let offset = 0;
    return [0, ...pieces.map(({ length }) => (offset += length))];
  });
  const stretches = diffWords(olds, news, MOST_EDITS);
  let [cut, start, passed] = [0, 0, 0];
  return after.texts.map(({ length }) => {
    cut += length;
    // A change that starts before the cut is passed, and so is an insert right at it.
    for (; passed < stretches.length; passed++) {
      const { from, to } = stretches[passed];
      if (oldOffsets[from] >= cut && oldOffsets[to] > cut) break;
    }
    const { to = 0, end = 0 } = stretches[passed - 1] ?? {};
    return merged.slice(start, (start = newOffsets[end] + Math.max(0, cut - oldOffsets[to])));
  });
}
