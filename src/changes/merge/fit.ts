// Finds which edits make a valid tree together. The winning side's go in first, and halving finds which of
// the others fit. Trials on the whole tree are costly, so a screen that looks only at the nodes in
// question goes first. They are left with what it cannot see.

import type { Occurrence } from "../../pair/occurrence";
import type { Node } from "../../shape/node";
import { append } from "../../value/list";
import { assemble, type Start } from "./assemble";
import { Fault } from "./edited-tree";
import type { Edit } from "./edits";
import { Screen } from "./local-check";

/** Takes some edits on top of those taken so far, or says why it cannot. */
type Trial = (edits: readonly Edit[]) => Fault | undefined;

/** Up to so many of the screen's misfits get a second hearing, if it proves to have missed others. */
const REHEARD = 32;

/** The tree with as many of the edits as fit, `first` before `second`, and why each of the others does not. */
export function fit(
  start: Start,
  first: ReadonlySet<Edit>,
  second: ReadonlySet<Edit>,
): [Node, Map<Edit, Fault>] {
  let sides = [[...first], [...second].filter((edit) => !first.has(edit))];
  let tree = assemble(start, sides.flat());
  if (!(tree instanceof Fault)) return [tree, new Map()];

  const screen = new Screen(start.root);
  const misfits = findMisfits((edits) => screen.take(edits), sides);
  const survivors = sides.map((edits) => edits.filter((edit) => !misfits.has(edit)));
  tree = assemble(start, survivors.flat());
  if (!(tree instanceof Fault)) return [tree, misfits];

  if (misfits.size > REHEARD) sides = survivors;
  else misfits.clear();
  let taken: Edit[] = [];
  tree = assemble(start, taken);
  const trial: Trial = (edits) => {
    const outcome = assemble(start, taken.concat(edits));
    if (outcome instanceof Fault) return outcome;
    [tree, taken] = [outcome, taken.concat(edits)];
    return undefined;
  };
  for (const [edit, fault] of findMisfits(trial, sides)) misfits.set(edit, fault);
  return [tree as Node, misfits];
}

function findMisfits(trial: Trial, sides: readonly (readonly Edit[])[]): Map<Edit, Fault> {
  const misfits = new Map<Edit, Fault>();
  const offer = (edits: readonly Edit[]): void => {
    const fault = edits.length > 0 && trial(edits);
    if (fault && edits.length === 1) misfits.set(edits[0], fault);
    else if (fault) halve(edits).forEach(offer);
  };
  for (const edits of sides) offer(bySite(edits).flat());
  // An edit may have failed only for want of one that came later.
  for (let count = Infinity; misfits.size < count;) {
    const again = bySite(misfits.keys()).flat();
    count = again.length;
    misfits.clear();
    offer(again);
  }
  return misfits;
}

/** Edits in groups, with each site's settings first: a change of kind needs all of those at once. */
export function bySite(edits: Iterable<Edit>): Edit[][] {
  const groups = new Map<Occurrence, Edit[]>();
  for (const edit of edits) append(groups, edit.site, edit);
  return Array.from(groups.values(), (group) =>
    group.sort((a, b) => +(b.type === "set") - +(a.type === "set")),
  );
}

/** Splits between sites if it can, else after the settings, as near the middle as it can. */
function halve(edits: readonly Edit[]): Edit[][] {
  const middle = edits.length >> 1;
  const border = (keyOf: (edit: Edit) => unknown): number | undefined => {
    for (let offset = 0; offset <= middle; offset++) {
      for (const at of [middle - offset, middle + offset])
        if (at > 0 && at < edits.length && keyOf(edits[at]) !== keyOf(edits[at - 1])) return at;
    }
    return undefined;
  };
  const cut = border(({ site }) => site) ?? border(({ type }) => type === "set") ?? middle;
  return [edits.slice(0, cut), edits.slice(cut)];
}
