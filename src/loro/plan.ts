// The Loro operations that make a document show a tree. All of them are found, and all values checked, before
// the first is made. A repair needs no code of its own here: a repaired cell is compared with the document
// like a changed one, and so comes to say what it showed.

import type { TreeID } from "loro-crdt";
import { fail, show, type Key, type Path } from "../error";
import type { Kind } from "../shape/kind";
import type { Name, Node } from "../shape/node";
import { append, longestIncreasing } from "../value/list";
import { isObject } from "../value/object";
import { slotIn } from "./slots";
import { isForeign, NONE, type Cell } from "./cell";
import { hidingReason, type Finding } from "./conflicts";
import { entriesOfChange, entriesOfNew, sharesAll, type Version, type Writes } from "./fields";
import { FOR_GOOD, FORMAT, LOST, toJson } from "./format";
import { Pairing } from "./pair";
import { split, type Group } from "../shape/shell";
import type { View } from "./view";

/** A Loro node. One that is yet to be made gets its key then. */
export interface Target {
  key: TreeID | undefined;
}

/** What happens to one Loro node. */
export interface Step extends Target {
  /** Where it goes: after a sibling, or at one end. With no parent, it becomes a root. */
  readonly place?: { readonly parent?: Target; readonly after: Target | "start" | "end" };
  /** Its new slot, in that parent. */
  readonly slot?: { readonly parent: Target; readonly name: string };
  writes: Writes;
  /** The part that it is to show, and whether its fields have objects that the cell's data do not. */
  part?: Node;
  hasNewObjects?: boolean;
}

interface Job {
  readonly step: Step;
  readonly cell: Cell | undefined;
  readonly part: Node;
  readonly kind: Kind;
  readonly above: Job | undefined;
  readonly keys: readonly Key[];
}

export class Plan {
  /** Each comes after its parent's, so no move makes a cycle. */
  readonly steps: Step[] = [];
  private readonly pairing: Pairing;
  private readonly jobs: Job[] = [];
  /** The repaired cells and their ancestors, which identity does not excuse from a visit. */
  private readonly due = new Set<Cell>();
  /** The cells that were written, with whether their kind changed. */
  private readonly written = new Map<Cell, boolean>();
  private time: number | undefined;

  constructor(private readonly view: View) {
    this.pairing = new Pairing(view);
  }

  /** Plans a new tree, or a seed. `wasShown` says which ids the user saw, where that was not what the cells show. */
  write(tree: Node, wasShown?: (id: Name) => boolean): this {
    const { view, due, jobs } = this;
    const { schema, root } = view;
    for (const cell of view.repaired)
      for (let next = cell.isVisible ? cell : undefined; next && !due.has(next); next = next.holder)
        due.add(next);
    const step: Step = { key: root?.key, place: root ? undefined : { after: "end" }, writes: new Map() };
    this.steps.push(step);
    jobs.push({
      step,
      cell: root,
      part: tree,
      kind: schema.kindIn(schema.top, tree),
      above: undefined,
      keys: NONE,
    });
    for (let job: Job | undefined; (job = jobs.pop());) this.visit(job);
    if (!root) step.writes.set("kindtree", FORMAT);
    for (const [cell, isRecast] of this.written) this.sweep(cell, isRecast, wasShown);
    return this;
  }

  /** Plans the end of some conflicts. */
  dismiss(findings: readonly Finding[]): this {
    const { schema, mirror } = this.view;
    for (const cell of new Set(findings.map(({ cell }) => cell))) {
      let top = cell;
      while (top.parent) top = top.parent;
      const isHidden = findings.some((finding) => finding.cell === cell && finding.conflict.type !== "field");
      // Loro writes nothing beneath a deleted node, so the cell that was left there moves out first.
      if (top.isDeleted) this.steps.push({ key: cell.key, place: { after: "end" }, writes: new Map() });
      if (isHidden) this.remove(cell, FOR_GOOD);
      else {
        const part = (cell.value ?? cell.data) as Node;
        const writes: Writes =
          cell.overruled.length > 0
            ? entriesOfChange(
                schema,
                cell,
                { ...split(schema.kindOf(part), part), kind: schema.kindOf(part), where: () => [] },
                () => mirror.entriesOf(cell),
              )
            : new Map();
        for (const key of [...writes.keys(), ...Object.keys(cell.notes)])
          if (key.startsWith(LOST)) writes.set(key, undefined);
        this.steps.push({ key: cell.key, writes });
      }
    }
    return this;
  }

