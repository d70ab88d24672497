// The tree that a document shows. It builds the cells that changed, and makes the repairs that involve
// several parents: bringing back a child that was moved away, mending a check (checks.ts), and telling apart
// two nodes with one id. The result depends on the document alone, whatever order the changes came in. It
// costs the changes, and the repairs that no update has recorded yet.

import type { Name, Node } from "../shape/node";
import type { Schema } from "../shape/schema";
import { isObject } from "../value/object";
import { Builder } from "./build";
import { byKey, isForeign, isRemoved, NONE, setMember, type Cell } from "./cell";
import { mendCheck } from "./checks";
import { fingerprint, fingerprintData, FOR_GOOD, LOST } from "./format";
import type { Mirror } from "./mirror";
import { slotIn } from "./slots";

export class View {
  /** The seed that shows. */
  root: Cell | undefined;
  /** Rises whenever a cell has changed. */
  revision = 0;
  /** The cells whose value differs from what the document says, in a way that an update records. */
  readonly repaired = new Set<Cell>();
  /** The cells with a child or a field that may be a conflict. */
  readonly conflicted = new Set<Cell>();
  /** The dismissed cells that hold something which their dismisser had not seen. */
  readonly reopened = new Set<Cell>();
  /** The cell of each wrapper or row that was given out. */
  readonly wrapperCells = new WeakMap<object, Cell>();
  /** The cells with too few children in a slot. */
  private readonly underfilled = new Set<Cell>();
  /** The ids that several visible cells may have. */
  private readonly contested = new Set<Name>();
  /** The cells whose own check fails. */
  private readonly failing = new Set<Cell>();
  /** The cells that were hidden or brought back to mend a check above them. */
  private takenBack: Cell[] = [];
  /** The cells with a host or a derived id. */
  private readonly displaced = new Set<Cell>();

  private readonly builder: Builder;
  private stale: Cell[] = [];
  /** The cells that have been built, and those that have lost their holder, since visibility was last updated. */
  private readonly built = new Set<Cell>();
  private readonly dropped = new Set<Cell>();
  private readonly unpublished = new Set<Cell>();

  constructor(
    readonly schema: Schema,
    readonly mirror: Mirror,
  ) {
    this.builder = new Builder(schema, (cell, shown) => this.show(cell, shown));
  }

  /** Brings the cells up to date with the document. */
  refresh(): void {
    const touched: Cell[] = [];
    this.mirror.catchUp((cell) => touched.push(cell));
    if (touched.length === 0) return;
    this.revision++;
    if (this.root) this.dropped.add(this.root);
    this.root = this.mirror.top.children.find((cell) => cell.isSeed && !cell.isGone);
    for (const cell of this.displaced) {
      touched.push(cell, cell.above ?? cell);
      if (cell.host) cell.host.guests = NONE;
      if (cell.derivedId !== undefined && cell.id !== undefined) this.contested.add(cell.id);
      cell.host = cell.derivedId = undefined;
    }
    this.displaced.clear();
    for (const cell of this.takenBack.splice(0)) {
      touched.push(cell, cell.above ?? cell);
      cell.breaks = undefined;
      cell.isNeeded = false;
    }
    this.rebuild(touched);
    this.refill();
    do this.mendChecks();
    while (this.unhostHidden() || this.deriveIds());
    for (const cell of this.unpublished) {
      if (!isObject(cell.value)) continue;
      cell.previous = cell.value as Node;
      if (cell.isItem) this.wrapperCells.set(cell.value, cell);
    }
    this.unpublished.clear();
  }

  /** Makes a cell stale, and all above it. */
  private touch(cell: Cell): void {
    if (cell === this.mirror.top) return;
    for (let next: Cell | undefined = cell; next && !next.isStale; next = next.above) {
      next.isStale = true;
      this.stale.push(next);
    }
  }

  /** Builds some cells and all above them, each after those beneath it. */
  private rebuild(cells: readonly Cell[]): void {
    for (const cell of cells) this.touch(cell);
    const waiting = new Map<Cell, number>();
    for (const { above } of this.stale) if (above) waiting.set(above, (waiting.get(above) ?? 0) + 1);
    const ready = this.stale.filter((cell) => !waiting.has(cell));
    this.stale = [];
    for (const cell of ready) {
      const { above } = cell;
      cell.isStale = false;
      this.builder.build(cell);
      if (above && waiting.set(above, waiting.get(above)! - 1).get(above) === 0) ready.push(above);
    }
  }

