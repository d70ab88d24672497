// `applyDelta` is a merge with no base. The tree is "ours" and the delta "theirs", and each change brings what the
// base had:
//
// 1. Each change is held against our tree. One that is made already is dropped. One that clashes with what we did is
//    a conflict, which is decided as a merge decides it.
// 2. The others are made together (workspace.ts). If that gives no valid tree, the merge's search finds those that
//    fit, and the rest are conflicts too.

import { attempt, TreeError, within } from "../../error";
import { indexAt } from "../../ids/id-index";
import { locate } from "../../ids/locate";
import { Occurrence } from "../../pair/occurrence";
import type { Name, Node } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import { scopeOf } from "../../shape/scope";
import { enforceLimits, extentOf, toLimits, type Extent, type Limits } from "../../value/limits";
import { getOrInsert, groupBy } from "../../value/map";
import { equalFields, isSame } from "../../value/same";
import { scopeAlong } from "../../value/scope";
import { byPath, type Answer, type Change, type Conflict, type Resolution } from "../merge/conflict";
import { Rejection } from "../merge/edited-tree";
import type { Setting } from "../merge/edits";
import { mergeField } from "../merge/fields";
import { findRejected } from "../merge/fit";
import { ask } from "../merge/merge";
import { keysOf, readDelta, type DeltaChange, type SetChange } from "./format";
import { joinItems } from "./items";
import { itemsIn, layoutOf, layoutsBeneath, nameOf, valueIn, type Item, type Layout } from "./layout";
import { prune, Writer } from "./revise";
import { withChanges } from "./workspace";

export interface DeltaOptions extends Limits {
  readonly resolve?: (conflict: Conflict) => Resolution;
}

/** Changes that stand or fall together. Those of one `site`, a node of ours, often make sense only together. */
interface Unit {
  readonly type: DeltaChange["type"];
  readonly site: Name | null;
  readonly changes: readonly DeltaChange[];
}

const GONE = "The change is to a node that is not in the tree.";

/** Our admitted tree with the changes that fit. The others are added to `conflicts`. */
export function applyChanges(
  schema: Schema,
  ours: Node,
  delta: unknown,
  options: DeltaOptions,
  conflicts: Conflict[],
): Node {
  const limits = toLimits(options);
  const changes = readDelta(schema, delta, limits);
  const review = new Review(schema, ours, changes, options.resolve);
  const units = review.units();
  let [tree, work] = [ours, 0];
  const context = {
    spared: review.spared,
    wrappers: review.wrappers,
    onOpen: (children: number) => (work += children),
  };
  // Each trial goes on from the last that passed, so it costs only its own changes.
  const trial = (batch: readonly Unit[]): Rejection | undefined => {
    const taken = batch.flatMap((unit) => unit.changes);
    const result = attempt(() => withChanges(schema, tree, taken, context));
    if (!(result instanceof TreeError)) return void (tree = result);
    // It costs the lists above them too, so many that fail beneath a long list must not go on for ever.
    if (batch.length < units.length) within(["changes"], () => enforceLimits(limits, 0, 0, work));
    const { code, message } = result;
    return new Rejection(code === "cycle" ? code : code === "not-found" ? "remove" : "schema", message);
  };
  const rejected = findRejected(trial, [units]);
  for (const [unit, { type, message }] of rejected) review.report(type, message, unit.changes);
  if (options.maxDepth !== undefined) enforceDepth(schema, tree, changes, limits);
  for (const conflict of review.conflicts.sort(byPath)) conflicts.push(conflict);
  return tree;
}

/** Holds the changes of a delta against our tree. */
class Review {
  readonly conflicts: Conflict[] = [];
  readonly spared = new Map<Name, Name[]>();
  readonly wrappers = new Map<Name | null, Map<string, readonly Item[]>>();
  /** The nodes that the delta inserts, and ours that have been opened. */
  private readonly layouts = new Map<Name | null, Layout>();
  /** For an inserted node, the node of ours that it goes beneath. */
  private readonly sites = new Map<Name | null, Name | null>();
  /** How each node leaves its place, if the delta says that it does. */
  private readonly departures = new Map<Name, "move" | "remove">();

