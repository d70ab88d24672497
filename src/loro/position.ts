// Positions for new nodes in a list, which keep one peer's run of them together.
//
// Loro orders siblings by a string of bytes, and gives two peers who append offline the same strings: 81, 82, 83.
// Their runs then come out as a1 b1 a2 b2. Here the first node of a run ends its string with a tag of its peer, and
// the next ones go on from that: 81·A·80, 81·A·81 and 81·B·80, 81·B·81. Loro takes such a position through `applyDiff`.

import type { LoroDoc, LoroTree, TreeID } from "loro-crdt";

/** Loro's own positions end with this byte, and its arithmetic on them relies on that. */
const END = "80";

/** Makes a node at an index, between two positions. It gives `undefined` if there is no room between those. */
export function createBetween(
  doc: LoroDoc,
  tree: LoroTree,
  place: { readonly parent: TreeID; readonly index: number; readonly low: string; readonly high: string },
): TreeID | undefined {
  const { parent, index, low, high } = place;
  const fractionalIndex = positionBetween(low, high, tagOf(doc.peerId));
  if (!fractionalIndex) return undefined;
  // Loro makes a node of its own in place of a target that it does not know.
  const diff = [{ action: "create", target: "2147483646@0", parent, index, fractionalIndex } as const];
  doc.applyDiff([[tree.id, { type: "tree", diff }]]);
  const [{ counter, peer }] = doc.frontiers();
  return `${counter}@${peer}`;
}

/** Positions are hexadecimal here. An empty one stands for an open end. */
export function positionBetween(low: string, high: string, tag: string): string | undefined {
  if (high && low >= high) return undefined;
  const run = runOf(low, tag) ?? runOf(high, tag);
  const rest = (position: string): string => (position.startsWith(run!) ? position.slice(run!.length) : "");
  const stem = run ? stemBetween(rest(low), rest(high)) : stemBetween(low, high);
  return stem && (run ? run + stem : stem + tag) + END;
}

/** A position up to the end of a tag, if it has that. */
function runOf(position: string, tag: string): string | undefined {
  const at = position.lastIndexOf(tag);
  return at < 0 || at % 2 ? undefined : position.slice(0, at + tag.length);
}

/** Bytes that lie between two positions whatever follows them. */
function stemBetween(low: string, high: string): string | undefined {
  let stem = "";
  for (let at = 0, isCapped = high !== ""; !isCapped || at < high.length; at += 2) {
    const floor = at < low.length ? parseInt(low.slice(at, at + 2), 16) : 0;
    const ceiling = isCapped ? parseInt(high.slice(at, at + 2), 16) : 256;
    // At an open end a step of one leaves the most room for those that follow.
    const isOpenBelow = at >= low.length;
    const middle = isCapped === isOpenBelow ? (isCapped ? ceiling - 1 : floor + 1) : (floor + ceiling) >> 1;
    if (ceiling - floor > 1) return stem + hex(middle);
    stem += hex(floor);
    isCapped &&= floor === ceiling;
  }
  return undefined;
}

/** Four bytes of a peer id. None is near 0 or 255, where Loro could find no room beside it. */
function tagOf(peer: bigint): string {
  return [3n, 2n, 1n, 0n].map((place) => hex(16 + Number((peer / 200n ** place) % 200n))).join("");
}

function hex(byte: number): string {
  return byte.toString(16).toUpperCase().padStart(2, "0");
}
