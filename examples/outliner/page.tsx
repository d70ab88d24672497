// The page around the rows: buttons, warnings and help.
import { useContext, type ReactElement, type ReactNode } from "react";
import { createRoot } from "react-dom/client";
import { Provider, useSelector } from "react-redux";
import { watchCaret } from "./caret.js";
import { CommandsContext, type Commands } from "./commands.js";
import { Outline } from "./outline.js";
import { Rows } from "./rows.js";
import { treeIn, type State } from "./state.js";

interface Props {
  canUndo: boolean;
  canRedo: boolean;
  children?: ReactNode;
}

export function Page({ canUndo, canRedo, children }: Props): ReactElement {
  const commands = useContext(CommandsContext);
  const warnings = useSelector((state: State) => state.warnings);
  const inRow = (command: (id: string) => void) => () => {
    const state = commands.store.getState();
    const id = state.selection.current;
    if (id !== undefined && Outline.get(treeIn(state), id)) command(id);
  };
  return (
    <>
      {/* A button must not take the caret from its row. */}
      <header onMouseDown={(event) => event.preventDefault()}>
        <h1>Outliner</h1>
        <button disabled={!canUndo} onClick={() => commands.travel("undo")}>
          Undo
        </button>
        <button disabled={!canRedo} onClick={() => commands.travel("redo")}>
          Redo
        </button>
        <button onClick={inRow((id) => commands.nudge(id, "ArrowLeft"))}>Outdent</button>
        <button onClick={inRow((id) => commands.nudge(id, "ArrowRight"))}>Indent</button>
        <button onClick={inRow((id) => commands.duplicate(id))}>Duplicate</button>
        <button onClick={inRow((id) => commands.remove(id))}>Delete</button>
        {Object.entries(warnings).map(
          ([source, text]) =>
            text && (
              <div role="alert" key={source}>
                {text}
              </div>
            ),
        )}
      </header>
      <Rows />
      {children}
      <p id="help" tabIndex={-1}>
        Rows that render again light up. <kbd>Enter</kbd> adds a row, <kbd>Tab</kbd> and <kbd>Shift Tab</kbd>{" "}
        indent and outdent, <kbd>Ctrl ↑</kbd> and <kbd>Ctrl ↓</kbd> fold and unfold, <kbd>Ctrl D</kbd>{" "}
        duplicates, and <kbd>Ctrl Z</kbd> and <kbd>Ctrl Y</kbd> undo and redo. To select rows, click their
        bullets with <kbd>Ctrl</kbd> or <kbd>Shift</kbd>, or press <kbd>Shift</kbd> and an arrow. To move
        them, drag a bullet, or press <kbd>Alt</kbd> and an arrow. <kbd>Delete</kbd> deletes a selection.{" "}
        <kbd>Esc</kbd> leaves the outline.
      </p>
    </>
  );
}

export function start(commands: Commands, app: ReactElement): void {
  watchCaret();
  commands.focus();
  document.addEventListener("keydown", (event) => {
    const key =
      (event.ctrlKey || event.metaKey) && !event.altKey && !event.isComposing && event.key.toLowerCase();
    if (key !== "z" && key !== "y") return;
    event.preventDefault();
    commands.travel(key === "y" || event.shiftKey ? "redo" : "undo");
  });
  createRoot(document.querySelector("main")!).render(
    <Provider store={commands.store}>
      <CommandsContext value={commands}>{app}</CommandsContext>
    </Provider>,
  );
}