  constructor(
    private readonly schema: Schema,
    private readonly ours: Node,
    private readonly changes: readonly DeltaChange[],
    private readonly resolve: DeltaOptions["resolve"],
  ) {
    for (const change of changes) {
      if (change.type === "move" || change.type === "remove") this.departures.set(change.id, change.type);
      for (const layout of change.type === "insert" ? layoutsBeneath(schema, change.node as Node) : []) {
        if (this.nodeOf(layout.id!) || change.type !== "insert") continue;
        this.layouts.set(layout.id, layout);
        this.sites.set(layout.id, this.siteOf(change.to.parent));
      }
    }
  }

  /** What is left to do once the clashes are decided. */
  units(): Unit[] {
    const settings = groupBy(
      this.changes.filter((change) => change.type === "set"),
      ({ id }) => id,
    );
    const units = [...settings].flatMap(([id, all]) =>
      this.reviewSettings(id, all).map((changes): Unit => ({ type: "set", site: this.siteOf(id), changes })),
    );
    for (const change of this.changes) {
      if (
        change.type === "set" ||
        !(change.type === "remove" ? this.reviewRemoval(change) : this.reviewArrival(change))
      )
        continue;
      const { parent } = change.type === "remove" ? change.from : change.to;
      units.push({ type: change.type, site: this.siteOf(parent), changes: [change] });
    }
    return units;
  }

  /** Records a conflict that only ours can win. */
  report(type: Conflict["type"], message: string, theirs: readonly DeltaChange[]): false {
    this.conflicts.push(this.conflictOf(type, message, theirs));
    return false;
  }

  private reviewArrival(change: Extract<DeltaChange, { type: "insert" | "move" }>): boolean {
    const { id, to } = change;
    if (!this.has(id) || (to.parent !== null && !this.has(to.parent)))
      return this.report("remove", GONE, [change]);
    return change.type === "move" || !isSame(this.nodeOf(id), change.node, scopeOf(this.schema));
  }

  private reviewRemoval(change: Extract<DeltaChange, { type: "remove" }>): boolean {
    const { schema, departures } = this;
    const { id } = change;
    const node = this.nodeOf(id);
    if (!node) {
      const isAllGone = layoutsBeneath(schema, change.node as Node).every(
        (layout) => !this.nodeOf(layout.id!),
      );
      return (
        !isAllGone &&
        this.report("remove", "The node is gone already, but some of what it held is elsewhere.", [change])
      );
    }
    const [pruned, left] = prune(schema, node, (other) => departures.has(other));
    this.spared.set(
      id,
      left.filter((other) => departures.get(other) === "move"),
    );
    if (isSame(pruned.get(id) ?? node, change.node, scopeOf(schema))) return true;
    const message = "The delta removes this node, which has changed since, or what it holds has.";
    return this.decide(this.conflictOf("remove", message, [change])) === "theirs";
  }

  /** The settings of one node to make, in groups that stand or fall together. */
  private reviewSettings(id: Name, all: readonly SetChange[]): SetChange[][] {
    const { schema } = this;
    if (!this.has(id)) return (this.report("remove", GONE, all), []);
    const layout = getOrInsert(this.layouts, id, () => layoutOf(schema, this.nodeOf(id)!));
    const clashes = new Map<SetChange, unknown>();
    const due = all.flatMap((change) => {
      const [{ of, from, to }, keys] = [change, keysOf(change)];
      // Meta comes only with a change of kind, and is never a conflict.
      if (of === "form" || of === "order" || scopeOf(schema)?.isMeta(change.field, layout.node))
        return change;
      if (of) getOrInsert(this.wrappers, id, () => new Map()).set(nameOf(keys), to);
      const held = of ? itemsIn(schema, layout, keys) : valueIn(layout, keys);
      const scope = of ? undefined : scopeAlong(scopeOf(schema), layout.node, keys);
      if (equalFields(keys.at(-1)!, held, from, scope)) return change;
      if (equalFields(keys.at(-1)!, held, to, scope)) return [];
      const joined = of && joinItems(from as Item[], held as Item[], to as Item[]);
      if (!joined) clashes.set(change, held);
      return joined ? { ...change, to: joined } : change;
    });
    const clashOf = (theirs: readonly SetChange[]): Conflict => {
      const mine = theirs
        .filter((change) => clashes.has(change))
        .map((change) => ({ ...change, to: clashes.get(change) }));
      return this.conflictOf("field", "Both sides changed this field, to different values.", theirs, mine);
    };

    // A change of kind stands or falls with the node's other fields.
    if (due.some(({ field, keys, of }) => field === schema.tagKey && !keys?.length && !of)) {
      const answer = clashes.size > 0 ? this.decide(clashOf(due)) : "theirs";
      const [first] = clashes.keys();
      return answer === "ours"
        ? []
        : [due.flatMap((change) => (change === first ? decided(change, answer) : change))];
    }
    return due
      .flatMap((change) =>
        clashes.has(change)
          ? decided(change, this.join(layout, change, clashes.get(change), clashOf([change])))
          : change,
      )
      .map((change) => [change]);
  }