  /** Takes note of the children that a cell shows now that it has been built. */
  private show(cell: Cell, shown: readonly Cell[]): void {
    const before = cell.shown;
    cell.shown = shown.length > 0 ? shown : NONE;
    for (const child of before) if (child.holder === cell) child.holder = undefined;
    for (const child of shown) child.holder = cell;
    for (const child of before) if (child.holder !== cell) this.dropped.add(child);
    this.built.add(cell);
    this.unpublished.add(cell);

    const mayBeRemoved = cell.isDeleted || cell.isGone || cell.wentWithParent;
    let isRepaired = cell.guests.length > 0 || cell.derivedId !== undefined;
    let isConflicted =
      cell.reverted.length > 0 ||
      cell.strandedTexts.length > 0 ||
      Object.keys(cell.flags).some((key) => key.startsWith(LOST));
    for (const child of cell.below) {
      const isShown = child.holder === cell;
      isRepaired ||= isShown
        ? child.isFlagged || slotIn(cell, child) === undefined
        : !child.isFlagged && !isForeign(child.refusal);
      isConflicted ||= !child.isGone && (!isShown || (mayBeRemoved && !child.wentWithParent));
    }
    setMember(this.repaired, cell, isRepaired);
    setMember(this.conflicted, cell, isConflicted);
    setMember(this.reopened, cell, cell.flags.gone === FOR_GOOD && hasChangedSinceDismissal(cell));
    setMember(this.failing, cell, cell.fault?.reason === "check");
    setMember(this.underfilled, cell, cell.fault?.reason === "emptied" && !cell.isFlagged && !mayBeRemoved);
  }

  /** Whatever has gained or lost a visible holder lies right beneath a cell that was built. */
  private updateVisibility(): void {
    const { built, dropped, mirror } = this;

    if (this.root) dropped.add(this.root);
    const seen = new Set<Cell>();
    const shown = this.root && !this.root.fault ? [this.root] : [];
    for (const cell of shown) {
      if (dropped.has(cell)) seen.add(cell);
      if (cell.isVisible && !built.has(cell)) continue;
      cell.isVisible = true;
      if (cell.id !== undefined && mirror.withId.get(cell.id).length > 1) this.contested.add(cell.id);
      for (const child of cell.shown)
        if (!child.isVisible || built.has(child) || dropped.has(child)) shown.push(child);
    }
    const lost = [...dropped].filter((cell) => !seen.has(cell));
    for (const cell of lost) {
      if (!cell.isVisible) continue;
      cell.isVisible = false;
      for (const child of cell.shown) lost.push(child);
    }
    built.clear();
    dropped.clear();
  }

  /** Fills the slots that moves have emptied with children that had left them, where that hides nothing. */
  private refill(): void {
    const tried = new Set<Cell>();
    for (let next: Cell[]; (next = [...this.underfilled].filter((cell) => !tried.has(cell))).length > 0;) {
      for (const cell of next.sort(byKey)) {
        tried.add(cell);
        if (this.underfilled.has(cell) && this.couldShow(cell)) this.bringBackChildren(cell);
      }
    }
  }

  /** Mends each failing check that could matter, the deepest first, as that may mend those above it. */
  private mendChecks(): void {
    const trials = { failing: this.failing, rebuild: (cells: readonly Cell[]) => this.rebuild(cells) };
    const tried = new Set<Cell>();
    const matters = (cell: Cell): boolean =>
      !tried.has(cell) &&
      cell.flags.hidden !== "check" &&
      (!isRemoved(cell) || this.underfilled.has(cell.above!));
    for (let next: Cell[]; (next = [...this.failing].filter(matters)).length > 0;) {
      const depths = new Map(next.map((cell) => [cell, cell.lineage.length]));
      const deepest = next.reduce((most, cell) => Math.max(most, depths.get(cell)!), 0);
      for (const cell of next.filter((other) => depths.get(other) === deepest).sort(byKey)) {
        tried.add(cell);
        this.takenBack = this.takenBack.concat(mendCheck(trials, cell));
      }
    }
    this.updateVisibility();
  }

