// The order of what both sides put into one list, and the clashes over it.
//
// Each placing follows a sibling that its side did not move. Where both sides put something after one sibling,
// ours comes first. A "run" is what one side inserted in a row, without ids. It stays whole, and stays between
// the neighbours that it had.

import { inherited, type Occurrence } from "../../pair/occurrence";
import { groupBy } from "../../value/map";
import { holdsIds, isPlacing, isSameSlot, type Clash, type Edit, type Placing } from "./edits";

/**
 * Ranks their placings among ours. Where both put one item in one place, ours takes the place of theirs in
 * their list. Where they put it in two places, that is a clash.
 */
export function unitePlacings(ours: readonly Edit[], theirs: Edit[]): Clash[] {
  const clashes: Clash[] = [];
  const byItem = new Map(ours.filter(isPlacing).map((edit) => [edit.item, edit]));
  const leaving = new Set([...ours, ...theirs].filter(({ type }) => type !== "set").map(({ item }) => item));
  // An insert that both made follows every sibling that it follows on either side.
  for (const edit of theirs) {
    const rival = edit.type === "insert" ? byItem.get(edit.item) : undefined;
    if (rival && isPlacing(edit) && !holdsIds(edit.item))
      rival.after = edit.after = Math.max(rival.after, edit.after);
  }
  for (const slot of [ours, theirs].flatMap(bySlot))
    slot.reduce((floor, edit) => (edit.after = Math.max(floor, edit.after)), -1);

  /** Their placings since the last one that we share, all after one sibling, and the rank of that one. */
  let own: Placing[] = [];
  let floor = -Infinity;
  let last: Placing | undefined;
  theirs.forEach((edit, at) => {
    if (!isPlacing(edit)) return;
    if (!last || last.after !== edit.after || !isSameSlot(last, edit)) [own, floor] = [[], -Infinity];
    last = edit;
    // Their arrivals follow ours, unless they come before one that both sides made.
    edit.rank = Number.MAX_SAFE_INTEGER;
    const rival = byItem.get(edit.item);
    if (rival && rival.rank > floor && isSameGap(rival, edit, leaving)) {
      for (const earlier of own.splice(0)) earlier.rank = rival.rank - 0.5;
      [theirs[at], floor] = [rival, rival.rank];
      return;
    }
    own.push(edit);
    if (rival) clashes.push({ type: "move", item: edit.item, ours: [rival], theirs: [edit] });
  });
  return clashes;
}

/** Two places are one if all the siblings between them are leaving. */
function isSameGap(a: Placing, b: Placing, leaving: ReadonlySet<Occurrence>): boolean {
  if (!isSameSlot(a, b) || a.after === b.after) return isSameSlot(a, b);
  const [from, to] = [Math.min(a.after, b.after), Math.max(a.after, b.after)].map(Math.floor);
  const siblings = a.holder!.childrenIn(a.occurrence.via.key);
  return siblings.slice(from + 1, to + 1).every((item) => leaving.has(item));
}

/** One side's placings, slot by slot and in order. Those of a slot stand together among its edits. */
function bySlot(edits: readonly Edit[]): Placing[][] {
  return rowsOf(edits.filter(isPlacing), isSameSlot);
}

/** Cuts a list wherever an item does not go on from the one before it. */
function rowsOf<T>(items: readonly T[], continues: (previous: T, item: T) => boolean): T[][] {
  const rows: T[][] = [];
  items.forEach((item, at) =>
    at > 0 && continues(items[at - 1], item) ? rows.at(-1)!.push(item) : rows.push([item]),
  );
  return rows;
}

/**
 * Keeps each of one side's runs between its neighbours. If the other side moved both together, the run goes
 * along. If it parted them, by moving both or by reordering their list, or removed both, that is a clash. If it took
 * just one out of the list, the run stays with the other.
 */
