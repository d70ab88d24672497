import type { Place } from "kindtree";
import { memo, useLayoutEffect, useRef, type DragEvent, type KeyboardEvent, type ReactElement } from "react";
import { added, moved, Outline, removed, store, typed, type Row } from "./store.js";

const { dispatch } = store;
const present = () => store.getState().history.present;

/** A drop target may not read the drag's data until the drop, but must say before that whether it accepts. */
let dragged: string | undefined;

/** Where Alt and an arrow key take a row. */
function placeFor(key: string, id: string): Place<Row> | undefined {
  const { previous, next, parent } = Outline.cursor(present(), id)!;
  if (key === "ArrowUp") return previous && { before: previous.node.id };
  if (key === "ArrowDown") return next && { after: next.node.id };
  if (key === "ArrowRight") return previous && { into: previous.node.id };
  return { after: parent!.node.id };
}

/** The top of a row means before it, the bottom after it, and the middle into it. */
function dropPlace({ currentTarget, clientY }: DragEvent, id: string): Place<Row> {
  const { top, height } = currentTarget.getBoundingClientRect();
  const share = (clientY - top) / height;
  return share < 0.3 ? { before: id } : share > 0.7 ? { after: id } : { into: id };
}

/** `memo` compares `node` by identity, so a row renders again only if it or a descendant has changed. */
export const RowView = memo(function RowView({ node }: { node: Row }): ReactElement {
  const { id, text, children } = node;
  const line = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const { dataset } = line.current!;
    if (dataset.renders)
      line.current!.animate({ backgroundColor: ["#ffe27a", "#ffe27a", "transparent"] }, 1200);
    dataset.renders = String(Number(dataset.renders ?? 0) + 1);
  });

  const duplicate = () => dispatch(added({ node: Outline.duplicate(node), after: id }));
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.nativeEvent.isComposing) return;
    if (event.altKey && event.key.startsWith("Arrow")) {
      const place = placeFor(event.key, id);
      if (place) dispatch(moved({ id, place }));
    } else if (event.key === "Enter") dispatch(added({ node: Outline.make.row(), after: id }));
    else if (event.key === "d" && (event.ctrlKey || event.metaKey)) duplicate();
    else if (event.key === "Backspace" && !text && !children.length) dispatch(removed(id));
    else return;
    event.preventDefault();
  };
  const onDragOver = (event: DragEvent<HTMLElement>): void => {
    const place = dropPlace(event, id);
    const fits = dragged !== undefined && Outline.canMove(present(), dragged, place);
    event.currentTarget.dataset.drop = fits ? Object.keys(place)[0] : "";
    if (fits) event.preventDefault();
  };
  const onDrop = (event: DragEvent<HTMLElement>): void => {
    event.preventDefault();
    event.currentTarget.dataset.drop = "";
    if (dragged) dispatch(moved({ id: dragged, place: dropPlace(event, id) }));
    dragged = undefined;
  };

  return (
    <li>
      <div
        className="line"
        ref={line}
        onDragOver={onDragOver}
        onDrop={onDrop}
        onDragLeave={({ currentTarget }) => (currentTarget.dataset.drop = "")}
      >
        <span
          className="handle"
          title="Drag to move"
          draggable
          onDragStart={(event) => event.dataTransfer.setData("application/x-row", (dragged = id))}
          onDragEnd={() => (dragged = undefined)}
        >
          ●
        </span>
        <input
          id={id}
          aria-label="Row"
          value={text}
          onKeyDown={onKeyDown}
          onChange={({ target }) => dispatch(typed({ id, text: target.value }))}
        />
        <button onClick={duplicate}>Duplicate</button>
        <button onClick={() => dispatch(removed(id))}>Delete</button>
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
