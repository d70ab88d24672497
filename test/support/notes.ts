// Random edits of an outline with ids, made by hand, and the same outlines with their ids stripped.
import { defineTree, t } from "kindtree";

const kinds = { note: { text: t.string(), done: t.boolean(), notes: t.children() } };
export const Notes = defineTree(kinds, { id: "id" });
export const Nameless = defineTree(kinds);

export const strip = ({ kind, text, done, notes }) => ({ kind, text, done, notes: notes.map(strip) });

/** Whole numbers below a bound, by mulberry32. */
export function dice(seed) {
  return (bound) => {
    let bits = (seed = (seed + 0x6d2b79f5) | 0);
    bits = Math.imul(bits ^ (bits >>> 15), bits | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) % bound;
  };
}

const note = (id, ...notes) => ({ kind: "note", id, text: id, done: false, notes });
export const all = (top) => [top, ...top.notes.flatMap(all)];

export function outlineOf(size, roll) {
  const notes = [note("n0")];
  while (notes.length < size) {
    const child = note(`n${notes.length}`);
    notes[roll(notes.length)].notes.push(child);
    notes.push(child);
  }
  return notes[0];
}

/** A copy after some inserts, removals, wraps, moves and set flags. */
export function edited(base, count, prefix, roll) {
  const top = note("top", structuredClone(base));
  for (let step = 0; step < count; step++) {
    const notes = all(top).slice(1);
    const target = notes[roll(notes.length)];
    const siblings = all(top).find((parent) => parent.notes.includes(target)).notes;
    const take = (...others) => siblings.splice(siblings.indexOf(target), 1, ...others)[0];
    const put = (child, { notes }) => notes.splice(roll(notes.length + 1), 0, child);
    const action = roll(5);
    if (action === 0) put(note(prefix + step), target);
    else if (action === 1) take(note(prefix + step, target));
    else if (action === 2 || target === notes[0]) target.done = true;
    else if (action === 3) take();
    else {
      take();
      const homes = all(top).slice(1);
      put(target, homes[roll(homes.length)]);
    }
  }
  return top.notes[0];
}
