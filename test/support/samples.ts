// How many random cases the tests draw. They are seeded, so each run draws the same ones.
// FULL=1, as in CI, draws four times as many. SEED, RUNS and FUZZ take the tests elsewhere and further.
const { FULL, SEED: seed, RUNS: runs, FUZZ: fuzz } = process.env;

/** The number of cases for a test that draws `count` in a full run. */
export const scaled = (count) => (FULL ? count : Math.ceil(count / 4));

export const SEED = Number(seed ?? 2026);

/** For a property that names no number of its own. */
export const RUNS = Number(runs ?? scaled(200));

/** For the fuzzers, whose cases are cheap. */
export const FUZZ_RUNS = Number(fuzz ?? scaled(2000));
