// The base as some edits leave it, before anything is built: what holds what, and which edits would be lost.

import { issuesOf, show, TreeError } from "../../error";
import { subtreesOf, type Occurrence } from "../../pair/occurrence";
import { append } from "../../value/list";
import { isForm, touchedBy, type Edit, type Placing, type Removal, type Setting } from "./edits";

/** Why some edits do not go together. */
export class Rejection {
  constructor(
    readonly type: "cycle" | "remove" | "schema",
    readonly message: string,
    /** The edits known to take part. */
    readonly culprits: readonly Edit[] = [],
  ) {}
}

/** Why the tree that `action` admits is invalid, if it is. */
export function rejectionOf(action: () => unknown): Rejection | undefined {
  const issues = issuesOf(action);
  return issues.length > 0 ? new Rejection("schema", new TreeError(issues).message) : undefined;
}

/** An item, and the occurrence that says in which slot it stands. */
export interface Child {
  readonly item: Occurrence;
  readonly occurrence: Occurrence;
}

export class EditedTree {
  readonly settings = new Map<Occurrence, Setting[]>();
  private readonly arrivals = new Map<Occurrence | undefined, Placing[]>();
  private readonly placings = new Map<Occurrence, Placing>();
  private readonly removals = new Map<Occurrence, Removal[]>();
  /** All that edits have touched, and what is above that. It stays so when an edit is taken back, which costs only a rebuild. */
  private readonly dirty = new Set<Occurrence>();

  constructor(private readonly root: Occurrence) {}

  add(edits: readonly Edit[]): void {
    for (const edit of edits) {
      if (edit.type === "set") append(this.settings, edit.item, edit);
      else if (edit.type === "remove") append(this.removals, edit.item, edit);
      else {
        append(this.arrivals, edit.holder, edit);
        this.placings.set(edit.item, edit);
      }
    }
    for (const edit of edits) this.touch(touchedBy(edit));
  }

  /** Has some items rebuilt, and so all above them. */
  touch(items: readonly (Occurrence | undefined)[]): void {
    for (let item of items)
      for (; item && !this.dirty.has(item); item = this.holderOf(item)) this.dirty.add(item);
  }

  /** Takes back the latest `add`. */
  retract(edits: readonly Edit[]): void {
    for (const edit of edits) {
      if (edit.type === "set") this.settings.get(edit.item)!.pop();
      else if (edit.type === "remove") this.removals.get(edit.item)!.pop();
      else {
        this.arrivals.get(edit.holder)!.pop();
        this.placings.delete(edit.item);
      }
    }
  }

  /** A new node that holds old ones is always rebuilt, since those may have gone elsewhere. */
  isDirty(item: Occurrence): boolean {
    return this.dirty.has(item) || item.holdsPaired;
  }

  holderOf(item: Occurrence): Occurrence | undefined {
    return (this.placings.get(item) ?? item).holder;
  }

  childrenOf(holder: Occurrence | undefined): Child[] {
    const stays = (item: Occurrence): boolean => !this.placings.has(item) && !this.isGone(item);
    const kept = (holder?.unfold() ?? [this.root]).filter(stays);
    const ranked = kept.map((item) => ({
      item,
      occurrence: item,
      after: item.at ?? 0,
      rank: -Infinity,
      order: item.order,
    }));
    return [...ranked, ...(this.arrivals.get(holder) ?? [])].sort(
      (a, b) => a.after - b.after || a.rank - b.rank || a.order - b.order,
    );
  }

  /** Finds one of these edits that would not show in the tree, or would take too much out of it. */
  findLoss(edits: readonly Edit[]): Rejection | undefined {
    const reached = new Set<Occurrence>();
    for (const edit of edits) {
      const hole = this.findHole(edit, reached);
      if (hole) return hole;
      if (edit.type === "remove") {
        const isSafe = edit.spares.every(
          ({ item, unless }) => this.placings.has(item) || (unless && this.isRemoved(unless.item)),
        );
        if (!isSafe)
          return new Rejection("remove", "The removal would take along a node that neither side removed.");
      } else if (!isForm(edit)) {
        const rejection = this.climb(edit.type === "set" ? edit.item : edit.holder, reached);
        if (rejection) return rejection;
      }
    }
    return undefined;
  }

  /**
   * A single slot that an edit would leave empty, though its side has a node there: the one that it takes a node
   * from, or one in a new subtree that an old node was to move into.
   */
  private findHole(edit: Edit, reached: Set<Occurrence>): Rejection | undefined {
    if (edit.type === "set" || edit.vacates) return undefined;
    const isNew = edit.type === "insert";
    const parts = isNew
      ? subtreesOf(
          [edit.item],
          (part) => part === edit.item || (!part.holder!.partner && part.holder!.holdsPaired),
        )
      : [edit.item];
    for (const { holder, via, at, partner, isNode } of parts) {
      if (!holder || !isNode || at !== undefined || (isNew && !partner)) continue;
      const isFilled = this.arrivals.get(holder)?.some(({ occurrence }) => occurrence.via.key === via.key);
      if (!isFilled && !this.climb(holder, reached))
        return new Rejection("schema", `The slot ${show(via.key)} would be left without its node.`);
    }
    return undefined;
  }

  /** Why an item is not in the tree. If it is, it and all above it are added to `reached`. */
  climb(start: Occurrence | undefined, reached: Set<Occurrence>): Rejection | undefined {
    const line = new Set<Occurrence>();
    for (let item = start; item && !reached.has(item); item = this.holderOf(item)) {
      if (line.has(item)) {
        const moves = [...line].flatMap((member) => this.placings.get(member) ?? []);
        return new Rejection("cycle", "The moves would put a node inside itself.", moves);
      }
      const isStray = !item.holder && item !== this.root;
      if (!this.placings.has(item) && (isStray || this.isGone(item)))
        return new Rejection("remove", "The change lies in a part that is not in the tree.");
      line.add(item);
    }
    for (const item of line) reached.add(item);
    return undefined;
  }

  private isRemoved(item: Occurrence): boolean {
    return Boolean(this.removals.get(item)?.length);
  }

  /** An old node inside a new one counts as gone: it is there only if the move that brings it is taken. */
  private isGone(item: Occurrence): boolean {
    return item.partner !== undefined || this.isRemoved(item);
  }
}
