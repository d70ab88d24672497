// A merge applies both sides' edits to the base. Edits that plainly clash are decided first. If the rest
// still make no valid tree, the winning side's go in first, and halving finds which of the others fit.

import { fail, show } from "../error";
import type { Spot } from "../match/spot";
import type { Node, Schema } from "../shape/schema";
import { isSame } from "../value/equals";
import { append, isObject, isPromise } from "../value/object";
import { assemble, Fault } from "./assemble";
import { findClashes } from "./clashes";
import { byPath, toConflict, type Conflict, type Resolution } from "./conflict";
import { EditReader, type Edit } from "./edits";

type Resolve = (conflict: Conflict) => Resolution;
type Build = (edits: readonly Edit[]) => Node | Fault;

const MESSAGES = {
  field: "Both sides changed this field, to different values.",
  move: "The two sides put this node in different places.",
  remove: "One side removed this node, and the other changed it or what it holds.",
};

export function mergeTrees(
  schema: Schema,
  base: Node,
  ourTree: Node,
  theirTree: Node,
  resolve?: Resolve,
): { tree: Node; conflicts: Conflict[] } {
  if (isSame(base, theirTree) || isSame(ourTree, theirTree)) return { tree: ourTree, conflicts: [] };
  if (isSame(base, ourTree)) return { tree: theirTree, conflicts: [] };
  const reader = new EditReader(schema, base);
  const [allOurs, allTheirs] = [reader.read(ourTree, true), reader.read(theirTree, false)];
  const clashes = findClashes(schema.tag, allOurs, allTheirs);
  const [ours, theirs] = [new Set(allOurs), new Set(allTheirs)];
  const conflicts: Conflict[] = [];
  const resolved = new Set<Edit>();

  for (const clash of clashes) {
    const [mine, yours] = [
      clash.ours.filter((edit) => ours.has(edit)),
      clash.theirs.filter((edit) => theirs.has(edit)),
    ];
    if (mine.length === 0 || yours.length === 0) continue;
    const conflict = toConflict(
      clash.type,
      MESSAGES[clash.type],
      clash.item.isLater ? mine[0].site : clash.item,
      mine,
      yours,
    );
    const answer = ask(resolve, conflict);
    if (answer === "theirs") for (const edit of mine) ours.delete(edit);
    else for (const edit of yours) theirs.delete(edit);
    if (typeof answer === "object") resolved.add(Object.assign(mine[0], { value: answer.value }));
    conflicts.push({ ...conflict, winner: typeof answer === "object" ? "resolved" : answer });
  }

  const build: Build = (edits) => assemble(schema, reader.root, edits, ourTree);
  let [tree, misfits] = fit(build, ours, theirs);
  for (const edit of resolved) {
    const fault = misfits.get(edit);
    if (fault?.type === "schema")
      fail(
        "bad-argument",
        `Found a value from resolve that makes the tree invalid. ${fault.message}`,
        edit.site.cursor.path,
      );
  }
  let late = report(misfits, ours, theirs);
  const overruled = late.filter(
    ({ conflict }) => conflict.winner === "ours" && ask(resolve, conflict) === "theirs",
  );
  if (overruled.length > 0) {
    for (const entry of late) {
      if (entry.conflict.winner !== "ours" || overruled.includes(entry)) continue;
      conflicts.push(entry.conflict);
      for (const edit of entry.edits) theirs.delete(edit);
    }
    [tree, misfits] = fit(build, theirs, ours);
    late = report(misfits, ours, theirs);
  }
  return { tree, conflicts: [...conflicts, ...late.map(({ conflict }) => conflict)].sort(byPath) };
}

function ask(
  resolve: Resolve | undefined,
  conflict: Conflict,
): "ours" | "theirs" | { readonly value: unknown } {
  const answer = resolve?.(conflict) ?? "ours";
  if (isPromise(answer)) {
    fail(
      "bad-argument",
      "Found a promise from resolve; expected an answer at once. To ask first, merge without resolve, and merge again with the answers.",
      conflict.path,
    );
  }
  if (
    answer === "ours" ||
    answer === "theirs" ||
    (conflict.type === "field" && isObject(answer) && "value" in answer)
  )
    return answer;
  fail(
    "bad-argument",
    `Found ${show(answer)} from resolve; expected "ours", "theirs", nothing, or { value } for a field.`,
    conflict.path,
  );
}

/** The tree with as many of the edits as fit, `first` before `second`, and why each of the others does not. */
function fit(build: Build, first: ReadonlySet<Edit>, second: ReadonlySet<Edit>): [Node, Map<Edit, Fault>] {
  const misfits = new Map<Edit, Fault>();
  let tree = build([...new Set([...first, ...second])]);
  if (!(tree instanceof Fault)) return [tree, misfits];

  let taken: Edit[] = [];
  tree = build(taken);
  const offer = (edits: readonly Edit[]): void => {
    if (edits.length === 0) return;
    const outcome = build(taken.concat(edits));
    if (!(outcome instanceof Fault)) [tree, taken] = [outcome, taken.concat(edits)];
    else if (edits.length === 1) misfits.set(edits[0], outcome);
    else halve(edits).forEach(offer);
  };
  offer(bySite(first).flat());
  offer(bySite([...second].filter((edit) => !first.has(edit))).flat());
  // An edit may have failed only for want of one that came later.
  for (let count = Infinity; misfits.size < count;) {
    const again = bySite(misfits.keys()).flat();
    count = again.length;
    misfits.clear();
    offer(again);
  }
  return [tree as Node, misfits];
}

/** Edits in groups, with each site's settings first: a change of kind needs all of those at once. */
function bySite(edits: Iterable<Edit>): Edit[][] {
  const groups = new Map<Spot, Edit[]>();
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

/** One conflict for each side's misfits at each site. An edit that both sides made is reported for each. */
function report(
  misfits: ReadonlyMap<Edit, Fault>,
  ours: ReadonlySet<Edit>,
  theirs: ReadonlySet<Edit>,
): { conflict: Conflict; edits: Edit[] }[] {
  return [theirs, ours].flatMap((losers) =>
    bySite([...misfits.keys()].filter((edit) => losers.has(edit))).map((edits) => {
      const isOurs = losers === ours;
      const { type, message, culprits } = misfits.get(edits[0])!;
      const winners = culprits.filter((edit) => !misfits.has(edit) && (isOurs ? theirs : ours).has(edit));
      const conflict = toConflict(
        type,
        message,
        edits[0].site,
        isOurs ? edits : winners,
        isOurs ? winners : edits,
      );
      return { conflict: { ...conflict, winner: isOurs ? "theirs" : "ours" } as const, edits };
    }),
  );
}
