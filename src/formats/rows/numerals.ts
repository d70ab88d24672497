// Numbers that a driver or a CSV file gives as text. A table does not tell `1` from `"1"`, and a tree does, so
// where both meet, rows are refused and never converted: `"007"` may well be an id of its own.

import { show } from "../../error";
import type { Name } from "../../shape/node";
import { append } from "../../value/list";

/** Advice that holds for every id, which a plain `Number(id)` would not. */
export const CONVERT =
  "give ids, parents and references alike the type that the tree's ids have. Above 2^53, only text holds an id exactly.";

/** How databases and spreadsheets print a number: with a sign, padding, a currency, separators or an exponent. */
const NUMERAL = /^\s*([-+−]?)\p{Sc}?\s*(\d[\d.,'\s]*|[.,]\d+)(e[-+]?\d+)?\s*\p{Sc}?\s*$/iu;

/** The number that a text stands for if its decimal mark is a point, and if it is a comma. It is empty for other text. */
export function readingsOf(text: string): number[] {
  if (/^[-+]?inf(inity)?$/i.test(text)) return Array(2).fill(text[0] === "-" ? -Infinity : Infinity);
  const [, sign, digits, exponent = ""] = (text.length <= 400 && NUMERAL.exec(text)) || [];
  if (digits === undefined) return [];
  const read = (plain: string): number => Number(plain + exponent) * (sign && sign !== "+" ? -1 : 1);
  return [read(digits.replace(/[^\d.]/g, "")), read(digits.replace(/[^\d,]/g, "").replace(",", "."))];
}

/** Whether a value is how a CSV file or a dump writes null. */
export function isNullText(value: unknown): boolean {
  return typeof value === "string" && /^(|NULL|null|\\N)$/.test(value.trim());
}

/** The start of the advice for such a value. */
export function csvNull(text: unknown): string {
  return `A CSV file gives ${text === "" ? "an empty string" : "that"} for null`;
}

/** Finds among some ids one that is the same number as another id, but is spelt otherwise. */
export class Lookalikes {
  private readonly byNumber = new Map<number, Name[]>();

  constructor(ids: Iterable<Name>) {
    for (const id of ids) {
      // Any number of long numerals round to one number. A few of them will do.
      for (const number of numbersOf(id))
        if (typeof id === "number" || (this.byNumber.get(number)?.length ?? 0) < 8)
          append(this.byNumber, number, id);
    }
  }

  /** With `anyType`, a text counts for another text too, if both spell one integer. */
  of(id: Name, anyType = false): Name | undefined {
    for (const number of numbersOf(id)) {
      const others = this.byNumber.get(number) ?? [];
      const other = others.find(
        (other) =>
          other !== id &&
          (typeof other !== typeof id ||
            (anyType && (Number.isSafeInteger(number) || trimmed(other) === trimmed(id)))),
      );
      if (other !== undefined) return other;
    }
    return undefined;
  }
}

/** What is wrong with an id that has a lookalike. */
export function lookalikeFault(other: Name, id: Name): string {
  const how =
    typeof other === typeof id
      ? "the same number in another spelling"
      : `a ${typeof other} and this a ${typeof id}`;
  return `There is the id ${show(other)}, but that is ${how}. Drivers give bigint and numeric columns as text, and a CSV file gives all as text.`;
}

function numbersOf(id: Name): number[] {
  return typeof id === "number"
    ? [id]
    : [...new Set(readingsOf(id))].filter((number) => !Number.isNaN(number));
}

function trimmed(id: Name): string {
  return String(id)
    .trim()
    .replace(/^\+?0*(?=\d)|[.,]0+$/g, "");
}
