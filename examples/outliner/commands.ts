// What the keys and the mouse do, whoever keeps the outline.
import type { Store } from "@reduxjs/toolkit";
import type { Place } from "kindtree";
import { createContext } from "react";
import type { Caret } from "./caret.js";
import { isShown, lineOf, lines, outermost, range } from "./lines.js";
import { isFolded, Outline, type Edit, type Root, type Row } from "./outline.js";
import { entered, focused, selected } from "./selection.js";
import { selectedAround, treeIn, type State } from "./state.js";

/** Whatever keeps the outline. After each change, the store has the new tree. */
export interface Keeper {
  apply(edit: Edit): void;
  /** Gives the caret of the version that it has gone to. */
  travel(direction: "undo" | "redo"): Caret | undefined;
  /** Puts off other people's changes, or lets them in again. */
  hold?(isHolding: boolean): void;
}

/** An offset beyond the end of any text. */
const MANY = 2 ** 30;

/** Each command names the row that it was given in. */
export class Commands {
  constructor(
    readonly keeper: Keeper,
    readonly store: Store<State>,
  ) {}

  private get tree(): Root {
    return treeIn(this.store.getState());
  }

  /** Selected rows can be hidden by a fold, or leave the outline by an undo. No command takes those. */
  private get selection(): string[] {
    return this.store.getState().selection.ids.filter((id) => isShown(this.tree, id));
  }

  /** The selection if the row is in it, else that row alone. */
  targets(id: string): string[] {
    return this.isSelected(id) ? this.selection : [id];
  }

  isSelected(id: string): boolean {
    return selectedAround(this.store.getState(), id) !== undefined;
  }

  enter(id: string): void {
    this.store.dispatch(entered(id));
  }

  noteFocus(id: string): void {
    this.store.dispatch(focused(id));
  }

  private select(ids: string[], id: string, anchor = id): void {
    this.store.dispatch(selected({ ids, anchor, focus: { id } }));
  }

  /** Puts the caret in a row, or in the first if there is no such row. */
  focus(caret?: Caret): void {
    const focus = caret && Outline.get(this.tree, caret.id) ? caret : { id: this.tree.children[0].id };
    this.store.dispatch(selected({ ids: [], anchor: focus.id, focus }));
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
    const around = selectedAround(this.store.getState(), id);
    const others = this.selection.filter((other) => other !== around);
    if (around !== undefined) this.select(others, others.at(-1) ?? id);
    else this.select([...others, id], id);
  }

  /** Selects every row from the anchor to this one. */
  extendTo(id: string, fallback = id): void {
    const { anchor = fallback } = this.store.getState().selection;
    const start = isShown(this.tree, anchor) ? anchor : fallback;
    this.select(range(this.tree, start, id), id, start);
  }

  /** Takes the caret one row up or down. */
  step(id: string, by: 1 | -1, isExtending: boolean): void {
    const line = lineOf(this.tree, id);
    const next = lines.seek(this.tree, by > 0 ? line + 1 : line - 0.5)?.cursor.node.id ?? id;
    if (!isExtending) return this.select([], next);
    if (!this.isSelected(id)) this.enter(id);
    this.extendTo(next, id);
  }

  /** Takes a field's new value, and the caret's place in it. Each line after the first gets a row. */
  type(id: string, value: string, offset: number): void {
    const [text, ...more] = value.replace(/\p{Surrogate}/gu, "\ufffd").split("\n");
    if (more.length === 0) {
      this.keeper.apply({ type: "typed", id, text, offset });
      return this.enter(id);
    }
    const rows = (more.some(Boolean) ? more.filter(Boolean) : [""]).map((text) => Outline.make.row({ text }));
    this.keeper.apply({ type: "pasted", id, text, rows });
    const last = rows.at(-1)!;
    const start = Math.max(0, last.text.length - (value.length - offset));
    this.focus({ id: last.id, start, end: start });
  }

  /** Folds or unfolds a row. If that hides the caret, the row takes it. */
  fold(id: string, shouldFold: boolean): void {
    const row = Outline.get(this.tree, id)!;
    if (row.children.length === 0 || isFolded(row) === shouldFold) return;
    this.keeper.apply({ type: "folded", id, isFolded: shouldFold });
    const { current = id } = this.store.getState().selection;
    if (!isShown(this.tree, current)) this.focus({ id });
  }

  addAfter(id: string): void {
    const row = Outline.make.row();
    this.keeper.apply({ type: "added", rows: [row], place: { after: id } });
    this.select([], row.id);
  }

  duplicate(id: string): void {
    const originals = outermost(this.tree, this.targets(id)).map(({ node }) => node);
    const rows = [...Outline.duplicate(originals)];
    this.keeper.apply({ type: "added", rows, place: { after: originals.at(-1)!.id } });
    this.select(this.isSelected(id) ? rows.map((row) => row.id) : [], rows[0].id);
  }

  /** The last rows of an outline stay. */
  remove(id: string): void {
    const { tree } = this;
    const ids = this.targets(id);
    const going = new Set(ids);
    const [{ previous, parent, depth }] = outermost(tree, ids);
    const neighbour =
      previous?.node ?? (depth > 1 ? parent!.node : tree.children.find((row) => !going.has(row.id)));
    if (!neighbour) return;
    this.keeper.apply({ type: "removed", ids });
    this.focus({ id: neighbour.id, start: MANY, end: MANY });
  }

  canMove(id: string, place: Place<Row>): boolean {
    return Outline.canMoveAll(this.tree, this.targets(id), place);
  }

  move(id: string, place: Place<Row>): void {
    if (!this.canMove(id, place)) return;
    this.keeper.apply({ type: "moved", ids: this.targets(id), place });
    this.select(this.isSelected(id) ? this.selection : [], id, this.store.getState().selection.anchor);
  }

  /** Moves rows as Alt and an arrow key do. */
  nudge(id: string, arrow: string): void {
    const rows = outermost(this.tree, this.targets(id));
    const [{ previous, parent }, { next }] = [rows[0], rows.at(-1)!];
    if (arrow === "ArrowLeft") this.move(id, { after: parent!.node.id });
    else if (arrow === "ArrowDown" && next) this.move(id, { after: next.node.id });
    else if (arrow === "ArrowUp" && previous) this.move(id, { before: previous.node.id });
    else if (arrow === "ArrowRight" && previous) this.move(id, { into: previous.node.id });
  }
}

export const CommandsContext = createContext<Commands>(undefined!);
