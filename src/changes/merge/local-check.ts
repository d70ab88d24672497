// Refuses edits for the faults that show near them, at the cost of the nodes in question. What it takes
// may still make no valid tree.

import { admit } from "../../check/admit";
import { issuesOf, show, TreeError } from "../../error";
import type { Occurrence } from "../../pair/occurrence";
import type { Name } from "../../shape/node";
import { build } from "./assemble";
import { EditIndex, Fault } from "./edited-tree";
import { touchedBy, type Edit } from "./edits";

/** How far above an edit the checks of whole nodes are run. */
const LEVELS = 16;

/** A look at more nodes than this is costly, and one item gets only so many costly looks. */
const CHEAP = 256;
const COSTLY_LOOKS = 16;

export class Screen {
  private readonly index: EditIndex;
  /** The insert that brought each new id. */
  private readonly owners = new Map<Name, Edit>();
  private readonly costlyLooks = new Map<Occurrence, number>();

  constructor(private readonly root: Occurrence) {
    this.index = new EditIndex(root);
  }

  /** Takes some edits on top of those taken so far, or says why it cannot. */
  take(edits: readonly Edit[]): Fault | undefined {
    const { index } = this;
    const claims = new Map<Name, Edit>();
    index.add(edits);
    const fault = index.findLoss(edits) ?? this.claimIds(edits, claims) ?? this.checkNodes(edits);
    if (fault) index.retract(edits);
    else for (const [id, edit] of claims) this.owners.set(id, edit);
    return fault;
  }

  private claimIds(edits: readonly Edit[], claims: Map<Name, Edit>): Fault | undefined {
    for (const edit of edits) {
      const todo = edit.type === "insert" && this.root.schema.hasIds ? [edit.item] : [];
      for (const item of todo) {
        for (const child of item.unfold()) if (!child.partner) todo.push(child);
        if (item.id === undefined) continue;
        const owner = this.owners.get(item.id) ?? claims.get(item.id);
        if (owner) return new Fault("schema", `Two nodes would have the id ${show(item.id)}.`, [owner]);
        claims.set(item.id, edit);
      }
    }
    return undefined;
  }

  private checkNodes(edits: readonly Edit[]): Fault | undefined {
    const { index } = this;
    const [seen, reached] = [new Set<Occurrence>(), new Set<Occurrence>()];
    const touched = new Set(edits.flatMap(touchedBy));
    // Those above come after, as they are the costlier to look at.
    const above: Occurrence[] = [];
    for (const item of touched) {
      if (index.climb(item, reached)) continue;
      const fault = this.check(item);
      if (fault) return fault;
      let holder = index.holderOf(item);
      for (
        let level = 0;
        holder && level < LEVELS && !seen.has(holder);
        level++, holder = index.holderOf(holder)
      ) {
        seen.add(holder);
        if (!touched.has(holder) && (holder.kind.check || this.changesKind(item))) above.push(holder);
      }
    }
    for (const item of above) {
      const fault = this.check(item);
      if (fault) return fault;
    }
    return undefined;
  }

  private changesKind(item: Occurrence): boolean {
    return this.index.settings.get(item)?.some(({ changesKind }) => changesKind) ?? false;
  }

  private check(top: Occurrence): Fault | undefined {
    const { index, costlyLooks } = this;
    const looks = costlyLooks.get(top) ?? 0;
    if (looks >= COSTLY_LOOKS) return undefined;
    // The rules of slots ask only for the children's kinds, but a check may read anything beneath.
    const isDeep = top.kind.check !== undefined || this.changesKind(top);
    let cost = 0;
    const node = build(index, top, (item) => {
      cost++;
      return item === top || (index.isDirty(item) && (isDeep || this.changesKind(item)));
    });
    if (cost > CHEAP) costlyLooks.set(top, looks + 1);
    if (node instanceof Fault) return node;
    if (!top.isNode) return undefined;
    const options = { previous: top.node, where: top, noDefaults: true };
    const issues = issuesOf(() => admit(top.schema, node, options));
    return issues.length > 0 ? new Fault("schema", new TreeError(issues).message) : undefined;
  }
}
