// Finds the Loro operations that make a document show a new tree. All of them are found, and all values
// checked, before the first is made. Recording a repair needs no code of its own: a repaired cell is compared
// with the document as a changed one is, so the document comes to say what was shown.

import type { TreeID } from "loro-crdt";
import { fail, show, type Key, type Path } from "../error";
import type { Kind } from "../shape/kind";
import type { Name, Node } from "../shape/node";
import type { SlotItems } from "../shape/shell";
import { append, longestIncreasing } from "../value/list";
import { isObject } from "../value/object";
import { isForeign, NONE, type Cell } from "./cell";
import { hidingReason, type Finding } from "./conflicts";
import { sharesAll, sourceOf, writesForChange, writesForNew, type Source, type Writes } from "./fields";
import { FOR_GOOD, FORMAT, LOST, slotName, toJson } from "./format";
import { Pairing } from "./pair";
import { slotIn } from "./slots";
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
  slot?: { readonly parent: Target; readonly name: string };
  writes: Writes;
  /** The part that it is to show, and whether its fields have objects that the cell's data do not. */
  part?: Node;
  hasNewObjects?: boolean;
}

/** A part of the new tree that waits to be compared with its cell, and the keys from the part above. */
interface Job {
  readonly step: Step;
  readonly cell: Cell | undefined;
  readonly part: Node;
  readonly kind: Kind;
  readonly above?: Job;
  readonly keys: readonly Key[];
}

