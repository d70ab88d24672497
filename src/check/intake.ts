// Admitting the data fields of one node: checked in a defined tree, and only copied in a described one.
// `admit`, its fast path and generated code all call on these, each as an `Intake`.

import { show, type ErrorCode, type Path } from "../error";
import type { FieldSpec, Kind } from "../shape/kind";
import { blankNode, leadsToId, type Name, type Node } from "../shape/node";
import type { Schema, Where } from "../shape/schema";
import { showKeys, type Slot } from "../shape/slot";
import type { CopyOptions } from "../value/copy";
import { hasOwn, isObject, own, put, read, valueAt } from "../value/object";
import { copyHidden, type Scope } from "../value/scope";
import { gettersOf } from "../value/value-type";
import { checkField, fitsScalar, reportStrays } from "./field";

/** Holds an input to its limits while it is admitted. */
export interface Meter {
  /** Counts a node, or all that a field's value holds. */
  count(depth: number, data?: object, scope?: Scope): void;
  /** Counts the list in a slot, but not the parts in it. */
  list(items: readonly unknown[]): void;
  /** Says that a subtree goes uncounted. */
  skip(): void;
}

export interface AdmitOptions {
  /** A valid part that this one replaces. What they have in common is neither checked nor copied again. */
  readonly previous?: Node;
  /** Says that `previous` is part of a draft, which direct writes may have left invalid. The result then gets no proof. */
  readonly isUnchecked?: boolean;
  /**
   * Gives the node that has an id in the tree of `previous`. It is called for each id that is not where
   * `previous` has it, and with none for a subtree that is skipped. If it is never called, the ids are still unique.
   */
  readonly findPrevious?: (id?: Name) => Node | undefined;
  /** The slot that it will stand in, if it may be a carrier. */
  readonly slot?: Slot;
  readonly where?: Where;
  /** Says that it is about to stand beneath another part, which spares it the mark of a root. */
  readonly isInner?: boolean;
  /** Leaves drafts in place, unchecked, and their holders unfrozen. Otherwise drafts are copied. */
  readonly keepDrafts?: boolean;
  /** Refuses a missing field that has a default, instead of filling it in. */
  readonly noDefaults?: boolean;
  readonly meter?: Meter;
  /** To be shared by the calls that admit the parts of one tree. */
  readonly memo?: AdmitMemo;
}

/** The results for heavy nodes and values that had to be copied, in case they stand in several places. */
export interface AdmitMemo {
  nodes?: Map<object, Node>;
  values?: Map<object, object>;
}

/** What `admit` offers to the code that takes in the fields of one part. */
export interface Intake {
  readonly schema: Schema;
  /** Whether a missing field gets its default. Otherwise it is a fault. */
  readonly fillsDefaults: boolean;
  /** Takes a fault whose path starts at the part in hand. */
  report(code: ErrorCode, message: string, path: Path): void;
  /** An immutable version of a field's value, which shares what it can with `previous`. */
  takeData(field: string, value: object, previous: unknown, scope?: Scope): unknown;
  /** The value itself, unless it is a draft. */
  takeMeta(value: object): unknown;
}

/**
 * Gives an unfrozen copy of a part with its fields checked and made immutable, or the part itself if
 * `mayKeep` and that would change nothing. Its slots still hold what they did. `scope` is the part's, if meta goes by reference.
 */
export type TakeFields = (
  intake: Intake,
  kind: Kind,
  source: Node,
  previous: Node | undefined,
  mayKeep: boolean,
  scope?: Scope,
) => Node;

/** How a field's value is copied. In a described tree, a tagged object that stands twice stays one. */
export function dataOptions(
  schema: Schema,
  { field, previous, keepDrafts, copies, scope }: CopyOptions,
): CopyOptions {
  const isShared = schema.isDescribed ? schema.hasTag : undefined;
  return { field, previous, keepDrafts, copies, scope, isShared };
}

/** How the sort of declaration that made a schema lets fields in. */
export function fieldTaker({ takeDeclared }: Schema): TakeFields {
  return (takeDeclared as TakeFields | undefined) ?? takeAnyFields;
}

/** For a described tree, whose fields are copied unchecked. */
const takeAnyFields: TakeFields = (intake, kind, source, previous, mayKeep, scope) => {
  const { schema } = intake.schema;
  for (const key of schema.dottedKeys) reportNested(intake, kind, source, key);
  if (kind.isList) return source;
  const parentKey = kind.isCarrier ? undefined : schema.parentKey;
  const copy: Node = {};
  for (const key in source) {
    if (!hasOwn(source, key) || key === parentKey) continue;
    const value = source[key];
    let taken = value;
    if (isObject(value) && !kind.slotIn(source, key))
      taken = scope?.isMeta(key, source)
        ? intake.takeMeta(value)
        : intake.takeData(key, value, previous && own(previous, key), scope?.within(key, source, value));
    if (taken !== value) mayKeep = false;
    put(copy, key, taken);
  }
  if (kind.hidden) copyHidden(kind.hidden, copy, source);
  schema.hasMetGetters ||= gettersOf(source).length > 0;
  return !kind.inherit(copy, source) && mayKeep ? source : copy;
};

/** A dotted name is one key. A node that has it as nested keys instead would lose its children or its id in silence. */
function reportNested(intake: Intake, kind: Kind, source: Node, key: string): void {
  const keys = key.split(".");
  const isDeclared = kind.slotFor(key) || (!kind.isCarrier && leadsToId(intake.schema, key));
  if (!isDeclared || hasOwn(source, key) || valueAt(source, keys) === undefined) return;
  const message = `found nested fields, but ${show(key)} is declared as one key; declare it as the path ${showKeys(keys)}.`;
  intake.report("bad-schema", message, keys);
}

/** For a defined tree. A copy has its keys in the order of the declaration. */
export const takeDeclaredFields: TakeFields = (intake, { fields, essential }, source, previous, mayKeep) => {
  if (!fields) return source;
  const { schema } = intake;
  const copy = blankNode(schema, source);
  let present = 1;
  for (const field of fields) {
    const { name, spec } = field;
    const given = read(source, name);
    let value = given;
    if (value !== undefined) present++;
    else if (intake.fillsDefaults) value = spec.defaultValue;
    if (!field.isSlot && (spec.checks.length > 0 || !fitsScalar(schema, spec, value)))
      value = takeField(intake, field, value, previous?.[name]);
    if (value !== given) mayKeep = false;
    if (value !== undefined) put(copy, name, value);
  }
  // Keys mostly come in the order of the declaration. Counting them alone would let an inherited field hide a stray one.
  let [at, isKnown] = [0, true];
  for (const key in source) {
    if (!hasOwn(source, key)) continue;
    present--;
    if (essential[at++] !== key) isKnown &&= (at = essential.indexOf(key) + 1) > 0;
  }
  if (!isKnown)
    reportStrays(
      source,
      copy,
      fields.map(({ name }) => name),
      [],
      (code, message, path) => intake.report(code, message, path),
    );
  return mayKeep && isKnown && present === 0 ? source : copy;
};

export function takeField(intake: Intake, { name, spec }: FieldSpec, given: unknown, old: unknown): unknown {
  const value = isObject(given) ? intake.takeData(name, given, old) : given;
  if (value === old && value !== undefined) return value;
  return checkField(intake.schema, spec, value, [name], (code, message, path) =>
    intake.report(code, message, path),
  );
}
