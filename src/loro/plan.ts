// Finds the Loro operations that make a document show a new tree. All of them are found, and all values
// checked, before the first is made. Recording a repair needs no code of its own: a repaired cell is compared
// with the document as a changed one is, so the document comes to say what was shown.

import type { TreeID, VersionVector } from "loro-crdt";
import { fail, show, type Key, type Path } from "../error";
import type { Kind } from "../shape/kind";
import type { Name, Node } from "../shape/node";
import type { SlotItems } from "../shape/shell";
import { append, longestIncreasing } from "../value/list";
import { isObject } from "../value/object";
import { isForeign, NONE, type Cell } from "./cell";
import { hidingReason, lostFields, type Finding } from "./conflicts";
import { sharesAll, sourceOf, writesForChange, writesForNew, type Source, type Writes } from "./fields";
import {
  ENDED,
  fingerprintData,
  FOR_GOOD,
  FORMAT,
  LOST,
  lostEntry,
  pathIn,
  slotName,
  TEXT,
  toJson,
} from "./format";
import { using } from "./handles";
import { Pairing, wrapsOne } from "./pair";
import { slotIn } from "./slots";
import { endOf, findUndone } from "./undone";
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
  /** For a new node in a list that others may add to: the Loro node, if any, that it must stay before. */
  gap?: { readonly before: TreeID | undefined };
  writes: Writes;
  /** Whether it adds to a node that was there already: to its fields, or to the scalars and wrappers in it. */
  isEdit?: boolean;
  /** What the user saw of that node, and where the caret now stands in one of its texts. */
  seen?: unknown;
  caret?: { readonly key: string; readonly offset: number };
  /** The part that it is to show, and whether its fields have objects that the cell's data do not. */
  part?: Node;
  hasNewObjects?: boolean;
}

/** What an update knows beside the new tree. */
export interface Hints {
  readonly caret?: { readonly id: Name; readonly path: Path; readonly offset: number };
  /** Which ids the user saw, where that was the tree of `repair` and not what the cells show. */
  readonly wasShown?: (id: Name) => boolean;
}

/** A part of the new tree that waits to be compared with its cell, and the keys from the part above. */
interface Job {
  readonly step: Step;
  readonly cell: Cell | undefined;
  readonly part: Node;
  readonly kind: Kind;
  readonly above?: Job;
  readonly keys: readonly Key[];
  /** Whether a node above it has a check. */
  readonly isChecked?: boolean;
}

export class Plan {
  /** Each comes after its parent's, so no move makes a cycle. */
  readonly steps: Step[] = [];
  private readonly pairing: Pairing;
  private hints: Hints = {};
  /** The ids of the nodes that get new Loro nodes. */
  private readonly newIds = new Set<unknown>();
  private readonly jobs: Job[] = [];
  /** The repaired cells and their ancestors. They are visited even where the new tree has their very objects. */
  private readonly due = new Set<Cell>();
  /** The cells that were written, with whether their kind changed. */
  private readonly written = new Map<Cell, boolean>();
  private time: number | undefined;

  constructor(private readonly view: View) {
    this.pairing = new Pairing(view);
  }

  /** Plans a new tree, or a seed. The first step is the root's. */
  write(tree: Node, hints: Hints = {}): this {
    this.hints = hints;
    this.pairing.tree = tree;
    const { view, due, jobs } = this;
    const { schema, root } = view;
    for (const cell of view.repaired)
      for (let next = cell.isVisible ? cell : undefined; next && !due.has(next); next = next.holder)
        due.add(next);
    const step = this.add(root?.key, root ? undefined : { after: "end" });
    jobs.push({ step, cell: root, part: tree, kind: schema.kindIn(schema.top, tree), keys: NONE });
    for (let job: Job | undefined; (job = jobs.pop());) this.visit(job);
    if (!root) step.writes.set("kindtree", FORMAT);
    for (const [cell, isRecast] of this.written) this.flagUnused(cell, isRecast);
    if (this.newIds.size > 0) this.endUndone(step);
    return this;
  }

