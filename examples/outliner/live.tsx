import { configureStore } from "@reduxjs/toolkit";
import { bind } from "kindtree/loro";
import { LoroAdaptor } from "loro-adaptors/loro";
import { LoroDoc, UndoManager } from "loro-crdt";
import { LoroWebsocketClient } from "loro-websocket/client";
import { useSyncExternalStore, type ReactElement } from "react";
import { Commands, type Keeper } from "./commands.js";
import { applied, Outline, trip, type Row } from "./outline.js";
import { Page, start } from "./page.js";
import { selection } from "./selection.js";

const { url, key } = await (await fetch("settings.json")).json();
const doc = new LoroDoc();
const client = new LoroWebsocketClient({ url, reconnect: { maxDelayMs: 2000 } });
await client.waitConnected();
const room = await client.join({
  roomId: "outline",
  crdtAdaptor: new LoroAdaptor(doc),
  auth: new TextEncoder().encode(key),
});
await room.waitForReachingServerVersion();

const live = bind(Outline, doc, { initial: trip });
const history = new UndoManager(doc, {});

let typingIn: string | undefined;
const keeper: Keeper = {
  tree: live.get,
  apply(edit) {
    const row = edit.type === "typed" ? edit.id : undefined;
    history.setMergeInterval(row && row === typingIn ? 5000 : 0);
    typingIn = row;
    live.update((tree) => applied(tree, edit));
  },
  undo: () => void ((typingIn = undefined), history.undo()),
  redo: () => void ((typingIn = undefined), history.redo()),
};

/** A merge can hide a row: one that was added to a row which someone else was deleting, for example. */
function HiddenRows(): ReactElement[] {
  const restore = (row: Row) => keeper.apply({ type: "added", rows: [row], place: { into: [] } });
  return useSyncExternalStore(live.subscribe, live.conflicts).map((conflict) => (
    <div className="hidden-row" key={conflict.id}>
      {conflict.type === "orphan" && Outline.is(conflict.value, "row") ? (
        <>
          <span>“{conflict.value.text}” was in a row that someone deleted.</span>
          <button onClick={restore.bind(null, conflict.value)}>Restore</button>
        </>
      ) : (
        <span>A merge hid something ({conflict.type}).</span>
      )}
      <button onClick={() => live.dismiss(conflict.id)}>Dismiss</button>
    </div>
  ));
}

const onStatus = (listener: () => void) => client.onStatusChange(listener);

function App(): ReactElement {
  const tree = useSyncExternalStore(live.subscribe, live.get);
  const status = useSyncExternalStore(onStatus, () => client.getStatus());
  return (
    <Page tree={tree} canUndo={history.canUndo()} canRedo={history.canRedo()}>
      <HiddenRows />
      <p>
        <label>
          <input
            type="checkbox"
            onChange={({ target }) => (target.checked ? client.close() : client.connect().catch(() => {}))}
          />{" "}
          Work offline
        </label>{" "}
        (<output>{status}</output>). Open this page twice, and edit in both.
      </p>
    </Page>
  );
}

start(new Commands(keeper, configureStore({ reducer: { selection } })), <App />);
