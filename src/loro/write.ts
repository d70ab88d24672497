// Makes the Loro operations of a plan, which has checked all of them.

import type { LoroDoc, LoroMap, LoroText, LoroTreeNode } from "loro-crdt";
import { diffWords } from "../pair/words";
import { changedRange } from "../value/list";
import { isObject } from "../value/object";
import type { Writes } from "./fields";
import { fingerprint, FORMAT, SLOT, TEXT } from "./format";
import type { Mirror } from "./mirror";
import type { Step } from "./plan";

/** Makes the operations, and leaves them to be committed. */
export function write(mirror: Mirror, steps: readonly Step[]): void {
  makeRoom(mirror.doc, steps);
  for (const step of steps) {
    const { place, slot, writes, part } = step;
    if (place || slot || writes.size > 0) {
      const node = position(mirror, step);
      const map = node.data;
      step.key = node.id;
      if (slot) {
        const key = SLOT + slot.parent.key;
        // Loro skips a write of the same value. The key would then be another peer's to undo, although the move is ours.
        if (map.get(key) === slot.name) map.delete(key);
        map.set(key, slot.name);
      }
      store(map, writes);
      map.free();
      node.free();
    }
    if (!part) continue;
    // The cell is then built from the document as ever, but with the user's objects to share.
    const cell = mirror.cellFor(step.key!);
    cell.previous = part;
    mirror.toBuild.add(cell);
    if (step.hasNewObjects === false) continue;
    cell.data = part;
    mirror.toRead.add(cell.key);
  }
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

/** Makes or moves a step's node, if it says to. */
function position(mirror: Mirror, { key, place }: Step): LoroTreeNode {
  const { tree } = mirror;
  if (!place) return tree.getNodeByID(key!)!;
  const { parent, after } = place;
  const edge = after === "start" ? 0 : undefined;
  if (key === undefined) {
    const index = typeof after === "string" ? edge : mirror.withNode(after.key!, (node) => node.index()! + 1);
    return tree.createNode(parent?.key, index);
  }
  const node = tree.getNodeByID(key)!;
  if (typeof after === "string") tree.move(key, parent?.key, edge);
  else mirror.withNode(after.key!, (sibling) => node.moveAfter(sibling));
  return node;
}

/** Keys go in order, so that equal seeds are equal operations. */
function store(map: LoroMap, writes: Writes): void {
  for (const key of [...writes.keys()].sort()) {
    const value = writes.get(key);
    if (value === undefined) map.delete(key);
    else if (key[0] !== TEXT) map.set(key, value);
    else {
      if (!isObject(map.get(key) ?? map)) map.delete(key);
      const text = map.ensureMergeableText(key);
      retype(text, value as string);
      text.free();
    }
  }
}

/** Beyond this many changed words, a text is replaced in one piece. Finding them takes the square of their number. */
const MOST_EDITS = 200;

/** Edits a text by splices that leave alone what it keeps, so that what others type there stays in its place. */
function retype(text: LoroText, after: string): void {
  const before = text.toString();
  const isLowHalf = (at: number): boolean => (before.charCodeAt(at) & 0xfc00) === 0xdc00;
  let [start, oldEnd, newEnd] = changedRange(before, after);
  if (isLowHalf(start)) start--;
  if (isLowHalf(oldEnd)) [oldEnd, newEnd] = [oldEnd + 1, newEnd + 1];
  const [olds, news] = [wordsIn(before.slice(start, oldEnd)), wordsIn(after.slice(start, newEnd))];
  let next = 0;
  for (const { from, to, start: first, end } of diffWords(olds, news, MOST_EDITS)) {
    start += news.slice(next, first).join("").length;
    text.splice(start, olds.slice(from, to).join("").length, news.slice(first, end).join(""));
    next = first;
  }
}

function wordsIn(text: string): string[] {
  return text.match(/[\p{L}\p{N}]+|[^]/gu) ?? [];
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
  const own = doc.peerIdStr;
  // Jitter would make the positions random.
  tree.enableFractionalIndex(0);
  doc.setPeerId(fingerprint([String(FORMAT), tree.id, past.sort().join(), ...texts]));
  try {
    write(mirror, steps);
  } finally {
    // This commits, and subscribers hear of it only once their own writes would be under the right id.
    doc.setPeerId(own);
  }
}
