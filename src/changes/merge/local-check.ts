// A quick test of whether some edits fit, which checks only the nodes that they touch and a few above. So it
// costs those nodes, not the tree. What it rejects is invalid, but what it takes may still be.

import { admit } from "../../check/admit";
import { show } from "../../error";
import { subtreesOf, type Occurrence } from "../../pair/occurrence";
import type { Name } from "../../shape/node";
import { build } from "./assemble";
import { EditedTree, Rejection, rejectionOf } from "./edited-tree";
import { touchedBy, type Edit } from "./edits";

/** How far above an edit the checks of whole nodes are run. */
const LEVELS = 16;

/** A look at more nodes than this is costly, and one item gets only so many costly looks. */
const CHEAP = 256;
const COSTLY_LOOKS = 16;

export class LocalCheck {
  private readonly edited: EditedTree;
  /** The insert that brought each new id. */
  private readonly owners = new Map<Name, Edit>();
  private readonly costlyLooks = new Map<Occurrence, number>();

  constructor(private readonly root: Occurrence) {
    this.edited = new EditedTree(root);
  }

  /** Takes some edits on top of those taken so far, or says why it cannot. */
  take(edits: readonly Edit[]): Rejection | undefined {
    const { edited } = this;
    const claims = new Map<Name, Edit>();
    edited.add(edits);
    const rejection = edited.findLoss(edits) ?? this.claimIds(edits, claims) ?? this.checkNodes(edits);
    if (rejection) edited.retract(edits);
    else for (const [id, edit] of claims) this.owners.set(id, edit);
    return rejection;
  }

  private claimIds(edits: readonly Edit[], claims: Map<Name, Edit>): Rejection | undefined {
    for (const edit of edits) {
      const tops = edit.type === "insert" && this.root.schema.hasIds ? [edit.item] : [];
      for (const item of subtreesOf(tops, ({ partner }) => !partner)) {
        if (item.id === undefined) continue;
        const owner = this.owners.get(item.id) ?? claims.get(item.id);
        if (owner) return new Rejection("schema", `Two nodes would have the id ${show(item.id)}.`, [owner]);
        claims.set(item.id, edit);
      }
    }
    return undefined;
  }

  private checkNodes(edits: readonly Edit[]): Rejection | undefined {
    const { edited } = this;
    const [seen, reached] = [new Set<Occurrence>(), new Set<Occurrence>()];
    const touched = new Set(edits.flatMap(touchedBy));
    // Those above come after, as they are the costlier to look at.
    const above: Occurrence[] = [];
    for (const item of touched) {
      if (edited.climb(item, reached)) continue;
      const rejection = this.check(item);
      if (rejection) return rejection;
      for (
        let [level, holder] = [0, edited.holderOf(item)];
        holder && level < LEVELS && !seen.has(holder);
        level++
      ) {
        seen.add(holder);
        if (!touched.has(holder) && (holder.kind.check || this.changesKind(item))) above.push(holder);
        holder = edited.holderOf(holder);
      }
    }
    for (const item of above) {
      const rejection = this.check(item);
      if (rejection) return rejection;
    }
    return undefined;
  }

  private changesKind(item: Occurrence): boolean {
    return this.edited.settings.get(item)?.some(({ changesKind }) => changesKind) ?? false;
  }

  private check(top: Occurrence): Rejection | undefined {
    const { edited, costlyLooks } = this;
    const looks = costlyLooks.get(top) ?? 0;
    if (looks >= COSTLY_LOOKS) return undefined;
    // The rules of slots ask only for the children's kinds, but a check may read anything beneath.
    const isDeep = top.kind.check !== undefined || this.changesKind(top);
    let cost = 0;
    const node = build(edited, top, (item) => {
      cost++;
      return item === top || (edited.isDirty(item) && (isDeep || this.changesKind(item)));
    });
    if (cost > CHEAP) costlyLooks.set(top, looks + 1);
    if (node instanceof Rejection) return node;
    if (!top.isNode) return undefined;
    const options = { previous: top.node, where: top, noDefaults: true };
    return rejectionOf(() => admit(top.schema, node, options));
  }
}