  /** Gives back each child whose earlier parent does not show after all. Says whether there were any. */
  private unhostHidden(): boolean {
    const idle = [...this.displaced].filter((cell) => cell.host && !cell.isVisible && !cell.breaks);
    this.rehost(idle, undefined);
    return idle.length > 0;
  }

  /** Whether nothing but a lack of children, or a check that is yet to be mended, keeps a cell out of the tree. */
  private couldShow(cell: Cell): boolean {
    for (; cell.above; cell = cell.above)
      if (cell.fault ? cell.isFlagged || isForeign(cell.fault.reason) : !cell.holder) return false;
    return cell === this.root;
  }

  /** Tries each former child of a cell in turn. One stays only if that fills a gap here and opens none where it was. */
  private bringBackChildren(cell: Cell): void {
    const isCrowded = (): boolean =>
      cell.above?.below.some(({ refusal, isFlagged }) => refusal === "overfilled" && !isFlagged) ?? false;
    const wasCrowded = isCrowded();
    const ancestors = new Set(cell.lineage);
    for (const child of [...this.mirror.formerChildren.get(cell.key)].sort(byKey)) {
      const { parent, fault, host, flags } = child;
      if (!cell.fault) break;
      if (!parent || fault || host || flags.gone === FOR_GOOD || ancestors.has(child)) continue;
      const sound = parent.lineage.filter(({ fault, isGone }) => !fault && !isGone);
      const { lack = 0 } = cell.fault;
      this.rehost([child], cell);
      if ((cell.fault?.lack ?? 0) >= lack || sound.some(({ fault }) => fault))
        this.rehost([child], undefined);
    }
    if (cell.guests.length > 0 && (cell.fault || (isCrowded() && !wasCrowded)))
      this.rehost(cell.guests, undefined);
  }

  /** Shows cells in an earlier parent, or with no host in their own again. */
  private rehost(cells: readonly Cell[], host: Cell | undefined): void {
    const former = cells.map(({ above }) => above!);
    for (const cell of cells) {
      if (cell.host) cell.host.guests = cell.host.guests.filter((guest) => guest !== cell);
      if (host) host.guests = [...host.guests, cell];
      cell.host = host;
      setMember(this.displaced, cell, host !== undefined || cell.derivedId !== undefined);
    }
    this.rebuild([...former, ...cells]);
  }

  /** Gives new ids to all but the first of the visible cells that have one id. Says whether there were any. */
  private deriveIds(): boolean {
    const { mirror, root } = this;
    const renamed: Cell[] = [];
    for (const id of this.contested) {
      const rivals = mirror.withId.get(id).filter((cell) => cell.isVisible && cell.derivedId === undefined);
      rivals.sort((a, b) => Number(b === root) - Number(a === root) || byKey(a, b));
      for (const cell of rivals.slice(1)) {
        let derived = id;
        do
          derived =
            typeof derived === "string" ? `${derived}~${cell.key}` : fingerprint([String(derived), cell.key]);
        while (mirror.withId.get(derived).length > 0);
        cell.derivedId = derived;
        this.displaced.add(cell);
        renamed.push(cell);
      }
    }
    this.contested.clear();
    this.rebuild(renamed);
    return renamed.length > 0;
  }

  /** The cells that have an id, in the document or as a derived id. */
  cellsWith(id: Name): readonly Cell[] {
    const stored = this.mirror.withId.get(id);
    if (this.displaced.size === 0) return stored;
    return [...stored, ...this.displaced].filter((cell) => cell.shownId === id);
  }
}

/** It looks at the cells that were dismissed with this one too. A node that was added among them is an orphan anyway. */
function hasChangedSinceDismissal(top: Cell): boolean {
  const cells = [top];
  for (const { flags, data, shown } of cells) {
    if (flags.dismissed !== undefined && flags.dismissed !== fingerprintData(data)) return true;
    for (const child of shown) if (child.wentWithParent) cells.push(child);
  }
  return false;
}
