import { useContext, useLayoutEffect, type ReactElement, type ReactNode } from "react";
import { createRoot } from "react-dom/client";
import { Provider, useSelector } from "react-redux";
import { CommandsContext, type Commands } from "./commands.js";
import type { Root } from "./outline.js";
import { Rows } from "./row.js";
import type { Selection } from "./selection.js";

interface Props {
  tree: Root;
  canUndo: boolean;
  canRedo: boolean;
  children?: ReactNode;
}

export function Page({ tree, canUndo, canRedo, children }: Props): ReactElement {
  const { keeper } = useContext(CommandsContext);
  const focus = useSelector((state: { selection: Selection }) => state.selection.focus);
  useLayoutEffect(() => document.getElementById(focus.id ?? keeper.tree().children[0].id)?.focus(), [focus]);
  return (
    <>
      <header>
        <h1>Outliner</h1>
        <button disabled={!canUndo} onClick={() => keeper.undo()}>
          Undo
        </button>
        <button disabled={!canRedo} onClick={() => keeper.redo()}>
          Redo
        </button>
      </header>
      <Rows rows={tree.children} />
      {children}
      <p>
        Rows that render again light up. To select rows, click their bullets with <kbd>Ctrl</kbd> or{" "}
        <kbd>Shift</kbd>, or press <kbd>Shift</kbd> and an arrow. To move them, drag a bullet, or press{" "}
        <kbd>Alt</kbd> and an arrow. <kbd>Enter</kbd> adds a row, <kbd>Ctrl D</kbd> duplicates,{" "}
        <kbd>Delete</kbd> deletes a selection, and <kbd>Ctrl Z</kbd> undoes.
      </p>
    </>
  );
}

export function start(commands: Commands, app: ReactElement): void {
  document.addEventListener("keydown", (event) => {
    if (event.key.toLowerCase() !== "z" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    commands.keeper[event.shiftKey ? "redo" : "undo"]();
  });
  createRoot(document.querySelector("main")!).render(
    <Provider store={commands.store}>
      <CommandsContext value={commands}>{app}</CommandsContext>
    </Provider>,
  );
}
