// The order of the rows that share a list.

import { show, typeName } from "../../error";
import type { Name } from "../../shape/node";
import { failRow, type LinkedRow } from "./link";

/** A list of the rows' nodes and of `rest`: the holes, scalars and carriers that stayed in the parent's data. */
export function listOf(rows: readonly LinkedRow[], rest: readonly unknown[] = []): unknown[] {
  const list = weave(rows, rest, ({ index }) => index);
  if (list) return list;
  if (rest.length === 0) return sorted(rows).map(({ node }) => node);
  failRow(
    "bad-place",
    rows[0].parent!,
    `has ${show(rest[0])} in its data, in a list that has rows too; expected the indexes of those to be their exact positions, or the list to be left out of the data.`,
  );
}

/** Puts each node at its position, and `rest` in the gaps. It gives `undefined` unless the positions are exact. */
export function weave(
  rows: readonly LinkedRow[],
  rest: readonly unknown[],
  positionOf: (row: LinkedRow) => unknown,
): unknown[] | undefined {
  const list = new Array<unknown>(rows.length + rest.length).fill(undefined);
  for (const row of rows) {
    const at = positionOf(row) as number;
    if (!Number.isInteger(at) || at < 0 || at >= list.length || list[at]) return undefined;
    list[at] = row.node;
  }
  for (let at = 0, next = 0; next < rest.length; at++) list[at] ??= rest[next++];
  return list;
}

/** By index. Rows with none, or with the same, keep their order. */
function sorted(rows: readonly LinkedRow[]): readonly LinkedRow[] {
  const [first] = rows;
  const scale = scaleOf(first);
  const odd = rows.find((row) => scaleOf(row) !== scale);
  if (odd)
    failRow(
      "invalid-field",
      odd.id,
      `has the index ${show(odd.index)}, and its sibling ${show(first.id)} has ${show(first.index)}; expected indexes of one type.`,
    );
  if (scale === "none") return rows;
  // `<` orders two strings by code unit, and any two of a number, a bigint and a Date by value.
  const result = [...rows].sort(({ index: a }, { index: b }) => (a! < b! ? -1 : a! > b! ? 1 : 0));
  if (scale === "text") refuseNumerals(result);
  return result;
}

function scaleOf({ id, index }: LinkedRow): "none" | "text" | "number" | "time" {
  if (index === undefined || index === null) return "none";
  if (typeof index === "string" && index !== "") return "text";
  if (typeof index === "bigint" || (typeof index === "number" && !Number.isNaN(index))) return "number";
  if (typeName(index) === "Date" && !Number.isNaN(Number(index))) return "time";
  failIndex(id, index);
}

export function failIndex(id: Name, index: unknown): never {
  const advice =
    index === "" ? " A CSV file gives an empty string for null: turn it into null in `read`." : "";
  failRow(
    "invalid-field",
    id,
    `has the index ${show(index)}; expected a number, a string or a Date to sort by, or null.${advice}`,
  );
}

/** As text, "10" comes before "9". Where numerals have two orders, nothing says which was meant. */
function refuseNumerals(rows: readonly LinkedRow[]): void {
  if (!rows.every(({ index }) => /^-?\d+(\.\d+)?$/.test(index as string))) return;
  const at = rows.findIndex(({ index }, at) => at > 0 && Number(index) < Number(rows[at - 1].index));
  if (at < 0) return;
  failRow(
    "ambiguous",
    rows[at].id,
    `has the index ${show(rows[at].index)}, which comes after ${show(rows[at - 1].index)} as text and before it as a number. In \`read\`, convert indexes to numbers, or put a letter before each to sort them as text.`,
  );
}
