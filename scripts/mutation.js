// npm run test:mutation: Stryker, over a copy of the project, so that it need not be a dependency.
// Further arguments go to Stryker, such as `-- --mutate src/edit/place.ts`.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const cwd = mkdtempSync(join(tmpdir(), "kindtree-"));
process.on("exit", () => rmSync(cwd, { recursive: true }));
const run = (command, ...args) =>
  execFileSync(command, args, {
    cwd,
    stdio: "inherit",
    env: { ...process.env, MUTATING: "1", RUNS: "30", FUZZ: "100", SIZE: "40" },
  });

for (const path of ["src", "test", "package.json", "package-lock.json", "tsconfig.json", "vitest.config.ts"])
  cpSync(path, join(cwd, path), { recursive: true });
// These are slow, or test the built package, which has no mutants.
for (const name of ["docs", "examples", "exports", "scale", "testing", "types"])
  rmSync(join(cwd, `test/${name}.test.ts`));
const config = {
  testRunner: "vitest",
  mutate: ["src/{value,edit,changes}/**/*.ts"],
  // The wording of messages is not pinned.
  mutator: { excludedMutations: ["StringLiteral"] },
  ignoreStatic: true,
  reporters: ["progress-append-only", "clear-text", "json"],
  jsonReporter: { fileName: resolve("reports/mutation.json") },
  clearTextReporter: { reportTests: false, reportMutants: false },
  concurrency: 2,
  timeoutMS: 2000,
};
writeFileSync(join(cwd, "stryker.config.json"), JSON.stringify(config));
run(
  "npm",
  "install",
  "--ignore-scripts",
  "--no-audit",
  "@stryker-mutator/core@9",
  "@stryker-mutator/vitest-runner@9",
);
run("npx", "stryker", "run", ...process.argv.slice(2));
