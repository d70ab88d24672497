// Finding a node by id in a draft, which changes while the id index knows only immutable trees.

import { TreeError } from "../../error";
import { followHints } from "../../ids/hints";
import { indexAt, type IdIndex } from "../../ids/id-index";
import { locate } from "../../ids/locate";
import { repeatedIds } from "../../ids/repeated-ids";
import { follow, nodesAt, rootCursor, type Cursor } from "../../read/cursor";
import type { Position } from "../../read/position";
import { SKIP } from "../../read/signals";
import { traverse } from "../../read/traverse";
import { snapshotOf, type Name, type Node } from "../../shape/node";
import type { Schema } from "../../shape/schema";
import { baseOf, isDraft } from "../../value/drafts";

const all = /* @__PURE__ */ new WeakMap<Node, DraftIds>();

/**
 * Finds ids in a draft: by the index of a snapshot, overlaid with what our edits have done since. Direct
 * writes cannot be seen, so when a hint fails it takes a new snapshot, at the cost of all changes so far.
 */
export class DraftIds {
  /** The latest position of each id that our edits placed; `null` for the top of a subtree that they removed. */
  private readonly overlay = new Map<Name, Position | null>();
  private snapshot: Node;
  private index: IdIndex;

  private constructor(
    private readonly schema: Schema,
    private readonly draft: Node,
  ) {
    this.snapshot = snapshotOf(schema, baseOf(draft));
    this.index = indexAt(schema, this.snapshot);
  }

  static of(schema: Schema, draft: Node): DraftIds {
    let ids = all.get(draft);
    if (ids?.schema !== schema) all.set(draft, (ids = new DraftIds(schema, draft)));
    return ids;
  }

  /**
   * Refuses arrivals whose ids repeat, if they `areNew`, or stand in the tree outside the parts that leave.
   * It gives the function to call once the edit stands.
   */
  exchange(olds: readonly Cursor[], arrivals: readonly Cursor[], areNew: boolean): () => void {
    const notes: [Name | undefined, Position | null][] = olds.flatMap(nodesAt).map(({ id }) => [id, null]);
    // A wrap keeps the old node and most other changes keep its children; those need no look inside.
    const keepable = new Set(
      (areNew ? olds.flatMap((old) => [old, ...old.children]) : arrivals.flatMap(nodesAt)).map(
        ({ node }) => node,
      ),
    );
    const kept = new Set<Node>();
    let overlaps = false;
    for (const arrival of arrivals) {
      traverse(arrival, (node, cursor) => {
        notes.push([cursor.id, cursor]);
        overlaps ||= kept.has(node);
        return keepable.has(node) && kept.add(node) && SKIP;
      });
    }
    if (areNew && arrivals.length > 0) {
      if (overlaps || (kept.size > 1 && olds.some(({ node }) => kept.has(node)))) kept.clear();
      const freed = new Set<unknown>();
      for (const old of olds) traverse(old, (node, { id }) => freed.add(id) && kept.has(node) && SKIP);
      const issues = repeatedIds(
        arrivals,
        ({ node }) => kept.has(node),
        (id) => (freed.has(id) ? undefined : this.find(id, true)),
      );
      if (issues.length > 0) throw new TreeError(issues);
    }
    return () => {
      for (const [id, position] of notes) if (id !== undefined) this.overlay.set(id, position);
    };
  }

  /** With `trustsEdits`, an id that we never saw or that we removed counts as absent, in constant time. */
  find(id: Name, trustsEdits = false): Cursor | undefined {
    const { schema } = this;
    const root = rootCursor(schema, this.draft);
    const hints = this.hintsFor(id);
    if (!hints && trustsEdits) return undefined;
    const guess = hints && followHints(schema, root, hints, id, this.index.noteDrift, true);
    if (guess) return guess;
    this.reset(snapshotOf(schema, this.draft));
    const found = this.index.guess(rootCursor(schema, this.snapshot), id);
    return found && follow(root, found.path);
  }

  /** Starts again from an immutable tree that equals the draft. */
  reset(snapshot: Node): void {
    this.index = indexAt(this.schema, snapshot);
    this.snapshot = snapshot;
    this.overlay.clear();
  }

  private hintsFor(id: Name): Position[] | undefined {
    const { overlay } = this;
    this.index = this.index.at(this.snapshot);
    const hints: Position[] = [];
    // Direct writes can make the overlay circular, which shows as more jumps than it has entries.
    let jumps = 0;
    for (
      let hint = overlay.get(id) ?? this.index.position(id);
      hint && jumps <= overlay.size;
      hint = hint.holder
    ) {
      const newer = overlay.get(hints.length ? hint.id! : id);
      if (newer === null) return undefined;
      if (newer) [hint, jumps] = [newer, jumps + 1];
      hints.push(hint);
    }
    return hints.length ? hints : undefined;
  }
}

/** `locate`, in a tree that may be a draft. */
export function locateIn(schema: Schema, tree: unknown, at: unknown): Cursor | undefined {
  return locate(
    schema,
    tree,
    at,
    isDraft(tree) ? (_, root, id) => DraftIds.of(schema, root.node).find(id) : undefined,
  );
}
