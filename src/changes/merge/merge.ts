// A three-way merge reads what each side did to the base, and applies as much of both as makes a valid tree:
//
// 1. Each side is paired with the base (pair/), and with the other side, so that a change that both made counts
//    once (shared-changes.ts). The differences are listed as edits (edit-reader.ts).
// 2. Edits that rule each other out are a "clash" (clashes.ts, order.ts). Each is decided and reported as a
//    conflict, and the loser's edits are dropped. A field that `mergeBy` names can keep both changes (fields.ts).
// 3. The other edits are applied together (assemble.ts). If that gives no valid tree, the winning side's go
//    in first, and those of the other that do not fit are conflicts too (fit.ts). This step knows only edits.
//
// Take the base `doc(a, b, c)`. We move `a` into `b` and rename `c`; they move `b` into `a` and remove `c`.
// Step 1 gives two edits a side. In step 2 our rename clashes with their removal, which is dropped. In step 3
// the two moves make a cycle, so theirs is rejected. The result is our tree, with a "remove" and a "cycle"
// conflict.

import { fail, show } from "../../error";
import { rejoinComments } from "../../pair/comments";
import { Occurrence } from "../../pair/occurrence";
import { Comparer } from "../../pair/pairer";
import { nodeOf } from "../../pair/parts";
import { pathOf } from "../../read/position";
import type { Node } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import { scopeOf } from "../../shape/scope";
import { isObject, isPromise } from "../../value/object";
import { isSame } from "../../value/same";
import { OurMeta } from "../meta";
import { findClashes } from "./clashes";
import { byPath, toConflict, type Answer, type AnyConflict, type Resolution } from "./conflict";
import { EditReader } from "./edit-reader";
import type { Rejection } from "./edited-tree";
import type { Clash, Edit, Setting } from "./edits";
import { mergeField } from "./fields";
import { bySite, fit } from "./fit";
import { mergeKeyOrders } from "./key-order";
import { findRivalInserts } from "./order";
import { findSuperset } from "./shared-changes";

type Resolve = (conflict: AnyConflict) => Resolution;

/** How each sort of clash is reported. */
const CLASHES: Record<Clash["type"], [type: AnyConflict["type"], message: string]> = {
  field: ["field", "Both sides changed this field, to different values."],
  wrappers: ["field", "Both sides changed a list of this node whose items are wrapped."],
  move: ["move", "The two sides put this node in different places."],
  remove: ["remove", "One side removed this node, and the other changed it or what it holds."],
  replace: ["remove", "Both sides replaced one item of a list, in different ways."],
  run: ["move", "One side inserted between two nodes that the other side moved apart, replaced or removed."],
  insert: ["insert", "Both sides inserted here, and not the same."],
  ambiguous: [
    "remove",
    "One side changed this node, and the other may have removed or replaced it. Without ids, that cannot be told.",
  ],
};

