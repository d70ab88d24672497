// npm run test:package: uses the package as others would, from folders outside the checkout.
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { install, run, scratch } from "./scratch.js";

const onNode = (version, cwd, ...args) => run(cwd, "npx", "--yes", `node@${version}`, ...args);

/** A project that has installed kindtree from `source`, and has run the main job without fast-check. */
function project(name, source, nodeVersions) {
  const folder = join(scratch, name);
  cpSync("test/package", folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), '{ "private": true }');
  install(folder, source, "acorn@8", "eslint-visitor-keys@5");
  if (existsSync(join(folder, "node_modules/fast-check"))) throw new Error("fast-check should be optional.");
  for (const version of nodeVersions)
    for (const file of ["main.mjs", "main.cjs"]) onNode(version, folder, file);
  return folder;
}

// dist/ is up to date, and the install from git below tries the `prepare` script.
run(".", "npm", "pack", "--ignore-scripts", "--silent", "--pack-destination", scratch);
const tarball = join(scratch, `kindtree-${JSON.parse(readFileSync("package.json", "utf8")).version}.tgz`);
run("scripts", "npx", "publint", "--strict", tarball);
run("scripts", "npx", "attw", "--format", "ascii", tarball);

project("from-git", `git+${pathToFileURL(resolve("."))}`, [20]);
const folder = project("from-tarball", tarball, [20, 22, 24]);

for (const [fastCheck, node] of [
  ["5", 22],
  ["4.0", 20],
  ["^4.1", 20],
]) {
  install(folder, `fast-check@${fastCheck}`);
  onNode(node, folder, "properties.mjs", fastCheck.match(/\d/)[0]);
}

for (const extension of ["mts", "cts"])
  for (const name of ["consumer", "library", "core-library"])
    cpSync(join(folder, `${name}.ts`), join(folder, `${name}.${extension}`));
const flags = ["--strict", "--declaration", "--target", "es2022", "--module", "node16", "--outDir", "out"];
for (const version of ["5.4", "6", "7"]) {
  install(folder, `typescript@${version}`);
  run(folder, "npx", "tsc", ...flags, "consumer.mts", "consumer.cts");
  for (const library of ["library", "core-library"]) {
    run(folder, "npx", "tsc", ...flags, `${library}.mts`, `${library}.cts`);
    const emitted = readFileSync(join(folder, `out/${library}.d.mts`), "utf8").replace(/\/\*.*?\*\//gs, "");
    if (/\bany\b/.test(emitted)) throw new Error(`TypeScript ${version} emits any for ${library}.`);
  }
  // The tests of types, which need the packages of this checkout.
  run(".", "node", join(folder, "node_modules/typescript/bin/tsc"), "-p", "test/types");
  // fast-check's own declarations need a newer TypeScript than ours do.
  run(folder, "npx", "tsc", ...flags, "--skipLibCheck", "generators.mts");
}

// The page on property testing, the example that follows it and the matchers' types, with each set of tools.
const SAMPLES = [
  "README.md",
  "docs/property-testing.md",
  "test/docs/samples.test.ts",
  "test/support/compile.ts",
  "examples/calculus",
];
for (const [major, node] of [
  [4, 20],
  [5, 22],
]) {
  const suite = join(scratch, `suite-${major}`);
  for (const path of [...SAMPLES, "test/package/matchers.mts"])
    cpSync(path, join(suite, path), { recursive: true });
  writeFileSync(join(suite, "package.json"), '{ "private": true, "type": "module" }');
  install(suite, tarball, `fast-check@${major}`, `vitest@${major}`, "typescript@6", `@types/node@${node}`);
  // A clash between our declarations and vitest's shows only without --skipLibCheck.
  run(
    suite,
    "npx",
    "tsc",
    "--strict",
    "--noEmit",
    "--module",
    "nodenext",
    "--types",
    "node",
    "test/package/matchers.mts",
  );
  // The pages link to others that were not copied.
  onNode(node, suite, "node_modules/vitest/vitest.mjs", "run", "--testNamePattern", "^(?!.*its links)");
}
