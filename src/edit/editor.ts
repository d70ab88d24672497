// How ancestors are rebuilt. An edit opens the nodes that it will change, which makes them and their
// ancestors writable, writes to them, and closes.

import { fail, TreeError } from "../error";
import { isName, type Name, type Node, type Schema } from "../schema/schema";
import { lineage, rootCursor, type Cursor } from "../traverse/cursor";
import { duplicateIssue } from "../traverse/duplicate-ids";
import { failAbsent, locate } from "../traverse/locate";
import { SKIP } from "../traverse/signals";
import { traverse } from "../traverse/walk";
import { putOrDelete, type Container } from "../value/shape";

/** One edit of one tree. A refusal at any point leaves the tree as it was. */
export abstract class Editor {
  /** Each line of opened nodes, root first, with their cursors. */
  protected readonly lines: { readonly cursors: Cursor[]; readonly nodes: Node[] }[] = [];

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

  /** The writable version of a node. Open all that an edit needs before any write shifts an index. */
  open(cursor: Cursor): Node {
    const cursors = lineage(cursor);
    const nodes = new Array<Node>(cursors.length);
    let node = (nodes[0] = this.openRoot());
    for (let depth = 1; depth < cursors.length; depth++) {
      const { slot, index, parent, node: original } = cursors[depth];
      const holder = index === undefined ? node : this.writable(node, slot!, parent!.node[slot!]);
      node = nodes[depth] = this.writable(holder, index ?? slot!, original);
    }
    this.lines.push({ cursors, nodes });
    return node;
  }

  /** Sets a key of an opened node; `undefined` deletes it. */
  write(node: Node, key: string, value: unknown): void {
    putOrDelete(node, key, value);
  }

  /** Takes `count` items out of a list of an opened node, and puts `items` in their place. */
  abstract splice(node: Node, slot: string, index: number, count: number, items: readonly unknown[]): void;

  /** Accounts for ids, before the writes: `old` is about to leave the tree, and `arrivals` to stand in it. */
  abstract exchange(old: Cursor | undefined, arrivals: readonly Cursor[]): void;

  /** Accounts for a node that keeps its ids, but is about to stand elsewhere. */
  abstract relocate(arrival: Cursor): void;

  /** Runs the checks of all opened nodes, and gives the edited tree. */
  abstract close(): Node;

  protected abstract openRoot(): Node;

  /** Makes `holder[key]` writable. `original` is what stood there before the edit. */
  protected abstract writable(holder: Container, key: string | number, original: unknown): Container;

  protected abstract findId(id: Name): Cursor | undefined;

  /** Runs each opened node's checks once, children first. */
  protected check(): void {
    const { lines } = this;
    for (let at = lines.length - 1; at >= 0; at--) {
      const { cursors, nodes } = lines[at];
      for (let depth = nodes.length - 1; depth >= 0; depth--) {
        if (at > 0 && lines[0].nodes[depth] === nodes[depth]) break;
        // Only the last node of a line may have changed its kind.
        const kind = depth < nodes.length - 1 ? cursors[depth].kind : this.schema.kindOf(nodes[depth]);
        const message = kind.check?.(nodes[depth]);
        if (message !== undefined) fail("check-failed", message, cursors[depth].path);
      }
    }
  }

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