export class Plan {
  /** Each comes after its parent's, so no move makes a cycle. */
  readonly steps: Step[] = [];
  private readonly pairing: Pairing;
  private readonly jobs: Job[] = [];
  /** The repaired cells and their ancestors. They are visited even where the new tree has their very objects. */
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
    const step = this.add(root?.key, root ? undefined : { after: "end" });
    jobs.push({ step, cell: root, part: tree, kind: schema.kindIn(schema.top, tree), keys: NONE });
    for (let job: Job | undefined; (job = jobs.pop());) this.visit(job);
    if (!root) step.writes.set("kindtree", FORMAT);
    for (const [cell, isRecast] of this.written) this.flagUnused(cell, isRecast, wasShown);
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
      if (top.isDeleted) this.add(cell.key, { after: "end" });
      if (isHidden) this.remove(cell, FOR_GOOD);
      else {
        const step = this.add(cell.key);
        if (cell.reverted.length > 0) {
          const source = sourceOf(schema, schema.kindOf(cell.value as Node), cell.value as Node, () => []);
          step.writes = writesForChange(cell, source, () => mirror.mapOf(cell));
        }
        for (const key of [...step.writes.keys(), ...Object.keys(cell.flags)])
          if (key.startsWith(LOST)) step.writes.set(key, undefined);
      }
    }
    return this;
  }

  private visit(job: Job): void {
    const { schema, mirror } = this.view;
    const { step, cell, part, kind } = job;
    const where = (): Path => pathOf(job);
    const source: Source = sourceOf(schema, kind, part, where);
    if (!kind.isCarrier && schema.idOf(part) === undefined)
      fail(
        "missing-field",
        "found a node with no id; live editing needs one on every node. Load the tree with `newIds: true`.",
        where(),
      );
    if (!kind.isCarrier && schema.tagOf(source.shell) !== schema.tagOf(part))
      fail(
        "bad-schema",
        `\`untagged\` takes this ${show(schema.tagOf(part))} for another kind once its slots are empty, so it could not be read back. Let its fields decide.`,
        where(),
      );
    step.part = part;
    step.writes = cell ? writesForChange(cell, source, () => mirror.mapOf(cell)) : writesForNew(source);
    const wraps = kind.isCarrier && !Array.isArray(part) && source.groups.some(({ isList }) => !isList);
    if (wraps !== (cell?.flags.wraps !== undefined)) step.writes.set("wraps", wraps || undefined);
    if (cell) {
      for (const flag of ["gone", "with", "hidden"]) if (flag in cell.flags) step.writes.set(flag, undefined);
      step.hasNewObjects = !sharesAll(cell.data, source.shell, source.records);
      this.written.set(cell, step.writes.has("recast"));
    }
    const olds = new Map<unknown, Cell[]>();
    for (const child of cell?.shown ?? NONE) append(olds, slotIn(cell!, child), child);
    // The order of the keys under a "*" is stored as the order of their children.
    const starred = source.groups.filter(({ isStarred }) => isStarred);
    for (const group of source.groups) if (!group.isStarred) this.order(job, [group], olds);
    if (starred.length > 0) this.order(job, starred, olds);
  }

  /** Puts the items of some slots in one order, with the fewest moves. */
  private order(job: Job, groups: readonly SlotItems[], olds: ReadonlyMap<unknown, Cell[]>): void {
    const { schema } = this.view;
    const { cell: holder, step: parent } = job;
    const paired = groups.map((group) =>
      this.pairing.pair(group, olds.get(slotName(group.keys, group.isList)) ?? NONE),
    );
    const cells = paired.length === 1 ? paired[0] : paired.flat();
    const stays = longestIncreasing(ranksIn(holder, cells));
    let after: Target | "start" = "start";
    let next = 0;
    for (const { slot, keys, isList, items } of groups) {
      const name = slotName(keys, isList);
      for (let at = 0; at < items.length; at++, next++) {
        const [item, cell] = [items[at], cells[next]];
        const isUnchanged =
          cell && cell.value === item && cell.isVisible && !cell.isFlagged && !this.due.has(cell);
        const isPlaced = stays[next] && cell!.slot === name;
        if (isUnchanged && isPlaced) {
          after = cell;
          continue;
        }
        const step = this.add(cell?.key, stays[next] ? undefined : { parent, after: holder ? after : "end" });
        if (!isPlaced) step.slot = { parent, name };
        after = step;
        const path = isList ? [...keys, at] : keys;
        const where = (): Path => [...pathOf(job), ...path];
        if (isObject(item) && !isUnchanged)
          this.jobs.push({ step, cell, part: item, kind: schema.kindIn(slot, item), above: job, keys: path });
        else if (!cell) step.writes.set("[]", toJson(item, where));
        else if ("with" in cell.flags) step.writes.set("with", undefined);
      }
    }
  }

  /** Flags the children of a written cell that the new tree has no use for: as removed if the user saw them, else as hidden. */
  private flagUnused(cell: Cell, isRecast: boolean, wasShown: ((id: Name) => boolean) | undefined): void {
    for (const child of cell.below) {
      if (this.pairing.uses(child)) continue;
      const isSeen =
        child.isVisible || child.wentWithParent || (child.id !== undefined && wasShown?.(child.id));
      if (isSeen || (child.isItem && child.shown.length === 0 && !child.refusal)) this.remove(child);
      else if (child.isFlagged) continue;
      else if (!isForeign(child.refusal)) this.flag(child, "hidden", hidingReason(child));
      // The new kind might have room for it.
      else if (isRecast && !child.fault) this.flag(child, "hidden", "orphan");
    }
  }

  /** Flags a subtree as removed. Each node in it gets `with`, which one that another peer puts there meanwhile will lack. */
  private remove(top: Cell, time?: number): void {
    const { doc } = this.view.mirror;
    const clock = (): number =>
      (this.time ??= [...doc.version().toJSON().values()].reduce((a, b) => a + b, 1));
    if (time !== undefined || !top.isGone) this.flag(top, "gone", time ?? clock());
    const cells = [top];
    for (const cell of cells) {
      for (const child of cell.shown) {
        if (this.pairing.uses(child)) continue;
        cells.push(child);
        if (child.isGone) continue;
        if (child.host) this.flag(child, "gone", clock());
        else this.flag(child, "with", cell.key);
      }
    }
  }

  private flag({ key }: Cell, flag: string, value: string | number | undefined): void {
    this.add(key).writes.set(flag, value);
  }

  private add(key: TreeID | undefined, place?: Step["place"]): Step {
    const step: Step = { key, place, writes: new Map() };
    this.steps.push(step);
    return step;
  }
}

/** Where each of some cells is among a parent's children, or -1. Mostly they come in order, and need no search. */
function ranksIn(parent: Cell | undefined, cells: readonly (Cell | undefined)[]): number[] {
  const children = parent?.children ?? NONE;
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
