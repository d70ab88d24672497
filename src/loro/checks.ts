// Mends a node whose check fails after a merge, by taking back as little as it can of what lies beneath it.
//
// A site's check says that each instance has its component. Ann removes the component, while Bob puts an instance on
// a page. Hiding that page would mend the site, but so does hiding the instance, and Bob's edit touched only that.
//
// A check says nothing of its cause, so the cause is found by trial. Edits that clash are the latest ones, since each
// peer's tree was valid before it heard of the other's. So the trials go from the latest change back, by the times
// that updates store in the nodes (`placed`, `edited`, `gone`). Those are the same for every peer.

import type { Issue } from "../error";
import { NONE, setMember, type Cell } from "./cell";
import { FOR_GOOD, makerOf } from "./format";

/** What mending needs of the view. */
export interface Trials {
  /** Builds some cells again, and all above them. */
  rebuild(cells: readonly Cell[]): void;
  /** The cells whose own check fails. */
  readonly failing: ReadonlySet<Cell>;
}

/** So many of the latest changes are each tried alone, before ever more of them are tried together. */
const TRIED_ALONE = 8;

/** Gives the cells that it has hidden or brought back. If there are none, the check still fails. */
export function mendCheck(trials: Trials, cell: Cell): readonly Cell[] {
  return new Mending(trials, cell).run();
}

class Mending {
  private readonly issues: readonly Issue[];
  /** The cells that failed their own checks from the start. A trial must add none. */
  private readonly known: ReadonlySet<Cell>;
  /** The changes that are taken back just now: a removed cell shows, and any other is hidden. */
  private readonly takenBack = new Set<Cell>();

  constructor(
    private readonly trials: Trials,
    private readonly checked: Cell,
  ) {
    this.issues = checked.fault!.issues;
    this.known = new Set(trials.failing);
  }

  /** Each cell that mends the check by being hidden is then asked in turn whether a part of it would do. */
  run(): readonly Cell[] {
    const todo = [this.checked];
    for (const cell of todo) {
      if (cell.isNeeded || cell.below.length === 0) continue;
      const wasHidden = this.takenBack.has(cell);
      if (wasHidden) this.set([cell], false);
      const less = this.mendWithin(cell);
      this.set(less ?? (wasHidden ? [cell] : []), true);
      for (const inner of less ?? NONE) todo.push(inner);
    }
    return [...this.takenBack];
  }

  private mendWithin(top: Cell): readonly Cell[] | undefined {
    const all = descendants(top)
      .reverse()
      .sort((a, b) => timeOf(b) - timeOf(a));
    const touched = all.filter((cell) => timeOf(cell) > 0);
    // A page whose title was edited last would mend almost any check by going. Its contents were not touched by that.
    const placed = touched
      .filter((cell) => placedAt(cell) > 0 || cell.shown.length === 0)
      .sort((a, b) => rankOf(b) - rankOf(a));
    const first = this.search(touched);
    const second = first?.some((cell) => rankOf(cell) < timeOf(cell)) ? this.search(placed) : undefined;
    const removed = [top, ...all].flatMap(({ below }) => below.filter(canComeBack));
    return (
      (second && sizeOf(second) < sizeOf(first!) ? second : first) ??
      this.search(all) ??
      this.search(all.filter(({ holder }) => holder === top)) ??
      this.search(removed.sort((a, b) => Number(b.flags.gone) - Number(a.flags.gone)))
    );
  }

  /** A set of these changes, from as near their start as may be, that mends the check and has none to spare. */
  private search(changes: readonly Cell[]): readonly Cell[] | undefined {
    const tries = changes.slice(0, TRIED_ALONE).map((cell) => [cell]);
    for (let count = 2; count < 2 * changes.length; count *= 2) tries.push(changes.slice(0, count));
    const found = tries.find((cells) => {
      const passes = this.passesWith(cells, true);
      if (!passes) this.set(cells, false);
      return passes;
    });
    if (!found) return undefined;
    // Halving finds k culprits among n in about k log n trials. The older half is let in first.
    for (const runs = [found]; runs.length > 0;) {
      const run = runs.pop()!;
      if (run !== found && this.passesWith(run, false)) continue;
      this.set(run, true);
      if (run.length > 1) runs.push(run.slice(0, run.length >> 1), run.slice(run.length >> 1));
    }
    const needed = found.filter((cell) => this.takenBack.has(cell));
    this.set(needed, false);
    return needed;
  }

  private passesWith(cells: readonly Cell[], isTakenBack: boolean): boolean {
    const { checked, known, takenBack } = this;
    this.set(cells, isTakenBack);
    const isNewlyHidden = (cell: Cell): boolean => {
      const lineage: readonly Cell[] = known.has(cell) ? NONE : cell.lineage;
      return (
        lineage.includes(checked) &&
        !lineage.some((above) => takenBack.has(above) && above.breaks && !above.holder)
      );
    };
    return !checked.fault && ![...this.trials.failing].some(isNewlyHidden);
  }

  private set(cells: readonly Cell[], isTakenBack: boolean): void {
    const changed = cells.filter((cell) => this.takenBack.has(cell) !== isTakenBack);
    for (const cell of changed) {
      setMember(this.takenBack, cell, isTakenBack);
      // A removed cell that shows already, to fill its slot, is hidden like any other.
      cell.isNeeded = isTakenBack && !cell.holder;
      cell.breaks = isTakenBack && !cell.isNeeded ? this.issues : undefined;
    }
    this.trials.rebuild(changed.map(({ above }) => above!));
  }
}

/** All that a cell shows, each before what it holds and before its later siblings. */
function descendants(top: Cell): Cell[] {
  const all: Cell[] = [];
  for (const stack = [top]; stack.length > 0;) {
    const cell = stack.pop()!;
    if (cell !== top) all.push(cell);
    for (let at = cell.shown.length - 1; at >= 0; at--) stack.push(cell.shown[at]);
  }
  return all;
}

function sizeOf(cells: readonly Cell[]): number {
  return cells.reduce((sum, cell) => sum + 1 + descendants(cell).length, 0);
}

/** A peer of the first release stores no times. What it put in another's node counts as touched, though before all that has one. */
function placedAt(cell: Cell): number {
  return Number(cell.flags.placed) || (makerOf(cell.key) === makerOf(cell.above!.key) ? 0 : 0.5);
}

function timeOf(cell: Cell): number {
  return Math.max(placedAt(cell), Number(cell.flags.edited) || 0);
}

/** When all of a cell was last touched. */
function rankOf(cell: Cell): number {
  return cell.shown.length > 0 ? placedAt(cell) : timeOf(cell);
}

function canComeBack({ isGone, flags, refusal, holder }: Cell): boolean {
  return isGone && flags.gone !== FOR_GOOD && !refusal && !holder;
}
