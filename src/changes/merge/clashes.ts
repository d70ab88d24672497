import { positionsOf } from "../../pair/by-content/traits";
import type { Occurrence } from "../../pair/occurrence";
import { equalFields } from "../../value/equals";
import { append } from "../../value/list";
import {
  isForm,
  isPlacing,
  touchedBy,
  type Edit,
  type Placing,
  type Removal,
  type Setting,
  type Side,
} from "./edits";

/** Edits of the two sides that rule each other out. */
export interface Clash {
  readonly type: "field" | "move" | "remove" | "guess" | "scalar" | "wrappers";
  readonly item: Occurrence;
  readonly ours: Edit[];
  readonly theirs: Edit[];
  changesKind?: boolean;
}

/** Finds the clashes that show without building a tree. Where `theirs` has an edit of ours, ours takes its place. */
export function findClashes(ours: readonly Edit[], theirs: Edit[]): Clash[] {
  const clashes: Clash[] = [];
  const byItem = new Map<Occurrence, Edit[]>();
  for (const edit of ours) append(byItem, edit.item, edit);
  const leaving = new Set([...ours, ...theirs].filter(({ type }) => type !== "set").map(({ item }) => item));
  /** Their placings since the last one that we share, all after one sibling, and the rank of that one. */
  let run: Placing[] = [];
  let floor = -Infinity;
  let last: Placing | undefined;

  theirs.forEach((edit, at) => {
    const rivals = byItem.get(edit.item) ?? [];
    if (edit.type === "set") {
      const rival = rivals.find((other) => other.type === "set" && other.key === edit.key);
      if (rival?.type !== "set") return;
      if (
        equalFields(edit.key, rival.value, edit.value, edit.item.schema.meta) ||
        (rival.isForm && edit.isForm)
      )
        theirs[at] = rival;
      else if (!rival.isForm && !edit.isForm)
        clashes.push({ type: "field", item: edit.item, ours: [rival], theirs: [edit] });
    } else if (isPlacing(edit)) {
      if (!last || last.after !== edit.after || !isSameSlot(last, edit)) [run, floor] = [[], -Infinity];
      last = edit;
      // Their arrivals follow ours, unless they come before one that both sides made.
      edit.rank = Number.MAX_SAFE_INTEGER;
      const rival = rivals.find(isPlacing);
      if (rival && rival.rank > floor && isSameGap(rival, edit, leaving)) {
        for (const earlier of run.splice(0)) earlier.rank = rival.rank - 0.5;
        [theirs[at], floor] = [rival, rival.rank];
        return;
      }
      run.push(edit);
      if (rival) clashes.push({ type: "move", item: edit.item, ours: [rival], theirs: [edit] });
    }
  });

  widenToKinds(clashes, [ours, theirs]);

  const [inOurs, inTheirs] = [removalsOf(ours), removalsOf(theirs)];
  for (const [removal, others] of victims(ours, theirs, inOurs, inTheirs)) {
    clashes.push({ type: "remove", item: removal.item, ours: [removal], theirs: others });
  }
  for (const [removal, others] of victims(theirs, ours, inTheirs, inOurs)) {
    clashes.push({ type: "remove", item: removal.item, ours: others, theirs: [removal] });
  }
  return clashes;
}

/** A change of kind stands or falls with the node's other fields, so a clash in one takes them all in. */
function widenToKinds(clashes: Clash[], sides: readonly (readonly Edit[])[]): void {
  const [ours, theirs] = sides.map((edits) => {
    const settings = new Map<Occurrence, Setting[]>();
    for (const edit of edits) if (edit.type === "set") append(settings, edit.item, edit);
    return settings;
  });
  for (const clash of clashes) {
    if (clash.type !== "field") continue;
    const [mine, yours] = [ours.get(clash.item)!, theirs.get(clash.item)!];
    if (![...mine, ...yours].some(({ changesKind }) => changesKind)) continue;
    clash.changesKind = true;
    clash.ours.push(...mine.filter((edit) => edit !== clash.ours[0] && !yours.includes(edit)));
    clash.theirs.push(...yours.filter((edit) => edit !== clash.theirs[0] && !mine.includes(edit)));
  }
}

