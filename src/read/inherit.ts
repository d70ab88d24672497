// `inherit`: a value for each node, which flows down to it from its ancestors.
//
// A value is kept on its cursor, and a traversal's cursors share those of their ancestors. So a handler runs
// once for each child, and no tree is kept alive. To write to each cursor would take longer than the walk, so
// the value of a leaf is kept by its parent, and only until another child is asked about.

import type { Schema } from "../shape/schema";
import type { Cursor } from "./cursor";
import { handlerFinder } from "./table";

/** A cursor's value for one call of `inherit`, with a link to those for other calls. */
interface Entry {
  readonly owner: object;
  readonly next: Entry | undefined;
  readonly value: unknown;
  readonly handler: ((value: unknown, node: unknown, child: Cursor) => unknown) | undefined;
  /** The child that was last asked about, and its value. */
  child: Cursor | undefined;
  childValue: unknown;
}

const ENTRIES = /* @__PURE__ */ Symbol();

type Noted = Cursor & { [ENTRIES]?: Entry };

/** Gives the function from a cursor to its value. */
export function inheritor(schema: Schema, seed: unknown, table: unknown): (cursor: Cursor) => unknown {
  const handlerOf = handlerFinder(schema, table);

  function find(cursor: Noted): Entry | undefined {
    let entry = cursor[ENTRIES];
    while (entry !== undefined && entry.owner !== find) entry = entry.next;
    return entry;
  }

  function add(above: Entry | undefined, cursor: Noted): Entry {
    const value = above ? valueBelow(above, cursor) : seed;
    const handler = handlerOf(cursor.node);
    const entry = {
      owner: find,
      next: cursor[ENTRIES],
      value,
      handler,
      child: undefined,
      childValue: undefined,
    };
    // A store may have frozen the cursor.
    if (Object.isExtensible(cursor)) cursor[ENTRIES] = entry;
    return entry;
  }

  /** The entry of a cursor, after those of the ancestors that lack one. */
  function entryOf(cursor: Cursor | undefined): Entry {
    const line: Cursor[] = [];
    let entry: Entry | undefined;
    for (; cursor && !(entry = find(cursor)); cursor = cursor.parent) line.push(cursor);
    while (line.length > 0) entry = add(entry, line.pop()!);
    return entry!;
  }

  return (cursor) => {
    const { parent } = cursor;
    if (!parent || cursor.kind.slots.length > 0) return entryOf(cursor).value;
    return valueBelow(find(parent) ?? entryOf(parent), cursor);
  };
}

function valueBelow(entry: Entry, child: Cursor): unknown {
  const { value, handler } = entry;
  if (!handler) return value;
  if (entry.child !== child) {
    entry.childValue = handler(value, child.parent!.node, child);
    entry.child = child;
  }
  return entry.childValue;
}
