import type { ErrorCode, Path } from "../error";
import type { Kind } from "../shape/kind";
import type { Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { carryHidden } from "../value/meta";
import { hasOwn, isObject, own, put } from "../value/object";

/** What `admit` offers to the code that takes in the fields of one part. */
export interface Intake {
  readonly schema: Schema;
  /** Whether a missing field gets its default. Otherwise it is a fault. */
  readonly fillsDefaults: boolean;
  /** Takes a fault whose path starts at the part in hand. */
  report(code: ErrorCode, message: string, path: Path): void;
  /** An immutable version of a field's value, which shares what it can with `previous`. */
  takeData(field: string, value: object, previous: unknown): unknown;
  /** The value itself, unless it is a draft. */
  takeMeta(value: object): unknown;
}

/**
 * Gives an unfrozen copy of a part with its fields checked and made immutable, or the part itself if
 * `mayKeep` and that would change nothing. Its slots still hold what they did.
 */
export type TakeFields = (
  intake: Intake,
  kind: Kind,
  source: Node,
  previous: Node | undefined,
  mayKeep: boolean,
) => Node;

/** For a described tree, whose fields are carried unchecked. */
export const takeAnyFields: TakeFields = (intake, kind, source, previous, mayKeep) => {
  if (Array.isArray(source)) return source;
  const { carried, parentKey } = intake.schema;
  const meta = kind.isCarrier ? undefined : carried?.names;
  const copy: Node = {};
  for (const key in source) {
    if (!hasOwn(source, key) || (meta && key === parentKey)) continue;
    const value = source[key];
    let taken = value;
    if (isObject(value) && !kind.slotFor(key))
      taken = meta?.has(key)
        ? intake.takeMeta(value)
        : intake.takeData(key, value, previous && own(previous, key));
    if (taken !== value) mayKeep = false;
    put(copy, key, taken);
  }
  if (kind.hidden) carryHidden(kind.hidden, copy, source);
  return mayKeep ? source : copy;
};
