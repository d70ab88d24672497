// Keeps a copy of a Loro document in the browser, so that edits made offline outlive a reload.
import { createStore, delMany, entries, set } from "idb-keyval";
import type { LoroDoc } from "loro-crdt";

/** Loads the copy, and then adds each change to it. Each has a key of its own, as several tabs write at once. */
export async function keepCopy(doc: LoroDoc, name: string, onError: () => void): Promise<void> {
  const store = createStore(name, "changes");
  const add = (bytes: Uint8Array) => set(crypto.randomUUID(), bytes, store);
  for (const [key, text] of Object.entries<string>(localStorage)) {
    if (!key.startsWith(name)) continue;
    await add(Uint8Array.from(JSON.parse(text)));
    localStorage.removeItem(key);
  }
  const stored = await entries<string, Uint8Array>(store);
  doc.importBatch(stored.map(([, bytes]) => bytes));

  let from = doc.oplogVersion();
  const unstored = new Set<Uint8Array>();
  doc.subscribe(() => {
    const bytes = doc.export({ mode: "update", from });
    from = doc.oplogVersion();
    unstored.add(bytes);
    add(bytes).then(() => unstored.delete(bytes), onError);
  });
  // A page that closes abandons its writes to IndexedDB. localStorage is small, but writes at once.
  const flush = (event: Event): void => {
    try {
      for (const bytes of unstored) localStorage.setItem(name + crypto.randomUUID(), `[${bytes}]`);
      unstored.clear();
    } catch {
      event.preventDefault();
    }
  };
  for (const type of ["beforeunload", "pagehide"]) addEventListener(type, flush);

  if (stored.length < 2) return;
  await add(doc.export({ mode: "snapshot" }));
  await delMany(
    stored.map(([key]) => key),
    store,
  );
}
