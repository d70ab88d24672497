// The keys under a "*" are children in document order, so a merge keeps their order too. The side that reordered
// them decides it, and a key that only the other side has goes before the key that followed it there.

import { subtreesOf, type Occurrence } from "../../pair/occurrence";
import type { Node } from "../../shape/node";
import { toConflict, type Answer, type AnyConflict } from "./conflict";
import type { EditReader } from "./edit-reader";
import type { Edit, Side } from "./edits";

/** For each record under a `"*"` that a side changed, its keys in the merged order. */
export type KeyOrders = ReadonlyMap<Occurrence, readonly string[]>;

const MESSAGE = "The two sides put the keys of a record of this node in different orders.";

export function mergeKeyOrders(
  ours: Side,
  theirs: Side,
  reader: EditReader,
  decide: (conflict: AnyConflict) => Answer,
): KeyOrders {
  const [inOurs, inTheirs] = [ours, theirs].map(({ version }) => {
    const changed = subtreesOf([version], ({ hasChanges }) => hasChanges);
    const records = changed.filter(({ kind, partner }) => kind.isReordered && kind === partner?.kind);
    return new Map(records.map((record) => [reader.itemOf(record), record]));
  });
  const orders = new Map<Occurrence, string[]>();
  for (const item of new Set([...inOurs.keys(), ...inTheirs.keys()])) {
    const [mine, yours] = [inOurs.get(item) ?? item, inTheirs.get(item) ?? item];
    const differ = (a: Occurrence, b: Occurrence): boolean => item.kind.isReordered!(a.node, b.node);
    const movesOf = (record: Occurrence): Edit[] =>
      record.unfold().map((occurrence) => ({
        type: "move",
        item,
        occurrence,
        site: item,
        holder: item,
        after: -1,
        rank: 0,
        order: 0,
      }));
    let isTheirs = mine === item || differ(item, yours);
    if (isTheirs && differ(item, mine))
      isTheirs =
        differ(mine, yours) &&
        decide(toConflict("move", MESSAGE, item, movesOf(mine), movesOf(yours))) === "theirs";
    orders.set(
      item,
      isTheirs ? interleave(yours.node, mine.node, item.node) : interleave(mine.node, yours.node, item.node),
    );
  }
  return orders;
}

/** The keys of the first record, with each that only a later one has before the key that follows it there. */
function interleave(first: Node, ...others: Node[]): string[] {
  let keys = Object.keys(first);
  for (const other of others) {
    const before = new Map<string, string[]>(keys.map((key) => [key, []]));
    const run: string[] = [];
    for (const key of Object.keys(other)) {
      if (!before.has(key)) run.push(key);
      else before.set(key, run.splice(0));
    }
    keys = [...keys.flatMap((key) => [...before.get(key)!, key]), ...run];
  }
  return keys;
}
