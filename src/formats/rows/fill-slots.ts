// Puts the nodes of rows into their parent's slots, in the order of their indexes, and among the holes,
// scalars and wrappers that stayed in the parent's data.

import { expectedOneOf, formatPath, listNames, show, typeName, type ErrorCode, type Path } from "../../error";
import { STAR } from "../../shape/carriers";
import type { Kind } from "../../shape/kind";
import type { Node } from "../../shape/node";
import { takesList, type Slot } from "../../shape/slot";
import { toList } from "../../value/list";
import { groupBy } from "../../value/map";
import { readsAsRecord } from "../../value/value-type";
import { failRow, type LinkedRow } from "./link";
import { csvNull, isNullText, readingsOf } from "./numerals";

/** A childless node's unfrozen copy, with the nodes of some rows in the slots that those name. */
export function withRows(kind: Kind, node: Node, given: readonly LinkedRow[]): Node {
  const rows = given.map((row) =>
    row.isAdopted && !hasSlotFor(kind, row) ? { ...row, slot: undefined, index: undefined } : row,
  );
  const stray = rows.find((row) => !hasSlotFor(kind, row));
  if (stray) failSlot(kind, stray);
  const sole = toList(kind.declared[0]) as Path;
  for (const row of rows) row.keys = row.slot === undefined ? sole : (toList(row.slot) as Path);
  return fillRecord(kind, node, rows, 0);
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

export function failSlot({ declared }: Pick<Kind, "declared">, row: LinkedRow): never {
  const { parent, slot } = row;
  const spell = (name: string | Path): string => (typeof name === "string" ? name : formatPath(name));
  const names = declared.map(spell);
  let message = `has the parent ${show(parent)}, which has no slots; expected one that takes children.`;
  if (names.length > 0)
    message =
      slot === undefined
        ? `names no slot, and its parent ${show(parent)} has several; expected ${listNames(names)}.`
        : `has the slot ${show(spell(slot))}, which its parent ${show(parent)} lacks; ${expectedOneOf(spell(slot), names)}`;
  if (declared.some((name) => typeof name !== "string")) message += " Give a path as a list of keys.";
  failRow("bad-place", row, message);
}

/** The first `step` of each row's keys are the way to this part. The recursion ends with the longest declared path. */
function fillRecord(kind: Kind, part: Node, rows: readonly LinkedRow[], step: number): Node {
  const copy = kind.copy(part);
  for (const [key, group] of groupBy(rows, ({ keys }) => keys[step])) {
    const slot = typeof key === "string" && kind.slotFor(key);
    if (!slot) failWay(group[0], `takes no node under the key ${show(key)}`);
    const content = slot.content(part);
    slot.store(
      copy,
      slot.holdsCarriers ? fillCarrier(slot, content, group, step + 1) : fillSlot(slot, part, group),
    );
  }
  return copy;
}

/** Makes the carrier if the parent's data lacks it. */
function fillCarrier(slot: Slot, content: unknown, rows: readonly LinkedRow[], step: number): unknown {
  const part = content ?? (typeof rows[0].keys[step] === "number" ? [] : {});
  if (Array.isArray(part)) return fillList(slot.carrierKind!(part)!.slots[0], part, rows, step);
  if (!readsAsRecord(part)) failWay(rows[0], `has ${show(part)} on the way`);
  return fillRecord(slot.carrierKind!(part)!, part, rows, step);
}

const GAPS = "has a list there whose positions the rows leave out or repeat";

/** Fills a list that a `"*"` runs over. Its items are wrappers or, where the path ends, nodes and lists of nodes. */
function fillList(
  items: Slot,
  rest: readonly unknown[],
  rows: readonly LinkedRow[],
  step: number,
): unknown[] {
  const isItem = ({ index }: LinkedRow): boolean =>
    !items.holdsCarriers && (index === undefined || index === null);
  const direct = rows.filter(isItem);
  // The lists and wrappers that the data lacks take up positions too.
  const nested = rows.filter((row) => !isItem(row));
  const groups = groupBy(nested, ({ keys }) => keys[step]);
  const last = rows.reduce((most, row) => Math.max(most, Number(row.keys[step]) || 0), 0);
  const lacking = Math.max(0, Math.min(groups.size, last + 1 - direct.length - rest.length));
  const list = atPositions(direct, [...rest, ...new Array<undefined>(lacking)], step);
  if (!list) failWay(direct[0], GAPS);
  for (const [at, group] of groups) {
    if (typeof at !== "number" || !(at in list))
      failWay(group[0], `has a list on the way, with no position ${show(at)}`);
    const item = list[at];
    if (items.holdsCarriers) list[at] = fillCarrier(items, item, group, step + 1);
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
  // A CSV file's null must not pass for an index, and so make a list of a single slot.
  if (!slot.spec && isNullText(first.index)) indexTypeOf(first);
  const isList =
    slot.spec || rest || first.index === undefined ? takesList(slot, holder, false) : first.index !== null;
  if (isList) return listOf(rows, rest);
  if (rest?.length) failWay(first, "has a list there already");
  if (second)
    failRow(
      "bad-place",
      second,
      `is in the same single slot of ${show(second.parent)} as the row ${show(first.id)}; expected one row${slot.spec ? "" : ", or an index for each"}.`,
    );
  return first.node;
}

function failWay(row: LinkedRow, finding: string): never {
  const { parent, slot } = row;
  const name = slot === undefined ? "its slot" : `the slot ${formatPath(toList(slot) as Path)}`;
  failRow(
    "bad-place",
    row,
    `cannot go in ${name}: the data of its parent ${show(parent)} ${finding}; expected room for it.`,
  );
}

/** A list of the rows' nodes and of `rest`: the holes, scalars and carriers that stayed in the parent's data. */
export function listOf(rows: readonly LinkedRow[], rest: readonly unknown[] = []): unknown[] {
  const adopted = rows.filter(({ isAdopted }) => isAdopted);
  if (adopted.length > 0)
    return [
      ...listOf(
        rows.filter(({ isAdopted }) => !isAdopted),
        rest,
      ),
      ...adopted.map(({ node }) => node),
    ];
  const list = atPositions(rows, rest);
  if (list) return list;
  if (rest.length === 0) return sorted(rows).map(({ node }) => node);
  failRow(
    "bad-place",
    rows[0],
    `is in a list that has ${show(rest[0])} in the data of its parent ${show(rows[0].parent)}; expected the indexes of its rows to be their exact positions. Leave that list out of the data only if it merely names those rows.`,
  );
}

/** Puts each node at its index, or at one `step` of its keys, and `rest` in the gaps. It gives `undefined` unless those are exact positions. */
function atPositions(
  rows: readonly LinkedRow[],
  rest: readonly unknown[],
  step?: number,
): unknown[] | undefined {
  const list = new Array<unknown>(rows.length + rest.length).fill(undefined);
  for (const row of rows) {
    const given = step === undefined ? row.index : row.keys[step];
    // Beside other items an index can only be a position, so there digits are not text to sort by.
    const isDigits =
      step === undefined && rest.length > 0 && typeof given === "string" && /^\d+(\.0+)?$/.test(given);
    const at = (typeof given === "bigint" || isDigits ? Number(given) : given) as number;
    if (!Number.isInteger(at) || at < 0 || at >= list.length || list[at]) return undefined;
    list[at] = row.node;
  }
  for (let at = 0, next = 0; next < rest.length; at++) list[at] ??= rest[next++];
  return list;
}

/** By index. Rows with none, or with the same, keep their order. */
function sorted(rows: readonly LinkedRow[]): readonly LinkedRow[] {
  const [first] = rows;
  const type = indexTypeOf(first);
  const odd = rows.find((row) => indexTypeOf(row) !== type);
  if (odd)
    failIndex(
      odd,
      `, and its sibling ${show(first.id)} has ${show(first.index)}; expected indexes of one type.`,
    );
  if (type === "none") return rows;
  // `<` orders two strings by code unit, and any two of a number, a bigint and a Date by value.
  const result = [...rows].sort(({ index: a }, { index: b }) => (a! < b! ? -1 : a! > b! ? 1 : 0));
  if (type === "text") refuseNumerals(result);
  return result;
}

/** Refuses an index that cannot be sorted by. */
function indexTypeOf(row: LinkedRow): "none" | "text" | "number" | "time" {
  const { index } = row;
  if (index === undefined || index === null) return "none";
  if (typeof index === "string" && !isNullText(index)) return "text";
  if (typeof index === "bigint" || (typeof index === "number" && !Number.isNaN(index))) return "number";
  if (typeName(index) === "Date" && !Number.isNaN(Number(index))) return "time";
  const advice = isNullText(index)
    ? ` ${csvNull(index)}. In \`read\`, leave the index out for a node in a list, and give null for one in a single slot.`
    : "";
  failIndex(row, `; expected a number, a string or a Date to sort by, or null.${advice}`);
}

function failIndex(row: LinkedRow, rest: string, code: ErrorCode = "invalid-field"): never {
  failRow(code, row, `has the index ${show(row.index)}${rest}`);
}

/** As text, "10" comes before "9". Where numerals have two orders, nothing says which was meant. */
function refuseNumerals(rows: readonly LinkedRow[]): void {
  if (rows.some(({ index }) => readingsOf(index as string).length === 0)) return;
  const readings = rows.map(({ index }) => readingsOf(index as string));
  // A comma is a decimal mark only if some index has one.
  const ways = rows.some(({ index }) => (index as string).includes(",")) ? [0, 1] : [0];
  const isEarlier = (at: number, way: number): boolean => {
    const [a, b] = [readings[at - 1][way], readings[at][way]];
    // Beyond 2^53 numbers round alike, and there text has the negative ones in reverse.
    return b < a || (b === a && b < Number.MIN_SAFE_INTEGER && rows[at].index !== rows[at - 1].index);
  };
  const at = rows.findIndex((_, at) => at > 0 && ways.some((way) => isEarlier(at, way)));
  if (at < 0) return;
  const advice =
    "If the column holds numbers, convert indexes to numbers in `read`, or to bigints beyond 2^53. Only if it holds keys that sort as text, put a letter before each.";
  const other = show(rows[at - 1].index);
  failIndex(
    rows[at],
    `, which comes after ${other} as text and before it as a number. ${advice}`,
    "ambiguous",
  );
}