export function placeRuns(
  edits: readonly Edit[],
  others: readonly Edit[],
  itemOf: (part: Occurrence) => Occurrence,
): Clash[] {
  const [mine, yours] = [new Set(edits), new Set(others)];
  const moves = others.filter((edit): edit is Placing => edit.type === "move" && !mine.has(edit));
  const moveOf = new Map(moves.map((move) => [move.item, move]));
  // By the sibling that they follow, or by the holder for those that come first.
  const anchorOf = ({ holder, occurrence, after }: Placing): Occurrence | undefined =>
    holder?.childrenIn(occurrence.via.key)[Math.floor(after)] ?? holder;
  const reorders = groupBy(moves.filter(isReorder), anchorOf);
  const removed = new Map(others.filter((edit) => edit.type === "remove").map((edit) => [edit.item, edit]));
  const replacements = replacementsOf(removed, moves, others);
  const isInRun = (edit: Edit): edit is Placing =>
    edit.type === "insert" &&
    !yours.has(edit) &&
    edit.item.at !== undefined &&
    !edit.item.holdsPaired &&
    !holdsIds(edit.item);
  const runs = rowsOf(edits.filter(isInRun), (a, b) => isSameSlot(a, b) && b.item.at === a.item.at! + 1);

  return runs.flatMap((run): Clash | [] => {
    const [{ item: first, after }] = run;
    const siblings = first.holder!.childrenIn(first.via.key);
    const ends = [siblings[first.at! - 1], siblings[first.at! + run.length]];
    const [left, right] = ends.map((sibling: Occurrence | undefined) => sibling?.partner && itemOf(sibling));
    const between = (reorders.get(anchorOf(run[0])) ?? []).filter((move) => isSameSlot(move, run[0]));
    // The start and the end of a list are neighbours that nothing parts from a run.
    if (between.length > 0 && (!ends[0] || !ends[1]))
      for (const edit of run) edit.after = Math.floor(after) + (ends[0] ? 0.9 : 0.1);
    if (!left || !right) return [];
    const moved = [left, right].flatMap((item) => moveOf.get(item) ?? replacements.get(item) ?? []);
    const [from, to] = moved;
    if (
      to &&
      isSameSlot(from, to) &&
      to.order === from.order + 1 &&
      from.occurrence.via.key === first.via.key
    ) {
      run.forEach((edit, at) => {
        const order = from.order + (at + 1) / (run.length + 1);
        Object.assign(edit, { holder: from.holder, after: from.after, rank: from.rank, order });
      });
      return [];
    }
    // Among nodes that the other side replaced, nothing says where the run belongs.
    const successors = removed.has(right) ? (removed.get(left)?.successors ?? []) : [];
    const isReplaced = successors.length > 0 && !successors.some((edit) => mine.has(edit));
    if (isReplaced) return { type: "run", item: first, ours: run, theirs: [...successors] };
    const removals = [left, right].flatMap((item) => removed.get(item) ?? []);
    // Without both of its neighbours, the run may say something else.
    if (removals.length === 2 && successors.length === 0)
      return { type: "run", item: first, ours: run, theirs: removals };
    if (removals.length > 0) return [];
    const parting = to ? moved : from ? moved.filter(isReorder) : between;
    return parting.length > 0 ? { type: "run", item: first, ours: run, theirs: parting } : [];
  });
}

/** For each removed item of a list, the insert into that list that took over some of its descendants, if one did. */
function replacementsOf(
  removed: ReadonlyMap<Occurrence, Edit>,
  moves: readonly Placing[],
  edits: readonly Edit[],
): Map<Occurrence, Placing> {
  const inserts = new Map<Occurrence, Placing | undefined>(
    edits.filter(isPlacing).map((edit) => [edit.item, edit.type === "insert" ? edit : undefined]),
  );
  const removals = new Map<Occurrence, Edit | undefined>(removed);
  const found = new Map<Occurrence, Placing>();
  for (const { item, holder } of moves) {
    const [from, to] = [
      inherited(removals, item.holder, (above) => above)?.item,
      inherited(inserts, holder, (above) => above),
    ];
    if (from && to && from.holder === to.holder && !found.has(from)) found.set(from, to);
  }
  return found;
}

/** Whether a move is within one list. */
function isReorder({ item, holder, occurrence }: Placing): boolean {
  return item.holder === holder && item.via.key === occurrence.via.key;
}

/** Different inserts of the two sides at one place of a list: after one sibling, and after the same shared placing. */
export function findRivalInserts(ours: readonly Edit[], theirs: readonly Edit[]): Clash[] {
  const [mine, yours] = [ours, theirs].map((edits, side) => {
    const others = new Set(side ? ours : theirs);
    const places = bySlot(edits).flatMap((slot) =>
      rowsOf(slot, (a, b) => Math.floor(a.after) === Math.floor(b.after) && !others.has(b)),
    );
    return places.map((place) => ({
      start: place[0],
      anchor: others.has(place[0])
        ? place[0]
        : `${Math.floor(place[0].after)} ${place[0].occurrence.via.key}`,
      inserts: place.filter(
        (edit) => edit.type === "insert" && edit.occurrence.at !== undefined && !others.has(edit),
      ),
    }));
  });
  const byHolder = groupBy(yours, ({ start }) => start.holder);
  const indexes = new Map(
    Array.from(byHolder, ([holder, places]) => [holder, groupBy(places, ({ anchor }) => anchor)]),
  );
  return mine.flatMap(({ start, anchor, inserts }): Clash | [] => {
    const rivals =
      indexes
        .get(start.holder)
        ?.get(anchor)
        ?.flatMap((place) => place.inserts) ?? [];
    return inserts.length > 0 && rivals.length > 0
      ? { type: "insert", item: inserts[0].item, ours: inserts, theirs: rivals }
      : [];
  });
}