function isSameSlot(a: Placing, b: Placing): boolean {
  return a.holder === b.holder && a.occurrence.via.key === b.occurrence.via.key;
}

/** Two places are one if all the siblings between them are leaving. */
function isSameGap(a: Placing, b: Placing, leaving: ReadonlySet<Occurrence>): boolean {
  if (!isSameSlot(a, b) || a.after === b.after) return isSameSlot(a, b);
  const siblings = a.holder!.childrenIn(a.occurrence.via.key);
  return siblings
    .slice(Math.min(a.after, b.after) + 1, Math.max(a.after, b.after) + 1)
    .every((item) => leaving.has(item));
}

type RemovalOf = (item: Occurrence | undefined) => Removal | undefined;

/** Finds the removal by which one side lost an item, if it did. Each answer is kept, so all take linear time. */
function removalsOf(edits: readonly Edit[]): RemovalOf {
  const known = new Map<Occurrence | undefined, Removal | undefined>([[undefined, undefined]]);
  for (const edit of edits)
    if (edit.type !== "set") known.set(edit.item, edit.type === "remove" ? edit : undefined);
  return (item) => {
    const line: Occurrence[] = [];
    for (; !known.has(item); item = item!.holder) line.push(item!);
    for (const below of line) known.set(below, known.get(item));
    return known.get(item);
  };
}

/** For each removal of one side, the other side's edits that it would undo. It also fills in `spares`. */
function victims(
  edits: readonly Edit[],
  others: readonly Edit[],
  removalOf: RemovalOf,
  otherRemovalOf: RemovalOf,
): Map<Removal, Edit[]> {
  for (const { type, item } of edits)
    if (type === "move") removalOf(item.holder)?.spares.push({ item, unless: otherRemovalOf(item) });
  const found = new Map<Removal, Edit[]>();
  for (const edit of others) {
    if (edit.type === "remove" || isForm(edit)) continue;
    const removals = new Set([
      removalOf(edit.item),
      edit.type === "set" ? undefined : removalOf(edit.holder),
    ]);
    for (const removal of removals) if (removal) append(found, removal, edit);
  }
  return found;
}

/**
 * Scalars and wrappers have nothing of their own to be followed by. So two replacements of one scalar
 * clash, and so do two changes to one list of wrappers. It comes after `findClashes` has united equal edits.
 */
export function findListClashes(ours: readonly Edit[], theirs: readonly Edit[]): Clash[] {
  const clashes: Clash[] = [];
  const [inOurs, inTheirs] = [ours, theirs].map((edits) => {
    const removals = new Map<Occurrence, Removal>();
    for (const edit of edits) if (edit.type === "remove") removals.set(edit.item, edit);
    return { edits: new Set(edits), removals };
  });
  const isOwn = (edit: Edit): boolean =>
    edit.type === "remove"
      ? inOurs.removals.has(edit.item) !== inTheirs.removals.has(edit.item)
      : inOurs.edits.has(edit) !== inTheirs.edits.has(edit);

  const weighed = new Set<readonly Placing[]>();
  for (const [item, { successors }] of inOurs.removals) {
    const others = inTheirs.removals.get(item)?.successors;
    if (!others?.length || (weighed.has(successors) && weighed.has(others))) continue;
    weighed.add(successors).add(others);
    clashes.push({
      type: "scalar",
      item: item.holder!,
      ours: successors.filter(isOwn),
      theirs: others.filter(isOwn),
    });
  }

  const [mine, yours] = [ours, theirs].map((edits) => {
    const byList = new Map<Occurrence, Edit[]>();
    for (const edit of edits) {
      if (edit.type === "set" || !isOwn(edit)) continue;
      for (const list of new Set(touchedBy(edit))) if (holdsWrappers(list)) append(byList, list, edit);
    }
    return byList;
  });
  for (const [item, edits] of mine)
    clashes.push({ type: "wrappers", item, ours: edits, theirs: yours.get(item) ?? [] });
  return clashes;
}

function holdsWrappers({ kind: { slots } }: Occurrence): boolean {
  return slots.length === 1 && slots[0].holdsCarriers && !slots[0].isKeyed;
}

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
