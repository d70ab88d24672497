// How ancestors are rebuilt: from the changed node up, each is copied, given its new child, frozen and checked.

import { proofOf, prove } from "../check/proof";
import { soleContent } from "../check/slot";
import type { Name, Node } from "../shape/schema";
import { commonAncestor, rootCursor, type Cursor } from "../traverse/cursor";
import { indexAt, type IdIndex } from "../traverse/id-index";
import { freezeRoot } from "../value/marks";
import { copyRecord, put, putOrDelete, read, spliceList } from "../value/object";
import { Editor, replacing, runChecks, type Change } from "./editor";

/** Edits a settled tree, by copying. */
export class TreeEditor extends Editor {
  private mayRepeatIds = false;

  exchange(old: Cursor | undefined, arrivals: readonly Cursor[]): void {
    if (this.schema.id === undefined || arrivals.length === 0) return;
    // A replacement may share most of what it replaces, which the index skips when it records the result.
    if (old) this.mayRepeatIds = true;
    else this.claim(arrivals);
  }

  relocate(): void {}

  commit(change: Change, then?: Change): Node {
    let at = then ? commonAncestor(change.parent, then.parent) : change.parent;
    let copy = copyRecord(at.node);
    if (!then) write(copy, change);
    else {
      // A change to this node's own list shifts what the other one counts on, so it goes last.
      for (const next of then.parent.depth > at.depth ? [then, change] : [change, then])
        write(copy, lift(next, at.depth));
    }
    for (; at.parent; at = at.parent) copy = parentWith(at, seal(at, copy));
    runChecks(at.kind, freezeRoot(copy), at);
    const proof = proofOf(this.schema, this.root)!;
    return prove(copy, this.mayRepeatIds ? (proof as IdIndex).at(copy) : proof);
  }

  protected findId(id: Name): Cursor | undefined {
    const { schema, root } = this;
    return indexAt(schema, root).guess(rootCursor(schema, root), id);
  }
}

/** What a change comes to for the ancestor at a depth. */
function lift(change: Change, depth: number): Change {
  while (change.parent.depth > depth) {
    const copy = copyRecord(change.parent.node);
    write(copy, change);
    change = replacing(change.parent, [seal(change.parent, copy)]);
  }
  return change;
}

function write(copy: Node, { slot, index, count, nodes }: Change): void {
  if (index === undefined) return putOrDelete(copy, slot.name, soleContent(slot, nodes));
  const list = [...((read(copy, slot.name) ?? []) as unknown[])];
  // `splice` would make a list of what it took out.
  if (count === 1 && nodes.length === 1) list[index] = nodes[0];
  else spliceList(list, index, count, nodes);
  put(copy, slot.name, Object.freeze(list));
}

/** A copy of a node's parent, with the node's new version. It is `write`, less a Change for each level. */
function parentWith({ parent, slot, index }: Cursor, child: Node): Node {
  const copy = copyRecord(parent!.node);
  if (index === undefined) put(copy, slot!, child);
  else {
    const list = [...(read(copy, slot!) as unknown[])];
    list[index] = child;
    put(copy, slot!, Object.freeze(list));
  }
  return copy;
}

function seal(where: Cursor, copy: Node): Node {
  runChecks(where.kind, Object.freeze(copy), where);
  return copy;
}