  /** Plans the end of some conflicts. */
  dismiss(findings: readonly Finding[]): this {
    const root = this.add(this.view.root!.key);
    const hidden = new Set(
      findings.flatMap(({ cell, conflict, contents }) =>
        conflict.type === "field" ? [] : (contents ?? cell),
      ),
    );
    for (const cell of new Set([...hidden, ...findings.map(({ cell }) => cell)])) {
      if (cell.isDeleted) {
        root.writes.set(...endOf(cell));
        continue;
      }
      // Loro writes nothing beneath a deleted node, so the cell that was left there moves out first.
      const guest = cell.isVisible ? cell.lineage.find(({ host }) => host) : undefined;
      if (cell.isInTrash) this.add((guest ?? cell).key, { parent: guest?.host, after: "end" });
      if (hidden.has(cell)) this.remove(cell, FOR_GOOD);
      else this.dismissFields(cell);
    }
    return this;
  }

  private dismissFields(cell: Cell): void {
    const { schema, mirror } = this.view;
    const step = this.add(cell.key);
    if (cell.reverted.length > 0) {
      const source = sourceOf(schema, schema.kindOf(cell.value as Node), cell.value as Node, () => []);
      step.writes = writesForChange(cell, source, () => mirror.mapOf(cell));
      step.seen = cell.value;
    }
    for (const key of [...step.writes.keys(), ...Object.keys(cell.flags)])
      if (key.startsWith(LOST)) step.writes.set(key, undefined);
    for (const [key, text] of lostFields(schema, cell).map(lostEntry)) step.writes.set(ENDED + key, text);
  }

