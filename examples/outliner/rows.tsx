// The list of rows. Only those on or near the screen are in the page, and margins stand in for the rest.
import { useEffect, useLayoutEffect, useRef, useState, type ReactElement } from "react";
import { flushSync } from "react-dom";
import { shallowEqual, useSelector } from "react-redux";
import { fieldOf, putCaret } from "./caret.js";
import { lineOf, lines } from "./lines.js";
import { Outline } from "./outline.js";
import { RowView } from "./row.js";
import { treeIn, type State } from "./state.js";

/** The height in pixels of a row whose text does not wrap. A row that is not in the page counts as that. */
const HEIGHT = 28;

/** How many lines are kept beyond each edge of the screen. */
const SPARE = 20;

const linesOnScreen = (): number => Math.ceil(innerHeight / HEIGHT);
const boxOf = (element: Element): DOMRect => element.getBoundingClientRect();
const isOnScreen = (element: Element): boolean =>
  boxOf(element).bottom > 0 && boxOf(element).top < innerHeight;

/** The lines to have in the page, `to` left out. They follow the screen as it scrolls. */
function useWindow(total: number) {
  const list = useRef<HTMLDivElement>(null);
  const [top, setTop] = useState(0);
  const [count, setCount] = useState(linesOnScreen);

  useEffect(() => {
    // Heights differ, so the line is taken from a row on the screen, the caret's if possible. After a jump there is none.
    function follow(): void {
      const all = (selector: string) => [...list.current!.querySelectorAll<HTMLElement>(selector)];
      const seen = all("[data-line]:focus-within").find(isOnScreen) ?? all("[data-line]").find(isOnScreen);
      const before = boxOf(seen ?? list.current!).top;
      const line = seen ? Number(seen.dataset.line) - Math.max(0, before) / HEIGHT : -before / HEIGHT;
      flushSync(() => {
        setTop(Math.floor(line));
        setCount(linesOnScreen());
      });
      // A tall row that came or went above it must not move it.
      const shift = seen?.isConnected ? boxOf(seen).top - before : 0;
      if (Math.abs(shift) >= 1) scrollBy(0, shift);
    }
    const frame = requestAnimationFrame(follow);
    for (const type of ["scroll", "resize"]) addEventListener(type, follow);
    return () => {
      cancelAnimationFrame(frame);
      for (const type of ["scroll", "resize"]) removeEventListener(type, follow);
    };
  });

  const first = Math.min(top, total - count);
  return { list, from: Math.max(0, first - SPARE), to: Math.max(0, first) + count + SPARE };
}

/** The line of each row to show, by its id. Typing changes none, so it does not render the list. */
function linesToShow(state: State, from: number, to: number, dragged?: string): Record<string, number> {
  const tree = treeIn(state);
  // A row that left the page would lose the caret or the drag. So it stays, even if someone else folds it away.
  const kept = [state.selection.current, dragged].filter((id) => id !== undefined);
  return Object.fromEntries([
    ...lines.between(tree, from, to).map(({ cursor, start }) => [cursor.node.id, start]),
    ...kept.filter((id) => Outline.get(tree, id)).map((id) => [id, lineOf(tree, id)]),
  ]);
}

export function Rows(): ReactElement {
  const total = useSelector((state: State) => lines.total(treeIn(state)));
  const { list, from, to } = useWindow(total);
  const [dragged, setDragged] = useState<string>();
  const shown = useSelector((state: State) => linesToShow(state, from, to, dragged), shallowEqual);
  const rows = Object.entries(shown).sort(([, a], [, b]) => a - b);
  const gap = (above: number, below: number): number => Math.max(0, below - above - 1) * HEIGHT;

  const focus = useSelector((state: State) => state.selection.focus);
  useLayoutEffect(() => {
    if (!focus) return;
    putCaret(focus);
    fieldOf(focus.id)?.scrollIntoView({ block: "nearest" });
  }, [focus]);

  return (
    <div role="list" ref={list} onDragEnd={() => setDragged(undefined)}>
      {rows.map(([id, line], at) => (
        <div
          key={id}
          data-line={line}
          onDragStart={() => setDragged(id)}
          style={{
            marginTop: gap(rows[at - 1]?.[1] ?? -1, line),
            marginBottom: at === rows.length - 1 ? gap(line, total) : 0,
            // A row that is kept far away must not push the others from their places.
            height: line < from || line >= to ? HEIGHT : undefined,
          }}
        >
          <RowView id={id} />
        </div>
      ))}
    </div>
  );
}
