import { baseOf } from "../draft/read";
import { snapshot } from "../draft/snapshot";
import type { Name, Node, Schema } from "../shape/schema";
import { rootCursor, type Cursor, type Position } from "./cursor";
import { followHints } from "./hint";
import { indexAt, type IdIndex } from "./id-index";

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
    this.snapshot = snapshot(baseOf(draft)) as Node;
    this.index = indexAt(schema, this.snapshot);
  }

  static of(schema: Schema, draft: Node): DraftIds {
    let ids = all.get(draft);
    if (ids?.schema !== schema) all.set(draft, (ids = new DraftIds(schema, draft)));
    return ids;
  }

  /** With `trustsEdits`, an id that we never saw or that we removed counts as absent, in constant time. */
  find(id: Name, trustsEdits = false): Cursor | undefined {
    const { schema } = this;
    const root = rootCursor(schema, this.draft);
    const hints = this.hintsFor(id);
    if (!hints && trustsEdits) return undefined;
    const guess = hints && followHints(schema, root, hints, id);
    if (guess) return guess;
    this.reset(snapshot(this.draft) as Node);
    const found = this.index.guess(rootCursor(schema, this.snapshot), id);
    return found && root.follow(found.path);
  }

  /** Starts again from an immutable tree that equals the draft. */
  reset(snapshot: Node): void {
    this.index = indexAt(this.schema, snapshot);
    this.snapshot = snapshot;
    this.overlay.clear();
  }

  placed(position: Position): void {
    this.note(position.node, position);
  }

  removed(node: Node): void {
    this.note(node, null);
  }

  private note(node: Node, position: Position | null): void {
    const id = this.schema.idOf(node);
    if (id !== undefined) this.overlay.set(id, position);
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
      hint = hint.parent
    ) {
      const newer = overlay.get(hints.length ? this.schema.idOf(hint.node)! : id);
      if (newer === null) return undefined;
      if (newer) [hint, jumps] = [newer, jumps + 1];
      hints.push(hint);
    }
    return hints.length ? hints : undefined;
  }
}
