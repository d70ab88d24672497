// Seeded choices. The same seed gives the same ones, on any machine.

export function diceOf(seed) {
  let state = seed | 0;
  const next = () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
  const below = (count) => Math.floor(next() * count);
  const shuffled = (items) =>
    items
      .map((item) => [next(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  return {
    below,
    shuffled,
    chance: (odds) => next() < odds,
    pick: (items) => items[below(items.length)],
    /** From `least` to `most` of the items, in any order. */
    some: (items, least, most) => shuffled(items).slice(0, least + below(most - least + 1)),
  };
}
