// Lists that hold more than bare nodes. Their holes, scalars and wrappers have no ids, so a delta gives such a list
// whole, as it was and as it is. Which nodes stand in it is still up to the inserts, moves and removals.

import { diffWords } from "../../pair/words";
import type { Name } from "../../shape/node";
import { digester, toNumber } from "../../value/hash";
import { append } from "../../value/list";
import { getOrInsert } from "../../value/map";
import { isSame } from "../../value/same";
import { bareItem, type Item } from "./layout";

/** Past so many items added and removed, all from the first change to the last counts as one. */
const MOST_EDITS = 1000;

/** Both sides' changes to a list, with ours first at one point. It gives `undefined` if they changed one item in two ways. */
export function joinItems(
  base: readonly Item[],
  ours: readonly Item[],
  theirs: readonly Item[],
): Item[] | undefined {
  const wordOf = speller([base, ours, theirs]);
  const words = base.map(wordOf);
  const hunks = [ours, theirs].flatMap((side) =>
    diffWords(words, side.map(wordOf), MOST_EDITS).map(({ from, to, start, end }) => ({
      from,
      to,
      items: side.slice(start, end),
    })),
  );
  hunks.sort((a, b) => a.from - b.from || a.to - b.to);
  const runs: (readonly Item[])[] = [];
  let kept = 0;
  for (const [at, hunk] of hunks.entries()) {
    if (isSame(hunk, hunks[at - 1])) continue;
    if (hunk.from < kept) return undefined;
    runs.push(base.slice(kept, hunk.from), hunk.items);
    kept = hunk.to;
  }
  return [...runs, base.slice(kept)].flat();
}

/** Gives one word to all items that are the same. */
function speller(root: object): (item: Item) => string {
  const digest = digester(root);
  const known = new Map<number, Item[]>();
  return (item) => {
    const hash = toNumber(digest(item));
    const alike = getOrInsert(known, hash, () => []);
    const at = alike.findIndex((other) => isSame(other, item));
    return `${hash} ${at < 0 ? alike.push(item) - 1 : at}`;
  };
}

/**
 * Makes some items hold exactly the `members`. A wrapper that is left with no node goes. A member that no item holds
 * follows the member before it, in the wrapper that one of the `spares` has for it.
 */
export function fitItems(items: readonly Item[], members: readonly Name[], spares: readonly Item[]): Item[] {
  const due = new Set(members);
  const take = (item: Item): Item[] => {
    const nodes = item.nodes.filter(({ id }) => due.delete(id));
    return nodes.length > 0 || item.nodes.length === 0 ? [{ ...item, nodes }] : [];
  };
  const kept = items.flatMap(take);
  const [holders, spareHolders] = [kept, spares].map(byNode);
  const followers = new Map<Item | undefined, Item[]>();
  let anchor: Item | undefined;
  for (const id of members) {
    anchor = holders.get(id) ?? anchor;
    if (due.has(id)) append(followers, anchor, take(spareHolders.get(id) ?? bareItem(id))[0]);
  }
  return [
    ...(followers.get(undefined) ?? []),
    ...kept.flatMap((item) => [item, ...(followers.get(item) ?? [])]),
  ];
}

/** The item that holds each node. */
export function byNode(items: readonly Item[]): Map<Name, Item> {
  return new Map(items.flatMap((item) => item.nodes.map(({ id }) => [id, item] as const)));
}
