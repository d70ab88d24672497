// Finds the edits of the two sides that rule each other out, as far as that shows without building a tree.

import { positionsOf } from "../../pair/by-content/traits";
import { inherited, type Occurrence } from "../../pair/occurrence";
import { modeOf } from "../../pair/parts";
import { scopeUnder } from "../../read/position";
import { groupBy } from "../../value/map";
import { equalFields } from "../../value/same";
import type { EditReader } from "./edit-reader";
import {
  editsBy,
  isForm,
  itemAndTarget,
  touchedBy,
  type Clash,
  type Edit,
  type Placing,
  type Removal,
  type Setting,
  type Side,
} from "./edits";
import { placeRuns, unitePlacings } from "./order";
import { findRivalJoins, noteSplits } from "./split-text";

/** Where both sides made one edit, ours also takes the place of theirs in their list, so that it is applied once. */
export function findClashes(reader: EditReader, ours: Side, theirs: Side): Clash[] {
  const itemOf = (part: Occurrence): Occurrence => reader.itemOf(part);
  const rivals = [
    ...uniteSettings(ours.edits, theirs.edits),
    ...unitePlacings(ours.edits, theirs.edits),
    ...bothWays(ours.edits, theirs.edits, findRemovals),
  ];
  noteSplits(rivals, ours.edits, theirs.edits);
  return [
    ...findRivalJoins(ours.edits, theirs.edits),
    ...rivals,
    ...findListClashes(ours.edits, theirs.edits),
    ...bothWays(ours.edits, theirs.edits, (edits, others) => placeRuns(edits, others, itemOf)),
    ...bothWays(ours, theirs, (side, other) => findAmbiguous(reader.root, side, other)),
  ];
}

/** Runs a search that takes its first side for ours, and again with the sides swapped. */
function bothWays<S>(ours: S, theirs: S, find: (side: S, other: S) => Clash[]): Clash[] {
  const swapped = find(theirs, ours).map((clash) => ({ ...clash, ours: clash.theirs, theirs: clash.ours }));
  return [...find(ours, theirs), ...swapped];
}

/** Unites the settings that are equal, and finds each field that was set to two values. */
function uniteSettings(ours: readonly Edit[], theirs: Edit[]): Clash[] {
  const clashes: Clash[] = [];
  const byItem = groupBy(ours, ({ item }) => item);
  theirs.forEach((edit, at) => {
    if (edit.type !== "set") return;
    const rival = byItem.get(edit.item)?.find((other) => other.type === "set" && other.key === edit.key);
    if (rival?.type !== "set") return;
    if (
      equalFields(edit.key, rival.value, edit.value, scopeUnder(edit.item, edit.key)) ||
      (rival.isForm && edit.isForm)
    )
      theirs[at] = rival;
    else if (!rival.isForm && !edit.isForm)
      clashes.push({ type: "field", item: edit.item, ours: [rival], theirs: [edit] });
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
    const [mine, yours] = [ours.get(clash.item)!, theirs.get(clash.item)!];
    if (![...mine, ...yours].some((edit) => (edit as Setting).changesKind)) continue;
    clash.isWhole = true;
    clash.ours.push(...mine.filter((edit) => edit !== clash.ours[0] && !yours.includes(edit)));
    clash.theirs.push(...yours.filter((edit) => edit !== clash.theirs[0] && !mine.includes(edit)));
  }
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
 * Two different replacements of one item of a list that has no id, and two changes to one list of wrappers,
 * since a wrapper cannot be followed from one version to the next.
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
    // A shared successor is what the node became, and the others are only inserts beside it.
    if (item.isNode && mine.length < successors.length) continue;
    clashes.push({ type: "replace", item: item.isNode ? item : item.holder!, ours: mine, theirs: yours });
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
  // A removal is shared if the other side lost that node too, alone or with what holds it.
  const less = (all: readonly Edit[], others: readonly Edit[]): Edit[] => {
    const [shared, removalOf] = [new Set(others), removalsOf(others)];
    return all.filter(
      (edit) => counts(edit) && !(edit.type === "remove" ? removalOf(edit.item) : shared.has(edit)),
    );
  };
  // What lies beneath an ambiguous node was paired on the strength of it, so the outermost one counts.
  const known = new Map<Occurrence, Occurrence | undefined>();
  const groupOf = (start: Occurrence | undefined): Occurrence | undefined =>
    inherited(known, start, (above, item) => {
      const group = ambiguous.get(item);
      return group === null || (item.id !== undefined && !group) ? undefined : (above ?? group);
    });
  // Whichever leaf a split text was paired with, all of it is merged.
  const splits = new Set(edits.flatMap((edit) => (edit.type === "set" && edit.split ? edit.item : [])));
  const isAtStake = (edit: Edit): boolean =>
    !(edit.type === "set" && splits.has(edit.item) && modeOf(edit.item, edit.key));
  const causes = editsBy(less(edits, other.edits), (edit) => itemAndTarget(edit).map(groupOf));
  // To remove a node is to remove it whichever it is, and if the first side changed it, that clashes already.
  const stakes = editsBy(less(other.edits, edits).filter(isAtStake), (edit) =>
    (edit.type === "remove" ? [edit.item.holder] : itemAndTarget(edit)).map(groupOf),
  );
  return [...stakes].flatMap(([group, theirs]) => {
    const item = theirs[0].type === "set" || theirs[0].type === "move" ? theirs[0].item : theirs[0].site;
    return causes.has(group) ? { type: "ambiguous", item, ours: causes.get(group)!, theirs } : [];
  });
}
