import { useLayoutEffect, type ReactElement } from "react";
import { createRoot } from "react-dom/client";
import { Provider, useSelector } from "react-redux";
import { Rows } from "./row.js";
import { redone, store, undone, type State } from "./store.js";

function App(): ReactElement {
  const { past, present, future } = useSelector((state: State) => state.history);
  const focus = useSelector((state: State) => state.focus);
  useLayoutEffect(() => document.getElementById(focus.id)?.focus(), [focus]);
  return (
    <>
      <header>
        <h1>Outliner</h1>
        <button disabled={!past.length} onClick={() => store.dispatch(undone())}>
          Undo
        </button>
        <button disabled={!future.length} onClick={() => store.dispatch(redone())}>
          Redo
        </button>
      </header>
      <Rows rows={present.children} />
      <p>
        Rows that render again light up. Drag a bullet, or press <kbd>Alt</kbd> and an arrow, to move a row.{" "}
        <kbd>Enter</kbd> adds one, <kbd>Ctrl D</kbd> duplicates, and <kbd>Ctrl Z</kbd> undoes.
      </p>
    </>
  );
}

document.addEventListener("keydown", (event) => {
  if (event.key.toLowerCase() !== "z" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  store.dispatch(event.shiftKey ? redone() : undone());
});

createRoot(document.querySelector("main")!).render(
  <Provider store={store}>
    <App />
  </Provider>,
);