  private visit(job: Job): void {
    const { schema, mirror } = this.view;
    const { step, cell, part, kind } = job;
    const where = (): Path => pathOf(job);
    const version: Version = { ...split(kind, part), kind, where };
    if (!kind.isCarrier && schema.idOf(part) === undefined)
      fail(
        "missing-field",
        "found a node with no id; live editing needs one on every node. Load the tree with `newIds: true`.",
        where(),
      );
    if (!kind.isCarrier && schema.tagOf(version.shell) !== schema.tagOf(part))
      fail(
        "bad-schema",
        `\`untagged\` takes this ${show(schema.tagOf(part))} for another kind once its slots are empty, so it could not be read back. Let its fields decide.`,
        where(),
      );
    step.part = part;
    step.writes = cell
      ? entriesOfChange(schema, cell, version, () => mirror.entriesOf(cell))
      : entriesOfNew(schema, version);
    const wraps = kind.isCarrier && !Array.isArray(part) && version.groups.some(({ isList }) => !isList);
    if (wraps !== (cell?.notes.wraps !== undefined)) step.writes.set("wraps", wraps || undefined);
    if (cell) {
      for (const mark of ["gone", "with", "hidden"]) if (mark in cell.notes) step.writes.set(mark, undefined);
      step.hasNewObjects = !sharesAll(cell.data, version.shell, version.ways);
      this.written.set(cell, step.writes.has("recast"));
    }
    const olds = new Map<unknown, Cell[]>();
    for (const child of cell?.shown ?? NONE) append(olds, slotIn(cell!, child), child);
    const starred = version.groups.filter(({ isStarred }) => isStarred);
    for (const group of version.groups) if (!group.isStarred) this.order(job, [group], olds);
    if (starred.length > 0) this.order(job, starred, olds);
  }

  /** Puts the items of some slots in one order, with the fewest moves. */
  private order(job: Job, groups: readonly Group[], olds: ReadonlyMap<unknown, Cell[]>): void {
    const { schema } = this.view;
    const { cell: holder, step: parent } = job;
    const paired = groups.map((group) => this.pairing.pair(group, olds.get(group.name) ?? NONE));
    const cells = paired.length === 1 ? paired[0] : paired.flat();
    const stays = longestIncreasing(ranksIn(holder?.children ?? NONE, cells, holder));
    let after: Target | "start" = "start";
    let next = 0;
    for (const { slot, keys, isList, name, items } of groups) {
      for (let at = 0; at < items.length; at++, next++) {
        const [item, cell] = [items[at], cells[next]];
        const isSettled =
          cell && cell.value === item && cell.isVisible && !cell.isMarked && !this.due.has(cell);
        const isPlaced = stays[next] && cell!.slot === name;
        if (isSettled && isPlaced) {
          after = cell;
          continue;
        }
        const step: Step = {
          key: cell?.key,
          place: stays[next] ? undefined : { parent, after: holder ? after : "end" },
          slot: isPlaced ? undefined : { parent, name },
          writes: new Map(),
        };
        this.steps.push((after = step));
        const path = isList ? [...keys, at] : keys;
        if (isObject(item) && !isSettled)
          this.jobs.push({ step, cell, part: item, kind: schema.kindIn(slot, item), above: job, keys: path });
        else if (!cell)
          step.writes.set(
            "[]",
            toJson(item, () => [...pathOf(job), ...path]),
          );
        else if ("with" in cell.notes) step.writes.set("with", undefined);
      }
    }
  }

  /** Marks the children of a written cell that the new tree has no use for: as removed if the user saw them, else as hidden. */
  private sweep(cell: Cell, isRecast: boolean, wasShown: ((id: Name) => boolean) | undefined): void {
    for (const child of cell.below) {
      if (this.pairing.uses(child)) continue;
      const isSeen =
        child.isVisible || child.wentWithParent || (child.id !== undefined && wasShown?.(child.id));
      if (isSeen || (child.isItem && child.shown.length === 0 && !child.refusal)) this.remove(child);
      else if (child.isMarked) continue;
      else if (!isForeign(child.refusal)) this.mark(child, "hidden", hidingReason(child));
      // The new kind might have room for it.
      else if (isRecast && !child.fault) this.mark(child, "hidden", "orphan");
    }
  }

  /** Each node that goes with another says so, which tells it from one that another peer is putting there. */
  private remove(top: Cell, time?: number): void {
    const { doc } = this.view.mirror;
    const clock = (): number =>
      (this.time ??= [...doc.version().toJSON().values()].reduce((a, b) => a + b, 1));
    if (time !== undefined || !top.isGone) this.mark(top, "gone", time ?? clock());
    const cells = [top];
    for (const cell of cells) {
      for (const child of cell.shown) {
        if (this.pairing.uses(child)) continue;
        cells.push(child);
        if (child.isGone) continue;
        if (child.host) this.mark(child, "gone", clock());
        else this.mark(child, "with", cell.key);
      }
    }
  }

  private mark({ key }: Cell, mark: string, value: string | number | undefined): void {
    this.steps.push({ key, writes: new Map([[mark, value]]) });
  }
}

/** Where each of some cells is among a parent's children, or -1. Mostly they come in order, and need no search. */
function ranksIn(
  children: readonly Cell[],
  cells: readonly (Cell | undefined)[],
  parent: Cell | undefined,
): number[] {
  let ranks: Map<Cell, number> | undefined;
  let [next, searches] = [0, 0];
  return cells.map((cell) => {
    if (!cell || cell.parent !== parent) return -1;
    if (children[next] === cell) return next++;
    if (++searches > 16) ranks ??= new Map(children.map((child, at) => [child, at]));
    return (next = (ranks?.get(cell) ?? children.indexOf(cell)) + 1) - 1;
  });
}

function pathOf(job: Job): Path {
  const line: Job[] = [];
  for (let next: Job | undefined = job; next; next = next.above) line.push(next);
  return line.reverse().flatMap(({ keys }) => keys);
}
