// What Loro's interface leaves to its caller: freeing handles, and knowing which calls are safe just now.

import type { LoroDoc, LoroEventBatch } from "loro-crdt";
import { isObject } from "../value/object";

/**
 * Lends a value that Loro gave, and frees it if it is a handle. Each handle keeps its whole document in
 * WebAssembly's memory, of which the garbage collector knows nothing.
 */
export function using<Handle, R>(handle: Handle, use: (handle: Handle) => R): R {
  try {
    return use(handle);
  } finally {
    if (isHandle(handle)) handle.free();
  }
}

function isHandle(value: unknown): value is { free(): void } {
  return isObject(value) && typeof value.free === "function";
}

/** The handles that events have brought of a tree's new texts. All subscribers get the same ones, so they are freed only at the end. */
export class EventHandles {
  private readonly handles: WeakRef<{ free(): void }>[] = [];

  constructor(private readonly name: string) {}

  add({ events }: LoroEventBatch): void {
    for (const { path, diff } of events)
      if (path[0] === this.name && diff.type === "map")
        for (const value of Object.values<unknown>(diff.updated))
          if (isHandle(value)) this.handles.push(new WeakRef(value));
  }

  free(): void {
    for (const handle of this.handles.splice(0)) {
      try {
        handle.deref()?.free();
      } catch {
        // Another subscriber has freed it.
      }
    }
  }
}

/**
 * Whether a document has operations that are not committed: none, some in an `"open"` transaction, or some that it
 * is `"committing"`, as in a pre-commit hook. There Loro panics on any call that needs the transaction, even
 * `getPendingTxnLength`.
 */
export function commitState(doc: LoroDoc): "committed" | "open" | "committing" {
  const [latest, other] = doc.frontiers();
  if (other || latest?.peer !== doc.peerIdStr) return "committed";
  // The history lacks an operation until its commit has ended.
  const change = doc.getChangeAtLamport(latest.peer, 2 ** 31 - 1);
  if (change && change.counter + change.length > latest.counter) return "committed";
  if (doc.memoryStats().uncommittedTxnBytes > 0) return "open";
  const isTrimmed = using(doc.shallowSinceVV(), (since) => (since.get(latest.peer) ?? 0) > latest.counter);
  return isTrimmed ? "committed" : "committing";
}
