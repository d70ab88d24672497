// npm run test:mutation [-- TARGET...]: Stryker, over a copy of the project, so that it need not be a dependency.
// A target is a folder of src/, a file there or some of its lines: `check`, `check/admit.ts`, `check/admit.ts:90-120`.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";

/**
 * A folder of src/ faces the folder of test/ with its name, and any tests listed here, with few samples.
 * The whole suite for each mutant would take hours. These targets are the ones that run by default.
 */
const ALSO_TESTED_BY = {
  changes: [],
  pair: ["changes/patch", "changes/merge"],
  rewrite: ["edit"],
  edit: ["rewrite", "pair"],
  value: ["check", "shape", "edit/draft", "changes/history"],
  check: ["value", "declare", "shape", "load", "edit/draft"],
  "read/{summary,search,measure,memo}.ts": [],
  "ids/references.ts": ["read"],
};
const env = { ...process.env, RUNS: "25", FUZZ: "100", SIZE: "40" };

const cwd = mkdtempSync(join(tmpdir(), "kindtree-"));
process.on("exit", () => rmSync(cwd, { recursive: true }));
const run = (command, ...args) => execFileSync(command, args, { cwd, env, stdio: "inherit" });
for (const path of ["src", "test", "package.json", "package-lock.json", "tsconfig.json"])
  cpSync(path, join(cwd, path), { recursive: true, filter: (file) => !file.endsWith("node_modules") });
cpSync("vitest.config.ts", join(cwd, "base.config.ts"));
run(
  "npm",
  "install",
  "--ignore-scripts",
  "--no-audit",
  "@stryker-mutator/core@9",
  "@stryker-mutator/vitest-runner@9",
);

for (const target of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(ALSO_TESTED_BY)) {
  const isFile = target.includes(".ts");
  const folder = isFile ? dirname(target) : target;
  const others = ALSO_TESTED_BY[target.split(":")[0]] ?? ALSO_TESTED_BY[folder] ?? [];
  const include = [folder, ...others].map((name) => `test/${name}/**/*.test.ts`);
  // Stryker runs tests in threads, which take no flags.
  const test = { include, exclude: [], execArgv: [] };
  writeFileSync(
    join(cwd, "vitest.config.ts"),
    `import base from "./base.config";
    const [runtime] = base({ mode: "test" }).test.projects;
    export default { ...runtime, test: { ...runtime.test, ...${JSON.stringify(test)} } };`,
  );
  const config = {
    testRunner: "vitest",
    vitest: { related: false },
    mutate: [isFile ? `src/${target}` : `src/${target}/**/*.ts`],
    // The wording of messages is not pinned.
    mutator: { excludedMutations: ["StringLiteral"] },
    ignoreStatic: true,
    reporters: ["progress-append-only", "clear-text", "json"],
    jsonReporter: { fileName: resolve(`reports/mutation-${target.replaceAll(/\W/g, "-")}.json`) },
    clearTextReporter: { reportTests: false, reportMutants: false },
    concurrency: 2,
    timeoutMS: 1500,
  };
  writeFileSync(join(cwd, "stryker.config.json"), JSON.stringify(config));
  run("npx", "stryker", "run");
}
