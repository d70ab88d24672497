// Finds which edits make a valid tree together. The winning side's go in first, and halving finds which of
// the others fit. A trial on the whole tree is costly, so the search runs with a local check first, and again
// with whole trees only if that missed something.

import type { Node } from "../../shape/node";
import { groupBy } from "../../value/map";
import { assemble, type Start } from "./assemble";
import { Rejection } from "./edited-tree";
import type { Edit } from "./edits";
import { LocalCheck } from "./local-check";

/** What the search needs to know of an edit. `applyDelta` has edits of its own. */
interface Sited {
  readonly type: string;
  readonly site: unknown;
}

/** Takes some edits on top of those taken so far, or says why it cannot. */
type Trial<E = Edit> = (edits: readonly E[]) => Rejection | undefined;

/** If the local check let an invalid tree through, up to so many of the edits that it rejected are tried again. */
const RETRIED = 32;

/** The tree with as many of the edits as fit, `first` before `second`, and why each of the others does not. */
export function fit(
  start: Start,
  first: ReadonlySet<Edit>,
  second: ReadonlySet<Edit>,
): [Node, Map<Edit, Rejection>] {
  let sides = [[...first], [...second].filter((edit) => !first.has(edit))];
  let tree = assemble(start, sides.flat());
  if (!(tree instanceof Rejection)) return [tree, new Map()];

  const local = new LocalCheck(start.root);
  const rejected = findRejected((edits) => local.take(edits), sides);
  const survivors = sides.map((edits) => edits.filter((edit) => !rejected.has(edit)));
  tree = assemble(start, survivors.flat());
  if (!(tree instanceof Rejection)) return [tree, rejected];

  if (rejected.size > RETRIED) sides = survivors;
  else rejected.clear();
  let taken: Edit[] = [];
  tree = assemble(start, taken);
  const trial: Trial = (edits) => {
    const outcome = assemble(start, taken.concat(edits));
    if (outcome instanceof Rejection) return outcome;
    [tree, taken] = [outcome, taken.concat(edits)];
    return undefined;
  };
  for (const [edit, rejection] of findRejected(trial, sides)) rejected.set(edit, rejection);
  return [tree as Node, rejected];
}

/** Offers the edits of each side in turn, and gives those that no trial took. */
export function findRejected<E extends Sited>(
  trial: Trial<E>,
  sides: readonly (readonly E[])[],
): Map<E, Rejection> {
  const rejected = new Map<E, Rejection>();
  const offer = (edits: readonly E[]): void => {
    const rejection = edits.length > 0 && trial(edits);
    if (rejection && edits.length === 1) rejected.set(edits[0], rejection);
    else if (rejection) halve(edits).forEach(offer);
  };
  for (const edits of sides) offer(bySite(edits).flat());
  // An edit may have failed only for want of one that came later.
  for (let count = Infinity; rejected.size < count;) {
    const again = bySite(rejected.keys()).flat();
    count = again.length;
    rejected.clear();
    offer(again);
  }
  return rejected;
}

/** Edits in groups, with each site's settings first: a change of kind needs all of those at once. */
export function bySite<E extends Sited>(edits: Iterable<E>): E[][] {
  const groups = groupBy(edits, ({ site }) => site);
  return Array.from(groups.values(), (group) =>
    group.sort((a, b) => +(b.type === "set") - +(a.type === "set")),
  );
}

/** Splits between sites if it can, else after the settings, as near the middle as it can. */
function halve<E extends Sited>(edits: readonly E[]): E[][] {
  const middle = edits.length >> 1;
  const border = (keyOf: (edit: E) => unknown): number | undefined => {
    for (let offset = 0; offset <= middle; offset++) {
      for (const at of [middle - offset, middle + offset])
        if (at > 0 && at < edits.length && keyOf(edits[at]) !== keyOf(edits[at - 1])) return at;
    }
    return undefined;
  };
  const cut = border(({ site }) => site) ?? border(({ type }) => type === "set") ?? middle;
  return [edits.slice(0, cut), edits.slice(cut)];
}
