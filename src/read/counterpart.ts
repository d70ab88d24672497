// From the cursors of one tree to those at the same places in another, such as a draft and its snapshot.

import { partUnder, type Cursor } from "./cursor";

/**
 * Gives the function from a cursor to its counterpart, if the other tree has that place. `rootFor` gives the
 * counterpart of a root. Cursors that come in document order cost one step each, and their counterparts share
 * their ancestors as they do.
 */
export function counterpartFinder(
  rootFor: (root: Cursor) => Cursor | undefined,
): (cursor: Cursor) => Cursor | undefined {
  /** By level, the latest cursor and its counterpart. */
  const latest: [Cursor, Cursor | undefined][] = [];
  return (cursor) => {
    const line: Cursor[] = [];
    for (let part: Cursor | undefined = cursor; part && latest[part.level]?.[0] !== part; part = part.holder)
      line.push(part);
    for (const part of line.reverse()) {
      const { level, via, at } = part;
      const holder = level > 0 ? latest[level - 1][1] : undefined;
      latest[level] = [part, level === 0 ? rootFor(part) : holder && partUnder(holder, via.key, at)];
    }
    return latest[cursor.level][1];
  };
}
