// Makes the Loro operations of a plan, which has checked all of them.

import type { ContainerID, LoroDoc, LoroMap, LoroTree, TreeID } from "loro-crdt";
import { valueAt } from "../value/object";
import { fingerprint, FORMAT, makerOf, pathIn, SLOT, TEXT, TEXT_ID } from "./format";
import { using } from "./handles";
import type { Mirror } from "./mirror";
import type { Step } from "./plan";
import { createBetween } from "./position";
import { clearText, withText, writeText } from "./text";

/** Makes the operations, and leaves them to be committed. */
export function write(mirror: Mirror, steps: readonly Step[], origin?: string): void {
  new Writer(mirror.doc, mirror.tree, origin).run(steps);
  lend(mirror, steps);
}

/** The cells are built from the document as ever, but with the user's objects to share. */
function lend(mirror: Mirror, steps: readonly Step[]): void {
  for (const { key, part, hasNewObjects } of steps) {
    if (!part) continue;
    const cell = mirror.cellFor(key!);
    cell.previous = part;
    mirror.toBuild.add(cell);
    if (hasNewObjects === false) continue;
    cell.data = part;
    mirror.toRead.add(cell.key);
  }
}

class Writer {
  private readonly peer: string;
  /** The positions of the nodes that new ones go before, from before any of them has moved. */
  private readonly bounds = new Map<TreeID | undefined, string>();

  constructor(
    private readonly doc: LoroDoc,
    private readonly tree: LoroTree,
    private readonly origin?: string,
  ) {
    this.peer = doc.peerIdStr;
  }

  run(steps: readonly Step[]): void {
    const { doc, tree, bounds } = this;
    makeRoom(doc, steps);
    for (const { gap } of steps)
      if (gap?.before && !bounds.has(gap.before)) bounds.set(gap.before, this.locate(gap.before)[1]);
    for (const step of steps) {
      if (step.place) this.place(step);
      if (step.slot || step.writes.size > 0 || step.isEdit)
        using(tree.getNodeByID(step.key!)!, ({ data }) =>
          using(data, (map) => this.store(map, step, steps[0])),
        );
    }
  }

  /** Makes or moves a step's node. */
  private place(step: Step): void {
    const { doc, tree } = this;
    const { key, gap } = step;
    const { after } = step.place!;
    const parent = step.place!.parent?.key;
    const edge = after === "start" ? 0 : undefined;
    if (key === undefined) {
      const [last, low] = typeof after === "string" ? [-1, ""] : this.locate(after.key!);
      const index = after === "end" ? undefined : last + 1;
      const high = this.bounds.get(gap?.before) ?? "";
      step.key =
        (gap && createBetween(doc, tree, { parent: parent!, index: index!, low, high })) ??
        using(tree.createNode(parent, index), ({ id }) => id);
    } else if (typeof after === "string") tree.move(key, parent, edge);
    else
      using(tree.getNodeByID(key)!, (node) =>
        using(tree.getNodeByID(after.key!)!, (other) => node.moveAfter(other)),
      );
  }

  private locate(key: TreeID): [index: number, position: string] {
    return using(this.tree.getNodeByID(key)!, (node) => [node.index()!, node.fractionalIndex()!]);
  }

  /** Keys go in order, so that equal seeds are equal operations. */
  private store(map: LoroMap, step: Step, root: Step): void {
    const { peer, origin } = this;
    const { slot, writes, seen, caret } = step;
    // No undo can take away a seed. One's own takes one's later edits first, unless it excludes their origin.
    const mayUndo = (other: string | undefined): boolean =>
      other === peer ? origin !== undefined : other !== makerOf(root.key!);
    const flag = (key: string, value: string | boolean): void => {
      if (map.get(key) !== value || map.getLastEditor(key) !== peer) overwrite(map, key, value);
    };
    if (slot) overwrite(map, SLOT + slot.parent.key, slot.name);
    if (step.isEdit && mayUndo(makerOf(step.key!))) flag("shared", origin ?? true);
    for (const key of [...writes.keys()].sort()) {
      const value = writes.get(key);
      if (value === undefined) {
        if (key[0] === TEXT) clearText(map, key);
        map.delete(key);
      } else if (key[0] !== TEXT) map.set(key, value);
      else {
        const before = seen && valueAt(seen, pathIn(key)!);
        const isFilling = writeText(map, key, {
          text: value as string,
          seen: before,
          caret: caret?.key === key ? caret.offset : undefined,
          peer,
        });
        if (!step.isEdit || !(isFilling || mayUndo(map.getLastEditor(key)))) continue;
        // If two writers fill one field, the undo of either takes its key. Each needs an entry that outlasts that.
        const writer = isFilling || origin !== undefined ? fingerprint([peer, origin ?? ""]) : "";
        withText(map, key, ({ id }) => flag(TEXT_ID + writer + key, id));
      }
    }
  }
}

