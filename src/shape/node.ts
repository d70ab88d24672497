import { fail, show } from "../error";
import { isPromise, type Container } from "../value/object";

/** A node, as the runtime sees it. A carrier has this type too, even if it is a list. */
export type Node = Container;

/** The value of a tag or an id. */
export type Name = string | number;

export function isName(value: unknown): value is Name {
  return typeof value === "string" || typeof value === "number";
}

/** Refuses what a `newId` gave, unless it is an id. */
export function checkNewId(id: unknown): Name {
  if (typeof id === "string" || Number.isFinite(id)) return id as Name;
  fail(
    "invalid-field",
    `Found ${isPromise(id) ? "a promise" : show(id)} from newId; expected a string or a number.`,
  );
}