export function mergeTrees(
  schema: Schema,
  base: Node,
  ourTree: Node,
  theirTree: Node,
  resolve?: Resolve,
  inserts: "both" | "conflict" = "both",
): { tree: Node; conflicts: AnyConflict[] } {
  const { meta } = schema;

  const comparer = new Comparer();
  const rootOf = (tree: Node): Occurrence => new Occurrence(schema, tree, true);
  if (base === theirTree || comparer.isEqual(rootOf(ourTree), rootOf(theirTree)))
    return { tree: ourTree, conflicts: [] };
  // Their tree will do only if there is no meta, which must be ours.
  if (!meta && isSame(base, ourTree, scopeOf(schema))) return { tree: theirTree, conflicts: [] };
  const reader = new EditReader(schema, base);
  const theirPairing = reader.pair(theirTree);
  if (theirPairing.later.isWhole && theirPairing.earlier.isWhole) return { tree: ourTree, conflicts: [] };
  const ourPairing = reader.pair(ourTree);
  const superset = base !== ourTree && findSuperset([ourPairing, theirPairing], comparer);
  // With ours as the base, all that is left to do is to give their version our meta.
  if (superset) return mergeTrees(schema, ourTree, ourTree, superset.node);
  const [ourSide, theirSide] = reader.read(ourPairing, theirPairing, comparer);
  const clashes = findClashes(reader, ourSide, theirSide);
  if (inserts === "conflict")
    for (const clash of findRivalInserts(ourSide.edits, theirSide.edits)) clashes.push(clash);
  const [ours, theirs] = [new Set(ourSide.edits), new Set(theirSide.edits)];
  const conflicts: AnyConflict[] = [];
  const resolved = new Set<Edit>();
  const decide = (conflict: AnyConflict, given?: Answer): Answer => {
    const answer = given ?? ask(resolve, conflict);
    conflicts.push({ ...conflict, winner: typeof answer === "object" ? "resolved" : answer });
    return answer;
  };

  const add = (setting: Edit, beside: Edit): unknown => (ours.has(beside) ? ours : theirs).add(setting);

  for (const { type, item, isWhole, ...clash } of clashes) {
    const mine = clash.ours.filter((edit) => ours.has(edit));
    const yours = clash.theirs.filter((edit) => theirs.has(edit));
    if (mine.length === 0 || yours.length === 0) continue;
    const site = item.isLater ? mine[0].site : item;
    const conflict = toConflict(CLASHES[type][0], CLASHES[type][1], site, mine, yours);
    const answer =
      type === "field" && !isWhole
        ? mergeField(conflict, mine[0] as Setting, yours[0] as Setting, decide, add)
        : decide(conflict);
    if (answer === "theirs") for (const edit of mine) ours.delete(edit);
    else if (answer !== "both") for (const edit of yours) theirs.delete(edit);
    if (typeof answer !== "object") continue;
    const setting = item.isNode
      ? Object.assign(mine[0], { value: answer.value })
      : overriding(item, mine[0], answer.value);
    ours.add(setting);
    resolved.add(setting);
  }

  const ourMeta = meta && new OurMeta(ourSide.version, (occurrence) => reader.itemOf(occurrence));
  const keyOrders = schema.hasStars ? mergeKeyOrders(ourSide, theirSide, reader, decide) : undefined;
  const start = { root: reader.root, like: ourTree, ourMeta, keyOrders };
  let [tree, rejected] = fit(start, ours, theirs);
  for (const edit of resolved) {
    const rejection = rejected.get(edit);
    if (rejection?.type === "schema")
      fail(
        "bad-argument",
        `Found a value from resolve that makes the tree invalid. ${rejection.message}`,
        edit.site.path,
      );
  }
  let late = report(rejected, ours, theirs);
  const overruled = new Set(
    late.filter(({ conflict }) => conflict.winner === "ours" && ask(resolve, conflict) === "theirs"),
  );
  if (overruled.size > 0) {
    for (const entry of late) {
      if (entry.conflict.winner !== "ours" || overruled.has(entry)) continue;
      conflicts.push(entry.conflict);
      for (const edit of entry.edits) theirs.delete(edit);
    }
    [tree, rejected] = fit(start, theirs, ours);
    late = report(rejected, ours, theirs);
  }
  tree = rejoinComments(schema, tree, ourSide.version, theirSide.version);
  return { tree, conflicts: [...conflicts, ...late.map(({ conflict }) => conflict)].sort(byPath) };
}

/** A setting of the whole field of a node that a carrier lies in. */
function overriding(carrier: Occurrence, { occurrence }: Edit, value: unknown): Setting {
  const item = nodeOf(carrier);
  const key = pathOf(carrier, item)[0] as string;
  return { type: "set", item, occurrence: nodeOf(occurrence), site: item, key, value, overrides: true };
}

/** What `resolve` answers, checked. */
export function ask(resolve: Resolve | undefined, conflict: AnyConflict): Answer {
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

/** One conflict for the rejected edits of each side at each site. An edit that both sides made is reported for each. */
function report(
  rejected: ReadonlyMap<Edit, Rejection>,
  ours: ReadonlySet<Edit>,
  theirs: ReadonlySet<Edit>,
): { conflict: AnyConflict; edits: Edit[] }[] {
  return [theirs, ours].flatMap((losers) =>
    bySite([...rejected.keys()].filter((edit) => losers.has(edit))).map((edits) => {
      const isOurs = losers === ours;
      const { type, message, culprits } = rejected.get(edits[0])!;
      const winners = culprits.filter((edit) => !rejected.has(edit) && (isOurs ? theirs : ours).has(edit));
      const [mine, yours] = isOurs ? [edits, winners] : [winners, edits];
      const conflict = toConflict(type, message, edits[0].site, mine, yours);
      return { conflict: { ...conflict, winner: isOurs ? "theirs" : "ours" } as const, edits };
    }),
  );
}
