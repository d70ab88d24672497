// Keeps a copy of a Loro document in the browser, so that edits made offline outlive a reload.
import { createStore, delMany, entries, set } from "idb-keyval";
import type { LoroDoc } from "loro-crdt";

/** Loads the copy, and then adds each change to it. Each has a key of its own, as several tabs write at once. */
export async function keepCopy(doc: LoroDoc, name: string, onError: () => void): Promise<void> {
  const store = createStore(name, "changes");
  const add = (bytes: Uint8Array) => set(crypto.randomUUID(), bytes, store);
  const stored = await entries<string, Uint8Array>(store);
  doc.importBatch(stored.map(([, bytes]) => bytes));

  let from = doc.oplogVersion();
  let unstored = 0;
  doc.subscribe(() => {
    unstored++;
    add(doc.export({ mode: "update", from })).then(() => unstored--, onError);
    from = doc.oplogVersion();
  });
  addEventListener("beforeunload", (event) => unstored > 0 && event.preventDefault());

  if (stored.length < 2) return;
  await add(doc.export({ mode: "snapshot" }));
  await delMany(
    stored.map(([key]) => key),
    store,
  );
}
