// npm run test:mutation [-- FOLDER...]: Stryker, over a copy of the project, so that it need not be a dependency.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

/** Each folder faces only its own tests, with few samples. The whole suite for each mutant would take hours. */
const TESTS = {
  changes: "patch,merge,history",
  edit: "edit,rewrite,model,share,matching",
  value: "value,history",
};
const env = { ...process.env, RUNS: "25", FUZZ: "100", SIZE: "40" };

const cwd = mkdtempSync(join(tmpdir(), "kindtree-"));
process.on("exit", () => rmSync(cwd, { recursive: true }));
const run = (command, ...args) => execFileSync(command, args, { cwd, env, stdio: "inherit" });
for (const path of ["src", "test", "package.json", "package-lock.json", "tsconfig.json"])
  cpSync(path, join(cwd, path), { recursive: true });
cpSync("vitest.config.ts", join(cwd, "base.config.ts"));
run(
  "npm",
  "install",
  "--ignore-scripts",
  "--no-audit",
  "@stryker-mutator/core@9",
  "@stryker-mutator/vitest-runner@9",
);

for (const folder of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(TESTS)) {
  // Stryker runs tests in threads, which take no flags.
  const test = { include: [`test/{${TESTS[folder]}}.test.ts`], execArgv: [], isolate: false };
  writeFileSync(
    join(cwd, "vitest.config.ts"),
    `import base from "./base.config"; export default { ...base, test: { ...base.test, ...${JSON.stringify(test)} } };`,
  );
  const config = {
    testRunner: "vitest",
    vitest: { related: false },
    mutate: [`src/${folder}/*.ts`],
    // The wording of messages is not pinned.
    mutator: { excludedMutations: ["StringLiteral"] },
    ignoreStatic: true,
    reporters: ["progress-append-only", "clear-text", "json"],
    jsonReporter: { fileName: resolve(`reports/mutation-${folder}.json`) },
    clearTextReporter: { reportTests: false, reportMutants: false },
    concurrency: 2,
    timeoutMS: 1500,
  };
  writeFileSync(join(cwd, "stryker.config.json"), JSON.stringify(config));
  run("npx", "stryker", "run");
}
