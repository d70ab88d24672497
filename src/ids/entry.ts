// What the id index holds for each part of a tree.

import type { Position } from "../read/position";
import type { Kind } from "../shape/kind";
import type { Name, Node } from "../shape/node";
import type { Slot } from "../shape/slot";

/** What tells a part from all others: its id, or failing that the object itself. */
export type Identity = Name | Node;

/** Where the id index last saw a part. The entries of its children point to it, so it is changed in place. */
export class IndexEntry implements Position {
  /** In how many places the part stands. Only a subtree without ids may stand in several. */
  count = 1;
  /** During an update, the children that it has lost. They leave once its old version does; if that stays, its id repeats. */
  lostChildren: Identity[] | undefined = undefined;

  constructor(
    public node: Node,
    readonly id: Name | undefined,
    public kind: Kind,
    public holder: IndexEntry | undefined,
    public via: Slot,
    /** No more than a hint, even for the recorded version. */
    public at: number | undefined,
    /** The update in which the part last arrived. */
    public round: number,
  ) {}

  get key(): Identity {
    return this.id ?? this.node;
  }

  copy(): IndexEntry {
    return new IndexEntry(this.node, this.id, this.kind, this.holder, this.via, this.at, this.round).become(
      this,
    );
  }

  become(other: IndexEntry): this {
    this.node = other.node;
    this.kind = other.kind;
    this.holder = other.holder;
    this.via = other.via;
    this.at = other.at;
    this.round = other.round;
    this.count = other.count;
    this.lostChildren = undefined;
    return this;
  }
}
