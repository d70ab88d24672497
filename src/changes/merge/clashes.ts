// Finds the edits of the two sides that rule each other out, as far as that shows without building a tree.

import { positionsOf } from "../../pair/by-content/traits";
import { inherited, type Occurrence } from "../../pair/occurrence";
import { scopeUnder } from "../../read/position";
import { groupBy } from "../../value/map";
import { equalFields } from "../../value/same";
import {
  editsBy,
  isForm,
  isPlacing,
  itemAndTarget,
  touchedBy,
  type Edit,
  type Placing,
  type Removal,
  type Setting,
  type Side,
} from "./edits";

/** Edits of the two sides that rule each other out. */
export interface Clash {
  readonly type: "field" | "move" | "remove" | "ambiguous" | "scalar" | "wrappers";
  readonly item: Occurrence;
  readonly ours: Edit[];
  readonly theirs: Edit[];
  changesKind?: boolean;
}

/** Where both sides made one edit, ours also takes the place of theirs in their list, so that it is applied once. */
export function findClashes(root: Occurrence, ours: Side, theirs: Side): Clash[] {
  return [
    ...findRivals(ours.edits, theirs.edits),
    ...bothWays(ours.edits, theirs.edits, findRemovals),
    ...findListClashes(ours.edits, theirs.edits),
    ...bothWays(ours, theirs, (side, other) => findAmbiguous(root, side, other)),
  ];
}

/** Runs a search that takes its first side for ours, and again with the sides swapped. */
function bothWays<S>(ours: S, theirs: S, find: (side: S, other: S) => Clash[]): Clash[] {
  const swapped = find(theirs, ours).map((clash) => ({ ...clash, ours: clash.theirs, theirs: clash.ours }));
  return [...find(ours, theirs), ...swapped];
}

/** One field set to two values, and one node put in two places. It unites the edits that are equal. */
function findRivals(ours: readonly Edit[], theirs: Edit[]): Clash[] {
  const clashes: Clash[] = [];
  const byItem = groupBy(ours, ({ item }) => item);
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
        equalFields(edit.key, rival.value, edit.value, scopeUnder(edit.item, edit.key)) ||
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
  return clashes;
}

/** A change of kind stands or falls with the node's other fields, so a clash in one takes them all in. */
function widenToKinds(clashes: Clash[], sides: readonly (readonly Edit[])[]): void {
  const [ours, theirs] = sides.map((edits) =>
    editsBy(edits, ({ type, item }) => (type === "set" ? [item] : [])),
  );
  for (const clash of clashes) {
    if (clash.type !== "field") continue;
    const [mine, yours] = [ours.get(clash.item)!, theirs.get(clash.item)!];
    if (![...mine, ...yours].some((edit) => (edit as Setting).changesKind)) continue;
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

/** Finds the removal by which one side lost an item, if it did. */
function removalsOf(edits: readonly Edit[]): (item: Occurrence | undefined) => Removal | undefined {
  const known = new Map<Occurrence, Removal | undefined>();
  for (const edit of edits)
    if (edit.type !== "set") known.set(edit.item, edit.type === "remove" ? edit : undefined);
  return (item) => inherited(known, item, (above) => above);
}

/** Each removal of one side, against the other side's edits that it would undo. It also fills in `spares`. */
function findRemovals(edits: readonly Edit[], others: readonly Edit[]): Clash[] {
  const [removalOf, otherRemovalOf] = [edits, others].map(removalsOf);
  for (const { type, item } of edits)
    if (type === "move") removalOf(item.holder)?.spares.push({ item, unless: otherRemovalOf(item) });
  const undone = editsBy(others, (edit) =>
    edit.type === "remove" || isForm(edit) ? [] : itemAndTarget(edit).map(removalOf),
  );
  return Array.from(undone, ([edit, theirs]) => ({ type: "remove", item: edit.item, ours: [edit], theirs }));
}

/**
 * A scalar or a wrapper in a list cannot be followed from one version to the next. So two replacements of one scalar
 * clash, and so do two changes to one list of wrappers.
 */
function findListClashes(ours: readonly Edit[], theirs: readonly Edit[]): Clash[] {
  const clashes: Clash[] = [];
  const [inOurs, inTheirs] = [ours, theirs].map((edits) => ({
    edits: new Set(edits),
    removals: new Map(edits.filter((edit) => edit.type === "remove").map((edit) => [edit.item, edit])),
  }));
  const isOwn = (edit: Edit): boolean =>
    edit.type === "remove"
      ? inOurs.removals.has(edit.item) !== inTheirs.removals.has(edit.item)
      : inOurs.edits.has(edit) !== inTheirs.edits.has(edit);

  const weighed = new Set<readonly Placing[]>();
  for (const [item, { successors }] of inOurs.removals) {
    const others = inTheirs.removals.get(item)?.successors;
    if (!others?.length || (weighed.has(successors) && weighed.has(others))) continue;
    weighed.add(successors).add(others);
    const [mine, yours] = [successors, others].map((edits) => edits.filter(isOwn));
    clashes.push({ type: "scalar", item: item.holder!, ours: mine, theirs: yours });
  }

  const [mine, yours] = [ours, theirs].map((edits) =>
    editsBy(edits.filter(isOwn), (edit) =>
      edit.type === "set" ? [] : touchedBy(edit).filter(holdsWrappers),
    ),
  );
  for (const [item, edits] of mine)
    clashes.push({ type: "wrappers", item, ours: edits, theirs: yours.get(item) ?? [] });
  return clashes;
}

function holdsWrappers({ kind: { slots } }: Occurrence): boolean {
  return slots.length === 1 && slots[0].holdsCarriers && !slots[0].isKeyed;
}

/**
 * Where an ambiguous pairing matters: one side changed some nodes in a way that can be read in two ways, and
 * the other side edited one of them. Say one drops one of two equal items, and the other ticks the second.
 */
function findAmbiguous(root: Occurrence, { ambiguous, edits }: Side, other: Side): Clash[] {
  if (ambiguous.size === 0) return [];
  // A node that only shifted in its source was not edited.
  const positions = positionsOf(root);
  const counts = (edit: Edit): boolean => edit.type !== "set" || !(edit.isForm || positions?.has(edit.key));
  const less = (all: readonly Edit[], shared: Set<Edit>): Edit[] =>
    all.filter((edit) => !shared.has(edit) && counts(edit));
  // What lies beneath an ambiguous node was paired on the strength of it, so the outermost one counts.
  const known = new Map<Occurrence, Occurrence | undefined>();
  const groupOf = (start: Occurrence | undefined): Occurrence | undefined =>
    inherited(known, start, (above, item) => {
      const group = ambiguous.get(item);
      return group === null || (item.id !== undefined && !group) ? undefined : (above ?? group);
    });
  const causes = editsBy(less(edits, new Set(other.edits)), (edit) => itemAndTarget(edit).map(groupOf));
  // To remove a node is to remove it whichever it is, and if the first side changed it, that clashes already.
  const stakes = editsBy(less(other.edits, new Set(edits)), (edit) =>
    (edit.type === "remove" ? [edit.item.holder] : itemAndTarget(edit)).map(groupOf),
  );
  return [...stakes].flatMap(([group, theirs]) => {
    const item = theirs[0].type === "set" || theirs[0].type === "move" ? theirs[0].item : theirs[0].site;
    return causes.has(group) ? { type: "ambiguous", item, ours: causes.get(group)!, theirs } : [];
  });
}