/** Loro skips a write of the same value. The key would then be another peer's to undo, although we rely on it. */
function overwrite(map: LoroMap, key: string, value: string | boolean): void {
  if (map.get(key) === value) map.delete(key);
  map.set(key, value);
}

/** Half of the memory that Loro takes for an entry of a new map, and the number of entries from which it matters. */
const BYTES_PER_ENTRY = 300;
const MANY_ENTRIES = 100_000;

/**
 * Loro grows WebAssembly's memory in small steps, and once that is large, V8 answers each with a full collection:
 * seeding 111,111 nodes took minutes. Looking up a long name makes it grow at once, by twice the name's length.
 */
function makeRoom(doc: LoroDoc, steps: readonly Step[]): void {
  const entries = steps.reduce((sum, { writes }) => sum + writes.size + 1, 0);
  if (entries >= MANY_ENTRIES) doc.getByPath(" ".repeat(Math.min(entries * BYTES_PER_ENTRY, 2 ** 28)));
}

/**
 * Writes a seed under a peer id that follows from all that its operations depend on. Peers who make the same seed
 * thus make the same operations, which Loro counts once. They are local operations, so a transport sends them.
 */
export function seed(mirror: Mirror, steps: readonly Step[]): void {
  const { doc, tree } = mirror;
  const numbers = new Map<unknown, number>(steps.map((step, at) => [step, at]));
  const past = doc.frontiers().map(({ peer, counter }) => `${counter}@${peer}`);
  const texts = steps.map(({ slot, writes }) =>
    JSON.stringify([numbers.get(slot?.parent), slot?.name, [...writes].sort(([a], [b]) => (a < b ? -1 : 1))]),
  );
  const peer = fingerprint([String(FORMAT), tree.id, past.sort().join(), ...texts]);
  const jitter = jitterOf(doc, tree.id);
  const before = doc.opCount();
  try {
    writeSeed(doc, tree, steps, peer, () => (lend(mirror, steps), tree.enableFractionalIndex(jitter)));
  } catch (error) {
    tree.enableFractionalIndex(jitter);
    if (doc.opCount() !== before || !doc.exportPendingUpdates()) throw error;
    // An import waits for this very seed, and Loro lets nobody write under its peer id. So the others have it already.
    const update = using(doc.fork(), (fork) => {
      using(fork.getTree(tree.id), (copy) => writeSeed(fork, copy as LoroTree, steps, peer));
      return using(doc.oplogVersion(), (from) => fork.export({ mode: "update", from }));
    });
    doc.import(update);
  }
}

function writeSeed(
  doc: LoroDoc,
  tree: LoroTree,
  steps: readonly Step[],
  peer: number,
  onWritten?: () => void,
): void {
  const own = doc.peerIdStr;
  // Jitter would make the positions random.
  tree.enableFractionalIndex(0);
  doc.setPeerId(peer);
  try {
    new Writer(doc, tree).run(steps);
    onWritten?.();
  } finally {
    // This commits, and subscribers hear of it only once their own writes would be under the right id.
    doc.setPeerId(own);
  }
}

/** Loro has no getter for a tree's jitter. An empty fork inherits it, and adds that many bytes to a first position. */
function jitterOf(doc: LoroDoc, id: ContainerID): number {
  return using(doc.isShallow() ? doc.fork() : doc.forkAt([]), (fork) =>
    using(fork.getTree(id) as LoroTree, (tree) =>
      using(tree.createNode(), (node) => node.fractionalIndex()!.length / 2 - 1),
    ),
  );
}
