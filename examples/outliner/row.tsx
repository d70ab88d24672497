// One row: its fold button, its bullet and its text, and the keys and drops that it takes.
import type { Place } from "kindtree";
import {
  memo,
  useContext,
  useLayoutEffect,
  useRef,
  type DragEvent,
  type KeyboardEvent,
  type MouseEvent,
  type ReactElement,
} from "react";
import { shallowEqual, useSelector } from "react-redux";
import { CommandsContext } from "./commands.js";
import { isFolded, Outline, type Row } from "./outline.js";
import { selectedAround, treeIn, type State } from "./state.js";

/** A drop target may not read the drag's data until the drop, but must say before that whether it accepts. */
let dragged: string | undefined;

/** The top of a row means before it, the middle into it, and the bottom just below it, which is above its children. */
function dropAt({ currentTarget, clientY }: DragEvent, id: string, isOpen: boolean): [string, Place<Row>] {
  const { top, height } = currentTarget.getBoundingClientRect();
  const share = (clientY - top) / height;
  if (share < 0.3) return ["before", { before: id }];
  if (share <= 0.7) return ["into", { into: id }];
  return ["after", isOpen ? { into: id, index: 0 } : { after: id }];
}

/** In a text that wraps, an arrow goes through its lines before it leaves the row. */
function leavesRow(field: HTMLTextAreaElement, key: string): boolean {
  const wraps = field.clientHeight > 1.5 * parseFloat(getComputedStyle(field).lineHeight);
  return (
    !wraps || (key === "ArrowUp" ? field.selectionStart === 0 : field.selectionEnd === field.value.length)
  );
}

/** All that a row shows. Its node would not do, as that is a new object whenever a descendant changes. */
function rowIn(state: State, id: string) {
  // A row that has just been removed is asked once more, before the list drops it.
  const { node, depth = 0 } = Outline.cursor(treeIn(state), id) ?? {};
  const row = node?.kind === "row" ? node : undefined;
  return {
    text: row?.text ?? "",
    depth,
    /** `undefined` if there is nothing to fold. */
    isOpen: row?.children.length ? !isFolded(row) : undefined,
    isSelected: selectedAround(state, id) !== undefined,
  };
}

export const RowView = memo(function RowView({ id }: { id: string }): ReactElement {
  const { text, depth, isOpen, isSelected } = useSelector((state: State) => rowIn(state, id), shallowEqual);
  const commands = useContext(CommandsContext);
  const line = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const { dataset } = line.current!;
    if (dataset.renders && dataset.selected === String(isSelected))
      line.current!.animate({ backgroundColor: ["#ffe27a", "#ffe27a", "transparent"] }, 1200);
    dataset.renders = String(Number(dataset.renders ?? 0) + 1);
    dataset.selected = String(isSelected);
  });

  // React does not control the field, as it would move the caret and disturb an input method.
  const field = useRef<HTMLTextAreaElement>(null);
  useLayoutEffect(() => {
    if (field.current!.value !== text) field.current!.value = text;
  }, [text]);

  const onTyped = (): void => {
    const { value, selectionEnd } = field.current!;
    if (value.includes("\n")) field.current!.value = text;
    commands.type(id, value, selectionEnd);
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    const { key } = event;
    const [isVertical, withCtrl] = [key === "ArrowUp" || key === "ArrowDown", event.ctrlKey || event.metaKey];
    if (event.nativeEvent.isComposing) return;
    if (event.altKey && key.startsWith("Arrow")) commands.nudge(id, key);
    else if (key === "Tab") commands.nudge(id, event.shiftKey ? "ArrowLeft" : "ArrowRight");
    else if (isVertical && withCtrl && !event.shiftKey) commands.fold(id, key === "ArrowUp");
    else if (isVertical && (isSelected || leavesRow(field.current!, key)))
      commands.step(id, key === "ArrowUp" ? -1 : 1, event.shiftKey);
    else if (key === "Escape" && isSelected) commands.enter(id);
    else if (key === "Escape") document.getElementById("help")!.focus({ preventScroll: true });
    else if (key === "Enter") commands.addAfter(id);
    else if (key === "d" && withCtrl) commands.duplicate(id);
    else if (isSelected && (key === "Delete" || key === "Backspace")) commands.remove(id);
    else if (key === "Backspace" && !text && isOpen === undefined) commands.remove(id);
    else return;
    event.preventDefault();
  };
  const onPick = (event: MouseEvent): void => {
    if (event.shiftKey) commands.extendTo(id);
    else if (event.ctrlKey || event.metaKey) commands.toggle(id);
    else commands.selectOnly(id);
  };
  const onDragOver = (event: DragEvent<HTMLElement>): void => {
    const [side, place] = dropAt(event, id, isOpen === true);
    const fits = dragged !== undefined && commands.canMove(dragged, place);
    event.currentTarget.dataset.drop = fits ? side : "";
    if (fits) event.preventDefault();
  };
  const onDrop = (event: DragEvent<HTMLElement>): void => {
    event.preventDefault();
    event.currentTarget.dataset.drop = "";
    if (dragged) commands.move(dragged, dropAt(event, id, isOpen === true)[1]);
    dragged = undefined;
  };

  return (
    <div
      role="listitem"
      aria-level={depth}
      className={isSelected ? "line selected" : "line"}
      // Each level takes a share of the width, so that deep rows keep some.
      style={{ marginLeft: `${100 - 100 * 0.96 ** (depth - 1)}%` }}
      ref={line}
      onDragOver={onDragOver}
      onDrop={onDrop}
      onDragLeave={({ currentTarget }) => (currentTarget.dataset.drop = "")}
    >
      <button
        className="fold"
        aria-label="Rows inside"
        aria-expanded={isOpen}
        aria-keyshortcuts="Control+ArrowUp Control+ArrowDown"
        disabled={isOpen === undefined}
        tabIndex={-1}
        onMouseDown={(event) => event.preventDefault()}
        onClick={() => commands.fold(id, isOpen === true)}
      />
      <span
        className="handle"
        title="Click to select, drag to move"
        onClick={onPick}
        draggable
        onDragStart={(event) => event.dataTransfer.setData("application/x-row", (dragged = id))}
        onDragEnd={() => (dragged = undefined)}
      >
        ●
      </span>
      <div className="text" data-text={text}>
        <textarea
          id={id}
          rows={1}
          aria-label={isSelected ? "Selected row" : "Row"}
          ref={field}
          onKeyDown={onKeyDown}
          onInput={({ nativeEvent }) => nativeEvent.isComposing || onTyped()}
          // A change from another page would end the composition, and leave its letters behind.
          onCompositionStart={() => commands.keeper.hold?.(true)}
          onCompositionEnd={() => (onTyped(), commands.keeper.hold?.(false))}
          onFocus={() => commands.noteFocus(id)}
          onMouseDown={() => commands.enter(id)}
        />
      </div>
    </div>
  );
});
