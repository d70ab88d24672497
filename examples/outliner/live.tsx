// The outliner for several people. Loro keeps the outline, its folds and its undo steps.
import { configureStore, createSlice, type PayloadAction } from "@reduxjs/toolkit";
import { bind } from "kindtree/loro";
import { LoroDoc, UndoManager, type Delta, type TreeID } from "loro-crdt";
import { useSyncExternalStore, type ReactElement } from "react";
import { useSelector } from "react-redux";
import { caretBefore, caretNow, fieldOf, putCaret, type Caret } from "./caret.js";
import { Commands, type Keeper } from "./commands.js";
import { connect, type Status } from "./connection.js";
import { keepCopy } from "./offline.js";
import { applied, Outline, trip, type Root, type Row } from "./outline.js";
import { Page, start } from "./page.js";
import { selection } from "./selection.js";
import { NO_CHECKS, treeIn } from "./state.js";
import { CANNOT_STORE, warned, warnings } from "./warnings.js";

const { actions, reducer: status } = createSlice({
  name: "status",
  initialState: "connecting" as Status,
  reducers: { changed: (_, { payload }: PayloadAction<Status>) => payload },
});
// The store holds only the present, for the rows to subscribe to.
const latest = createSlice({
  name: "history",
  initialState: { present: trip },
  reducers: { changed: (_, { payload: present }: PayloadAction<Root>) => ({ present }) },
});
const store = configureStore({
  reducer: { history: latest.reducer, selection, status, warnings },
  middleware: (defaults) => defaults(NO_CHECKS),
});

function onStatus(status: Status): void {
  const refusal = "The server refuses this page, so your edits stay in this browser. Reload to try again.";
  store.dispatch(actions.changed(status));
  store.dispatch(warned({ server: status === "refused" ? refusal : undefined }));
}

const askServer = async () => (await fetch("settings.json")).json();
const settings = await askServer();
// Loro's protocol has no word for a failed save.
const checkDisk = async () => store.dispatch(warned({ disk: (await askServer()).warning }));
setInterval(() => checkDisk().catch(() => {}), 1000);

const doc = new LoroDoc();
const cannotStore = () => store.dispatch(warned({ browser: CANNOT_STORE }));
await keepCopy(doc, settings.name, cannotStore).catch(cannotStore);
let connection = connect(doc, settings, onStatus);
// On a first visit, give the server a moment, or the page would flash the sample outline.
if (doc.opCount() === 0) await Promise.race([connection.synced, new Promise((end) => setTimeout(end, 3000))]);

const live = bind(Outline, doc, { initial: trip });
const publish = () => store.dispatch(latest.actions.changed(live.get()));
live.subscribe(publish);
publish();

let popped: Caret | undefined;
const history = new UndoManager(doc, {
  onPush: () => ({ value: caretBefore() ?? null, cursors: [] }),
  onPop: (_, { value }) => (popped = (value ?? undefined) as Caret | undefined),
});

let typingIn: string | undefined;
const keeper: Keeper = {
  apply(edit) {
    const caret = edit.type === "typed" ? { id: edit.id, field: "text", offset: edit.offset } : undefined;
    history.setMergeInterval(caret && caret.id === typingIn ? 5000 : 0);
    typingIn = caret?.id;
    live.update((tree) => applied(tree, edit), { caret });
  },
  travel(direction) {
    typingIn = popped = undefined;
    history[direction]();
    return popped;
  },
  hold: (isHolding) => connection.hold(isHolding),
};

/** Where an offset is after a change. It stays before what is inserted right at it, next to what its user typed. */
function shifted(offset: number, delta: Delta<string>[]): number {
  let at = 0;
  for (const { retain = 0, insert = "", delete: count = 0 } of delta) {
    if (at >= offset) break;
    offset += insert.length - Math.min(count, offset - at);
    at += retain + insert.length;
  }
  return offset;
}

// Two strings do not say whose space is whose, so the caret follows Loro's own account of another's typing.
doc.subscribe(({ by, events }) => {
  const caret = by === "import" && caretNow();
  for (const { path, diff } of events) {
    if (!caret || diff.type !== "text") continue;
    const id = doc
      .getTree("kindtree")
      .getNodeByID(path[1] as TreeID)
      ?.data.get('["id"]');
    const row = id === JSON.stringify(caret.id) && Outline.get(live.get(), caret.id, "row");
    if (!row) continue;
    fieldOf(row.id)!.value = row.text;
    const [start, end] = [caret.start, caret.end].map((offset) => shifted(offset, diff.diff));
    putCaret({ id: row.id, start, end });
  }
});

/** A merge can hide a row: one that was added to a row which someone else was deleting, for example. */
function HiddenRows(): ReactElement[] {
  const restore = (row: Row) => keeper.apply({ type: "added", rows: [row], place: { into: [] } });
  return useSyncExternalStore(live.subscribe, live.conflicts).map((conflict, at) => (
    <div className="hidden-row" key={at}>
      {conflict.type === "orphan" && Outline.is(conflict.value, "row") ? (
        <>
          <span>“{conflict.value.text}” lost its place through someone’s delete or undo.</span>
          <button onClick={restore.bind(null, conflict.value)}>Restore</button>
        </>
      ) : (
        <span>A merge hid something ({conflict.type}).</span>
      )}
      <button onClick={() => live.dismiss(conflict.id)}>Dismiss</button>
    </div>
  ));
}

function setOffline(isOffline: boolean): void {
  if (isOffline) connection.close();
  else connection = connect(doc, settings, onStatus);
}

function App(): ReactElement {
  useSelector(treeIn); // Loro does not tell when `canUndo` changes, so ask it after each change.
  const status = useSelector((state: { status: Status }) => state.status);
  return (
    <Page canUndo={history.canUndo()} canRedo={history.canRedo()}>
      <HiddenRows />
      <p>
        <label>
          <input type="checkbox" onChange={({ target }) => setOffline(target.checked)} /> Work offline
        </label>{" "}
        (<output>{status}</output>). Open this page twice, and edit in both.
      </p>
    </Page>
  );
}

start(new Commands(keeper, store), <App />);
