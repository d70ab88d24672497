// What a patch may make. Only what it adds, copies or moves down is measured, never the tree around it.

import { attempt, TreeError } from "../../error";
import type { Schema } from "../../shape/schema";
import { opaqueScopeOf } from "../../shape/scope";
import { enforceLimits, extentOf, toLimits, type Extent, type Limits } from "../../value/limits";
import { isObject } from "../../value/object";
import { reduce, type Memo } from "../../value/reduce";
import type { Scope } from "../../value/scope";
import type { ValueType } from "../../value/value-type";
import { close, Opened } from "./workspace";

/** A copied record counts as one node with up to so many fields, and as one more for each further field. */
const FREE_FIELDS = 32;

/** Under the default `maxDepth`, so many levels of moves in all are taken on trust: a move then costs its path. */
const TRUSTED_DESCENT = 1000;

const extents = /* @__PURE__ */ new WeakMap<object, Extent>();

/** In a patch's workspace, whatever is frozen is immutable, so its extent serves every later patch. */
const memo: Memo<Extent> = {
  get: (container) => extents.get(container),
  set: (container, extent) => Object.isFrozen(container) && extents.set(container, extent),
};

/** The place that a value goes to. */
export interface Target {
  readonly holder: Opened;
  /** The levels above the value. */
  readonly level: number;
}

/** What a patch, or several in a row, has used of the limits. Each method throws `limit` once they are passed. */
export class Budget {
  private readonly limits: Required<Limits>;
  private readonly trustedDescent: number;
  private nodes = 0;
  private cells = 0;
  private descent = 0;
  /** The values that may now stand deeper than they did. */
  private readonly sunk = new Set<unknown>();

  /** Only if meta goes by reference. */
  private readonly scope: Scope | undefined;

  constructor(schema: Schema, limits: Limits | undefined) {
    this.scope = opaqueScopeOf(schema);
    this.limits = toLimits(limits);
    this.trustedDescent = limits?.maxDepth === undefined ? TRUSTED_DESCENT : 0;
  }

  begin(operations: number): void {
    enforceLimits(this.limits, operations, 0);
    this.descent = 0;
    this.sunk.clear();
  }

  add(value: unknown, { holder, level }: Target): void {
    const { nodes, depth, isList, cells } = this.measure((scope) => extentOf(value, undefined, scope));
    const nested = Number(isList && holder.isList);
    enforceLimits(this.limits, (this.nodes += nodes + nested), level + depth + nested, (this.cells += cells));
  }

  /** A few bytes of patch can copy any amount, so here scalars count too, and so does the operation. */
  copy(value: unknown, target: Target): void {
    this.add(value, target);
    const scalars = this.measure((scope) => reduce(value, { leaf: () => -1, branch: countScalars, scope }));
    enforceLimits(this.limits, (this.nodes += 1 + Math.max(0, scalars)), 0);
  }

  move(value: unknown, from: Target, to: Target): void {
    const isList = value instanceof Opened ? value.isList : Array.isArray(value);
    const levelAt = ({ holder, level }: Target): number => level + Number(isList && holder.isList);
    this.descent += Math.max(0, levelAt(to) - levelAt(from));
    // After one descent, even a move upwards may start from within what went down.
    if (this.descent > 0 && isObject(value)) this.sunk.add(value);
  }

  /** Meta counts like all else, unless it holds a cycle, as graphql's tokens do. No JSON can bring such meta. */
  private measure<R>(count: (scope?: Scope) => R): R {
    const result = this.scope ? attempt(count) : count();
    return result instanceof TreeError ? count(this.scope) : result;
  }

  /** Follows a value into its writable copy. */
  reopen(value: unknown, opened: Opened): void {
    if (this.sunk.has(value)) this.sunk.add(opened);
  }

  /** Moved values are measured last, since their deep parts may have been about to leave them. */
  finish(top: Opened): void {
    const todo: Target[] = this.descent > this.trustedDescent ? [{ holder: top, level: 0 }] : [];
    for (const { holder, level } of todo) {
      for (const item of Object.values(holder.toPlain())) {
        if (this.sunk.has(item)) {
          const { depth, isList } = this.measure((scope) =>
            extentOf(close(item), this.scope ? undefined : memo, scope),
          );
          enforceLimits(this.limits, 0, level + depth + Number(isList && holder.isList));
        } else if (item instanceof Opened) todo.push({ holder: item, level: level + item.levelsIn(holder) });
      }
    }
  }
}

/** A scalar's own count is -1, which tells it from a container with none. */
function countScalars(sort: ValueType, parts: number[]): number {
  let count = sort === "record" ? Math.max(0, parts.length - FREE_FIELDS) : 0;
  for (const part of parts) count += part >= 0 ? part : Number(sort !== "record");
  return count;
}
