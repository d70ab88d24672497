// Judges kindtree's merge, and git's, of one case from a history.

import { merge } from "kindtree/changes";
import { mergeWithGit } from "./history.js";

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** "conflict", or else whether a tree is the one wanted: "right" or "wrong". */
const judge = (Type, { tree, conflicts }, wanted) =>
  conflicts.length > 0 ? "conflict" : tree && Type.equals(tree, wanted) ? "right" : "wrong";

/** A merge as it was made, with its commit as the truth. It gives nothing if some version cannot be parsed. */
export function replayMerge({ Type, parse }, texts) {
  const [base, ours, theirs, committed] = texts.map(parse);
  if (!base || !ours || !theirs || !committed) return undefined;
  const text = mergeWithGit(...texts);
  const byGit =
    text === undefined
      ? { conflicts: [{}] }
      : { tree: text === texts[3] ? committed : parse(text), conflicts: [] };
  return {
    kindtree: judge(Type, merge(Type, base, ours, theirs), committed),
    git: judge(Type, byGit, committed),
  };
}

/** A merge's time over that of parsing its three files. It gets the parser's own trees, so checking and copying them count. */
export function costOf({ Type, parse }, texts, rounds) {
  const times = Array.from({ length: rounds }, () => {
    const start = performance.now();
    const trees = texts.slice(0, 3).map(parse);
    const parsed = performance.now();
    merge(Type, ...trees);
    return [parsed - start, performance.now() - parsed];
  });
  return median(times.map(([, merging]) => merging)) / median(times.map(([parsing]) => parsing));
}

/**
 * A commit on one side, and on the other the same commit and one more statement, as after a cherry-pick. The
 * statement goes first or last in the file, and into a block that the commit left alone. Each is merged both ways.
 */
export function replayRepeated({ Type, parse, holders, slot, extra }, texts) {
  const versions = texts.map(parse);
  if (versions.includes(undefined)) return [];
  const [before, after] = versions.map((tree) => Type.parse(tree));
  if (Type.equals(before, after)) return [];
  // A block that the commit copied, or dropped a copy of, may be the new one.
  const [was, is] = [before, after].map((tree) => Type.findAll(tree, holders).map((node) => Type.hash(node)));
  const count = (hashes, hash) => hashes.filter((other) => other === hash).length;
  const untouched = [...Type.cursors(after, holders)].filter(
    (_, at) => count(was, is[at]) === count(is, is[at]),
  );
  const isKept = (at) =>
    before[slot].length * after[slot].length > 0 && Type.equals(before[slot].at(at), after[slot].at(at));
  const places = [
    isKept(0) && { before: [slot, 0] },
    isKept(-1) && { after: [slot, after[slot].length - 1] },
    untouched.length > 0 && { into: untouched[untouched.length >> 1].path },
  ];
  return places.filter(Boolean).flatMap((place) => {
    const more = Type.insert(after, extra, place);
    return [merge(Type, before, after, more), merge(Type, before, more, after)].map((result) =>
      judge(Type, result, more),
    );
  });
}