  private visit(job: Job): void {
    const { schema, mirror } = this.view;
    const { step, cell, part, kind } = job;
    const where = (): Path => pathOf(job);
    const source: Source = sourceOf(schema, kind, part, where);
    if (!kind.isCarrier && !schema.takesId(part))
      fail(
        "bad-schema",
        `found a ${show(schema.tagOf(part))}, which \`withoutId\` lists; live editing needs an id on every node. Keep its data under another name.`,
        where(),
      );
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
    if (cell) {
      step.isEdit = [...step.writes.keys()].some(pathIn);
      if (cell.isVisible || (this.hints.wasShown && !cell.isFlagged)) step.seen = cell.content;
      step.caret = this.caretIn(job);
      // Undoing its way out of a deleted node will delete it, and leave this flag.
      if (step.place && (cell.host || !cell.isVisible) && cell.isInTrash) step.writes.set("shared", true);
      if (job.isChecked && step.isEdit) step.writes.set("edited", this.now());
    } else if (!kind.isCarrier && mirror.undone.size > 0) this.newIds.add(schema.idOf(part));
    if (job.isChecked && (step.slot || cell!.isFlagged) && this.view.root)
      step.writes.set("placed", this.now());
    const wraps = kind.isCarrier && wrapsOne(part, source.groups);
    if (wraps !== (cell?.flags.wraps !== undefined)) step.writes.set("wraps", wraps || undefined);
    if (cell) {
      for (const flag of ["gone", "with", "hidden", "why", "dismissed"])
        if (flag in cell.flags) step.writes.set(flag, undefined);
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
    const ranks = ranksIn(holder, cells);
    const stays = longestIncreasing(ranks);
    let after: Target | "start" = "start";
    let next = 0;
    /** The place among the holder's children of the last cell that stays. */
    let rank = -1;
    const isChecked = job.isChecked || job.kind.check !== undefined;
    for (const { slot, keys, isList, items } of groups) {
      const name = slotName(keys, isList);
      for (let at = 0; at < items.length; at++, next++) {
        const [item, cell] = [items[at], cells[next]];
        const isUnchanged =
          cell && cell.value === item && cell.isVisible && !cell.isFlagged && !this.due.has(cell);
        const isPlaced = stays[next] && cell!.slot === name;
        if (stays[next]) rank = ranks[next];
        if (isUnchanged && isPlaced) {
          after = cell;
          continue;
        }
        const step = this.add(cell?.key, stays[next] ? undefined : { parent, after: holder ? after : "end" });
        if (!isPlaced) step.slot = { parent, name };
        if (holder && !cell) {
          if (isList) step.gap = { before: holder.children[rank + 1]?.key };
          parent.isEdit ||= !isObject(item) || slot.carrierKind?.(item) !== undefined;
        }
        after = step;
        const path = isList ? [...keys, at] : keys;
        const where = (): Path => [...pathOf(job), ...path];
        if (isObject(item) && !isUnchanged)
          this.jobs.push({
            step,
            cell,
            part: item,
            kind: schema.kindIn(slot, item),
            above: job,
            keys: path,
            isChecked,
          });
        else if (!cell) step.writes.set("[]", toJson(item, where));
        else {
          if ("with" in cell.flags) step.writes.set("with", undefined);
          if (isChecked) step.writes.set("placed", this.now());
        }
      }
    }
  }

  /** Flags the children of a written cell that the new tree has no use for: as removed if the user saw them, else as hidden. */
  private flagUnused(cell: Cell, isRecast: boolean): void {
    const { wasShown } = this.hints;
    for (const child of cell.below) {
      if (this.pairing.uses(child)) continue;
      const isSeen =
        child.isVisible || child.wentWithParent || (child.id !== undefined && wasShown?.(child.id));
      if (isSeen || (child.isItem && child.shown.length === 0 && !child.refusal)) this.remove(child);
      else if (child.isFlagged) continue;
      else if (!isForeign(child.refusal)) {
        this.flag(child, "hidden", hidingReason(child));
        if (child.breaks) this.flag(child, "why", child.breaks[0].message);
      }
      // The new kind might have room for it.
      else if (isRecast && !child.fault) this.flag(child, "hidden", "orphan");
    }
  }

  /** Flags a subtree as removed. Each node in it gets `with`, which one that another peer puts there meanwhile will lack. */
  private remove(top: Cell, time?: number): void {
    if (time !== undefined || !top.isGone) this.flag(top, "gone", time ?? this.now());
    const cells = [top];
    for (const cell of cells) {
      if (time === FOR_GOOD) this.flag(cell, "dismissed", fingerprintData(cell.data));
      for (const child of cell.shown) {
        if (this.pairing.uses(child)) continue;
        cells.push(child);
        if (child.isGone) continue;
        if (child.host) this.flag(child, "gone", this.now());
        else this.flag(child, "with", cell.key);
      }
    }
  }

  /** Ends the conflict of each undone node that the new tree has again, and of the wrappers and scalars in it. */
  private endUndone(root: Step): void {
    for (const { copy, contents } of findUndone(this.view)) {
      const ended = new Set<TreeID>();
      const originals = new Map(contents.map((cell) => [cell.key, cell]));
      const copies = [copy];
      for (const { key, id, isItem, parent, shown } of copies) {
        if (!originals.get(key)!.isDeleted) continue;
        for (const child of shown) copies.push(child);
        if (isItem ? !ended.has(parent?.key as TreeID) : !this.newIds.has(id)) continue;
        ended.add(key);
        root.writes.set(...endOf(originals.get(key)!));
      }
    }
  }

  /** The caret, if it is in a text of this part. Its path starts at the nearest node. */
  private caretIn(job: Job): Step["caret"] {
    const { caret } = this.hints;
    let owner = job;
    while (caret && owner.kind.isCarrier && owner.above) owner = owner.above;
    if (!caret || this.view.schema.idOf(owner.part) !== caret.id) return undefined;
    const way = pathOf(job, owner);
    if (way.some((key, at) => key !== caret.path[at])) return undefined;
    return { key: TEXT + JSON.stringify(caret.path.slice(way.length)), offset: caret.offset };
  }

  /** One more than the operations that the document has had. So it is later than all that this peer has seen. */
  private now(): number {
    const count = (version: VersionVector): number =>
      [...version.toJSON().values()].reduce((a, b) => a + b, 1);
    return (this.time ??= using(this.view.mirror.doc.version(), count));
  }

  private flag(cell: Cell, flag: string, value: string | number | undefined): void {
    // A child that an earlier parent shows may lie beneath a deleted node, where nothing can be written.
    const place = cell.host && cell.isInTrash ? ({ parent: cell.host, after: "end" } as const) : undefined;
    this.add(cell.key, place).writes.set(flag, value);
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

/** The keys to a job's part, from the root or from the part of a job above it. */
function pathOf(job: Job, from?: Job): Path {
  const line: Job[] = [];
  for (let next: Job | undefined = job; next && next !== from; next = next.above) line.push(next);
  return line.reverse().flatMap(({ keys }) => keys);
}
