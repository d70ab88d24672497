// How one cell becomes a valid node, once its children have. It tries the repairs that need no other cell.

import { admit } from "../check/admit";
import { fail, show, TreeError, type ErrorCode, type Issue, type Path } from "../error";
import type { Kind } from "../shape/kind";
import { blankNode, setId, type Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { takeApart } from "../shape/shell";
import type { Slot } from "../shape/slot";
import { copyRecord, isObject, isRecord, keysOfBoth, own, put } from "../value/object";
import { equalFields } from "../value/same";
import { NONE, type Cell, type Fault } from "./cell";
import { fromJson, LAST } from "./format";
import { assemble, fillSlots, type Filling } from "./slots";

/** The outcome of one try at building a cell, which has a value or a fault. */
interface Built {
  readonly value?: unknown;
  readonly fault?: Fault;
  readonly fillings: readonly Filling[];
  /** What the check of the whole found. */
  readonly issues?: readonly Issue[];
}

/** Is told of each cell that has been built, and of the cells that it now shows. */
export type OnBuilt = (cell: Cell, shown: readonly Cell[]) => void;

export class Builder {
  constructor(
    private readonly schema: Schema,
    private readonly onBuilt: OnBuilt,
  ) {}

  /** A wrapper or a row waits for its holder, which alone knows its kind. */
  build(cell: Cell): void {
    const { schema } = this;
    const { data, isItem } = cell;
    const forest = cell.isSeed && isObject(data) ? schema.top.carrierKind?.(data) : undefined;
    cell.kind = undefined;
    if (forest) this.buildItem(cell, forest, schema.top);
    else if (cell.isSeed && (isItem || schema.isForest)) {
      const message = `found ${show(data)} as the root; expected ${schema.isForest ? "a list of nodes" : "a node"}.`;
      this.finish(cell, invalid(cell, data, "wrong-kind", message, []));
    } else if (!isItem) this.buildNode(cell);
    else {
      const bare = refused(cell, "invalid", data, cell.damage);
      this.finish(cell, cell.damage.length > 0 ? bare : { value: data, fillings: NONE });
    }
  }

  private readonly buildItem = (cell: Cell, kind: Kind, slot: Slot): void => {
    if (cell.kind === kind) return;
    cell.kind = kind;
    this.finish(cell, this.attempt(cell, cell.data as Node, slot));
  };

  /**
   * Tries the merged fields; then the last writer's value of each that fails; then the last writer's fields with the
   * merged texts; then all of the last writer's. A text goes back last, since Loro cannot bring back a deleted
   * character: each peer who records that repair types it again.
   */
  private buildNode(cell: Cell): void {
    const { flags } = cell;
    const merged = cell.data as Node;
    let data = merged;
    let built = this.attempt(cell, data);
    const lastOf = (field: unknown): unknown => fromJson(flags[LAST + JSON.stringify(field)]);
    const failing = (built.issues ?? NONE)
      .map(({ path }) => path[0] as string)
      .filter((field) => lastOf(field) !== undefined);
    if (failing.length > 0) {
      data = copyRecord(merged);
      for (const field of failing) put(data, field, lastOf(field));
      built = this.attempt(cell, data);
    }
    const reason = built.fault?.reason;
    const last =
      reason === "check" || (reason === "invalid" && flags.recast) ? fromJson(flags.last) : undefined;
    if (isRecord(last)) {
      const typed = copyRecord(last);
      for (const key of Object.keys(data))
        if (this.schema.mergeBy.get(key) === "text" && key in last) put(typed, key, data[key]);
      const first = this.attempt(cell, typed);
      const second = first.fault ? this.attempt(cell, last) : first;
      if (!second.fault || reason === "invalid") [data, built] = [first.fault ? last : typed, second];
    }
    const keys = data === merged || built.fault ? NONE : [...keysOfBoth(data, merged)];
    const reverted = keys.filter((key) => !equalFields(key, own(data, key), own(merged, key)));
    this.finish(cell, built, reverted);
  }

  /** `slot` is given for an item. */
  private attempt(cell: Cell, data: Node, slot?: Slot): Built {
    const { schema } = this;
    const kind = cell.kind ?? schema.kindFor(schema.tagOf(data));
    if (cell.damage.length > 0) return refused(cell, "invalid", data, cell.damage);
    if (!kind) return refused(cell, schema.tagOf(data) === undefined ? "invalid" : "unknown", data, NONE);
    if (!slot && cell.id === undefined)
      return invalid(cell, data, "missing-field", "found no id.", schema.idPath);
    const misplaced = takeApart(kind, data).groups.find(({ items }) => items.length > 0);
    if (misplaced) {
      const message = `found ${show(misplaced.items[0])} stored as data; expected a slot's children to be Loro nodes.`;
      return invalid(cell, data, "bad-encoding", message, misplaced.keys);
    }
    const { fillings, shortage, lack } = fillSlots(schema, cell, kind, data, this.buildItem);
    if (!shortage) return this.check(cell, data, fillings, slot);
    const raw = this.partOf(cell, data, fillings);
    return { fault: { reason: shortage, raw, issues: NONE, lack }, fillings };
  }

  private check(cell: Cell, data: Node, fillings: readonly Filling[], slot?: Slot): Built {
    const { schema } = this;
    const raw = this.partOf(cell, data, fillings);
    try {
      if (schema.untagged && !slot && schema.tagOf(raw) !== schema.tagOf(data))
        fail("wrong-kind", "found a node whose children make it another kind than its fields do.");
      const isUnchecked = slot !== undefined && slot !== schema.top;
      return { value: admit(schema, raw, { previous: cell.previous, slot, isUnchecked }), fillings };
    } catch (error) {
      // A user's check may throw on a state that no single peer could make.
      const issues: readonly Issue[] =
        error instanceof TreeError
          ? error.issues
          : [{ code: "check-failed", path: [], message: `a check threw ${show(String(error))}.` }];
      const isWhole = issues.every(({ code, path }) => code === "check-failed" && path.length === 0);
      return { fault: { reason: isWhole ? "check" : "invalid", raw, issues }, fillings, issues };
    }
  }

  /** The fields that a newer peer added stay in the document alone. */
  private partOf(cell: Cell, data: Node, fillings: readonly Filling[]): Node {
    const { schema } = this;
    const kind = cell.kind ?? schema.kindOf(data);
    const part = assemble(kind, data, fillings, cell.previous);
    if (!cell.isItem && (cell.derivedId !== undefined || data !== cell.data))
      setId(schema, part, cell.shownId!);
    if (!kind.fields) return part;
    const known = blankNode(schema, part);
    for (const { name } of kind.fields) if (part[name] !== undefined) put(known, name, part[name]);
    return known;
  }

  private finish(cell: Cell, { value, fault, fillings }: Built, reverted: readonly string[] = NONE): void {
    cell.value = value;
    cell.fault = fault;
    cell.reverted = reverted.length > 0 ? reverted : NONE;
    this.onBuilt(cell, fillings.length === 1 ? fillings[0].cells : fillings.flatMap(({ cells }) => cells));
  }
}

/** For a cell that cannot be read. Its children are reported on their own, and an update leaves them alone. */
function refused(cell: Cell, reason: "unknown" | "invalid", raw: unknown, issues: readonly Issue[]): Built {
  for (const child of cell.below) child.refusal = "unknown";
  return { fault: { reason, raw, issues }, fillings: NONE };
}

function invalid(cell: Cell, raw: unknown, code: ErrorCode, message: string, path: Path): Built {
  return refused(cell, "invalid", raw, [{ code, path, message }]);
}
