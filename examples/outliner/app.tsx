import type { ReactElement } from "react";
import { useSelector } from "react-redux";
import { Commands } from "./commands.js";
import { Page, start } from "./page.js";
import { keeper, store, type State } from "./store.js";

function App(): ReactElement {
  const { past, present, future } = useSelector((state: State) => state.history);
  return <Page tree={present} canUndo={past.length > 0} canRedo={future.length > 0} />;
}

start(new Commands(keeper, store), <App />);
