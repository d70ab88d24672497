import assert from "node:assert/strict";
import { Bench } from "tinybench";

const ROUNDS = 3;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * The milliseconds that each runner takes: the median, over rounds in which they take turns, of a round's
 * mean. A mean includes the garbage collection that a runner causes.
 */
export function time(runners) {
  const rounds = Array.from({ length: ROUNDS }, () => {
    const bench = new Bench({
      time: 300,
      iterations: 3,
      warmupTime: 100,
      warmupIterations: 1,
      throws: true,
      setup: () => globalThis.gc(),
    });
    for (const [name, runner] of Object.entries(runners)) {
      const { prepare, run = runner } = runner;
      let input;
      bench.add(name, () => void run(input), {
        async: false,
        beforeEach: prepare && (() => void (input = prepare())),
      });
    }
    return bench.runSync().map(({ result }) => result.latency.mean);
  });
  return Object.fromEntries(
    Object.keys(runners).map((name, at) => [name, median(rounds.map((round) => round[at]))]),
  );
}

/** Checks that all runners give the same result, then times them. */
export function race({ work, targets = {}, setUp }) {
  const runners = setUp();
  const outputOf = (runner) => {
    const { prepare, run = runner, result = (output) => output } = runner;
    return result(run(prepare?.()));
  };
  const expected = outputOf(runners.kindtree);
  for (const [name, runner] of Object.entries(runners).slice(1))
    assert.ok(isSame(outputOf(runner), expected), `${work}: ${name} differs`);
  const { kindtree: ours, ...peers } = time(runners);
  return Object.entries(peers).map(([peer, theirs]) => ({
    work,
    peer,
    ours,
    theirs,
    ratio: theirs / ours,
    target: targets[peer],
  }));
}

/** Node's own deep comparison overflows the stack on the deep input. */
function isSame(a, b) {
  const todo = [[a, b]];
  for (const [x, y] of todo) {
    if (typeof x !== "object" || typeof y !== "object" || !x || !y) {
      if (x !== y) return false;
    } else for (const key of new Set([...Object.keys(x), ...Object.keys(y)])) todo.push([x[key], y[key]]);
  }
  return true;
}
