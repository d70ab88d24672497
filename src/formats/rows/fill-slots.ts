// How the nodes of rows get into the slots of their parent.

import { expectedOneOf, formatPath, listNames, show, type Key, type Path } from "../../error";
import { STAR } from "../../shape/carriers";
import type { Kind } from "../../shape/kind";
import type { Node } from "../../shape/node";
import type { Slot } from "../../shape/slot";
import { append, toList } from "../../value/list";
import { readsAsRecord } from "../../value/value-type";
import { failRow, type LinkedRow } from "./link";
import { failIndex, listOf, weave } from "./siblings";

/** Gives the path from the parent to a row's slot. */
type KeysOf = (row: LinkedRow) => Path;

/** A childless node's unfrozen copy, with the nodes of some rows in the slots that those name. */
export function withRows(kind: Kind, node: Node, rows: readonly LinkedRow[]): Node {
  const stray = rows.find((row) => !hasSlotFor(kind, row));
  if (stray) failSlot(kind, stray);
  const sole = toList(kind.declared[0]) as Path;
  return fillRecord(kind, node, rows, ({ slot }) => (slot === undefined ? sole : (toList(slot) as Path)), 0);
}

/** Whether a kind declares the slot that a row names, or has just one if it names none. */
export function hasSlotFor({ declared }: Pick<Kind, "declared">, { slot }: LinkedRow): boolean {
  if (slot === undefined)
    return declared.length === 1 && (typeof declared[0] === "string" || !declared[0].includes(STAR));
  if (typeof slot === "string" && declared.includes(slot)) return true;
  const keys = toList(slot);
  return declared.some((pattern) =>
    typeof pattern === "string"
      ? keys.length === 1 && keys[0] === pattern
      : keys.length === pattern.length && pattern.every((key, at) => key === STAR || key === keys[at]),
  );
}

export function failSlot({ declared }: Pick<Kind, "declared">, { id, parent, slot }: LinkedRow): never {
  const spell = (name: string | Path): string => (typeof name === "string" ? name : formatPath(name));
  const names = declared.map(spell);
  let message = `has the parent ${show(parent)}, which has no slots; expected one that takes children.`;
  if (names.length > 0)
    message =
      slot === undefined
        ? `names no slot, and its parent ${show(parent)} has several; expected ${listNames(names)}.`
        : `has the slot ${show(spell(slot))}, which its parent ${show(parent)} lacks; ${expectedOneOf(spell(slot), names)}`;
  if (declared.some((name) => typeof name !== "string")) message += " Give a path as a list of keys.";
  failRow("bad-place", id, message);
}

/** `step` says how many keys of each row's path lead to the part. The recursion ends with the longest declared path. */
function fillRecord(kind: Kind, part: Node, rows: readonly LinkedRow[], keysOf: KeysOf, step: number): Node {
  const copy = kind.copy(part);
  for (const [key, group] of groupBy(rows, keysOf, step)) {
    const slot = typeof key === "string" && kind.slotFor(key);
    if (!slot) failWay(group[0], `takes no node under the key ${show(key)}`);
    const content = slot.content(part);
    slot.store(
      copy,
      slot.holdsCarriers ? fillCarrier(slot, content, group, keysOf, step + 1) : fillSlot(slot, part, group),
    );
  }
  return copy;
}

/** Makes the carrier if the parent's data lacks it. */
function fillCarrier(
  slot: Slot,
  content: unknown,
  rows: readonly LinkedRow[],
  keysOf: KeysOf,
  step: number,
): unknown {
  const part = content ?? (typeof keysOf(rows[0])[step] === "number" ? [] : {});
  if (Array.isArray(part)) return fillList(slot.carrierKind!(part)!.slots[0], part, rows, keysOf, step);
  if (!readsAsRecord(part)) failWay(rows[0], `has ${show(part)} on the way`);
  return fillRecord(slot.carrierKind!(part)!, part, rows, keysOf, step);
}

const GAPS = "has a list there whose positions the rows leave out or repeat";

/** Fills a list that a `"*"` runs over. Its items are wrappers or, where the path ends, nodes and lists of nodes. */
function fillList(
  items: Slot,
  rest: readonly unknown[],
  rows: readonly LinkedRow[],
  keysOf: KeysOf,
  step: number,
): unknown[] {
  const isItem = ({ index }: LinkedRow): boolean =>
    !items.holdsCarriers && (index === undefined || index === null);
  const direct = rows.filter(isItem);
  // The lists and wrappers that the data lacks take up positions too.
  const groups = groupBy(
    rows.filter((row) => !isItem(row)),
    keysOf,
    step,
  );
  const last = rows.reduce((most, row) => Math.max(most, Number(keysOf(row)[step]) || 0), 0);
  const lacking = Math.max(0, Math.min(groups.size, last + 1 - direct.length - rest.length));
  const list = weave(direct, [...rest, ...new Array<undefined>(lacking)], (row) => keysOf(row)[step]);
  if (!list) failWay(direct[0], GAPS);
  for (const [at, group] of groups) {
    if (typeof at !== "number" || !(at in list))
      failWay(group[0], `has a list on the way, with no position ${show(at)}`);
    const item = list[at];
    if (items.holdsCarriers) list[at] = fillCarrier(items, item, group, keysOf, step + 1);
    else if (item === undefined || item === null || Array.isArray(item)) list[at] = listOf(group, item ?? []);
    else failWay(group[0], `has ${show(item)} there, and no list`);
  }
  if (lacking > 0 && list.includes(undefined)) failWay(rows[0], GAPS);
  return list;
}

/** What a slot for nodes holds with the rows in it. A described tree does not say whether that is a list; its rows do. */
function fillSlot(slot: Slot, holder: Node, rows: readonly LinkedRow[]): unknown {
  const [first, second] = rows;
  const content = slot.content(holder);
  const rest = slot.asList(content);
  if (!rest && content !== undefined && content !== null)
    failWay(first, `has ${show(content)} there already`);
  if (!slot.spec && first.index === "") failIndex(first.id, first.index);
  const isList =
    slot.spec || rest || first.index === undefined ? slot.takesList(holder, false) : first.index !== null;
  if (isList) return listOf(rows, rest);
  if (rest?.length) failWay(first, "has a list there already");
  if (second)
    failRow(
      "bad-place",
      second.id,
      `is in the same single slot of ${show(second.parent)} as the row ${show(first.id)}; expected one row${slot.spec ? "" : ", or an index for each"}.`,
    );
  return first.node;
}

function groupBy(rows: readonly LinkedRow[], keysOf: KeysOf, step: number): Map<Key, LinkedRow[]> {
  const groups = new Map<Key, LinkedRow[]>();
  for (const row of rows) append(groups, keysOf(row)[step], row);
  return groups;
}

function failWay({ id, parent, slot }: LinkedRow, finding: string): never {
  const name = slot === undefined ? "its slot" : `the slot ${formatPath(toList(slot) as Path)}`;
  failRow(
    "bad-place",
    id,
    `cannot go in ${name}: the data of its parent ${show(parent)} ${finding}; expected room for it.`,
  );
}
