import { positionsOf } from "../../pair/by-content/traits";
import type { Occurrence } from "../../pair/occurrence";
import { append } from "../../value/list";
import type { Clash } from "./clashes";
import { isPlacing, type Edit, type Side } from "./edits";

/**
 * Finds where a guess in one side's pairing matters: that side changed some nodes in a way that can be read
 * in two ways, and the other side edited one of them. It comes after `findClashes` has united equal edits.
 */
export function findGuesses(root: Occurrence, ours: Side, theirs: Side): Clash[] {
  if (ours.guesses.size + theirs.guesses.size === 0) return [];
  // A node that only shifted in its source was not edited.
  const positions = positionsOf(root);
  const counts = (edit: Edit): boolean => edit.type !== "set" || !(edit.isForm || positions?.has(edit.key));
  const [mine, yours] = [
    [ours, theirs],
    [theirs, ours],
  ].map(([side, other]) => {
    const shared = new Set(other.edits);
    return side.edits.filter((edit) => !shared.has(edit) && counts(edit));
  });
  return [
    ...contested(ours, mine, yours).map(([item, ours, theirs]): Clash => ({
      type: "guess",
      item,
      ours,
      theirs,
    })),
    ...contested(theirs, yours, mine).map(([item, theirs, ours]): Clash => ({
      type: "guess",
      item,
      ours,
      theirs,
    })),
  ];
}

/** For each guess of a side that matters: an item at stake, that side's edits, and the other's. */
function contested(
  { guesses }: Side,
  own: readonly Edit[],
  others: readonly Edit[],
): [Occurrence, Edit[], Edit[]][] {
  // What lies beneath a guess was paired on the strength of it, so the outermost one counts.
  const known = new Map<Occurrence | undefined, Occurrence | undefined>([[undefined, undefined]]);
  const guessOf = (start: Occurrence | undefined): Occurrence | undefined => {
    const line: Occurrence[] = [];
    for (let item = start; !known.has(item); item = item!.holder) line.push(item!);
    for (const item of line.reverse()) {
      const guess = guesses.get(item);
      const isCertain = guess === null || (item.id !== undefined && !guess);
      known.set(item, isCertain ? undefined : (known.get(item.holder) ?? guess));
    }
    return known.get(start);
  };
  const byGuess = (edits: readonly Edit[], itemsOf: (edit: Edit) => (Occurrence | undefined)[]) => {
    const found = new Map<Occurrence, Edit[]>();
    for (const edit of edits)
      for (const guess of new Set(itemsOf(edit).map(guessOf))) if (guess) append(found, guess, edit);
    return found;
  };
  const causes = byGuess(own, (edit) => [edit.item, isPlacing(edit) ? edit.holder : undefined]);
  // To remove a node is to remove it whichever it is, and if the first side changed it, that clashes already.
  const stakes = byGuess(others, (edit) =>
    edit.type === "remove" ? [edit.item.holder] : [edit.item, isPlacing(edit) ? edit.holder : undefined],
  );
  return [...stakes].flatMap(([guess, edits]) => {
    const item = edits[0].type === "set" || edits[0].type === "move" ? edits[0].item : edits[0].site;
    return causes.has(guess) ? [[item, causes.get(guess)!, edits]] : [];
  });
}
