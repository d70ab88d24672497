// The outliner for one person.
import type { ReactElement } from "react";
import { useSelector } from "react-redux";
import { Commands } from "./commands.js";
import { Page, start } from "./page.js";
import { keeper, store, type StoreState } from "./store.js";

function App(): ReactElement {
  const canUndo = useSelector(({ history }: StoreState) => history.past.length > 0);
  const canRedo = useSelector(({ history }: StoreState) => history.future.length > 0);
  return (
    <>
      <Page canUndo={canUndo} canRedo={canRedo} />
      <p>
        {location.search ? <a href="/">Back to your outline</a> : <a href="?rows=100000">Try 100,000 rows</a>}
      </p>
    </>
  );
}

start(new Commands(keeper, store), <App />);
