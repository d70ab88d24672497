import type { Occurrence } from "../../pair/occurrence";
import { append } from "../../value/list";
import type { Clash } from "./clashes";
import { touchedBy, type Edit, type Placing, type Removal } from "./edits";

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
