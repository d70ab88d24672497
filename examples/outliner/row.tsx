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
import { useSelector } from "react-redux";
import { caretNow, putCaret, type Caret } from "./caret.js";
import { CommandsContext } from "./commands.js";
import type { Row } from "./outline.js";
import type { Selection } from "./selection.js";

/** A drop target may not read the drag's data until the drop, but must say before that whether it accepts. */
let dragged: string | undefined;

/** The caret of a row that is being unmounted. If the row has only moved to another parent, it takes that back. */
let dropped: Caret | undefined;

/** The top of a row means before it, the middle into it, and the bottom just below it, which is above its children. */
function dropAt({ currentTarget, clientY }: DragEvent, { id, children }: Row): [string, Place<Row>] {
  const { top, height } = currentTarget.getBoundingClientRect();
  const share = (clientY - top) / height;
  if (share < 0.3) return ["before", { before: id }];
  if (share <= 0.7) return ["into", { into: id }];
  return ["after", children.length > 0 ? { into: id, index: 0 } : { after: id }];
}

/** In a text that wraps, an arrow goes through its lines before it leaves the row. */
function leavesRow(field: HTMLTextAreaElement, key: string): boolean {
  const wraps = field.clientHeight > 1.5 * parseFloat(getComputedStyle(field).lineHeight);
  return (
    !wraps || (key === "ArrowUp" ? field.selectionStart === 0 : field.selectionEnd === field.value.length)
  );
}

/** `memo` compares `node` by identity, so a row renders again only if it or a descendant has changed, or it is selected. */
export const RowView = memo(function RowView({ node }: { node: Row }): ReactElement {
  const { id, text, children } = node;
  const commands = useContext(CommandsContext);
  const isSelected = useSelector((state: { selection: Selection }) => state.selection.ids.includes(id));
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
  useLayoutEffect(() => {
    if (dropped?.id === id && document.activeElement === document.body) putCaret(dropped);
    return () => void (caretNow()?.id === id && (dropped = caretNow()));
  }, [id]);

  const onTyped = (): void => {
    const { value, selectionEnd } = field.current!;
    if (value.includes("\n")) field.current!.value = text;
    commands.type(id, value, selectionEnd);
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    const { key } = event;
    if (event.nativeEvent.isComposing) return;
    if (event.altKey && key.startsWith("Arrow")) commands.nudge(id, key);
    else if (key === "Tab") commands.nudge(id, event.shiftKey ? "ArrowLeft" : "ArrowRight");
    else if ((key === "ArrowUp" || key === "ArrowDown") && (isSelected || leavesRow(field.current!, key)))
      commands.step(id, key === "ArrowUp" ? -1 : 1, event.shiftKey);
    else if (key === "Escape" && isSelected) commands.enter(id);
    else if (key === "Escape") document.getElementById("help")!.focus({ preventScroll: true });
    else if (key === "Enter") commands.addAfter(id);
    else if (key === "d" && (event.ctrlKey || event.metaKey)) commands.duplicate(id);
    else if (isSelected && (key === "Delete" || key === "Backspace")) commands.remove(id);
    else if (key === "Backspace" && !text && !children.length) commands.remove(id);
    else return;
    event.preventDefault();
  };
  const onPick = (event: MouseEvent): void => {
    if (event.shiftKey) commands.extendTo(id);
    else if (event.ctrlKey || event.metaKey) commands.toggle(id);
    else commands.selectOnly(id);
  };
  const onDragOver = (event: DragEvent<HTMLElement>): void => {
    const [side, place] = dropAt(event, node);
    const fits = dragged !== undefined && commands.canMove(dragged, place);
    event.currentTarget.dataset.drop = fits ? side : "";
    if (fits) event.preventDefault();
  };
  const onDrop = (event: DragEvent<HTMLElement>): void => {
    event.preventDefault();
    event.currentTarget.dataset.drop = "";
    if (dragged) commands.move(dragged, dropAt(event, node)[1]);
    dragged = undefined;
  };

  return (
    <li className={isSelected ? "selected" : undefined}>
      <div
        className="line"
        ref={line}
        onDragOver={onDragOver}
        onDrop={onDrop}
        onDragLeave={({ currentTarget }) => (currentTarget.dataset.drop = "")}
      >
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
            onMouseDown={() => commands.enter(id)}
          />
        </div>
      </div>
      {children.length > 0 && <Rows rows={children} />}
    </li>
  );
});

export function Rows({ rows }: { rows: readonly Row[] }): ReactElement {
  return (
    <ul>
      {rows.map((row) => (
        <RowView key={row.id} node={row} />
      ))}
    </ul>
  );
}
