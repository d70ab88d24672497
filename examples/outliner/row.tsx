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
import { CommandsContext } from "./commands.js";
import type { Row } from "./outline.js";
import type { Selection } from "./selection.js";

/** A drop target may not read the drag's data until the drop, but must say before that whether it accepts. */
let dragged: string | undefined;

/** The top of a row means before it, the bottom after it, and the middle into it. */
function dropPlace({ currentTarget, clientY }: DragEvent, id: string): Place<Row> {
  const { top, height } = currentTarget.getBoundingClientRect();
  const share = (clientY - top) / height;
  return share < 0.3 ? { before: id } : share > 0.7 ? { after: id } : { into: id };
}

/** Changes only what differs, so that the caret keeps its place while someone else types in the row. */
function retype(input: HTMLInputElement, text: string): void {
  const { value } = input;
  let [start, end] = [0, value.length];
  while (start < end && value[start] === text[start]) start++;
  const grown = text.length - value.length;
  while (end > start && end + grown > start && value[end - 1] === text[end + grown - 1]) end--;
  input.setRangeText(text.slice(start, end + grown), start, end, "preserve");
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

  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => retype(input.current!, text), [text]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const { key } = event;
    if (event.nativeEvent.isComposing) return;
    if (event.altKey && key.startsWith("Arrow")) commands.nudge(id, key);
    else if (key === "ArrowUp" || key === "ArrowDown")
      commands.step(id, key === "ArrowUp" ? -1 : 1, event.shiftKey);
    else if (key === "Escape") commands.enter(id);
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
    const place = dropPlace(event, id);
    const fits = dragged !== undefined && commands.canMove(dragged, place);
    event.currentTarget.dataset.drop = fits ? Object.keys(place)[0] : "";
    if (fits) event.preventDefault();
  };
  const onDrop = (event: DragEvent<HTMLElement>): void => {
    event.preventDefault();
    event.currentTarget.dataset.drop = "";
    if (dragged) commands.move(dragged, dropPlace(event, id));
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
        <input
          id={id}
          aria-label={isSelected ? "Selected row" : "Row"}
          ref={input}
          defaultValue={text}
          onKeyDown={onKeyDown}
          onChange={({ target }) => commands.type(id, target.value)}
          onMouseDown={() => commands.enter(id)}
        />
        <button onClick={() => commands.duplicate(id)}>Duplicate</button>
        <button onClick={() => commands.remove(id)}>Delete</button>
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
