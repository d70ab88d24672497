import type { Store } from "@reduxjs/toolkit";
import type { Place } from "kindtree";
import { createContext } from "react";
import type { Caret } from "./caret.js";
import { outermost, Outline, rowIds, type Edit, type Root, type Row } from "./outline.js";
import { entered, selected, type Selection } from "./selection.js";

/** Whatever keeps the outline. */
export interface Keeper {
  tree(): Root;
  apply(edit: Edit): void;
  /** Gives the caret of the version that it has gone to. */
  travel(direction: "undo" | "redo"): Caret | undefined;
  /** Puts off other people's changes, or lets them in again. */
  hold?(isHolding: boolean): void;
}

/** An offset beyond the end of any text. */
const MANY = 2 ** 30;

/** What the keys and the mouse do. Each command names the row that it was given in. */
export class Commands {
  constructor(
    readonly keeper: Keeper,
    readonly store: Store<{ selection: Selection }>,
  ) {}

  /** Rows can leave the outline while they are selected, by an undo for one. */
  private get selection(): string[] {
    return this.store.getState().selection.ids.filter((id) => Outline.get(this.keeper.tree(), id));
  }

  /** The selection if the row is in it, else that row alone. */
  targets(id: string): string[] {
    return this.isSelected(id) ? this.selection : [id];
  }

  isSelected(id: string): boolean {
    return this.selection.includes(id);
  }

  enter(id: string): void {
    this.store.dispatch(entered(id));
  }

  private select(ids: string[], id: string, anchor = id): void {
    this.store.dispatch(selected({ ids, anchor, focus: { id } }));
  }

  private focus(caret: Caret): void {
    this.store.dispatch(selected({ ids: [], anchor: caret.id, focus: caret }));
  }

  travel(direction: "undo" | "redo"): void {
    const caret = this.keeper.travel(direction);
    const { selection } = this;
    // Keys reach a selection only through one of its rows.
    if (selection.length > 0) this.select(selection, selection.at(-1)!);
    else if (caret) this.focus(caret);
  }

  selectOnly(id: string): void {
    this.select([id], id);
  }

  toggle(id: string): void {
    const others = this.selection.filter((other) => other !== id);
    if (this.isSelected(id)) this.select(others, others.at(-1) ?? id);
    else this.select([...others, id], id);
  }

  /** Selects every row from the anchor to this one. */
  extendTo(id: string, fallback = id): void {
    const all = rowIds(this.keeper.tree());
    const { anchor = fallback } = this.store.getState().selection;
    const start = all.includes(anchor) ? anchor : fallback;
    const ends = [all.indexOf(start), all.indexOf(id)];
    this.select(all.slice(Math.min(...ends), Math.max(...ends) + 1), id, start);
  }

  /** Takes the caret one row up or down. */
  step(id: string, by: 1 | -1, isExtending: boolean): void {
    const all = rowIds(this.keeper.tree());
    const next = all[all.indexOf(id) + by] ?? id;
    if (!isExtending) return this.select([], next);
    if (!this.isSelected(id)) this.enter(id);
    this.extendTo(next, id);
  }

  /** Takes a field's new value, and the caret's place in it. Each line after the first gets a row. */
  type(id: string, value: string, offset: number): void {
    const [text, ...lines] = value.replace(/\p{Surrogate}/gu, "\ufffd").split("\n");
    if (lines.length === 0) {
      this.keeper.apply({ type: "typed", id, text, offset });
      return this.enter(id);
    }
    const rows = (lines.some(Boolean) ? lines.filter(Boolean) : [""]).map((text) =>
      Outline.make.row({ text }),
    );
    this.keeper.apply({ type: "pasted", id, text, rows });
    const last = rows.at(-1)!;
    const start = Math.max(0, last.text.length - (value.length - offset));
    this.focus({ id: last.id, start, end: start });
  }

  addAfter(id: string): void {
    const row = Outline.make.row();
    this.keeper.apply({ type: "added", rows: [row], place: { after: id } });
    this.select([], row.id);
  }

  duplicate(id: string): void {
    const originals = outermost(this.keeper.tree(), this.targets(id)).map(({ node }) => node);
    const rows = [...Outline.duplicate(originals)];
    this.keeper.apply({ type: "added", rows, place: { after: originals.at(-1)!.id } });
    this.select(this.isSelected(id) ? rows.map((row) => row.id) : [], rows[0].id);
  }

  /** The last rows of an outline stay. */
  remove(id: string): void {
    const tree = this.keeper.tree();
    const ids = this.targets(id);
    const [{ previous, parent, depth }] = outermost(tree, ids);
    const neighbour =
      previous?.node ?? (depth > 1 ? parent!.node : tree.children.find((row) => !ids.includes(row.id)));
    if (!neighbour) return;
    this.keeper.apply({ type: "removed", ids });
    this.focus({ id: neighbour.id, start: MANY, end: MANY });
  }

  canMove(id: string, place: Place<Row>): boolean {
    return Outline.canMoveAll(this.keeper.tree(), this.targets(id), place);
  }

  move(id: string, place: Place<Row>): void {
    if (!this.canMove(id, place)) return;
    this.keeper.apply({ type: "moved", ids: this.targets(id), place });
    this.select(this.isSelected(id) ? this.selection : [], id, this.store.getState().selection.anchor);
  }

  /** Moves rows as Alt and an arrow key do. */
  nudge(id: string, arrow: string): void {
    const rows = outermost(this.keeper.tree(), this.targets(id));
    const [{ previous, parent }, { next }] = [rows[0], rows.at(-1)!];
    if (arrow === "ArrowLeft") this.move(id, { after: parent!.node.id });
    else if (arrow === "ArrowDown" && next) this.move(id, { after: next.node.id });
    else if (arrow === "ArrowUp" && previous) this.move(id, { before: previous.node.id });
    else if (arrow === "ArrowRight" && previous) this.move(id, { into: previous.node.id });
  }
}

export const CommandsContext = createContext<Commands>(undefined!);
