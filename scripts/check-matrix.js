// node scripts/check-matrix.js [FILTER]: runs the model test on the built package, in the recipes of each
// library, as ESM and CommonJS, in development and production. SEED and RUNS take it elsewhere and further.
import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { libraries } from "../test/matrix/builds.js";
import { install, scratch } from "./scratch.js";

const { SEED = 2026, RUNS = 10 } = process.env;
const [filter = ""] = process.argv.slice(2);

/** A cell is a short process, and each core has one. These spare it work that would pay off only later. */
const NODE_FLAGS = [
  "--min-semi-space-size=64",
  "--max-semi-space-size=64",
  "--single-threaded-gc",
  "--no-turbo-inlining",
];

const builds = Object.keys(libraries).flatMap((name) =>
  ["esm", "cjs"].flatMap((format) => ["development", "production"].map((mode) => [name, format, mode])),
);

// The longest come first, so that no core waits at the end.
const cells = [
  ["immer 10", "cjs", "production", "shapes"],
  ["mutative", "esm", "production", "shapes"],
  ...builds,
]
  .map((words) => ({ words, title: words.join(" "), library: libraries[words[0]] }))
  // Each cell draws other cases, so that the matrix as a whole covers many.
  .map((cell, at) => ({ ...cell, seed: Number(SEED) + 10 * at }))
  .filter(({ title }) => title.includes(filter));
if (cells.length === 0) throw new Error(`No cell has "${filter}" in its title.`);

const extras = new Set(
  cells.flatMap(({ library }) => (library.install ? `${library.package}@${library.install}` : [])),
);
writeFileSync(join(scratch, "package.json"), '{ "private": true }');
if (extras.size > 0) install(scratch, ...extras);

async function work() {
  for (let cell; (cell = cells.shift());) {
    const { words, library, title, seed } = cell;
    const [name, format, mode, ...rest] = words;
    const args = [
      ...NODE_FLAGS,
      "test/matrix/cell.js",
      name,
      format,
      library.install ? scratch : resolve("."),
      seed,
      RUNS,
      ...rest,
    ];
    try {
      const { stdout } = await promisify(execFile)(process.execPath, args, {
        env: { ...process.env, NODE_ENV: mode },
        timeout: 30_000 * RUNS,
      });
      console.log(`ok      ${title.padEnd(34)} ${stdout.trim()}`);
    } catch (error) {
      console.log(`FAILED  ${title}\n${error.stderr}`);
      process.exitCode = 1;
    }
  }
}

await Promise.all(Array.from({ length: availableParallelism() }, work));
