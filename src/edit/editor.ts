import { fail, TreeError } from "../error";
import { isName, type Kind, type Name, type Node, type Schema, type SlotRule } from "../shape/schema";
import { rootCursor, type Cursor } from "../traverse/cursor";
import { duplicateIssue } from "../traverse/duplicate-ids";
import { failAbsent, locate } from "../traverse/locate";
import { SKIP } from "../traverse/signals";
import { traverse } from "../traverse/walk";

/** A change to one slot: `nodes` take the place of `count` children from `index` on. */
export interface Change {
  /** In the tree before the edit. */
  readonly parent: Cursor;
  readonly slot: SlotRule;
  /** Absent for a single slot. */
  readonly index: number | undefined;
  readonly count: number;
  readonly nodes: readonly Node[];
}

/** The change that puts nodes in the place of one that is not the root. */
export function replacing({ parent, slotRule, index }: Cursor, nodes: readonly Node[]): Change {
  return { parent: parent!, slot: slotRule!, index, count: 1, nodes };
}

/** Refuses the new version of a node if it fails the checks of its kind. */
export function runChecks(kind: Kind, node: Node, where: Cursor): void {
  const message = kind.check?.(node);
  if (message !== undefined) fail("check-failed", message, where.path);
}

/** One edit of one tree. A refusal at any point leaves the tree as it was. */
export abstract class Editor {
  constructor(
    readonly schema: Schema,
    /** The tree before the edit. */
    readonly root: Node,
    /** What the caller passed, of which `root` may be a copy. */
    private readonly given: unknown = root,
  ) {}

  /** Resolves an *at* that must lead to a node. */
  locate(at: unknown): Cursor {
    const { schema, root, given } = this;
    // A node of a mutable tree is found among the caller's own objects, not among their copies.
    const isForeign = given !== root && !isName(at);
    const found = locate(schema, isForeign ? given : root, at) ?? failAbsent(schema, at);
    return isForeign ? rootCursor(schema, root).follow(found.path)! : found;
  }

  /** Accounts for ids, before the writes: `old` is about to leave the tree, and `arrivals` to stand in it. */
  abstract exchange(old: Cursor | undefined, arrivals: readonly Cursor[]): void;

  /** Accounts for a node that keeps its ids, but is about to stand elsewhere. */
  abstract relocate(arrival: Cursor): void;

  /** Makes one change, or the two of a move, runs the checks of all above, and gives the edited tree. */
  abstract commit(change: Change, then?: Change): Node;

  protected abstract findId(id: Name): Cursor | undefined;

  /** Refuses arrivals whose ids repeat, or are in the tree and not `freed`. It skips the `known` subtrees. */
  protected claim(
    arrivals: readonly Cursor[],
    freed?: ReadonlySet<unknown>,
    known?: ReadonlySet<Node>,
  ): void {
    const claimed = new Map<Name, Cursor>();
    const enter = (node: Node, cursor: Cursor): unknown => {
      const id = this.schema.idOf(node);
      if (known?.has(node)) return SKIP;
      if (id === undefined) return undefined;
      const first = claimed.get(id) ?? (freed?.has(id) ? undefined : this.findId(id));
      if (first) throw new TreeError([duplicateIssue(id, first, cursor)]);
      return claimed.set(id, cursor);
    };
    for (const arrival of arrivals) traverse(arrival, enter);
  }
}