  /** Decides a clash in one field. With `mergeBy`, the answer is a value that has both changes. */
  private join({ node }: Layout, change: SetChange, held: unknown, conflict: Conflict): Answer {
    if (change.of) return this.decide(conflict);
    const keys = keysOf(change);
    // The merge reads the base from the part that holds the field.
    const item = attempt(() => {
      const base = new Writer(this.schema.kindOf(node).copy(node));
      base.write(keys, change.from);
      let part: Occurrence | undefined = new Occurrence(this.schema, base.root, false);
      for (const key of keys.slice(0, -1)) part = part?.childrenIn(key).find(({ isFixed }) => isFixed);
      return part;
    });
    if (!(item instanceof Occurrence)) return this.decide(conflict);
    const [mine, yours] = [held, change.to].map((value): Setting => ({
      type: "set",
      item,
      occurrence: item,
      site: item,
      key: keys.at(-1)!,
      value,
    }));
    const answer = mergeField(conflict, mine, yours, (part, given) => this.decide(part as Conflict, given));
    return answer === "both" ? mine.joined! : answer;
  }

  private decide(conflict: Conflict, given?: Answer): Answer {
    const answer = given ?? ask(this.resolve as never, conflict);
    this.conflicts.push({ ...conflict, winner: typeof answer === "object" ? "resolved" : answer });
    return answer;
  }

  private conflictOf(
    type: Conflict["type"],
    message: string,
    theirs: readonly DeltaChange[],
    ours: readonly DeltaChange[] = [],
  ): Conflict {
    const [first] = theirs;
    const id = first.type === "insert" ? (first.to.parent ?? first.id) : first.id;
    const path = locate(this.schema, this.ours, id)?.path ?? [];
    const toChange = (change: DeltaChange): Change => {
      const value =
        change.type === "set" ? change.to : change.type === "move" ? this.nodeOf(change.id) : change.node;
      const where = change.type === "set" && {
        field: change.field,
        ...(change.keys && { keys: change.keys }),
      };
      return { type: change.type, path, id: change.id, ...where, ...(value !== undefined && { value }) };
    };
    return {
      type,
      path,
      id,
      message,
      ours: ours.map(toChange),
      theirs: theirs.map(toChange),
      winner: "ours",
    };
  }

  private nodeOf(id: Name): Node | undefined {
    return indexAt(this.schema, this.ours).position(id)?.node;
  }

  private has(id: Name): boolean {
    return this.sites.has(id) || this.nodeOf(id) !== undefined;
  }

  private siteOf(id: Name | null): Name | null {
    return this.sites.has(id) ? this.sites.get(id)! : id;
  }
}

/** What is left of a setting once its conflict has an answer. A list's items are no value for `resolve` to give. */
function decided(change: SetChange, answer: Answer): SetChange[] {
  if (answer === "ours") return [];
  return [answer === "theirs" ? change : { ...change, to: answer.value, of: undefined }];
}

/** Refuses a result in which what the delta set, inserted or moved reaches below `maxDepth`. */
function enforceDepth(
  schema: Schema,
  tree: Node,
  changes: readonly DeltaChange[],
  limits: Required<Limits>,
): void {
  const extents = new Map<object, Extent>();
  changes.forEach((change, at) => {
    const cursor = change.type !== "remove" && locate(schema, tree, change.id);
    if (!cursor) return;
    const { depth } = extentOf(
      change.type === "set" ? [{ to: change.to }] : cursor.node,
      extents,
      scopeOf(schema),
    );
    within(["changes", at], () => enforceLimits(limits, 0, cursor.depth + depth));
  });
}
