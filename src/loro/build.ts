// How one cell becomes a valid node, once its children have. It tries the repairs that need no other cell.

import { admit } from "../check/admit";
import { fail, show, TreeError, type Issue } from "../error";
import type { Kind } from "../shape/kind";
import { blankNode, setId, type Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import type { Slot } from "../shape/slot";
import { equalFields } from "../value/equals";
import { copyRecord, isObject, isRecord, keysOfBoth, own, put } from "../value/object";
import { arrange, assemble, type Seating } from "./slots";
import { NONE, type Cell, type Fault } from "./cell";
import { fromJson, LAST } from "./format";
import { split } from "../shape/shell";

/** The outcome of one try, which has a value or a fault. */
interface Built {
  readonly value?: unknown;
  readonly fault?: Fault;
  readonly seatings: readonly Seating[];
  /** What the check of the whole found. */
  readonly issues: readonly Issue[];
}

/** Is told of each cell that has been built, and of the cells that it now shows. */
export type Report = (cell: Cell, shown: readonly Cell[]) => void;

export class Builder {
  constructor(
    private readonly schema: Schema,
    private readonly report: Report,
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
      this.finish(cell, refused(cell, "invalid", data, [{ code: "wrong-kind", path: [], message }]));
    } else if (!isItem) this.buildNode(cell);
    else {
      const bare = refused(cell, "invalid", data, cell.damage);
      this.finish(cell, cell.damage.length > 0 ? bare : made(data, NONE));
    }
  }

  private readonly buildItem = (cell: Cell, kind: Kind, slot: Slot): void => {
    if (cell.kind === kind) return;
    cell.kind = kind;
    this.finish(cell, this.attempt(cell, cell.data as Node, slot));
  };

  private buildNode(cell: Cell): void {
    const { notes } = cell;
    const merged = cell.data as Node;
    let data = merged;
    let built = this.attempt(cell, data);
    const lastOf = (field: unknown): unknown => fromJson(notes[LAST + JSON.stringify(field)]);
    const failing = built.issues
      .map(({ path }) => path[0] as string)
      .filter((field) => lastOf(field) !== undefined);
    if (failing.length > 0) {
      data = copyRecord(merged);
      for (const field of failing) put(data, field, lastOf(field));
      built = this.attempt(cell, data);
    }
    const reason = built.fault?.reason;
    const last =
      reason === "check" || (reason === "invalid" && notes.recast) ? fromJson(notes.last) : undefined;
    if (isRecord(last)) {
      const second = this.attempt(cell, last);
      if (!second.fault || reason === "invalid") [data, built] = [last, second];
    }
    if (built.fault?.reason === "check") {
      built = this.thin(cell, data);
      if (built.fault && isRecord(last)) built = this.thin(cell, (data = last));
    }
    const keys = data === merged || built.fault ? NONE : [...keysOfBoth(data, merged)];
    this.finish(
      cell,
      built,
      keys.filter((key) => !equalFields(key, own(data, key), own(merged, key))),
    );
  }

  /** Keeps as many children as pass the node's check, earlier ones first. Halving finds k culprits in k log n checks. */
  private thin(cell: Cell, data: Node): Built {
    const whole = this.attempt(cell, data);
    const spare = whole.seatings.flatMap(({ slot, isList, cells }) =>
      cells.slice(isList ? slot.spec!.min : slot.minCount),
    );
    const left = new Set(spare);
    const without = (): Built =>
      this.check(
        cell,
        data,
        whole.seatings.map((seating) => ({
          ...seating,
          cells: seating.cells.filter((child) => !left.has(child)),
        })),
      );
    let best = without();
    if (best.fault) return whole;
    for (const runs = [spare]; runs.length > 0;) {
      const run = runs.pop()!;
      for (const child of run) left.delete(child);
      const built = without();
      if (!built.fault) best = built;
      else {
        for (const child of run) left.add(child);
        if (run.length > 1) runs.push(run.slice(run.length >> 1), run.slice(0, run.length >> 1));
      }
    }
    for (const child of left) child.refusal = "check";
    return best;
  }

  /** `slot` is given for an item. */
  private attempt(cell: Cell, data: Node, slot?: Slot): Built {
    const { schema } = this;
    const kind = cell.kind ?? schema.kindFor(schema.tagOf(data));
    if (cell.damage.length > 0) return refused(cell, "invalid", data, cell.damage);
    if (!kind) return refused(cell, schema.tagOf(data) === undefined ? "invalid" : "unknown", data, NONE);
    if (!slot && cell.id === undefined)
      return refused(cell, "invalid", data, [
        { code: "missing-field", path: schema.idPath, message: "found no id." },
      ]);
    const stowaways = split(kind, data).groups.find(({ items }) => items.length > 0);
    if (stowaways) {
      const message = `found ${show(stowaways.items[0])} stored as data; expected a slot's children to be Loro nodes.`;
      return refused(cell, "invalid", data, [{ code: "bad-encoding", path: stowaways.keys, message }]);
    }
    const { seatings, shortage, lack } = arrange(schema, cell, kind, data, this.buildItem);
    if (!shortage) return this.check(cell, data, seatings, slot);
    return {
      fault: { reason: shortage, raw: this.partOf(cell, data, seatings), issues: NONE, lack },
      seatings,
      issues: NONE,
    };
  }

  private check(cell: Cell, data: Node, seatings: readonly Seating[], slot?: Slot): Built {
    const { schema } = this;
    const raw = this.partOf(cell, data, seatings);
    try {
      if (schema.untagged && !slot && schema.tagOf(raw) !== schema.tagOf(data))
        fail("wrong-kind", "found a node whose children make it another kind than its fields do.");
      const isUnchecked = slot !== undefined && slot !== schema.top;
      return made(admit(schema, raw, { previous: cell.kept, slot, isUnchecked }), seatings);
    } catch (error) {
      // A user's check may throw on a state that no single peer could make.
      const issues: readonly Issue[] =
        error instanceof TreeError
          ? error.issues
          : [{ code: "check-failed", path: [], message: `a check threw ${show(String(error))}.` }];
      const isWhole = issues.every(({ code, path }) => code === "check-failed" && path.length === 0);
      return { fault: { reason: isWhole ? "check" : "invalid", raw, issues }, seatings, issues };
    }
  }

  /** The fields that a newer peer added stay in the document alone. */
  private partOf(cell: Cell, data: Node, seatings: readonly Seating[]): Node {
    const { schema } = this;
    const kind = cell.kind ?? schema.kindOf(data);
    const part = assemble(kind, data, seatings);
    if (!cell.isItem && (cell.alias !== undefined || data !== cell.data))
      setId(schema, part, cell.alias ?? cell.id!);
    if (!kind.fields) return part;
    const known = blankNode(schema, part);
    for (const { name } of kind.fields) if (part[name] !== undefined) put(known, name, part[name]);
    return known;
  }

  private finish(cell: Cell, { value, fault, seatings }: Built, overruled: readonly string[] = NONE): void {
    cell.value = value;
    cell.fault = fault;
    cell.overruled = overruled.length > 0 ? overruled : NONE;
    this.report(cell, seatings.length === 1 ? seatings[0].cells : seatings.flatMap(({ cells }) => cells));
  }
}

function made(value: unknown, seatings: readonly Seating[]): Built {
  return { value, seatings, issues: NONE };
}

/** For a cell that cannot be read. Its children are reported on their own, and an update leaves them alone. */
function refused(cell: Cell, reason: "unknown" | "invalid", raw: unknown, issues: readonly Issue[]): Built {
  for (const child of cell.below) child.refusal = "unknown";
  return { fault: { reason, raw, issues }, seatings: NONE, issues: NONE };
}
