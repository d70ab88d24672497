import assert from "node:assert/strict";
import { Bench } from "tinybench";
import { compiledTypes, types } from "./inputs.js";

// Many short turns, so that a slow spell of the machine falls on all runners alike.
const ROUNDS = 7;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const heapUsed = () => (globalThis.gc(), process.memoryUsage().heapUsed);

/** A runner's mean time, garbage collection included. Forcing a collection first would make V8 drop optimised code. */
function meanOf(runner, isWarm) {
  const { prepare, run = runner, runs } = runner;
  const length = runs
    ? { time: 0, iterations: runs, warmupTime: 0 }
    : { time: 100, iterations: 1, warmupTime: 300 };
  const bench = new Bench({ ...length, warmup: !isWarm, warmupIterations: 1, throws: true });
  let input;
  bench.add("", () => void run(input), {
    async: false,
    beforeEach: prepare && (() => void (input = prepare())),
  });

  return bench.runSync()[0].result.latency.mean;
}

/** The milliseconds that each runner takes: the median of rounds in which they take turns. */
export function time(runners) {
  const rounds = Array.from({ length: ROUNDS }, (_, round) =>
    Object.values(runners).map((runner) => meanOf(runner, round > 0)),
  );
  return Object.fromEntries(
    Object.keys(runners).map((name, at) => [name, median(rounds.map((round) => round[at]))]),
  );
}

/** Checks that all runners give the same result, then times them. */
export function race({ work, compiles, setUp }) {
  const { ours, ...others } = setUp();
  const runners = { kindtree: ours(types), ...(compiles && { compiled: ours(compiledTypes) }), ...others };
  const outputOf = (runner) => {
    const { prepare, run = runner, result = (output) => output } = runner;
    return result(run(prepare?.()));
  };
  const expected = outputOf(runners.kindtree);
  for (const [name, runner] of Object.entries(runners).slice(1))
    assert.ok(isSame(outputOf(runner), expected), `${work}: ${name} differs`);
  const { kindtree, compiled, ...peers } = time(runners);
  return Object.entries(peers).map(([peer, theirs]) => ({ work, peer, ours: kindtree, compiled, theirs }));
}

/** Node's own deep comparison overflows the stack on the deep input. */
function isSame(a, b) {
  const todo = a === b ? [] : [[a, b]];
  while (todo.length > 0) {
    const [x, y] = todo.pop();
    if (typeof x !== "object" || typeof y !== "object" || !x || !y) return false;
    for (const key in x) if (x[key] !== y[key]) todo.push([x[key], y[key]]);
    for (const key in y) if (!(key in x)) return false;
  }
  return true;
}
