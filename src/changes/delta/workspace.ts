// Makes some changes of a delta in a tree, all at once or not at all. Only the nodes that they touch, and those
// above, are opened. Conflicts have been decided by now (apply.ts), so no `from` is looked at.

import { admitAfter } from "../../edit/admit-tree";
import { fail, show } from "../../error";
import { indexAt } from "../../ids/id-index";
import type { Name, Node } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import { append } from "../../value/list";
import type { Arrival, DeltaChange, SetChange } from "./format";
import { childrenOf, layoutOf, layoutsBeneath, TOP_KEYS, topOf, type Item } from "./layout";
import { revise } from "./revise";

/** What the whole delta says, as far as that matters to some of its changes. */
export interface Context {
  /** For a removal, the nodes that are to move out first. */
  readonly spared: ReadonlyMap<Name, readonly Name[]>;
  /** By node and by the name of a list in it, the items that the delta gives that list. */
  readonly wrappers: ReadonlyMap<Name | null, ReadonlyMap<string, readonly Item[]>>;
  /** Told the number of children of each node that is rebuilt. */
  onOpen(children: number): void;
}

/** The admitted result. It throws `cycle`, `not-found` for a change that would be lost, or why the tree is invalid. */
export function withChanges(
  schema: Schema,
  tree: Node,
  changes: readonly DeltaChange[],
  context: Context,
): Node {
  const workspace = new Workspace(schema, tree);
  for (const change of changes) if (change.type === "insert") workspace.addSubtree(change.node as Node);
  for (const change of changes) workspace.take(change);
  return admitAfter(schema, tree, workspace.build(changes, context));
}

/** The parent of a node that has been removed, and the level of all beneath it. */
const GONE = undefined;

class Workspace {
  /** The inserted nodes, and then the new version of each node that has been built. */
  private readonly nodes = new Map<Name, Node>();
  /** Only where the tree does not say it. `null` is the top. */
  private readonly parents = new Map<Name, Name | null | typeof GONE>();
  private readonly settings = new Map<Name | null, SetChange[]>();
  private readonly arrivals = new Map<Name | null, Arrival[]>();
  private readonly leaving = new Set<Name>();
  /** The parents that those had. */
  private readonly sources: (Name | null | typeof GONE)[] = [];
  /** Of the nodes to build. */
  private readonly levels = new Map<Name | null | typeof GONE, number | typeof GONE>([
    [null, 0],
    [GONE, GONE],
  ]);
  private readonly index;

  constructor(
    private readonly schema: Schema,
    private readonly tree: Node,
  ) {
    this.index = indexAt(schema, tree);
  }

  addSubtree(top: Node): void {
    for (const layout of layoutsBeneath(this.schema, top)) {
      const id = layout.id!;
      if (this.nodes.has(id) || this.index.position(id))
        fail("duplicate-id", `Two nodes would have the id ${show(id)}.`);
      this.nodes.set(id, layout.node);
      for (const [child] of childrenOf(layout)) this.parents.set(child, id);
    }
  }

  take(change: DeltaChange): void {
    const { type, id } = change;
    if (type === "set") return append(this.settings, id, change);
    if (type !== "insert") {
      this.sources.push(this.parentOf(id));
      this.leaving.add(id);
    }
    this.parents.set(id, type === "remove" ? GONE : change.to.parent);
    if (type !== "remove") append(this.arrivals, change.to.parent, change);
  }

  /** The unchecked tree. */
  build(changes: readonly DeltaChange[], { spared, wrappers, onOpen }: Context): unknown {
    const { schema, levels, nodes } = this;
    for (const id of [...this.settings.keys(), ...this.arrivals.keys()])
      if (this.levelOf(id) === GONE) fail("not-found", "The change lies in a part that is not in the tree.");
    for (const { type, id } of changes) {
      const lost =
        type === "remove"
          ? spared.get(id)?.find((other) => this.levelOf(this.parentOf(other)) === GONE)
          : undefined;
      if (lost !== undefined)
        fail("not-found", `The removal would take along the node ${show(lost)}, which was to move out.`);
    }
    for (const id of this.sources) this.levelOf(id);
    const reviseNode = (id: Name | null): Node => {
      const layout = id === null ? topOf(schema, this.tree) : layoutOf(schema, this.nodeOf(id));
      for (const group of layout.groups.values()) onOpen((group.items?.length ?? 0) + group.nodes.size);
      return revise(schema, layout, {
        settings: this.settings.get(id),
        arrivals: this.arrivals.get(id),
        isLeaving: (child) => this.leaving.has(child),
        nodeFor: (child) => (this.leaving.has(child) ? this.nodeOf(child) : nodes.get(child)),
        wrappers: wrappers.get(id),
      });
    };
    // Each node has come into `levels` after its parent.
    for (const [id, level] of [...levels].reverse()) if (level) nodes.set(id!, reviseNode(id!));
    return reviseNode(null)[TOP_KEYS[0]];
  }

  private nodeOf(id: Name): Node {
    return this.nodes.get(id) ?? this.index.position(id)!.node;
  }

  private parentOf(id: Name): Name | null | typeof GONE {
    if (this.parents.has(id)) return this.parents.get(id);
    let { holder } = this.index.position(id) ?? fail("not-found", `The node ${show(id)} is not in the tree.`);
    // A carrier has no id. Nor may a node, which is refused once its parent is opened.
    while (holder && holder.id === undefined) holder = holder.holder;
    return holder?.id ?? null;
  }

  /** It climbs to the nearest node whose level is known, so any number of calls take linear time together. */
  private levelOf(start: Name | null | typeof GONE): number | typeof GONE {
    const line = new Set<Name>();
    let id = start;
    for (; !this.levels.has(id); id = this.parentOf(id!)) {
      if (line.has(id!)) fail("cycle", "The moves would put a node inside itself.");
      line.add(id!);
    }
    let level = this.levels.get(id);
    for (const member of [...line].reverse()) this.levels.set(member, level === GONE ? GONE : ++level);
    return level;
  }
}
